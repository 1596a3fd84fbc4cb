package slp

import (
	"math"
	"math/big"
)

// A bounded value stands for an exact one. At every point that passes the checks on the inputs, the
// computed value is at most size in magnitude and at most err from the exact one.
//
// With u = 2^-Bits and η = 2^-Emax, one rounding of r changes it by at most u|r| + η. The η covers
// both gradual underflow and flushing. A fused product skips a rounding, so the same bounds hold.
type bounded struct {
	signed
	size, err float64
}

func (a bounded) neg() bounded { return bounded{a.signed.neg(), a.size, a.err} }

// The bounds themselves are rounded upwards. The call also keeps the compiler from fusing them.
func up(x float64) float64        { return math.Nextafter(x, math.Inf(1)) }
func plus(x, y float64) float64   { return up(x + y) }
func times(x, y float64) float64  { return up(x * y) }
func (p Precision) unit() float64 { return math.Ldexp(1, -p.Bits) }
func (p Precision) tiny() float64 { return math.Ldexp(1, -p.Emax) }

// above returns a number of the precision that is at least x, and large enough that its square is normal.
// It has few digits, so that people can read it.
func (p Precision) above(x float64) float64 {
	fraction, exp := math.Frexp(max(x, math.Ldexp(1, 3-p.Emax/2)))
	return p.round(math.Ldexp(math.Ceil(math.Ldexp(fraction, 5)), exp-5))
}

// ceiling returns a number of the precision that is at least the positive normal x, and hardly more.
func (p Precision) ceiling(x float64) float64 {
	fraction, exp := math.Frexp(x)
	return p.round(math.Ldexp(math.Ceil(math.Ldexp(fraction, 16)), exp-16))
}

// rounded bounds a result, given its size and error before the rounding. One that could overflow gets
// an infinite error, which no check accepts.
func (b *builder) rounded(x signed, size, err float64) bounded {
	rounding := plus(times(size, b.Precision.unit()), b.Precision.tiny())
	if !(size < math.Ldexp(1, b.Precision.Emax)) {
		rounding = math.Inf(1)
	}
	return bounded{x, plus(size, rounding), plus(err, rounding)}
}

func (b *builder) sum(x, y bounded) bounded {
	if x.signed == zero || y.signed == zero {
		return bounded{b.add(x.signed, y.signed), plus(x.size, y.size), plus(x.err, y.err)}
	}
	return b.rounded(b.add(x.signed, y.signed), plus(x.size, y.size), plus(x.err, y.err))
}

// product uses |x̂ŷ - xy| <= |x̂| err(y) + (|ŷ| + err(y)) err(x).
func (b *builder) product(x, y bounded) bounded {
	size, err := times(x.size, y.size), plus(times(x.size, y.err), times(plus(y.size, y.err), x.err))
	result := b.mul(x.signed, y.signed)
	if b.isPowerOfTwo(x.signed) || b.isPowerOfTwo(y.signed) {
		// Only underflow and overflow can change the result.
		if bound := b.rounded(result, size, err); !math.IsInf(bound.err, 0) {
			return bounded{result, bound.size, plus(err, b.Precision.tiny())}
		}
	}
	return b.rounded(result, size, err)
}

func (b *builder) isPowerOfTwo(x signed) bool {
	if x == zero {
		return false
	}
	c, isConst := b.constantOf(x)
	fraction, _ := math.Frexp(math.Abs(c))
	return isConst && fraction == 0.5
}

// coefficient rounds num/den × 2^shift to the precision.
func (b *builder) coefficient(num, den *big.Int, shift int) bounded {
	quotient := new(big.Float).SetPrec(uint(b.Precision.Bits)).Quo(new(big.Float).SetInt(num), new(big.Float).SetInt(den))
	exact := quotient.Acc() == big.Exact
	nearest, _ := quotient.SetMantExp(quotient, shift).Float64()
	switch size := math.Abs(nearest); {
	case size >= math.Ldexp(1, b.Precision.Emax):
		return bounded{b.constant(1), 1, math.Inf(1)}
	case size <= b.Precision.tiny():
		return bounded{zero, 0, 2 * b.Precision.tiny()}
	case exact:
		return bounded{b.constant(nearest), size, 0}
	default:
		return bounded{b.constant(nearest), size, times(size, b.Precision.unit())}
	}
}
