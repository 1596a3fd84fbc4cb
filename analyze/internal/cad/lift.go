package cad

import (
	"cmp"
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/rootgen/rootgen/analyze/internal/checkpoint"
	"github.com/rootgen/rootgen/analyze/internal/parallel"
	"github.com/rootgen/rootgen/analyze/internal/progress"
	"github.com/rootgen/rootgen/analyze/internal/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A level is one variable, with the polynomials and constraints in it and the variables of earlier levels.
type level struct {
	v       int
	polys   []poly.Poly
	degrees []int // of polys in v, before any value is put in
	domain  []poly.Constraint
	pruned  bool // polys lack some factors of the next level's projection, which values must avoid all the same
}

// A gap is an open interval between roots, with a value in it.
type gap struct {
	Value *big.Rat
	Next  *big.Rat // a larger one, if others may be needed
}

// maxTries is how many values in a gap are tried before the earlier coordinates take the blame.
const maxTries = 4

// lift extends a point by the given levels, in which its coordinates so far have been put. It reports
// false if the point lies on a factor that was pruned, so that some components may have been missed.
func lift(ctx context.Context, levels []level, point []*big.Rat, isBase bool, visit func([][]*big.Rat) error) (bool, error) {
	here := levels[0]
	if isBase {
		progress.Report(ctx, "isolating roots", 0, 1)
	}
	list, err := gaps(ctx, here, len(levels) > 1)
	if err != nil {
		return false, err
	}
	list = slices.DeleteFunc(list, func(g gap) bool {
		alone := slices.Repeat([]*big.Rat{g.Value}, len(point)) // the constraints use no other variable by now
		return slices.ContainsFunc(here.domain, func(c poly.Constraint) bool { return !c.Holds(alone) })
	})
	extended := func(x *big.Rat) []*big.Rat {
		longer := slices.Clone(point)
		longer[here.v] = x
		return longer
	}
	if len(list) == 0 {
		return true, nil
	}
	if len(levels) == 1 {
		fibre := make([][]*big.Rat, len(list))
		for i, g := range list {
			fibre[i] = extended(g.Value)
		}
		return true, visit(fibre)
	}
	// Short coordinates first: they are cheap and belong to the wide cells, which matters if time runs out.
	slices.SortStableFunc(list, func(a, b gap) int { return a.Value.Denom().Cmp(b.Value.Denom()) })
	var done atomic.Int64
	var failed atomic.Bool
	err = parallel.Each(ctx, len(list), func(i int) (err error) {
		ok := false
		for try := 0; !ok && err == nil && (isBase || try < maxTries); try++ { // few values of the first variable fail
			x := list[i].value(try)
			if above := fix(levels[1:], here.v, x); !here.pruned || above[0].isGeneric(try) {
				ok, err = lift(ctx, above, extended(x), false, visit)
			}
			err = cmp.Or(err, ctx.Err())
		}
		if !ok {
			failed.Store(true)
		}
		if isBase {
			progress.Report(ctx, "sampling cells", int(done.Add(1)), len(list))
		}
		return err
	})
	return !failed.Load(), err
}

// gaps returns the open intervals that the roots of a level leave, each with its simplest rational.
func gaps(ctx context.Context, l level, withRoom bool) ([]gap, error) {
	job := func() ([]gap, error) {
		roots, err := poly.RealRoots(ctx, l.polys...)
		if err != nil {
			return nil, err
		}
		ends, list := slices.Concat([]*poly.Root{nil}, roots, []*poly.Root{nil}), make([]gap, len(roots)+1)
		for i := 0; i < len(list) && ctx.Err() == nil; i++ {
			g := &list[i]
			if g.Value = poly.Between(ends[i], ends[i+1]); withRoom {
				g.Next = poly.Between(poly.RationalRoot(g.Value), ends[i+1])
			}
		}
		return list, ctx.Err()
	}
	if withRoom {
		return checkpoint.Do(ctx, "gaps", l.polys, job)
	}
	return job()
}

// value returns the simplest value, then the next one, then ever less special ones between those.
func (g gap) value(try int) *big.Rat {
	switch try {
	case 0:
		return g.Value
	case 1:
		return g.Next
	}
	bits := min(4*try, 60)
	share := big.NewRat(rand.New(rand.NewPCG(uint64(try), 0)).Int64N(1<<bits)|1, 1<<bits)
	return share.Add(g.Value, share.Mul(share, new(big.Rat).Sub(g.Next, g.Value)))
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
