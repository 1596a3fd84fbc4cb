package tape

import (
	"math/bits"
	"slices"
)

// maxCramer is the most unknowns that are solved for by minors. That takes more operations than
// elimination, but divides only by the determinant, so no small or zero pivot gets in the way.
const maxCramer = 5

// Solve solves a square system for several right-hand sides, which follow the n coefficients in each of
// the n rows. It returns a row of results for each unknown, and the values that it divides by.
func (t *Tape) Solve(rows [][]Value) (results [][]Value, pivots []Value, ok bool) {
	n := len(rows)
	if n > maxCramer {
		return t.eliminate(rows)
	}
	all, known := uint(1)<<n-1, map[[2]uint]Value{}
	var minor func(keptRows, keptColumns uint) Value
	minor = func(keptRows, keptColumns uint) Value {
		if keptRows == 0 {
			return One
		}
		v, ok := known[[2]uint{keptRows, keptColumns}]
		if !ok {
			var terms []Term
			i := bits.TrailingZeros(keptRows)
			for rest := keptColumns; rest != 0; rest &= rest - 1 {
				if j := bits.TrailingZeros(rest); rows[i][j] != Zero {
					sign := Value(bits.OnesCount(keptColumns^rest) & 1)
					terms = append(terms, Term{rows[i][j].signed(sign), minor(keptRows&^(1<<i), keptColumns&^(1<<j))})
				}
			}
			v = t.Dot(terms...)
			known[[2]uint{keptRows, keptColumns}] = v
		}
		return v
	}
	determinant := minor(all, all)
	inverse, ok := t.Inv(determinant)
	if !ok {
		return nil, nil, false
	}
	results = make([][]Value, n)
	for j := range results {
		for k := n; k < len(rows[0]); k++ {
			var terms []Term
			for i, row := range rows {
				terms = append(terms, Term{row[k].signed(Value(i+j) & 1), minor(all&^(1<<i), all&^(1<<j))})
			}
			results[j] = append(results[j], t.Mul(t.Dot(terms...), inverse))
		}
	}
	return results, []Value{determinant}, true
}

// eliminate is Crout's method, so that each entry is one sum.
func (t *Tape) eliminate(rows [][]Value) (results [][]Value, pivots []Value, ok bool) {
	n, width := len(rows), len(rows[0])
	rows = slices.Clone(rows)
	for i := range rows {
		rows[i] = slices.Clone(rows[i])
	}
	reduced := func(i, j, from, to int) Value {
		terms := []Term{{rows[i][j], One}}
		for k := from; k < to; k++ {
			terms = append(terms, Term{rows[i][k].Neg(), rows[k][j]})
		}
		return t.Dot(terms...)
	}
	for j := range n {
		best := -1
		for i := j; i < n; i++ {
			v := reduced(i, j, 0, j)
			if rows[i][j] = v; v != Zero && (best < 0 || t.Node(v).Fixed && !t.Node(rows[best][j]).Fixed) && t.IsUnit(v) {
				best = i
			}
		}
		if best < 0 {
			return nil, nil, false
		}
		rows[j], rows[best] = rows[best], rows[j]
		inverse, _ := t.Inv(rows[j][j])
		pivots = append(pivots, rows[j][j])
		for k := j + 1; k < width; k++ {
			rows[j][k] = t.Mul(reduced(j, k, 0, j), inverse)
		}
	}
	results = make([][]Value, n)
	for i := n - 1; i >= 0; i-- {
		for k := n; k < width; k++ {
			rows[i][k] = reduced(i, k, i+1, n)
		}
		results[i] = rows[i][n:]
	}
	return results, pivots, true
}
