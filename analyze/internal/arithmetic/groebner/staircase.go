package groebner

import "slices"

// FreeVariable returns the last variable in [from, to) of which no leading monomial is a power, or -1.
func FreeVariable(leads [][]int, from, to int) int {
	for v := to - 1; v >= from; v-- {
		isPower := func(exp []int) bool { return slices.Max(slices.Concat(exp[:v], []int{0}, exp[v+1:])) == 0 }
		if !slices.ContainsFunc(leads, isPower) {
			return v
		}
	}
	return -1
}

// Staircase returns the monomials that no lead divides, in rising order. It stops once it has more than limit.
func Staircase(leads [][]int, vars, limit int) [][]int {
	var found [][]int
	visit := func(exp []int) {
		if !slices.ContainsFunc(leads, func(lead []int) bool { return Divides(lead, exp) }) {
			found = append(found, exp)
		}
	}
	visit(make([]int, vars))
	for k := 0; k < len(found) && len(found) <= limit; k++ {
		for v := range vars { // each monomial is reached once, through its first variable
			next := slices.Clone(found[k])
			next[v]++
			if visit(next); found[k][v] > 0 {
				break
			}
		}
	}
	slices.SortFunc(found, Order{vars}.Compare)
	return found
}
