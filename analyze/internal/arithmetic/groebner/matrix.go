package groebner

import (
	"context"
	"math/bits"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
)

// A multiple is a monomial times a known polynomial: the same coefficients in other columns.
type multiple struct {
	source  int
	columns []int32 // rising, as monomials fall
}

// A matrix is the shape of one F4 step. It holds no coefficients, so every prime can share it.
type matrix struct {
	width    int
	reducers []multiple // monic, with distinct first columns
	rows     []multiple
	goal     goal
}

func (m *matrix) entries() (n int) {
	for _, rows := range [][]multiple{m.reducers, m.rows} {
		for _, row := range rows {
			n += len(row.columns)
		}
	}
	return n
}

// A goal says what becomes of a matrix's rows once the reducers have acted.
type goal int

const (
	echelonForm  goal = iota // they reduce each other, and those that come to zero are dropped
	reducedTails             // nothing; and the reducers spare their leading terms
	normalForms              // nothing
)

// A vector is a sparse row with its coefficients.
type vector struct {
	columns []int32
	values  []uint64
}

// An echelon is the outcome of a step.
type echelon struct {
	vectors []vector   // monic
	origins []int      // the row that each vector came from
	uses    [][]uint64 // for each row, the set of columns whose reducers it needed
}

// A wide number is hi*2^64 + lo with hi below the prime: sums of products wait there for one reduction.
type wide struct{ hi, lo uint64 }

// eliminate reduces the rows by the reducers, on all cores, and then by each other. It calls rowDone
// for each row in both.
func (m *matrix) eliminate(ctx context.Context, f zp.Field, sources [][]uint64, rowDone func()) (echelon, error) {
	pivots := make([]vector, m.width)
	for _, r := range m.reducers {
		pivots[r.columns[0]] = vector{r.columns, sources[r.source]}
	}
	rests, result := make([]vector, len(m.rows)), echelon{uses: make([][]uint64, len(m.rows))}
	chunk := 1 + 1<<16/(1+m.width) // rows enough to be worth a core
	err := parallel.Each(ctx, (len(m.rows)+chunk-1)/chunk, func(job int) error {
		dense := make([]wide, m.width)
		for i := job * chunk; i < min(len(m.rows), (job+1)*chunk); i++ {
			result.uses[i] = make([]uint64, m.width/64+1)
			row := vector{m.rows[i].columns, sources[m.rows[i].source]}
			rests[i] = reduce(f, dense, row, pivots, m.goal == reducedTails, result.uses[i])
			rowDone()
		}
		return nil
	})
	if err != nil {
		return echelon{}, err
	}
	if m.goal != echelonForm {
		result.vectors = rests
		for i := range rests {
			result.origins = append(result.origins, i)
		}
		return result, nil
	}
	result.vectors, result.origins, err = interreduce(ctx, f, m.width, rests, rowDone)
	return result, err
}

// interreduce returns the reduced echelon form of rows, smallest leading monomial first, and the rows that span it.
func interreduce(ctx context.Context, f zp.Field, width int, rows []vector, rowDone func()) (vectors []vector, origins []int, err error) {
	// Few columns are left by now, so they are numbered afresh.
	place, kept := make([]int32, width), []int32(nil)
	for _, row := range rows {
		for _, c := range row.columns {
			place[c] = 1
		}
	}
	for c, present := range place {
		if present != 0 {
			place[c], kept = int32(len(kept)), append(kept, int32(c))
		}
	}
	pivots, dense, unused := make([]vector, len(kept)), make([]wide, len(kept)), make([]uint64, len(kept)/64+1)
	for i, row := range rows {
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
		if row = reduce(f, dense, renumber(row, place), pivots, false, unused); len(row.columns) > 0 {
			inverse := f.Inv(row.values[0])
			for k, v := range row.values {
				row.values[k] = f.Mul(v, inverse)
			}
			pivots[row.columns[0]], origins = row, append(origins, i)
		}
		rowDone()
	}
	for c, row := range slices.Backward(pivots) {
		if row.columns != nil && ctx.Err() == nil {
			pivots[c] = reduce(f, dense, row, pivots, true, unused)
			vectors = append(vectors, pivots[c])
		}
	}
	for _, v := range vectors {
		renumber(v, kept)
	}
	return vectors, origins, ctx.Err()
}

func renumber(v vector, to []int32) vector {
	for k, c := range v.columns {
		v.columns[k] = to[c]
	}
	return v
}

// reduce returns what the monic pivots leave of row, and notes in used which ones it took.
// The scratch space dense is zero before and after.
func reduce(f zp.Field, dense []wide, row vector, pivots []vector, keepLead bool, used []uint64) (rest vector) {
	if len(row.columns) == 0 {
		return vector{}
	}
	for k, c := range row.columns {
		dense[c].lo = row.values[k]
	}
	first := int(row.columns[0])
	for c := first; c < len(dense); c++ {
		if dense[c] == (wide{}) {
			continue
		}
		value := f.Reduce(dense[c].hi, dense[c].lo)
		dense[c] = wide{}
		switch pivot := pivots[c]; {
		case value == 0:
		case pivot.columns == nil || keepLead && c == first:
			rest.columns, rest.values = append(rest.columns, int32(c)), append(rest.values, value)
		default:
			used[c/64] |= 1 << (c % 64)
			addMultiple(dense, pivot.columns[1:], pivot.values[1:], f.P-value, f.P)
		}
	}
	return rest
}

// addMultiple is the inner loop. A product's high word is below p/4, so one subtraction restores hi < p.
func addMultiple(dense []wide, columns []int32, values []uint64, factor, p uint64) {
	values = values[:len(columns)]
	for k, c := range columns {
		sum := &dense[c]
		hi, lo := bits.Mul64(values[k], factor)
		lo, carry := bits.Add64(lo, sum.lo, 0)
		hi, _ = bits.Add64(hi, sum.hi, carry)
		sum.hi, sum.lo = min(hi, hi-p), lo
	}
}

// pruned returns the matrix without the rows that came to zero, and the reducers that only they needed.
func (m *matrix) pruned(e echelon) *matrix {
	small, used := &matrix{width: m.width, goal: m.goal}, make([]uint64, m.width/64+1)
	for _, i := range e.origins {
		small.rows = append(small.rows, m.rows[i])
		for k, word := range e.uses[i] {
			used[k] |= word
		}
	}
	for _, r := range m.reducers {
		if c := r.columns[0]; used[c/64]>>(c%64)&1 != 0 {
			small.reducers = append(small.reducers, r)
		}
	}
	return small
}
