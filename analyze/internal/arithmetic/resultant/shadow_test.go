package resultant

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/poly"
)

// TestShadowPartsAgreeWithFactoring builds resultants with known repeated factors: that of the product of
// some z - a_i with z - b is the product of the b - a_i.
func TestShadowPartsAgreeWithFactoring(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 60 {
		vars := 2 + round%3
		z, step := poly.Var(vars, 0), 1+round%2
		coefficient := func() poly.Poly {
			var terms []poly.Term
			for range 1 + random.IntN(3) {
				exp := make([]int, vars)
				for range random.IntN(3) {
					exp[1+random.IntN(vars-1)] += step
				}
				terms = append(terms, poly.Term{Coef: big.NewInt(1 + random.Int64N(1e12)), Exp: exp})
			}
			return poly.New(vars, terms)
		}
		linear := func() poly.Poly { return z.Mul(coefficient()).Sub(coefficient()) }
		shadow := Shadow{Inputs: []poly.Poly{linear().Mul(linear().Pow(2)), linear().Mul(z.Pow(2).Add(coefficient()))}}
		whole, _ := Resultant(t.Context(), shadow.Inputs[0], shadow.Inputs[1], 0)
		if vars == 4 || round%4 == 0 {
			shadow.Inputs = shadow.Inputs[1:]
			whole, _ = Discriminant(t.Context(), shadow.Inputs[0], 0)
		}
		line := RandomLine(random, vars)
		plain, parts, err := shadow.OnLine(t.Context(), line)
		if whole.IsZero() != errors.Is(err, ErrZero) || !whole.IsZero() && err != nil {
			t.Fatalf("%v: got %v", shadow, err)
		}
		for _, part := range parts {
			lifted, err := shadow.Parts(t.Context(), []int{part.Power})
			if err != nil || !slices.Equal(line.Field.Monic(line.Restrict(lifted[0])), part.Poly) {
				t.Fatalf("%v: the part of power %d is %v, %v", shadow, part.Power, lifted, err)
			}
			plain = append(plain, lifted[0])
		}
		got, want := poly.Int(vars, 1), poly.Int(vars, 1)
		for _, p := range plain {
			got = got.Mul(p)
		}
		for _, f := range factor.SquareFree(whole).Factors {
			want = want.Mul(f.Poly)
		}
		if !got.Normal().Equal(want) {
			t.Fatalf("%v: the parts' product is %v, want %v", shadow, got, want)
		}
	}
}

func TestShadowPartsUnderACentralSymmetry(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	symmetric := func(degree int) poly.Poly {
		var terms []poly.Term
		for total := degree; total >= 0; total -= 2 {
			for e := range total + 1 {
				terms = append(terms, poly.Term{Coef: big.NewInt(1 + random.Int64N(99)), Exp: []int{e, total - e}})
			}
		}
		return poly.New(2, terms)
	}
	for _, inputs := range [][]poly.Poly{{symmetric(6)}, {symmetric(3).Mul(symmetric(4))}, {symmetric(5), symmetric(4)}} {
		if exponentGCD(1, sheared(inputs, 0)...) != 2 {
			t.Fatalf("%v: the symmetry is not used", inputs)
		}
		shadow, line := Shadow{Inputs: inputs}, RandomLine(random, 2)
		_, parts, err := shadow.OnLine(t.Context(), line)
		if err != nil || len(parts) == 0 {
			t.Fatal(parts, err)
		}
		for _, part := range parts {
			lifted, err := shadow.Parts(t.Context(), []int{part.Power})
			if err != nil || !slices.Equal(line.Field.Monic(line.Restrict(lifted[0])), part.Poly) {
				t.Errorf("%v: the part of power %d is %v, %v", inputs, part.Power, lifted, err)
			}
		}
	}
}
