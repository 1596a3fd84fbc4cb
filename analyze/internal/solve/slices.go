package solve

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/forms/encode"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

// sliceBits is the length of a slice's random numbers. A slice is special only if they are a zero of some
// polynomial, which has a chance of at most its degree over 2^sliceBits.
const sliceBits = 96

// dimensionBySlices returns the dimension of the real solutions of a model without parameters, if it finds
// that to be the dimension d of the complex ones, and otherwise 0.
//
// It takes d random hyperplanes to leave finitely many complex solutions. Those, or random values for
// d unknowns, miss every set of lower dimension: the singular points, and those where a constraint begins to be
// zero. So near a real solution on such a slice, the real ones are a manifold of dimension d.
func dimensionBySlices(ctx context.Context, m *model.Model) int {
	n, random := len(m.Unknowns), groebner.Random(m.Equations)
	unit := new(big.Int).Lsh(big.NewInt(1), sliceBits-1)
	draw := func() poly.Poly { // from -unit to unit
		x := new(big.Int)
		for range sliceBits / 32 {
			x.Lsh(x, 32).Or(x, big.NewInt(int64(random.Uint32())))
		}
		return poly.Const(n, x.Sub(x, unit))
	}
	countOn := func(planes []poly.Poly) (int, error) {
		slice := *m
		slice.Equations = slices.Concat(m.Equations, planes)
		return runtime.NewCounter(encode.Problem(&slice, nil)).CountContext(ctx, nil, nil)
	}

	var planes []poly.Poly
	count, err := countOn(planes)
	for ; errors.Is(err, runtime.ErrDegenerate); count, err = countOn(planes) {
		plane := draw()
		for v := range n {
			plane = plane.Add(draw().Mul(poly.Var(n, v)))
		}
		planes = append(planes, plane)
	}
	if err != nil {
		return 0
	}
	const rounds = 8 // an angle within narrow limits is not met at once
	for try := 0; count == 0 && len(planes) > 0 && try < rounds*n && ctx.Err() == nil; try++ {
		progress.Report(ctx, "slicing the solutions", try, rounds*n)
		for i, v := range random.Perm(n)[:len(planes)] {
			planes[i] = poly.Var(n, v).Scale(unit).Sub(draw())
		}
		count, _ = countOn(planes) // some choices of unknowns leave infinitely many
	}
	if count == 0 {
		return 0
	}
	return len(planes)
}
