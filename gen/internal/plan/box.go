package plan

import (
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/rootgen/rootgen/analyze"
)

// A Range is the typical values of a parameter. It only guides tuning, so it need not be exact.
type Range struct{ Lo, Hi float64 }

// A Box has a range for each parameter.
type Box []Range

// Outskirts is how many times as wide as the typical box the points lie that should still be quick.
const Outskirts = 4

// nearestRange returns a range as nearly as finite float64s can.
func nearestRange(lo, hi *big.Rat) Range {
	nearest := func(x *big.Rat) float64 {
		f, _ := x.Float64()
		return min(max(f, -math.MaxFloat64), math.MaxFloat64)
	}
	return Range{nearest(lo), nearest(hi)}
}

// TypicalBox returns the ranges to tune to: the stated ones, kept clear of overflow and of positive width.
func TypicalBox(m *analyze.Model) Box {
	const limit = 0x1p960
	box := make(Box, len(m.Params))
	for i, p := range m.Params {
		r := nearestRange(p.Lo, p.Hi)
		lo, hi := min(max(r.Lo, -limit), limit), min(max(r.Hi, -limit), limit)
		box[i] = Range{lo, max(hi, lo+max(1/limit, math.Ldexp(math.Abs(lo), -50)))}
	}
	return box
}

// Widened returns the box with the same centre that is so many times as wide.
func (b Box) Widened(times float64) Box {
	wide := make(Box, len(b))
	for i, r := range b {
		more := float64((times - 1) / 2 * (r.Hi - r.Lo))
		wide[i] = Range{r.Lo - more, r.Hi + more}
	}
	return wide
}

// Shortened rounds a point, in place, to few digits.
func (b Box) Shortened(point []float64) []float64 {
	for i, r := range b {
		point[i] = Short(point[i], CeilLog2(r.Hi-r.Lo)-8)
	}
	return point
}

// Rationals returns the numbers that a point's floats are.
func Rationals(point []float64) []*big.Rat {
	values := make([]*big.Rat, len(point))
	for i, x := range point {
		values[i] = new(big.Rat).SetFloat64(x)
	}
	return values
}

// Share returns the share of the points that count decides.
func Share(points [][]float64, count func([]float64) (int, bool)) float64 {
	decided := 0
	for _, point := range points {
		if _, ok := count(point); ok {
			decided++
		}
	}
	return float64(decided) / float64(len(points))
}

// Scales returns for each parameter the least k such that its typical values are at most 2^k in size.
func (b Box) Scales() []int {
	scales := make([]int, len(b))
	for i, r := range b {
		scales[i] = CeilLog2(max(-r.Lo, r.Hi))
	}
	return scales
}

// Sample returns n uniform points, the same ones on every machine.
func (b Box) Sample(n int, seed uint64) [][]float64 {
	source := rand.NewPCG(seed, 0x726f6f7467656e)
	points := make([][]float64, n)
	for k := range points {
		points[k] = make([]float64, len(b))
		for i, r := range b {
			share := math.Ldexp(float64(source.Uint64()>>11), -53)
			lo, hi := float64(r.Lo/2), float64(r.Hi/2) // halves cannot overflow, and the conversions forbid fusing
			points[k][i] = 2 * (lo + float64(share*(hi-lo)))
		}
	}
	return points
}

// CeilLog2 returns the least k with x <= 2^k, for x > 0.
func CeilLog2(x float64) int {
	fraction, k := math.Frexp(x)
	if fraction == 0.5 {
		return k - 1
	}
	return k
}

// Short returns the multiple of 2^k nearest to x.
func Short(x float64, k int) float64 { return math.Ldexp(math.Round(math.Ldexp(x, -k)), k) + 0 }
