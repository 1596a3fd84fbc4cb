package ctarget_test

import (
	"math"
	"math/big"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen"
)

func TestProgramsAreRightNearBoundariesAndAtAnyScale(t *testing.T) {
	needTools(t, "gcc")
	skipIfShort(t)
	builds := map[string]string{"cubicunit": "gcc -O1 -DFLUSH_TO_ZERO" + fusing(), "t2d22s2": "gcc -O0 " + sanitizers, "noparams": "gcc -O0"}
	if names, _ := filepath.Glob(corpus + "*.rrc"); *everyModel {
		for _, name := range names {
			builds[strings.TrimSuffix(filepath.Base(name), ".rrc")] = "gcc -O1 -DFLUSH_TO_ZERO" + fusing()
		}
	}
	for name, build := range builds {
		t.Run(name, func(t *testing.T) {
			f := newFixtureBy(t, read(t, corpus+name+".rrc"), analyze.Unexpanded, gen.Options{})
			if !f.canBuild(build) {
				build = "gcc -O0"
			}
			f.addHard(name, 3)
			f.writePoints()
			f.runOnHost(build, f.verdicts())
		})
	}
}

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

// checkSolutions compares the output of testdata/solutions.c with the exact solver, and returns how many points it answers.
func (f *fixture) checkSolutions(output string) (answered int) {
	near := func(x, y float64) bool { return math.Abs(x-y) <= 0x1p-40*max(1, math.Abs(y)) }
	for i, line := range strings.Split(strings.TrimSpace(output), "\n") {
		fields := words(line)
		count, _ := strconv.Atoi(fields[0])
		if count == undecided {
			continue
		}
		answered++
		var values []float64
		for _, text := range fields[1:] {
			bits, _ := strconv.ParseUint(text, 16, 64)
			values = append(values, math.Float64frombits(bits))
		}
		want := f.exactSolutions(f.points[i])
		right := count == outsideDomain && want == nil || want != nil && count == len(want)
		for got := range slices.Chunk(values, max(1, len(values)/max(1, count))) {
			k := slices.IndexFunc(want, func(w []float64) bool { return slices.EqualFunc(got, w, near) })
			if right = right && k >= 0; right {
				want = slices.Delete(want, k, k+1)
			}
		}
		if !right {
			f.Errorf("at %v the result is %d: %v; want %v", f.points[i], count, values, f.exactSolutions(f.points[i]))
		}
	}
	return answered
}

func TestSolutionsAgreeWithTheExactSolver(t *testing.T) {
	needTools(t, "gcc")
	skipIfShort(t)
	for _, c := range []struct {
		name    string
		route   analyze.Route
		edges   int
		onBoard bool
	}{
		{"quartic", analyze.Expanded, 1, false},
		{"pid", analyze.Expanded, 0, false},
		{"language/a1leg", analyze.Unexpanded, 0, true},
	} {
		t.Run(c.name, func(t *testing.T) {
			const typical = 40
			f := newFixtureBy(t, read(t, corpus+c.name+".rrc"), c.route, gen.Options{Optimize: "size", Solve: true})
			f.addTypical(typical)
			if f.addHard(c.name, c.edges); !*everyModel {
				f.points = f.points[:min(len(f.points), 200)]
			}
			f.writePoints()
			f.run(words("gcc -O0 -I. m.c -lm -o solutions"), strict, []string{absolute("testdata/solutions.c")})
			output := f.run(words("./solutions"))
			if lines := strings.Split(output, "\n"); slices.Contains(lines[:typical], "-1") {
				t.Errorf("a typical point is undecided:\n%s", strings.Join(lines[:typical], "\n"))
			}
			t.Logf("%d of %d points have answers", f.checkSolutions(output), len(f.points))
			if c.onBoard {
				needBoard(t)

				f.run(cortexM4F, strict, words("-Os -c m.c"))
				f.footprints(typical) // countf must stay free of double arithmetic
				if f.checkSolutions(f.runOnBoard("solutions.c", "")) < typical {
					t.Error("a typical point is undecided on the Cortex-M4F")
				}
			}
		})
	}
}
