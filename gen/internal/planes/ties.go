package planes

import (
	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A tie is linear polynomials in the inner parameters that say one thing about the user's own: that one is zero,
// that an angle is a right one, or that two are equal or opposite.
type tie []poly.Poly

// ties returns those on one parameter and those on two, if the typical box allows them.
func ties(m *analyze.Model) (single, double []tie) {
	inputs, firsts, next := m.UserParams(), []int{}, 0
	inner := func(i int) poly.Poly { return poly.Var(len(m.Params), i) }
	for i, in := range inputs {
		at, hasZero := next, in.Lo.Sign() <= 0 && in.Hi.Sign() >= 0
		if firsts, next = append(firsts, at), at+in.Width(); in.Angle { // the direction of its half
			a, b := inner(at), inner(at+1)
			single = append(single, tie{b}, tie{a.Sub(b)}, tie{a.Add(b)}, tie{a})
		} else if hasZero {
			single = append(single, tie{inner(at)})
		}
		for j, other := range inputs[:i] {
			if other.Angle != in.Angle || other.Lo.Cmp(in.Lo) != 0 || other.Hi.Cmp(in.Hi) != 0 {
				continue
			}
			var shared tie
			x, y := inner(firsts[j]), inner(at)
			if in.Angle {
				shared, x, y = tie{x.Sub(y)}, inner(firsts[j]+1), inner(at+1)
			}
			if double = append(double, append(tie{x.Sub(y)}, shared...)); hasZero {
				double = append(double, append(tie{x.Add(y)}, shared...))
			}
		}
	}
	return single, double
}
