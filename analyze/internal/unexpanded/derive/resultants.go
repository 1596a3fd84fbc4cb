package derive

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
)

// Eliminations by determinants, which divide by nothing. An angle is a point of the projective line here:
// its cosine's variable stands for the tangent of its half, which is infinite at half a turn.

// A form is a polynomial in such tangents and in real unknowns. Its degree in a tangent counts leading
// coefficients that are zero.
type form struct {
	polynomial
	degrees map[int]int // by variable
}

// inTangents restates a polynomial in the free variables as a form.
func (s *state) inTangents(p polynomial) form {
	f := form{degrees: map[int]int{}}
	for _, group := range s.groups() {
		v := group.list()[0]
		if !s.isAngle(v) {
			f.degrees[v] = s.degreeIn(p, group)
			continue
		}
		p = s.newSum().add(p, constant(tape.One)).onCircles([]int{v})
		degree := s.degreeIn(p, group)
		cos, sin, length := s.direction(v, polynomial{{s.variable(v), tape.One}}, constant(tape.One))
		p, f.degrees[v] = s.homogenized(p, group.list(), []polynomial{cos, sin}, length, degree, nil), 2*degree
	}
	f.polynomial = p
	return f
}

func (s *state) coeffsIn(f form, v int) []polynomial {
	return s.byPowers(f.polynomial, v, f.degrees[v])
}

// assignRatio gives an unknown, or the tangent of half an angle, the value num/den.
func (s *state) assignRatio(v int, num, den tape.Value) bool {
	if !s.isAngle(v) {
		inverse, ok := s.Inv(den)
		s.assign([]int{v}, []polynomial{constant(s.Mul(num, inverse))})
		return ok
	}
	cos, sin, length := s.direction(v, constant(num), constant(den))
	inverse, ok := s.Inv(length.coefficient(0))
	s.assign([]int{v, v + 1}, []polynomial{s.scaled(cos, inverse), s.scaled(sin, inverse)})
	return ok
}

// direction returns a vector and its length, for the angle with the tangent num/den.
func (s *state) direction(v int, num, den polynomial) (cos, sin, length polynomial) {
	if s.askew.has(v) {
		one, by := constant(tape.One), constant(s.Rat(oddPlace))
		num, den = s.newSum().add(num, one).add(den, by).total(), s.newSum().add(den, one).add(num, negated(by)).total()
	}
	half := s.newSum().add(num, den).total()
	return s.newSum().add(den, den).add(negated(num), num).total(), s.scaled(half, s.Int(2)), s.newSum().add(den, den).add(num, num).total()
}

// assignRoot gives variable v's unknown or angle the roots of a form in it alone, and returns the root.
func (s *state) assignRoot(f form, v int) (tape.Value, bool) {
	coeffs, variable := s.univariate(f.polynomial), v
	if s.isAngle(v) {
		variable = s.spare()
	}
	if len(coeffs) < 2 || s.isAngle(v) && len(coeffs) <= f.degrees[v] {
		return tape.Zero, false
	}
	root, ok := s.rootOf(coeffs, variable)
	return root, ok && s.assignRatio(v, root, tape.One)
}

// guardCoprime makes a guard of two forms in variable v having no common root, if they mostly have none.
func (s *state) guardCoprime(f, g []polynomial) bool {
	if max(len(f), len(g)) > 2*maxLaplace {
		return false
	}
	guard := s.resultant(f, g).coefficient(0)
	if !s.IsUnit(guard) {
		return false
	}
	s.guards = append(s.guards, guard)
	return true
}

// guardApart is guardCoprime for polynomials in variable v's unknown or angle. If f is a line in an angle, its
// multiples bring g down to a line too, which is far cheaper: the two must not meet on the circle.
func (s *state) guardApart(f, g polynomial, v int) bool {
	if !s.isAngle(v) || s.degree(f) != 1 {
		return s.guardCoprime(s.coeffsIn(s.inTangents(f), v), s.coeffsIn(s.inTangents(g), v))
	}
	p := s.lineOf(row{polynomial: f}, v)
	norm := constant(s.Dot(product(p.a, p.a), product(p.b, p.b)))
	g = s.newSum().add(g, constant(tape.One)).onCircles([]int{v})
	for degree := s.degree(g); degree > 1; degree-- {
		cos, sin := s.power(v, degree-1), s.times(s.power(v, degree-2), s.variable(v+1))
		x, y := g.coefficient(s.times(cos, s.variable(v))), g.coefficient(s.times(sin, s.variable(v)))
		by := polynomial{{cos, s.Dot(product(p.a.Neg(), x), product(p.b.Neg(), y))}, {sin, s.Dot(product(p.b, x), product(p.a.Neg(), y))}}
		g = s.newSum().add(g, norm).add(f, by).onCircles([]int{v})
	}
	cos, sin, length := s.crossing(p, s.lineOf(row{polynomial: g}, v))
	guard := s.Dot(product(cos, cos), product(sin, sin), product(length.Neg(), length))
	if !s.IsUnit(guard) {
		return false
	}
	s.guards = append(s.guards, guard)
	return true
}

