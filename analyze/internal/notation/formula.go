package notation

import (
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A Comparison says that the sign of Left - Right is among Signs, which are one of the six relations.
type Comparison struct {
	Left  Sum
	Signs poly.Signs
	Right Sum
}

func (c Comparison) String() string { return newWriter(Plain).comparison(c) }

// Against0 compares a sum with zero. One that is linear in a single name is solved for that.
func Against0(s Sum, signs poly.Signs) Comparison {
	isName := func(p product) bool {
		return len(p.powers) == 1 && p.powers[0].inner == nil && p.powers[0].exponent == 1
	}
	if len(s) == 2 && len(s[0].powers) == 0 {
		s = Sum{s[1], s[0]}
	}
	if len(s) != 2 || !isName(s[0]) || len(s[1].powers) > 0 {
		return Comparison{Left: s, Signs: signs}
	}
	if s[0].coef.Sign() < 0 {
		signs = signs.Flip()
	}
	value := new(big.Rat).Quo(s[1].coef, s[0].coef)
	return Comparison{Name(s[0].powers[0].name), signs, Sum{{coef: value.Neg(value)}}}
}

// A Formula holds where one of its clauses does.
type Formula []Clause

// A Clause holds where All do, and Rest too unless it is nil.
type Clause struct {
	All  []Comparison
	Rest Formula
}

func (f Formula) String() string { return newWriter(Plain).formula(f) }

// And prints a conjunction.
func And(comparisons []Comparison) string { return Formula{{All: comparisons}}.String() }

// AnyOf returns the formula that holds where one of the conjunctions does. What several share is said once,
// unless they differ in their relations alone, and so read as a table.
func AnyOf(conjunctions [][]Comparison) Formula {
	const readableDepth = 2
	if !slices.ContainsFunc(conjunctions, func(list []Comparison) bool {
		return !slices.EqualFunc(list, conjunctions[0], func(a, b Comparison) bool { return a.Left.String() == b.Left.String() })
	}) {
		return grouped(conjunctions, 0)
	}
	return grouped(conjunctions, readableDepth)
}

func grouped(conjunctions [][]Comparison, depth int) (formula Formula) {
	has := func(list []Comparison, c Comparison) bool {
		return slices.ContainsFunc(list, func(d Comparison) bool { return d.Signs == c.Signs && d.String() == c.String() })
	}
	for rest := conjunctions; len(rest) > 0; {
		// Of the groups that share a comparison with the first conjunction, take that which saves most.
		shared, group, others := rest[0], rest[:1], rest[1:]
		for _, c := range rest[0] {
			var with, without [][]Comparison
			common := slices.Clone(rest[0])
			for _, list := range rest {
				if has(list, c) {
					with, common = append(with, list), slices.DeleteFunc(common, func(d Comparison) bool { return !has(list, d) })
				} else {
					without = append(without, list)
				}
			}
			if depth > 0 && len(common)*(len(with)-1) > len(shared)*(len(group)-1) {
				shared, group, others = common, with, without
			}
		}
		var remainders [][]Comparison
		for _, list := range group {
			remainders = append(remainders, slices.DeleteFunc(slices.Clone(list), func(c Comparison) bool { return has(shared, c) }))
		}
		clause := Clause{All: shared}
		if !slices.ContainsFunc(remainders, func(list []Comparison) bool { return len(list) == 0 }) {
			clause.Rest = grouped(remainders, depth-1)
		}
		formula, rest = append(formula, clause), others
	}
	return formula
}

// RootLegend explains what Root prints.
const RootLegend = "root(P, k) is the k-th real root of P, counted upwards, in the variable beside it."

// Root prints the index-th real root of a named polynomial, with its first digits if near is not nil.
func Root(name string, index int, near *big.Rat) string {
	if near == nil {
		return fmt.Sprintf("root(%s, %d)", name, index)
	}
	return fmt.Sprintf("root(%s, %d)~%s", name, index, new(big.Float).SetRat(near).Text('g', 6))
}

// Integers prints a list of numbers.
func Integers(values []int) string {
	texts := make([]string, len(values))
	for i, n := range values {
		texts[i] = strconv.Itoa(n)
	}
	return strings.Join(texts, ", ")
}

// Plural returns a number with its noun.
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
