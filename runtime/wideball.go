package runtime

import (
	"math"
	"math/bits"
)

// Programs give precisions and constants in digits of 28 bits. Wide numbers have limbs of two digits, in the
// base B = 2^56, so that 128 bits hold a column of a whole sum's products.
const (
	digitBits = 28
	digitBase = 1 << digitBits
	maxDigits = 32

	limbBits = 2 * digitBits
	limbBase = 1 << limbBits
	maxLimbs = (maxDigits + 3) / 2

	// maxExponent keeps sums of exponents, in bits too, within an int32.
	maxExponent = 1 << 24

	// wideFloor is in each radius that is not zero, so that none underflows to zero.
	wideFloor = 0x1p-900
)

// limbsFor allows for a first limb that is nearly empty.
func limbsFor(digits int) int { return (digits + 3) / 2 }

// A wideBall holds an exact number near ± the sum of limbs[i] B^(exponent-i). Limbs past its length are zero.
// Its radius and size, which bounds the number, are in units of B^exponent. Unless it is exactly zero, with
// size 0, its first limb is not zero or its radius is at least 1. So its size is from 1 to 3B.
type wideBall struct {
	radius, size float64
	exponent     int32
	length, sign uint8 // the sign is 1 if negative
	limbs        [maxLimbs]uint64
}

type widePages [maxPages]*[pageSize]wideBall

func (p *widePages) at(register int32) *wideBall {
	return &p[uint32(register)/pageSize%maxPages][uint32(register)%pageSize]
}

// leading returns the centre's absolute value in units of B^exponent, to within 2^-51 of the size.
func (x *wideBall) leading() float64 {
	return float64(int64(x.limbs[0])) + float64(int64(x.limbs[1]))/limbBase
}

// limbWeight returns B^-shift, or an upper bound once the shift is past all limbs.
func limbWeight(shift int32) float64 {
	return math.Float64frombits(uint64(1023-limbBits*min(uint32(shift), maxLimbs+1)) << 52)
}

// store sets x to at most so many of the limbs. The first has the weight B^top, which is the radius's unit too.
func (x *wideBall) store(limbs []uint64, sign uint8, top int32, radius float64, most int) {
	for len(limbs) > 0 && limbs[len(limbs)-1] == 0 {
		limbs = limbs[:len(limbs)-1]
	}
	for ; radius < 1 && len(limbs) > 0 && limbs[0] == 0; limbs = limbs[1:] {
		radius, top = radius*limbBase, top-1
	}
	for len(limbs) == 0 && 0 < radius && radius < 1 {
		radius, top = radius*limbBase, top-1
	}
	if len(limbs) > most {
		limbs, radius = limbs[:most], radius+limbWeight(int32(most-1))
	}
	copy(x.limbs[:], limbs)
	for i := len(limbs); i < int(x.length); i++ {
		x.limbs[i] = 0
	}
	x.length, x.sign, x.exponent, x.radius = uint8(len(limbs)), sign, top, radius*boundSlack
	if x.size = (x.leading() + x.radius) * boundSlack; x.size == 0 {
		x.exponent = 0
	}
}

// set stores a finite estimate times B^exponent. Two limbs hold a float64 that is no less than its radius.
func (x *wideBall) set(e estimate, exponent int32) {
	_, power := math.Frexp(max(math.Abs(e.mid), e.radius))
	shift := (power-1+20*limbBits)/limbBits - 20
	half := math.Float64frombits(uint64(1023-digitBits*shift) << 52)
	rest, radius := math.Abs(e.mid)*half*half, 0.0
	var limbs [2]uint64
	for i := range limbs {
		limbs[i] = uint64(int64(rest))
		rest = (rest - float64(int64(rest))) * limbBase
	}
	if e.radius > 0 {
		radius = e.radius*half*half + rest/(limbBase*limbBase) + wideFloor
	}
	x.store(limbs[:], uint8(math.Float64bits(e.mid)>>63), exponent+int32(shift), radius, maxLimbs)
}

// reround copies a ball, with another radius and precision.
func (x *wideBall) reround(from *wideBall, radius float64, most int) {
	x.store(from.limbs[:from.length], from.sign, from.exponent, radius, most)
}

// A column is hi × 2^64 + lo.
type column struct{ hi, lo uint64 }

func (c column) add(a, b uint64) column {
	hi, lo := bits.Mul64(a, b)
	lo, carry := bits.Add64(c.lo, lo, 0)
	hi, _ = bits.Add64(c.hi, hi, carry)
	return column{hi, lo}
}

// A tally is a sum under way. It is all zero between sums, but for what one sum notes of its terms.
type tally struct {
	sides     [2][2 * maxLimbs]column // what is added and what is subtracted, with room for a window from any column
	limbs     [maxLimbs + 2]uint64
	exponents [maxSumTerms]int32
	spreads   [maxSumTerms]float64
}

