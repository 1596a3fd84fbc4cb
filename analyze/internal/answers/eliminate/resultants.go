package eliminate

import (
	"cmp"
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/koszul"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/polytope"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
	"github.com/rootgen/rootgen/analyze/internal/geometry/variety"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

func (p problem) suitsResultants() bool {
	return p.n > 0 && p.Vars > p.n && len(p.Zero) == p.n+1 && !slices.ContainsFunc(p.Zero, p.isKept)
}

// byMatrix takes the resultant of all equations at once, by whichever of the methods has the smallest matrix.
func (p problem) byMatrix(ctx context.Context, columns int, methods ...Method) (Result, error) {
	if !p.suitsResultants() {
		return Result{}, errNotSquare
	}
	progress.Report(ctx, "resultant", 0, 1)
	var smallest *koszul.Complex
	var chosen Method
	for _, method := range methods {
		build := koszul.Macaulay
		if method == Sparse {
			build = koszul.Sparse
		}
		if c, err := build(ctx, p.Zero, columns); err == nil {
			smallest, chosen, columns = c, method, c.Size()-1
		} else if setback(err) == "" {
			return Result{}, err
		}
	}
	if smallest == nil {
		return Result{}, polytope.ErrTooLarge
	}
	multiple, err := smallest.Resultant(ctx)
	if err != nil {
		return Result{}, err
	}
	factors, err := factorsOf(ctx, multiple)
	if err != nil {
		return Result{}, err
	}
	return p.purified(ctx, factors, chosen)
}

// bySylvester eliminates one variable after the other. If frugal, it gives up where extraneous factors would
// take a step far beyond the degree of the result.
func (p problem) bySylvester(ctx context.Context, frugal bool) (Result, error) {
	if !p.suitsResultants() {
		return Result{}, errNotSquare
	}
	const waste = 8
	highest := 0
	if frugal && p.n > 1 {
		points, err := p.pointsOverLine(ctx)
		if err != nil {
			return Result{}, err
		}
		highest = waste * max(1, points)
	}
	polys := slices.Clone(p.Zero)
	for step := 0; slices.ContainsFunc(polys, func(q poly.Poly) bool { return !p.isKept(q) }); step++ {
		v, at := p.easiestPivot(polys)
		pivot := polys[at]
		polys = slices.Delete(polys, at, at+1)
		for i, q := range polys {
			m, n := pivot.Degree(v), q.Degree(v)
			if progress.Report(ctx, "resultants", step, p.n); n == 0 {
				continue
			}
			if highest > 0 && m*q.TotalDegree()+n*pivot.TotalDegree()-m*n > highest {
				return Result{}, resultant.ErrTooLarge
			}
			factors, err := p.resultantFactors(ctx, pivot, q, v)
			if err != nil {
				return Result{}, err
			}
			if len(polys) == 1 && !slices.ContainsFunc(factors, func(f poly.Poly) bool { return !p.isKept(f) }) {
				return p.purified(ctx, factors, Sylvester)
			}
			polys[i] = factors.expanded(p.Vars)
		}
	}
	factors, err := factorsOf(ctx, slices.MinFunc(polys, poly.Compare)) // some variables went together
	if err != nil {
		return Result{}, err
	}
	return p.purified(ctx, factors, Sylvester)
}

// resultantFactors leaves out those that cannot be zero.
func (p problem) resultantFactors(ctx context.Context, a, b poly.Poly, v int) (Product, error) {
	whole, err := resultant.Resultant(ctx, a, b, v)
	if err != nil {
		return nil, err
	} else if whole.IsZero() {
		return nil, resultant.ErrZero
	}
	factors, err := factorsOf(ctx, whole)
	return slices.DeleteFunc(factors, Product(p.NonZero).has), err
}

// easiestPivot returns a variable to go and the polynomial to remove it with: one of low degree in it, and best
// with a constant leading coefficient, which brings in no extraneous factor.
func (p problem) easiestPivot(polys []poly.Poly) (variable, at int) {
	var least []int
	for v := range p.n {
		users := 0
		for _, q := range polys {
			users += min(1, q.Degree(v))
		}
		for i, q := range polys {
			if d := q.Degree(v); d > 0 {
				cost := []int{min(users, 2), d, q.Coeffs(v)[d].TotalDegree(), users, len(q.Terms())}
				if least == nil || slices.Compare(cost, least) < 0 {
					least, variable, at = cost, v, i
				}
			}
		}
	}
	return variable, at
}

// overLine returns the part of a variety that lies over a random line in the kept variables.
func (p problem) overLine(v variety.Variety) variety.Variety { return v.Slice(p.n+1, p.n) }

// pointsOverLine is about the degree of the result.
func (p problem) pointsOverLine(ctx context.Context) (int, error) {
	const most = 1 << 10
	ideal, vars := p.overLine(p.Variety).Ideal()
	leads, err := groebner.Leads(ctx, ideal, groebner.Order{vars}, groebner.MaxEntries)
	if err != nil || groebner.FreeVariable(leads, 0, vars) >= 0 {
		return 0, err
	}
	return len(groebner.Staircase(leads, vars, most)), nil
}

// purified takes the factors of a polynomial that is zero on the variety, and keeps those over whose zeros there
// are solutions almost everywhere. Solutions over a smaller set may hide among the zeros of the others.
func (p problem) purified(ctx context.Context, factors Product, method Method) (Result, error) {
	genuine, extraneous := Product{}, Product{}
	for i, f := range factors {
		progress.Report(ctx, "removing extraneous factors", i, len(factors))
		if empty, err := p.overLine(p.Where(f)).IsEmpty(ctx); err != nil {
			return Result{}, err
		} else if empty {
			extraneous = append(extraneous, f)
		} else {
			genuine = append(genuine, f)
		}
	}
	for _, f := range extraneous {
		hidden := p.Where(f).Sampled(len(p.Zero))
		empty, err := hidden.IsEmpty(ctx)
		if !empty && err == nil {
			hidden.NonZero = slices.Concat(hidden.NonZero, genuine)
			empty, err = hidden.IsEmpty(ctx)
		}
		if !empty || err != nil {
			return Result{}, cmp.Or(err, errNotAlone)
		}
	}
	return Result{Equations: []Product{genuine}, Method: method, Extraneous: len(extraneous)}, nil
}
