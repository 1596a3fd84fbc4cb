package ball

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestBallsHoldTheirEnds(t *testing.T) {
	const bits = 6 // so few that rounding matters
	random := rand.New(rand.NewPCG(2, 2))
	draw := func() (Ball, *big.Rat) {
		mid, rad := random.Int64N(400)-200, random.Int64N(4)
		return Ball{big.NewInt(mid), big.NewInt(rad)}, big.NewRat(mid+rad*(2*random.Int64N(2)-1), 1<<bits)
	}
	check := func(name string, b Ball, want *big.Rat) {
		if lo, hi := b.Bounds(bits); want.Cmp(lo) < 0 || want.Cmp(hi) > 0 {
			t.Fatalf("%s: %v is outside %v", name, want, b)
		}
	}
	for range 5000 {
		a, exactA := draw()
		b, exactB := draw()
		c, exactC := draw()
		check("Sub", a.Sub(b), new(big.Rat).Sub(exactA, exactB))
		check("Over", a.Over(-7), new(big.Rat).Quo(exactA, big.NewRat(-7, 1)))
		check("MulAdd", MulAdd(a, b, c, bits), exactC.Add(exactC, new(big.Rat).Mul(exactA, exactB)))
		if b.Sign() != 0 {
			check("Quo", Quo(a, b, bits), exactA.Quo(exactA, exactB))
		}
	}
}

// The polynomial with the planted roots lies on the edge of each ball, and the middles often have other roots.
func TestIsolateFindsPlantedRootsOrFails(t *testing.T) {
	random, outcomes := rand.New(rand.NewPCG(3, 3)), map[bool]int{}
	for range 3000 {
		coefs, den := []Ball{Exact(big.NewInt(1 << 20))}, big.NewInt(1<<random.IntN(12))
		var planted []int64
		for range 1 + random.IntN(5) {
			planted = append(planted, (1+random.Int64N(8))*(2*random.Int64N(2)-1)<<random.IntN(3)*3+100*random.Int64N(2))
			coefs = Product(coefs, []Ball{Exact(big.NewInt(-planted[len(planted)-1])), Exact(den)}, 0)
		}
		accuracy := uint(1 + random.IntN(30))
		for k, c := range coefs {
			rad := new(big.Int).Abs(c.Mid)
			rad.Add(rad.Rsh(rad, accuracy), one)
			coefs[k] = Ball{new(big.Int).Add(c.Mid, Exact(rad).Times(2*random.IntN(2)-1).Mid), rad}
		}
		brackets, ok := Isolate(t.Context(), coefs, nil)
		if outcomes[ok]++; !ok {
			continue
		}
		slices.Sort(planted)
		sign := 1 - 2*(len(planted)%2)
		if !slices.EqualFunc(brackets, planted, func(b Bracket, num int64) bool {
			root := big.NewRat(num, den.Int64())
			sign = -sign
			return b.Lo.Cmp(root) < 0 && root.Cmp(b.Hi) < 0 && b.SignLo == -sign
		}) {
			t.Fatalf("got %v for the roots %v over %v", brackets, planted, den)
		}
	}
	if outcomes[true] < 1000 || outcomes[false] < 100 {
		t.Errorf("the outcomes are lopsided: %v", outcomes)
	}
}
