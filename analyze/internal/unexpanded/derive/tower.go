package derive

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
)

// The steps of a tower. Each takes its unknowns from equations that hold at every solution, so no solution
// is lost wherever the guards are not zero. That none is gained is checked once all unknowns have values.

// maxLines bounds the equations among which a good pair is looked for.
const maxLines = 24

// maxMeetings bounds those that are tried against a circle.
const maxMeetings = 6

// A line is the equation a cos + b sin + e = 0, or a x + e = 0.
type line struct {
	row
	a, b, e tape.Value
}

func (s *state) lineOf(r row, v int) line {
	l := line{row: r, a: r.coefficient(s.variable(v)), e: r.coefficient(0)}
	if s.isAngle(v) {
		l.b = r.coefficient(s.variable(v + 1))
	}
	return l
}

func (s *state) lines(group set) (lines []line) {
	v := group.list()[0]
	for _, r := range s.rowsIn(group) {
		if s.isAngle(v) && s.degree(r.polynomial) > 1 {
			r.polynomial = s.newSum().add(r.polynomial, constant(tape.One)).onCircles([]int{v})
		}
		l := s.lineOf(r, v)
		if s.degree(r.polynomial) == 1 && max(s.Node(l.a).Level, s.Node(l.b).Level) <= s.guardLevels && len(lines) < maxLines {
			lines = append(lines, l)
		}
	}
	return lines
}

func product(a, b tape.Value) tape.Term { return tape.Term{A: a, B: b} }

// cross returns the determinant of two lines.
func (s *state) cross(p, q line) tape.Value { return s.Dot(product(p.a, q.b), product(p.b.Neg(), q.a)) }

// crossing returns the point of two lines, as numerators and their denominator.
func (s *state) crossing(p, q line) (cos, sin, determinant tape.Value) {
	return s.Dot(product(p.b, q.e), product(p.e.Neg(), q.b)), s.Dot(product(p.e, q.a), product(p.a.Neg(), q.e)), s.cross(p, q)
}

// The risk of a linear step tells how often its pivot is zero.
const (
	never     = iota // a constant
	rarely           // a sum of squares
	sometimes        // anything else
)

// linearSteps returns, safest first, the best step for each unknown or angle that linear equations fix.
func (s *state) linearSteps() (steps []step) {
	for _, group := range s.groups() {
		v, lines := group.list()[0], s.lines(group)
		chosen := step{lost: tape.Probes + 1}
		consider := func(lines ...line) {
			loss := s.loss()
			if chosen.lost == loss.Count() && chosen.risk == never {
				return
			}
			defer s.Truncate(s.Len())
			pivot, next := lines[0].a, step{risk: sometimes, take: func(s *state) bool { s.solveLines(v, lines); return true }}
			if len(lines) == 2 {
				p, q := lines[0], lines[1]
				if pivot = s.cross(p, q); s.Dot(product(p.a, q.a), product(p.b, q.b)) == tape.Zero {
					next.risk = rarely
				}
			}
			if s.Node(pivot).Fixed {
				next.risk = never
			}
			if !s.IsUnit(pivot) {
				return
			}
			limit := chosen.lost
			if next.risk >= chosen.risk {
				limit--
			}
			for _, divisor := range append(pivotsOf(lines[0].row, lines[len(lines)-1].row), pivot) {
				loss = s.Lost(loss, divisor, true, limit)
			}
			if next.lost = loss.Count(); next.lost <= limit {
				chosen = next
			}
		}
		for j, q := range lines {
			if !s.isAngle(v) {
				consider(q)
				continue
			}
			for _, p := range lines[:j] {
				consider(p, q)
			}
		}
		if chosen.take != nil {
			steps = append(steps, chosen)
		}
	}
	slices.SortStableFunc(steps, bySafety)
	return steps
}

// takeLinearSteps reports whether linear steps give all variables values.
func (s *state) takeLinearSteps() bool {
	for steps := s.linearSteps(); len(steps) > 0; steps = s.linearSteps() {
		steps[0].take(s)
	}
	return s.free == 0
}

// solveLines solves one line for variable at, or two for the angle whose cosine that is.
func (s *state) solveLines(at int, chosen []line) {
	if len(chosen) == 1 {
		s.assign([]int{at}, []polynomial{s.quotient(chosen[0].e.Neg(), chosen[0].a)}, chosen[0].row)
		return
	}
	p, q := chosen[0], chosen[1]
	if p.a == tape.Zero {
		p, q = q, p
	}
	var values []polynomial
	if p.b == tape.Zero && q.a == tape.Zero {
		values = []polynomial{s.quotient(p.e.Neg(), p.a), s.quotient(q.e.Neg(), q.b)}
	} else {
		cos, sin, determinant := s.crossing(p, q)
		values = []polynomial{s.quotient(cos, determinant), s.quotient(sin, determinant)}
	}
	s.assign([]int{at, at + 1}, values, p.row, q.row)
}

