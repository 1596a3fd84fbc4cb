package derive

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
	"github.com/rootgen/rootgen/analyze/poly"
)

// An equation is brought up to date only when it is looked at, since most of a pool never is.
type equation struct {
	row
	source  *poly.Poly // if it is not on the tape yet
	vars    set        // at least those that it uses
	applied int        // the steps that are substituted in it
}

// A state is a derivation under way. It is copied for each choice that is tried.
type state struct {
	*search
	values []polynomial // by variable: its value, or for a deferred one what it is in terms of the others
	steps  []set        // the variables that each step gave values
	free   set          // those without one
	guards []tape.Value
	lost   tape.Loss // the special points on the first few guards
	probed int       // their number

	system []equation // with the circles, it has all the solutions that are left, and no others
	pool   []equation // further consequences

	// After a root of higher degree, guards must not depend on it: only its real values are ever computed.
	guardLevels int
	eliminant   []tape.Value // that root's polynomial
	eliminated  int          // the unknown that it is a value of
	askew       set          // the angle whose tangent is not taken from 0
	squared     bool         // only its positive values matter
	degrees     []int
	witnesses   []tape.Value // must not be zero at a root that counts
}

func (s *state) fork() *state {
	c := *s
	c.values, c.steps, c.guards, c.degrees = slices.Clone(s.values), slices.Clip(s.steps), slices.Clip(s.guards), slices.Clip(s.degrees)
	c.system, c.pool, c.witnesses = slices.Clone(s.system), slices.Clone(s.pool), slices.Clip(s.witnesses)
	return &c
}

// try runs f on a copy of the state, and then takes back what that recorded.
func (s *state) try(f func(*state)) {
	defer s.Truncate(s.Len())
	f(s.fork())
}

func (s *state) equations(polys []poly.Poly) []equation {
	list := make([]equation, len(polys))
	for i := range polys {
		list[i].source = &polys[i]
		for v := range s.unknowns {
			if polys[i].Degree(v) > 0 {
				list[i].vars |= only(v)
			}
		}
	}
	return list
}

// derived makes an equation of a row that is up to date.
func (s *state) derived(r row) equation {
	return equation{row: r, vars: s.support(r.polynomial), applied: len(s.steps)}
}

// current returns an equation with all values so far put in.
func (s *state) current(e *equation) row {
	if e.source != nil {
		list := s.coefficients(*e.source, s.unknowns)
		unit := s.unitOf(list)
		e.polynomial, e.source = s.recorded(list, unit), nil
		if !unit.IsZero() {
			_, v := s.scaledInner(unit)
			e.origin = &origin{pivot: v}
		}
	}
	e.polynomial, e.applied = s.withValues(e.polynomial, e.applied), len(s.steps)
	e.vars = s.support(e.polynomial)
	return e.row
}

// withValues substitutes the steps from the given one on, in order, so that early work is shared by branches.
func (s *state) withValues(p polynomial, from int) polynomial {
	for _, vars := range s.steps[from:] {
		p = s.substitute(p, vars, s.values)
	}
	return p
}

// valueOf returns the value of a polynomial once no variable is free.
func (s *state) valueOf(p polynomial) tape.Value { return s.withValues(p, 0).coefficient(0) }

// assign gives values to variables in one step, on the strength of some rows.
func (s *state) assign(vars []int, values []polynomial, from ...row) {
	var step set
	for i, v := range vars {
		s.values[v], step = values[i], step|only(v)
	}
	s.steps, s.free, s.guards = append(s.steps, step), s.free&^step, append(s.guards, pivotsOf(from...)...)
}

// isAngle reports whether v and the next variable are a cosine and sine that are both free.
func (s *state) isAngle(v int) bool {
	return slices.Contains(s.cosines, v) && s.free.has(v) && s.free.has(v+1)
}

// angles returns the cosines of the angles that are free.
func (s *state) angles() []int {
	return slices.DeleteFunc(slices.Clone(s.cosines), func(v int) bool { return !s.isAngle(v) })
}

// groups returns the free variables, with each angle's two as one.
func (s *state) groups() (groups []set) {
	for _, v := range s.free.list() {
		if s.isAngle(v) {
			groups = append(groups, only(v)|only(v+1))
		} else if v == 0 || !s.isAngle(v-1) {
			groups = append(groups, only(v))
		}
	}
	return groups
}

// rowsIn returns the non-zero equations whose free variables are among vars and meet each group, shortest first.
func (s *state) rowsIn(groups ...set) (rows []row) {
	var vars set
	for _, g := range groups {
		vars |= g
	}
	meets := func(used set) bool { return !slices.ContainsFunc(groups, func(g set) bool { return used&g == 0 }) }
	for _, list := range [][]equation{s.pool, s.system} {
		for i := range list {
			if e := &list[i]; e.vars&s.free&^vars == 0 && meets(e.vars) {
				if r := s.current(e); e.vars&^vars == 0 && meets(e.vars) {
					rows = append(rows, r)
				}
			}
		}
	}
	return rows
}

// remaining returns the system's non-zero equations, with the circles.
func (s *state) remaining() (rows []row) {
	for _, c := range s.cosines {
		if p := s.withValues(s.circle(c), 0); len(p) > 0 {
			rows = append(rows, row{polynomial: p})
		}
	}
	for i := range s.system {
		if r := s.current(&s.system[i]); len(r.polynomial) > 0 {
			rows = append(rows, r)
		}
	}
	return rows
}
