package zp

import (
	"math/bits"
	"math/rand/v2"
)

// RandomPrime returns the field of a prime between 2^61 and 2^62 with the roots of unity that Prime's have.
func RandomPrime(random *rand.Rand) Field {
	for {
		if candidate := (random.Uint64()>>3|1<<61)>>TwoAdicity<<TwoAdicity | 1; isPrime(candidate) {
			return NewField(candidate)
		}
	}
}

// NarrowPrimes returns a function that gives narrow primes, falling from a random start, whose fields can
// multiply polynomials of the given length by a transform. It fails once they are too short to be worth using.
func NarrowPrimes(random *rand.Rand, length int) func() (Field, bool) {
	step := uint64(2) << bits.Len(uint(length))
	candidate := (narrowBelow-random.Uint64N(narrowBelow/16))/step*step + 1
	return func() (Field, bool) {
		for candidate > narrowBelow/16+step {
			if candidate -= step; isPrime(candidate) {
				return NewField(candidate), true
			}
		}
		return Field{}, false
	}
}
