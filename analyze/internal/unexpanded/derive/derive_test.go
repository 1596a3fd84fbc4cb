package derive_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/forms/encode"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/derive"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/runtime"
)

func parse(t *testing.T, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("test.rrc", []byte(text))
	if err != nil {
		t.Fatalf("%v in\n%s", err, text)
	}
	return m
}

func interpreter(m *model.Model, parts []program.Part, solve bool) runtime.Interpreter {
	p := program.Program{Domain: derive.Tests(len(m.Params), m.Assumptions), Conditions: derive.Tests(len(m.Params), m.Conditions), Parts: parts}
	return runtime.Interpreter(p.Encode(solve).Text())
}

// offCentre makes each part solve by its step of Newton's method, which must be exact from any centre.
func offCentre(parts []program.Part) []program.Part {
	parts = slices.Clone(parts)
	for i, part := range parts {
		if len(part.Corrected.Steps) == 0 {
			continue
		}
		factor := part.Corrected.Values
		steps := []program.Step{{Op: program.Constant, Dest: factor, Const: big.NewRat(1001, 1000)}}
		for _, s := range part.Corrected.Steps {
			if s.Op == program.Centre {
				s = program.Step{Op: program.Sum, Dest: s.Dest, Terms: []program.Term{{A: s.Args[0].Value, B: factor, Negated: s.Args[0].Negated}}}
			}
			if s.Op != program.Accept {
				steps = append(steps, s)
			}
		}
		parts[i].Solve = program.Routine{Steps: steps, Values: factor + 1}
	}
	return parts
}

func cheapest(m *model.Model) ([]program.Part, error) {
	return derive.Parts(context.Background(), m, func(p program.Part) int { return p.Count.Cost() })
}

func innerPoint(m *model.Model, values []float64) (exact []*big.Rat, rounded []float64) {
	for _, x := range values {
		exact = append(exact, new(big.Rat).SetFloat64(x))
	}
	exact = m.InnerPoint(exact)
	for _, x := range exact {
		v, _ := x.Float64()
		rounded = append(rounded, v)
	}
	return exact, rounded
}

// A tally counts the answers that were compared, and the points that were asked.
type tally struct{ decided, asked int }

// compare runs every candidate at the points, to count and to solve, against the exact solver.
func (sum *tally) compare(t *testing.T, m *model.Model, all [][]program.Part, points [][]float64) {
	t.Helper()
	exact, solutions := runtime.NewCounter(encode.Problem(m, nil)), make([]float64, 512*len(m.Unknowns))
	var interpreters []runtime.Interpreter
	for _, parts := range all {
		interpreters = append(interpreters, interpreter(m, parts, false), interpreter(m, parts, true), interpreter(m, offCentre(parts), true))
	}
	for _, values := range points {
		point, floats := innerPoint(m, values)
		want, err := exact.Count(point)
		for i, in := range interpreters {
			got, digits := in.Count(floats, nil, solutions, 4, 13)
			if sum.asked++; digits == 0 {
				continue
			}
			if sum.decided++; err != nil || got != want {
				t.Fatalf("candidate %d counts %d at %v, want %d, %v, in\n%s", i/3, got, values, want, err, m.Text)
			}
			if i%3 > 0 {
				checkSolutions(t, m, floats, solutions[:got*len(m.Unknowns)])
			}
		}
	}
}

// checkSolutions puts each solution into each equation, and compares what is left with the terms' sizes.
func checkSolutions(t *testing.T, m *model.Model, point, solutions []float64) {
	t.Helper()
	for solution := range slices.Chunk(solutions, len(m.Unknowns)) {
		at := slices.Concat(solution, point)
		for _, p := range m.Equations {
			var value, size float64
			for _, term := range p.Terms() {
				x, _ := new(big.Float).SetInt(term.Coef).Float64()
				bound := math.Abs(x)
				for v, k := range term.Exp {
					x, bound = x*math.Pow(at[v], float64(k)), bound*math.Pow(max(1, math.Abs(at[v])), float64(k))
				}
				value, size = value+x, size+bound
			}
			if math.Abs(value) > 1e-9*size {
				t.Fatalf("%v leaves %g of %v at %v, in\n%s", solution, value, p, point, m.Text)
			}
		}
	}
}

// smallPoints draws points with many zeros and equal values, where guards and curves of solutions are.
func smallPoints(random *rand.Rand, params, n int) (points [][]float64) {
	values := []float64{0, 0, 0, 1, 1, -1, -1, 2, -2, 0.5, 3, -0.75}
	for i := range n {
		point := make([]float64, params)
		for k := range point {
			if point[k] = values[random.IntN(len(values))]; i%4 == 0 {
				point[k] += float64(random.IntN(64)) / 128
			}
		}
		points = append(points, point)
	}
	return points
}

