package poly

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestPairsKeepTheirBounds(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	integer := func() *big.Int {
		x := big.NewInt(2*random.Int64N(2) - 1)
		for range random.IntN(8) { // with long runs of zeros and of ones
			x.Lsh(x, 2+random.UintN(60)).Add(x, big.NewInt(random.Int64()>>random.IntN(64)*random.Int64N(2)*int64(x.Sign())-1))
		}
		return x
	}
	exactly := func(a pair) *big.Rat {
		x := new(big.Rat).SetFloat64(a.hi)
		return x.Add(x, new(big.Rat).SetFloat64(a.lo))
	}
	for range 2000 {
		m, n := integer(), integer()
		a, b := pairOf(m), pairOf(n)
		check := func(name string, got pair, want, size *big.Rat, units float64) {
			off, bound := new(big.Rat).Sub(exactly(got), want), new(big.Rat).SetFloat64(units*pairError)
			if off.Abs(off).Cmp(bound.Abs(bound.Mul(bound, size))) > 0 {
				t.Fatalf("%s errs too much for %v and %v", name, m, n)
			}
		}
		x, y, whole := exactly(a), exactly(b), new(big.Rat).SetInt(m)
		product, quotient := new(big.Rat).Mul(x, y), new(big.Rat).Quo(x, y)
		check("pairOf", a, whole, whole, 6)
		check("plus", a.plus(b), new(big.Rat).Add(x, y), new(big.Rat).Add(new(big.Rat).Abs(x), new(big.Rat).Abs(y)), 1)
		check("times", a.times(b), product, product, 1)
		check("over", a.over(b), quotient, quotient, 3)
	}
}
