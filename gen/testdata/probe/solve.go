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

// FromFields undoes Fields for one solution.
func FromFields[Solution any](row []float64) (s Solution) {
	for v, i := reflect.ValueOf(&s).Elem(), 0; i < v.NumField(); i++ {
		if f := v.Field(i); f.CanComplex() {
			f.SetComplex(complex(row[0], row[1]))
			row = row[2:]
		} else {
			f.SetFloat(row[0])
			row = row[1:]
		}
	}
	return s
}

const tolerance = 0x1p-40 + 0x1p-47 // the exact solver's values are rounded too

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
	got, want := m.Solve(x), m.SolveExactly(x)
	if len(got) != count || slices.ContainsFunc(got, func(s []float64) bool { return !has(want, s, tolerance) }) ||
		slices.ContainsFunc(want, func(s []float64) bool { return !has(got, s, tolerance) }) {
		return fmt.Errorf("%s: Solve%x is wrong: %v, want %d: %v", m.Name, x, got, count, want)
	}
	// Near a fold, the solutions just across it are the starts most likely to deceive.
	starts := want
	for _, scale := range []float64{1 - 1e-9, 1 + 1e-9} {
		nearby := slices.Clone(x)
		nearby[0] *= scale
		starts = slices.Concat(starts, m.Solve(nearby))
	}
	for _, start := range starts {
		if next, ok := m.Track(start, x); ok && !has(want, next, tolerance) {
			return fmt.Errorf("%s: Track from %v to %x is wrong: %v, want one of %v", m.Name, start, x, next, want)
		}
	}
	return nil
}

// checkPaths follows each solution of typical points over a small move and back.
func (p prober) checkPaths([][]float64, []int) error {
	if p.Solve == nil {
		return nil
	}
	tried, followed := 0, 0
	for range 60 {
		from := p.uniform(1)
		to := p.around(from, 1e-5)
		for _, start := range p.Solve(from) {
			tried++
			next, ok := p.Track(start, to)
			if ok && !has(p.Solve(to), next, 2*tolerance) {
				return fmt.Errorf("Track from %v to %x is wrong: %v", start, to, next)
			}
			if back, returned := p.Track(next, from); ok && returned && has([][]float64{start}, back, 2*tolerance) {
				followed++
			}
		}
	}
	if 100*followed < 97*tried {
		return fmt.Errorf("Track follows %d of %d solutions", followed, tried)
	}
	return nil
}
