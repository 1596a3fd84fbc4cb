package runtime

import "math"

// An outerTable has certified cells for all the space outside a box, in two or three parameters.
//
// With z = (x - centre) × scale, chart k is for the points whose largest |z_i| is the k-th. Its coordinates
// are w = 1/z_k in place k and z_i w in the others, and (coordinate - origin) × stretch runs from 1 to 2.
type outerTable struct {
	centres, scales [3]float64
	origin, stretch float64
	charts          []outerChart
}

type outerChart struct {
	cells cellTable
	grid  []uint16
}

// count looks a point up. A coordinate below 1.1 passes six roundings, and its map, which about halves it,
// rounds numbers below 4.2 and 2. So it errs by less than 8u, and the cells allow for 16u. An infinite z_k
// makes w zero, which no region holds; a NaN is outside the chart.
func (t *outerTable) count(point []float64) (int, bool) {
	var z [3]float64
	k := 0
	for i, x := range point {
		if z[i] = (x - t.centres[i]) * t.scales[i]; math.Abs(z[i]) > math.Abs(z[k]) {
			k = i
		}
	}
	chart, w := &t.charts[k], 1/z[k]
	z[k] = 1
	var at [3]uint64
	index := uint64(0)
	for i := range point {
		if at[i] = math.Float64bits((z[i]*w-t.origin)*t.stretch) ^ 0x3ff<<52; at[i]>>52 != 0 {
			return 0, false
		}
		index |= at[i] >> (52 - chart.cells.gridBits) << (uint(i) * chart.cells.gridBits)
	}
	if count := chart.cells.descend(chart.grid[index], at[0], at[1], at[2]); count < undecidedCell {
		return count, true
	}
	return 0, false
}
