package plan

import (
	"math"
	"math/rand/v2"

	"github.com/rootgen/rootgen/analyze"
)

// A Range is the typical values of a parameter. It only guides tuning, so it need not be exact.
type Range struct{ Lo, Hi float64 }

// A Box has a range for each parameter.
type Box []Range

// TypicalBox returns a model's typical ranges, kept finite and of positive width.
func TypicalBox(m *analyze.Model) Box {
	const limit = 0x1p500
	box := make(Box, len(m.Params))
	for i, p := range m.Params {
		lo, _ := p.Lo.Float64()
		hi, _ := p.Hi.Float64()
		lo, hi = min(max(lo, -limit), limit), min(max(hi, -limit), limit)
		box[i] = Range{lo, max(hi, lo+max(1/limit, math.Ldexp(math.Abs(lo), -30)))}
	}
	return box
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
			points[k][i] = r.Lo + float64(share*(r.Hi-r.Lo)) // the conversion forbids fusing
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
