// Package table precomputes certified answers: at every float64 of one parameter, or on the cells of a
// subdivision of the typical box of two or three.
package table

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A CountFunc returns the exact count at a point, or an error where there is none.
type CountFunc func(point []*big.Rat) (int, error)

// NoCount marks a range of Thresholds where the exact tier reports an error.
const NoCount = -1

// Thresholds give the answer at every finite float64: Counts[i] above Ends[i-1] and up to Ends[i].
// Neighbouring counts differ.
type Thresholds struct {
	Ends   []float64
	Counts []int
	Gaps   []float64 // between each and the next float64, a real number may have another answer
}

// NewThresholds takes polynomials in one parameter between whose roots the answer is constant.
func NewThresholds(ctx context.Context, boundary []poly.Poly, count CountFunc) (*Thresholds, error) {
	roots, err := poly.RealRoots(ctx, boundary...)
	if err != nil {
		return nil, err
	}
	t, ends := &Thresholds{}, []float64{math.MaxFloat64}
	previous := math.NaN() // the last root that is a float64
	for _, root := range roots {
		floor, exact := root.Floor()
		if ends = append(ends, floor+0); exact { // +0 turns -0 into 0
			below := math.Nextafter(floor, math.Inf(-1))
			if below == previous { // no float64 stands for the reals between the two
				t.Gaps = append(t.Gaps, below+0)
			}
			ends, previous = append(ends, below), floor
		} else if !math.IsInf(floor, 0) {
			t.Gaps = append(t.Gaps, floor+0)
		}
	}
	slices.Sort(ends)
	first := -math.MaxFloat64
	for _, end := range slices.Compact(ends) {
		if math.IsInf(end, 0) {
			continue
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		// The floats from first to end are one root, or have none between them.
		point := new(big.Rat).SetFloat64(end)
		if first < end {
			point = poly.Between(poly.RationalRoot(new(big.Rat).SetFloat64(first)), poly.RationalRoot(point))
		}
		n, err := count([]*big.Rat{point})
		if err != nil {
			n = NoCount
		}
		if last := len(t.Ends) - 1; last >= 0 && t.Counts[last] == n {
			t.Ends[last] = end
		} else {
			t.Ends, t.Counts = append(t.Ends, end), append(t.Counts, n)
		}
		first = math.Nextafter(end, math.Inf(1))
	}
	return t, nil
}

// Index returns the range that holds a finite x.
func (t *Thresholds) Index(x float64) int {
	i, _ := slices.BinarySearch(t.Ends, x)
	return i
}

// Bytes returns the size of the table in a generated package.
func (t *Thresholds) Bytes() int { return 12*len(t.Ends) + 8*len(t.Gaps) }
