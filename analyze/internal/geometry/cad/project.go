package cad

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A projector finds, for sets of eliminated variables, polynomials in the others whose zeros include the
// edges of every component's projection.
//
// Those edges do not depend on the order of elimination, but most of what an iterated projection gives
// does: it marks where branches only seem to cross, seen from one direction. So whatever a second order
// does not give too is dropped (Han, Dai and Xia, ISSAC 2014), and before it is computed.
type projector struct {
	vars     int
	signs    orthant
	families map[string]family
	budget   *budget

	obliqueFrom int
}

// A family is the projection along some variables: distinct polynomials, irreducible unless only one
// variable is left.
type family struct {
	polys  []poly.Poly
	pruned bool
}

// project eliminates the variables one by one, and returns their levels in the order of lifting.
func project(ctx context.Context, problem Problem, obliqueFrom int) ([]level, error) {
	polys, domain, err := problem.Factors(ctx)
	if err != nil {
		return nil, err
	}
	p := &projector{vars: problem.Vars, signs: knownSigns(problem.Vars, domain), budget: &budget{limit: problem.Budget}, obliqueFrom: obliqueFrom}
	p.families = map[string]family{p.key(nil): {polys: p.signs.simplify(polys)}}
	left := make([]int, problem.Vars)
	for v := range left {
		left[v] = v
	}
	var order []int
	mirrors := mirrorsOf(problem.Vars, polys, domain)
	levels := make([]level, problem.Vars)
	for len(left) > 0 {
		f, err := p.family(ctx, order)
		if err != nil {
			return nil, err
		}
		v := slices.MinFunc(left, func(a, b int) int { return slices.Compare(difficulty(f.polys, a), difficulty(f.polys, b)) })
		left, order = slices.DeleteFunc(left, func(w int) bool { return w == v }), append(order, v)
		here := &levels[len(left)]
		here.v, here.polys, here.pruned = v, f.polys, f.pruned
		for _, q := range f.polys {
			here.walls = append(here.walls, newWall(q))
		}
		here.domain, domain = partition(domain, func(c poly.Constraint) bool { return c.Poly.Degree(v) > 0 })
	}
	for i := range levels {
		// A polynomial without the level's variable was passed on to the level before, unless that is pruned.
		here := &levels[i]
		here.polys = slices.DeleteFunc(slices.Clone(here.polys), func(q poly.Poly) bool { return q.Degree(here.v) == 0 && !levels[i-1].pruned })
		for _, q := range here.polys {
			here.degrees = append(here.degrees, q.Degree(here.v))
		}
	}
	fold(levels, mirrors)
	return levels, p.budget.spend(liftingCost(levels))
}

// Factors returns the irreducible factors of a problem's polynomials, perhaps with repeats, and the constraints that are not constant.
func (problem Problem) Factors(ctx context.Context) ([]poly.Poly, []poly.Constraint, error) {
	var polys, unfactored []poly.Poly
	if polys = slices.Clone(problem.Boundaries); !problem.Factored {
		polys, unfactored = nil, polys
	}
	domain := slices.DeleteFunc(slices.Clone(problem.Domain), func(c poly.Constraint) bool { return c.Poly.IsConst() })
	for _, c := range domain {
		unfactored = append(unfactored, c.Poly)
	}
	factors, err := irreducibles(ctx, unfactored)
	return append(polys, factors...), domain, err
}

func (p *projector) key(eliminated []int) string {
	set := make([]byte, p.vars)
	for _, v := range eliminated {
		set[v] = 1
	}
	return string(set)
}

// family returns the projection along the variables of order. Its last two, swapped, are the second order.
func (p *projector) family(ctx context.Context, order []int) (family, error) {
	if f, known := p.families[p.key(order)]; known {
		return f, nil
	}
	n := len(order)
	parent, err := p.family(ctx, order[:n-1])
	if err != nil {
		return family{}, err
	}
	main, f := step{parent.polys, order[n-1], p.vars - n, p.budget}, family{}
	if n == 1 {
		f.polys, err = main.whole(ctx)
	} else {
		before := p.families[p.key(order[:n-2])].polys
		line, second := randomLine(slices.Concat(before, main.polys)), step{nil, order[n-2], main.varsLeft, p.budget}
		if second.polys, err = p.glimpse(ctx, line, append(slices.Clone(order[:n-2]), order[n-1])); err != nil {
			return family{}, err
		}
		third := func() (step, error) {
			return step{before, order[n-2], main.varsLeft + 1, p.budget}.oblique(ctx, order[n-1])
		}
		f.pruned = true
		f.polys, err = main.commonWith(ctx, line, second, third, p.obliqueFrom)
	}
	if err != nil {
		return family{}, err
	}
	f.polys = p.signs.simplify(f.polys)
	p.families[p.key(order)] = f
	return f, nil
}

// glimpse returns a family as far as it matters modulo a line's prime.
func (p *projector) glimpse(ctx context.Context, line resultant.Line, order []int) ([]poly.Poly, error) {
	if len(order) > 1 {
		f, err := p.family(ctx, order)
		return f.polys, err
	}
	exact, images, err := step{p.families[p.key(nil)].polys, order[0], p.vars - 1, p.budget}.modulo(ctx, line)
	return append(p.signs.simplify(exact), images...), err
}

func partition[T any](list []T, test func(T) bool) (yes, no []T) {
	for _, x := range list {
		if test(x) {
			yes = append(yes, x)
		} else {
			no = append(no, x)
		}
	}
	return yes, no
}

// difficulty is Brown's guess at the cost of eliminating v: its degree, then the degree and the number of
// the terms that use it. A tie goes to the later variable, so that the earlier ones get the shortest values.
func difficulty(polys []poly.Poly, v int) []int {
	degree, termDegree, terms := 0, 0, 0
	for _, p := range polys {
		degree += p.Degree(v) * p.Degree(v)
		for _, t := range p.Terms() {
			if t.Exp[v] > 0 {
				total := 0
				for _, e := range t.Exp {
					total += e
				}
				termDegree, terms = max(termDegree, total), terms+1
			}
		}
	}
	return []int{degree, termDegree, terms, -v}
}

func irreducibles(ctx context.Context, polys []poly.Poly) ([]poly.Poly, error) {
	var factors []poly.Poly
	for _, p := range polys {
		factored, err := factor.IrreducibleContext(ctx, p)
		if err != nil {
			return nil, err
		}
		for _, f := range factored.Factors {
			factors = append(factors, f.Poly)
		}
	}
	return factors, nil
}
