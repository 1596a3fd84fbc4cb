package cad

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A gap is an open interval between roots, with its simplest rational.
type gap struct {
	Value *big.Rat
	Next  *big.Rat    // a larger one in it; if nil, it is found from end when needed
	end   *poly.Root  // nil for infinity
	mutex *sync.Mutex // guards the ends of all the gaps of a level
}

// gaps returns, in rising order, the gaps that the roots of a level leave in its domain.
// If they are to be saved, they need no roots.
func gaps(ctx context.Context, l level, vars int, saved bool) ([]gap, error) {
	roots, err := poly.RealRoots(ctx, l.polys...)
	if err != nil {
		return nil, err
	}
	var list []gap
	ends, mutex := slices.Concat([]*poly.Root{nil}, roots, []*poly.Root{nil}), new(sync.Mutex)
	for i := 0; i <= len(roots) && ctx.Err() == nil; i++ {
		if l.folded && ends[i+1] != nil && ends[i+1].CmpRat(new(big.Rat)) <= 0 || l.excludes(ends[i], ends[i+1]) {
			continue
		}
		g := gap{Value: poly.Between(ends[i], ends[i+1]), end: ends[i+1], mutex: mutex}
		alone := slices.Repeat([]*big.Rat{g.Value}, vars) // the constraints use no other variable by now
		if slices.ContainsFunc(l.domain, func(c poly.Constraint) bool { return !c.Holds(alone) }) {
			continue
		}
		if saved && l.pruned {
			g.Next = g.value(1)
		}
		list = append(list, g)
	}
	return list, ctx.Err()
}

// excludes reports whether a linear constraint is plainly false between two roots, which spares refining them.
func (l level) excludes(below, above *poly.Root) bool {
	if below == nil || above == nil {
		return false
	}
	lo, _ := below.Bounds()
	_, hi := above.Bounds()
	return slices.ContainsFunc(l.domain, func(c poly.Constraint) bool {
		fails := func(x *big.Rat) bool { return !c.Holds(slices.Repeat([]*big.Rat{x}, c.Poly.Vars())) }
		return c.Poly.TotalDegree() == 1 && fails(lo) && fails(hi)
	})
}

// value returns the simplest value, then the next one, then ever less special ones between those.
func (g gap) value(try int) *big.Rat {
	if try == 0 {
		return g.Value
	}
	next := g.Next
	if next == nil {
		g.mutex.Lock()
		next = poly.Between(poly.RationalRoot(g.Value), g.end)
		g.mutex.Unlock()
	}
	if try == 1 {
		return next
	}
	bits := min(4*try, 60)
	share := big.NewRat(rand.New(rand.NewPCG(uint64(try), 0)).Int64N(1<<bits)|1, 1<<bits)
	return share.Add(g.Value, share.Mul(share, new(big.Rat).Sub(next, g.Value)))
}
