package hermite_test

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/poly"
)

func expanded(vars int, f poly.Factored) poly.Poly {
	product := poly.Int(vars, int64(f.Sign))
	for _, part := range f.Factors {
		product = product.Mul(part.Poly.Pow(part.Power))
	}
	return product
}

// TestWorkedExample follows the running example of Le and Safey El Din, in the basis 1, x2, x1, x2².
// The analysis scales its matrix, so each polynomial is compared up to a positive factor.
func TestWorkedExample(t *testing.T) {
	m := corpusModel(t, "circlehyperbola")
	a := analysed(t, m)
	same := func(name string, got poly.Poly, want string) {
		c := parse(t, "vars x\nparams y1, y2, y3\nassume "+want+" > 0").Assumptions[0]
		if !c.Signs.Has(1) {
			got = got.Neg()
		}
		if !got.Primitive().Equal(c.Poly) {
			t.Errorf("%s is %s, want %s", name, got.Format(m.ParamNames()), want)
		}
	}
	if len(a.Guard) != 0 || len(a.Forms) != 1 || a.Complex != 4 || a.Forms[0].Entries[0][0].TotalDegree() != 0 {
		t.Fatalf("got %+v", a)
	}
	form := a.Forms[0]
	for i, row := range []string{
		"4; -2*y3; -2*y2; 2*(-y2^2 + y3^2 + y1)",
		"2*(-y2^2 + y3^2 + y1); 4*y2*y3; 2*(3*y2^2*y3 - y3^3)",
		"2*(y2^2 - y3^2 + y1); 2*(y2^3 - 3*y2*y3^2 - y1*y2)",
		"2*y2^4 - 12*y2^2*y3^2 + 2*y3^4 - 4*y1*y2^2 + 2*y1^2",
	} {
		for k, want := range strings.Split(row, "; ") {
			if i+k > 0 {
				same("an entry", form.Entries[i][i+k], want)
			}
		}
	}
	for size, want := range map[int]string{
		2: "4*(-2*y2^2 + y3^2 + 2*y1)",
		3: "8*(-y2^4 - 2*y2^2*y3^2 - y3^4 - y1*y2^2 - y1*y3^2 + 2*y1^2)",
		4: "16*y1*((y1 - y2^2 - y3^2)^3 - 27*y1*y2^2*y3^2)",
	} {
		minor, ok, err := form.Minor(t.Context(), size, nil, 100)
		if !ok || err != nil {
			t.Fatal(ok, err)
		}
		if same("a minor", expanded(3, minor), want); size == 4 && len(minor.Factors) != 2 {
			t.Errorf("the determinant has %d factors, want 2", len(minor.Factors))
		}
	}
}

func TestMinorsAgreeWithElimination(t *testing.T) {
	random := rand.New(rand.NewPCG(9, 10))
	for _, name := range []string{"cusp3r", "cubicunit", "zerominor", "prionstable", "t2d22s2", "pnp3", "roots16", "kuramoto3"} {
		m := corpusModel(t, name)
		a := analysed(t, m)
		for _, form := range a.Forms {
			var points, values [2][]*big.Rat
			for k := range points {
				for range m.Params {
					points[k] = append(points[k], big.NewRat(random.Int64N(2e4)-1e4, 1))
				}
				values[k] = leadingMinors(form, points[k])
			}
			for size := 1; size <= len(form.Entries); size++ {
				minor, ok, err := form.Minor(t.Context(), size, a.Guard, 5000)
				if !ok || err != nil {
					t.Fatal(name, size, ok, err)
				}
				var ratios [2]*big.Rat
				for k, point := range points {
					ratios[k] = expanded(len(point), minor).Eval(point)
					ratios[k].Quo(values[k][size-1], ratios[k])
				}
				if ratios[0].Sign() <= 0 || ratios[0].Cmp(ratios[1]) != 0 {
					t.Errorf("%s, form %s: minor %d is off by %v", name, form.Label, size, ratios)
				}
			}
		}
	}
}

func TestMinorDeclinesAndSharesFactors(t *testing.T) {
	a := analysed(t, corpusModel(t, "t2d22s2"))
	// A determinant has 45 terms of the discriminant times 45 of each norm.
	if _, ok, err := a.Forms[3].Minor(t.Context(), 4, nil, 50); ok || err != nil {
		t.Errorf("the whole product: got %v, %v", ok, err)
	}
	determinants, ok, err := a.Determinants(t.Context(), 50)
	var factors []int
	for _, d := range determinants {
		factors = append(factors, len(d.Factors))
	}
	if !ok || err != nil || !slices.Equal(factors, []int{1, 2, 2, 3}) {
		t.Errorf("factor by factor: got %v, %v, %v", factors, ok, err)
	}
	constant := hermite.Form{Entries: hermite.Matrix{{poly.Int(0, 1), poly.Int(0, 2)}, {poly.Int(0, 2), poly.Int(0, 1)}}}
	if minor, ok, err := constant.Minor(t.Context(), 2, nil, 1); !ok || err != nil || minor.Sign != -1 {
		t.Errorf("without parameters: got %v, %v, %v", minor, ok, err)
	}
}
