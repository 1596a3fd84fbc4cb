package poly

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// The points are on a factor of the polynomial, or off it by a little, at all scales.
func TestRoughSignsAreRight(t *testing.T) {
	random, decided := rand.New(rand.NewPCG(1, 2)), 0
	number := func(bits int) *big.Int {
		return new(big.Int).Lsh(big.NewInt(random.Int64N(1<<40)-1<<39|1), uint(random.IntN(bits)))
	}
	const rounds = 3000
	for round := range rounds {
		bits := []int{1, 40, 400, 1200}[round%4]
		x, y := new(big.Rat).SetFrac(number(bits), number(bits)), new(big.Rat).SetFrac(number(bits), number(bits))
		p := Var(2, 0).Scale(x.Denom()).Sub(Const(2, x.Num())).Pow(1 + random.IntN(2))
		p = p.Mul(Var(2, 1).Add(Var(2, 0)).Add(Const(2, number(bits))).Pow(random.IntN(4)))
		nudge := new(big.Rat).SetFrac(big.NewInt(random.Int64N(5)-2), new(big.Int).Lsh(big.NewInt(1), random.UintN(120)))
		point := []*big.Rat{x.Add(x, nudge.Mul(nudge, x)), y}
		if sign, ok := p.roughSign(point); ok {
			if decided++; sign != p.Eval(point).Sign() {
				t.Fatalf("%v has not the sign %d at %v", p, sign, point)
			}
		}
	}
	if decided < rounds/5 {
		t.Errorf("only %d signs of %d were decided", decided, rounds)
	}
}
