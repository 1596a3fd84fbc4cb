package model

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// maxMinors is how many minors of one size may be kept. It admits a full matrix of 10 rows.
const maxMinors = 256

// determinant returns that of a square matrix, which may have no rows.
func (l *lowering) determinant(m matrix) fraction {
	rows, scale := make([][]poly.Poly, m.rows), l.one
	for i := range rows {
		var common poly.Poly
		rows[i], common = l.overCommonDenominator(m.entries[i*m.cols:][:m.cols])
		scale = l.times(scale, common)
	}
	if l.failed || l.exceeded != "" {
		return l.whole(l.one)
	}
	if sharesMinors(rows) {
		return l.quotient(l.byMinors(rows), scale)
	}
	return l.quotient(l.shortened(l.byElimination(rows)), scale)
}

func (r *ring) overCommonDenominator(row []fraction) (nums []poly.Poly, common poly.Poly) {
	common = r.one
	r.spend(int64(len(row)))
	for _, f := range row {
		if !f.den.Equal(r.one) {
			_, rest := r.cancel(common, f.den)
			common = r.times(common, rest)
		}
	}
	for _, f := range row {
		if !common.Equal(r.one) && !f.isZero() {
			f = r.mul(f, r.whole(common))
		}
		nums = append(nums, f.num)
	}
	return nums, common
}

// eachStep calls visit for each way to add a column to a minor of the rows before row. A minor is a set of columns.
func eachStep(minors []uint64, row []poly.Poly, visit func(minor uint64, column int)) {
	for _, minor := range minors {
		for column, entry := range row {
			if minor>>column&1 == 0 && !entry.IsZero() {
				visit(minor, column)
			}
		}
	}
}

// sharesMinors reports whether the first rows, however many, have few minors that may be non-zero.
func sharesMinors(rows [][]poly.Poly) bool {
	minors := []uint64{0}
	for _, row := range rows {
		next := map[uint64]bool{}
		eachStep(minors, row, func(minor uint64, column int) { next[minor|1<<column] = true })
		if minors = slices.Collect(maps.Keys(next)); len(minors) > maxMinors {
			return false
		}
	}
	return true
}

// byMinors expands along each row in turn, and computes each minor once. It only ever multiplies by an
// entry, which makes it far quicker than elimination if there are many variables.
func (l *lowering) byMinors(rows [][]poly.Poly) poly.Poly {
	minors := map[uint64]poly.Poly{0: l.one}
	for _, row := range rows {
		next := map[uint64]poly.Poly{}
		eachStep(slices.Sorted(maps.Keys(minors)), row, func(minor uint64, column int) {
			entry := row[column]
			if bits.OnesCount64(minor>>column)%2 == 1 {
				entry = entry.Neg()
			}
			if l.spend(entryWork) {
				next[minor|1<<column] = l.limited(l.times(minors[minor], entry).Add(next[minor|1<<column]))
			}
		})
		for _, minor := range slices.Sorted(maps.Keys(next)) {
			next[minor] = l.shortened(next[minor])
		}
		minors = next
	}
	if whole, ok := minors[1<<len(rows)-1]; ok {
		return whole
	}
	return poly.Int(l.vars, 0)
}

// shortened uses cos² + sin² = 1 if that saves terms, as it does in the minors of a rotation.
func (l *lowering) shortened(p poly.Poly) poly.Poly {
	if short := l.onCircles(p); len(short.Terms()) < len(p.Terms()) {
		return short
	}
	return p
}

// byElimination is Bareiss's, in which every division is exact. For that, surds count as variables until the end.
func (r *ring) byElimination(rows [][]poly.Poly) poly.Poly {
	squares, previous, negative := r.squares, r.one, false
	r.squares = nil
	for k := range rows {
		pivot := slices.IndexFunc(rows[k:], func(row []poly.Poly) bool { return !row[k].IsZero() })
		if pivot < 0 || r.exceeded != "" {
			previous = poly.Int(r.vars, 0)
			break
		}
		rows[k], rows[k+pivot], negative = rows[k+pivot], rows[k], negative != (pivot > 0)
		for _, row := range rows[k+1:] {
			for j := k + 1; j < len(row) && r.spend(entryWork); j++ {
				if multiple := r.times(row[j], rows[k][k]).Sub(r.times(row[k], rows[k][j])); r.afford(multiple, previous) {
					row[j], _ = multiple.Div(previous)
				}
			}
		}
		previous = rows[k][k]
	}
	if r.squares = squares; negative {
		previous = previous.Neg()
	}
	return r.reduced(previous)
}
