// Package cad finds sample points by an open cylindrical algebraic decomposition.
//
// Over a connected open set on which the leading coefficients, discriminants and pairwise resultants of
// coprime square-free polynomials have no zero, their real roots in the last variable are continuous,
// distinct and constant in number. So a point between each two neighbouring roots, over a point of each
// such set, meets every connected component of the polynomials' complement.
//
// From three variables on, the projection is pruned to what two orders of elimination share, and cells
// that are plainly joined to earlier ones are skipped. So are those that a change of signs takes to others.
package cad

import (
	"context"
	"math/big"
	"slices"
	"sync"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A Problem asks for a rational point in each connected component of an open set: where Domain holds and
// no polynomial of Boundaries or Domain is zero. Polynomials that are identically zero are passed over.
type Problem struct {
	Vars       int
	Boundaries []poly.Poly
	Domain     []poly.Constraint
	Factored   bool // whether Boundaries are known to be irreducible, which saves factoring them

	// Budget, if positive, is how many seconds of one core Sample may be estimated to take. The estimate comes
	// from degrees, not from a clock. Beyond it, Sample returns ErrOverBudget before it visits any point.
	Budget float64
}

// Points returns the sample points in lexicographic order, each once. A component may have many.
func Points(ctx context.Context, problem Problem) ([][]*big.Rat, error) {
	var mutex sync.Mutex
	var points [][]*big.Rat
	err := Sample(ctx, problem, func(batch [][]*big.Rat) error {
		mutex.Lock()
		defer mutex.Unlock()
		points = append(points, batch...)
		return nil
	})
	if err != nil {
		return nil, err
	}
	compare := func(a, b []*big.Rat) int { return slices.CompareFunc(a, b, (*big.Rat).Cmp) }
	slices.SortFunc(points, compare)
	return slices.CompactFunc(points, func(a, b []*big.Rat) bool { return compare(a, b) == 0 }), nil
}

// Sample passes the sample points to visit, from several goroutines at once. The batches
// are the same in every run; their order is not. A point on a plane of symmetry may come more than once.
func Sample(ctx context.Context, problem Problem, visit func(batch [][]*big.Rat) error) error {
	for _, c := range problem.Domain {
		if c.Poly.IsConst() && !c.Signs.Has(c.Poly.Lead().Sign()) || !c.Poly.IsConst() && c.Signs&^poly.Zero == 0 {
			return nil
		}
	}
	if problem.Vars == 0 {
		return visit([][]*big.Rat{{}})
	}
	levels, err := project(ctx, problem, obliqueFrom)
	if err != nil {
		return err
	}
	return liftAll(ctx, levels, manyCells, visit)
}