// quotient divides by a unit, which becomes a guard.
func (s *state) quotient(num, den tape.Value) polynomial {
	inverse, _ := s.Inv(den)
	s.guards = append(s.guards, den)
	return constant(s.Mul(num, inverse))
}

func (s *state) sqrt(radicand tape.Value) (tape.Value, bool) {
	s.degrees = append(s.degrees, 2)
	return s.Sqrt(radicand)
}

// meetCircle solves a line and the circle of the angle whose cosine is variable v.
func (s *state) meetCircle(v int, l line) bool {
	vars := []int{v, v + 1}
	if l.a == tape.Zero {
		vars, l.a, l.b = []int{v + 1, v}, l.b, l.a
	}
	if l.b == tape.Zero {
		if !s.IsUnit(l.a) {
			return false
		}
		known := s.quotient(l.e.Neg(), l.a).coefficient(0)
		root, ok := s.sqrt(s.Dot(product(tape.One, tape.One), product(known.Neg(), known)))
		if ok {
			s.assign(vars, []polynomial{constant(known), constant(root)}, l.row)
		}
		return ok
	}
	norm := s.Dot(product(l.a, l.a), product(l.b, l.b))
	if !s.IsUnit(norm) {
		return false
	}
	a, b := s.quotient(l.a, norm).coefficient(0), s.quotient(l.b, norm).coefficient(0)
	root, ok := s.sqrt(s.Dot(product(norm, tape.One), product(l.e.Neg(), l.e)))
	if ok {
		cos, sin := s.Dot(product(s.Mul(a, l.e).Neg(), tape.One), product(b, root)), s.Dot(product(s.Mul(b, l.e).Neg(), tape.One), product(a.Neg(), root))
		s.assign(vars, []polynomial{constant(cos), constant(sin)}, l.row)
	}
	return ok
}

// quadraticRoot starts a level with a root of a polynomial of degree 2, by rising powers.
func (s *state) quadraticRoot(coeffs []tape.Value) (tape.Value, bool) {
	if !s.IsUnit(coeffs[2]) {
		return tape.Zero, false
	}
	if coeffs[1] == tape.Zero {
		return s.sqrt(s.quotient(coeffs[0].Neg(), coeffs[2]).coefficient(0))
	}
	half := s.Mul(coeffs[1], s.Rat(big.NewRat(-1, 2)))
	root, ok := s.sqrt(s.Dot(product(half, half), product(coeffs[0].Neg(), coeffs[2])))
	if !ok {
		return tape.Zero, false
	}
	return s.quotient(s.Dot(product(half, tape.One), product(root, tape.One)), coeffs[2]).coefficient(0), true
}

// univariate returns the coefficients of a polynomial in one variable.
func (r *ring) univariate(p polynomial) []tape.Value {
	coeffs := make([]tape.Value, r.degree(p)+1)
	for _, t := range p {
		coeffs[r.degreeOf(t.monomial)] = t.coef
	}
	return coeffs
}

// quadraticSteps returns the ways to take one more square root.
func (s *state) quadraticSteps() (steps []step) {
	var ways []func(*state) bool
	// offer adds the safest of the ways so far, which all solve for one unknown.
	offer := func() {
		if all := s.assessed(ways); len(all) > 0 {
			steps = append(steps, slices.MinFunc(all, bySafety))
		}
		ways = nil
	}
	groups := s.groups()
	for _, group := range groups {
		v := group.list()[0]
		if s.isAngle(v) {
			lines := s.lines(group)
			for _, l := range lines[:min(len(lines), maxMeetings)] {
				ways = append(ways, func(s *state) bool { return s.meetCircle(v, l) })
			}
			offer()
			continue
		}
		rows := s.rowsIn(group)
		if i := slices.IndexFunc(rows, func(r row) bool { return s.degree(r.polynomial) == 2 }); i >= 0 {
			ways = append(ways, func(s *state) bool {
				root, ok := s.quadraticRoot(s.univariate(rows[i].polynomial))
				s.assign([]int{v}, []polynomial{constant(root)}, rows[i])
				return ok
			})
			offer()
		}
	}
	for _, first := range groups {
		for _, second := range groups {
			u, v := first.list()[0], second.list()[0]
			if u == v || !s.isAngle(u) || !s.isAngle(v) || len(s.lines(first)) > 0 {
				continue
			}
			if l, ok := s.twoLinks(u, v); ok {
				ways = append(ways, func(s *state) bool { return s.meetCircle(u, l) })
				offer()
			}
		}
	}
	return steps
}

