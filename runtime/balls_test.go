package runtime

import (
	"math"
	"math/big"
	"math/rand"
	"testing"
)

// edgeFloat is an ordinary number half the time, and otherwise one that invites cancellation, underflow or overflow.
func edgeFloat(random *rand.Rand) float64 {
	sign := float64(1 - 2*random.Intn(2))
	switch random.Intn(10) {
	case 0:
		return float64(random.Intn(5) - 2)
	case 1:
		return sign * (1 + float64(random.Intn(5)-2)*0x1p-52)
	case 2:
		return sign * math.Ldexp(1+random.Float64(), random.Intn(2098)-1075)
	case 3:
		return sign * math.Ldexp(1+random.Float64(), []int{-1070, -1022, -537, -500, 511, 1023}[random.Intn(6)])
	case 4:
		return sign * math.Ldexp(1, digitBits*(random.Intn(7)-3)-random.Intn(2))
	}
	return random.NormFloat64()
}

func edgeEstimate(random *rand.Rand) estimate {
	mid := edgeFloat(random)
	return estimate{mid, math.Abs([]float64{0, 0, mid * 0x1p-53, mid * random.Float64(), edgeFloat(random)}[random.Intn(5)])}
}

// long has room for every float64 and its products, so that sums of them are exact.
func long(x float64) *big.Float { return new(big.Float).SetPrec(4400).SetFloat64(x) }

// An exactBall has no centre if it claims nothing, as after an overflow.
type exactBall struct{ centre, radius *big.Float }

func ballOf(hi, lo, radius float64) exactBall {
	if !(radius <= math.MaxFloat64) || math.IsNaN(hi+lo) {
		return exactBall{}
	}
	return exactBall{long(0).Add(long(hi), long(lo)), long(radius)}
}

func (x estimate) exact() exactBall { return ballOf(x.mid, 0, x.radius) }

func (r *registers) exact(register int32) exactBall {
	if r.digits == pairDigits {
		x := r.pairs.at(register)
		return ballOf(x.hi, x.lo, x.radius)
	}
	x, centre := r.wides.at(register), long(0)
	for i, limb := range x.limbs {
		centre.Add(centre, long(0).SetMantExp(long(0).SetInt64(int64(limb)*(1-2*int64(x.sign))), limbBits*(int(x.exponent)-i)))
	}
	return exactBall{centre, long(0).SetMantExp(long(x.radius), limbBits*int(x.exponent))}
}

// end returns one of the ball's two ends, where errors are largest.
func (b exactBall) end(random *rand.Rand) *big.Float {
	offset := long(float64(1 - 2*random.Intn(2)))
	return offset.Add(b.centre, offset.Mul(offset, b.radius))
}

// observeBall notes how much of its radius a ball needs to hold x.
func (w *worstRatio) observeBall(b exactBall, x *big.Float) {
	if b.centre == nil {
		return
	}
	if err := long(0).Sub(x, b.centre); err.Sign() != 0 {
		ratio, _ := new(big.Float).SetPrec(53).Quo(err.Abs(err), b.radius).Float64()
		w.observe(ratio, 1)
	}
}

func TestEstimatesHoldExactValues(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	var sums, quotients worstRatio
	for i := 0; i < 3000; i++ {
		a, b, w := edgeEstimate(random), edgeEstimate(random), edgeEstimate(random)
		if product := b.mid * w.mid; i%4 == 0 && !math.IsInf(product, 0) {
			a.mid = -product
		}
		x, y, z := a.exact().end(random), b.exact().end(random), w.exact().end(random)
		sums.observeBall(affine(a, b, w).exact(), long(0).Add(x, long(0).Mul(y, z)))
		if q, ok := a.over(b); ok {
			quotients.observeBall(q.exact(), long(0).Quo(x, y))
		}
	}
	sums.check(t, "affine")
	quotients.check(t, "over")
}

func newRegisters(digits int) *registers {
	r := &registers{digits: digits, tally: new(tally)}
	r.pairs[0], r.wides[0] = new([pageSize]pairBall), new([pageSize]wideBall)
	r.set(oneRegister, estimate{mid: 1}, 0)
	return r
}

// setEdge fills a register with a float64, or with all the digits that it holds. Those are often extreme.
func (r *registers) setEdge(random *rand.Rand, dest int32, plain bool) {
	e := edgeEstimate(random)
	for !(math.Abs(e.mid)+e.radius <= math.MaxFloat64) {
		e = edgeEstimate(random)
	}
	switch {
	case plain:
		r.set(dest, estimate{mid: 1 + random.Float64()}, 0)
	case random.Intn(2) == 0:
		r.set(dest, e, 0)
		return
	}
	if r.digits == pairDigits {
		if plain {
			e = estimate{mid: r.pairs.at(dest).hi}
		}
		*r.pairs.at(dest) = newPairBall(twoSum(e.mid/2, e.mid*0x1p-54*random.Float64()), e.radius*0x1p-50)
		return
	}
	limbs, top, radius, style := make([]uint64, limbsFor(r.digits)), int32(random.Intn(3)), 0.0, random.Intn(3)
	for i := range limbs {
		limbs[i] = []uint64{limbBase - 1, uint64(random.Intn(2)), random.Uint64() % limbBase}[style]
	}
	if !plain {
		top *= int32(random.Intn(21) - 10)
		radius = float64(random.Intn(2)) * limbWeight(int32(random.Intn(len(limbs))))
	}
	r.wides.at(dest).store(limbs, uint8(random.Intn(2)), top, radius, len(limbs))
}

