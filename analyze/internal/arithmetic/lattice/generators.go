package lattice

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// extend adds to the rows, for each place, the lightest combination that divides there.
func (f *form) extend(places []place) bool {
	var found [][]poly.Poly
	for _, p := range places {
		found = append(found, f.lightestCombination(p))
	}
	for k, combination := range found {
		if combination == nil {
			continue
		}
		zero := poly.Int(f.vars, 0)
		for i := range f.entries {
			f.entries[i] = append(f.entries[i], zero)
		}
		last := len(f.entries)
		f.entries, f.weights = append(f.entries, slices.Repeat([]poly.Poly{zero}, last+1)), append(f.weights, 0)
		if !f.replace(last, append(combination, slices.Repeat([]poly.Poly{zero}, last+1-len(combination))...), places[k].divisor(f.vars)) {
			f.remove(last)
		}
	}
	return len(f.entries) > f.rank
}

func (f *form) remove(i int) {
	f.entries, f.weights = slices.Delete(f.entries, i, i+1), slices.Delete(f.weights, i, i+1)
	for j := range f.entries {
		f.entries[j] = slices.Delete(f.entries[j], i, i+1)
	}
}

// keepLightestBasis drops each row that depends on lighter ones.
func (f *form) keepLightestBasis() {
	values := f.matrixAt(f.randomPoint(), func(int, int, []int) uint64 { return 1 })
	independent, dependent := echelon{field: f.field}, make([]bool, len(values))
	for _, i := range f.rowsByWeight() {
		rank := len(independent.rows)
		independent.add(values[i])
		dependent[i] = len(independent.rows) == rank
	}
	for i, drop := range slices.Backward(dependent) {
		if drop {
			f.remove(i)
		}
	}
}
