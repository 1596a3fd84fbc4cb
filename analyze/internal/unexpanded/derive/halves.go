package derive

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
	"github.com/rootgen/rootgen/analyze/poly"
)

// If left = right holds for several pairs of sides, so does Q(left) = Q(right) for any quadratic form Q. For
// the halves of a chain of frames, some forms leave both sides of degree one in each angle: lengths, dot
// products and cross products. Two rounds of them give enough equations to remove the smaller half's angles
// by linear elimination, as in Raghavan and Roth's solution of the six-joint arm.

type sides [2]polynomial

// maxSides bounds the equations whose products are looked at.
const maxSides = 16

// solveByHalves solves for the angles of the larger half, and leaves the others linear in those.
func (s *state) solveByHalves(h restate.Halves, last int) outcome {
	larger := angleSet(h.Larger)
	pairs, from, ok := s.separate(h.Equations, larger)
	if !ok || larger&^s.free != 0 {
		return stuck
	}
	s.guards = append(s.guards, pivotsOf(row{origin: from})...)
	for round := 0; round < 2 && len(pairs) <= maxSides; round++ {
		pairs = s.withInvariants(pairs, formsKey{&h.Equations[0], round})
	}
	var rows []row
	for _, p := range pairs {
		rows = append(rows, s.difference(p))
	}
	// Taking the highest monomials first leaves each angle's own cosine and sine explicit.
	explicit, rows, ok := s.echelon(rows, nil, s.limit, func(p polynomial) int {
		return best(p, func(t term) bool { return s.monomials[t.monomial].vars&^larger != 0 }, func(a, b term) int {
			return 2*(s.degreeOf(a.monomial)-s.degreeOf(b.monomial)) + s.preferFixed(a, b)
		})
	})
	if !ok {
		return stuck
	}
	var pool []equation
	for _, r := range explicit {
		pool = append(pool, s.derived(r))
	}
	s.pool = append(pool, s.pool...)
	for _, c := range h.Larger {
		rows = append(rows, row{polynomial: s.circle(c)})
	}
	if result := s.solveBlock(rows, withLast(larger.list(), last)); result != solved {
		return stuck // what holds of this part of the equations says nothing of them all
	}
	if !s.takeLinearSteps() {
		return stuck
	}
	return solved
}

func angleSet(cosines []int) (vars set) {
	for _, c := range cosines {
		vars |= only(c) | only(c+1)
	}
	return vars
}

// addDistances adds to the pool what follows from the two sides of a point's equations being equally long.
// That lacks the angles whose axes go through the origin, which a combination with the equations moves about.
func (s *state) addDistances(h restate.Halves) {
	pairs, from, ok := s.separate(h.Equations, angleSet(h.Larger))
	if !ok {
		return
	}
	plain, divisor, unturned := s.unturned(pairs)
	if unturned {
		pairs, from = plain, &origin{divisor, []*origin{from}}
	}
	var rows []row
	for _, p := range s.withInvariants(pairs, formsKey{first: &h.Equations[0]}) {
		rows = append(rows, row{s.difference(p).polynomial, from})
	}
	if len(rows) == len(pairs) {
		return
	}
	if unturned {
		for _, r := range rows {
			s.pool = slices.Insert(s.pool, 0, s.derived(r))
		}
	}
	var all set
	for _, r := range rows {
		all |= s.support(r.polynomial)
	}
	var kept []set
	for _, group := range s.groups() {
		if group&all != 0 {
			kept = append(kept, group, all&^group)
		}
	}
	for _, group := range kept {
		_, alone, _ := s.echelon(rows, nil, s.limit, func(p polynomial) int {
			return best(p, func(t term) bool { return s.monomials[t.monomial].vars&^group != 0 }, s.preferFixed)
		})
		for _, r := range alone {
			s.pool = append(s.pool, s.derived(r))
		}
	}
}

