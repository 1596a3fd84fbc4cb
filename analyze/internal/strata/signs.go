package strata

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/geometry/signtable"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Limits on the search for a table of signs. They affect how strata read, and not what they say.
const (
	maxTableCells   = 60000 // in all rounds
	maxColumnTerms  = 70
	maxColumnDegree = 16
	maxColumns      = 12 // beside single parameters
	maxTableRounds  = 6
)

// bySigns describes the cells by the signs of a few polynomials. It returns nil if it finds none.
//
// It picks polynomials whose signs tell the counts apart at the samples. That proves nothing until each
// keeps its sign on every cell, so it decomposes again for them, which may bring samples that need more.
func (s *space) bySigns(d decomposition) []piece {
	var invariant []*expr
	var reasons algebraic.Set
	var met []leaf // in all rounds, so that no choice fails twice
	for round, left := 0, maxTableCells; ; round++ {
		if left -= d.size; left < 0 {
			return nil
		}
		leaves := d.root.leaves(nil, 0)
		if signtable.Conflicts(rowsOf(leaves, invariant)) == nil {
			return shortestPieces(leaves, invariant)
		}
		if round == maxTableRounds {
			return nil
		}
		met = append(met, leaves...)
		reasons.AddFactors(d.reasons...)
		reasons.AddFactors(invariant...)
		if invariant = chooseColumns(met, candidates(reasons, false)); invariant == nil {
			if invariant = chooseColumns(met, candidates(reasons, true)); invariant == nil {
				return nil
			}
		}
		d = s.decompose(invariant, left)
	}
}

// candidates returns the short ones of reasons and the factors of their derivatives, the simpler first. With
// higher derivatives too, signs tell all roots of one polynomial apart, by Thom's lemma.
func candidates(reasons algebraic.Set, higher bool) []*expr {
	var set algebraic.Set
	for _, e := range reasons {
		if len(e.Terms()) > maxColumnTerms || e.TotalDegree() > maxColumnDegree {
			continue
		}
		set.Add(e)
		for v, slope := e.Main, e; slope.Uses(v) && (higher || slope == e); {
			slope = slope.Derivative(v)
			set.AddFactors(slope)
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

// shortestPieces tries all columns and the fewest, and prefers first the simple ones and then the others:
// one condition on a determinant often does the work of many on its entries.
func shortestPieces(leaves []leaf, columns []*expr) (best []piece) {
	slices.SortStableFunc(leaves, compareLeaves)
	rows, seen := rowsOf(leaves, columns), map[string]bool{}
	var distinct []leaf // the best of each pattern of signs
	for i, row := range rows {
		if key := fmt.Sprint(row.Signs); !seen[key] {
			seen[key], distinct = true, append(distinct, leaves[i])
		}
	}
	reversed := slices.Clone(columns)
	slices.Reverse(reversed)
	for _, order := range [][]*expr{columns, reversed} {
		rows := rowsOf(distinct, order)
		for _, rows := range [][]signtable.Row{rows, signtable.WithFewColumns(rows)} {
			if pieces := piecesOf(distinct, order, rows); best == nil || length(pieces) < length(best) {
				best = pieces
			}
		}
	}
	for _, p := range best {
		slices.SortFunc(p.tests, func(a, b test) int { return slices.Index(columns, a.Expr) - slices.Index(columns, b.Expr) })
	}
	return best
}

// piecesOf takes leaves with the better samples first.
func piecesOf(leaves []leaf, columns []*expr, rows []signtable.Row) (pieces []piece) {
	for _, rule := range signtable.Rules(rows) {
		p := piece{leaf: leaves[rule.Rows[0]]}
		for k, signs := range rule.Signs {
			if signs != signtable.Always {
				p.tests = append(p.tests, test{Constraint: algebraic.Constraint{Expr: columns[k], Signs: signs}})
			}
		}
		pieces = append(pieces, p)
	}
	return pieces
}
