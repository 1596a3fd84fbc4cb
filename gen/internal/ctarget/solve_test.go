package ctarget_test

import (
	"math"
	"math/big"
	"math/rand"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen"
	"github.com/rootgen/rootgen/gen/testdata/probe"
)

// exactSolutions returns the doubles of each solution as the exact solver gives them, or nil where it has no count.
func (f *fixture) exactSolutions(point []float64) [][]float64 {
	var exact []*big.Rat
	for _, x := range point {
		exact = append(exact, new(big.Rat).SetFloat64(x))
	}
	found, err := analyze.Solve(f.Context(), f.result.Model, exact, 18)
	if err != nil {
		return nil
	}
	solutions := make([][]float64, len(found.Real))
	for i, solution := range found.Real {
		for _, value := range solution.Values {
			for _, part := range []*analyze.Interval{&value.Interval, value.Imaginary} {
				if part != nil {
					x, _ := strconv.ParseFloat(part.Lo, 64)
					solutions[i] = append(solutions[i], x)
				}
			}
		}
	}
	return solutions
}

// An answer is what testdata/solutions.c prints at a point.
type answer struct {
	count     int
	solutions [][]float64
}

func readAnswers(output string) (answers []answer) {
	for line := range strings.Lines(output) {
		fields := words(line)
		count, _ := strconv.Atoi(fields[0])
		var values []float64
		for _, text := range fields[1:] {
			bits, _ := strconv.ParseUint(text, 16, 64)
			values = append(values, math.Float64frombits(bits))
		}
		answers = append(answers, answer{count, slices.Collect(slices.Chunk(values, max(1, len(values)/max(1, count))))})
	}
	return answers
}

// solveOnHost runs the solving function at each point.
func (f *fixture) solveOnHost(build string) []answer {
	f.writePoints()
	f.run(words(build+" -DM_OMIT_EXACT -I. m.c -lm -o solutions"), strict, []string{absolute("testdata/solutions.c")})
	return readAnswers(f.run(words("./solutions")))
}

// solveOnBoard also checks the stack, and that solving brings no double arithmetic into countf.
func (f *fixture) solveOnBoard() []answer {
	f.run(cortexM4F, strict, words("-Os -c m.c"))
	points := 4
	if *everyModel {
		points = 200
	}
	f.footprints(points)
	return readAnswers(f.runOnBoard("solutions.c", ""))
}

// hasAngle reports whether the k-th double of a solution is an angle without limits, which may be a turn off.
func (f *fixture) hasAngle(k int) bool {
	var angles []bool
	for _, u := range f.result.Model.Unknowns {
		if u.Role == "real" {
			k--
		} else if u.Role == "cos" {
			angles = append(angles, u.Limits == nil)
		}
	}
	return k >= 0 && k < len(angles) && angles[k]
}

// find returns the place of a solution whose values are each within tolerance × max(1, |v|) of the given ones, or -1.
func (f *fixture) find(solutions [][]float64, values []float64, tolerance float64) int {
	return slices.IndexFunc(solutions, func(solution []float64) bool {
		for k, v := range solution {
			gap := v - values[k]
			if f.hasAngle(k) {
				gap = math.Remainder(gap, 2*math.Pi)
			}
			if !(math.Abs(gap) <= tolerance*max(1, math.Abs(v))) {
				return false
			}
		}
		return len(solution) == len(values)
	})
}

// checkAnswers compares each run with the exact solver. The first points must have answers.
func (f *fixture) checkAnswers(first int, runs ...[]answer) {
	f.Helper()
	answered := 0
	for i, point := range f.points {
		want := sync.OnceValue(func() [][]float64 { return f.exactSolutions(point) })
		for run, answers := range runs {
			got := answers[i]
			if got.count == undecided {
				if i < first {
					f.Errorf("run %d is undecided at %v", run, point)
				}
				continue
			}
			answered++
			left := slices.Clone(want())
			right := got.count == outsideDomain && left == nil || left != nil && got.count == len(left)
			for _, solution := range got.solutions {
				k := f.find(left, solution, 0x1p-40)
				if right = right && k >= 0; right {
					left = slices.Delete(left, k, k+1)
				}
			}
			if !right {
				f.Errorf("run %d gives %v at %v; want %v", run, got, point, want())
			}
		}
	}
	f.Logf("%d answers in %d runs of %d points", answered, len(runs), len(f.points))
}

func TestSolutionsAgreeWithTheExactSolver(t *testing.T) {
	needTools(t, "gcc")
	skipIfShort(t)
	routes := map[string]analyze.Route{"quartic": analyze.Expanded, "pid": analyze.Expanded, "language/a1leg": analyze.Unexpanded}
	if names, _ := filepath.Glob(corpus + "*.rrc"); *everyModel {
		for _, name := range names {
			routes[strings.TrimSuffix(filepath.Base(name), ".rrc")] = analyze.Compact
		}
	}
	for name, route := range routes {
		t.Run(name, func(t *testing.T) {
			const typical = 20
			f := newFixtureBy(t, read(t, corpus+name+".rrc"), route, gen.Options{Solve: true})
			f.addTypical(typical)
			f.addHard(name, 1)
			f.points = f.points[:min(len(f.points), 200)]
			runs := [][]answer{f.solveOnHost("gcc -O0")}
			if route == analyze.Unexpanded && hasBoard(t) {
				runs = append(runs, f.solveOnBoard())
			}
			f.checkAnswers(typical, runs...)
		})
	}
}

// The poses come from joint angles whose elbow or wrist is nearer and nearer to singular, and at last is so.
func TestArmsFindTheirJointAnglesAgain(t *testing.T) {
	needTools(t, "gcc")
	skipIfShort(t)
	const rounds = 4
	gaps := []float64{1, 1e-3, 1e-6, 1e-9, 1e-12, 1e-15, 0}
	for name, optimize := range map[string]string{"ur5": "speed", "puma": "size", "crx": "speed"} {
		t.Run(name, func(t *testing.T) {
			f := newFixtureBy(t, read(t, corpus+"matrix/"+name+".matrix.rrc"), analyze.Compact, gen.Options{Optimize: optimize, Solve: true})
			random, planted := rand.New(rand.NewSource(3)), [][]float64(nil)
			for i := range rounds * len(gaps) {
				pose, angles := probe.PlantPose(name, random, gaps[i/rounds])
				f.points, planted = append(f.points, pose), append(planted, angles)
			}
			runs := [][]answer{f.solveOnHost("gcc -O1 -DFLUSH_TO_ZERO" + fusing())}
			if hasBoard(t) {
				runs = append(runs, f.solveOnBoard())
			}
			const conditioned = 3 * rounds
			f.checkAnswers(conditioned, runs...)
			for run, answers := range runs {
				for i, got := range answers[:conditioned] {
					// A rounding of the pose moves a solution by that rounding over the gap.
					if f.find(got.solutions, planted[i], 1e-11/gaps[i/rounds]) < 0 {
						t.Errorf("run %d: %v lacks %v", run, got, planted[i])
					}
				}
			}
		})
	}
}
