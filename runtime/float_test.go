package runtime

import (
	"errors"
	"math"
	"math/big"
	"math/rand"
	"testing"
)

func exactly(x doubleWord) *big.Float {
	sum := new(big.Float).SetPrec(2200).SetFloat64(x.hi)
	return sum.Add(sum, big.NewFloat(x.lo))
}

func distance(x doubleWord, exact *big.Float) float64 {
	difference, _ := exactly(x).Sub(exactly(x), exact).Float64()
	return math.Abs(difference)
}

// worstRatio keeps the largest error over its bound. Above 1 the bound is wrong; far below, the test is blunt.
type worstRatio float64

func (w *worstRatio) observe(err, bound float64) { *w = max(*w, worstRatio(err/bound)) }

func (w worstRatio) check(t *testing.T, name string) {
	t.Helper()
	if !(w > 0.002 && w <= 1) {
		t.Errorf("%s: the worst error is %g times its bound", name, w)
	}
}

func TestDoubleWordBounds(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	number := func() doubleWord {
		hi := random.NormFloat64()
		if random.Intn(2) == 0 { // just above a power of two, where roundings are largest
			hi = math.Copysign(1+float64(random.Intn(64))*0x1p-52, hi)
		}
		return twoSum(hi, hi*unitRoundoff*(2*random.Float64()-1))
	}
	const square = unitRoundoff * unitRoundoff
	var plus, times, reciprocal worstRatio
	for round := 0; round < 20000; round++ {
		x, y := number(), number()
		plus.observe(distance(x.plus(y), exactly(x).Add(exactly(x), exactly(y))), 4*square*(math.Abs(x.hi)+math.Abs(y.hi)))
		times.observe(distance(x.times(y), exactly(x).Mul(exactly(x), exactly(y))), 9*square*math.Abs(x.hi*y.hi))
		reciprocal.observe(distance(x.reciprocal(), exactly(x).Quo(big.NewFloat(1), exactly(x))), 16*square/math.Abs(x.hi))
	}
	plus.check(t, "plus")
	times.check(t, "times")
	reciprocal.check(t, "reciprocal")
}

// cubicPlan counts the real roots of x³ + ax + b by its Hermite matrix [3 0 -2a; 0 -2a -3b; -2a -3b 2a²].
// Its last polynomial is 4a³ + 27b² with coefficients that need two words.
func cubicPlan() (*floatPlan, func() floatScratch) {
	return &floatPlan{
			valueTable: valueTable{
				scales: []float64{1, 1}, limit: 0x1p100, degree: 3,
				products:  []monomialProduct{{1, 1}, {3, 1}, {2, 2}},
				starts:    []int32{0, 1, 1, 2, 3, 4, 6},
				monomials: []uint16{0, 1, 2, 3, 4, 5},
				coefs:     []float64{3, 2, 3, 2, 4, 27},
				lows:      []float64{0, 0, 0, 0, 4 * 0x1p-54, 27 * 0x1p-54},
			},
			matrices: []floatMatrix{{-2, 3, []int32{0, 1, ^2, ^2, ^3, 4}}},
			offset:   3,
		}, func() floatScratch {
			return floatScratch{make([]ball, 6), make([]ball, 6), make([]uint8, 6), make([]ball, 9), make([]inertiaRow, 3)}
		}
}

func cubicDiscriminant(a, b float64) *big.Float {
	x, y := exactly(doubleWord{hi: a}), exactly(doubleWord{hi: b})
	x.Mul(x, big.NewFloat(a)).Mul(x, big.NewFloat(a)).Mul(x, big.NewFloat(4))
	return x.Add(x, y.Mul(y, big.NewFloat(b)).Mul(y, big.NewFloat(27)))
}

// nearDoubleRoot returns a cubic whose b is up to 2^-closeness away from giving a double root.
func nearDoubleRoot(random *rand.Rand, closeness int) (a, b float64) {
	root := math.Ldexp(0.5+random.Float64(), random.Intn(21)-10)
	return -3 * root * root, 2 * root * root * root * (1 + math.Ldexp(2*random.Float64()-1, -closeness))
}

func TestValueBounds(t *testing.T) {
	random := rand.New(rand.NewSource(2))
	p, scratch := cubicPlan()
	var plain, precise worstRatio
	for round := 0; round < 5000; round++ {
		a, b := nearDoubleRoot(random, round%60)
		exact, monomials := cubicDiscriminant(a, b), scratch().monomials
		exact.Mul(exact, exactly(doubleWord{1, 0x1p-54}))
		p.setMonomials(monomials, []float64{a, b}, false)
		v := p.value(5, monomials)
		plain.observe(distance(v.doubleWord, exact), v.err)
		p.setMonomials(monomials, []float64{a, b}, true)
		v = p.preciseValue(5, monomials)
		precise.observe(distance(v.doubleWord, exact), v.err)
	}
	plain.check(t, "value")
	precise.check(t, "preciseValue")
}

func TestPlanIsRightOrDeclines(t *testing.T) {
	random := rand.New(rand.NewSource(3))
	p, scratch := cubicPlan()
	for round := 0; round < 20000; round++ {
		a, b := nearDoubleRoot(random, round%60)
		sign := cubicDiscriminant(a, b).Sign()
		if n, ok := p.count([]float64{a, b}, nil, scratch()); ok != (sign != 0) || ok && n != 2-sign {
			t.Fatalf("at %x, %x: got %d, %v with discriminant sign %d", a, b, n, ok, -sign)
		}
	}
	for _, point := range [][]float64{{-3, 2}, {0, 0}, {math.NaN(), 1}, {1, math.Inf(1)}, {-0x1p-700, 0}} {
		if n, ok := p.count(point, nil, scratch()); ok {
			t.Errorf("at %v: got %d, want no answer", point, n)
		}
	}
}

