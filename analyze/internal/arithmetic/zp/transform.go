package zp

import (
	"math/bits"
	"slices"
)

// transformFrom is the length of the shorter factor from which a transform beats the schoolbook product.
const transformFrom = 192

// canTransform reports whether products of so many coefficients are quicker, and possible, by a transform.
func (f Field) canTransform(a, b int) bool { return min(a, b) >= transformFrom && f.hasRoots(a+b-1) }

// hasRoots reports whether there is a transform of at least the given length.
func (f Field) hasRoots(length int) bool {
	return bits.Len(uint(max(length, Width*Width)-1)) <= bits.TrailingZeros64(f.P-1)
}

// A transform multiplies polynomials modulo x^n - 1, by their values at the roots of unity.
type transform struct {
	Field
	m           montgomery
	n           int
	forth, back [][]uint64 // twiddles: one list for a wide prime, and rows for each level for a narrow one
}

// newTransform returns one for results of up to the given length, for which the field must have the roots.
func (f Field) newTransform(length int) *transform {
	t := &transform{Field: f, m: newMontgomery(f.P), n: 1 << bits.Len(uint(max(length, Width*Width)-1))}
	root := f.rootOfUnity(t.n)
	t.forth, t.back = t.twiddles(root), t.twiddles(f.Inv(root))
	return t
}

// values returns those of a, in an order of the transform's own.
func (t *transform) values(a Poly) []uint64 {
	x := make([]uint64, t.n)
	for i := copy(x, a); i < len(a); i++ {
		x[i&(t.n-1)] = t.Add(x[i&(t.n-1)], a[i])
	}
	if !t.IsNarrow() {
		t.m.forward(x, t.forth[0], 0)
		return x
	}
	for level, twiddles := range t.forth {
		if 1<<level == Width { // from here on each lane has a block to itself
			x = transposed(x, Width)
		}
		butterflies(t.m, x, twiddles, false)
	}
	return x
}

// weights returns the values of c times a, scaled so that difference needs no scaling.
func (t *transform) weights(a Poly, c uint64) []uint64 {
	scaled := make(Poly, len(a))
	t.AddMultiple(scaled, a, t.Mul(t.Mul(c, t.unit()), t.P-(t.P-1)/uint64(t.n)))
	return t.values(scaled)
}

// difference returns xa - yb, for weights x and y and values a and b. A nil y is zero.
func (t *transform) difference(x, a, y, b []uint64) Poly {
	sum := make([]uint64, t.n)
	if y == nil {
		y, b = sum, a
	}
	if !t.IsNarrow() {
		for i := range sum {
			sum[i] = t.Sub(t.m.mul(x[i], a[i]), t.m.mul(y[i], b[i]))
		}
		t.m.backward(sum, t.back[0], 0)
		return sum
	}
	for k := range t.n / Width {
		mix(t.m, row(sum, k)[:], a[k*Width:], b[k*Width:], a, row(x, k), row(y, k), &noLanes)
	}
	for level, twiddles := range slices.Backward(t.back) {
		if butterflies(t.m, sum, twiddles, true); 1<<level == Width {
			sum = transposed(sum, t.n/Width)
		}
	}
	return sum
}

// transposed returns the transpose of a matrix with the given number of rows. Both its sizes are multiples of four.
func transposed(x []uint64, rows int) []uint64 {
	y, columns := make([]uint64, len(x)), len(x)/rows
	for i := 0; i < rows; i += 4 {
		a, b, c, d := x[i*columns:][:columns], x[(i+1)*columns:][:columns], x[(i+2)*columns:][:columns], x[(i+3)*columns:][:columns]
		for j := range a {
			to := (*[4]uint64)(y[j*rows+i:])
			to[0], to[1], to[2], to[3] = a[j], b[j], c[j], d[j]
		}
	}
	return y
}

// unit is what a product is divided by.
func (t *transform) unit() uint64 {
	if t.IsNarrow() {
		return t.Reduce(0, 1<<32)
	}
	return t.Reduce(1, 0)
}

// rootOfUnity returns one of order n, a power of two that divides P-1.
func (f Field) rootOfUnity(n int) uint64 {
	for g := uint64(3); ; g += 2 {
		if root := f.Pow(g%f.P, (f.P-1)/uint64(n)); f.Pow(root, uint64(n/2)) == f.P-1 {
			return root
		}
	}
}

// twiddles returns the first n/2 powers of root, times the unit, with their exponents' bits reversed.
// Then entries 2k and 2k+1 are the square roots of entry k and of its negative. Level l uses the first 2^l.
func (t *transform) twiddles(root uint64) (levels [][]uint64) {
	steps := make([]uint64, bits.Len(uint(t.n))-2)
	for i := len(steps) - 1; i >= 0; i-- {
		steps[i], root = root, t.Mul(root, root)
	}
	// products returns first times each product of steps.
	products := func(first, steps []uint64) []uint64 {
		all := padded(first, len(first)<<len(steps))
		for i, step := range steps {
			t.AddMultiple(all[len(first)<<i:], all[:len(first)<<i], step)
		}
		return all
	}
	one := []uint64{t.unit()}
	if !t.IsNarrow() {
		return [][]uint64{products(one, steps)}
	}
	const laneLevels = 4 // that leave Width blocks
	var first []uint64
	for _, w := range products(one, steps[:laneLevels-1]) {
		lanes := broadcast(w)
		first = append(first, lanes[:]...)
	}
	for level := range len(steps) + 1 {
		if level < laneLevels {
			levels = append(levels, first[:Width<<level])
		} else {
			levels = append(levels, products(products(one, steps[level-laneLevels:level]), steps[:level-laneLevels]))
		}
	}
	return levels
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
