package hermite

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A candidate is an element of the Gröbner basis with its leading coefficient, in the parameters.
type candidate struct {
	element, lead poly.Poly
}

// smallestGuard picks one candidate of each list so that their leading coefficients have few factors
// of low degree between them. It returns the elements and the factors.
func smallestGuard(choices [][]candidate) (chosen, guard []poly.Poly) {
	// The lists with the least choice go first: what they force on the guard is free for the others.
	choices = slices.Clone(choices)
	slices.SortStableFunc(choices, func(a, b []candidate) int { return len(a) - len(b) })
	for _, list := range choices {
		var best poly.Poly
		var bestFactors []poly.Poly
		bestCost := -1
		for _, c := range list {
			rest := fractions{c.lead.Vars(), guard}.from(c.lead).rest
			if bestCost >= 0 && rest.TotalDegree() > 2*bestCost {
				continue // not worth factoring
			}
			factors, cost := irreducibles(rest), 0
			for _, f := range factors {
				cost += f.TotalDegree()
			}
			if bestCost < 0 || cost < bestCost {
				best, bestFactors, bestCost = c.element, factors, cost
			}
		}
		chosen, guard = append(chosen, best), append(guard, bestFactors...)
	}
	slices.SortFunc(guard, poly.Compare)
	return chosen, guard
}
