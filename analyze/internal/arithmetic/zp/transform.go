package zp

import "math/bits"

// transformFrom is the length of the shorter factor from which a transform beats the schoolbook product.
const transformFrom = 192

// canTransform reports whether products of so many coefficients are quicker, and possible, by a transform.
func (f Field) canTransform(a, b int) bool {
	return min(a, b) >= transformFrom*f.schoolbookGain() && bits.Len(uint(a+b-2)) <= bits.TrailingZeros64(f.P-1)
}

// schoolbookGain is about how many times quicker the quadratic algorithms are than modulo a wide prime.
func (f Field) schoolbookGain() int {
	if f.IsNarrow() && HasVectors {
		return 8
	}
	return 1
}

// transformMul multiplies by the number-theoretic transform.
func (f Field) transformMul(a, b []uint64) []uint64 {
	n, m := 1<<bits.Len(uint(len(a)+len(b)-2)), newMontgomery(f.P)
	root := f.rootOfUnity(n)
	x, y, twiddles := padded(a, n), padded(b, n), f.twiddles(root, n)
	m.forward(x, twiddles, 0)
	m.forward(y, twiddles, 0)
	unit := f.Reduce(1, 0)
	scale := f.Mul(f.Mul(unit, unit), f.P-(f.P-1)/uint64(n)) // 1/n, and 2^64 for each of the two products
	for i := range x {
		x[i] = m.mul(m.mul(x[i], y[i]), scale)
	}
	m.backward(x, f.twiddles(f.Inv(root), n), 0)
	return x[:len(a)+len(b)-1]
}

// rootOfUnity returns one of order n, a power of two that divides P-1.
func (f Field) rootOfUnity(n int) uint64 {
	for g := uint64(3); ; g += 2 {
		if root := f.Pow(g%f.P, (f.P-1)/uint64(n)); f.Pow(root, uint64(n/2)) == f.P-1 {
			return root
		}
	}
}

// twiddles returns the first n/2 powers of root, times 2^64, with their exponents' bits reversed.
// Then entries 2k and 2k+1 are the square roots of entry k and of its negative.
func (f Field) twiddles(root uint64, n int) []uint64 {
	steps := make([]uint64, bits.Len(uint(n))-2)
	for i := len(steps) - 1; i >= 0; i-- {
		steps[i], root = root, f.Mul(root, root)
	}
	twiddles := append(make([]uint64, 0, n/2), f.Reduce(1, 0))
	for _, step := range steps {
		scalar := f.Scalar(step)
		for _, w := range twiddles {
			twiddles = append(twiddles, f.MulScalar(w, scalar))
		}
	}
	return twiddles
}

// forward turns a polynomial modulo x^n - w², for twiddle number k, into its values at the roots of that.
func (m montgomery) forward(x, twiddles []uint64, k int) {
	p, w, half := m.p, twiddles[k], len(x)/2
	low, high := x[:half], x[half:][:half]
	for i, a := range low {
		b := m.mul(high[i], w)
		low[i], high[i] = min(a+b, a+b-p), min(a-b, a-b+p)
	}
	if half > 1 {
		m.forward(low, twiddles, 2*k)
		m.forward(high, twiddles, 2*k+1)
	}
}

// backward undoes forward, but for a factor n, given the inverses of its twiddles.
func (m montgomery) backward(x, twiddles []uint64, k int) {
	p, w, half := m.p, twiddles[k], len(x)/2
	low, high := x[:half], x[half:][:half]
	if half > 1 {
		m.backward(low, twiddles, 2*k)
		m.backward(high, twiddles, 2*k+1)
	}
	for i, a := range low {
		b := high[i]
		low[i], high[i] = min(a+b, a+b-p), m.mul(a-b+p, w)
	}
}

// seriesInverse returns the first n coefficients of 1/a, by Newton's iteration. a[0] is not zero.
func (f Field) seriesInverse(a []uint64, n int) []uint64 {
	if n == 1 {
		return []uint64{f.Inv(a[0])}
	}
	inverse := f.seriesInverse(a, (n+1)/2)
	known := len(inverse)
	excess := padded(f.PolyMul(a[:min(n, len(a))], inverse), n)[known:n]
	for _, c := range f.PolyMul(inverse, excess)[:n-known] {
		inverse = append(inverse, f.Neg(c))
	}
	return inverse
}
