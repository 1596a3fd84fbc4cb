package zp

import (
	"math/big"
	"sync"
)

// TwoAdicity is the k for which 2^k divides P-1 in every field that Prime returns, so that each has
// the roots of unity for transforms of that length.
const TwoAdicity = 24

var primes struct {
	sync.Mutex
	found []Field
}

// Prime returns the field of the i-th prime of a fixed falling sequence just below 2^62.
func Prime(i int) Field {
	primes.Lock()
	defer primes.Unlock()
	candidate := uint64(1)<<62 + 1
	if n := len(primes.found); n > 0 {
		candidate = primes.found[n-1].P
	}
	for len(primes.found) <= i {
		if candidate -= 1 << TwoAdicity; isPrime(candidate) {
			primes.found = append(primes.found, NewField(candidate))
		}
	}
	return primes.found[i]
}

// isPrime is exact: the Baillie-PSW test has no exception below 2^64. Fermat's test spares it most composites.
func isPrime(n uint64) bool {
	return NewField(n).Pow(2, n-1) == 1 && new(big.Int).SetUint64(n).ProbablyPrime(0)
}
