package slp

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rootgen/rootgen/gen/internal/plan"
)

// valueOf reads a signed value after a run.
func valueOf(x signed, values []float64) float64 {
	if x.negated {
		return -values[x.ref]
	}
	return values[x.ref]
}

// edgePoint returns one whose distances from the centre are at most stretch times the limits, and often just that.
func edgePoint(random *rand.Rand, precision Precision, f frame, limits []float64, stretch float64) []float64 {
	point := make([]float64, len(limits))
	for i, limit := range limits {
		share := []float64{1, 1 - 4*precision.unit(), 1 - random.Float64()/16, 1 - random.Float64()/16, random.Float64(), precision.tiny()}[random.IntN(6)]
		point[i] = precision.round(f.centre[i] + math.Ldexp(float64(1-2*random.IntN(2))*share*stretch*limit, f.scales[i]))
	}
	return point
}

func TestGrowingBoundsHoldAndAreSharp(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, precision := range []Precision{Double, Single} {
		worstSign, worstRadius := 0.0, 0.0
		for round := range 240 {
			p := &plan.Plan{Box: plan.Box{{Lo: -3, Hi: 5}, {Lo: 100, Hi: 300}}, Values: []plan.Value{randomValue(random)}}
			c := choices{frame: newFrame(p, precision, round%2 == 0), widening: 1, doublings: 2 << (round % 3)}
			b := newBuilder(precision, 2)
			far := newHorner(b, b.checkedVariables(p.Box, c, math.Ldexp(1, c.doublings)), nil).evaluate(c.frame.values[0])
			variables, limits := b.variables(p.Box, c, 1)
			near, g := newHorner(b, variables, nil).evaluate(c.frame.values[0]), newGrowth(b, c.doublings, variables, limits)
			factor, bound := g.shrunk(b.constant(1), near.err, far.err)
			square, computed := g.grown(up(math.Sqrt(near.err)), up(math.Sqrt(far.err))), b.real(far.signed)
			values := make([]float64, len(b.Ops))
			for k := 0; k < 20 && !math.IsInf(bound, 0); k++ {
				stretch := math.Exp2(float64(c.doublings) * []float64{0, 1, random.Float64()}[k%3])
				point := edgePoint(random, precision, c.frame, limits, stretch)
				b.compute(point, values)
				if !b.Checks[0].passes(values[b.Checks[0].Value]) || !b.Checks[1].passes(values[b.Checks[1].Value]) {
					continue
				}
				for i, x := range plan.Rationals(point) {
					distance := x.Sub(x, new(big.Rat).SetFloat64(c.frame.centre[i]))
					if reach := math.Ldexp(valueOf(g.s, values), c.frame.scales[i]) * limits[i]; distance.Abs(distance).Cmp(new(big.Rat).SetFloat64(reach)) > 0 {
						t.Fatalf("%v is outside the box made %g times as wide", point, valueOf(g.s, values))
					}
				}
				want := p.Values[0].Poly.Eval(plan.Rationals(point))
				err, _ := want.Sub(want.Mul(want, big.NewRat(1, 1<<50)), new(big.Rat).SetFloat64(valueOf(computed, values))).Float64()
				ofSign, ofRadius := math.Abs(err)*valueOf(factor, values)/bound, math.Abs(err)/valueOf(square, values)
				if ofSign > 1 || ofRadius > 1 {
					t.Fatalf("%v at %v errs by %g and %g times its bounds", p.Values[0].Poly, point, ofSign, ofRadius)
				}
				if stretch > 3 {
					worstSign, worstRadius = max(worstSign, ofSign), max(worstRadius, ofRadius)
				}
			}
		}
		if min(worstSign, worstRadius) < 0.1 {
			t.Errorf("with %d bits no error outside the box exceeds %g and %g of its bounds", precision.Bits, worstSign, worstRadius)
		}
	}
}
