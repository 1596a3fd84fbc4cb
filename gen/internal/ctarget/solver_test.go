package ctarget_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen/internal/ctarget"
)

// newSolverFixture returns a fixture with no analysis, and the solver's text.
func newSolverFixture(t *testing.T, model string) (*fixture, string) {
	needTools(t, "gcc")
	m, err := analyze.Parse("m.rrc", []byte(model))
	if err != nil {
		t.Fatal(err)
	}
	text, err := ctarget.Solver(m, "M")
	if err != nil {
		t.Fatal(err)
	}
	return &fixture{T: t, dir: t.TempDir(), result: &analyze.Result{Model: m}}, text
}

// solve returns the solver's results at each point, in a large and in a cramped workspace.
func (f *fixture) solve(text, build string) (results [][2]int) {
	f.write("solver.h", text)
	f.writePoints()
	f.run(words(build), strict, []string{"-I.", absolute("testdata/solver.c"), "-o", "solver"})
	lines := strings.NewReader(f.run(words("./solver")))
	results = make([][2]int, len(f.points))
	for i := range results {
		if _, err := fmt.Fscan(lines, &results[i][0], &results[i][1]); err != nil {
			f.Fatal(err)
		}
	}
	return results
}

// Small values of these coefficients give multiple roots, roots at infinity or on a constraint, and curves.
func TestSolverAgreesWithGoAtSpecialPoints(t *testing.T) {
	for name, model := range map[string]string{
		"conics":         "vars x, y\nparams a, b, c, d, e, f, g\na*x^2 + b*x*y + c*y = d\ne*y^2 + f*x*y + g*x = a*d\nx + a*y >= b\nx*y != c\ny < 2",
		"curves":         "vars x, y, z\nparams a, b, c, d, e\n(x - a*z)*(x*y - b) = 0\n(x - c*z)*(y^2 - d*z) = 0\nz^3 + e*x*y = a*z\nx != z\nx*(y - e) <= 0\nz + y > -2",
		"poles":          "complex s\nparams a, b, c, d, e\ne*s^4 + a*s^3 + b*s^2 + c*s + d = 0\nre(s) < 0",
		"radicals":       "vars x\nparams a, b, c, d\nassume d > -1\nc*(x - sqrt(a)) * x = 0\nsqrt(a + b) >= c + d\nabs(x - 1) < 2 + b\nb != 2",
		"overdetermined": "vars x, y\nparams a, b, c, d\nx^3 = a*x\ny^3 = b*y^2\nc*x*y + d*(x - y) = 0\n(x + y)/(x - a) >= 0",
	} {
		t.Run(name, func(t *testing.T) {
			build, points := "gcc -O0", 90
			if testing.Short() && name != "conics" {
				t.Skip("one model is enough for a short run")
			}
			f, text := newSolverFixture(t, model)
			if sanitized := build + " " + sanitizers; !testing.Short() && f.canBuild(sanitized) {
				build = sanitized
			}
			if *everyModel {
				points = 2000
			}
			f.addSpecial(points, 0, 0, 1, 1, -1, 2)
			f.addSpecial(points/15, 0, 1, 0.1, -0.1, 1+0x1p-52, 0x1p40)
			results, kinds := f.solve(text, build), map[int]int{}
			for i, want := range f.verdicts() {
				if kinds[want.double]++; results[i] != [2]int{want.double, want.double} {
					t.Errorf("at %v the solver gives %v, want %d", f.points[i], results[i], want.double)
				}
			}
			if len(kinds) < 4 {
				t.Errorf("the points have too few kinds of answers: %v", kinds)
			}
		})
	}
}

// Of the 137 primes of 11 bits, these values are multiples of ten. Modulo those the leading coefficient vanishes,
// or roots meet each other or the constraint, or the last equation holds.
func TestSolverSurvivesUnluckyPrimes(t *testing.T) {
	f, text := newSolverFixture(t, "vars x, y\nparams a, b, c, d\na*x^2 + x = b*x^2 + 1\ny^2 = c\nd*(y - 1) = 0\ny + d >= 0")
	small := strings.Replace(text, "PRIME_BITS = 31", "PRIME_BITS = 11", 1)
	if small == text {
		t.Fatal("the solver has no PRIME_BITS")
	}
	f.addSpecial(300, 0, 0, 1, 1031*1033*1039*1049*1051, -1061*1063*1069*1087*1091)
	results, declined := f.solve(small, "gcc -O0"), 0
	for i, want := range f.verdicts() {
		for _, got := range results[i] {
			if got == undecided {
				declined++
			} else if got != want.double {
				t.Errorf("at %v the solver gives %d, want %d", f.points[i], got, want.double)
			}
		}
	}
	if declined > len(results)/2 {
		t.Errorf("the solver gave up %d times of %d", declined, 2*len(results))
	}
}

func TestPoleCountsAreDecidedOnTheirBoundaries(t *testing.T) {
	needTools(t, "gcc")
	f := newFixture(t, []byte("complex s\nparams a, b\ns^2 + a*s + b = 0\nre(s) < 0"), "size")
	f.points = [][]float64{{2, 1}, {0, 1}, {1, 0}, {0, 0}, {3, 2}}
	f.writePoints()
	f.runOnHost("gcc -O0", []verdict{{1, 1}, {0, 0}, {1, 1}, {0, 0}, {2, 2}})
}
