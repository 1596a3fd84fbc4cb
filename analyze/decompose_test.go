package analyze

import (
	"errors"
	"math/big"
	"slices"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

// The examples are from Chen, Davenport, May, Moreno Maza, Xia and Xiao (2013).
const sofaAndCylinder = "vars z, y, x\nx^2 + y^3 + z^5 = 0\nx^4 + y^2 = 1\n"

func exampleModel(t testing.TB, name string) *Model {
	if name == "sofa" {
		return modelFromText(t, sofaAndCylinder)
	}
	m, _ := judgedModel(t, name)
	return m
}

func decomposed(t testing.TB, m *Model, options DecomposeOptions) *Decomposition {
	t.Helper()
	d, err := Decompose(t.Context(), m, options)
	if err != nil || d.Stopped != "" {
		t.Fatal(d, err)
	}
	return d
}

// polyIn reads a polynomial in the variables of d.
func polyIn(t *testing.T, d *Decomposition, text string) poly.Poly {
	return modelFromText(t, "vars "+strings.Join(d.Variables, ", ")+"\n"+text+" = 0\n").Equations[0]
}

func hasPoly(list []poly.Poly, p poly.Poly) bool {
	return slices.ContainsFunc(list, func(q poly.Poly) bool { return q.Normal().Equal(p) })
}

func TestSofaAndCylinder(t *testing.T) {
	d := decomposed(t, exampleModel(t, "sofa"), DecomposeOptions{Samples: true})
	var shapes [][2]int
	for _, c := range d.Components {
		shapes = append(shapes, [2]int{len(c.Free), len(c.Samples)})
	}
	// Six arcs, and six points that join them.
	if want := [][2]int{{1, 6}, {0, 1}, {0, 1}, {0, 2}, {0, 2}}; !slices.Equal(shapes, want) {
		t.Errorf("dimensions and samples: got %v, want %v", shapes, want)
	}
	if text := d.Text(false); !strings.Contains(text, "where   -1 < x < 1\n  if also x^12 - 3*x^8 + 4*x^4 - 1 != 0\n") {
		t.Errorf("got\n%s", text)
	}
}

// projects reports whether a component has a point above one of the parameter space.
func projects(t *testing.T, m *Model, c Component, point []*big.Rat) bool {
	for _, conjunction := range c.Formula {
		part := &Model{Unknowns: m.Unknowns, Params: m.Params, Constraints: slices.Concat(conjunction, c.Inequalities)}
		for _, link := range c.Chain {
			part.Equations = append(part.Equations, link.Poly)
		}
		for _, b := range c.Border {
			part.Constraints = append(part.Constraints, poly.Constraint{Poly: b, Signs: poly.Negative | poly.Positive})
		}
		if set, err := SolveReal(t.Context(), part, point, 1); err != nil {
			t.Fatal(err)
		} else if set.Dimension >= 0 {
			return true
		}
	}
	return false
}

func TestProjectionsOfTheExamples(t *testing.T) {
	for name, inside := range map[string]func(u, v int64) bool{
		"nonrealroot": func(a, b int64) bool { return 4*a*a*a+27*b*b > 0 },
		"reach":       func(y1, y2 int64) bool { return y1 < 0 && y2 > 0 && y1+y2 < 0 || y1 == 0 && y2 == 0 },
	} {
		m := exampleModel(t, name)
		d := decomposed(t, m, DecomposeOptions{})
		for i := range int64(81) {
			u, v := i/9-4, i%9-4
			point := []*big.Rat{big.NewRat(u, 1), big.NewRat(v, 1)}
			if got := slices.ContainsFunc(d.Components, func(c Component) bool { return projects(t, m, c, point) }); got != inside(u, v) {
				t.Errorf("%s at (%d, %d): a solution: %v", name, u, v, got)
			}
		}
	}
}

func TestFormulasOfTheExamples(t *testing.T) {
	for _, c := range []struct {
		name, where string
		border      []string
	}{
		{"nonrealroot", "4*a^3 + 27*b^2 > 0", []string{"4a^3 + 27b^2", "-4a^3 b^2 - 27b^4 + 16a^4 + 512a^2 + 4096"}},
		{"reach", "y2 > 0 and y1 + y2 < 0", []string{"y1", "3y1^5 - 6y2 y1^4 - 63y2^2 y1^3 + 192y2^3 y1^2 + 112y2^4 y1 + 16y2^5"}},
		{"prionstable", "k2 > 0", []string{
			`(100000k2^8 + 1250000k2^7 + 5410000k2^6 + 8921000k2^5 - 9161219950k2^4 - 5038824999k2^3 - 1665203348k2^2
			- 882897744k2 + 1099528405056)`,
			`(10004737927168k2^9 + 624166300700672k2^8 + 7000539052537600k2^7 + 45135589467012800k2^6
			- 840351411856453750k2^5 - 50098004352248446875k2^4 - 27388168989455000000k2^3 - 8675209266696000000k2^2
			+ 102960917356800000000k2 + 5932546064102400000000)`,
		}},
	} {
		d := decomposed(t, exampleModel(t, c.name), DecomposeOptions{Lazy: true})
		if len(d.Components) != 1 || len(d.Deferred) == 0 || !strings.Contains(d.Text(false), "where   "+c.where+"\n") {
			t.Fatalf("%s: got\n%s", c.name, d.Text(false))
		}
		for _, text := range c.border {
			if !hasPoly(d.Components[0].Border, polyIn(t, d, text)) {
				t.Errorf("%s: the border lacks %s:\n%s", c.name, text, d.Text(true))
			}
		}
	}
}

func TestSamplesMeetEveryConnectedPart(t *testing.T) {
	// Two ovals, a line and an isolated point, each within its own range of x.
	m := modelFromText(t, "vars y, x\n(y^2 + (x^2 - 1)*(x^2 - 4))*(x - 5)*((x - 3)^2 + (y - 1000)^2) = 0\n")
	parts := map[int64]bool{}
	for _, c := range decomposed(t, m, DecomposeOptions{Samples: true}).Components {
		for _, sample := range c.Samples {
			x, _ := sample[1].Lo.Float64()
			parts[map[int64]int64{-2: -1, -1: -1, 1: 1, 2: 1, 3: 3, 5: 5}[int64(x)]] = true
		}
	}
	if len(parts) != 4 || parts[0] {
		t.Errorf("the samples are in the parts %v", parts)
	}
}

func TestSolveReal(t *testing.T) {
	for _, c := range []struct {
		text      string
		a         int64
		dimension int
		first     string // the first unknown's lower bounds
	}{
		{"vars x, y\nx^2 + y^2 = a", 0, 0, "0"},
		{"vars x, y\nx^2 + y^2 = a", 1, 1, ""},
		{"vars x, y\nx^2 + y^2 = a", -1, -1, ""},
		{"vars x, y, z\nx^2 + y^2 + z^2 <= a", 1, 3, ""},
		{"vars x, y\nx^2 + y^2 <= a\nx >= 1", 1, 0, "1"},
		{"vars x, y\n(x^2 - a)^2 + (y - x)^2*(y^2 + 1) = 0", 2, 0, "-1.42 1.41"},
		{"vars x, y\n(x^2 + y^2)*(x - a) = 0\n(x^2 + y^2)*y = 0", 3, 0, "0 3"},
		{"angles q, r\ncos(q) + sin(r) = a", -2, 0, "3.14"},
		{"complex s\nabs2(s - 1) = a", 0, 0, "1"},
		{"vars x\na*x = 0\na > 0", 0, -1, ""},
		{"vars x, y, z\nx^2 + y^2 = a", 0, 1, ""},                // of a complex surface
		{"vars x, y, z\nz*x = a\nz*y = a\nz != 0", 0, 1, ""},     // without the plane
		{"vars x, y\n(x - 1000)^2 + (y - 1000)^2 = a", 1, 1, ""}, // where no slice meets it
	} {
		set, err := SolveReal(t.Context(), modelFromText(t, "params a\n"+c.text), []*big.Rat{big.NewRat(c.a, 1)}, 3)
		if err != nil {
			t.Fatal(c.text, err)
		}
		var first []string
		for _, s := range set.Real {
			first = append(first, s.Values[0].Lo)
		}
		if set.Dimension != c.dimension || strings.Join(first, " ") != c.first {
			t.Errorf("%q at %d: got dimension %d and %v, want %d and %s", c.text, c.a, set.Dimension, first, c.dimension, c.first)
		}
	}
	m := modelFromText(t, "vars x\nparams a\nassume a > 0\na*x = 0")
	if _, err := SolveReal(t.Context(), m, []*big.Rat{new(big.Rat)}, 3); !errors.Is(err, runtime.ErrDomain) {
		t.Errorf("outside the domain: got %v", err)
	}
}

func BenchmarkDecompose(b *testing.B) {
	for _, name := range []string{"sofa", "nonrealroot", "reach", "prion", "prionstable"} {
		m := exampleModel(b, name)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				decomposed(b, m, DecomposeOptions{Samples: true})
			}
		})
	}
}
