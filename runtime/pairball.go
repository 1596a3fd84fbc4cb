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
	return &p[register/pageSize&(maxPages-1)][register&(pageSize-1)]
}

func newPairBall(centre doubleWord, radius float64) pairBall {
	return pairBall{centre, radius, float64((math.Abs(centre.hi) + radius) * boundSlack)}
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