func scaled(long int) int {
	if testing.Short() {
		return max(1, long/12)
	}
	return long
}

// Each # becomes a small number or a parameter.
var shapes = map[string]string{
	"tower":       "vars x, y, z\n#*x^2 + #*x + # = 0\n(#*x + #)*y^2 + #*y + #*x = #\n(#*y + #*x + #)*z = #*y + #\nz + #*x > #",
	"conics":      "vars x, y\n#*x^2 + #*x*y + #*y^2 + #*x + # = 0\n#*x^2 + #*x*y + #*y + # = 0",
	"pencil":      "vars t, u, v\n(#*t + #)*u + (#*t + #)*v + #*t = #\n(#*t + #)*u + #*v + #*t = #\n#*u + (#*t + #)*v = #*t + #\n0 <= t <= 1",
	"circles":     "vars x, y\nangles q\n(x + #*cos(q))^2 + (y + #*sin(q) + #)^2 = #\n(x + #*sin(q) + #)^2 + (y + #)^2 = #\nx^2 + y^2 = #",
	"hyperbola":   "vars x, y, t\n(#*t + #)*x + #*y = #*t\n#*x + (#*t + #)*y = #\nx^2 - y^2 + #*t = #",
	"triangle":    "vars x, y, z\nx^2 + y^2 + #*x*y = #\n#*y^2 + z^2 + #*y*z = #\nx^2 + #*z^2 + #*x*z = #\nx > 0",
	"bilinear":    "vars x, y\n(#*x + #)*y^2 + (#*x^2 + #)*y + #*x = #\n(#*x + #)*y + #*x^2 = #",
	"two angles":  "angles p, q\n#*cos(p)*cos(q) + #*sin(p) + #*sin(q) = #\n#*sin(p)*sin(q) + #*cos(p) + #*cos(q) = #",
	"one angle":   "angles q\n#*cos(2*q) + #*sin(2*q) + #*cos(q) + #*sin(q) = #\n-60 deg <= q <= 135 deg",
	"mixed":       "vars x\nangles q\n(#*cos(q) + #)*x^2 + #*x + #*sin(q) = #\n(#*sin(q) + #)*x + #*cos(q) = #",
	"turning":     "angles p, q\nlet f = a*cos(p) + b\nlet g = c*sin(p) + d\nf*cos(q) - g*sin(q) = #*sin(p) + #\n#*(g*cos(q) + f*sin(q)) = #*cos(p) + #",
	"stretching":  "vars x\nangles q\n(a*x + b)*(cos(q) + #*sin(q)) = #*x^2 + #*x + #\n(a*x + b)*sin(q) = #*x + #",
	"links":       "angles p, q\n#*cos(p) + cos(p + q) = #\n#*sin(p) + sin(p + q) = #",
	"even":        "vars x, y\n#*x^6 + #*x^4 + #*x^2 + # = 0\n(#*x + #)*y = #\nx >= #",
	"surd":        "vars x, y\n(# + sqrt(2))*x^3 + #*x + #*sqrt(2) = 0\n(#*sqrt(2) + #*x + sqrt(3))*y = #",
	"hidden surd": "vars x, y\n(# + #*sqrt(4) + sqrt(2)*# - sqrt(8))*x = # + sqrt(8)*#\ny^2 = #*x + #",
	"multiple":    "vars x, y\n(x^2 + #*y + #)^2 = 0\n(y + #*x)^2*(y + #) = 0",
	"shared":      "vars x, y\n(x + #)*(x*y + #) = 0\n(x + a)*(y^2 + #*x + #) = 0\nx + a != 0\ny >= #",
	"surplus":     "vars x, y\n(x - a)*(#*x + #*y + #) = 0\n(y - b)*(#*x + #) = 0\n(x - a)*(y + #) + (y - b)*(x + #) = 0",
	"series":      "vars x\n(x^4 + x^3 + x^2 + x + 1)*(x^2 - 2)*(#*x^3 + #*x + #) = 0\n-1 < x <= 2",
	"complex":     "complex s\ns^3 + #*s^2 + #*s + # = 0\nre(s) <= 0",
}

