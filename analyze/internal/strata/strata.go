// Package strata counts a model's real solutions on the whole domain, boundaries included.
//
// It cuts the parameter space into cylindrical cells of every dimension on which the count is constant,
// and then describes them as briefly as it can.
package strata

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Infinite is the count where there are infinitely many real solutions.
const Infinite = -1

// sampleBits is the precision of the intervals around irrational numbers.
const sampleBits = 53

// A Stratum is the points of the domain that meet its Conditions and Bounds. They all have one count.
// Its polynomials are in the parameters.
type Stratum struct {
	Count      int
	Dimension  int
	Conditions []poly.Constraint
	Bounds     []Bound
	Sample     []algebraic.Coordinate
}

// A Bound compares a parameter with the Root-th distinct real root, from 1 upwards, of Poly in that parameter.
// Poly uses no later parameter, and has that root wherever the conditions on the earlier ones hold.
type Bound struct {
	Param int
	Signs poly.Signs // of the parameter minus the root
	Poly  poly.Poly
	Root  int
	Near  *big.Rat // close to the root if Poly uses no other parameter, or else nil
}

// Cover returns strata whose union is the domain, by rising count, Infinite last, and then by falling
// dimension. Strata of one count may overlap.
func Cover(ctx context.Context, m *model.Model, a *hermite.Analysis) (strata []Stratum, err error) {
	err = algebraic.Run(ctx, len(m.Unknowns)+len(m.Params), func(ring *algebraic.Ring) {
		s := newSpace(ring, m, a)
		whole := s.decompose(nil, math.MaxInt)
		strata = s.cylinders(whole)
		if table, ok := s.table(whole); ok && length(table) <= length(strata) {
			strata = table
		}
	})
	slices.SortStableFunc(strata, func(a, b Stratum) int {
		return cmp.Or(cmp.Compare(uint(a.Count), uint(b.Count)), b.Dimension-a.Dimension)
	})
	if err != nil {
		return nil, err
	}
	return strata, nil
}

// length measures how hard strata are to read. Long polynomials get a name, so a length is capped.
func length(strata []Stratum) (total int) {
	for _, s := range strata {
		for _, c := range s.Conditions {
			total += 1 + min(3, len(c.Poly.Terms()))
		}
		total += 8 * len(s.Bounds)
	}
	return total
}

// Contains reports whether a point of the domain is in the stratum.
func (s Stratum) Contains(point []*big.Rat) bool {
	if slices.ContainsFunc(s.Conditions, func(c poly.Constraint) bool { return !c.Holds(point) }) {
		return false
	}
	for _, b := range s.Bounds {
		fibre := b.Poly
		for v, value := range point[:b.Param] {
			fibre = fibre.At(v, value)
		}
		roots, _ := poly.RealRoots(context.Background(), fibre)
		if b.Root > len(roots) || !b.Signs.Has(-roots[b.Root-1].CmpRat(point[b.Param])) {
			return false
		}
	}
	return true
}
