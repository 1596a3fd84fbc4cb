package analyze

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/classify"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/strata"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Infinite is the Count of a Stratum with infinitely many real solutions.
const Infinite = strata.Infinite

// A Stratum is the points of the domain that meet its Conditions, which Formula words. It has one Count
// of real solutions, a Dimension and an exact Sample point.
type Stratum = strata.Stratum

// Boundaries extend a classification to the whole domain: its Strata, of every dimension, cover that.
// There are none unless it is Complete. If it was Stopped all the same, it lacks only its Formulas.
type Boundaries struct {
	Complete bool            `json:"complete"`
	Stopped  classify.Reason `json:"stopped,omitempty"`
	strata.Table

	withAngles *Model // if it has angle parameters; the strata are then in their cosines and sines
}

// Count returns the number of real solutions, or Infinite, that the strata give at a point of the domain.
// It returns false if none holds there.
func (b *Boundaries) Count(point []*big.Rat) (int, bool) {
	if m := b.withAngles; m != nil {
		inner := m.InnerPoint(point)
		if slices.ContainsFunc(model.ValueConditions(m), func(c poly.Constraint) bool { return !c.Holds(inner) }) {
			return 0, true
		}
		point = model.CirclePoint(m, point)
	}
	if found := b.Locate(point); len(found) > 0 {
		return found[0].Count, true
	}
	return 0, false
}

func findBoundaries(ctx context.Context, c *Classification, memory uint64) (*Boundaries, error) {
	b := &Boundaries{Table: strata.Table{Strata: []Stratum{}}}
	m, analysis := c.Model, c.Analysis
	if m.Inputs != nil {
		b.withAngles, m, analysis = m, model.OnCircles(m), nil
	}
	var err error
	b.Stopped, err = classify.Within(ctx, memory, func(ctx context.Context) error {
		table, err := strata.Cover(ctx, m, analysis)
		if table != nil {
			b.Table, b.Complete = *table, true
		}
		return err
	})
	return b, err
}
