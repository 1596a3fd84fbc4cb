package runtime

import (
	"math"
	"math/big"
	"math/rand"
	"testing"
)

func TestCancelsIsExact(t *testing.T) {
	random, zeros := rand.New(rand.NewSource(1)), 0
	for round := 0; round < 4000; round++ {
		scale := []int{-1074, -1040, -60, 0, 900}[round%5]
		addends, sum := make([]float64, 1+random.Intn(4)), new(big.Rat)
		for i := range addends {
			addends[i] = math.Ldexp(float64(random.Int63n(1<<53)-1<<52), scale+random.Intn(64))
			sum.Add(sum, new(big.Rat).SetFloat64(addends[i]))
		}
		// Each further addend takes away what a float can, so that at last nothing is left, or very little.
		for more := random.Intn(5); more > 0; more-- {
			nearest, _ := sum.Float64()
			addends = append(addends, -nearest)
			sum.Sub(sum, new(big.Rat).SetFloat64(nearest))
		}
		random.Shuffle(len(addends), func(i, j int) { addends[i], addends[j] = addends[j], addends[i] })
		if got := cancels(append([]float64(nil), addends...)...); got != (sum.Sign() == 0) {
			t.Fatalf("%x add up to %v, and cancels says %t", addends, sum, got)
		} else if got {
			zeros++
		}
	}
	if zeros < 1000 || zeros > 3000 {
		t.Errorf("%d sums of 4000 are zero", zeros)
	}
	for _, addends := range [][]float64{{math.Inf(1), math.Inf(-1)}, {math.NaN(), 0}, {math.MaxFloat64, math.MaxFloat64, -math.MaxFloat64}} {
		if cancels(addends...) {
			t.Error("numbers that overflow or are not finite cancel")
		}
	}
}