// unturned restates a point's equations R v = p, where v has all the angles, as v = R⁻¹p. Of the matrices R that
// three monomials give, it takes that whose determinant loses the fewest special points. It returns that too.
func (s *state) unturned(pairs []sides) (plain []sides, determinant tape.Value, ok bool) {
	var rows []polynomial
	var monomials []monomial
	for _, p := range pairs {
		rows = append(rows, s.difference(p).polynomial)
		for _, t := range rows[len(rows)-1] {
			if t.monomial != 0 && !slices.Contains(monomials, t.monomial) {
				monomials = append(monomials, t.monomial)
			}
		}
	}
	isFixed := func(m monomial) bool {
		return !slices.ContainsFunc(rows, func(p polynomial) bool { return !s.Node(p.coefficient(m)).Fixed })
	}
	if len(rows) != 3 || slices.ContainsFunc(monomials, isFixed) {
		return nil, tape.Zero, false
	}
	solve := func(columns []monomial) ([][]tape.Value, []tape.Value, bool) {
		matrix := make([][]tape.Value, len(rows))
		for i, p := range rows {
			for _, m := range columns {
				matrix[i] = append(matrix[i], p.coefficient(m))
			}
		}
		return s.Solve(matrix)
	}
	var chosen []monomial
	for k, fewest := 0, tape.Probes; k < len(monomials); k++ {
		for j := range k {
			for i := range j {
				mark, columns := s.Len(), []monomial{monomials[i], monomials[j], monomials[k]}
				if _, pivots, ok := solve(columns); ok {
					if lost := s.Lost(tape.Loss{}, pivots[0], true, fewest-1).Count(); lost < fewest {
						chosen, fewest = columns, lost
					}
				}
				s.Truncate(mark)
			}
		}
	}
	if chosen == nil {
		return nil, tape.Zero, false
	}
	results, pivots, _ := solve(slices.Concat(chosen, monomials, []monomial{0}))
	for _, result := range results {
		pair := sides{nil, constant(result[len(monomials)].Neg())}
		for i, m := range monomials {
			c := s.Folded(result[i])
			if !s.Node(c).Fixed {
				return nil, tape.Zero, false
			} else if c != tape.Zero {
				pair[0] = append(pair[0], term{m, c})
			}
		}
		plain = append(plain, pair)
	}
	return plain, pivots[0], true
}

func (s *state) difference(p sides) row {
	return row{polynomial: s.newSum().add(p[0], constant(tape.One)).add(p[1], constant(tape.One.Neg())).total()}
}

// separate returns the equations' two sides, all on one scale, with the constant term on the parameters' side.
func (s *state) separate(equations []poly.Poly, larger set) (pairs []sides, from *origin, ok bool) {
	var lists [][]coefficient
	for _, p := range equations {
		lists = append(lists, s.coefficients(p, s.unknowns))
	}
	unit := s.unitOf(slices.Concat(lists...))
	if !unit.IsZero() {
		_, v := s.scaledInner(unit)
		from = &origin{pivot: v}
	}
	var varying [2]int
	var constants []tape.Value
	for _, list := range lists {
		var pair sides
		p := s.withValues(s.recorded(list, unit), 0)
		for _, t := range p {
			side := 0
			if vars := s.monomials[t.monomial].vars; vars == 0 {
				continue
			} else if vars&^larger != 0 {
				side, t.coef = 1, t.coef.Neg()
			}
			if pair[side] = append(pair[side], t); !s.Node(t.coef).Fixed {
				varying[side]++
			}
			if s.Node(t.coef).Level > 0 {
				return nil, nil, false
			}
		}
		pairs, constants = append(pairs, pair), append(constants, p.coefficient(0))
	}
	for i, c := range constants {
		if s.Node(c).Level > 0 {
			return nil, nil, false
		} else if varying[0] > varying[1] {
			pairs[i][0] = append(pairs[i][0], constant(c)...)
		} else {
			pairs[i][1] = append(pairs[i][1], constant(c.Neg())...)
		}
	}
	return pairs, from, true
}
