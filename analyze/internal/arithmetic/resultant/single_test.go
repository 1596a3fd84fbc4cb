package resultant

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
)

// gappedPoly has the given degree in variable 0, and only its multiples of step, which leaves gaps in a chain.
func gappedPoly(r *rand.Rand, degree, step int) poly.Poly {
	var terms []poly.Term
	for k := 0; k <= degree; k += step {
		for range 5 {
			terms = append(terms, poly.Term{Coef: big.NewInt(1 + r.Int64N(1<<40)), Exp: []int{k, r.IntN(3), r.IntN(2)}})
		}
	}
	return poly.New(3, terms)
}

func TestSingleSubresultantsAreThoseOfTheChain(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for _, shape := range [][3]int{{4, 3, 1}, {3, 3, 1}, {5, 3, 1}, {6, 4, 2}} {
		p, q := gappedPoly(r, shape[0], shape[2]), gappedPoly(r, shape[1], shape[2])
		whole, err := Subresultants(t.Context(), p, q, 0)
		if err != nil {
			t.Fatal(err)
		}
		for j, want := range whole {
			if got, err := NewChain(q, p, 0).At(t.Context(), j); err != nil || !got.Equal(want) && !got.Equal(want.Neg()) {
				t.Errorf("degrees %v, subresultant %d: got %v, %v, want %v", shape, j, got, err, want)
			}
		}
	}
}

func TestCofactorIsTheFirstOverTheGCD(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for _, shape := range [][3]int{{3, 2, 1}, {1, 3, 2}, {2, 2, 1}} {
		a, b, common := gappedPoly(r, shape[0], 1), gappedPoly(r, shape[1], 1), gappedPoly(r, shape[2], 1)
		got, err := NewChain(a.Mul(common), b.Mul(common), 0).Cofactor(t.Context(), shape[2])
		if err != nil || got.Degree(0) != shape[0] || !PseudoRemainder(got, a, 0).IsZero() {
			t.Errorf("degrees %v: got %v, %v, want a multiple of %v", shape, got, err, a)
		}
	}
}
