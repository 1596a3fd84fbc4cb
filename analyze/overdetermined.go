package analyze

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/poly"
)

// surplusEntries limits the matrices of the check for too many equations.
const surplusEntries = 1 << 22

// TooManyEquations returns a located warning if a model has more equations than unknowns, and they have no
// solution at generic parameter values. It judges by one random point modulo a prime. If ctx ends first, or
// the check would be large, it returns "".
func TooManyEquations(ctx context.Context, m *Model) string {
	n := len(m.Unknowns)
	if len(m.Equations) <= n || len(m.Params) == 0 {
		return ""
	}
	random, point := groebner.Random(m.Equations), make([]*big.Rat, len(m.Params))
	for i := range point {
		point[i] = big.NewRat(1+random.Int64N(1<<30), 1)
	}
	leads, err := groebner.Leads(ctx, m.At(point).Equations, groebner.Order{n}, surplusEntries)
	if err != nil || len(leads) != 1 || slices.Max(leads[0]) > 0 {
		return ""
	}
	message := fmt.Sprintf("warning: these %d real unknowns must meet %d equations, which have no solution at generic parameter values; "+
		"the count is 0 unless the values fit one another exactly, which rounded ones do not", n, len(m.Equations))
	if hasNineEntries(m) {
		message += ". If nine parameters are a rotation's entries, take a quaternion instead, with rotation(qw, qx, qy, qz) or pose(x, y, z, qw, qx, qy, qz)"
	}
	return m.ErrorAt(m.Unknowns[0].Line, m.Unknowns[0].Column, message).Error()
}

// hasNineEntries reports whether the equations are linear in each of nine parameters.
func hasNineEntries(m *Model) bool {
	linear := 0
	for v := len(m.Unknowns); v < len(m.Unknowns)+len(m.Params); v++ {
		if slices.MaxFunc(m.Equations, func(p, q poly.Poly) int { return p.Degree(v) - q.Degree(v) }).Degree(v) == 1 {
			linear++
		}
	}
	return linear >= 9
}
