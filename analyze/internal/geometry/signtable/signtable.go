// Package signtable turns a table of the signs of some polynomials, with a value for each row, into short
// formulas. Sign patterns that are not in the table are taken not to occur.
package signtable

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A Row is a value with one sign for each column. The simpler polynomials have the earlier columns.
type Row struct {
	Signs []poly.Signs
	Value int
}

// Of returns the set that holds only sign.
func Of(sign int) poly.Signs { return 1 << (sign + 1) }

// Always is the set of all signs: no condition.
const Always = poly.Negative | poly.Zero | poly.Positive

// A Rule is a conjunction: a set of signs for each column. All rows that meet it have one value.
type Rule struct {
	Signs []poly.Signs
	Value int
	Rows  []int // those that meet it
}

// Conflicts returns pairs of rows with the same signs and different values: one for each row that
// disagrees with the first of its signs.
func Conflicts(rows []Row) [][2]int {
	var conflicts [][2]int
	first := map[string]int{}
	for i, row := range rows {
		if earlier, ok := first[key(row.Signs)]; !ok {
			first[key(row.Signs)] = i
		} else if rows[earlier].Value != row.Value {
			conflicts = append(conflicts, [2]int{earlier, i})
		}
	}
	return conflicts
}

func key(signs []poly.Signs) string {
	text := make([]byte, len(signs))
	for i, s := range signs {
		text[i] = byte(s)
	}
	return string(text)
}

// Rules returns few and short rules such that each row meets one, for rows without conflicts.
func Rules(rows []Row) []Rule {
	var candidates []Rule
	seen := map[string]bool{}
	for _, row := range rows {
		if !seen[key(row.Signs)] {
			seen[key(row.Signs)] = true
			candidates = append(candidates, widen(rows, row))
		}
	}
	var rules []Rule
	uses := make([]int, len(rows))
	for {
		best, bestGain := Rule{}, 0
		for _, rule := range candidates {
			gain := 0
			for _, i := range rule.Rows {
				gain += 1 - min(1, uses[i])
			}
			if gain > bestGain {
				best, bestGain = rule, gain
			}
		}
		if bestGain == 0 {
			break
		}
		rules = append(rules, best)
		for _, i := range best.Rows {
			uses[i]++
		}
	}
	return slices.DeleteFunc(rules, func(rule Rule) bool { // an early rule may be covered by later ones
		if slices.ContainsFunc(rule.Rows, func(i int) bool { return uses[i] == 1 }) {
			return false
		}
		for _, i := range rule.Rows {
			uses[i]--
		}
		return true
	})
}

// WithFewColumns blanks each column, from the last, that the others can do without.
func WithFewColumns(rows []Row) []Row {
	if len(rows) == 0 {
		return nil
	}
	for column := range slices.Backward(rows[0].Signs) {
		blanked := slices.Clone(rows)
		for i := range blanked {
			blanked[i].Signs = slices.Clone(blanked[i].Signs)
			blanked[i].Signs[column] = Always
		}
		if Conflicts(blanked) == nil {
			rows = blanked
		}
	}
	return rows
}

// widen drops the conditions of a row, from the last, and then relaxes those left, while the value stays.
func widen(rows []Row, from Row) Rule {
	rule := Rule{Signs: slices.Clone(from.Signs), Value: from.Value}
	try := func(column int, signs poly.Signs, mustGain bool) {
		before := rule.Signs[column]
		if signs == before {
			return
		}
		rule.Signs[column] = signs
		if met, ok := rule.meet(rows); ok && (!mustGain || len(met) > len(rule.Rows)) {
			rule.Rows = met
		} else {
			rule.Signs[column] = before
		}
	}
	rule.Rows, _ = rule.meet(rows)
	for column := range slices.Backward(rule.Signs) {
		try(column, Always, false)
	}
	for column, signs := range rule.Signs {
		try(column, signs|signs.Flip(), true)
	}
	for column := range rule.Signs {
		for _, sign := range []poly.Signs{poly.Negative, poly.Positive, poly.Zero} {
			try(column, rule.Signs[column]|sign, true)
		}
	}
	return rule
}

// meet returns the rows that meet the rule, if they all have its value.
func (r Rule) meet(rows []Row) (met []int, ok bool) {
rows:
	for i, row := range rows {
		for column, signs := range r.Signs {
			if signs&row.Signs[column] == 0 {
				continue rows
			}
		}
		if row.Value != r.Value {
			return nil, false
		}
		met = append(met, i)
	}
	return met, true
}

// Constraints returns the conditions of the rule, given the polynomials of the columns.
func (r Rule) Constraints(columns []poly.Poly) []poly.Constraint {
	constraints := []poly.Constraint{}
	for column, signs := range r.Signs {
		if signs != Always {
			constraints = append(constraints, poly.Constraint{Poly: columns[column], Signs: signs})
		}
	}
	return constraints
}
