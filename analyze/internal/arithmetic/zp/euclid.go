package zp

import (
	"math/bits"
	"slices"
)

// scaledRemainder overwrites a with scale times its remainder by b, which is not constant.
func (f Field) scaledRemainder(a, b Poly, m montgomery) (remainder Poly, scale uint64) {
	if n := b.Degree(); len(a) == n+2 && f.P != 2 {
		// The usual step needs no inversion: lead² a - (q1 x + q0) b has a lower degree than b.
		lead := m.mul(b[n], b[n])
		q1, q0 := f.Neg(m.mul(b[n], a[n+1])), f.Sub(m.mul(a[n+1], b[n-1]), m.mul(b[n], a[n]))
		if f.IsNarrow() && n > Width {
			x, y, z := broadcast(lead), broadcast(f.Neg(q1)), broadcast(f.Neg(q0))
			a[0] = m.reduceNarrow(lead*a[0] + q0*b[0])
			mix(m, a[1:n], a[1:], b, b[1:], &x, &y, &z)
			return Trim(a[:n]), m.reduceNarrow(lead)
		}
		m.combine(a[:n], b, lead, q1, q0)
		return Trim(a[:n]), m.mul(lead, 1)
	}
	inverse := f.Neg(f.Inv(b.Lead()))
	for len(a) >= len(b) {
		f.AddMultiple(a[len(a)-len(b):], b, f.Mul(a.Lead(), inverse))
		a = Trim(a)
	}
	return a, 1
}

// montgomery multiplies modulo an odd p, dividing each result by 2^64.
type montgomery struct{ p, inverse uint64 }

func newMontgomery(p uint64) montgomery {
	inverse := p // modulo 2^64: right in 3 bits, and each Newton step doubles that
	for range 5 {
		inverse *= 2 - p*inverse
	}
	return montgomery{p, inverse}
}

// reduce needs hi < p.
func (m montgomery) reduce(hi, lo uint64) uint64 {
	q, _ := bits.Mul64(lo*m.inverse, m.p)
	return min(hi-q, hi-q+m.p)
}

func (m montgomery) mul(a, b uint64) uint64 { return m.reduce(bits.Mul64(a, b)) }

// combine sets a to (c a + (q1 x + q0) b) / 2^64, up to the length of a. The sum is below 3p² < 2^64 p.
func (m montgomery) combine(a, b []uint64, c, q1, q0 uint64) {
	b = b[:len(a)]
	var below uint64
	for k, x := range b {
		hi, lo := bits.Mul64(a[k], c)
		h, l := bits.Mul64(below, q1)
		lo, carry := bits.Add64(lo, l, 0)
		hi, _ = bits.Add64(hi, h, carry)
		h, l = bits.Mul64(x, q0)
		lo, carry = bits.Add64(lo, l, 0)
		hi, _ = bits.Add64(hi, h, carry)
		a[k], below = m.reduce(hi, lo), x
	}
}

// GCD returns the monic greatest common divisor of a and b, or zero if both are zero.
func (f Field) GCD(a, b Poly) Poly {
	a, b = f.shortened(slices.Clone(a), slices.Clone(b))
	for m := newMontgomery(f.P); len(b) > 1; a, b = b, a {
		a, _ = f.scaledRemainder(a, b, m)
	}
	if len(b) == 1 {
		return Poly{1}
	}
	return f.Monic(a)
}

// ExtendedGCD returns the monic greatest common divisor g, and s and t of least degree with sa + tb = g.
func (f Field) ExtendedGCD(a, b Poly) (g, s, t Poly) {
	s, nextS, t, nextT := Poly{1}, Poly(nil), Poly(nil), Poly{1}
	for len(b) > 0 {
		quotient, remainder := f.DivRem(a, b)
		a, b = b, remainder
		s, nextS = nextS, f.PolySub(s, f.PolyMul(quotient, nextS))
		t, nextT = nextT, f.PolySub(t, f.PolyMul(quotient, nextT))
	}
	inverse := f.Inv(a.Lead())
	return f.PolyScale(a, inverse), f.PolyScale(s, inverse), f.PolyScale(t, inverse)
}

// Resultant returns the determinant of the Sylvester matrix of a and b, or 0 if either is zero.
func (f Field) Resultant(a, b Poly) uint64 {
	if len(a) == 0 || len(b) == 0 {
		return 0
	}
	num, den := f.ResultantFraction(slices.Clone(a), slices.Clone(b))
	return f.Mul(num, f.Inv(den))
}

// ResultantFraction returns the resultant of the non-zero a and b as num/den, so that many can share
// one inversion. It overwrites both.
func (f Field) ResultantFraction(a, b Poly) (num, den uint64) {
	// Scaling a remainder by c scales the resultant by c to the divisor's degree. That degree is the
	// sum of all later falls in degree, so each fall owes the product of the scales so far.
	num, den = 1, 1
	if len(a) < len(b) {
		if a, b = b, a; a.Degree()&b.Degree()&1 != 0 {
			num = f.Neg(num)
		}
	}
	for scales, m := uint64(1), newMontgomery(f.P); b.Degree() > 0; {
		remainder, scale := f.scaledRemainder(a, b, m)
		if len(remainder) == 0 {
			return 0, 1
		}
		if a.Degree()&b.Degree()&1 != 0 {
			num = f.Neg(num)
		}
		scales = f.Mul(scales, scale)
		for range len(a) - len(remainder) {
			num = f.Mul(num, b.Lead())
		}
		for range len(b) - len(remainder) {
			den = f.Mul(den, scales)
		}
		a, b = b, remainder
	}
	return f.Mul(num, f.Pow(b[0], uint64(a.Degree()))), den
}

// A Part is a monic square-free polynomial, not constant, to a positive power.
type Part struct {
	Poly  Poly
	Power int
}

// SquareFree returns the pairwise coprime parts whose product is the monic multiple of a, by rising power.
func (f Field) SquareFree(a Poly) []Part {
	if a.Degree() < 1 {
		return nil
	}
	// Musser's algorithm, which unlike Yun's is right for powers above P.
	var parts []Part
	rest := f.GCD(a, f.Derivative(a))
	radical := f.Quo(f.Monic(a), rest)
	for power := 1; radical.Degree() > 0; power++ {
		higher := f.GCD(rest, radical)
		if part := f.Quo(radical, higher); part.Degree() > 0 {
			parts = append(parts, Part{part, power})
		}
		radical, rest = higher, f.Quo(rest, higher)
	}
	if rest.Degree() > 0 { // a P-th power
		p := int(f.P)
		root := make(Poly, rest.Degree()/p+1)
		for k := range root {
			root[k] = rest[k*p]
		}
		for _, part := range f.SquareFree(root) {
			parts = append(parts, Part{part.Poly, part.Power * p})
		}
		slices.SortFunc(parts, func(a, b Part) int { return a.Power - b.Power })
	}
	return parts
}
