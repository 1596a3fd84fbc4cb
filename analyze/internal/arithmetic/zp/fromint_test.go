package zp

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestFromIntOnLongNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, f := range []Field{NewField(2), NewField(101), Prime(0), RandomPrime(random)} {
		x := new(big.Int)
		for length := range 80 {
			x.Lsh(x, 64).Sub(x, new(big.Int).SetUint64([]uint64{random.Uint64(), ^uint64(0)}[length/20%2]))
			got, want := f.FromInt(x), new(big.Int).Mod(x, new(big.Int).SetUint64(f.P)).Uint64()
			many := f.FromInts([]*big.Int{new(big.Int), x, new(big.Int).Neg(x)})
			if got != want || !slices.Equal(many, []uint64{0, want, f.Neg(want)}) {
				t.Fatalf("%v modulo %d: got %d and %d, want %d", x, f.P, got, many, want)
			}
		}
	}
}
