package runtime

import (
	"math"
	"math/bits"
)

// rightAngles are the float64s nearest kπ/2, for k from 1 to 8.
var rightAngles = [...]float64{
	0x1.921fb54442d18p+0, 0x1.921fb54442d18p+1, 0x1.2d97c7f3321d2p+2, 0x1.921fb54442d18p+2,
	0x1.f6a7a2955385ep+2, 0x1.2d97c7f3321d2p+3, 0x1.5fdbbe9bba775p+3, 0x1.921fb54442d18p+3,
}

// HalfAngle returns the direction (a, b) of half the angle that v radians stand for, with a length of
// about 2. That angle has the cosine (a² - b²)/(a² + b²) and the sine 2ab/(a² + b²), exactly.
//
// It is within 2^-51 max(1, |v|) of v, and -v gives its negative. The float64 nearest kπ/2 gives exactly
// that, for |k| ≤ 8. A v that is not finite is returned twice. All rounding is done on integers, and so
// is the same on every machine.
func HalfAngle(v float64) (a, b float64) {
	size := math.Abs(v)
	// Here the angle is 2 atan(v/2), which is within |v|³/12 < 2^-54 of v.
	if size < 0x1p-17 {
		return 2, v
	}
	if !(size <= math.MaxFloat64) {
		return v, v
	}
	// The angle is a number of half turns, and a rest of at most a quarter turn either way.
	turn := turnOf(size)
	odd, rest := (turn+1<<62)>>63 == 1, int64(turn<<1)>>1
	a, b = halfOfRest(uint64(max(rest, -rest)))
	if (turn+1<<20)<<2 < 1<<23 { // near a right angle
		for k, right := range rightAngles {
			if size == right && k%2 == 0 {
				a, b = 1.5, 1.5
			} else if size == right {
				a, b = 2, 0
			}
		}
	}
	if rest < 0 {
		b = -b
	}
	if odd { // a quarter turn more, to whichever side keeps a from being negative
		a, b = math.Abs(b), math.Copysign(a, -b)
	}
	if v < 0 {
		b = -b
	}
	return a, b
}

// turnOf returns a positive angle in units of 2^-64 turns, without the whole turns. The constant has
// a relative error below 2^-64 and the shift drops less than a unit, so it errs by under 2^-64 (size + 2π) radians.
func turnOf(size float64) uint64 {
	const perRadian = 0xa2f9836e4e44152a // 2^66/(2π)
	word := math.Float64bits(size)
	high, low := bits.Mul64(word&(1<<52-1)|1<<52, perRadian)
	switch shift := 1077 - int(word>>52); {
	case shift >= 64:
		return high >> (shift - 64)
	case shift >= 0:
		return high<<(64-shift) | low>>shift
	default:
		return low << -shift
	}
}

// halfOfRest returns twice the cosine and the sine of r, which is half of rest ≤ 2^62 units, so at most π/4.
//
// Numbers are in units of 2^-64. The series leave out less than r^18/18! < 2^-58, the products lose under
// 2^-60 in all, and rounding to 53 bits 2^-54. So the direction errs by under 1.1 √2 2^-54, and the whole angle by under 2^-52.
func halfOfRest(rest uint64) (a, b float64) {
	const quarterPi = 0xc90fdaa22168c235
	const one = 1<<64 - 1
	times := func(x, y uint64) uint64 {
		high, _ := bits.Mul64(x, y)
		return high
	}
	r := times(rest<<1, quarterPi) << 1
	square := times(r, r)
	// The series after their first terms, by Horner's rule. The divisors are factorials.
	cos, sin := times(square, one/20922789888000), times(square, one/355687428096000)
	cos, sin = times(square, one/87178291200-cos), times(square, one/1307674368000-sin)
	cos, sin = times(square, one/479001600-cos), times(square, one/6227020800-sin)
	cos, sin = times(square, one/3628800-cos), times(square, one/39916800-sin)
	cos, sin = times(square, one/40320-cos), times(square, one/362880-sin)
	cos, sin = times(square, one/720-cos), times(square, one/5040-sin)
	cos, sin = times(square, one/24-cos), times(square, one/120-sin)
	cos, sin = times(square, one/2-cos), times(square, one/6-sin)
	return float64(1<<53-int64((cos+1<<10)>>11)) * 0x1p-52, float64(int64((r-times(r, sin)+1<<10)>>11)) * 0x1p-52
}
