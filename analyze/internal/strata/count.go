package strata

import (
	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/triangular"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A counter counts the real solutions above points of the parameter space. It splits the equations into
// triangular systems only as far as those points lead, and keeps the splits.
type counter struct {
	unknowns     int
	inequalities []algebraic.Constraint
	roots        []*branch
}

type branch struct {
	triangular.System
	children []*branch
	isSplit  bool
	checks   [][]algebraic.Constraint // of a triangular system, by main variable
}

// newCounter takes constraints that each use one of the first variables, the unknowns.
func newCounter(ring *algebraic.Ring, unknowns int, constraints []algebraic.Constraint) *counter {
	c := &counter{unknowns: unknowns}
	for _, g := range constraints {
		if g.Signs != poly.Zero {
			c.inequalities = append(c.inequalities, g)
		}
	}
	c.roots = c.branches(triangular.NewSystems(ring, unknowns, constraints))
	return c
}

func (c *counter) branches(systems []triangular.System) []*branch {
	branches := make([]*branch, len(systems))
	for i, s := range systems {
		b := &branch{System: s}
		if branches[i] = b; !s.IsTriangular() {
			continue
		}
		b.checks = make([][]algebraic.Constraint, c.unknowns)
		for _, g := range c.inequalities {
			b.checks[g.Main] = append(b.checks[g.Main], g)
		}
		for _, h := range s.NonZero {
			b.checks[h.Main] = append(b.checks[h.Main], algebraic.Constraint{Expr: h, Signs: poly.Negative | poly.Positive})
		}
	}
	return branches
}

func add(a, b int) int {
	if a == Infinite || b == Infinite {
		return Infinite
	}
	return a + b
}

// count is a visitor of points that give every parameter a value.
func (c *counter) count(p *point, why *algebraic.Set) int { return c.sum(c.roots, p, why) }

func (c *counter) sum(branches []*branch, p *point, why *algebraic.Set) (total int) {
	for _, b := range branches {
		switch {
		case total == Infinite || !p.Meets(b.Given, why):
		case b.IsTriangular():
			total = add(total, b.lift(c.unknowns-1, p, why))
		default:
			if !b.isSplit {
				b.children, b.isSplit = c.branches(b.Split()), true
			}
			total = add(total, c.sum(b.children, p, why))
		}
	}
	return total
}

// lift counts the solutions of a triangular system above p, which lacks the variables up to v.
func (b *branch) lift(v int, p *point, why *algebraic.Set) (total int) {
	if v < 0 {
		return 1
	}
	visit := func(p *point, why *algebraic.Set) int {
		if !p.Meets(b.checks[v], why) {
			return 0
		}
		return b.lift(v-1, p, why)
	}
	if t := b.Chain[v]; t != nil {
		p.Delineate(t, v, why)
		for _, root := range p.Roots(t, v) {
			total = add(total, visitSection(root, why, visit))
		}
		return total
	}
	line := sweep[int]{over: p, v: v, why: why, visit: visit}
	line.fill(nil, nil)
	for _, c := range line.cells {
		if c.section == nil && c.value != 0 {
			return Infinite
		}
		total = add(total, c.value)
	}
	return total
}
