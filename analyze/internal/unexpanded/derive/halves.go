package derive

import (
	"math/big"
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
	var larger set
	for _, c := range h.Larger {
		larger |= only(c) | only(c+1)
	}
	pairs, ok := s.separate(h.Equations, larger)
	if !ok || larger&^s.free != 0 {
		return stuck
	}
	for round := 0; round < 2 && len(pairs) <= maxSides; round++ {
		pairs = s.withInvariants(pairs)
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
	if result := s.solveBlock(rows, withLast(larger.list(), last), false); result != solved {
		return stuck // what holds of this part of the equations says nothing of them all
	}
	for s.linearStep() {
	}
	if s.free != 0 {
		return stuck
	}
	return solved
}

func (s *state) difference(p sides) row {
	return row{polynomial: s.newSum().add(p[0], constant(tape.One)).add(p[1], constant(tape.One.Neg())).total()}
}

// separate returns the equations' two sides, all on one scale, with the constant term on the parameters' side.
func (s *state) separate(equations []poly.Poly, larger set) (pairs []sides, ok bool) {
	var lists [][]coefficient
	for _, p := range equations {
		lists = append(lists, s.coefficients(p, s.unknowns))
	}
	unit := s.unitOf(slices.Concat(lists...))
	if !unit.IsZero() {
		_, v := s.scaledInner(unit)
		s.guards = append(s.guards, v)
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
				return nil, false
			}
		}
		pairs, constants = append(pairs, pair), append(constants, p.coefficient(0))
	}
	for i, c := range constants {
		if s.Node(c).Level > 0 {
			return nil, false
		} else if varying[0] > varying[1] {
			pairs[i][0] = append(pairs[i][0], constant(c)...)
		} else {
			pairs[i][1] = append(pairs[i][1], constant(c.Neg())...)
		}
	}
	return pairs, true
}

// withInvariants adds the new equations that quadratic forms give.
func (s *state) withInvariants(pairs []sides) []sides {
	var products [][2]int
	for j := range pairs {
		for i := range j + 1 {
			products = append(products, [2]int{i, j})
		}
	}
	forms := restate.Kernel(len(products), 1, s.random, func(c *restate.Conditions) {
		for idle := 0; idle < 2; idle++ {
			if s.requireNoSecondHarmonic(c, pairs, products) {
				idle = -1
			}
		}
	})
	var reducers []row
	isNew := func(p sides) bool {
		r := s.reduce(s.difference(p), reducers)
		if len(r.polynomial) == 0 {
			return false
		}
		r, ok := s.monic(r, 0)
		if ok {
			reducers = append(reducers, r)
		}
		return ok
	}
	for _, p := range pairs {
		isNew(p)
	}
	extended := slices.Clone(pairs)
	for _, form := range forms {
		mark, scale := s.Len(), slices.MaxFunc(form, (*big.Int).CmpAbs)
		var next sides
		for side := range next {
			total := s.newSum()
			for k, factor := range form {
				if factor.Sign() != 0 {
					p := s.newSum().add(pairs[products[k][0]][side], pairs[products[k][1]][side]).onCircles(s.cosines)
					total.add(p, constant(s.Rat(new(big.Rat).SetFrac(factor, scale))))
				}
			}
			next[side] = total.total()
		}
		if isNew(next) {
			extended = append(extended, next)
		} else {
			s.Truncate(mark)
		}
	}
	return extended
}

// requireNoSecondHarmonic adds conditions on a quadratic form at one random point, and reports whether any
// was new. With sides a cos + b sin + e in some angle, they are Q(a) = Q(b) and Q(a, b) = 0.
func (s *state) requireNoSecondHarmonic(c *restate.Conditions, pairs []sides, products [][2]int) (grew bool) {
	point, unknowns := make([]uint64, len(s.model.Params)), make([]uint64, len(s.weights))
	for _, list := range [][]uint64{point, unknowns} {
		for i := range list {
			list[i] = s.random.Uint64N(c.P)
		}
	}
	for _, v := range s.cosines {
		t := unknowns[v]
		scale := c.Inv(c.Add(1, c.Mul(t, t)))
		unknowns[v], unknowns[v+1] = c.Mul(c.Sub(1, c.Mul(t, t)), scale), c.Mul(c.Add(t, t), scale)
	}
	at := s.Residues(c.Field, point)
	for _, angle := range s.cosines {
		var slopes [2][]uint64
		for k := range slopes {
			slopes[k] = make([]uint64, len(pairs))
			for i, pair := range pairs {
				for _, t := range slices.Concat(pair[0], pair[1]) {
					vars := s.monomials[t.monomial].vars
					if !vars.has(angle + k) {
						continue
					}
					x := at(t.coef)
					for _, v := range (vars &^ only(angle+k)).list() {
						x = c.Mul(x, c.Pow(unknowns[v], uint64(s.monomials[t.monomial].exp[v])))
					}
					slopes[k][i] = c.Add(slopes[k][i], x)
				}
			}
		}
		a, b := slopes[0], slopes[1]
		equal, orthogonal := make([]uint64, len(products)), make([]uint64, len(products))
		for k, p := range products {
			i, j := p[0], p[1]
			equal[k], orthogonal[k] = c.Sub(c.Mul(a[i], a[j]), c.Mul(b[i], b[j])), c.Add(c.Mul(a[i], b[j]), c.Mul(a[j], b[i]))
		}
		first, second := c.Require(equal), c.Require(orthogonal)
		grew = grew || first || second
	}
	return grew
}