// twoLinks looks for a planar pair of links: two equations that make angle v's cosine and sine linear in
// angle u's, in such a way that v's circle becomes a line.
func (s *state) twoLinks(u, v int) (line, bool) {
	first, second := only(u)|only(u+1), only(v)|only(v+1)
	rows := slices.DeleteFunc(s.rowsIn(first, second), func(r row) bool { return s.degree(r.polynomial) > 1 })
	choose := func(p polynomial) int {
		return best(p, func(t term) bool { return s.monomials[t.monomial].vars&second != 0 }, s.preferFixed)
	}
	// Rows with constant pivots go first.
	slices.SortStableFunc(rows, func(p, q row) int {
		return s.preferFixed(q.polynomial[choose(q.polynomial)], p.polynomial[choose(p.polynomial)])
	})
	pivoted, _, _ := s.echelon(rows, nil, s.limit, choose)
	if len(pivoted) < 2 {
		return line{}, false
	}
	squares := s.newSum().add(constant(tape.One), constant(tape.One.Neg()))
	for _, r := range pivoted {
		squares.add(r.polynomial[1:], r.polynomial[1:])
	}
	p := row{squares.onCircles([]int{u}), &origin{parents: []*origin{pivoted[0].origin, pivoted[1].origin}}}
	return s.lineOf(p, u), s.degree(p.polynomial) == 1
}

// eliminateLinear solves the system's linear equations for as many unknowns, in terms of the others.
func (s *state) eliminateLinear() bool {
	rows := s.remaining()
	curved := func(t term) bool { return s.degreeOf(t.monomial) > 1 }
	linear := slices.DeleteFunc(slices.Clone(rows), func(r row) bool { return slices.ContainsFunc(r.polynomial, curved) })
	if len(linear) == 0 { // differences of equations with like leading parts may be linear
		_, linear, _ = s.echelon(rows, nil, s.limit, func(p polynomial) int {
			return best(p, func(t term) bool { return curved(t) && s.Node(t.coef).Fixed }, func(a, b term) int { return s.degreeOf(a.monomial) - s.degreeOf(b.monomial) })
		})
		linear = slices.DeleteFunc(linear, func(r row) bool { return slices.ContainsFunc(r.polynomial, curved) })
	}
	var vars []int
	var chosen, reducers []row
	mark := s.Len()
	for _, r := range linear {
		reduced := s.reduce(r, reducers)
		k := best(reduced.polynomial, func(t term) bool { return t.monomial != 0 && s.IsUnit(t.coef) }, func(a, b term) int {
			return 2*s.preferFixed(a, b) + s.worthKeeping(b.monomial) - s.worthKeeping(a.monomial)
		})
		if k >= 0 {
			reduced, _ = s.monic(reduced, k)
			vars, chosen, reducers = append(vars, s.monomials[reduced.polynomial[0].monomial].vars.list()[0]), append(chosen, r), append(reducers, reduced)
		}
	}
	if s.Truncate(mark); len(vars) == 0 {
		return false
	}
	columns, others := []monomial(nil), s.free
	for _, v := range vars {
		columns, others = append(columns, s.variable(v)), others&^only(v)
	}
	for _, v := range others.list() {
		columns = append(columns, s.variable(v))
	}
	columns = append(columns, 0)
	matrix := make([][]tape.Value, len(vars))
	for i, r := range chosen {
		for _, m := range columns {
			matrix[i] = append(matrix[i], r.coefficient(m))
		}
	}
	results, pivots, ok := s.Solve(matrix)
	if !ok {
		return false
	}
	values := make([]polynomial, len(vars))
	for i, result := range results {
		for k, v := range result {
			if v != tape.Zero {
				values[i] = append(values[i], term{columns[len(vars)+k], v.Neg()})
			}
		}
	}
	s.guards, s.pool = append(s.guards, pivots...), nil
	s.assign(vars, values, chosen...)
	for i := range s.system { // they may use other variables now
		s.current(&s.system[i])
	}
	return true
}

// worthKeeping is 1 for a variable with constant bounds, whose roots need only be sought between those.
func (s *state) worthKeeping(m monomial) int {
	return min(1, len(s.boundsOn(s.monomials[m].vars.list()[0])))
}