// Exact entries leave the factorisation's own roundings as the only error.
func TestCertificateDeclinesSingularMatrices(t *testing.T) {
	random := rand.New(rand.NewSource(4))
	for round := 0; round < 4000; round++ {
		n, precise := 2+round%7, round%2 == 0
		rank, want := n-round/14%2, 0
		a := make([]ball, n*n)
		for k := 0; k < rank; k++ {
			v, sign := make([]float64, n), float64(1-2*random.Intn(2))
			for i := range v {
				v[i] = float64(random.Intn(201) - 100)
			}
			v[k] += 1000 // keeps the vectors independent
			want += int(1-sign) / 2
			for i := range a {
				a[i].hi, a[i].err = a[i].hi+sign*v[i/n]*v[i%n], underflowFloor
			}
		}
		if got, ok := negativeEigenvalues(a, make([]inertiaRow, n), precise); ok != (rank == n) || ok && got != want {
			t.Fatalf("round %d: rank %d of %d with %d negative gives %d, %v", round, rank, n, want, got, ok)
		}
	}
}

// In a box with a < 0 < b the discriminant is monotonic, so two corners tell whether it has a zero.
func TestBoxes(t *testing.T) {
	random := rand.New(rand.NewSource(5))
	p, scratch := cubicPlan()
	curve := boundaryTable{
		scales: []float64{1, 1}, limit: 0x1p100, degree: 3,
		starts: []int32{0, 2}, exponents: "\x03\x00\x00\x02", coefs: []float64{4, 27},
	}
	clear, proved := 0, 0
	for round := 0; round < 5000; round++ {
		closeness := 2 + round%40
		a, b := nearDoubleRoot(random, closeness)
		width := math.Ldexp(random.Float64(), -closeness-1)
		lo, hi := []float64{a * (1 + width), b * (1 - width)}, []float64{a * (1 - width), b * (1 + width)}
		sign := cubicDiscriminant(lo[0], lo[1]).Sign()
		isClear := sign*cubicDiscriminant(hi[0], hi[1]).Sign() > 0
		centre, radii := make([]float64, 2), make([]float64, 2)
		centreAndRadii(lo, hi, centre, radii)
		if n, ok := p.count(centre, radii, scratch()); ok && (!isClear || n != 2-sign) {
			t.Fatalf("the plan gives %d from %x to %x", n, lo, hi)
		}
		_, avoids := curve.avoids(centre, radii, expansion{make([]doubleWord, 4*2*4), make([]float64, 2*4), make([]int, 2)})
		if avoids && !isClear {
			t.Fatalf("the curve is missed from %x to %x", lo, hi)
		}
		if isClear {
			clear++
		}
		if avoids {
			proved++
		}
	}
	if clear < 1000 || proved < clear*98/100 {
		t.Errorf("%d of %d clear boxes are proved so", proved, clear)
	}
}

func TestThresholds(t *testing.T) {
	// No count up to 0, then 1; a root at 2 with count 2; then 3, with a root just above 5 that changes nothing.
	table := thresholdTable{[]float64{0, math.Nextafter(2, 0), 2, math.MaxFloat64}, []int32{-1, 1, 2, 3}, []float64{5}}
	for x, want := range map[float64]int{-1: -1, 0: -1, 5e-324: 1, 2: 2, math.Nextafter(2, 3): 3, math.MaxFloat64: 3, math.Inf(1): -1, math.NaN(): -1} {
		if n, ok := table.count(x); ok != (want >= 0) || ok && n != want {
			t.Errorf("at %g: got %d, %v, want %d", x, n, ok, want)
		}
	}
	for box, want := range map[[2]float64]bool{{0.5, 1.5}: true, {1, 2}: false, {3, 5}: true, {5, 6}: false, {1.5, 1}: false, {6, math.Inf(1)}: false} {
		if _, ok := table.countBetween(box[0], box[1]); ok != want {
			t.Errorf("on %v: got %v", box, ok)
		}
	}
}

func TestCells(t *testing.T) {
	// The block's last cell has count 4 left of a band about its middle, and 6 right of it.
	const plane = 511<<54 | (4096-8)<<22 | 8<<10 | 4<<5 | 6
	table := cellTable{params: 2, gridBits: 0, blocks: []uint16{0, 2, undecidedCell, 32}, planes: []uint64{plane}}
	for at, want := range map[[2]float64]int{{.2, .2}: 0, {.7, .2}: 2, {.2, .7}: undecidedCell, {.74, .9}: 4, {.751, .6}: undecidedCell, {.76, .6}: 6} {
		if got := table.descend(33, uint64(at[0]*0x1p52), uint64(at[1]*0x1p52), 0); got != want {
			t.Errorf("at %v: got %d, want %d", at, got, want)
		}
	}
}

func TestOnAllCores(t *testing.T) {
	visits, errs := make([]int, 1001), []error{errors.New("first"), errors.New("later")}
	err := onAllCores(len(visits), 10, func(from, to int) error {
		for i := from; i < to; i++ {
			visits[i]++
		}
		return errs[min(from, 1)]
	})
	for i, n := range visits {
		if n != 1 || err != errs[0] {
			t.Fatalf("item %d is visited %d times, and the error is %v", i, n, err)
		}
	}
}
