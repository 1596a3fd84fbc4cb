package triangular

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/geometry/cad"
	"github.com/rootgen/rootgen/analyze/internal/geometry/signtable"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A sample gives rational values to the free variables of a chain, and has the solutions above them.
type sample struct {
	base      *algebraic.Point
	solutions []*algebraic.Point
}

// sample returns a sample in each connected component of the complement of boundaries.
func (d *decomposer) sample(c Chain, boundaries algebraic.Set) []sample {
	free, to := c.free(), make([]int, len(c))
	for i, v := range free {
		to[v] = i
	}
	problem := cad.Problem{Vars: len(free), Factored: true}
	for _, b := range boundaries {
		problem.Boundaries = append(problem.Boundaries, b.Rename(len(free), to))
	}
	points, err := cad.Points(d.quiet, problem)
	d.ring.Check(err)
	samples := make([]sample, len(points))
	for i, values := range points {
		base := d.ring.Origin()
		for k, v := range slices.Backward(free) {
			base = base.With(v, values[k])
		}
		samples[i] = sample{base, d.lift(c, 0, base)}
	}
	return samples
}

// lift returns the real solutions above base, in the variables from first on, that meet the inequalities in those.
func (d *decomposer) lift(c Chain, first int, base *algebraic.Point) []*algebraic.Point {
	points := []*algebraic.Point{base}
	for v := len(c) - 1; v >= first; v-- {
		if c[v] != nil {
			points = flatMap(points, func(p *algebraic.Point) []*algebraic.Point { return p.Roots(c[v], v) })
		}
		for _, g := range d.inequalities {
			if g.Main == v {
				points = slices.DeleteFunc(points, func(p *algebraic.Point) bool { return !g.Signs.Has(p.Sign(g.Expr)) })
			}
		}
	}
	return points
}

// fingerprint enlarges the border of a chain until the signs of its polynomials tell where there are
// solutions. It returns those polynomials, the border first, their signs at samples, and the conjunctions of signs that have solutions.
func (d *decomposer) fingerprint(c Chain, border algebraic.Set, samples []sample) (columns []*expr, rows []signtable.Row, rules []signtable.Rule) {
	for set := slices.Clone(border); ; samples = d.sample(c, set) {
		columns = append(border.Sorted(), slices.DeleteFunc(set.Sorted(), func(e *expr) bool { return slices.Contains(border, e) })...)
		rows = make([]signtable.Row, len(samples))
		for i, s := range samples {
			rows[i] = signtable.Row{Signs: make([]poly.Signs, len(columns)), Value: min(1, len(s.solutions))}
			for k, e := range columns {
				rows[i].Signs[k] = signtable.Of(s.base.Sign(e))
			}
		}
		var conflicts [][2]*algebraic.Point
		for _, pair := range signtable.Conflicts(rows) {
			conflicts = append(conflicts, [2]*algebraic.Point{samples[pair[0]].base, samples[pair[1]].base})
		}
		if conflicts == nil {
			return columns, rows, slices.DeleteFunc(signtable.Rules(signtable.WithFewColumns(rows)), func(r signtable.Rule) bool { return r.Value == 0 })
		}
		set.Add(d.separator(c, border, conflicts))
	}
}

// mayVanish reports whether the polynomial b of column k may be zero where a rule holds. One that is
// linear or has one variable cannot be zero in an open set without taking both signs.
func mayVanish(b *expr, k int, rule signtable.Rule, rows []signtable.Row) bool {
	if rule.Signs[k] != signtable.Always {
		return false
	}
	return b.TotalDegree() > 1 && !b.IsUnivariate() ||
		slices.ContainsFunc(rule.Rows, func(i int) bool { return rows[i].Signs[k] != rows[rule.Rows[0]].Signs[k] })
}

// separator returns a polynomial that tells apart the points of some conflicts, or is zero at one. The cheap
// candidates come first. The last are the open augmented projection of the border: points at which all of
// that has the same strict signs are connected, by Thom's lemma, and so are in no conflict.
func (d *decomposer) separator(c Chain, border algebraic.Set, conflicts [][2]*algebraic.Point) *expr {
	for _, candidates := range []func() algebraic.Set{
		c.subresultants,
		func() algebraic.Set { return withDerivatives(border) },
		func() algebraic.Set { return withDerivatives(project(border, len(c), false)) },
		func() algebraic.Set { return project(border, len(c), true) },
	} {
		var best *expr
		bestScore := 0
		for _, e := range candidates().Sorted() {
			score := 0
			for _, pair := range conflicts {
				if sign := pair[0].Sign(e); sign == 0 || sign != pair[1].Sign(e) {
					score++
				}
			}
			if score > bestScore {
				best, bestScore = e, score
			}
		}
		if best != nil {
			return best
		}
	}
	panic("triangular: the augmented projection is no fingerprint set")
}

// subresultants returns the polynomials whose signs count the real roots of the chain's lowest link.
func (c Chain) subresultants() (set algebraic.Set) {
	t := slices.MaxFunc(c.links(), func(a, b *expr) int { return a.Main - b.Main })
	for pair, j := t.Pair(t.Derivative(t.Main), t.Main), 1; j < pair.Steps(); j++ {
		set.AddFactors(pair.Test(j)...)
	}
	return set
}

// withDerivatives adds the factors of all derivatives of each polynomial in its main variable.
func withDerivatives(set algebraic.Set) algebraic.Set {
	closure := slices.Clone(set)
	for _, e := range set {
		for v := e.Main; e.Degree(v) > 1; {
			e = e.Derivative(v)
			closure.AddFactors(e)
		}
	}
	return closure
}

// project returns set with its open projections, one variable after the other. If augmented, each level
// first gains its derivatives.
func project(set algebraic.Set, vars int, augmented bool) algebraic.Set {
	set = slices.Clone(set)
	for v := range vars {
		level := func() algebraic.Set {
			return slices.DeleteFunc(slices.Clone(set), func(e *expr) bool { return e.Main != v })
		}
		for size := -1; augmented && size != len(set); {
			size = len(set)
			set.AddFactors(withDerivatives(level())...)
		}
		polys := level()
		for i, e := range polys {
			set.AddFactors(e.Initial(v))
			set.AddFactors(e.Pair(e.Derivative(v), v).Test(0)...)
			for _, other := range polys[:i] {
				set.AddFactors(e.Pair(other, v).Test(0)...)
			}
		}
	}
	return set
}