// guardFinite makes a guard of f leaving variable v finitely many values, whatever the others are. It reports
// whether it could, and whether v is then never infinite.
func (s *state) guardFinite(f form, v int) (ok, bounded bool) {
	coeffs := s.coeffsIn(f, v)
	for k, c := range slices.Backward(coeffs) {
		// A form's coefficient that lacks a tangent is zero where that is infinite.
		hasTangent := slices.ContainsFunc(s.angles(), func(w int) bool { return w != v && f.degrees[w] > 0 })
		if s.support(c) == 0 && !hasTangent && s.IsUnit(c.coefficient(0)) {
			s.guards = append(s.guards, c.coefficient(0))
			return true, k == len(coeffs)-1
		}
	}
	others := slices.DeleteFunc(s.free.list(), func(w int) bool { return w == v || f.degrees[w] == 0 })
	if len(others) != 1 {
		return false, false
	}
	inOther := func(c polynomial) []polynomial {
		if s.isAngle(others[0]) {
			return s.byPowers(c, others[0], f.degrees[others[0]])
		}
		return s.byPowers(c, others[0], 1)
	}
	return slices.ContainsFunc(coeffs[:len(coeffs)-1], func(c polynomial) bool { return s.guardCoprime(inOther(coeffs[len(coeffs)-1]), inOther(c)) }), false
}

// A meeting is two forms from which a variable was eliminated.
type meeting struct {
	variable int
	forms    [2]form
	bounded  bool // the variable is finite, or an angle's
}

// solveByResultants solves as many equations as there are unknowns, if it can eliminate all but the last
// unknown each from just two of them.
//
// Two common roots would make a resultant vanish doubly. So a simple root of the last resultant belongs to one
// point of the product of projective lines, which is real if the root is. Guards keep the solutions over
// every other root finite.
func (s *state) solveByResultants(last int) outcome {
	var forms []form
	for _, r := range s.remaining() {
		if f := s.inTangents(r.polynomial); len(f.polynomial) > 0 {
			forms, s.guards = append(forms, f), append(s.guards, pivotsOf(r)...)
		}
	}
	if len(forms) != len(s.groups()) {
		return stuck
	}
	var meetings []meeting
	for len(forms) > 1 {
		m, ok := s.nextMeeting(forms, last)
		if !ok {
			return stuck
		}
		f, g, v := m.forms[0], m.forms[1], m.variable
		if ok, m.bounded = s.guardFinite(f, v); !ok {
			ok, m.bounded = s.guardFinite(g, v)
		}
		next, size := form{degrees: map[int]int{}}, 1
		for _, w := range s.free.list() {
			if w != v {
				next.degrees[w] = f.degrees[w]*g.degrees[v] + g.degrees[w]*f.degrees[v]
				size *= next.degrees[w] + 1
			}
		}
		if !ok || size > tape.MaxBranches {
			return stuck
		}
		next.polynomial = s.resultant(s.coeffsIn(f, v), s.coeffsIn(g, v))
		for w := range next.degrees {
			if !s.isAngle(w) {
				next.degrees[w] = s.degreeIn(next.polynomial, only(w))
			}
		}
		forms, meetings = append(slices.DeleteFunc(forms, func(f form) bool { return f.degrees[v] > 0 }), next), append(meetings, m)
	}
	root, ok := s.assignRoot(forms[0], last)
	if !ok {
		return stuck
	}
	ratios := map[int][2]tape.Value{last: {root, tape.One}}
	for _, m := range slices.Backward(meetings) {
		num, den, ok := s.commonRoot(s.formAt(m.forms[0], m.variable, ratios), s.formAt(m.forms[1], m.variable, ratios))
		if !s.isAngle(m.variable) && !m.bounded {
			s.witnesses = append(s.witnesses, den)
		}
		if ratios[m.variable] = [2]tape.Value{num, den}; !ok || !s.assignRatio(m.variable, num, den) {
			return stuck
		}
	}
	return solved
}

// nextMeeting returns the variable of least degree that just two of the forms have.
func (s *state) nextMeeting(forms []form, last int) (m meeting, ok bool) {
	least := maxLaplace + 1
	for _, v := range s.free.list() {
		with := slices.DeleteFunc(slices.Clone(forms), func(f form) bool { return f.degrees[v] == 0 })
		if v == last || len(with) != 2 {
			continue
		}
		if degree := max(with[0].degrees[v], with[1].degrees[v]); degree < least {
			m, least, ok = meeting{variable: v, forms: [2]form(with)}, degree, true
		}
	}
	return m, ok
}

// formAt returns a form's coefficients in variable v, with ratios put for the others and their denominators cleared.
func (s *state) formAt(f form, v int, ratios map[int][2]tape.Value) []tape.Value {
	p := f.polynomial
	for w := range s.weights {
		if ratio, ok := ratios[w]; ok && w != v {
			p = s.homogenized(p, []int{w}, []polynomial{constant(ratio[0])}, constant(ratio[1]), f.degrees[w], nil)
		}
	}
	return s.univariate(p)
}

// commonRoot returns the root of a linear combination of two polynomials, by Euclid's algorithm without division.
func (s *state) commonRoot(f, g []tape.Value) (num, den tape.Value, ok bool) {
	for {
		if len(f) < len(g) {
			f, g = g, f
		}
		if len(g) < 2 {
			if g = f; len(g) != 2 {
				return tape.Zero, tape.Zero, false
			}
		}
		if len(g) == 2 {
			return g[0].Neg(), g[1], true
		}
		rest, raised := make([]tape.Value, len(f)-1), append(make([]tape.Value, len(f)-len(g)), g...)
		for k := range rest {
			rest[k] = s.Dot(product(f[k], g[len(g)-1]), product(raised[k].Neg(), f[len(f)-1]))
		}
		for f = rest; len(f) > 0 && f[len(f)-1] == tape.Zero; {
			f = f[:len(f)-1]
		}
	}
}
