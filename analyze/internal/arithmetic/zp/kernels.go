package zp

// Width is the number of residues that the kernels work on side by side.
const Width = 16

// Lanes hold a residue for each of Width independent problems.
type Lanes [Width]uint64

// narrowBelow bounds the narrow primes, whose products and their short sums fit a vector's 64-bit lanes.
const narrowBelow = 1 << 30

// IsNarrow reports whether the field's prime is one that vector instructions can work with.
func (f Field) IsNarrow() bool { return 2 < f.P && f.P < narrowBelow }

// The functions below are the plain twins of the kernels in assembly. They need a narrow prime.

// reduceNarrow returns t / 2^32 modulo p, for t < 2^32 p. The multiple of p has the low half of t and is
// below 2^32 p too, so the difference of the high halves is between -p and p.
func (m montgomery) reduceNarrow(t uint64) uint64 {
	r := t>>32 - uint64(uint32(t*m.inverse))*m.p>>32
	return min(r, r+m.p)
}

// mixPlain sets dst to (x a - y b - z c) / 2^32, where x, y and z repeat every Width entries.
// With p - y and p - z for the negatives, the sum is below 3p² < 2^32 p.
// dst may be a, and if it has only Width entries any other operand.
func mixPlain(m montgomery, dst, a, b, c []uint64, x, y, z *Lanes) {
	for i := range dst {
		dst[i] = m.reduceNarrow(x[i%Width]*a[i] + (m.p-y[i%Width])*b[i] + (m.p-z[i%Width])*c[i])
	}
}

// weighPlain sets dst to the sum of rows, each times its weight, over 2^32. wrap is 2^32 modulo p.
//
// After every 8 rows, and at the end, the high half of a sum is folded into the low one. That leaves
// less than 2^62 + 2^32, so 8 more products keep it below 0.76 × 2^64, and a fold leaves less than 2^32 p.
func weighPlain(m montgomery, dst *Lanes, weights, rows []uint64, wrap uint64) {
	for lane := range dst {
		var sum uint64
		for k, w := range weights {
			if sum += w * rows[k*Width+lane]; k%8 == 7 || k == len(weights)-1 {
				sum = sum>>32*wrap + uint64(uint32(sum))
			}
		}
		dst[lane] = m.reduceNarrow(sum)
	}
}

// dotPlain returns the inner product of a, whose length is a multiple of Width, and b, as high × 2^32 + low.
// It splits the sum of each four products, which is below 2^62, so neither part overflows before 2^34 entries.
func dotPlain(a, b []uint64) (high, low uint64) {
	for row := 0; row < len(a); row += Width {
		for i := row; i < row+4; i++ {
			sum := a[i]*b[i] + a[i+4]*b[i+4] + a[i+8]*b[i+8] + a[i+12]*b[i+12]
			high, low = high+sum>>32, low+uint64(uint32(sum))
		}
	}
	return high, low
}

// butterfliesPlain cuts x into a block for each row w of twiddles. It takes each entry a of a block's lower half, and
// the b across from it, to a ± bw / 2^32; or, going back, to a + b and (a - b) w / 2^32. Products are below 2p².
func butterfliesPlain(m montgomery, x, twiddles []uint64, back bool) {
	p, half := m.p, len(x)/(len(twiddles)/Width)/2
	for k := range len(twiddles) / Width {
		low, high, w := x[2*k*half:][:half], x[(2*k+1)*half:][:half], row(twiddles, k)
		for i, a := range low {
			if b := high[i]; back {
				low[i], high[i] = min(a+b, a+b-p), m.reduceNarrow((a-b+p)*w[i%Width])
			} else {
				b = m.reduceNarrow(b * w[i%Width])
				low[i], high[i] = min(a+b, a+b-p), min(a-b, a-b+p)
			}
		}
	}
}
