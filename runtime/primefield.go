package runtime

import (
	"crypto/sha256"
	"encoding/binary"
	"math/big"
	"math/bits"
)

// A primeField is the integers modulo an odd p below 2^62. Its elements are in Montgomery's form:
// x is held as x × 2^64 mod p.
type primeField struct {
	p, inverse  uint64 // p × inverse is 1 modulo 2^64
	one, square uint64 // 2^64 and 2^128 modulo p
	salt        uint64 // a random element, drawn with the prime
}

// A wideSum is hi × 2^64 + lo, with hi below the prime. Sums of products wait there for one reduction.
type wideSum struct{ hi, lo uint64 }

func newPrimeField(p, salt uint64) primeField {
	f := primeField{p: p, inverse: p, one: -p % p, salt: salt % p}
	for correct := 3; correct < 64; correct *= 2 {
		f.inverse *= 2 - p*f.inverse
	}
	f.square = bits.Rem64(f.one, 0, p)
	return f
}

// plus returns s + a × b. The high word of that product is below p/4, so one subtraction keeps hi below p.
func (s wideSum) plus(a, b, p uint64) wideSum {
	hi, lo := bits.Mul64(a, b)
	lo, carry := bits.Add64(lo, s.lo, 0)
	hi, _ = bits.Add64(hi, s.hi, carry)
	return wideSum{min(hi, hi-p), lo}
}

// element returns s / 2^64 modulo p, which is the element that a sum of products of elements stands for.
func (f *primeField) element(s wideSum) uint64 {
	excess, _ := bits.Mul64(s.lo*f.inverse, f.p)
	return f.difference(s.hi, excess)
}

func (f *primeField) sum(a, b uint64) uint64        { return min(a+b, a+b-f.p) }
func (f *primeField) difference(a, b uint64) uint64 { return min(a-b, a-b+f.p) }

// product needs only one of its factors to be below p.
func (f *primeField) product(a, b uint64) uint64 {
	hi, lo := bits.Mul64(a, b)
	return f.element(wideSum{hi, lo})
}

func (f *primeField) raised(a, k uint64) uint64 {
	result := f.one
	for ; k > 0; k, a = k/2, f.product(a, a) {
		if k%2 == 1 {
			result = f.product(result, a)
		}
	}
	return result
}

func (f *primeField) reciprocal(a uint64) uint64 { return f.raised(a, f.p-2) }

func (f *primeField) ofWord(x uint64) uint64 { return f.product(x, f.square) }

func (f *primeField) ofInt(x *big.Int) (residue uint64) {
	radix, words := f.square, x.Bits()
	if bits.UintSize == 32 {
		radix = f.ofWord(1 << 32)
	}
	for i := len(words) - 1; i >= 0; i-- {
		residue = f.sum(f.product(residue, radix), f.ofWord(uint64(words[i])))
	}
	if x.Sign() < 0 {
		return f.difference(0, residue)
	}
	return residue
}

// isWordPrime is exact for an odd n from 2^31 to 2^62: no composite below 2^64 passes Miller and Rabin's
// test to all of Sinclair's seven bases.
func isWordPrime(n uint64) bool {
	if n%3 == 0 || n%5 == 0 || n%7 == 0 || n%11 == 0 || n%13 == 0 || n%17 == 0 || n%19 == 0 || n%23 == 0 {
		return false
	}
	f, twos := newPrimeField(n, 0), bits.TrailingZeros64(n-1)
	for _, base := range [...]uint64{2, 325, 9375, 28178, 450775, 9780504, 1795265022} {
		x := f.raised(f.ofWord(base), n>>twos)
		passed := x == f.one
		for i := 0; i < twos && !passed; i++ {
			passed, x = x == n-f.one, f.product(x, x)
		}
		if !passed {
			return false
		}
	}
	return true
}

// A primeSequence returns the field of its i-th prime. It is safe for concurrent use.
type primeSequence func(i int) primeField

// hashedPrimes draws each prime evenly from those between 2^61 and 2^62, by a hash of the polynomials,
// so that none can be written to suit its own primes.
func hashedPrimes(polys []polynomial) primeSequence {
	var text []byte
	for _, p := range polys {
		text = binary.AppendUvarint(text, uint64(len(p)))
		for _, t := range p {
			for _, e := range t.exp {
				text = binary.AppendUvarint(text, uint64(e))
			}
			digits := t.coef.Bytes()
			text = append(binary.AppendVarint(text, int64(t.coef.Sign()*len(digits))), digits...)
		}
	}
	seed := sha256.Sum256(text)
	return func(i int) primeField {
		var input [sha256.Size + 16]byte
		copy(input[16:], seed[:])
		binary.BigEndian.PutUint64(input[:], uint64(i))
		for draw := uint64(0); ; draw++ {
			binary.BigEndian.PutUint64(input[8:], draw)
			random := sha256.Sum256(input[:])
			for at := 8; at < len(random); at += 8 {
				if n := binary.BigEndian.Uint64(random[at:])>>3 | 1<<61 | 1; isWordPrime(n) {
					return newPrimeField(n, binary.BigEndian.Uint64(random[:]))
				}
			}
		}
	}
}
