package classify

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/geometry/signtable"
	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/poly"
)

// IsShort reports whether a report writes the polynomial out in its formulas.
func (p Polynomial) IsShort() bool { return p.Text != "" && len(p.Text) <= notation.ShortLength }

// OddFactors returns the names whose signs give that of the minor.
func (m Minor) OddFactors() (names []string) {
	for _, f := range m.Factors {
		if f.Power%2 == 1 {
			names = append(names, f.Name)
		}
	}
	return names
}

// UsedNames returns the polynomials and minors whose signs the formulas need, and the matrices whose sign changes they count.
func UsedNames(formulas []Formula, matrices []Matrix) map[string]bool {
	used := map[string]bool{}
	for _, formula := range formulas {
		for _, clause := range formula.Clauses {
			for _, s := range clause.Signs {
				used[s.Name] = true
			}
			for i, matrix := range matrices {
				if clause.Changes == nil || clause.Changes.Weights[i] == 0 {
					continue
				}
				used[matrix.Name] = true
				for _, minor := range matrix.Minors {
					for _, name := range minor.OddFactors() {
						used[name] = true
					}
				}
			}
		}
	}
	return used
}

// Conjunctions returns the clauses of a formula as comparisons, given how a polynomial or minor is written.
func Conjunctions(f Formula, variables []string, written func(name string) notation.Sum) [][]notation.Comparison {
	all := make([][]notation.Comparison, len(f.Clauses))
	for i, clause := range f.Clauses {
		for _, s := range clause.Signs {
			all[i] = append(all[i], notation.Against0(written(s.Name), signtable.Of(s.Sign)))
		}
		if clause.Changes != nil {
			var sum notation.Sum
			for matrix, weight := range clause.Changes.Weights {
				if weight != 0 {
					sum = append(sum, notation.Product(weight, ChangesName(matrix, variables))...)
				}
			}
			all[i] = append(all[i], notation.Comparison{Left: sum, Signs: poly.Zero, Right: notation.Product(clause.Changes.Total)})
		}
	}
	return all
}

// phrase returns the formula's Text, which has only names.
func (f Formula) phrase(variables []string) string {
	var formula notation.Formula
	for _, conjunction := range Conjunctions(f, variables, notation.Name) {
		if conjunction == nil {
			return "true"
		}
		formula = append(formula, notation.Clause{All: conjunction})
	}
	return formula.String()
}

// CountAt returns the count whose formula holds at a point of the domain. It returns false if there is none,
// and if a formula needs the sign of a polynomial that is zero there or of a minor that is not expanded.
func (f Findings) CountAt(point []*big.Rat) (count int, ok bool) {
	signs := map[string]int{}
	for _, p := range f.Polynomials {
		signs[p.Name] = p.Poly.Sign(point)
	}
	for name := range UsedNames(f.Formulas, f.Matrices) {
		if signs[name] == 0 && !slices.ContainsFunc(f.Matrices, func(m Matrix) bool { return m.Name == name }) {
			return 0, false
		}
	}
	holds := func(c Clause) bool {
		total := 0
		for i := 0; c.Changes != nil && i < len(f.Matrices); i++ {
			total += c.Changes.Weights[i] * f.Matrices[i].changes(func(name string) int { return signs[name] })
		}
		return (c.Changes == nil || total == c.Changes.Total) &&
			!slices.ContainsFunc(c.Signs, func(s Sign) bool { return signs[s.Name] != s.Sign })
	}
	for _, formula := range f.Formulas {
		if slices.ContainsFunc(formula.Clauses, holds) {
			return formula.Count, true
		}
	}
	return 0, false
}

// changes returns how often the sign changes along 1 and the minors.
func (m Matrix) changes(sign func(name string) int) (changes int) {
	before := 1
	for _, minor := range m.Minors {
		product := minor.Sign
		for _, f := range minor.Factors {
			if f.Power%2 == 1 {
				product *= sign(f.Name)
			}
		}
		if product != before {
			changes++
		}
		before = product
	}
	return changes
}
