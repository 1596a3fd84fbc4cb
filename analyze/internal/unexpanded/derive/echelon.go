package derive

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
)

// A row is a polynomial that is zero at every solution, wherever the pivots in its origin are not zero.
type row struct {
	polynomial
	*origin
}

// An origin tells what a row was derived from. The model's own equations have none.
type origin struct {
	pivot   tape.Value // or Zero
	parents []*origin
}

// pivotsOf returns all that the rows were divided by on their way.
func pivotsOf(rows ...row) (pivots []tape.Value) {
	seen := map[*origin]bool{nil: true}
	var visit func(*origin)
	visit = func(o *origin) {
		if seen[o] {
			return
		}
		seen[o] = true
		for _, parent := range o.parents {
			visit(parent)
		}
		if o.pivot != tape.Zero {
			pivots = append(pivots, o.pivot)
		}
	}
	for _, r := range rows {
		visit(r.origin)
	}
	return pivots
}

// reduce cancels the first term of each reducer, whose coefficient is 1. No reducer may bring in the
// first monomial of an earlier one.
func (r *ring) reduce(p row, reducers []row) row {
	s, from := r.newSum(), &origin{parents: []*origin{p.origin}}
	for _, t := range p.polynomial {
		s.addTerm(t.monomial, t.coef, tape.One)
	}
	for _, reducer := range reducers {
		multiple := s.take(reducer.polynomial[0].monomial).Neg()
		if multiple == tape.Zero {
			continue
		}
		for _, t := range reducer.polynomial[1:] {
			s.addTerm(t.monomial, t.coef, multiple)
		}
		from.parents = append(from.parents, reducer.origin)
	}
	return row{s.total(), from}
}

// monic moves term k to the front and divides by its coefficient.
func (r *ring) monic(p row, k int) (row, bool) {
	lead := p.polynomial[k]
	inverse, ok := r.Inv(lead.coef)
	if !ok {
		return p, false
	}
	tail := r.scaled(slices.Delete(slices.Clone(p.polynomial), k, k+1), inverse)
	return row{append(polynomial{{lead.monomial, tape.One}}, tail...), &origin{lead.coef, []*origin{p.origin}}}, true
}

// echelon reduces rows by the reducers and by one another. For each that is left, choose names the term to
// cancel from the others, or -1 for none. It returns the rows with such a term, and the non-zero rest.
// It fails on a pivot that is zero in some branches only, or once the tape's work passes limit.
func (r *ring) echelon(rows, reducers []row, limit int, choose func(polynomial) int) (pivoted, rest []row, ok bool) {
	given := len(reducers)
	reducers = slices.Clip(reducers)
	for _, p := range rows {
		mark := r.Len()
		if p = r.reduce(p, reducers); r.Work > limit {
			return nil, nil, false
		}
		if len(p.polynomial) == 0 {
			r.Truncate(mark)
		} else if k := choose(p.polynomial); k < 0 {
			rest = append(rest, p)
		} else if p, ok = r.monic(p, k); ok {
			reducers = append(reducers, p)
		} else {
			return nil, nil, false
		}
	}
	pivoted = reducers[given:]
	for i := len(pivoted) - 2; i >= 0; i-- {
		pivoted[i] = r.reduce(pivoted[i], pivoted[i+1:]) // keeps its first term first
	}
	return pivoted, rest, true
}

// best returns the index of the greatest term that is eligible, or -1.
func best(p polynomial, eligible func(term) bool, compare func(a, b term) int) int {
	k := -1
	for i, t := range p {
		if eligible(t) && (k < 0 || compare(t, p[k]) > 0) {
			k = i
		}
	}
	return k
}

// preferFixed ranks terms with constant coefficients first, since those are pivots at every point.
func (r *ring) preferFixed(a, b term) int {
	rank := func(t term) int {
		if r.Node(t.coef).Fixed {
			return 1
		}
		return 0
	}
	return rank(a) - rank(b)
}
