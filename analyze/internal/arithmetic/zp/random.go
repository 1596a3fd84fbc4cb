package zp

import "math/rand/v2"

// RandomPrime returns the field of a prime between 2^61 and 2^62 with the roots of unity that Prime's have.
func RandomPrime(random *rand.Rand) Field {
	for {
		if candidate := (random.Uint64()>>3|1<<61)>>TwoAdicity<<TwoAdicity | 1; isPrime(candidate) {
			return NewField(candidate)
		}
	}
}
