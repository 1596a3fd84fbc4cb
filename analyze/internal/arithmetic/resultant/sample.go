package resultant

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// sample sets values to the result over t^lowest at each t of points, given how to move there. Without a move, t is
// the last axis, and the others must be set. It fails if a point is unlucky or ctx has ended.
func (ev *evaluator) sample(ctx context.Context, values, points []uint64, lowest int, move func(t uint64)) bool {
	f, dens := ev.field, make([]uint64, len(points))
	if f.IsNarrow() && !ev.sampleInBatches(ctx, values, dens, points, move) {
		return false
	}
	if move == nil {
		move = func(t uint64) { ev.set(len(ev.powers)-1, t) }
	}
	for i, t := range points {
		if dens[i] == 0 {
			move(t)
			if values[i], dens[i] = ev.fraction(); dens[i] == 0 || i%256 == 0 && ctx.Err() != nil {
				return false
			}
		}
		if lowest > 0 {
			dens[i] = f.Mul(dens[i], f.Pow(t, uint64(lowest)))
		}
	}
	f.InvertAll(dens)
	for i, inverse := range dens {
		values[i] = f.Mul(values[i], inverse)
	}
	return true
}

// sampleInBatches finds the fractions of most points. It leaves the others with a denominator of zero.
func (ev *evaluator) sampleInBatches(ctx context.Context, nums, dens, points []uint64, move func(t uint64)) bool {
	f, batch := ev.field, ev.field.NewBatch()
	var rows [2][]uint64
	for i := range rows { // with room for the row that Resultants may add
		size := ev.plans[min(i, len(ev.plans)-1)].sizes[len(ev.powers)] * zp.Width
		rows[i] = make([]uint64, size, size+zp.Width)
	}
	isDiscriminant := len(ev.plans) == 1
	if isDiscriminant {
		rows[1] = rows[1][zp.Width:]
	}
	for first := 0; first < len(points); first += zp.Width {
		var at zp.Lanes
		for lane := range at {
			at[lane] = points[min(first+lane, len(points)-1)]
		}
		if ev.fillRows(batch, rows, &at, move); isDiscriminant {
			batch.Derivative(rows[1], rows[0])
		}
		leads := zp.Lanes(rows[0][len(rows[0])-zp.Width:])
		if slices.Contains(leads[:], 0) || slices.Contains(rows[1][len(rows[1])-zp.Width:], 0) || ctx.Err() != nil {
			return false
		}
		num, den := batch.Resultants(rows[0], rows[1])
		for lane := range min(zp.Width, len(points)-first) {
			if isDiscriminant {
				num[lane], den[lane] = toDiscriminant(f, len(rows[1])/zp.Width, batch.Form(num[lane]), den[lane], leads[lane])
			}
			nums[first+lane], dens[first+lane] = num[lane], den[lane]
		}
	}
	return true
}

// fillRows sets the rows of each input to its polynomials in v at the points.
func (ev *evaluator) fillRows(batch *zp.Batch, rows [2][]uint64, at *zp.Lanes, move func(t uint64)) {
	last := len(ev.powers) - 1
	if move == nil {
		batch.MoveTo(at, len(ev.powers[last])-1)
		for i, pl := range ev.plans {
			if len(pl.runs[last]) < pl.sizes[last+1] {
				clear(rows[i])
			}
			for _, r := range pl.runs[last] {
				batch.Eval(rows[i], r.target, ev.stages[i][last][r.start:r.end])
			}
		}
		return
	}
	for lane, t := range at {
		move(t)
		for i, stages := range ev.stages {
			for k, c := range stages[last+1] {
				rows[i][k*zp.Width+lane] = batch.Form(c)
			}
		}
	}
}
