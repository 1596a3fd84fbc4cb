package resultant

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A union of conics turns where one of them does. Their crossings make up the rest of its discriminant.
func TestTurnsOfConics(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for step := 1; step <= 2; step++ {
		curve, want := poly.Int(2, 1), poly.Int(2, 1)
		for range manyCoefficients / 2 {
			var terms []poly.Term
			for _, exp := range [][]int{{2, 0}, {1, step}, {0, 2 * step}, {1, 0}, {0, step}, {0, 0}} {
				terms = append(terms, poly.Term{Coef: big.NewInt(1 + random.Int64N(1e6)), Exp: exp})
			}
			discriminant, _ := Discriminant(t.Context(), poly.New(2, terms), 0)
			curve, want = curve.Mul(poly.New(2, terms)), want.Mul(discriminant)
		}
		sp, err := newElimination(0, curve).newSplitter(t.Context(), []int{1})
		if err != nil || sp.newTurns(t.Context()) == nil {
			t.Fatalf("step %d: the short way is not taken: %v", step, err)
		}
		for _, narrow := range []bool{false, true} {
			if got, err := sp.lift(t.Context(), narrow); err != nil || got == nil || !got[0].Equal(want.Normal()) {
				t.Errorf("step %d: got %v, %v; want %v", step, got, err, want)
			}
		}
	}
}