// round stores the difference of the sides' first columns, each below 2^124, and clears them. The first has the
// weight B^top, which is the radius's unit too.
func (t *tally) round(x *wideBall, columns int, top int32, radius float64, most int) {
	var hi, lo uint64 // the carry, in two's complement
	limbs := t.limbs[:columns+2]
	for i := columns - 1; i >= 0; i-- {
		plus, minus := &t.sides[0][i], &t.sides[1][i]
		var carry uint64
		lo, carry = bits.Add64(lo, plus.lo, 0)
		hi, _ = bits.Add64(hi, plus.hi, carry)
		lo, carry = bits.Sub64(lo, minus.lo, 0)
		hi, _ = bits.Sub64(hi, minus.hi, carry)
		*plus, *minus, limbs[i+2] = column{}, column{}, lo%limbBase
		hi, lo = uint64(int64(hi)>>limbBits), hi<<(64-limbBits)|lo>>limbBits
	}
	limbs[0], limbs[1] = (hi<<(64-limbBits)|lo>>limbBits)%limbBase, lo%limbBase
	sign := hi >> 63
	for i, carry, flip := len(limbs)-1, sign, sign*(limbBase-1); i >= 0; i-- {
		limb := limbs[i] ^ flip + carry
		limbs[i], carry = limb%limbBase, limb/limbBase
	}
	x.store(limbs, uint8(sign), top+2, radius/(limbBase*limbBase), most)
}

// sum adds the products of pairs of registers, of which those before plusFrom are subtracted.
//
// It forms only the first k columns, and none far below the radius. A product of numbers with m and more limbs
// loses at most m products of limbs in each further column, and so less than m B^(2-k) in all.
func (p *widePages) sum(t *tally, dest int32, factors []int32, plusFrom, most int) (inRange bool) {
	const none = math.MinInt32 / 2
	terms, top, inexact := len(factors)/2, int32(none), 0.0
	exponents, spreads := t.exponents[:terms], t.spreads[:terms]
	for i := range exponents {
		a, b := p.at(factors[2*i]), p.at(factors[2*i+1])
		exponent, spread := a.exponent+b.exponent, float64(a.size*b.radius)+float64(b.size*a.radius)
		if a.size*b.size == 0 {
			exponent = none
		}
		exponents[i], spreads[i], top, inexact = exponent, spread, max(top, exponent), inexact+spread
	}
	radius := 0.0
	for i, exponent := range exponents {
		radius += float64(spreads[i] * limbWeight(top-exponent))
	}
	spare := int(math.Float64bits(radius)>>52) - 1023 - bits.Len(uint(terms*most))
	columns, cut := max(1, min(most, (3*limbBits-1-spare)/limbBits)), 0
	for i, exponent := range exponents {
		a, b := p.at(factors[2*i]), p.at(factors[2*i+1])
		side := a.sign ^ b.sign ^ uint8(uint32(2*i-plusFrom)>>31)
		shift, length := int(top-exponent), int(a.length)+int(b.length)-1
		if length > columns-shift {
			length, cut = columns-shift, cut+int(min(a.length, b.length))
		}
		if length > 0 {
			addLimbProducts((*[maxLimbs]column)(t.sides[side&1][shift:]), &a.limbs, &b.limbs, length)
		}
	}
	if inexact != 0 || cut > 0 {
		radius += float64(float64(cut)*(limbBase*limbBase)*limbWeight(int32(columns))) + wideFloor
	}
	x := p.at(dest)
	t.round(x, columns, top, radius, most)
	return -maxExponent < x.exponent && x.exponent < maxExponent
}

// addLimbProducts adds the first columns of a product. The common ones are unrolled, which halves their time.
func addLimbProducts(c *[maxLimbs]column, a, b *[maxLimbs]uint64, columns int) {
	switch columns {
	default:
		for k := 8; k < columns; k++ {
			total := c[k]
			for i, limb := range a[:k+1] {
				total = total.add(limb, b[k-i])
			}
			c[k] = total
		}
		fallthrough
	case 8:
		c[7] = c[7].add(a[0], b[7]).add(a[1], b[6]).add(a[2], b[5]).add(a[3], b[4]).add(a[4], b[3]).add(a[5], b[2]).add(a[6], b[1]).add(a[7], b[0])
		fallthrough
	case 7:
		c[6] = c[6].add(a[0], b[6]).add(a[1], b[5]).add(a[2], b[4]).add(a[3], b[3]).add(a[4], b[2]).add(a[5], b[1]).add(a[6], b[0])
		fallthrough
	case 6:
		c[5] = c[5].add(a[0], b[5]).add(a[1], b[4]).add(a[2], b[3]).add(a[3], b[2]).add(a[4], b[1]).add(a[5], b[0])
		fallthrough
	case 5:
		c[4] = c[4].add(a[0], b[4]).add(a[1], b[3]).add(a[2], b[2]).add(a[3], b[1]).add(a[4], b[0])
		fallthrough
	case 4:
		c[3] = c[3].add(a[0], b[3]).add(a[1], b[2]).add(a[2], b[1]).add(a[3], b[0])
		fallthrough
	case 3:
		c[2] = c[2].add(a[0], b[2]).add(a[1], b[1]).add(a[2], b[0])
		fallthrough
	case 2:
		c[1] = c[1].add(a[0], b[1]).add(a[1], b[0])
		fallthrough
	case 1:
		c[0] = c[0].add(a[0], b[0])
	}
}
