// Package triangular decomposes the real solutions of polynomial relations into regular semi-algebraic
// systems, after Chen, Davenport, May, Moreno Maza, Xia and Xiao (2013).
//
// Variable 0 is the greatest. Elimination splits a system into disjoint triangular ones. Each of those is
// made into square-free regular chains, which describe it off a border; the border is a system of lower dimension.
package triangular

import (
	"cmp"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/poly"
)

type expr = algebraic.Expr

// A Chain has for each variable an irreducible polynomial with that main variable, or nil where it is free.
type Chain []*expr

// A System is equations and inequations, part of the way to triangular form. It is never changed in place.
type System struct {
	Chain   Chain   // equations, whose initials are not zero by NonZero and Given
	NonZero []*expr // irreducible

	// Given are the conditions on the parameters, = 0 or != 0, that the last Split added to the earlier
	// ones. Elimination leaves them as they are.
	Given []algebraic.Constraint

	ring     *algebraic.Ring
	pending  []equation
	unknowns int // the variables from this one on are parameters
}

// An equation is irreducible, and waits for its place in the chain.
type equation struct {
	*expr
	step int // this many tests of its pair with the chain's polynomial are known to be zero
}

const notZero = poly.Negative | poly.Positive

// NewSystems returns disjoint systems for the equations and inequations that constraints imply.
// The variables from unknowns on are parameters.
func NewSystems(ring *algebraic.Ring, unknowns int, constraints []algebraic.Constraint) []System {
	systems := []System{{Chain: make(Chain, ring.Vars()), ring: ring, unknowns: unknowns}}
	for _, c := range constraints {
		if !c.Signs.Has(0) {
			systems = flatMap(systems, func(s System) []System { return s.withNonZero(c.Expr) })
		}
	}
	for _, c := range constraints {
		if c.Signs == poly.Zero {
			systems = flatMap(systems, func(s System) []System { return s.withZero(c.Expr) })
		}
	}
	return systems
}

func flatMap[A, B any](list []A, f func(A) []B) []B {
	var result []B
	for _, a := range list {
		result = append(result, f(a)...)
	}
	return result
}

func with[T any](list []T, more T) []T { return append(slices.Clip(list), more) }

// IsTriangular reports whether Chain holds all the equations in the unknowns.
func (s System) IsTriangular() bool { return len(s.pending) == 0 }

// withNonZero returns s where the product of parts is not zero: one system or none.
func (s System) withNonZero(parts ...*expr) []System {
	for _, part := range parts {
		if part.IsZero() {
			return nil
		}
		for _, f := range part.Factors() {
			switch {
			case f.Main >= s.unknowns:
				s.Given = with(s.Given, algebraic.Constraint{Expr: f, Signs: notZero})
			case slices.Contains(s.NonZero, f):
			case s.Chain.reduce(f, 0).IsZero() || slices.ContainsFunc(s.pending, func(e equation) bool { return e.expr == f }):
				return nil
			default:
				s.NonZero = with(s.NonZero, f)
			}
		}
	}
	return []System{s}
}

// withZero returns disjoint systems for the real points of s where the product of parts is zero.
func (s System) withZero(parts ...*expr) []System {
	var factors []*expr
	for _, part := range parts {
		if part.IsZero() {
			return []System{s}
		}
		factors = append(factors, part.Factors()...)
	}
	slices.SortFunc(factors, algebraic.Compare)
	factors = slices.DeleteFunc(slices.Compact(factors), func(f *expr) bool { return slices.Contains(s.NonZero, f) || f.IsDefinite() })
	var systems []System
	for i, f := range factors {
		branch := s
		if f.Main >= s.unknowns {
			branch.Given = with(s.Given, algebraic.Constraint{Expr: f, Signs: poly.Zero})
		} else {
			branch.pending = with(s.pending, equation{expr: f})
		}
		if systems = append(systems, branch); i == len(factors)-1 {
			break
		}
		rest := s.withNonZero(f)
		if rest == nil {
			break
		}
		s = rest[0]
	}
	return systems
}

// Split takes one step of elimination in a system that is not triangular. It returns disjoint systems that
// together have its real solutions. The lowest equations go first, so that they can simplify the others.
func (s System) Split() []System {
	s.ring.Check(nil)
	next := slices.MinFunc(s.pending, func(a, b equation) int {
		return cmp.Or(b.Main-a.Main, b.step-a.step, a.Degree(a.Main)-b.Degree(b.Main),
			algebraic.Compare(a.Initial(a.Main), b.Initial(b.Main)), algebraic.Compare(a.expr, b.expr))
	})
	s.Given, s.pending = nil, slices.DeleteFunc(slices.Clone(s.pending), func(e equation) bool { return e.expr == next.expr })
	f, v := next.expr, next.Main
	if next.step == 0 {
		if s.Chain[v] == f {
			return []System{s}
		}
		if reduced := s.Chain.reduce(f, v+1); reduced != f && (reduced.Degree(v) < f.Degree(v) || len(reduced.Terms()) <= len(f.Terms())) {
			return s.withZero(reduced)
		}
	}
	if s.Chain[v] != nil {
		return s.meet(next)
	}
	regular := flatMap(s.withNonZero(f.Initial(v)), func(s System) []System { return s.withLink(f) })
	return append(regular, flatMap(s.withZero(f.Initial(v)), func(s System) []System { return s.withZero(f.Tail(v)) })...)
}

// withLink puts f into the chain, unless that shows the system to be empty.
func (s System) withLink(f *expr) []System {
	s.Chain = s.Chain.with(f.Main, f)
	for _, h := range s.NonZero {
		if h.Main <= f.Main && s.Chain.reduce(h, 0).IsZero() {
			return nil
		}
	}
	return []System{s}
}

// meet splits on one test for the gcd of an equation and the chain's polynomial in its main variable.
func (s System) meet(e equation) []System {
	pair := s.Chain[e.Main].Pair(e.expr, e.Main)
	var systems []System
	if e.step > 0 { // at step 0 the gcd would be 1
		found := s
		found.Chain = s.Chain.with(e.Main, nil)
		systems = flatMap(found.withNonZero(pair.Test(e.step)...), func(s System) []System { return s.withZero(pair.Divisor(e.step)) })
	}
	if e.step+1 < pair.Steps() {
		s.pending = with(s.pending, equation{e.expr, e.step + 1})
	}
	return append(systems, s.withZero(pair.Test(e.step)...)...)
}

func (c Chain) with(v int, t *expr) Chain {
	c = slices.Clone(c)
	c[v] = t
	return c
}

// reduce returns the pseudo-remainder of e, in normal form, by the polynomials for the variables from first on.
func (c Chain) reduce(e *expr, first int) *expr {
	for v := first; v < len(c); v++ {
		if t := c[v]; t != nil && e.Degree(v) >= t.Degree(v) {
			e = e.Remainder(t, v)
		}
	}
	return e
}

// free returns the variables without a polynomial.
func (c Chain) free() []int {
	free := []int{}
	for v, t := range c {
		if t == nil {
			free = append(free, v)
		}
	}
	return free
}

// links returns the polynomials, the greatest first.
func (c Chain) links() []*expr {
	return slices.DeleteFunc(slices.Clone(c), func(t *expr) bool { return t == nil })
}

// top returns the greatest variable of e that has a polynomial, or -1.
func (c Chain) top(e *expr) int {
	return slices.IndexFunc(c, func(t *expr) bool { return t != nil && e.Uses(t.Main) })
}
