package derive

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
)

// solveByLength takes two equations M (cos, sin) + e = 0 for an angle, with M and e in one more unknown or angle,
// the last. In a chain of frames M often only turns and stretches: MᵀQM = gI for a matrix Q without unknowns.
// Then eᵀQe - g is the eliminant, as in Pieper's solution of three joints. Cramer's rule would give g times it.
//
// Q is definite wherever M is regular, and so semidefinite everywhere. If M is singular at a real root, then either Q
// has rank one and the eliminant is a square, or M and e are zero. Neither leaves the root simple. At a complex root
// the angle has finitely many values unless M and e are zero, since no line lies in the circle.
func (s *state) solveByLength(angle, last set) outcome {
	vars, v := angle.list(), last.list()[0]
	flat, _ := s.byCurvature(angle, last)
	matrix, from, _ := s.independentIn(flat, vars, s.angles())
	if len(matrix) < 2 {
		return stuck
	}
	turning := func(i int) polynomial {
		return s.newSum().add(from[i].polynomial, constant(tape.One)).add(matrix[i][2], constant(tape.One.Neg())).total()
	}
	var products []row
	for _, pair := range [][2]int{{0, 0}, {1, 1}, {0, 1}} {
		i, j := pair[0], pair[1]
		products = append(products, row{polynomial: s.newSum().add(turning(i), turning(j)).add(negated(matrix[i][2]), matrix[j][2]).onCircles(s.angles())})
	}
	_, eliminants, _ := s.echelon(products, nil, s.limit, func(p polynomial) int {
		return best(p, func(t term) bool { return s.monomials[t.monomial].vars&angle != 0 }, s.preferFixed)
	})
	if len(eliminants) == 0 || !s.guardNoCommonRoot(slices.Concat(matrix...), v) {
		return stuck
	}
	s.guards = append(s.guards, pivotsOf(append(from, eliminants[0])...)...)
	if _, ok := s.assignRoot(s.inTangents(eliminants[0].polynomial), v); !ok {
		return stuck
	}
	var lines []line
	for _, r := range matrix {
		lines = append(lines, line{a: s.valueOf(r[0]), b: s.valueOf(r[1]), e: s.valueOf(r[2])})
	}
	if !s.IsUnit(s.cross(lines[0], lines[1])) {
		return stuck
	}
	guards := len(s.guards)
	s.solveLines(vars[0], lines)
	if s.guards = s.guards[:guards]; !s.takeLinearSteps() {
		return stuck
	}
	return solved
}

// guardNoCommonRoot makes the safest guard that it finds for polynomials in variable v's unknown or angle.
func (s *state) guardNoCommonRoot(polys []polynomial, v int) bool {
	var ways []func(*state) bool
	polys = slices.DeleteFunc(polys, func(p polynomial) bool { return len(p) == 0 })
	for i, p := range polys {
		if s.degree(p) == 0 {
			ways = append(ways, func(s *state) bool {
				s.guards = append(s.guards, p[0].coef)
				return s.IsUnit(p[0].coef)
			})
			continue
		}
		for _, q := range polys[:i] {
			if s.degree(q) > 0 {
				ways = append(ways, func(s *state) bool {
					return s.guardApart(p, q, v)
				})
			}
		}
	}
	steps := s.assessed(ways)
	return len(steps) > 0 && slices.MinFunc(steps, bySafety).take(s)
}
