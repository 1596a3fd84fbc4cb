// Package strata counts a model's real solutions on the whole domain, boundaries included.
//
// It cuts the parameter space into cylindrical cells of every dimension on which the count is constant,
// and then describes them as briefly as it can: by the signs of a few polynomials, or else by the roots
// that bound them.
package strata

import (
	"context"
	"math"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
)

const phase = "counting on boundaries"

// sampleBits is the precision of the intervals around irrational numbers.
const sampleBits = 53

// A piece is the points of the domain that pass some tests. Its leaf is a cell of its highest dimension.
type piece struct {
	leaf
	tests []test
}

// A test is a constraint on the sign of a polynomial, or if root is not nil, on that of its main variable
// minus its real root with the same index.
type test struct {
	algebraic.Constraint
	root *point
}

// Cover returns the table of a model. Its analysis may be nil, and only saves time. If ctx ends while it looks
// for formulas, it returns the table of cells with the error.
func Cover(ctx context.Context, m *model.Model, a *hermite.Analysis) (table *Table, err error) {
	progress.Report(ctx, phase, 0, 1)
	err = algebraic.Run(ctx, len(m.Unknowns)+len(m.Params), func(ring *algebraic.Ring) {
		s := newSpace(ring, m, a)
		whole := s.decompose(nil, math.MaxInt)
		cells := cylinders(whole)
		table = s.newTable(nil, cells, m.ParamNames())
		bySigns := s.bySigns(whole)
		if !slices.ContainsFunc(cells, piece.hasRoot) && (bySigns == nil || length(cells) < length(bySigns)) {
			bySigns = cells
		}
		if bySigns != nil {
			table = s.newTable(bySigns, cells, m.ParamNames())
		}
	})
	return table, err
}

func (p piece) hasRoot() bool {
	return slices.ContainsFunc(p.tests, func(t test) bool { return t.root != nil })
}

// length measures how hard pieces are to read: by their conditions, and by the polynomials in those.
func length(pieces []piece) (total int) {
	var used algebraic.Set
	for _, p := range pieces {
		for _, t := range p.tests {
			total++
			used.Add(t.Expr)
		}
	}
	for _, e := range used {
		total += min(8, len(e.Terms())-1)
	}
	return total
}
