// Package cad finds sample points by an open cylindrical algebraic decomposition.
//
// Over a connected open set on which the leading coefficients, discriminants and pairwise resultants of
// coprime square-free polynomials have no zero, their real roots in the last variable are continuous,
// distinct and constant in number. So a point between each two neighbouring roots, over a point of each
// such set, meets every connected component of the polynomials' complement.
package cad

import (
	"context"
	"math/big"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/rootgen/rootgen/analyze/internal/checkpoint"
	"github.com/rootgen/rootgen/analyze/internal/parallel"
	"github.com/rootgen/rootgen/analyze/internal/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A Problem asks for a rational point in each connected component of an open set: where Domain holds and
// no polynomial of Boundaries or Domain is zero. Polynomials that are identically zero are passed over.
type Problem struct {
	Vars       int
	Boundaries []poly.Poly
	Domain     []poly.Constraint
	Factored   bool // whether Boundaries are known to be irreducible, which saves factoring them
}

// Points returns the sample points in lexicographic order. A component may have many.
func Points(ctx context.Context, problem Problem) ([][]*big.Rat, error) {
	var mutex sync.Mutex
	var points [][]*big.Rat
	err := Sample(ctx, problem, func(fibre [][]*big.Rat) error {
		mutex.Lock()
		defer mutex.Unlock()
		points = append(points, fibre...)
		return nil
	})
	if err != nil {
		return nil, err
	}
	slices.SortFunc(points, func(a, b []*big.Rat) int { return slices.CompareFunc(a, b, (*big.Rat).Cmp) })
	return points, nil
}

// Sample passes the sample points to visit, from several goroutines at once, a fibre at a time: points
// that differ in one coordinate only. The fibres are the same in every run; their order is not.
func Sample(ctx context.Context, problem Problem, visit func(fibre [][]*big.Rat) error) error {
	for _, c := range problem.Domain {
		if c.Poly.IsConst() && !c.Signs.Has(c.Poly.Lead().Sign()) || !c.Poly.IsConst() && c.Signs&^poly.Zero == 0 {
			return nil
		}
	}
	if problem.Vars == 0 {
		return visit([][]*big.Rat{{}})
	}
	levels, err := project(ctx, problem)
	if err != nil {
		return err
	}
	return lift(ctx, levels, make([]*big.Rat, problem.Vars), true, visit)
}

// A level is one variable, with the polynomials and constraints in it and the variables of earlier levels.
type level struct {
	v      int
	polys  []poly.Poly
	domain []poly.Constraint
}

// lift extends a point by the given levels, in which its coordinates so far have been put.
func lift(ctx context.Context, levels []level, point []*big.Rat, isBase bool, visit func([][]*big.Rat) error) error {
	here := levels[0]
	if isBase {
		progress.Report(ctx, "isolating roots", 0, 1)
	}
	values, err := gaps(ctx, here.polys, len(levels) > 1)
	if err != nil {
		return err
	}
	var fibre [][]*big.Rat
	for _, x := range values {
		extended := slices.Clone(point)
		extended[here.v] = x
		alone := slices.Repeat([]*big.Rat{x}, len(point)) // the constraints use no other variable by now
		if !slices.ContainsFunc(here.domain, func(c poly.Constraint) bool { return !c.Holds(alone) }) {
			fibre = append(fibre, extended)
		}
	}
	if len(levels) == 1 {
		if len(fibre) == 0 {
			return nil
		}
		return visit(fibre)
	}
	// Short coordinates first: they are cheap and belong to the wide cells, which matters if time runs out.
	slices.SortStableFunc(fibre, func(a, b []*big.Rat) int { return a[here.v].Denom().Cmp(b[here.v].Denom()) })
	var done atomic.Int64
	return parallel.Each(ctx, len(fibre), func(i int) error {
		err := lift(ctx, fix(levels[1:], here.v, fibre[i][here.v]), fibre[i], false, visit)
		if isBase {
			progress.Report(ctx, "sampling cells", int(done.Add(1)), len(fibre))
		}
		return err
	})
}

// gaps returns the simplest rational in each open interval that the roots of polys leave.
func gaps(ctx context.Context, polys []poly.Poly, mayBeLong bool) ([]*big.Rat, error) {
	job := func() ([]*big.Rat, error) {
		roots, err := poly.RealRoots(ctx, polys...)
		if err != nil {
			return nil, err
		}
		ends, values := slices.Concat([]*poly.Root{nil}, roots, []*poly.Root{nil}), make([]*big.Rat, len(roots)+1)
		for i := 0; i < len(values) && ctx.Err() == nil; i++ {
			values[i] = poly.Between(ends[i], ends[i+1])
		}
		return values, ctx.Err()
	}
	if mayBeLong {
		return checkpoint.Do(ctx, "gaps", polys, job)
	}
	return job()
}

// fix returns the levels with x put for variable v.
func fix(levels []level, v int, x *big.Rat) []level {
	fixed := make([]level, len(levels))
	for i, l := range levels {
		fixed[i].v = l.v
		for _, p := range l.polys {
			fixed[i].polys = append(fixed[i].polys, p.At(v, x))
		}
		for _, c := range l.domain {
			fixed[i].domain = append(fixed[i].domain, poly.Constraint{Poly: c.Poly.At(v, x), Signs: c.Signs})
		}
	}
	return fixed
}
