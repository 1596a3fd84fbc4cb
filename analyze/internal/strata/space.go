package strata

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/progress"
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
}

func newSpace(ring *algebraic.Ring, m *model.Model) *space {
	n := len(m.Unknowns)
	s := &space{ring: ring, unknowns: n, toParam: make([]int, ring.Vars())}
	to := make([]int, ring.Vars())
	for v := range to {
		if to[v] = v; v >= n {
			s.toParam[v] = ring.Vars() - 1 - v
			to[v] = n + s.toParam[v]
		}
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
	return s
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
	reasons algebraic.Set // all that were met
}

// decompose returns cells on which the count is constant, and so is the sign of each of invariant.
func (s *space) decompose(invariant []*expr) decomposition {
	var d decomposition
	var above func(v int, p *point, why *algebraic.Set) *node
	above = func(v int, p *point, why *algebraic.Set) *node {
		if !p.Meets(slices.DeleteFunc(slices.Clone(s.assumptions), func(c algebraic.Constraint) bool { return c.Main != v+1 }), why) {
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
				line.report = func(done, total int) { progress.Report(s.ring.Context(), "counting on boundaries", done, total) }
			}
			line.fill(nil, nil)
			n.cells = line.cells
			d.reasons.AddFactors(line.seen...)
		} else if p.Meets(s.conditions, why) {
			n.count = s.counter.count(p, why)
		}
		return n
	}
	d.root = above(s.ring.Vars()-1, s.ring.Origin(), nil)
	return d
}

// inParams returns the constraint on e in the parameters' own order.
func (s *space) inParams(e *expr, signs poly.Signs) poly.Constraint {
	p := e.Rename(s.ring.Vars()-s.unknowns, s.toParam)
	if p.Lead().Sign() < 0 {
		return poly.Constraint{Poly: p.Neg(), Signs: signs.Flip()}
	}
	return poly.Constraint{Poly: p, Signs: signs}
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

// stratum returns a stratum, without its formula, that has the leaf for its sample.
func (s *space) stratum(l leaf) Stratum {
	sample := l.sample.Coordinates(sampleBits)[s.unknowns:]
	slices.Reverse(sample)
	for i, c := range sample {
		if c.Root > 0 {
			sample[i].Poly = c.Poly.Rename(len(sample), s.toParam).Normal()
		}
	}
	return Stratum{Count: l.count, Dimension: l.dimension, Sample: sample}
}
