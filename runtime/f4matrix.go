package runtime

import "slices"

// maxRecordingMemory bounds a run of F4, in units of four bytes, so that a hopeless system is refused.
const maxRecordingMemory = 1 << 27

// An f4Matrix is some rows, and a pivot for each of its monomials that the basis can cancel.
type f4Matrix struct {
	monomials  []int32 // of each column, falling
	pivots     []int32 // of each column: its place in the recording, or -1
	firstPivot int     // the place there of the first pivot that it was given
	rows       []sparseRow
	degree     int32
}

func (m *f4Matrix) monomialsOf(row sparseRow) []int32 {
	monomials := make([]int32, len(row.columns))
	for k, c := range row.columns {
		monomials[k] = m.monomials[c]
	}
	return monomials
}

// newMatrix adds the missing pivots to those given, and numbers the columns.
func (run *f4Run) newMatrix(pivots, rows []f4Multiple) (*f4Matrix, error) {
	rec := run.recording
	m := &f4Matrix{firstPivot: len(rec.pivots)}
	note := func(mono int32) {
		for int(mono) >= len(run.places) {
			run.places = append(run.places, 0)
		}
		if run.places[mono] == 0 {
			m.monomials, m.degree = append(m.monomials, mono), max(m.degree, run.entries[mono].degree)
			run.places[mono] = int32(len(m.monomials))
		}
	}
	expand := func(multiple f4Multiple) sparseRow {
		poly := run.polys[multiple.poly]
		row := sparseRow{poly.at, make([]int32, len(poly.monomials))}
		for k, mono := range poly.monomials {
			row.columns[k] = run.shifted(mono, poly.monomials[0], multiple.lead)
			note(row.columns[k])
		}
		run.memory += 8 + len(row.columns)
		return row
	}
	for _, pivot := range pivots {
		note(pivot.lead)
	}
	for _, pivot := range pivots {
		rec.pivots = append(rec.pivots, expand(pivot))
	}
	for _, row := range rows {
		m.rows = append(m.rows, expand(row))
	}
	for k := len(pivots); k < len(m.monomials); k++ {
		if poly := run.reducerOf(m.monomials[k]); poly >= 0 {
			rec.pivots = append(rec.pivots, expand(f4Multiple{poly, m.monomials[k]}))
		}
		if k%256 == 255 {
			if err := run.report(m, 0); err != nil {
				return nil, err
			}
		}
	}

	slices.SortFunc(m.monomials, func(a, b int32) int { return run.order(b, a) })
	m.pivots = make([]int32, len(m.monomials))
	for c, mono := range m.monomials {
		run.places[mono], m.pivots[c] = int32(c), -1
	}
	for _, list := range [][]sparseRow{rec.pivots[m.firstPivot:], m.rows} {
		for _, row := range list {
			for k, mono := range row.columns {
				row.columns[k] = run.places[mono]
			}
		}
	}
	for k := m.firstPivot; k < len(rec.pivots); k++ {
		m.pivots[rec.pivots[k].columns[0]] = int32(k)
	}
	clear(run.places)
	if len(m.monomials) > rec.width {
		rec.width, run.sums = len(m.monomials), make([]wideSum, len(m.monomials))
	}
	return m, nil
}

// echelon makes pivots of the rows that do not come to zero, reduces those by each other, and returns their columns.
func (run *f4Run) echelon(m *f4Matrix) (found []int32, err error) {
	var vanishing []sparseRow
	for i, streak := 0, 0; i < len(m.rows); i++ {
		if err := run.report(m, i); err != nil {
			return nil, err
		}
		// Most rows come to zero. After a few in a row, one combination may show that all the others do.
		if streak >= 2 && streak&(streak-1) == 0 && len(run.sweep(m, m.rows[i:], -1).rest.columns) == 0 {
			vanishing = append(vanishing, m.rows[i:]...)
			break
		}
		if rest := run.reduceRow(m, m.rows[i:i+1], -1, true); len(rest.columns) > 0 {
			run.setPivot(m, rest)
			found, streak = append(found, rest.columns[0]), 0
		} else {
			vanishing, streak = append(vanishing, m.rows[i]), streak+1
		}
	}
	run.pairsDone += len(m.rows)
	if len(vanishing) > 0 {
		all := slices.DeleteFunc(slices.Clone(m.pivots), func(k int32) bool { return k < 0 })
		run.record(rowReduction{rows: vanishing, by: all, to: len(m.pivots)})
	}
	slices.Sort(found)
	return found, run.reduceTails(m, found)
}

