package strata

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
)

type (
	expr  = algebraic.Expr
	point = algebraic.Point
)

// A visitor returns a value at a point, and adds its reasons to why: polynomials such that the value is the
// same on any connected set through the point on which each keeps its sign. A nil why asks for none.
type visitor[T any] func(p *point, why *algebraic.Set) T

// A cell of a line is a section, which is one root, or the sector between its neighbours.
type cell[T any] struct {
	section *point // nil for a sector
	value   T
}

// A sweep cuts the line in one variable over a point into cells, on each of which a visitor has one value.
//
// It samples a stretch that is not yet covered, and covers it up to the nearest roots of the reasons found
// there. Its own reasons keep those roots continuous and in order. This is cylindrical decomposition with
// Collins and Hong's projection, cut down to what each sample needs, as in Strzeboński's local projections.
type sweep[T any] struct {
	over  *point
	v     int
	why   *algebraic.Set
	visit visitor[T]

	report func(done, total int) // may be nil
	seen   algebraic.Set         // for report
	cells  []cell[T]
}

// fill appends the cells between two sections, of which a nil one is infinite.
func (s *sweep[T]) fill(from, to *point) {
	for {
		var reasons algebraic.Set
		sample := s.over.Between(s.v, from, to)
		value := s.visit(sample, &reasons)
		sample.Forget()
		lo, hit, hi := s.nearest(reasons, sample, from, to)
		if hit != nil {
			s.fill(from, hit)
			explainSection(hit, reasons, s.why)
			s.cells, from = append(s.cells, cell[T]{hit, value}), hit
			continue
		}
		if lo != from {
			s.fill(from, lo)
			s.addSection(lo)
		}
		s.explainSector(reasons, sample, lo, hi)
		if s.cells = append(s.cells, cell[T]{nil, value}); hi == to {
			return
		}
		s.addSection(hi)
		from = hi
	}
}

// nearest returns the roots of reasons next to sample, within from and to, or one that it hits.
// Of equal roots it takes that of the simplest polynomial.
func (s *sweep[T]) nearest(reasons algebraic.Set, sample, from, to *point) (lo, hit, hi *point) {
	lo, hi = from, to
	for _, e := range reasons.Sorted() {
		if !e.Uses(s.v) {
			continue
		}
		s.seen.Add(e)
		roots := s.over.Roots(e, s.v)
		i, found := slices.BinarySearchFunc(roots, sample, (*point).Cmp)
		if found {
			return nil, roots[i], nil
		}
		if i > 0 && (lo == nil || roots[i-1].Cmp(lo) > 0) {
			lo = roots[i-1]
		}
		if i < len(roots) && (hi == nil || roots[i].Cmp(hi) < 0) {
			hi = roots[i]
		}
	}
	return lo, nil, hi
}

func (s *sweep[T]) addSection(root *point) {
	s.cells = append(s.cells, cell[T]{root, visitSection(root, s.why, s.visit)})
	if s.report != nil {
		total := 0
		for _, e := range s.seen {
			total += len(s.over.Roots(e, s.v))
		}
		s.report(len(s.cells)/2, total+1)
	}
}

func (s *sweep[T]) explainSector(reasons algebraic.Set, sample, lo, hi *point) {
	if s.why == nil {
		return
	}
	if lo != nil && hi != nil {
		lo.Cross(hi.Poly, s.why)
	}
	for _, e := range reasons {
		if !e.Uses(s.v) {
			s.why.Add(e)
			continue
		}
		s.over.Delineate(e, s.v, s.why)
		if roots := s.over.Roots(e, s.v); len(roots) > 0 {
			if roots[0].Cmp(sample) < 0 {
				lo.Cross(e, s.why)
			}
			if roots[len(roots)-1].Cmp(sample) > 0 {
				hi.Cross(e, s.why)
			}
		}
	}
}

// visitSection returns the value at a root, and adds to why reasons that are free of its variable.
func visitSection[T any](root *point, why *algebraic.Set, visit visitor[T]) T {
	defer root.Forget()
	if why == nil {
		return visit(root, nil)
	}
	var reasons algebraic.Set
	value := visit(root, &reasons)
	explainSection(root, reasons, why)
	return value
}

func explainSection(root *point, reasons algebraic.Set, why *algebraic.Set) {
	root.Parent.Delineate(root.Poly, root.Var, why)
	for _, e := range reasons {
		if e.Uses(root.Var) {
			root.Cross(e, why)
		} else {
			why.Add(e)
		}
	}
}
