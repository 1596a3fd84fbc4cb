// Package bounds bounds the number of a model's isolated complex solutions, from its degrees and monomials alone.
package bounds

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/polytope"
	"github.com/rootgen/rootgen/analyze/internal/geometry/variety"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Bounds are numbers of complex solutions. Each is nil if it was not reached, and all but the generic ones
// are nil if the equations are fewer than the unknowns.
type Bounds struct {
	Unknowns  []string `json:"unknowns"`  // an angle and a complex unknown are two each
	Equations int      `json:"equations"` // if more than the unknowns, the bounds are for random combinations

	// These bound the isolated solutions, with their multiplicities, at every parameter value.
	Bezout           *big.Int   `json:"bezout"`
	Multihomogeneous *big.Int   `json:"multihomogeneous"`
	Groups           [][]string `json:"groups"`            // of unknowns, for Multihomogeneous
	MixedVolume      *big.Int   `json:"mixedVolume"`       // only those without a zero coordinate
	AffineVolume     *big.Int   `json:"affineMixedVolume"` // the mixed volume with a constant term in each equation

	// These hold at almost all parameter values, without the solutions that zero a divisor or a strict inequality.
	Generic          *big.Int `json:"generic"` // distinct ones
	WithMultiplicity *big.Int `json:"withMultiplicity"`
	Infinite         bool     `json:"infinite"`
}

// Fill sets the bounds of a model, the cheapest first, so that those found stand if it fails.
func (b *Bounds) Fill(ctx context.Context, m *model.Model) error {
	n, names := len(m.Unknowns), m.VariableNames()
	solutions, err := variety.New(ctx, len(names), m.Relations())
	if b.Unknowns, b.Equations = names[:n], len(m.Equations); err != nil {
		return err
	}
	if b.Equations = len(solutions.Zero); b.Equations < n {
		return b.count(ctx, solutions)
	}
	supports := squared(solutions.Zero, n)
	b.Bezout = big.NewInt(1)
	for _, s := range supports {
		b.Bezout.Mul(b.Bezout, big.NewInt(int64(s.Degree())))
	}
	// Counting and bounding may each take far longer than the other, and must not keep it from its answer.
	var counting sync.WaitGroup
	counting.Go(func() { err = b.count(ctx, solutions) })
	b.group(ctx, supports, names)
	failure := b.measure(ctx, supports)
	counting.Wait()
	return errors.Join(err, failure)
}

// squared returns the supports of n equations: each of those of highest degree, plus random multiples of all the
// surplus. An isolated solution of the whole system is one of these.
func squared(equations []poly.Poly, n int) []polytope.Support {
	degree := func(p poly.Poly) int { return polytope.NewSupport(n, p).Degree() }
	equations = slices.Clone(equations)
	slices.SortStableFunc(equations, func(a, b poly.Poly) int { return degree(b) - degree(a) })
	supports := make([]polytope.Support, n)
	for i := range supports {
		supports[i] = polytope.NewSupport(n, slices.Concat(equations[i:i+1], equations[n:])...)
	}
	return supports
}

func (b *Bounds) group(ctx context.Context, supports []polytope.Support, names []string) {
	best := bestGrouping(ctx, supports)
	b.Multihomogeneous = best.number
	for _, group := range best.groups() {
		var members []string
		for _, v := range group {
			members = append(members, names[v])
		}
		b.Groups = append(b.Groups, members)
	}
}

func (b *Bounds) measure(ctx context.Context, supports []polytope.Support) error {
	progress.Report(ctx, "mixed volume", 0, 1)
	volume, err := polytope.MixedVolume(ctx, supports)
	if err != nil {
		return err
	}
	b.MixedVolume = big.NewInt(volume)
	grown := false
	for i, s := range supports {
		supports[i] = s.WithOrigin()
		grown = grown || len(supports[i]) > len(s)
	}
	if grown {
		if volume, err = polytope.MixedVolume(ctx, supports); err != nil {
			return err
		}
	}
	b.AffineVolume = big.NewInt(volume)
	return nil
}

func (b *Bounds) count(ctx context.Context, solutions variety.Variety) error {
	progress.Report(ctx, "counting at a random point", 0, 1)
	fibre, err := solutions.Slice(len(b.Unknowns)).Pruned(ctx)
	if err != nil {
		return err
	}
	ideal, vars := fibre.Ideal()
	distinct, all, err := groebner.Count(ctx, ideal, vars)
	if b.Infinite = errors.Is(err, groebner.ErrInfinite); b.Infinite {
		return nil
	} else if err == nil {
		b.Generic, b.WithMultiplicity = big.NewInt(int64(distinct)), big.NewInt(int64(all))
	}
	return err
}
