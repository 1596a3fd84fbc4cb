package triangular

import (
	"context"
	"fmt"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/geometry/signtable"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A Component is a regular semi-algebraic system. Its points are those that meet Formula and Inequalities, at
// which all of Chain and none of Border is zero.
//
// Formula and Border are in the free variables. Together they describe an open set that is not empty, and above
// each of its points there are solutions, finitely many. So the dimension is the number of free variables.
type Component struct {
	Free         []int
	Formula      [][]poly.Constraint // a disjunction of conjunctions
	Border       []poly.Poly         // irreducible; where none is zero, the solutions are continuous and keep their number
	Fingerprint  []poly.Poly         // Border, and what else Formula uses
	Chain        []Link              // square-free and regular, the greatest main variable first
	Inequalities []poly.Constraint   // strict
	Samples      [][]algebraic.Coordinate

	avoided []int // the members of Border that Formula alone keeps from zero
}

// A Link is a polynomial of a chain, with its main variable.
type Link struct {
	Var  int
	Poly poly.Poly
}

// A Decomposition is components and deferred systems whose union is a real solution set.
type Decomposition struct {
	Components []Component         // by falling dimension
	Deferred   [][]poly.Constraint // each holds together with the constraints that were decomposed
}

// Options choose how much of a decomposition is made.
type Options struct {
	Lazy       bool // defer all that is below the top dimension of the complex solutions
	SampleBits int  // if positive, each connected part of each component gets a sample of this precision

	// DimensionOnly stops at the first components of positive dimension, and leaves out their formulas.
	DimensionOnly bool
}

type decomposer struct {
	Options
	ring         *algebraic.Ring
	quiet        context.Context // for steps whose progress says nothing of the whole
	inequalities []algebraic.Constraint
	queue        []task
	result       Decomposition
}

// A task is a system with a bound on its dimension, which is exact if it is triangular and not empty.
type task struct {
	System
	dimension int
}

// Decompose returns the decomposition of the real points in vars variables that meet the constraints.
// With an error it returns what it has, and defers the rest.
func Decompose(ctx context.Context, vars int, constraints []poly.Constraint, options Options) (Decomposition, error) {
	d := &decomposer{Options: options, quiet: progress.With(ctx, nil)}
	started := false
	err := algebraic.Run(ctx, vars, func(ring *algebraic.Ring) {
		d.ring = ring
		all := ring.Constraints(constraints)
		for _, c := range all {
			if c.IsConst() && !c.Signs.Has(c.Lead().Sign()) {
				return
			}
			if !c.IsConst() && c.Signs != poly.Zero {
				d.inequalities = append(d.inequalities, c)
			}
		}
		d.push(NewSystems(ring, vars, all), vars)
		started = true
		d.run()
	})
	if err != nil && !started {
		d.result.Deferred = [][]poly.Constraint{{}}
	}
	for _, t := range d.queue {
		d.result.Deferred = append(d.result.Deferred, d.constraints(t.System))
	}
	slices.SortStableFunc(d.result.Components, func(a, b Component) int { return len(b.Free) - len(a.Free) })
	return d.result, err
}

func (d *decomposer) push(systems []System, dimension int) {
	for _, s := range systems {
		// All of a triangular system has the dimension that its chain shows, so beyond the bound it is empty.
		if free := len(s.Chain.free()); free <= dimension || !s.IsTriangular() {
			d.queue = append(d.queue, task{s, min(dimension, free)})
		}
	}
}

// run takes the tasks by falling dimension. Each stays in the queue until it is done, so that nothing is
// lost if it is cut short.
func (d *decomposer) run() {
	for floor, done, current := 0, 0, -1; len(d.queue) > 0; done++ {
		next, alike := 0, 0
		for i, t := range d.queue {
			if t.dimension > d.queue[next].dimension {
				next, alike = i, 0
			}
			if t.dimension == d.queue[next].dimension {
				alike++
			}
		}
		t := d.queue[next]
		if t.dimension < floor {
			return
		}
		if t.dimension != current {
			current, done = t.dimension, 0
		}
		progress.Report(d.ring.Context(), fmt.Sprintf("decomposing in dimension %d", current), done, done+alike)
		if !t.IsTriangular() {
			d.push(t.Split(), t.dimension)
		} else if chains := d.regularChains(t.System); len(chains) > 0 {
			if d.describe(t.System, chains); d.Lazy {
				floor = t.dimension
			}
			if d.DimensionOnly && t.dimension > 0 && len(d.result.Components) > 0 {
				floor = t.dimension + 1
			}
		}
		d.queue = slices.Delete(d.queue, next, next+1)
	}
}

// describe adds the components of a triangular system, and tasks for its points that they may miss.
func (d *decomposer) describe(s System, chains []Chain) {
	var components []Component
	var missed algebraic.Set
	for _, c := range chains {
		if component, ok := d.component(c, &missed); ok {
			components = append(components, component)
		}
	}
	rest := s.withZero(missed...)
	d.result.Components = append(d.result.Components, components...)
	d.push(rest, len(s.Chain.free())-1)
}

// component adds to missed the polynomials off whose zeros it has all solutions on c, and reports whether there are any.
func (d *decomposer) component(c Chain, missed *algebraic.Set) (Component, bool) {
	component := Component{Free: c.free(), Chain: mapped(c.links(), func(t *expr) Link { return Link{t.Main, t.Poly} })}
	var regular []*expr
	for _, g := range d.inequalities {
		if g.Signs.Has(0) && c.reduce(g.Expr, 0).IsZero() {
			continue
		}
		if regular = append(regular, g.Expr); c.top(g.Expr) >= 0 && g.Signs != notZero {
			component.Inequalities = append(component.Inequalities, poly.Constraint{Poly: g.Poly, Signs: g.Signs &^ poly.Zero})
		}
	}
	var border algebraic.Set
	if len(component.Free) > 0 {
		border = c.border(regular)
	}
	samples := d.sample(c, border)
	if d.DimensionOnly {
		missed.AddFactors(border...)
		return component, slices.ContainsFunc(samples, func(s sample) bool { return len(s.solutions) > 0 })
	}
	columns, rows, rules := d.fingerprint(c, border, samples)
	fingerprint := slices.Clone(border)
	for _, rule := range rules {
		conjunction := rule.Constraints(algebraic.Polys(columns))
		for _, condition := range conjunction {
			fingerprint.Add(d.ring.Expr(condition.Poly))
		}
		component.Formula = append(component.Formula, conjunction)
	}
	missed.AddFactors(fingerprint...)
	for k, b := range columns[:len(border)] {
		if !slices.ContainsFunc(rules, func(rule signtable.Rule) bool { return mayVanish(b, k, rule, rows) }) {
			component.avoided = append(component.avoided, k)
		}
	}
	component.Border, component.Fingerprint = algebraic.Polys(border.Sorted()), algebraic.Polys(fingerprint.Sorted())
	if d.SampleBits > 0 {
		if len(fingerprint) > len(border) { // the formula leaves out the further zeros, which may cut a cell in two
			samples = d.sample(c, fingerprint)
		}
		for _, s := range samples {
			for _, p := range s.solutions {
				component.Samples = append(component.Samples, p.Coordinates(d.SampleBits))
			}
		}
	}
	return component, len(rules) > 0
}

// constraints returns the equations of s, and those of its inequations that are not among the given ones.
func (d *decomposer) constraints(s System) []poly.Constraint {
	constraints := []poly.Constraint{}
	add := func(e *expr, signs poly.Signs) {
		constraints = append(constraints, poly.Constraint{Poly: e.Poly, Signs: signs})
	}
	for _, e := range s.pending {
		add(e.expr, poly.Zero)
	}
	for _, t := range s.Chain.links() {
		add(t, poly.Zero)
	}
	for _, h := range s.NonZero {
		if !slices.ContainsFunc(d.inequalities, func(g algebraic.Constraint) bool { return !g.Signs.Has(0) && g.Expr == h }) {
			add(h, notZero)
		}
	}
	return constraints
}

// Contains reports whether a point, given by the signs of polynomials there, is in the component.
func (c Component) Contains(sign func(poly.Poly) int) bool {
	isZero := func(p poly.Poly) bool { return sign(p) == 0 }
	holds := func(constraints []poly.Constraint) bool {
		return !slices.ContainsFunc(constraints, func(g poly.Constraint) bool { return !g.Signs.Has(sign(g.Poly)) })
	}
	return !slices.ContainsFunc(c.Chain, func(l Link) bool { return !isZero(l.Poly) }) &&
		!slices.ContainsFunc(c.Border, isZero) && slices.ContainsFunc(c.Formula, holds) && holds(c.Inequalities)
}
