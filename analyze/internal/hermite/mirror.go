package hermite

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/poly"
)

// mirroredHalf looks for a set of unknowns that can all be negated without changing the equations, and
// are never all imaginary while the rest are real. It marks the basis elements that are odd in them,
// or returns nil.
//
// The Hermite matrix of an even polynomial is then an even and an odd block. A pair of opposite
// solutions adds its sign to both if it is real, and opposite signs only if it is imaginary in this
// sense. So the two blocks have one signature, and either will do.
func (q *quotient) mirroredHalf() []bool {
	if q.unknowns > 16 {
		return nil
	}
	parity := func(monomial []int, set int) (odd bool) {
		for v, e := range monomial {
			odd = odd != (e&(set>>v)&1 != 0)
		}
		return odd
	}
	for _, p := range q.equations {
		needed, ok := q.ellipsoid(p)
		for set := needed; ok && set < 1<<q.unknowns; set = (set + 1) | needed {
			breaks := func(r rule) bool {
				return slices.ContainsFunc(r.tail.monomials, func(m []int) bool { return parity(m, set) != parity(r.lead, set) })
			}
			if !slices.ContainsFunc(q.rules, breaks) {
				odd := make([]bool, len(q.basis))
				for i, monomial := range q.basis {
					odd[i] = parity(monomial, set)
				}
				return odd
			}
		}
	}
	return nil
}

// ellipsoid reports whether p = 0 says, on the whole domain, that a semi-definite quadratic form
// in the unknowns has a non-zero value of its own sign. No imaginary values, zero among them, solve
// that. It returns those unknowns as a set of bits.
func (q *quotient) ellipsoid(p poly.Poly) (set int, ok bool) {
	monomials, coefs := q.byUnknowns(p)
	last := len(monomials) - 1
	if last < 1 || total(monomials[last]) != 0 {
		return 0, false
	}
	signs := func(p poly.Poly) poly.Signs { return q.domain.factoredSigns(factor.Irreducible(p), 0) }
	constant := signs(coefs[last])
	if constant != poly.Negative && constant != poly.Positive {
		return 0, false
	}
	var squares, mixed []poly.Poly
	for k, monomial := range monomials[:last] {
		switch {
		case total(monomial) != 2:
			return 0, false
		case slices.Max(monomial) == 1:
			mixed = append(mixed, coefs[k])
		case signs(coefs[k])&constant != 0:
			return 0, false
		default:
			squares = append(squares, coefs[k])
		}
		for v, e := range monomial {
			set |= min(e, 1) << v
		}
	}
	if len(mixed) == 0 {
		return set, true
	}
	if len(squares) != 2 || bits.OnesCount(uint(set)) != 2 {
		return 0, false
	}
	discriminant := mixed[0].Pow(2).Sub(squares[0].Mul(squares[1]).Scale(big.NewInt(4)))
	return set, discriminant.IsZero() || !signs(discriminant).Has(1)
}
