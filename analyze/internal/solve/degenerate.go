package solve

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/triangular"
)

// A RealSet is the real solutions of a model at one point, however many its complex ones are.
type RealSet struct {
	Dimension int        `json:"dimension"` // -1 if there are none, and 0 if there are finitely many
	Real      []Solution `json:"real"`      // those finitely many, in rising order and without multiplicities
}

// RealSetAt is At, for a point of the domain that may be degenerate. Unless a slice shows the dimension, it goes
// by way of a triangular decomposition.
func RealSetAt(ctx context.Context, m *model.Model, at []*big.Rat, options Options) (*RealSet, error) {
	m = m.At(at)
	if dimension := dimensionBySlices(ctx, m); dimension > 0 {
		return &RealSet{Dimension: dimension, Real: []Solution{}}, nil
	}
	d, err := triangular.OfModel(ctx, m, triangular.Options{DimensionOnly: true})
	if err != nil {
		return nil, err
	}
	set := &RealSet{Dimension: -1, Real: []Solution{}}
	for _, c := range d.Components { // those of dimension 0 are disjoint
		if set.Dimension = len(c.Free); set.Dimension > 0 {
			return set, nil
		}
		finite := &model.Model{Unknowns: m.Unknowns, Constraints: c.Inequalities}
		for _, link := range c.Chain {
			finite.Equations = append(finite.Equations, link.Poly)
		}
		solutions, err := At(ctx, finite, nil, options)
		if err != nil {
			return nil, err
		}
		for _, s := range solutions.Real {
			set.Real = append(set.Real, Solution{Values: s.Values})
		}
	}
	slices.SortStableFunc(set.Real, func(a, b Solution) int { return slices.CompareFunc(a.Values, b.Values, compareValues) })
	return set, nil
}
