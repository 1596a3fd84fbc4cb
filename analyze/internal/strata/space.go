package strata

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A space is a model in a ring. The unknowns come first, and then the parameters from the last to the
// first, so that the first is cut first.
type space struct {
	ring        *algebraic.Ring
	unknowns    int
	toParam     []int // by variable
	assumptions []algebraic.Constraint
	conditions  []algebraic.Constraint
	counter     *counter

	// Where none of borders is zero, they are reasons for the count, and mostly fewer than the counter's.
	borders    []*expr
	hasBorders bool
	minors     algebraic.Set // the factors of the short ones

	lastLine *point      // the parent of the last point off the borders
	counts   map[int]int // on its line, by the number of the borders' roots below
}

// newSpace takes the model's analysis, or nil.
func newSpace(ring *algebraic.Ring, m *model.Model, a *hermite.Analysis) *space {
	n := len(m.Unknowns)
	s := &space{ring: ring, unknowns: n, toParam: make([]int, ring.Vars())}
	to := make([]int, ring.Vars())
	for place, v := range eliminationOrder(ring, m) {
		to[v] = place
	}
	for v := n; v < len(to); v++ {
		s.toParam[v] = ring.Vars() - 1 - v
		to[v] = n + s.toParam[v]
	}
	convert := func(constraints []poly.Constraint, to []int) []algebraic.Constraint {
		constraints = slices.Clone(constraints)
		for i, c := range constraints {
			constraints[i].Poly = c.Poly.Rename(ring.Vars(), to)
		}
		return ring.Constraints(constraints)
	}
	s.assumptions, s.conditions = convert(m.Assumptions, to[n:]), convert(m.Conditions, to[n:])
	s.counter = newCounter(ring, n, convert(m.Relations(), to))
	if a != nil {
		s.learn(a, func(p poly.Poly) *expr { return ring.Expr(p.Rename(ring.Vars(), to[n:])) })
	}
	return s
}

// eliminationOrder lists the unknowns by rising degree in the factors of the equations. One that has
// only even powers there, as an imaginary part often does, counts half.
func eliminationOrder(ring *algebraic.Ring, m *model.Model) []int {
	order, degrees := make([]int, len(m.Unknowns)), make([]int, len(m.Unknowns))
	for v := range order {
		order[v] = v
		for _, p := range m.Equations {
			for _, f := range ring.Expr(p).Factors() {
				degree := f.Degree(v)
				if slices.ContainsFunc(f.Terms(), func(t poly.Term) bool { return t.Exp[v]%2 != 0 }) {
					degree *= 2
				}
				degrees[v] = max(degrees[v], degree)
			}
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return degrees[a] - degrees[b] })
	return order
}

func (s *space) learn(a *hermite.Analysis, convert func(poly.Poly) *expr) {
	const maxBorderTerms = 1 << 16
	ctx := s.ring.Context()
	determinants, ok, err := a.Determinants(ctx, maxBorderTerms)
	if s.ring.Check(err); !ok {
		return
	}
	var borders algebraic.Set
	for _, p := range a.Guard {
		borders.AddFactors(convert(p))
	}
	for _, c := range slices.Concat(s.assumptions, s.conditions) {
		borders.AddFactors(c.Expr)
	}
	for i, form := range a.Forms {
		for _, f := range determinants[i].Factors {
			borders.AddFactors(convert(f.Poly))
		}
		for size := 1; size < len(form.Entries); size++ {
			minor, ok, err := form.Minor(ctx, size, a.Guard, maxColumnTerms)
			if s.ring.Check(err); !ok {
				break
			}
			for _, f := range minor.Factors {
				s.minors.AddFactors(convert(f.Poly))
			}
		}
	}
	s.borders, s.hasBorders = borders, true
}

// count is a visitor of points of the domain.
func (s *space) count(p *point, why *algebraic.Set) int {
	switch {
	case !p.Meets(s.conditions, why):
		return 0
	case p.Parent == nil || !s.hasBorders || p.IsZero(nil, s.borders...):
		return s.counter.count(p, why)
	}
	why.AddFactors(s.borders...)
	rootsBelow := 0
	for _, e := range s.borders {
		if e.Uses(p.Var) {
			below, _ := slices.BinarySearchFunc(p.Parent.Roots(e, p.Var), p, (*point).Cmp)
			rootsBelow += below
		}
	}
	if p.Parent != s.lastLine {
		s.lastLine, s.counts = p.Parent, map[int]int{}
	}
	if _, ok := s.counts[rootsBelow]; !ok {
		s.counts[rootsBelow] = s.counter.count(p, nil)
	}
	return s.counts[rootsBelow]
}

// A node is a cell of the space of the first parameters, with the cells above it. A nil one is outside the domain.
type node struct {
	sample *point
	count  int           // if no parameter is left
	cells  []cell[*node] // otherwise
}

// A decomposition is the cells of the whole space.
type decomposition struct {
	root    *node
	size    int
	reasons algebraic.Set // all that were met, and the minors
}

// decompose returns cells on which the count is constant, and so is the sign of each of invariant.
// They mean nothing if their number exceeds limit.
func (s *space) decompose(invariant []*expr, limit int) decomposition {
	d := decomposition{reasons: slices.Clone(s.minors)}
	var above func(v int, p *point, why *algebraic.Set) *node
	above = func(v int, p *point, why *algebraic.Set) *node {
		if d.size++; d.size > limit || !p.Meets(slices.DeleteFunc(slices.Clone(s.assumptions), func(c algebraic.Constraint) bool { return c.Main != v+1 }), why) {
			return nil
		}
		for _, e := range invariant {
			if e.Main == v+1 {
				why.Add(e)
			}
		}
		n := &node{sample: p}
		if v >= s.unknowns {
			line := sweep[*node]{over: p, v: v, why: why, visit: func(p *point, why *algebraic.Set) *node { return above(v-1, p, why) }}
			if p.Parent == nil {
				line.report = func(done, total int) { progress.Report(s.ring.Context(), phase, done, total) }
			}
			line.fill(nil, nil)
			n.cells = line.cells
			d.reasons.AddFactors(line.seen...)
		} else {
			n.count = s.count(p, why)
		}
		return n
	}
	d.root = above(s.ring.Vars()-1, s.ring.Origin(), nil)
	return d
}

// A leaf is a cell of the whole space, or stands for several.
type leaf struct {
	sample    *point
	count     int
	dimension int
}

// leaves appends the cells of the domain above n, which has the given dimension.
func (n *node) leaves(list []leaf, dimension int) []leaf {
	if n != nil && n.cells == nil {
		return append(list, leaf{n.sample, n.count, dimension})
	}
	for i := 0; n != nil && i < len(n.cells); i++ {
		list = n.cells[i].value.leaves(list, dimension+1-i%2) // sectors and sections alternate
	}
	return list
}

// compareLeaves puts first the better sample: that of higher dimension, and then the shorter.
func compareLeaves(a, b leaf) int {
	if a.dimension != b.dimension {
		return b.dimension - a.dimension
	}
	return a.length() - b.length()
}

func (l leaf) length() (bits int) {
	for p := l.sample; p.Parent != nil; p = p.Parent {
		bits += 64 * (p.Poly.TotalDegree() - 1)
		for _, t := range p.Poly.Terms() {
			bits += 2*t.Coef.BitLen() + max(0, t.Coef.Sign()) // x - 1 before x + 1
		}
	}
	return bits
}
