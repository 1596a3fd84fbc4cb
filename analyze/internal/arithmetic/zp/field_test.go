package zp

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

func TestFieldAgreesWithBigIntegers(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for _, f := range []Field{NewField(3), NewField(65521), NewField(1<<31 - 1), Prime(0), Prime(7)} {
		p := new(big.Int).SetUint64(f.P)
		for round := range 2000 {
			a, b := rng.Uint64N(f.P), rng.Uint64N(f.P)
			if round%2 == 0 {
				a, b = f.P-1-a%3, f.P-1-b%3
			}
			x, y := new(big.Int).SetUint64(a), new(big.Int).SetUint64(b)
			for got, want := range map[uint64]*big.Int{
				f.Add(a, b): new(big.Int).Add(x, y), f.Sub(a, b): new(big.Int).Sub(x, y), f.Mul(a, b): new(big.Int).Mul(x, y),
			} {
				if f.FromInt(want) != got || got != new(big.Int).Mod(want, p).Uint64() {
					t.Fatalf("modulo %d with %d and %d: got %d, want %v", f.P, a, b, got, want)
				}
			}
			if a != 0 && f.Mul(a, f.Inv(a)) != 1 {
				t.Fatalf("modulo %d the inverse of %d is not %d", f.P, a, f.Inv(a))
			}
		}
	}
}

func TestLiftRecoversIntegersAndFractions(t *testing.T) {
	integer := new(big.Int).Exp(big.NewInt(-7), big.NewInt(61), nil)
	fraction := new(big.Rat).SetFrac(integer, big.NewInt(1e18))
	var whole, broken Lift
	for i := range 6 {
		f := Prime(i)
		if stable := whole.Add(f, []uint64{f.FromInt(integer)}); stable != (i >= 3) {
			t.Errorf("stable is %v at prime %d", stable, i)
		}
		broken.Add(f, []uint64{f.Mul(f.FromInt(fraction.Num()), f.Inv(f.FromInt(fraction.Denom())))})
	}
	got, ok := Rational(broken.Ints()[0], broken.Modulus())
	if whole.Ints()[0].Cmp(integer) != 0 || !ok || got.Cmp(fraction) != 0 {
		t.Errorf("got %v and %v", whole.Ints()[0], got)
	}
}
