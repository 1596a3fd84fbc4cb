package slp

import (
	"math"

	"github.com/rootgen/rootgen/gen/internal/plan"
)

// growthSlack covers the roundings of a power of s up to maxGrowth, and of its product with a bound: each
// power passes at most twice its exponent of them, and (1 - 2^-24)^(2^11 + 2) > 1/growthSlack.
const (
	growthSlack = 1 + 0x1p-12
	maxGrowth   = 1 << 10
)

// maxGrowthParams keeps the 2^-n in newGrowth far from underflow, in either precision.
const maxGrowthParams = 64

// A growth lets a program's bounds grow with the point, up to a box 2^doublings times as wide as its own.
//
// Let s >= 1 be the least factor that makes the box hold the point. The induction that gives an error bound
// only adds and multiplies, so for that box it gives a polynomial e(s) with no negative coefficient. Then
// log e is convex in log s, and lies below its chord: if e(S) <= e(1) S^g, then e(s) <= e(1) s^g for s up to S.
type growth struct {
	*builder
	doublings int
	s         signed // at least the least factor
}

// newGrowth computes s from the distances to the centre, and the limits on them in the program's own box.
//
// Each step finds twice the larger of a and b as a + b + |a - b|, short by at most 3u of it; a distance and its
// product are short by 2u. So the factor 1 + 8(n + 1)u at the end covers n steps and its own rounding. Underflow
// is lost in that too, since a >= 1.
func newGrowth(b *builder, doublings int, distances []bounded, limits []float64) *growth {
	larger := b.constant(1)
	for i, z := range distances {
		ratio := b.mul(b.abs(z.signed), b.constant(b.Precision.ceiling(up(math.Ldexp(1, i)/limits[i]))))
		larger = b.add(b.add(larger, ratio), b.abs(b.add(larger, ratio.neg())))
	}
	slack := 1 + float64(8*float64(len(distances)+1)*b.Precision.unit())
	return &growth{b, doublings, b.mul(larger, b.constant(math.Ldexp(slack, -len(distances))))}
}

// exponent returns a g with far <= near S^g. It reports false if S^g is too large.
func (g *growth) exponent(near, far float64) (int, bool) {
	if far <= near {
		return 0, true
	}
	ratio := up(far / near)
	exponent := (plan.CeilLog2(ratio) + g.doublings - 1) / g.doublings
	return exponent, !math.IsInf(ratio, 0) && !math.IsNaN(ratio) && exponent <= maxGrowth && exponent*(g.doublings+1) < g.Precision.Emax
}

func (g *growth) power(x signed, k int) signed {
	if k == 1 {
		return x
	}
	return g.mul(g.power(x, k/2), g.power(x, k-k/2))
}

// shrunk returns a multiple of x and a constant, such that x is beyond its error if that multiple is beyond the constant.
// The errors in the two boxes are near and far.
func (g *growth) shrunk(x signed, near, far float64) (signed, float64) {
	near = g.Precision.above(near)
	switch exponent, ok := g.exponent(near, far); {
	case !ok:
		return x, math.Inf(1)
	case exponent > 0:
		return g.mul(x, g.power(g.reciprocal(g.s), exponent)), g.Precision.ceiling(times(near, growthSlack))
	}
	return x, near
}

// grown returns the square of a row's radius at the point, from the radii in the two boxes. The chord bounds an
// entry's error by a product of powers of its two bounds, and so by the product of such radii.
func (g *growth) grown(near, far float64) signed {
	square := g.Precision.above(times(near, near))
	switch exponent, ok := g.exponent(square, times(far, far)); {
	case !ok:
		return g.constant(math.Inf(1))
	case exponent > 0:
		return g.mul(g.constant(g.Precision.ceiling(times(square, growthSlack))), g.power(g.s, exponent))
	}
	return g.constant(square)
}
