package runtime

import "math"

// Registers are on the stack, in pages, since Go moves any one large variable to the heap.
const (
	pageSize = 256
	maxPages = 64

	// pairDigits stands for double words, which have about as many bits.
	pairDigits = 4
)

// The first registers. A program's own follow them.
const (
	oneRegister int32 = iota
	residualRegister
	remainderRegister
	inverseRegister
	scaleRegister
	stepRegister
	pointRegister
	valueRegister
)

// Registers hold balls of one precision. Every operation returns a ball that holds the exact result for all
// numbers in its operands, and may have one of them as its destination unless it says otherwise.
type registers struct {
	digits   int
	pairs    pairPages
	wides    widePages
	tally    *tally // for wide balls
	trace    *trace // for double words, if their errors are traced
	overflow bool   // of an exponent: nothing computed since is valid
}

func (r *registers) sum(dest int32, factors []int32, plusFrom int) {
	if r.trace != nil {
		r.trace.sum(&r.pairs, dest, factors, plusFrom)
	} else if r.digits == pairDigits {
		r.pairs.sum(dest, factors, plusFrom)
	} else if !r.overflow {
		r.overflow = !r.wides.sum(r.tally, dest, factors, plusFrom, limbsFor(r.digits))
	}
}

// multiplyAdd sets dest to ab + c.
func (r *registers) multiplyAdd(dest, a, b, c int32) { r.sum(dest, []int32{a, b, c, oneRegister}, 0) }

func (r *registers) multiply(dest, a, b int32) { r.sum(dest, []int32{a, b}, 0) }

// set stores an estimate times B^exponent. Double words have no exponents but 0.
func (r *registers) set(dest int32, e estimate, exponent int32) {
	if r.digits == pairDigits {
		r.setPair(dest, newPairBall(doubleWord{hi: e.mid}, e.radius))
	} else if r.overflow = r.overflow || !(math.Abs(e.mid)+e.radius <= math.MaxFloat64); !r.overflow {
		r.wides.at(dest).set(e, exponent)
	}
}

func (r *registers) setPair(dest int32, x pairBall) {
	if *r.pairs.at(dest) = x; r.trace != nil {
		r.trace.source(dest, x.radius)
	}
}

func (r *registers) copy(dest, from int32, negated bool) {
	if t := r.trace; t != nil {
		if t.nodeOf[dest] = t.nodeOf[from]; negated {
			t.nodeOf[dest] = -t.nodeOf[dest]
		}
	}
	if r.digits == pairDigits {
		x := *r.pairs.at(from)
		if negated {
			x.doubleWord = x.negative()
		}
		*r.pairs.at(dest) = x
		return
	}
	x := r.wides.at(dest)
	if *x = *r.wides.at(from); negated {
		x.sign ^= 1
	}
}

// setInteger stores an integer of some length, given its first digits. If they are over maxDigits, more may follow.
func (r *registers) setInteger(dest int32, digits []int32, length int32) {
	if r.digits == pairDigits {
		r.setPair(dest, integerPairBall(digits, int(length)))
		return
	}
	top, columns, radius := (length-1)/2, int32(0), 0.0
	for i, digit := range digits {
		place := length - 1 - int32(i)
		c := &r.tally.sides[uint32(digit)>>31][top-place/2]
		*c, columns = c.add(uint64(max(digit, -digit)), 1<<(place%2*digitBits)), top-place/2+1
	}
	if len(digits) > maxDigits {
		radius = limbWeight(maxDigits/2 - 1)
	}
	r.tally.round(r.wides.at(dest), int(columns), top, radius, limbsFor(r.digits))
}

// dropRadius leaves just the centre.
func (r *registers) dropRadius(x int32) {
	if r.digits == pairDigits {
		r.setPair(x, newPairBall(r.pairs.at(x).doubleWord, 0))
	} else {
		r.wides.at(x).reround(r.wides.at(x), 0, maxLimbs)
	}
}

