package lattice

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
)

func linear(random *rand.Rand) poly.Poly {
	p := poly.Int(2, random.Int64N(9)-4)
	for v := range 2 {
		p = p.Add(poly.Var(2, v).Scale(big.NewInt(1 + random.Int64N(4))))
	}
	return p
}

// pivots returns the determinant and the number of negative eigenvalues at a point.
func pivots(m [][]poly.Poly, point []*big.Rat) (det *big.Rat, negative int) {
	a := make([][]*big.Rat, len(m))
	for i, row := range m {
		for _, p := range row {
			a[i] = append(a[i], p.Eval(point))
		}
	}
	det = big.NewRat(1, 1)
	for k := range a {
		if det.Mul(det, a[k][k]); a[k][k].Sign() < 0 {
			negative++
		}
		for i := k + 1; i < len(a); i++ {
			factor := new(big.Rat).Quo(a[i][k], a[k][k])
			for j := k; j < len(a); j++ {
				a[i][j].Sub(a[i][j], new(big.Rat).Mul(factor, a[k][j]))
			}
		}
	}
	return det, negative
}

// A small form in a bad basis must come back small, with its inertia and without the guard's factors.
func TestReduceUndoesABadBasis(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 8))
	for round := range 20 {
		const n = 4
		guard := []poly.Poly{linear(random).Normal(), poly.Var(2, round%2)}
		small, bad := make([][]poly.Poly, n), make([][]poly.Poly, n)
		for i := range n {
			small[i] = make([]poly.Poly, n)
			for j := range i + 1 {
				small[i][j] = linear(random)
				small[j][i] = small[i][j]
			}
		}
		for i := range n {
			bad[i] = append(bad[i], small[i]...)
		}
		for k, g := range guard {
			i, multiplier := n-1-k, linear(random) // e_i becomes g e_i + multiplier e_0
			for j := range n {
				bad[i][j] = bad[i][j].Mul(g).Add(bad[0][j].Mul(multiplier))
			}
			for j := range n {
				bad[j][i] = bad[j][i].Mul(g).Add(bad[j][0].Mul(multiplier))
			}
		}
		reduced, found := Reduce(t.Context(), bad, guard, func([][]poly.Poly) bool { return true })
		if !found || terms(reduced) > 3*n*(n+1)/2 {
			t.Fatalf("round %d: %v reduces to %v", round, bad, reduced)
		}
		var ratio *big.Rat
		for range 5 {
			point := []*big.Rat{big.NewRat(random.Int64N(2e6)-1e6, 100003), big.NewRat(random.Int64N(2e6)-1e6, 100019)}
			wantDet, want := pivots(small, point)
			gotDet, got := pivots(reduced, point)
			if gotDet.Quo(gotDet, wantDet); got != want || ratio != nil && ratio.Cmp(gotDet) != 0 {
				t.Fatalf("round %d: at %v, %v is not a constant congruence away from %v", round, point, reduced, small)
			}
			ratio = gotDet
		}
	}
}
