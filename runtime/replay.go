package runtime

import (
	"math/big"
	"slices"
)

// A recording is the row operations of a run of F4, without their numbers. Replaying it modulo another
// prime is arithmetic alone, in one array of values that starts with the residues of the inputs.
type recording struct {
	inputs     []*big.Int
	pivots     []sparseRow // each is monic
	reductions []rowReduction
	values     int // the length of that array
	width      int // of the widest matrix
}

// A sparseRow has the values from place at on, in rising columns. The multiples of a polynomial share its values.
type sparseRow struct {
	at      int
	columns []int32
}

// A rowReduction subtracts pivots from a row until rest is left. With several rows and no rest, it is the
// claim that each comes to zero, and is done on a random combination of them.
type rowReduction struct {
	rows     []sparseRow
	by       []int32 // pivots, by rising first column
	rest     sparseRow
	monic    bool // whether rest is then divided by its first value
	from, to int  // the columns that it touches
}

// A rowReducer does row operations modulo one prime. Its sums are zero between them.
type rowReducer struct {
	primeField
	values []uint64
	sums   []wideSum
}

// addRow is the solver's inner loop.
func (r *rowReducer) addRow(at int, columns []int32, factor uint64) {
	sums, values, p := r.sums, r.values[at:][:len(columns)], r.p
	for k, c := range columns {
		sum := &sums[c]
		*sum = sum.plus(values[k], factor, p)
	}
}

func (r *rowReducer) addCombination(rows []sparseRow) {
	weight := r.one
	for _, row := range rows {
		r.addRow(row.at, row.columns, weight)
		weight = r.product(weight, r.salt)
	}
}

// take returns the element in a column, and leaves zero there.
func (r *rowReducer) take(column int32) uint64 {
	sum := r.sums[column]
	r.sums[column] = wideSum{}
	return r.element(sum)
}

// cancel subtracts a multiple of a pivot, whose first column has been taken.
func (r *rowReducer) cancel(pivot sparseRow, taken uint64) {
	r.addRow(pivot.at+1, pivot.columns[1:], r.difference(0, taken))
}

func (r *rowReducer) makeMonic(values []uint64) {
	scale := r.reciprocal(values[0])
	for k, x := range values {
		values[k] = r.product(x, scale)
	}
}

// replay fills r.values, and reports whether every pivot was non-zero. If strict, it also requires that all
// which came to zero in the recorded run does so again.
func (rec *recording) replay(r *rowReducer, strict bool) bool {
	if r.values == nil {
		r.values, r.sums = make([]uint64, rec.values), make([]wideSum, rec.width)
	}
	for i, x := range rec.inputs {
		r.values[i] = r.ofInt(x)
	}
	for i := range rec.reductions {
		step := &rec.reductions[i]
		r.addCombination(step.rows)
		for _, k := range step.by {
			pivot := rec.pivots[k]
			r.cancel(pivot, r.take(pivot.columns[0]))
		}
		rest, touched := r.values[step.rest.at:][:len(step.rest.columns)], r.sums[step.from:step.to]
		for k, c := range step.rest.columns {
			rest[k] = r.take(c)
		}
		strayed := strict && slices.ContainsFunc(touched, func(s wideSum) bool { return r.element(s) != 0 })
		if clear(touched); strayed || step.monic && rest[0] == 0 {
			return false
		}
		if step.monic {
			r.makeMonic(rest)
		}
	}
	return true
}

// prune drops the reductions that the results do not depend on.
func (rec *recording) prune(results []sparseRow) {
	needed := make([]bool, rec.values+1)
	need := func(row sparseRow) { needed[row.at] = needed[row.at] || len(row.columns) > 0 }
	for _, row := range results {
		need(row)
	}
	var kept []rowReduction
	for i := len(rec.reductions) - 1; i >= 0; i-- {
		if step := rec.reductions[i]; len(step.rest.columns) > 0 && needed[step.rest.at] {
			need(step.rows[0])
			for _, k := range step.by {
				need(rec.pivots[k])
			}
			kept = append(kept, step)
		}
	}
	slices.Reverse(kept)
	rec.reductions = kept
}

// cost estimates the multiplications of a replay.
func (rec *recording) cost() (total int) {
	for _, step := range rec.reductions {
		total += 100 + len(step.rest.columns)
		for _, k := range step.by {
			total += len(rec.pivots[k].columns)
		}
	}
	return total + 4*len(rec.inputs)
}
