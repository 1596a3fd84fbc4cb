package cad

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

func TestSharedRoots(t *testing.T) {
	random, f := rand.New(rand.NewPCG(1, 2)), zp.Prime(0)
	withRoots := func(roots []int) zp.Poly {
		p := zp.Poly{1}
		for _, root := range roots {
			p = f.PolyMul(p, zp.Poly{f.Neg(uint64(root)), 1})
		}
		return p
	}
	draw := func() []int { return random.Perm(60)[:random.IntN(9)] }
	for round := range 200 {
		var own, theirs, want []zp.Poly
		var theirRoots []int
		for range random.IntN(12) {
			roots := draw()
			theirs, theirRoots = append(theirs, withRoots(roots)), append(theirRoots, roots...)
		}
		for range random.IntN(12) {
			roots := draw()
			own = append(own, withRoots(roots))
			want = append(want, withRoots(slices.DeleteFunc(roots, func(root int) bool { return !slices.Contains(theirRoots, root) })))
		}
		if got, err := shared(t.Context(), f, own, theirs, 1+round/4); err != nil || !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatalf("round %d: got %v, %v; want %v", round, got, err, want)
		}
	}
}
