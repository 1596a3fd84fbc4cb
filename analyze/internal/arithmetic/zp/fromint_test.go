package zp

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestFromIntOnLongNumbers(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, f := range []Field{NewField(2), NewField(101), Prime(0), RandomPrime(random)} {
		x := new(big.Int)
		for length := range 80 {
			x.Lsh(x, 64).Sub(x, new(big.Int).SetUint64([]uint64{random.Uint64(), ^uint64(0)}[length/20%2]))
			if got, want := f.FromInt(x), new(big.Int).Mod(x, new(big.Int).SetUint64(f.P)); got != want.Uint64() {
				t.Fatalf("%v modulo %d: got %d, want %v", x, f.P, got, want)
			}
		}
	}
}
