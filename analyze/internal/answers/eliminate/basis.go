package eliminate

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/polytope"
	"github.com/rootgen/rootgen/analyze/internal/geometry/variety"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// byBasis takes the elements of a Gröbner basis that use only the kept variables.
func (p problem) byBasis(ctx context.Context, limit int) (Result, error) {
	progress.Report(ctx, "Gröbner basis", 0, 1)
	left, err := p.leftOfBasis(ctx, limit)
	if err != nil {
		return Result{}, err
	}
	var products []Product
	for _, q := range left {
		product, err := factorsOf(ctx, q)
		if err != nil {
			return Result{}, err
		}
		products = append(products, product)
	}
	products, err = p.simplified(ctx, products)
	return Result{Equations: products, Method: Groebner}, err
}

// leftOfBasis returns the reduced basis of the elimination ideal. It makes the equations homogeneous by a last
// variable: in an order that eliminates, F4 would otherwise swell with polynomials of a high degree in the kept ones.
func (p problem) leftOfBasis(ctx context.Context, limit int) ([]poly.Poly, error) {
	ideal, vars := p.Ideal()
	extra := vars - p.Vars
	for i, q := range ideal {
		terms, degree := slices.Clone(q.Terms()), q.TotalDegree()
		for k, t := range terms {
			terms[k].Exp = append(slices.Clip(t.Exp), degree-polytope.Support{t.Exp}.Degree())
		}
		ideal[i] = poly.New(vars+1, terms)
	}
	basis, err := groebner.BasisWithin(ctx, ideal, groebner.Order{extra + p.n, p.Vars - p.n + 1}, limit)
	if err != nil {
		return nil, err
	}
	var left []poly.Poly
	for _, q := range basis {
		if !q.UsesFirst(extra + p.n) {
			left = append(left, q.At(vars, big.NewRat(1, 1)).Rename(p.Vars, variety.Range(-extra, vars)))
		}
	}
	return groebner.BasisWithin(ctx, left, groebner.Order{p.Vars}, limit)
}

func factorsOf(ctx context.Context, q poly.Poly) (Product, error) {
	progress.Report(ctx, "factoring", 0, 1)
	factored, err := factor.IrreducibleContext(ctx, q)
	product := Product{}
	for _, f := range factored.Factors {
		product = append(product, f.Poly)
	}
	return product, err
}

// simplified drops each equation that has all the factors of another. If the factors that all share say as much
// as the equations do, it returns those alone, as a resultant would.
func (p problem) simplified(ctx context.Context, products []Product) ([]Product, error) {
	var kept []Product
	for _, product := range products {
		if !slices.ContainsFunc(kept, func(other Product) bool { return other.divides(product) }) {
			kept = append(slices.DeleteFunc(kept, product.divides), product)
		}
	}
	if len(kept) < 2 {
		return kept, nil
	}
	shared := slices.Clone(kept[0])
	for _, product := range kept {
		shared = slices.DeleteFunc(shared, func(f poly.Poly) bool { return !product.has(f) })
	}
	if len(shared) == 0 {
		return kept, nil
	}
	beside := variety.Variety{Vars: p.Vars, NonZero: shared}
	for _, product := range kept {
		beside = beside.Where(slices.DeleteFunc(slices.Clone(product), shared.has).expanded(p.Vars))
	}
	if empty, err := beside.IsEmpty(ctx); !empty || err != nil {
		return kept, err
	}
	return []Product{shared}, nil
}

func (product Product) has(f poly.Poly) bool { return slices.ContainsFunc(product, f.Equal) }

func (product Product) divides(other Product) bool {
	return !slices.ContainsFunc(product, func(f poly.Poly) bool { return !other.has(f) })
}
