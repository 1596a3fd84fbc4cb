package strata

import (
	"cmp"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/geometry/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/geometry/signtable"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Limits on the search for a table of signs. They affect how strata read, and not what they say.
const (
	maxTableCells   = 5000 // in all rounds
	maxColumnTerms  = 70
	maxColumnDegree = 12
	maxColumns      = 8
	maxTableRounds  = 4
)

// bySigns describes the cells by the signs of a few polynomials, if it finds such.
//
// It picks polynomials whose signs tell the counts apart at the samples. That proves nothing until each
// keeps its sign on every cell, so it decomposes again for them, which may bring samples that need more.
func (s *space) bySigns(d decomposition) ([]piece, bool) {
	var invariant []*expr
	for round, left := 0, maxTableCells; ; round++ {
		if left -= d.size; left < 0 {
			return nil, false
		}
		leaves := d.root.leaves(nil, 0)
		if rows := rowsOf(leaves, invariant); signtable.Conflicts(rows) == nil {
			table, narrow := piecesOf(leaves, invariant, rows), piecesOf(leaves, invariant, signtable.WithFewColumns(rows))
			if length(narrow) < length(table) {
				return narrow, true
			}
			return table, true
		}
		if round == maxTableRounds {
			return nil, false
		}
		if invariant = chooseColumns(leaves, candidates(d.reasons)); invariant == nil {
			return nil, false
		}
		d = s.decompose(invariant, left)
	}
}

// candidates returns the short ones of reasons and the factors of their derivatives, the simpler first.
func candidates(reasons algebraic.Set) []*expr {
	var set algebraic.Set
	for _, e := range reasons {
		if len(e.Terms()) <= maxColumnTerms && e.TotalDegree() <= maxColumnDegree {
			set.Add(e)
			set.AddFactors(e.Derivative(e.Main))
		}
	}
	return slices.SortedStableFunc(slices.Values(set.Sorted()), func(a, b *expr) int { // the earlier parameter is the simpler
		return cmp.Or(a.TotalDegree()-b.TotalDegree(), len(a.Terms())-len(b.Terms()), b.Main-a.Main)
	})
}

// chooseColumns returns a few of candidates whose signs tell the leaves' counts, or nil.
func chooseColumns(leaves []leaf, candidates []*expr) (columns []*expr) {
	rows := rowsOf(leaves, candidates)
	if signtable.Conflicts(rows) != nil {
		return nil
	}
	needed, single := signtable.WithFewColumns(rows)[0].Signs, 0
	for k, e := range candidates {
		if needed[k] != signtable.Always {
			columns = append(columns, e)
		} else if len(e.Terms()) == 1 { // b = 0 reads better than b² - 4ac = 0, where a = 0
			columns, single = append(columns, e), single+1
		}
	}
	if len(columns)-single > maxColumns {
		return nil
	}
	return columns
}

func rowsOf(leaves []leaf, columns []*expr) []signtable.Row {
	rows := make([]signtable.Row, len(leaves))
	for i, l := range leaves {
		rows[i] = signtable.Row{Signs: make([]poly.Signs, len(columns)), Value: l.count}
		for k, e := range columns {
			rows[i].Signs[k] = signtable.Of(l.sample.Sign(e))
		}
	}
	return rows
}

func piecesOf(leaves []leaf, columns []*expr, rows []signtable.Row) (pieces []piece) {
	for _, rule := range signtable.Rules(rows) {
		p := piece{leaf: leaves[slices.MinFunc(rule.Rows, func(a, b int) int { return compareLeaves(leaves[a], leaves[b]) })]}
		for k, signs := range rule.Signs {
			if signs != signtable.Always {
				p.tests = append(p.tests, test{Constraint: algebraic.Constraint{Expr: columns[k], Signs: signs}})
			}
		}
		pieces = append(pieces, p)
	}
	return pieces
}
