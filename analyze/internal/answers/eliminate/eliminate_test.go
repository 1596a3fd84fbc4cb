package eliminate

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/geometry/variety"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

var methods = []Method{Groebner, Sylvester, Macaulay, Sparse, Cheapest}

// parse reads a model whose lines are joined by semicolons.
func parse(t testing.TB, text string) *model.Model {
	t.Helper()
	m, err := model.Parse("test.rrc", []byte(strings.ReplaceAll(text, ";", "\n")))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func eliminated(t testing.TB, m *model.Model, keep string, method Method) *Elimination {
	t.Helper()
	e, err := OfModel(t.Context(), m, strings.Fields(keep), method)
	if err != nil {
		t.Fatal(err)
	}
	return e
}

func (e *Elimination) String() string {
	var equations []string
	for _, product := range e.Equations {
		text := ""
		for _, f := range product {
			text += "(" + f.Format(e.Variables) + ")"
		}
		equations = append(equations, text+"=0")
	}
	return strings.Join(equations, " ")
}

// The numbered examples are those of section 3 of Petitjean's survey, "Algebraic geometry and computer vision".
func TestKnownResults(t *testing.T) {
	for _, c := range []struct{ name, model, keep, want string }{
		{"example 4 has a common root", "vars x; 6x^2 - 7x + 1 = 0; x^2 + 2x - 3 = 0", "x", "(x - 1)=0"},
		{"example 4, moved", "vars x; params c; 6x^2 - 7x + 1 = 0; x^2 + 2x - 3 = c", "", "(c)(36*c + 95)=0"},
		{"example 5", "vars x, y; params l; l*x + y + 1 = 0; x^2 + y^2 = 2; 3x^2 - y = 2", "", "(l - 2)(l + 2)(2*l^2 - 1)=0"},
		{"example 6", "vars x, y; params u, v, w; -2x + y + 1 = 0; 3x^2 - y = 2; u*x + v*y + w = 0", "", "(u + v + w)(u + 5*v - 3*w)=0"},
		{"a kept linear form", "vars x, y, u; -2x + y + 1 = 0; 3x^2 - y = 2; u = x + 2y", "u", "(u - 3)(3*u + 11)=0"},
		{"a root at infinity", "vars x; params a, b; a*x^2 + x = 1; a*x^2 + 2x = b", "", "(a*b^2 - 2*a*b + a + b - 2)=0"},
		{"solutions among extraneous zeros", "vars x; params a, b; a*x + b = 0; a*x + b + a = 0", "", "(b)=0 (a)=0"},
		{"a zero coordinate", "vars x, y; params a; x*(y - 1) = 0; y*(x - 1) = 0; x + y = a", "", "(a)(a - 2)=0"},
		{"a repeated factor", "vars x; params a; (x - 1)^2 = 0; x = a", "", "(a - 1)=0"},
		{"a base point", "vars s, t; params x, y, z; x = 2s/(1 + s^2 + t^2); y = 2t/(1 + s^2 + t^2); z = (1 - s^2 - t^2)/(1 + s^2 + t^2)", "", "(x^2 + y^2 + z^2 - 1)=0"},
		{"an excluded factor", "vars x; params a; x*(x - 1) = 0; x = a; x > 0", "", "(a - 1)=0"},
		{"a space curve", "vars t; params x, y, z; x = t; y = t^2; z = t^3", "", "(x*z - y^2)=0 (x*y - z)=0 (x^2 - y)=0"},
		{"an angle", "angles q; params a; cos(q) + 2sin(q) = a", "q", "(tan(q/2)^2*a + tan(q/2)^2 - 4*tan(q/2) + a - 1)=0"},
		{"an angle parameter", "vars x; params q; x = cos(q); 2x = 1", "", "(3*tan(q/2)^2 - 1)=0"},
		{"a root", "vars x; params a; sqrt(x) = a", "x", "(-a^2 + x)=0"},
		{"no solution", "vars x; params a; x = a; x = a + 1", "", "=0"},
		{"nothing left", "vars x, y; params a; x*y = a; x + y = 1", "", ""},
		{"no parameters", "vars x; x^2 = 2", "", ""},
	} {
		for _, method := range methods {
			if got := eliminated(t, parse(t, c.model), c.keep, method).String(); got != c.want {
				t.Errorf("%s by %s: got %s, want %s", c.name, method, got, c.want)
			}
		}
	}
}

// degrees returns those of the one irreducible factor in each run of so many variables.
func degrees(t testing.TB, e *Elimination, run int) (list []int) {
	t.Helper()
	if len(e.Equations) != 1 || len(e.Equations[0]) != 1 {
		t.Fatalf("got %v, want one irreducible polynomial", e)
	}
	for first := 0; first < len(e.Variables); first += run {
		degree := 0
		for _, term := range e.Equations[0][0].Terms() {
			sum := 0
			for _, power := range term.Exp[first : first+run] {
				sum += power
			}
			degree = max(degree, sum)
		}
		list = append(list, degree)
	}
	return list
}

// A sparse resultant's degree in each equation's coefficients is the mixed volume of the others.
func TestSparseResultantsOfTheSurvey(t *testing.T) {
	example7 := parse(t, "vars x, y; params a0, a1, a2, b0, b1, b2, c0, c1, c2; x != 0; y != 0;"+
		"a0 x + a1 y + a2 x y = 0; b0 + b1 x y + b2 y^2 = 0; c0 + c1 x y + c2 x^2 = 0")
	sparse := eliminated(t, example7, "", Sparse)
	if got := degrees(t, sparse, 3); !slices.Equal(got, []int{4, 3, 3}) || sparse.Method != Sparse {
		t.Errorf("example 7 has the degrees %v, by %s", got, sparse.Method)
	}
	if dense := eliminated(t, example7, "", Macaulay); dense.String() != sparse.String() {
		t.Errorf("example 7 gives %v, and by Macaulay's resultant %v", sparse, dense)
	}
	example9 := parse(t, "vars x, y; params a1, a2, a3, a4, b1, b2, b3, b4, c1, c2, c3, c4; x != 0; y != 0;"+
		"a1 + a2 x y + a3 x^2 y + a4 x = 0; b1 y + b2 x^2 y^2 + b3 x^2 y + b4 x = 0; c1 + c2 y + c3 x y + c4 x = 0")
	sparse = eliminated(t, example9, "", Sparse)
	if got := degrees(t, sparse, 4); !slices.Equal(got, []int{4, 3, 4}) || sparse.Method != Sparse {
		t.Errorf("example 9 has the degrees %v, by %s", got, sparse.Method)
	}
	// Its three curves always meet at infinity.
	if dense := eliminated(t, example9, "", Macaulay); dense.String() != sparse.String() || !strings.Contains(dense.Setback, "vanishes identically") {
		t.Errorf("example 9 by Macaulay's resultant has the setback %q", dense.Setback)
	}
}

// plantedSystem returns n+1 polynomials in n+2 variables, all zero at the point.
func plantedSystem(random *rand.Rand, n, terms int) (system []poly.Constraint, point []*big.Rat) {
	vars := n + 2
	for range vars {
		point = append(point, big.NewRat(random.Int64N(7)-3, 1))
	}
	for i := range n + 1 {
		p := poly.Var(vars, i%n)
		for range terms {
			term := poly.Int(vars, random.Int64N(19)-9)
			for range 1 + random.IntN(2+1/n) {
				term = term.Mul(poly.Var(vars, random.IntN(vars)))
			}
			p = p.Add(term)
		}
		system = append(system, poly.Constraint{Poly: p.Sub(poly.Const(vars, p.Eval(point).Num())), Signs: poly.Zero})
	}
	return system, point
}

func TestMethodsAgreeAndVanishAtPlantedPoints(t *testing.T) {
	const rounds = 60
	random, served := rand.New(rand.NewPCG(1, 2)), map[Method]int{}
	for round := range rounds {
		n := 1 + round%3
		system, point := plantedSystem(random, n, 2+round/3%4)
		solutions, err := variety.New(t.Context(), n+2, system)
		if err != nil {
			t.Fatal(err)
		}
		var want string
		for _, method := range methods {
			result, err := problem{solutions, n}.run(t.Context(), method)
			if method == Groebner {
				want = fmt.Sprint(result.Equations)
			}
			if got := fmt.Sprint(result.Equations); got != want || err != nil {
				t.Fatalf("%v by %s gives %s, %v; want %s", system, method, got, err, want)
			}
			for _, product := range result.Equations {
				if product.expanded(n+2).Sign(point) != 0 {
					t.Fatalf("%v by %s gives %v, which is not zero at %v", system, method, product, point)
				}
			}
			if result.Method == method {
				served[method]++
			}
		}
	}
	for _, method := range methods[:4] {
		if served[method] < rounds/2 {
			t.Errorf("%s served only %d times in %d", method, served[method], rounds)
		}
	}
}

const fourBar = `angles crank, coupler; vars x, y; let bx = 2cos(crank); let by = 2sin(crank);
(bx + 4cos(coupler) - 5)^2 + (by + 4sin(coupler))^2 = 9; x = bx + 2cos(coupler) - sin(coupler); y = by + 2sin(coupler) + cos(coupler)`

// bezierPatch returns a model of a patch with random control points, and the patch's point at s = 2, t = 3.
func bezierPatch(degree int) (text string, point []*big.Rat) {
	random := rand.New(rand.NewPCG(uint64(degree), 0))
	weight := func(k int, at int64) int64 { // of a Bernstein polynomial
		w := new(big.Int).Binomial(int64(degree), int64(k)).Int64()
		for i := range degree {
			w *= map[bool]int64{true: at, false: 1 - at}[i < k]
		}
		return w
	}
	text = "vars s, t; params x, y, z"
	for _, name := range []string{"x", "y", "z"} {
		text += "; " + name + " = 0"
		var value int64
		for k := range (degree + 1) * (degree + 1) {
			i, j, control := k/(degree+1), k%(degree+1), random.Int64N(199)-99
			binomials := new(big.Int).Mul(new(big.Int).Binomial(int64(degree), int64(i)), new(big.Int).Binomial(int64(degree), int64(j)))
			text += fmt.Sprintf(" + (%d)*%v*s^%d*(1 - s)^%d*t^%d*(1 - t)^%d", control, binomials, i, degree-i, j, degree-j)
			value += control * weight(i, 2) * weight(j, 3)
		}
		point = append(point, big.NewRat(value, 1))
	}
	return text, point
}

func checkPatch(t testing.TB, degree int) {
	text, point := bezierPatch(degree)
	e := eliminated(t, parse(t, text), "", Cheapest)
	if got := degrees(t, e, 3)[0]; got != 2*degree*degree || e.Equations[0][0].Sign(point) != 0 {
		t.Errorf("a patch of degree %d has an equation of degree %d, with the sign %d on it", degree, got, e.Equations[0][0].Sign(point))
	}
}

func checkFourBar(t testing.TB) {
	e := eliminated(t, parse(t, fourBar), "x y", Cheapest)
	// The linkage closes with its crank along (-1, 0) and its coupler along (1, 0).
	if got := degrees(t, e, 2)[0]; got != 6 || e.Equations[0][0].Sign([]*big.Rat{big.NewRat(0, 1), big.NewRat(1, 1)}) != 0 {
		t.Errorf("the coupler curve is %v", e)
	}
}

func TestImplicitEquations(t *testing.T) {
	checkFourBar(t)
	if checkPatch(t, 2); !testing.Short() {
		checkPatch(t, 3)
	}
}

func BenchmarkEliminate(b *testing.B) {
	for i, name := range []string{"fourbar", "biquadratic", "bicubic"} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if i == 0 {
					checkFourBar(b)
				} else {
					checkPatch(b, 1+i)
				}
			}
		})
	}
}

func TestEveryMethodStopsWithItsContext(t *testing.T) {
	text, _ := bezierPatch(4)
	for _, method := range methods {
		ctx, cancel := context.WithCancel(t.Context())
		ctx = progress.With(ctx, func(phase string, _ float64) {
			if phase != "trying a point" {
				cancel()
			}
		})
		if _, err := OfModel(ctx, parse(t, text), nil, method); !errors.Is(err, context.Canceled) {
			t.Errorf("%s gives %v", method, err)
		}
		cancel()
	}
}
