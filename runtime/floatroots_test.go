package runtime

import (
	"math"
	"math/big"
	"math/rand"
	"slices"
	"testing"
)

func floatRoots(coeffs []estimate) ([]estimate, bool) {
	return appendRoots(nil, coeffs, &identityMap, make([]estimate, isolationDepth*len(coeffs)), make([]bracket, len(coeffs)))
}

// scaledEstimates rounds a polynomial whose largest coefficient is scaled to about 2^top. The centres are off by
// up to blur times their size.
func scaledEstimates(random *rand.Rand, poly []*big.Int, top int, blur float64) []estimate {
	largest, coeffs := slices.MaxFunc(poly, (*big.Int).CmpAbs), make([]estimate, len(poly))
	for i, c := range poly {
		exact := long(0).SetInt(c)
		mid, accuracy := exact.SetMantExp(exact, top-largest.BitLen()).Float64()
		if coeffs[i].mid = mid; accuracy != big.Exact || blur > 0 {
			coeffs[i] = estimate{mid * (1 - blur*float64(random.Intn(2))), math.Abs(mid)*(blur+2*unitRoundoff) + 0x1p-1073}
		}
	}
	return coeffs
}

func TestFloatRootsAreRightOrDeclined(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	const cases = 4000
	var worst worstRatio
	counted, enclosed := 0, 0
	for i := 0; i < cases; i++ {
		poly, roots := plantedRoots(random, []int{2, 6, 30, 60}[i%4])
		roots = slices.DeleteFunc(roots, func(x *big.Rat) bool { return x.Sign() <= 0 })
		top := []int{0, 0, 0, 1024, 1023, 1020, -980, -1060}[random.Intn(8)]
		coeffs := scaledEstimates(random, poly, top, []float64{0, 0, 0x1p-40, 0x1p-16}[random.Intn(4)])
		if n, ok := positiveRoots(coeffs, make([]estimate, isolationDepth*len(poly)), nil); ok {
			if counted++; n != len(roots) {
				t.Fatalf("%v has %d positive roots, not %d", coeffs, len(roots), n)
			}
		}
		found, ok := floatRoots(coeffs)
		if !ok {
			continue
		} else if len(found) != len(roots) {
			t.Fatalf("%v has the roots %v, not %v", coeffs, roots, found)
		}
		for k, root := range roots {
			enclosed++
			if worst.observeBall(found[k].exact(), long(0).SetRat(root)); worst > 1 {
				t.Fatalf("%v has the root %v, not %v", coeffs, root, found[k])
			}
		}
	}
	if worst.check(t, "roots"); counted < cases/3 || enclosed < cases/4 {
		t.Errorf("only %d polynomials were counted, and %d roots enclosed", counted, enclosed)
	}
}

func TestOverflowedCoefficientHasNoSign(t *testing.T) {
	inf := math.Inf(1)
	for _, middle := range []estimate{{inf, inf}, {-inf, inf}, {math.NaN(), inf}, {1, math.NaN()}} {
		if n, ok := positiveRoots([]estimate{{mid: 1}, middle, {mid: 1}}, make([]estimate, 30), nil); ok {
			t.Errorf("1 + %v u + u² is said to have %d positive roots", middle, n)
		}
	}
}

func TestOverflowedSlopeProvesNoRoot(t *testing.T) {
	coeffs := make([]estimate, 9)
	coeffs[0].mid, coeffs[8].mid = -0x1p1022, 0x1p1022
	if root := (enclosure{estimate: estimate{mid: 0.99}}); root.prove(coeffs) {
		t.Errorf("u^8 - 1 is said to have a root in %v", root.estimate)
	}
}

func TestDirectionIsWithinItsBound(t *testing.T) {
	random := rand.New(rand.NewSource(2))
	var worst worstRatio
	for i := 0; i < 20000; i++ {
		angle := math.Pi * (2*random.Float64() - 1)
		switch nudge := random.NormFloat64() * math.Ldexp(1, -20-random.Intn(40)); i % 4 {
		case 0: // where octants meet
			angle = float64(random.Intn(9)-4)*math.Pi/4 + nudge
		case 1: // where known angles take over from each other
			angle = math.Asin((float64(random.Intn(23))+0.5)/32) + nudge
		}
		e := []float64{0, 0x1p-41, 0x1p-31}[random.Intn(3)]
		sin, cos := math.Sincos(angle)
		got := direction(cos+e*float64(1-2*random.Intn(2)), sin+e*float64(1-2*random.Intn(2)))
		if math.Abs(got) > math.Pi {
			t.Fatalf("the direction of %v is %v", angle, got)
		}
		worst.observe(math.Abs(math.Remainder(got-angle, 2*math.Pi)), 1.42*(e+0x1p-52)+0x1p-49)
	}
	worst.check(t, "direction")
}

func TestWithinLimitsAddsWholeTurns(t *testing.T) {
	for _, c := range []struct{ angle, lo, hi, want float64 }{
		{1, 0, 2, 1},
		{-3, 0, 6, 2*math.Pi - 3},
		{1, -20, -15, 1 - 6*math.Pi},
		{-1e-13, 0, 6, 0}, // just outside by its error, and no nearer after a turn
		{-math.Pi, 3, math.Pi, math.Pi},
	} {
		if got := withinLimits(c.angle, c.lo, c.hi); math.Abs(got-c.want) > 1e-14 {
			t.Errorf("withinLimits(%v, %v, %v) = %v, want %v", c.angle, c.lo, c.hi, got, c.want)
		}
	}
}
