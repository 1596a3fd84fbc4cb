// Package zp is arithmetic modulo word-sized primes, and the way back to integers and rationals.
package zp

import (
	"math/big"
	"math/bits"
)

// A Field is the integers modulo a prime below 2^62. Its elements are plain residues in [0, P).
type Field struct {
	P          uint64
	shift      uint   // P<<shift has its top bit set
	reciprocal uint64 // floor((2^128-1) / (P<<shift)) - 2^64
}

// NewField returns the field of the prime p.
func NewField(p uint64) Field {
	shift := uint(bits.LeadingZeros64(p))
	reciprocal, _ := bits.Div64(^(p << shift), ^uint64(0), p<<shift)
	return Field{p, shift, reciprocal}
}

// Add returns a + b.
func (f Field) Add(a, b uint64) uint64 { return min(a+b, a+b-f.P) }

// Sub returns a - b.
func (f Field) Sub(a, b uint64) uint64 { return min(a-b, a-b+f.P) }

// Neg returns -a.
func (f Field) Neg(a uint64) uint64 { return f.Sub(0, a) }

// Mul returns a times b.
func (f Field) Mul(a, b uint64) uint64 { return f.divide(bits.Mul64(a<<(f.shift&63), b)) }

// Reduce returns the residue of hi*2^64 + lo, for hi < P.
func (f Field) Reduce(hi, lo uint64) uint64 {
	return f.divide(hi<<(f.shift&63)|lo>>((64-f.shift)&63), lo<<(f.shift&63))
}

// divide is Möller and Granlund's remainder by a normalised divisor with a known reciprocal.
func (f Field) divide(hi, lo uint64) uint64 {
	d := f.P << (f.shift & 63)
	q1, q0 := bits.Mul64(hi, f.reciprocal)
	q0, carry := bits.Add64(q0, lo, 0)
	r := lo - (q1+hi+carry+1)*d
	if r > q0 {
		r += d
	}
	return min(r, r-d) >> (f.shift & 63)
}

// Pow returns a to the power k.
func (f Field) Pow(a, k uint64) uint64 {
	power := uint64(1)
	for ; k > 0; k >>= 1 {
		if k&1 != 0 {
			power = f.Mul(power, a)
		}
		a = f.Mul(a, a)
	}
	return power
}

// Inv returns 1/a, or 0 for 0.
func (f Field) Inv(a uint64) uint64 {
	r0, r1, s0, s1 := f.P, a, int64(0), int64(1)
	for r1 != 0 {
		q := r0 / r1
		r0, r1, s0, s1 = r1, r0-q*r1, s1, s0-int64(q)*s1
	}
	return min(uint64(s0), uint64(s0)+f.P)
}

// FromInt returns the residue of x.
func (f Field) FromInt(x *big.Int) uint64 {
	var r uint64
	words := x.Bits()
	if bits.UintSize == 64 && len(words) >= 4*blockWords {
		r, words = f.fromBlocks(words), words[:len(words)%blockWords]
	}
	for i := len(words) - 1; i >= 0; i-- {
		if bits.UintSize == 64 {
			r = f.Reduce(r, uint64(words[i]))
		} else {
			r = f.Reduce(r>>32, r<<32|uint64(words[i]))
		}
	}
	if x.Sign() < 0 {
		return f.Neg(r)
	}
	return r
}

const blockWords = 4

// fromBlocks is Horner's rule on the leading whole blocks of words, with one reduction for each block.
func (f Field) fromBlocks(words []big.Word) (r uint64) {
	w1 := f.Reduce(1, 0)
	w2 := f.Reduce(w1, 0)
	w3 := f.Reduce(w2, 0)
	w4 := f.Reduce(w3, 0)
	for i := len(words) - blockWords; i >= 0; i -= blockWords {
		hi, lo := uint64(0), uint64(words[i])
		for _, term := range [...][2]uint64{{uint64(words[i+1]), w1}, {uint64(words[i+2]), w2}, {uint64(words[i+3]), w3}, {r, w4}} {
			h, l := bits.Mul64(term[0], term[1]) // h is below P
			var carry uint64
			lo, carry = bits.Add64(lo, l, 0)
			hi = f.Add(hi, h+carry)
		}
		r = f.Reduce(hi, lo)
	}
	return r
}

// FromInts is FromInt for each of many. They share the powers of a word, and have one reduction each.
func (f Field) FromInts(list []*big.Int) []uint64 {
	residues, powers := make([]uint64, len(list)), []uint64{1}
	for i, x := range list {
		words := x.Bits()
		if len(words) < 3 || len(list) < 3 || bits.UintSize != 64 {
			residues[i] = f.FromInt(x)
			continue
		}
		for len(powers) < len(words) {
			powers = append(powers, f.Reduce(powers[len(powers)-1], 0))
		}
		var top, hi, lo, carry uint64
		for k, power := range powers[:len(words)] {
			h, l := bits.Mul64(uint64(words[k]), power)
			lo, carry = bits.Add64(lo, l, 0)
			hi, carry = bits.Add64(hi, h, carry)
			top, _ = bits.Add64(top, 0, carry)
		}
		if residues[i] = f.Reduce(f.Reduce(top, hi), lo); x.Sign() < 0 { // top is below len(words) P / 2^64
			residues[i] = f.Neg(residues[i])
		}
	}
	return residues
}
