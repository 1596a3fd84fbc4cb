package resultant

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// turns is a short way to the simple roots of a plane curve's discriminant, at which the curve turns back.
//
// The curve's singular points, which make up most of the discriminant, are as often roots of its resultant with
// its other derivative. So the ratio of the two has a low degree, and follows from few values.
type turns struct {
	discriminant, other *elimination
	degree, points      int // of the ratio's numerator, and how many values fix the ratio
}

// newTurns returns nil unless it is quicker than the whole, and gives the part of the power 1 on the splitter's line.
func (sp *splitter) newTurns(ctx context.Context) *turns {
	at := slices.Index(sp.powers, 1)
	if len(sp.inputs) != 1 || len(sp.axes) != 1 || at < 0 {
		return nil
	}
	want, curve := sp.onLine[at], deflate(sp.inputs[0], sp.axes[0], sp.steps[0])
	derivative := curve.Derivative(sp.axes[0])
	if want.Degree() < manyCoefficients || 8*want.Degree() > sp.whole[0] || derivative.Degree(sp.v) < 1 {
		return nil
	}
	t := &turns{sp.elimination, newElimination(sp.v, curve, derivative), want.Degree(), 3 * want.Degree()}
	got, denominator := t.numerator(ctx, sp.line.Field)
	if t.points = t.degree + denominator + 2; !slices.Equal(got, want) {
		return nil
	}
	return t
}

// numerator returns the ratio's, monic, with the degree of the denominator. It is nil if the prime is unlucky or ctx has ended.
func (t *turns) numerator(ctx context.Context, f zp.Field) (zp.Poly, int) {
	nodes := nodesFor(f, []int{t.points - 1})
	if nodes == nil {
		return nil, 0
	}
	points, ratios, divisors := nodes[0].Points, make([]uint64, t.points), make([]uint64, t.points)
	if !t.discriminant.newEvaluator(f).sample(ctx, ratios, points, 0, nil) ||
		!t.other.newEvaluator(f).sample(ctx, divisors, points, 0, nil) || slices.Contains(divisors, 0) {
		return nil, 0
	}
	f.InvertAll(divisors)
	for i, inverse := range divisors {
		ratios[i] = f.Mul(ratios[i], inverse)
	}
	numerator, denominator := nodes[0].Numerator(ratios, t.degree)
	if numerator.Degree() != t.degree {
		return nil, 0
	}
	return numerator, denominator
}
