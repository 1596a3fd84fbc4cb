package cad

import (
	"context"
	"fmt"
	"slices"
	"sync/atomic"

	"github.com/rootgen/rootgen/analyze/internal/checkpoint"
	"github.com/rootgen/rootgen/analyze/internal/factor"
	"github.com/rootgen/rootgen/analyze/internal/parallel"
	"github.com/rootgen/rootgen/analyze/internal/progress"
	"github.com/rootgen/rootgen/analyze/internal/resultant"
	"github.com/rootgen/rootgen/analyze/poly"
)

// project eliminates the variables one by one, and returns their levels in the order of lifting.
func project(ctx context.Context, problem Problem) ([]level, error) {
	var polys, unfactored []poly.Poly
	if polys = slices.Clone(problem.Boundaries); !problem.Factored {
		polys, unfactored = nil, polys
	}
	domain := slices.DeleteFunc(slices.Clone(problem.Domain), func(c poly.Constraint) bool { return c.Poly.IsConst() })
	for _, c := range domain {
		unfactored = append(unfactored, c.Poly)
	}
	factors, err := irreducibles(ctx, unfactored)
	if err != nil {
		return nil, err
	}
	polys = append(polys, factors...)

	signs, left := knownSigns(problem.Vars, domain), make([]int, problem.Vars)
	for v := range left {
		left[v] = v
	}
	levels := make([]level, problem.Vars)
	for len(left) > 0 {
		polys = signs.simplify(polys)
		v := slices.MinFunc(left, func(a, b int) int { return slices.Compare(difficulty(polys, a), difficulty(polys, b)) })
		left = slices.DeleteFunc(left, func(w int) bool { return w == v })
		here := &levels[len(left)]
		here.v = v
		here.polys, polys = partition(polys, func(p poly.Poly) bool { return p.Degree(v) > 0 })
		here.domain, domain = partition(domain, func(c poly.Constraint) bool { return c.Poly.Degree(v) > 0 })
		if len(left) > 0 {
			shadows, err := eliminate(ctx, here.polys, v, len(left))
			if err != nil {
				return nil, err
			}
			polys = append(polys, shadows...)
		}
	}
	return levels, nil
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

// A shadow is one job of a projection: the resultant of two polynomials, or the discriminant and the
// leading coefficient of one.
type shadow struct {
	Polys  []poly.Poly
	V      int
	Factor bool // there is no need to once a single variable is left
}

func (s shadow) cost() int {
	p, q := s.Polys[0], s.Polys[len(s.Polys)-1]
	return p.TotalDegree() * q.TotalDegree() * p.Degree(s.V) * q.Degree(s.V) * (p.TotalDegree() + q.TotalDegree())
}

func (s shadow) run(ctx context.Context) (parts []poly.Poly, err error) {
	if p := s.Polys[0]; len(s.Polys) == 2 {
		parts, err = resultant.ResultantParts(ctx, p, s.Polys[1], s.V)
	} else {
		parts, err = resultant.DiscriminantParts(ctx, p, s.V)
		parts = append(parts, p.Coeffs(s.V)[p.Degree(s.V)])
	}
	switch {
	case err != nil:
		return nil, err
	case slices.ContainsFunc(parts, poly.Poly.IsZero):
		return nil, fmt.Errorf("the boundary %v has a repeated or shared factor", s.Polys[0])
	case s.Factor:
		return irreducibles(ctx, parts)
	}
	return parts, nil
}

// eliminate returns the projection of distinct irreducible polynomials that all use v.
func eliminate(ctx context.Context, polys []poly.Poly, v, varsLeft int) ([]poly.Poly, error) {
	var jobs []shadow
	for i, p := range polys {
		jobs = append(jobs, shadow{[]poly.Poly{p}, v, varsLeft > 1})
		for _, q := range polys[:i] {
			jobs = append(jobs, shadow{[]poly.Poly{p, q}, v, varsLeft > 1})
		}
	}
	costs, total := make([]int, len(jobs)), 0
	for i, job := range jobs {
		costs[i] = job.cost()
		total += costs[i]
	}
	var done atomic.Int64
	phase := fmt.Sprintf("projecting to dimension %d", varsLeft)
	progress.Report(ctx, phase, 0, total)
	results, err := parallel.Map(ctx, len(jobs), func(i int) ([]poly.Poly, error) {
		parts, err := checkpoint.Do(ctx, "shadow", jobs[i], func() ([]poly.Poly, error) { return jobs[i].run(ctx) })
		progress.Report(ctx, phase, int(done.Add(int64(costs[i]))), total)
		return parts, err
	})
	return slices.Concat(results...), err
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
