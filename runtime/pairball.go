package runtime

import "math"

// A pairBall holds an exact number that is at most radius from a double word, and at most size from zero.
// After an overflow its radius is infinite or NaN, and then no sign is certain.
type pairBall struct {
	doubleWord
	radius, size float64
}

type pairPages [maxPages]*[pageSize]pairBall

func (p *pairPages) at(register int32) *pairBall {
	return &p[uint32(register)/pageSize%maxPages][uint32(register)%pageSize]
}

func newPairBall(centre doubleWord, radius float64) pairBall {
	return pairBall{centre, radius, float64((math.Abs(centre.hi) + radius) * boundSlack)}
}

// integerPairBall takes an integer's first digits. Each step errs by at most 4u² times its operands, which are
// below three times its result.
func integerPairBall(digits []int32, length int) pairBall {
	x, radius := doubleWord{hi: float64(digits[0])}, 0.0
	for _, digit := range digits[1:] {
		x = doubleWord{x.hi * digitBase, x.lo * digitBase}.plus(doubleWord{hi: float64(digit)})
	}
	if bits := digitBits * (length - len(digits)); bits > 0 {
		x = doubleWord{math.Ldexp(x.hi, bits), math.Ldexp(x.lo, bits)}
	}
	if length > 2 {
		radius = float64(16*len(digits)) * unitRoundoff * unitRoundoff * math.Abs(x.hi)
	}
	return newPairBall(x, radius)
}

// inverse needs a ball whose sign is certain. With c its centre, 1/x - 1/c = (c - x)/cx.
func (x *pairBall) inverse() pairBall {
	y, least := x.reciprocal(), math.Abs(x.hi)-float64((x.radius+math.Abs(x.lo))*(1+0x1p-50))
	share := x.radius/least + 16*unitRoundoff*unitRoundoff
	return newPairBall(y, float64(float64(share*math.Abs(y.hi))*boundSlack)+pairFloor)
}

// sum adds the products of pairs of registers, of which those before plusFrom are subtracted.
//
// Let T be the sum of the n products' sizes. The high words are multiplied and added exactly. What they
// leave and the cross products come to at most (n+3)uT, and are added with at most n+1 roundings each. Forming
// them loses 8u²T more, so the centre errs by at most (n+3)²u²T.
func (p *pairPages) sum(dest int32, factors []int32, plusFrom int) {
	var hi, lo, spread, total float64
	for i := 0; i+1 < len(factors); i += 2 {
		if i == plusFrom {
			hi, lo = -hi, -lo
		}
		a, b := p.at(factors[i]), p.at(factors[i+1])
		product := float64(a.hi * b.hi)
		rest := math.FMA(a.hi, b.hi, -product) + (float64(a.hi*b.lo) + float64(a.lo*b.hi))
		exact := twoSum(hi, product)
		hi, lo = exact.hi, lo+(exact.lo+rest)
		spread += float64(a.size*b.radius) + float64(b.size*a.radius)
		total += float64(a.size * b.size)
	}
	if plusFrom == len(factors) {
		hi, lo = -hi, -lo
	}
	steps := float64(len(factors)/2+3) * unitRoundoff
	*p.at(dest) = newPairBall(twoSum(hi, lo), float64((spread+float64(steps*steps*total))*boundSlack)+pairFloor)
}

// pairFloor outweighs what underflow loses in a sum. It is large enough that radii seldom become
// subnormal, which is slow.
const pairFloor = 0x1p-500