func TestRandomSystems(t *testing.T) {
	for name, shape := range shapes {
		t.Run(name, func(t *testing.T) {
			random := rand.New(rand.NewPCG(uint64(len(shape)), 0))
			var sum tally
			for draws := 0; draws < scaled(12) || sum.asked == 0; draws++ {
				text := shape
				for strings.Contains(text, "#") {
					text = strings.Replace(text, "#", []string{"a", "b", "c", "d", "a", "b", "c", "d", "1", "(-1)", "2", "(a - b)", "0"}[random.IntN(13)], 1)
				}
				m, err := model.Parse("test.rrc", []byte("params a, b, c, d\n"+text))
				if err != nil {
					continue // the draw lost an unknown
				}
				all, err := derive.Alternatives(m)
				if errors.Is(err, derive.ErrInfinite) {
					point, _ := innerPoint(m, []float64{1.37, -2.11, 0.59, 3.23})
					conditions := slices.Clone(m.Conditions)
					m.Conditions, m.RootConditions = nil, nil
					if n, err := runtime.NewCounter(encode.Problem(m, nil)).Count(point); !errors.Is(err, runtime.ErrDegenerate) {
						t.Fatalf("refused as infinite, but the count is %d, %v, where %v, in\n%s", n, err, conditions, m.Text)
					}
					continue
				} else if err != nil {
					t.Fatalf("%v, in\n%s", err, m.Text)
				}
				sum.compare(t, m, all, smallPoints(random, 4, 32))
			}
			if 8*sum.decided < sum.asked {
				t.Errorf("only %d of %d were decided", sum.decided, sum.asked)
			}
		})
	}
}

func TestEveryCandidateOnTheCorpus(t *testing.T) {
	files, _ := filepath.Glob("../../../testdata/corpus/*.rrc")
	var sum tally
	for i, file := range files {
		if testing.Short() && i%8 != 0 {
			continue
		}
		text, err := os.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		m := parse(t, string(text))
		all, err := derive.Alternatives(m)
		if err != nil {
			t.Fatalf("%s: %v", file, err)
		}
		if all[0][0].Count.Cost() < 2000 {
			sum.compare(t, m, all, smallPoints(rand.New(rand.NewPCG(uint64(i), 1)), len(m.UserParams()), 12))
		}
	}
	if sum.decided < 100 {
		t.Errorf("only %d of %d were decided", sum.decided, sum.asked)
	}
}

func TestRefusals(t *testing.T) {
	for text, want := range map[string]error{
		"vars x, y\nparams a\nx^2 + y^2 = a":                        derive.ErrInfinite,
		"vars x, y\nparams a\nx*(y - a) = 0\nx*(x - 1) = 0":         derive.ErrInfinite,
		"vars x, y\nparams a\nx*(y - a) = 0\nx*(x - 1) = 0\nx >= 0": derive.ErrInfinite,
		"vars x, y\nparams a\nx*(y - a) = 0\nx*(x - 1) = 0\nx > 0":  nil,
		"vars x, y\nparams a\nx^17 + y = a\ny^16 + x = 2":           derive.ErrTooMany,
		"vars x, y\nparams a\nx^17*(x - a) = 0\ny^16 = x\nx > 0":    nil,
	} {
		if _, err := cheapest(parse(t, text)); !errors.Is(err, want) {
			t.Errorf("got %v, want %v, for\n%s", err, want, text)
		}
	}
}

func TestImaginaryFactorsAreCounted(t *testing.T) {
	parts, err := cheapest(parse(t, "vars x\nparams a\n(x^2 + 1)^2*(x^4 + 1)*(x^3 - a) = 0"))
	if err != nil || len(parts) != 2 || !slices.Equal(parts[0].Degrees, []int{3}) || !slices.Equal(parts[1].Degrees, []int{6}) {
		t.Errorf("got %v, %v, want parts of degrees 3 and 6", parts, err)
	}
}

func TestRootsAtUsualPlacesAreDecided(t *testing.T) {
	for text, point := range map[string][]float64{
		"vars x\nparams a, b, c\nx^4 + a*x^2 + b*x + c = 0":                                         {-3, 1, 0},
		"angles q\nparams a, b, c\nvars x\nx = a*cos(q)\nx*sin(q) + b*sin(q) + sin(q)^2 = c*cos(q)": {3, 1, 0},
	} {
		m := parse(t, text)
		parts, err := cheapest(m)
		if err != nil {
			t.Fatal(err)
		}
		var sum tally
		if sum.compare(t, m, [][]program.Part{parts}, [][]float64{point}); sum.decided < sum.asked {
			t.Errorf("%v is declined, in\n%s", point, text)
		}
	}
}

// The tape holds 2a + e as a value with a surd, which counting has no other use for. It is also the cubic's value at 1.
func TestCountingTakesNoSurdByChance(t *testing.T) {
	m := parse(t, `vars x, y, z
params a, b, c, d, e
y = sqrt(2)*a
z = sqrt(2)*y + e
x^3 + (a + b*c*d)*x^2 + (a + e - b*c*d)*x - 1 = 0
x > 1`)
	all, err := derive.Alternatives(m)
	if err != nil {
		t.Fatal(err)
	}
	var sum tally
	if sum.compare(t, m, all, [][]float64{{1, 1, 1, 1, -3}, {-1, 1, 1, 1, 3}}); sum.decided < sum.asked {
		t.Errorf("only %d of %d were decided", sum.decided, sum.asked)
	}
}

