package classify

import (
	"math/bits"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/hermite"
)

// Past these sizes a formula counts sign changes instead of listing signs.
const (
	maxAtoms   = 12
	maxClauses = 6
)

// formulas returns one for each count. If regions are complete, the signs that none of them has are free
// to fall to any count, which shortens the formulas.
func (c *catalogue) formulas(a *hermite.Analysis, regions []Region, complete, patterns bool) []Formula {
	counts := countsOf(regions)
	var clauses [][]Clause
	switch atoms := c.atoms(); {
	case complete && len(counts) == 1 && !patterns:
		clauses = [][]Clause{{{Signs: []Sign{}}}}
	case complete && patterns:
		clauses = c.realisedPatterns(regions, counts)
	case len(atoms) <= maxAtoms:
		table := c.truthTable(a, atoms, regions, complete)
		clauses = c.coverWithoutEmptyClauses(table, counts, atoms, regions)
	}
	formulas := []Formula{}
	for i, count := range counts {
		formula := Formula{Count: count}
		if clauses != nil {
			formula.Clauses = clauses[i]
		} else {
			formula.Clauses = c.byChanges(a, count)
		}
		formulas = append(formulas, formula)
	}
	c.renumber(formulas)
	for i, formula := range formulas {
		c.sortClauses(formula.Clauses)
		formulas[i].Text = formula.phrase(c.variables)
	}
	return formulas
}

// realisedPatterns lists for each count the signs at its samples, without those that are the same at all.
func (c *catalogue) realisedPatterns(regions []Region, counts []int) [][]Clause {
	names, polys := c.watched(true)
	signs := make([][]int, len(regions))
	for i, r := range regions {
		signs[i] = signsAt(polys, r.Sample)
	}
	clauses := make([][]Clause, len(counts))
	for i, r := range regions {
		clause := Clause{Signs: []Sign{}}
		for k, name := range names {
			if slices.ContainsFunc(signs, func(other []int) bool { return other[k] != signs[i][k] }) {
				clause.Signs = append(clause.Signs, Sign{name, signs[i][k]})
			}
		}
		at := slices.Index(counts, r.Count)
		clauses[at] = append(clauses[at], clause)
	}
	return clauses
}

// free marks the signs that no point has.
const free = -1

// truthTable returns the count for each choice of signs. Bit k of its index is set if atom k is negative.
func (c *catalogue) truthTable(a *hermite.Analysis, atoms []string, regions []Region, complete bool) []int {
	names, polys := c.watched(false)
	realised := map[string]bool{}
	for _, r := range regions {
		if complete {
			realised[regionKey(r.Signatures, signsAt(polys, r.Sample))] = true
		}
	}
	table := make([]int, 1<<len(atoms))
	for choice := range table {
		sign := func(name string) int { return 1 - 2*(choice>>slices.Index(atoms, name)&1) }
		var signatures, signs []int
		count, possible := 0, true
		if !slices.ContainsFunc(c.conditions, func(r condition) bool { return r.name == "" || !r.signs.Has(sign(r.name)) }) {
			signatures = c.signatures(sign)
			count, possible = countOf(a, signatures)
		}
		for _, name := range names {
			signs = append(signs, sign(name))
		}
		if table[choice] = count; !possible || complete && !realised[regionKey(signatures, signs)] {
			table[choice] = free
		}
	}
	return table
}

// signatures applies Jacobi's rule: each minor adds 1 if it has the sign of the one before, and -1 if not.
func (c *catalogue) signatures(sign func(atom string) int) []int {
	signatures := make([]int, len(c.matrices))
	for i, matrix := range c.matrices {
		signatures[i] = len(matrix.Minors) - 2*matrix.changes(sign)
	}
	return signatures
}

// A cube is the choices of signs that agree with signs in the bits of fixed.
type cube struct{ fixed, signs int }

func (c cube) has(choice int) bool { return choice&c.fixed == c.signs }

// cover returns few large cubes that admit every choice with the count and none with another.
func cover(table []int, count, atoms int) []cube {
	var wanted, barred []int
	for choice, value := range table {
		if value == count {
			wanted = append(wanted, choice)
		} else if value != free {
			barred = append(barred, choice)
		}
	}
	var candidates, chosen []cube
	for _, choice := range wanted {
		grown := cube{len(table) - 1, choice}
		for k := atoms - 1; k >= 0; k-- {
			if wider := (cube{grown.fixed &^ (1 << k), grown.signs &^ (1 << k)}); !slices.ContainsFunc(barred, wider.has) {
				grown = wider
			}
		}
		if !slices.Contains(candidates, grown) {
			candidates = append(candidates, grown)
		}
	}
	for len(wanted) > 0 && len(chosen) <= maxClauses {
		best, bestScore := cube{}, 0
		for _, candidate := range candidates {
			score := maxAtoms - bits.OnesCount(uint(candidate.fixed))
			for _, choice := range wanted {
				if candidate.has(choice) {
					score += maxAtoms + 1
				}
			}
			if score > bestScore {
				best, bestScore = candidate, score
			}
		}
		chosen, wanted = append(chosen, best), slices.DeleteFunc(wanted, best.has)
	}
	return chosen
}

func (c cube) clause(atoms []string) Clause {
	clause := Clause{Signs: []Sign{}}
	for k, name := range atoms {
		if c.fixed>>k&1 != 0 {
			clause.Signs = append(clause.Signs, Sign{name, 1 - 2*(c.signs>>k&1)})
		}
	}
	return clause
}

// byChanges restates the analysis's sum: a form of size n with v sign changes has the signature n - 2v.
func (c *catalogue) byChanges(a *hermite.Analysis, count int) (clauses []Clause) {
	main := Clause{Signs: []Sign{}, Changes: &Changes{Total: a.Offset - count*a.Divisor}}
	for _, relation := range c.conditions {
		if relation.name == "" {
			return []Clause{{Signs: []Sign{}}} // the count is 0 everywhere
		}
		sign := 1
		if relation.signs.Has(-1) {
			sign = -1
		}
		if count == 0 {
			clauses = append(clauses, Clause{Signs: []Sign{{relation.name, -sign}}})
		} else {
			main.Signs = append(main.Signs, Sign{relation.name, sign})
		}
	}
	for _, form := range a.Forms {
		main.Changes.Weights = append(main.Changes.Weights, 2*form.Weight)
		main.Changes.Total += form.Weight * len(form.Entries)
	}
	common := max(main.Changes.Total, -main.Changes.Total)
	for _, weight := range main.Changes.Weights {
		for weight = max(weight, -weight); weight != 0; {
			common, weight = weight, common%weight
		}
	}
	for i := range main.Changes.Weights {
		main.Changes.Weights[i] /= max(1, common)
	}
	main.Changes.Total /= max(1, common)
	return append(clauses, main)
}
