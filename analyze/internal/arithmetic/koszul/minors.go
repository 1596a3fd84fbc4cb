package koszul

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// chooseMinors returns a square part of each matrix that is not singular for the given coefficients. Its
// columns are the rows that the part before has left. It fails if there is none, as the resultant is zero.
func (c *Complex) chooseMinors(f zp.Field, coefficients []uint64) (minors [][]row, ok bool) {
	places := make([]int, c.sizes[0]) // of the columns in the part, or -1
	for k := range places {
		places[k] = k
	}
	width := len(places)
	for _, matrix := range c.matrices {
		e, left := newEchelon(f, width), 0
		var minor []row
		var next []int
		for _, whole := range matrix {
			var r row
			for _, x := range whole {
				if x.column = places[x.column]; x.column >= 0 {
					r = append(r, x)
				}
			}
			if len(minor) < width && e.add(r, coefficients) {
				minor, next = append(minor, r), append(next, -1)
			} else {
				next, left = append(next, left), left+1
			}
		}
		if len(minor) < width {
			return nil, false
		}
		// Rows that end early come first, which keeps the pivots short.
		slices.SortStableFunc(minor, func(a, b row) int { return a.last() - b.last() })
		minors, places, width = append(minors, minor), next, left
	}
	return minors, width == 0
}

func (r row) last() int {
	return slices.MaxFunc(r, func(a, b entry) int { return a.column - b.column }).column
}

// determinant returns the first minor, over the second, times the third and so on. It fails if a divisor is zero.
func determinant(f zp.Field, minors [][]row, coefficients []uint64) (uint64, bool) {
	products := [2]uint64{1, 1}
	for k, minor := range minors {
		e := newEchelon(f, len(minor))
		for _, r := range minor {
			if !e.add(r, coefficients) {
				e.det = 0
				break
			}
		}
		products[k%2] = f.Mul(products[k%2], e.det)
	}
	return f.Mul(products[0], f.Inv(products[1])), products[1] != 0
}

// An echelon is Gaussian elimination, one row at a time.
type echelon struct {
	field    zp.Field
	pivots   []zp.Poly // by column: the row that starts there, from there on
	inverses []uint64  // of the negatives of their first entries
	det      uint64    // once every column has a pivot
}

func newEchelon(f zp.Field, width int) *echelon {
	return &echelon{f, make([]zp.Poly, width), make([]uint64, width), 1}
}

// add reports whether the row is independent of those so far.
func (e *echelon) add(r row, coefficients []uint64) bool {
	f, dense := e.field, make([]uint64, len(e.pivots))
	for _, x := range r {
		if dense[x.column] = coefficients[x.slot]; x.negated {
			dense[x.column] = f.Neg(dense[x.column])
		}
	}
	for column, pivot := range e.pivots {
		switch value := dense[column]; {
		case value == 0:
		case pivot != nil:
			f.AddMultiple(dense[column:], pivot, f.Mul(value, e.inverses[column]))
		default:
			e.pivots[column], e.inverses[column], e.det = zp.Trim(dense[column:]), f.Neg(f.Inv(value)), f.Mul(e.det, value)
			for _, later := range e.pivots[column+1:] {
				if later != nil {
					e.det = f.Neg(e.det)
				}
			}
			return true
		}
	}
	return false
}
