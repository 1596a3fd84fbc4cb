package probe

import (
	"fmt"
	"math"
	"reflect"
	"slices"
)

// Fields lists the real numbers in each solution.
func Fields[Solution any](solutions []Solution, _ error) (rows [][]float64) {
	for _, s := range solutions {
		var row []float64
		for v, i := reflect.ValueOf(s), 0; i < v.NumField(); i++ {
			if f := v.Field(i); f.CanComplex() {
				row = append(row, real(f.Complex()), imag(f.Complex()))
			} else {
				row = append(row, f.Float())
			}
		}
		rows = append(rows, row)
	}
	return rows
}

// has reports whether some solution is within tolerance of x. Angles near ±π may differ by a turn.
func has(solutions [][]float64, x []float64, tolerance float64) bool {
	return slices.ContainsFunc(solutions, func(s []float64) bool {
		return slices.EqualFunc(s, x, func(a, b float64) bool {
			gap := math.Abs(a - b)
			return a == b || min(gap, math.Abs(gap-2*math.Pi)) <= tolerance*max(1, math.Abs(b))
		})
	})
}

func (m Model) checkSolutions(x []float64, count int) error {
	if m.Solve == nil {
		return nil
	}
	const tolerance = 0x1p-40 + 0x1p-47 // the exact solver's values are rounded too
	got, want := m.Solve(x), m.SolveExactly(x)
	if len(got) != count || slices.ContainsFunc(got, func(s []float64) bool { return !has(want, s, tolerance) }) ||
		slices.ContainsFunc(want, func(s []float64) bool { return !has(got, s, tolerance) }) {
		return fmt.Errorf("%s: Solve%x is wrong: %v, want %d: %v", m.Name, x, got, count, want)
	}
	return nil
}