// reducedMatrix is newMatrix with pivots that are zero in each other's columns.
func (run *f4Run) reducedMatrix(pivots, rows []f4Multiple) (*f4Matrix, error) {
	m, err := run.newMatrix(pivots, rows)
	if err != nil {
		return nil, err
	}
	var columns []int32
	for c, k := range m.pivots {
		if k >= 0 {
			columns = append(columns, int32(c))
		}
	}
	return m, run.reduceTails(m, columns)
}

// reduceTails reduces the pivots of some rising columns by all the others.
func (run *f4Run) reduceTails(m *f4Matrix, columns []int32) error {
	for i := len(columns) - 1; i >= 0; i-- {
		if err := run.report(m, 0); err != nil {
			return err
		}
		run.setPivot(m, run.reduceRow(m, []sparseRow{run.recording.pivots[m.pivots[columns[i]]]}, columns[i], false))
	}
	return nil
}

func (run *f4Run) setPivot(m *f4Matrix, row sparseRow) {
	m.pivots[row.columns[0]] = int32(len(run.recording.pivots))
	run.recording.pivots = append(run.recording.pivots, row)
}

// pivotPoly makes a polynomial of the pivot of a column, and returns its index.
func (run *f4Run) pivotPoly(m *f4Matrix, column int32) int {
	row := run.recording.pivots[m.pivots[column]]
	run.polys = append(run.polys, f4Poly{row.at, m.monomialsOf(row)})
	return len(run.polys) - 1
}

// reduceRow returns what the pivots leave of one row, sparing a column, and records how. If a row that is to
// be made monic comes to zero, that is left for the caller to record.
func (run *f4Run) reduceRow(m *f4Matrix, row []sparseRow, spared int32, monic bool) sparseRow {
	if !monic && !slices.ContainsFunc(row[0].columns, func(c int32) bool { return c != spared && m.pivots[c] >= 0 }) {
		return row[0]
	}
	step := run.sweep(m, row, spared)
	if step.monic = monic; monic {
		if len(step.rest.columns) == 0 {
			return step.rest
		}
		run.makeMonic(run.values[step.rest.at:])
	}
	step.by, step.rest.columns = slices.Clone(step.by), slices.Clone(step.rest.columns)
	run.recording.values = len(run.values)
	run.record(step)
	return step.rest
}

func (run *f4Run) record(step rowReduction) {
	run.memory += 32 + len(step.by) + len(step.rest.columns)
	run.recording.reductions = append(run.recording.reductions, step)
}

// sweep reduces a combination of rows. Its result lasts until the next sweep.
func (run *f4Run) sweep(m *f4Matrix, rows []sparseRow, spared int32) rowReduction {
	run.values = run.values[:run.recording.values]
	step := rowReduction{rows: rows, from: len(m.pivots), to: len(m.pivots)}
	step.by, step.rest = run.last.by[:0], sparseRow{len(run.values), run.last.rest.columns[:0]}
	for _, row := range rows {
		if len(row.columns) > 0 {
			step.from = min(step.from, int(row.columns[0]))
		}
	}
	run.addCombination(rows)
	for c := int32(step.from); int(c) < step.to; c++ {
		if run.sums[c] == (wideSum{}) {
			continue
		}
		switch value, k := run.take(c), m.pivots[c]; {
		case value == 0:
		case k < 0 || c == spared:
			step.rest.columns, run.values = append(step.rest.columns, c), append(run.values, value)
		default:
			step.by = append(step.by, k)
			run.cancel(run.recording.pivots[k], value)
		}
	}
	run.last = step
	return step
}
