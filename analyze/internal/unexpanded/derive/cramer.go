package derive

import (
	"cmp"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
)

// solveByCramer solves for variables that some equations have linearly, with coefficients in one more unknown
// or angle, the last. Cramer's rule gives them as N/D, and a further equation then gives the eliminant.
func (s *state) solveByCramer(linear, last set) outcome {
	flat, curved := s.byCurvature(linear, last)
	return s.solveFlat(flat, curved, linear, last, false)
}

// solveFlat takes the rows that are linear in the variables, and the others.
//
// At a solution with D = 0 each N would be zero, so a guard that D and one N have no common root loses none. No
// guard is needed if the eliminant is a determinant and the variables are bounded wherever the last is: then they
// have finitely many values at each root, and just one at a simple root, where the matrix lacks only one rank.
func (s *state) solveFlat(flat, curved []row, linear, last set, bounded bool) outcome {
	vars, v := linear.list(), last.list()[0]
	var circles []int
	if s.isAngle(v) {
		circles = []int{v}
	}
	matrix, from, further := s.independentIn(flat, vars, circles)
	if further = append(further, curved...); len(matrix) < len(vars) || len(further) == 0 {
		return stuck
	}
	minor, all := s.minors(matrix, circles), uint(1)<<(len(vars)+1)-1
	den, nums := minor(all>>1), make([]polynomial, len(vars))
	for j := range nums {
		if nums[j] = minor(all &^ (1 << j)); (len(vars)-j)%2 == 1 {
			nums[j] = negated(nums[j])
		}
	}
	var eliminant polynomial
	i := slices.IndexFunc(further, func(r row) bool {
		eliminant = s.homogenized(r.polynomial, vars, nums, den, s.degreeIn(r.polynomial, linear), circles)
		return len(eliminant) > 0
	})
	if i < 0 || len(den) == 0 {
		return stuck
	}
	bounded = bounded && s.degreeIn(further[i].polynomial, linear) == 1
	s.guards = append(s.guards, pivotsOf(append(from, further[i])...)...)
	switch {
	case bounded:
	case s.degree(den) == 0:
		s.guards = append(s.guards, den[0].coef)
	case !slices.ContainsFunc(nums, func(num polynomial) bool {
		return len(num) > 0 && s.guardApart(den, num, v)
	}):
		return stuck
	}
	if _, ok := s.assignRoot(s.inTangents(eliminant), v); !ok {
		return stuck
	}
	pivot := s.valueOf(den)
	inverse, ok := s.Inv(pivot)
	if !bounded && !s.isDefinite(further[i].polynomial, linear) {
		s.witnesses = append(s.witnesses, pivot)
	}
	for j, num := range nums {
		nums[j] = constant(s.Mul(s.valueOf(num), inverse))
	}
	s.assign(vars, nums)
	if !ok || !s.takeLinearSteps() {
		return stuck
	}
	return solved
}

// solveByHiding makes the equations linear in all unknowns but the last, as Nistér does for five points.
// It solves for every monomial that is not, and where m and m times the last are both among those, compares them.
func (s *state) solveByHiding(last int) outcome {
	linear, z := s.free&^only(last), s.variable(last)
	curvature := func(t term) int { return s.degreeIn(polynomial{t}, linear) }
	isCurved := func(t term) bool { return curvature(t) > 1 }
	solvedFor, flat, ok := s.echelon(s.remaining(), nil, s.limit, func(p polynomial) int {
		return best(p, isCurved, func(a, b term) int {
			return cmp.Or(curvature(a)-curvature(b), s.degreeOf(a.monomial)-s.degreeOf(b.monomial), s.preferFixed(a, b))
		})
	})
	if !ok || slices.ContainsFunc(solvedFor, func(r row) bool { return slices.ContainsFunc(r.polynomial[1:], isCurved) }) {
		return stuck
	}
	find := func(m monomial) int {
		return slices.IndexFunc(solvedFor, func(r row) bool { return r.polynomial[0].monomial == m })
	}
	for _, v := range linear.list() { // a square that equals something linear bounds the variables
		i := find(s.power(v, 2))
		if i < 0 {
			return stuck
		}
		s.guards = append(s.guards, pivotsOf(solvedFor[i])...)
	}
	for _, r := range solvedFor {
		if i := find(s.times(r.polynomial[0].monomial, z)); i >= 0 {
			r.polynomial = s.newSum().add(r.polynomial, polynomial{{z, tape.One}}).total()
			flat = append(flat, s.reduce(r, solvedFor[i:i+1]))
		}
	}
	return s.solveFlat(flat, nil, linear, only(last), true)
}

