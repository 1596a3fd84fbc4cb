package runtime

import (
	"math"
	"math/big"
	"math/rand"
	"testing"
)

// edgeGrid often has each limb at its limit, and all of one sign, which fills the columns.
func edgeGrid(random *rand.Rand, limbs, style int) gridBall {
	x := make(gridBall, 2+limbs)
	x[0] = math.Ldexp(1, []int{0, 0, random.Intn(4), random.Intn(100), random.Intn(641) - 320}[random.Intn(1+style)])
	if style > 1 && random.Intn(2) == 0 {
		x[1] = math.Ldexp(random.Float64(), -random.Intn(gridBits*limbs))
	}
	for i := range x[2:] {
		share := []float64{1 - random.Float64()/64, 1, -1, 0, 2*random.Float64() - 1}[random.Intn(1+style)]
		if i > 0 {
			share *= 0.532
		}
		x[2+i] = math.Trunc(share*gridBase) * gridWeight(i+1)
	}
	return x
}

func (x gridBall) exact() exactBall {
	if !(x[1] <= math.MaxFloat64) {
		return exactBall{}
	}
	centre := long(0)
	for _, limb := range x[2:] {
		centre.Add(centre, long(limb))
	}
	return exactBall{centre.Mul(centre, long(x[0])), long(0).Mul(long(x[1]), long(x[0]))}
}

func checkGrid(t *testing.T, x gridBall) {
	t.Helper()
	fraction, _ := math.Frexp(x[0])
	ok, most := fraction == 0.5 && 1/maxGridScale <= x[0] && x[0] <= maxGridScale, 1.0
	for i, limb := range x[2:] {
		steps := limb / gridWeight(i+1)
		ok, most = ok && steps == math.Trunc(steps) && math.Abs(limb) <= most, 0.532*gridWeight(i+1)
	}
	if !ok && x[1] <= math.MaxFloat64 {
		t.Fatalf("%x is no grid ball", x)
	}
}

// The operands have a limb more than is read.
func TestGridSumsHoldExactValues(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	var worst worstRatio
	for i := 0; i < 3000; i++ {
		limbs, style := 2+random.Intn(maxGridLimbs-1), i%5
		terms, want := make([]gridTerm, min(maxGridTerms, 1+random.Intn(24))), long(0)
		for k := range terms {
			terms[k] = gridTerm{[]float64{1, -1, 0}[random.Intn(1+style/2)], edgeGrid(random, limbs+1, style), edgeGrid(random, limbs+1, style)}
			if k%2 == 1 && i%3 == 0 { // cancel, but for one limb
				term, before := &terms[k], terms[k-1]
				term.sign, term.b, term.a = -before.sign, before.a, append(gridBall{}, before.b...)
				term.a[2+random.Intn(limbs)] = 0
			}
			product := long(0).Mul(terms[k].a.exact().end(random), terms[k].b.exact().end(random))
			want.Add(want, product.Mul(product, long(terms[k].sign)))
		}
		x := make(gridBall, 2+limbs)
		x.sum(terms)
		checkGrid(t, x)
		worst.observeBall(x.exact(), want)
	}
	worst.check(t, "sums")
}

func TestGridInversesAndConversionsHoldExactValues(t *testing.T) {
	const cases = 2000
	random, inverted := rand.New(rand.NewSource(2)), 0
	var inverses, conversions worstRatio
	precisions := []*registers{newRegisters(pairDigits), newRegisters(6), newRegisters(maxDigits)}
	for i := 0; i < cases; i++ {
		limbs := 2 + random.Intn(maxGridLimbs-1)
		a, x := edgeGrid(random, limbs+1, i%5), make(gridBall, 2+limbs)
		if i%7 == 0 {
			a[1], a[2] = a[1]*4, math.Trunc(math.Ldexp(a[2], random.Intn(gridBits)))/gridBase
		}
		value := a.exact().end(random)
		if x.invert(a[:len(x)]) {
			inverted++
			checkGrid(t, x)
			inverses.observeBall(x.exact(), new(big.Float).Quo(long(1), value))
		}
		r := precisions[i%3]
		r.setGrid(valueRegister, a[:len(x)])
		conversions.observeBall(r.exact(valueRegister), value)
		if v := edgeFloat(random); x.set(v) {
			checkGrid(t, x)
			conversions.observeBall(x.exact(), long(v))
		}
	}
	inverses.check(t, "inverses")
	if conversions.check(t, "conversions"); inverted < cases*3/4 {
		t.Errorf("only %d were inverted", inverted)
	}
}