// scaled returns a ball in units of B^exponent, and the part of its radius that it had before this rounding.
func (r *registers) scaled(x int32) (e estimate, own float64, exponent int32) {
	if r.digits == pairDigits {
		p := r.pairs.at(x)
		return estimate{p.hi, (p.radius + math.Abs(p.lo)) * boundSlack}, p.radius, 0
	}
	w := r.wides.at(x)
	return estimate{w.leading() * (1 - 2*float64(w.sign)), (w.radius + float64(0x1p-51*w.size)) * boundSlack}, w.radius, w.exponent
}

// rounded returns the same in units of 1.
func (r *registers) rounded(x int32) (e estimate, own float64) {
	e, own, exponent := r.scaled(x)
	if bits := limbBits * int(exponent); bits != 0 {
		return estimate{math.Ldexp(e.mid, bits), math.Ldexp(e.radius, bits) + tinyRadius}, math.Ldexp(own, bits)
	}
	return e, own
}

// sign reports whether the sign is certain, as that of an exact zero is.
func (r *registers) sign(x int32) (sign int, certain bool) {
	e, _, _ := r.scaled(x)
	return e.sign(), e.sign() != 0 || e == estimate{}
}

// maxNewtonSteps takes 48 bits past the highest precision.
const maxNewtonSteps = 6

// newtonStep sets x to x + x(e + t), where e is the residual and |t| is at most a bound from remainder.
// It reports whether that holds, which needs |e| < 1, and whether a further step would gain nothing.
func (r *registers) newtonStep(x int32, remainder func(size float64) float64) (ok, last bool) {
	e, own := r.rounded(residualRegister)
	size := e.size()
	if !(size < 0.99) {
		return false, true
	}
	if size > 0 {
		r.set(remainderRegister, estimate{radius: float64(remainder(size)*boundSlack) + tinyRadius}, 0)
		r.sum(x, []int32{x, oneRegister, x, residualRegister, x, remainderRegister}, 0)
	}
	return true, e.mid*e.mid <= 4*own
}

// invert sets dest, which is not a, to 1/a. For any y and e = 1 - ay, that is y(1 + e + e²/(1 - e)).
func (r *registers) invert(dest, a int32) bool {
	guess, _, exponent := r.scaled(a)
	if guess.sign() == 0 {
		return false
	}
	if r.digits == pairDigits && r.trace == nil {
		*r.pairs.at(dest) = r.pairs.at(a).inverse()
		return true
	}
	r.set(dest, estimate{mid: 1 / guess.mid}, -exponent)
	for step := 1; ; step++ {
		r.sum(residualRegister, []int32{a, dest, oneRegister, oneRegister}, 2)
		if ok, last := r.newtonStep(dest, func(e float64) float64 { return e * e / (1 - e) }); last || step == maxNewtonSteps {
			return ok
		}
		r.dropRadius(dest)
	}
}

// squareRoot sets dest, which is not a, to the root of a > 0. For any y > 0 and e = (a - y²)/2y², that is
// y√(1 + 2e), which is within 2e²y of y(1 + e).
func (r *registers) squareRoot(dest, a int32) bool {
	guess, _, exponent := r.scaled(a)
	if exponent&1 != 0 {
		guess.mid *= limbBase
	}
	r.set(dest, estimate{mid: math.Sqrt(guess.mid)}, exponent>>1)
	for step := 1; ; step++ {
		r.sum(scaleRegister, []int32{dest, dest, dest, dest}, 0)
		if sign, _ := r.sign(dest); sign <= 0 || !r.invert(inverseRegister, scaleRegister) {
			return false
		}
		r.sum(residualRegister, []int32{dest, dest, a, oneRegister}, 2)
		r.multiply(residualRegister, residualRegister, inverseRegister)
		if ok, last := r.newtonStep(dest, func(e float64) float64 { return 2 * e * e }); last || step == maxNewtonSteps {
			return ok
		}
		r.dropRadius(dest)
	}
}
