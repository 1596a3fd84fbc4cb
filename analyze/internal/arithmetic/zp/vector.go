package zp

import "math/bits"

// A Scalar is a residue made ready for many products, by Shoup's method.
type Scalar struct {
	value    uint64
	quotient uint64 // floor(value * 2^64 / P)
}

// Scalar prepares the residue c for MulScalar.
func (f Field) Scalar(c uint64) Scalar {
	quotient, _ := bits.Div64(c, 0, f.P)
	return Scalar{c, quotient}
}

// times returns a number below 2p that is congruent to c times a, for any a.
func (c Scalar) times(a, p uint64) uint64 {
	q, _ := bits.Mul64(a, c.quotient)
	return a*c.value - q*p
}

// MulScalar returns a times c.
func (f Field) MulScalar(a uint64, c Scalar) uint64 {
	r := c.times(a, f.P)
	return min(r, r-f.P)
}

// AddMultiple adds c times each entry of src to the same entry of dst, which is at least as long.
func (f Field) AddMultiple(dst, src []uint64, c uint64) {
	if f.IsNarrow() && len(src) >= 4*Width {
		one, factor := broadcast(f.Reduce(0, 1<<32)), broadcast(f.Reduce(0, f.Neg(c)<<32))
		mix(newMontgomery(f.P), dst[:len(src)], dst, src, src, &one, &factor, &noLanes)
		return
	}
	scalar, p := f.Scalar(c), f.P
	dst = dst[:len(src)]
	for i, a := range src {
		r := dst[i] + scalar.times(a, p)
		r = min(r, r-2*p)
		dst[i] = min(r, r-p)
	}
}

// InnerProduct returns the sum of the products of the entries of a and of b, which is at least as long.
func (f Field) InnerProduct(a, b []uint64) uint64 {
	var top, hi, lo uint64
	if n := len(a) &^ (Width - 1); n > 0 && f.IsNarrow() {
		high, low := dot(a[:n], b)
		lo, hi = bits.Add64(high<<32, low, 0)
		hi, a, b = hi+high>>32, a[n:], b[n:]
	}
	b = b[:len(a)]
	for i, x := range a {
		h, l := bits.Mul64(x, b[i])
		var carry uint64
		lo, carry = bits.Add64(lo, l, 0)
		hi, carry = bits.Add64(hi, h, carry)
		top, _ = bits.Add64(top, 0, carry)
	}
	if top != 0 || hi >= f.P {
		hi = f.Reduce(top, hi) // top is below len(a) P² / 2^128, so below P
	}
	return f.Reduce(hi, lo)
}

// InvertAll replaces each entry by its inverse, at the cost of one inversion. Zeros stay zero.
func (f Field) InvertAll(values []uint64) {
	before, product := make([]uint64, len(values)), uint64(1)
	for i, a := range values {
		if before[i] = product; a != 0 {
			product = f.Mul(product, a)
		}
	}
	inverse := f.Inv(product)
	for i := len(values) - 1; i >= 0; i-- {
		if a := values[i]; a != 0 {
			values[i], inverse = f.Mul(inverse, before[i]), f.Mul(inverse, a)
		}
	}
}
