package runtime

import "math"

// unitRoundoff is u: one float64 operation errs by at most u times its result, underflow apart.
const unitRoundoff = 0x1p-53

// doubleWordRoundoff is 64u², which bounds the error of each doubleWord operation relative to the
// size of its operands.
const doubleWordRoundoff = 0x1p-100

// A doubleWord is the unevaluated sum hi + lo, with |lo| <= u|hi|: about 106 bits.
//
// A product whose rounding error is captured is wrapped in float64(), which forbids the compiler to
// fuse it. The other products may be fused; that only makes them more accurate.
type doubleWord struct{ hi, lo float64 }

// twoSum returns a + b exactly (Knuth).
func twoSum(a, b float64) doubleWord {
	sum := a + b
	share := sum - a
	return doubleWord{sum, (a - (sum - share)) + (b - share)}
}

// plus errs by at most 4u²(|x| + |y|): it rounds twice, and each time a number below 2u(|x| + |y|).
func (x doubleWord) plus(y doubleWord) doubleWord {
	sum := twoSum(x.hi, y.hi)
	return twoSum(sum.hi, sum.lo+(x.lo+y.lo))
}

// times errs by at most 9u²|xy|: it drops lo × lo, and its four roundings are of numbers below u, u, 2u
// and 3u times |xy|. The last two lines are an exact sum, since |rest| <= |product| (Dekker).
func (x doubleWord) times(y doubleWord) doubleWord {
	product := float64(x.hi * y.hi)
	rest := math.FMA(x.hi, y.hi, -product) + (x.hi*y.lo + x.lo*y.hi)
	hi := product + rest
	return doubleWord{hi, rest - (hi - product)}
}

// reciprocal errs by at most 16u²/|x|. The residual 1 - xq is below 2u and found to within 3u²; one
// Newton step leaves its square, 4u², and the product with q adds 2u².
func (x doubleWord) reciprocal() doubleWord {
	q := 1 / x.hi
	residual := math.FMA(-x.hi, q, 1) - x.lo*q
	return twoSum(q, float64(residual*q))
}

func (x doubleWord) negative() doubleWord { return doubleWord{-x.hi, -x.lo} }

// A ball holds an exact number: it is at most err from the centre.
type ball struct {
	doubleWord
	err float64
}

// cancels reports whether the numbers add up to exactly zero. It overwrites them.
//
// Each step keeps the exact sum, and at the end no two numbers overlap in their bits (Shewchuk), so
// they cancel only if all are zero. Overflow leaves a NaN.
func cancels(addends ...float64) bool {
	var sum, size float64
	for _, x := range addends {
		sum, size = sum+x, size+math.Abs(x)
	}
	if math.Abs(sum) > size*0x1p-40 { // far more than the roundings of a few addends
		return false
	}
	for i := range addends {
		for j := range addends[:i] {
			exact := twoSum(addends[i], addends[j])
			addends[i], addends[j] = exact.hi, exact.lo
		}
	}
	for _, x := range addends {
		if x != 0 {
			return false
		}
	}
	return true
}
