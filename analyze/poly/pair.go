package poly

import (
	"math"
	"math/big"
	"math/bits"
)

// A pair is the sum of two floats, with |lo| ≤ u |hi| for u = 2^-53. Products whose rounding is
// accounted for apart are wrapped in float64, so that no machine fuses them.
type pair struct{ hi, lo float64 }

// pairError is 16u², the unit of the bounds below. They leave out underflow.
const pairError = 0x1p-102

// exactSum is Knuth's.
func exactSum(a, b float64) pair {
	sum := a + b
	fromB := sum - a
	return pair{sum, a - (sum - fromB) + (b - fromB)}
}

// plus rounds sums of up to u and 2u times |a| + |b|, so it errs by less than a unit of that.
func (a pair) plus(b pair) pair {
	sum := exactSum(a.hi, b.hi)
	return exactSum(sum.hi, sum.lo+(a.lo+b.lo))
}

// times drops up to u² |ab|, and rounds numbers of up to u, u, 2u and 3u times |ab|: less than a unit in all.
func (a pair) times(b pair) pair {
	hi := float64(a.hi * b.hi)
	lo := math.FMA(a.hi, b.hi, -hi) + (a.hi*b.lo + a.lo*b.hi)
	sum := hi + lo
	return pair{sum, lo - (sum - hi)} // exact, as hi is the larger
}

// over errs by less than 3 units. The remainder is within 3u |a|, and is found to 14u² |a|, by the counts
// above. Its quotient by b is taken to 3u of itself, which adds 9u² |a/b|.
func (a pair) over(b pair) pair {
	first := a.hi / b.hi
	return exactSum(first, a.plus(b.times(pair{hi: -first})).hi/b.hi)
}

// pairOf adds up the three or six leading words, and drops less than 2^-128 |x|. So it errs by less than 6 units.
// Beyond the range of floats it is infinite or NaN.
func pairOf(x *big.Int) (sum pair) {
	words := x.Bits()
	if len(words) == 1 && uint64(words[0]) < 1<<53 {
		return pair{hi: float64(x.Int64())}
	}
	const base = 1 << bits.UintSize
	dropped := max(0, len(words)-192/bits.UintSize)
	for i := len(words) - 1; i >= dropped; i-- {
		word := exactSum(float64(int64(uint64(words[i])>>32))*(1<<32), float64(uint32(words[i])))
		sum = pair{sum.hi * base, sum.lo * base}.plus(word)
	}
	scale := float64(x.Sign())
	for range dropped {
		scale *= base
	}
	return pair{sum.hi * scale, sum.lo * scale}
}
