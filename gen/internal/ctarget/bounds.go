package ctarget

import (
	"math"
	"slices"
)

// The constants of the loops' error bounds. With u = 2^-Bits and η = 2^-Emax, a rounding errs by at most u
// times its result, or by η if it underflows or is flushed.

// Unit is u(1 + 2^-5). A running error passes four roundings a step, each of which may shrink it by u,
// along a chain of at most degree + parameters steps; so the excess covers chains of 2^16 steps. In pairs
// it passes twelve, and the excess covers 2^15.
//
// A rounded input adds 2u |a x| to a step, which is charged u |a x| already, and lets an inherited error grow
// by 2u of itself, or by 2^-7 along a chain. Four times the unit covers both.
func (l *loops) Unit() string {
	if l.roundedInputs {
		return l.literal(math.Ldexp(1+0x1p-5, 2-l.precision.Bits))
	}
	return l.literal(math.Ldexp(1+0x1p-5, -l.precision.Bits))
}

// StepUnderflow is 4η/u, for the product, the sum and the error's own product.
func (l *loops) StepUnderflow() string { return l.power(2 + l.precision.Bits - l.precision.Emax) }

// PairUnderflow is 2^30 η/u, for a step in pairs. Flushing can spoil a sum and its error only if an operand
// is below 2^24 η, and then by less than ten times that; a step has four such sums, and its other
// underflows add less than 16η.
func (l *loops) PairUnderflow() string { return l.power(30 + l.precision.Bits - l.precision.Emax) }

// InputUnderflow is ξ/u, where ξ bounds the error of a scaled parameter: η before scaling, or after.
func (l *loops) InputUnderflow() string {
	return l.power(l.precision.Bits - l.precision.Emax - slices.Min(append([]int{0}, l.scales...)))
}

// Floor, about η^0.55, is the least error of a value, and so the least f_i². Underflow changes entry (i, j)
// by at most nη(2/Floor + √(PivotLimit/(γ Floor))) f_i f_j, which is below 2^-40 f_i f_j for n <= 256.
//
// In pairs it is 2^-56. An update's underflow, 2^31 η, may be multiplied by an l below f_i/√(γ Floor), which
// gives less than 2^-10 f_i f_j for n <= 256; the other terms are smaller.
func (l *loops) Floor() string {
	if l.InPairs {
		return l.power(-56)
	}
	return l.power(-l.precision.Emax * 11 / 20)
}

// Roundoff is γ/(n+4).
func (l *loops) Roundoff() string {
	if l.InPairs {
		return l.power(6 - 2*l.precision.Bits)
	}
	return l.Unit()
}

func (l *loops) PivotLimit() string { return l.power(l.precision.Emax * 3 / 10) }

// Margin leaves an eighth for the certificate's own roundings, of which a chain has at most 2(n+4)² for n <= 256 rows.
func (l *loops) Margin() string { return l.literal(0.875) }
