package derive

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
)

// addRadical adds equations to a system with finitely many solutions, so that none of them is multiple at
// generic parameters. By Seidenberg's lemma, the square-free part of a polynomial in each variable does that.
func (s *state) addRadical() bool {
	b := &basis{ring: s.ring, order: s.free.list(), limit: s.limit}
	if !b.complete(s.remaining(), s.reportBasis) || !b.finite() {
		return false
	}
	for _, v := range b.order {
		minimal, ok := s.minimal(b, v)
		if !ok {
			return false
		}
		part, ok := s.squareFree(s.univariate(minimal.polynomial))
		if !ok {
			return false
		}
		s.system = append(s.system, s.derived(row{s.inPowers(part, v), minimal.origin}))
	}
	return true
}

// minimal returns the first linear relation among the normal forms of a variable's powers. It is monic, and
// in the spare variable.
func (s *state) minimal(b *basis, v int) (row, bool) {
	var reducers []row
	power := row{polynomial: constant(tape.One)}
	for k := 1; k <= tape.MaxBranches && s.Work < s.limit; k++ {
		// The spare variable's powers are one too high, since 1 is in the staircase too.
		r := s.reduce(row{append(slices.Clip(power.polynomial), term{s.power(s.spare(), k), tape.One}), power.origin}, reducers)
		inStaircase := func(t term) bool { return !s.monomials[t.monomial].vars.has(s.spare()) }
		if !slices.ContainsFunc(r.polynomial, inStaircase) {
			return row{s.inPowers(s.univariate(r.polynomial)[1:], s.spare()), r.origin}, true
		}
		r, ok := s.monic(r, best(r.polynomial, inStaircase, s.preferFixed))
		if !ok {
			break
		}
		power.polynomial = s.newSum().add(power.polynomial, polynomial{{s.variable(v), tape.One}}).total()
		reducers, power = append(reducers, r), b.reduce(power, b.reducers([]row{power}))
	}
	return row{}, false
}

// squareFree divides a monic polynomial by its greatest common divisor with its derivative.
func (s *state) squareFree(coeffs []tape.Value) ([]tape.Value, bool) {
	divide := func(p, monic []tape.Value) (quotient, rest []tape.Value) {
		rest, degree := slices.Clone(p), len(monic)-1
		for k := len(p) - 1; k >= degree; k-- {
			for i, c := range monic[:degree] {
				rest[k-degree+i] = s.Dot(product(rest[k-degree+i], tape.One), product(rest[k].Neg(), c))
			}
		}
		quotient, rest = rest[degree:], rest[:degree:degree]
		for len(rest) > 0 && rest[len(rest)-1] == tape.Zero {
			rest = rest[:len(rest)-1]
		}
		return quotient, rest
	}
	common, next := coeffs, make([]tape.Value, len(coeffs)-1)
	for i := range next {
		next[i] = s.Mul(coeffs[i+1], s.Int(int64(i+1)))
	}
	for len(next) > 0 {
		lead, monic := next[len(next)-1], make([]tape.Value, len(next))
		if !s.IsUnit(lead) {
			return nil, false
		}
		for i, c := range next {
			monic[i] = s.quotient(c, lead).coefficient(0)
		}
		_, next = divide(common, monic)
		common = monic
	}
	part, _ := divide(coeffs, common)
	return part, true
}