const pose = ` = pose(x, y, z, qw, qx, qy, qz)
params x, y, z, qw, qx, qy, qz`

var arms = []struct {
	name, text string
	maxCost    int
	tower      bool // it must have a closed form, and no guard on the usual poses
}{
	{"three parallel axes", `angles q1, q2, q3, q4, q5, q6
dh(q1, 0.1, 0, 90 deg)*dh(q2, 0, -0.5, 0)*dh(q3, 0, -0.4, 0)*dh(q4, 0.11, 0, 90 deg)*dh(q5, 0.09, 0, -90 deg)*dh(q6, 0.08, 0, 0)` + pose, 400, true},
	{"spherical wrist", `angles q1, q2, q3, q4, q5, q6
dh(q1, 0.2, 0.05, 90 deg)*dh(q2, 0, 0.45, 0)*dh(q3, 0.1, 0.02, -90 deg)*dh(q4, 0.4, 0, 90 deg)*dh(q5, 0, 0, -90 deg)*dh(q6, 0.06, 0, 0)` + pose, 400, true},
	{"oblique wrist", `angles q1, q2, q3, q4, q5, q6
dh(q1, 0.2, 0.1, 90 deg)*dh(q2, 0, 0.41, 0)*dh(q3, 0, 0.05, 90 deg)*dh(q4, 0.35, 0, 60 deg)*dh(q5, 0, 0, -60 deg)*dh(q6, 0.1, 0, 0)` + pose, 600, true},
	{"sliding joint", `angles q1, q2, q4, q5, q6
vars d
dh(q1, 0.4, 0, -90 deg)*dh(q2, 0.15, 0, 90 deg)*dh(0, d, 0, 0)*dh(q4, 0, 0, -90 deg)*dh(q5, 0, 0, 90 deg)*dh(q6, 0.26, 0, 0)` + pose, 400, true},
	{"held joint", `angles q1, q2, q4, q5, q6, q7
dh(q1, 0.2, 0, -90 deg)*dh(q2, 0, 0, 90 deg)*dh(q3, 0.4, 0, 90 deg)*dh(q4, 0, 0, -90 deg)*dh(q5, 0.4, 0, -90 deg)*dh(q6, 0, 0, 90 deg)*dh(q7, 0.1, 0, 0)` + pose + ", q3", 1500, false},
	{"spherical shoulder", `angles q1, q2, q3, q4, q5, q6
dh(q1, 0.3, 0, -90 deg)*dh(q2, 0, 0, 90 deg)*dh(q3, 0.3, 0.08, 90 deg)*dh(q4, 0, -0.08, -90 deg)*dh(q5, 0.4, 0, 90 deg)*dh(q6, 0, 0.09, 90 deg)*dh(0, 0.1, 0, 0)` + pose, 800, true},
	{"offset wrist", `angles q1, q2, q3, q4, q5, q6
dh(q1, 0.2, 0, -90 deg)*dh(q2, 0, 0.6, 180 deg)*dh(q3, 0, 0, -90 deg)*dh(q4, 0.5, 0, 90 deg)*dh(q5, 0.15, 0, -90 deg)*dh(q6, 0.1, 0, 0)` + pose, 10_000, false},
}

func TestArms(t *testing.T) {
	poses := [][]float64{
		{0.375, 0.25, 0.5, 0.25, -0.5, 0.875, 0.375},
		{0.375, 0, 0.25, 0.75, 0.5, -0.125, 0.25},   // on y = 0
		{0.25, -0.375, 0.125, 0, 0.75, 0.5, 0},      // the tool straight down
		{0.5, 0.125, 0.25, 0, 1, 0, 0},              // and square to the base
		{0.375, 0.25, 0.25, 0.5, 0.5, 0.125, 0.125}, // the tool level
		{0.5, 0.25, 0.375, 1, 0, 1, 0},
		{1.5, 1.25, 0.5, 0, 1, 0, 0}, // out of reach
	}
	for i, arm := range arms {
		if testing.Short() && i > 0 {
			break
		}
		t.Run(arm.name, func(t *testing.T) {
			m := parse(t, arm.text)
			parts, err := cheapest(m)
			if err != nil {
				t.Fatal(err)
			}
			if cost := parts[0].Count.Cost(); cost > arm.maxCost || arm.tower && slices.Max(parts[0].Degrees) > 2 {
				t.Errorf("the cost is %d, with degrees %v", cost, parts[0].Degrees)
			}
			points := slices.Clone(poses)
			if !arm.tower {
				points = [][]float64{append(slices.Clone(poses[0]), 0.75)[:len(m.UserParams())]}
			}
			var sum tally
			if sum.compare(t, restate.Lighter(m), [][]program.Part{parts}, points); sum.decided < sum.asked {
				t.Errorf("only %d of %d were decided", sum.decided, sum.asked)
			}
		})
	}
}
