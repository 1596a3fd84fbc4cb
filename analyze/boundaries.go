package analyze

import (
	"context"
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/answers/classify"
	"github.com/rootgen/rootgen/analyze/internal/answers/strata"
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
}

// Count returns the number of real solutions, or Infinite, that the strata give at a point of the domain.
// It returns false if none holds there.
func (b *Boundaries) Count(point []*big.Rat) (int, bool) {
	if found := b.Locate(point); len(found) > 0 {
		return found[0].Count, true
	}
	return 0, false
}

func findBoundaries(ctx context.Context, c *Classification, memory uint64) (*Boundaries, error) {
	b := &Boundaries{Table: strata.Table{Strata: []Stratum{}}}
	var err error
	b.Stopped, err = classify.Within(ctx, memory, func(ctx context.Context) error {
		table, err := strata.Cover(ctx, c.Model, c.Analysis)
		if table != nil {
			b.Table, b.Complete = *table, true
		}
		return err
	})
	return b, err
}