var testedDigits = []int{pairDigits, 5, 9, maxDigits}

func TestSumsHoldExactValues(t *testing.T) {
	const first, operands = valueRegister + 1, 4
	random := rand.New(rand.NewSource(2))
	for _, digits := range testedDigits {
		r := newRegisters(digits)
		var exactOperands, anyOperands, rounded worstRatio
		for i := 0; i < 600; i++ {
			var values [operands]*big.Float
			plain, worst := i%2 == 0, &anyOperands
			if plain {
				worst = &exactOperands
			}
			for k := range values {
				r.setEdge(random, first+int32(k), plain)
				values[k] = r.exact(first + int32(k)).end(random)
			}
			terms := []int{1, 2, 3, 5, maxSumTerms}[random.Intn(5)]
			factors, minus, want := []int32(nil), random.Intn(terms+1), long(0)
			for k := 0; k < terms; k++ {
				a, b := random.Int31n(operands), random.Int31n(operands)
				if i%3 == 0 { // columns as full as they get, or sums that cancel
					a, b = 0, 0
				}
				product := long(0).Mul(values[a], values[b])
				if factors = append(factors, first+a, first+b); k < minus {
					product.Neg(product)
				}
				want.Add(want, product)
			}
			r.sum(first, factors, 2*minus)
			worst.observeBall(r.exact(first), want)
			if e, _ := r.rounded(first); !math.IsInf(e.mid, 0) {
				rounded.observeBall(e.exact(), want)
			}
			if sign, certain := r.sign(first); certain && sign != want.Sign() || r.overflow {
				t.Fatalf("%d digits, case %d: the sign of %.20g is taken for %d", digits, i, want, sign)
			}
		}
		exactOperands.check(t, "sums of exact numbers")
		anyOperands.check(t, "sums of balls")
		rounded.check(t, "sums in float64")
	}
}

func TestInversesAndSquareRootsHoldExactValues(t *testing.T) {
	const operand, result = valueRegister + 1, valueRegister + 2
	random := rand.New(rand.NewSource(3))
	for _, digits := range testedDigits {
		var inverses, roots worstRatio
		r := newRegisters(digits)
		for i := 0; i < 400; i++ {
			plain := i%2 == 0
			r.overflow = false
			r.setEdge(random, operand, plain)
			x := r.exact(operand).end(random)
			r.copy(operand, operand, x.Sign() < 0)
			if x.Abs(x).Sign() == 0 {
				continue
			}
			inverted := r.invert(result, operand) && !r.overflow
			if inverted {
				inverses.observeBall(r.exact(result), long(0).Quo(long(1), x))
			}
			rooted := r.squareRoot(result, operand) && !r.overflow
			if rooted {
				roots.observeBall(r.exact(result), long(0).Sqrt(x))
			}
			if plain && !(inverted && rooted) {
				t.Errorf("%d digits: %.20g has an inverse (%t) and a root (%t)", digits, x, inverted, rooted)
			}
		}
		inverses.check(t, "inverse")
		roots.check(t, "square root")
	}
}

func TestWideBallsHoldTheirInputs(t *testing.T) {
	random := rand.New(rand.NewSource(4))
	r := newRegisters(maxDigits)
	var floats, fractions worstRatio
	for i := 0; i < 1000; i++ {
		e := edgeEstimate(random)
		r.wides.at(valueRegister).set(e, 0)
		floats.observeBall(r.exact(valueRegister), e.exact().end(random))

		q := new(big.Rat).SetFloat64(e.mid)
		if divisor := edgeFloat(random); divisor != 0 {
			q.Quo(q, new(big.Rat).SetFloat64(divisor))
		}
		r.wides.at(valueRegister).setRat(q)
		fractions.observeBall(r.exact(valueRegister), long(0).SetRat(q))
	}
	floats.check(t, "set")
	fractions.check(t, "setRat")
}

func TestCancelsIsExact(t *testing.T) {
	random := rand.New(rand.NewSource(5))
	zeros := 0
	for i := 0; i < 2000; i++ {
		a, b := edgeFloat(random)/8, edgeFloat(random)/8
		parts := twoSum(a, b)
		addends, sum := []float64{a, b, -parts.hi, -parts.lo, edgeFloat(random) * 0x1p-60}[:3+random.Intn(3)], long(0)
		random.Shuffle(len(addends), func(i, j int) { addends[i], addends[j] = addends[j], addends[i] })
		for _, x := range addends {
			sum.Add(sum, long(x))
		}
		if sum.Sign() == 0 {
			zeros++
		}
		if got := cancels(append([]float64(nil), addends...)...); got != (sum.Sign() == 0) {
			t.Fatalf("cancels(%x) = %t", addends, got)
		}
	}
	if inf := math.Inf(1); zeros < 500 || cancels(inf, -inf) || cancels(math.NaN(), 0) {
		t.Errorf("only %d sums were zero, or numbers that are not finite cancel", zeros)
	}
}