// byCurvature returns the equations in the given variables that have the linear ones to the first power, once
// higher terms with constant coefficients are cancelled, and the other equations that have them.
func (s *state) byCurvature(linear, last set) (flat, curved []row) {
	var rows []row
	for _, v := range s.angles() {
		if linear.has(v) {
			curved = append(curved, row{polynomial: s.circle(v)})
		}
	}
	if linear|last == s.free {
		rows = s.remaining()
	} else {
		rows = slices.Concat(s.rowsIn(linear), s.rowsIn(linear, last))
	}
	isCurved := func(t term) bool { return s.degreeIn(polynomial{t}, linear) > 1 }
	var bent []row
	for _, r := range rows {
		switch r.polynomial = s.newSum().add(r.polynomial, constant(tape.One)).onCircles(s.angles()); s.degreeIn(r.polynomial, linear) {
		case 0:
		case 1:
			flat = append(flat, r)
		default:
			bent = append(bent, r)
		}
	}
	pivoted, rest, _ := s.echelon(bent, nil, s.limit, func(p polynomial) int {
		return best(p, func(t term) bool { return isCurved(t) && s.Node(t.coef).Fixed }, func(a, b term) int { return 0 })
	})
	for _, r := range slices.Concat(pivoted, rest) {
		if slices.ContainsFunc(r.polynomial, isCurved) {
			curved = append(curved, r)
		} else if s.support(r.polynomial)&linear != 0 {
			flat = append(flat, r)
		}
	}
	return flat, curved
}

// independentIn picks rows that are linear in the variables and fix them. It returns their coefficients, with
// the rest of each row last, then those rows, and the others.
func (s *state) independentIn(rows []row, vars, circles []int) (matrix [][]polynomial, picked, others []row) {
	for _, r := range rows {
		entries, rest := []polynomial(nil), r.polynomial
		for _, v := range vars {
			coeffs := s.byPowers(rest, v, 1)
			entries, rest = append(entries, coeffs[1]), coeffs[0]
		}
		larger, grows := append(slices.Clip(matrix), append(entries, rest)), false
		if len(matrix) < len(vars) {
			mark, minor := s.Len(), s.minors(larger, circles)
			for columns := set(0); columns < only(len(vars)) && !grows; columns++ {
				grows = len(columns.list()) == len(larger) && len(minor(uint(columns))) > 0
			}
			s.Truncate(mark)
		}
		if grows {
			matrix, picked = larger, append(picked, r)
		} else {
			others = append(others, r)
		}
	}
	return matrix, picked, others
}

// isDefinite reports whether p's highest terms in the variables are their squares, with constant coefficients
// of one sign. Then the eliminant and D have no common real root either, since each N would be zero there.
func (s *state) isDefinite(p polynomial, vars set) bool {
	squares, sum := 0, 0
	for _, t := range p {
		if s.degreeIn(polynomial{t}, vars) < 2 {
			continue
		}
		if s.degreeOf(t.monomial) > 2 || len(s.monomials[t.monomial].vars.list()) > 1 || s.Const(t.coef) == nil {
			return false
		}
		squares, sum = squares+1, sum+s.Const(t.coef).Sign()
	}
	return squares == len(vars.list()) && max(sum, -sum) == squares
}
