package cad

import (
	"context"
	"math"
	"math/big"
	"slices"
	"strconv"
	"sync/atomic"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/checkpoint"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A level is one variable, with the polynomials and constraints in it and the variables of earlier levels.
type level struct {
	v       int
	polys   []poly.Poly
	degrees []int // of polys in v, before any value is put in
	domain  []poly.Constraint
	pruned  bool   // polys lack some factors of the next level's projection, which values must avoid all the same
	walls   []wall // the whole family, if cells that are joined to earlier ones are to be skipped

	folded  bool     // whether its negative gaps are left to the mirrors
	mirrors []mirror // of the problem, on the first level
}

// A path is the start of a sample point.
type path struct {
	point []*big.Rat
	near  []float64 // point, rounded
	exits []segment // for each coordinate so far that has one, where the gap before its own has its value
	short bool      // all its denominators are small, which makes it worth having in any case

	refused int // values tried in vain for its coordinates; each changes what the later gaps try
}

const (
	maxTries  = 4     // values in a gap, before the earlier coordinates take the blame
	manyCells = 20000 // from which on skipping cells pays for the longer samples
)

// liftAll samples the cells over each gap of the first level, on all cores. It skips what it can
// if the number of those gaps suggests skipFrom fibres or more.
func liftAll(ctx context.Context, levels []level, skipFrom float64, visit func([][]*big.Rat) error) error {
	progress.Report(ctx, "isolating roots", 0, 1)
	subject, err := checkpoint.Digest(ctx, describe(levels))
	if err != nil {
		return err
	}
	vars := len(levels)
	list, err := checkpoint.Do(ctx, "gaps", subject, func() ([]gap, error) { return gaps(ctx, levels[0], vars, true) })
	if err != nil {
		return err
	}
	across := float64(len(list))
	if levels[0].folded {
		across *= 2
	}
	if vars < 3 || math.Pow(across, float64(vars-1)) < skipFrom {
		for i := range levels {
			levels[i].walls = nil
		}
	}
	// Short coordinates first: they are cheap and belong to the wide cells, which matters if time runs out.
	order := make([]int, len(list))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return list[i].Value.Denom().Cmp(list[j].Value.Denom()) })
	start := path{point: make([]*big.Rat, vars), near: make([]float64, vars), short: true}
	var done atomic.Int64
	progress.Report(ctx, "sampling cells", 0, len(list))
	return parallel.Each(ctx, len(list), func(k int) error {
		points, err := checkpoint.Do(ctx, "cells", []string{subject, strconv.Itoa(order[k])}, func() ([][]*big.Rat, error) {
			points, _, err := start.through(ctx, levels, list, order[k], math.MaxInt) // few values of the first variable fail
			return points, err
		})
		if err == nil && len(points) > 0 {
			err = visit(unfolded(points, levels[0].mirrors))
		}
		progress.Report(ctx, "sampling cells", int(done.Add(1)), len(list))
		return err
	})
}

// describe returns all that the samples depend on.
func describe(levels []level) (lists [][]poly.Constraint) {
	for _, l := range levels {
		list := slices.Clone(l.domain)
		for _, p := range l.polys {
			list = append(list, poly.Constraint{Poly: p})
		}
		if l.folded {
			list = append(list, poly.Constraint{Poly: poly.Var(len(levels), l.v), Signs: poly.Positive | poly.Zero})
		}
		lists = append(lists, list)
	}
	return lists
}

// through returns the sample points that continue a path in gap i of the first of levels, in which its
// coordinates have been put. It reports false if the path lies on a factor that was pruned, so that some
// components may have been missed.
func (p path) through(ctx context.Context, levels []level, list []gap, i, tries int) (points [][]*big.Rat, ok bool, err error) {
	here := levels[0]
	for try := 0; !ok && try < tries; try++ {
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
		refused, choice := p.refused+try, try
		if try > 1 { // past the two simplest values
			choice = refused
		}
		x := list[i].value(choice)
		next := path{slices.Clone(p.point), slices.Clone(p.near), p.exits, p.short && x.Denom().BitLen() <= 2, refused}
		next.point[here.v], next.near[here.v] = x, nearest(x)
		if next.isJoinedToEarlier(here.walls) {
			return nil, true, nil
		}
		if len(levels) == 1 {
			return [][]*big.Rat{next.point}, true, nil
		}
		if i > 0 {
			next.exits = append([]segment{{axis: here.v, to: nearest(list[i-1].Value)}}, p.exits...)
		}
		if above := fix(levels[1:], here.v, x); !here.pruned || above[0].isGeneric(refused) {
			if points, ok, err = next.lift(ctx, above); err != nil {
				return nil, false, err
			}
		}
	}
	return points, ok, nil
}

// lift is through for all the gaps of a level.
func (p path) lift(ctx context.Context, levels []level) ([][]*big.Rat, bool, error) {
	list, err := gaps(ctx, levels[0], len(p.point), false)
	if err != nil {
		return nil, false, err
	}
	var failed atomic.Bool
	points, err := parallel.Map(ctx, len(list), func(i int) ([][]*big.Rat, error) {
		points, ok, err := p.through(ctx, levels, list, i, maxTries)
		if !ok {
			failed.Store(true)
		}
		return points, err
	})
	return slices.Concat(points...), !failed.Load(), err
}

// isJoinedToEarlier reports whether the path's end can be moved, along one of its earlier coordinates and
// across no wall, into the gap before that coordinate's own. Then the components above it are all above
// that gap too. The first cell of a component, in lexicographic order, is never skipped for this reason.
func (p path) isJoinedToEarlier(walls []wall) bool {
	return walls != nil && !p.short && slices.ContainsFunc(p.exits, func(s segment) bool {
		s.point = p.near
		return s.isClear(walls)
	})
}

// isGeneric reports whether a level's polynomials, with all earlier variables put in, have kept their
// degrees and have no root twice between them: then no factor of their full projection is zero here.
// What holds modulo a prime holds over the rationals.
func (l level) isGeneric(prime int) bool {
	f, product := zp.Prime(prime), zp.Poly{1}
	for i, p := range l.polys {
		image := make([]uint64, l.degrees[i]+1)
		for _, t := range p.Terms() {
			image[t.Exp[l.v]] = f.FromInt(t.Coef)
		}
		if image[l.degrees[i]] == 0 {
			return false
		}
		product = f.PolyMul(product, image)
	}
	return f.GCD(product, f.Derivative(product)).Degree() == 0
}

// fix returns the levels with x put for variable v.
func fix(levels []level, v int, x *big.Rat) []level {
	fixed := slices.Clone(levels)
	for i, l := range levels {
		fixed[i].polys, fixed[i].domain = nil, nil
		for _, p := range l.polys {
			fixed[i].polys = append(fixed[i].polys, p.At(v, x))
		}
		for _, c := range l.domain {
			fixed[i].domain = append(fixed[i].domain, poly.Constraint{Poly: c.Poly.At(v, x), Signs: c.Signs})
		}
	}
	return fixed
}
