package zp

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestADenominatorNeedsLittleMoreThanItsOwnBits(t *testing.T) {
	const bits = 1536
	random := rand.New(rand.NewPCG(1, 2))
	narrow := NarrowPrimes(random, 100)
	for round := range 12 {
		numerators := make([]*big.Int, 20+round)
		for i := range numerators {
			numerators[i] = new(big.Int)
			for range bits / 32 {
				numerators[i].Lsh(numerators[i], 32).Add(numerators[i], big.NewInt(random.Int64N(1<<32)-1<<31))
			}
		}
		var d Denominator
		for modulus := big.NewInt(1); modulus.BitLen() < bits+bits/blends+2*62+8; {
			f, _ := narrow()
			if round%2 == 1 {
				f = RandomPrime(random)
			}
			d.Add(f, f.Monic(f.PolyFromInts(numerators)))
			modulus.Mul(modulus, new(big.Int).SetUint64(f.P))
		}
		guess, ok := d.Guess()
		if !ok {
			t.Fatalf("round %d has no guess; lost is %v", round, d.lost)
		}
		if missing, rest := new(big.Int).QuoRem(numerators[len(numerators)-1], guess, new(big.Int)); rest.Sign() != 0 || missing.BitLen() > 8 {
			t.Errorf("round %d: the guess has %d bits, and is not the denominator", round, guess.BitLen())
		}
	}
}
