package zp

// A Batch works on Width polynomials at once, modulo a narrow prime. They are held in rows: entry
// k × Width + i is the coefficient of the k-th power in polynomial i. Residues in rows are in Montgomery's form,
// so times 2^32. A Batch is not safe for concurrent use.
type Batch struct {
	m      montgomery
	wrap   uint64   // 2^32
	square uint64   // 2^64
	powers []uint64 // rows
}

var noLanes Lanes

// NewBatch returns a batch of a narrow field.
func (f Field) NewBatch() *Batch {
	return &Batch{m: newMontgomery(f.P), wrap: f.Reduce(0, 1<<32), square: f.Reduce(1, 0)}
}

// Form returns a residue as rows hold it.
func (b *Batch) Form(residue uint64) uint64 { return b.m.reduceNarrow(residue * b.square) }

func row(rows []uint64, k int) *Lanes { return (*Lanes)(rows[k*Width:]) }

func broadcast(x uint64) Lanes { return Lanes{x, x, x, x, x, x, x, x, x, x, x, x, x, x, x, x} }

// times sets dst to x times each of the rows.
func (b *Batch) times(dst, rows []uint64, x *Lanes) {
	mix(b.m, dst, rows, rows, rows, x, &noLanes, &noLanes)
}

// MoveTo chooses the points at which Eval evaluates polynomials of up to the given degree.
func (b *Batch) MoveTo(points *Lanes, degree int) {
	if len(b.powers) != (degree+1)*Width {
		b.powers = make([]uint64, (degree+1)*Width)
	}
	// The powers are times 2^64, since Eval's coefficients are plain. Each round doubles their number.
	step := broadcast(b.square)
	*row(b.powers, 0) = step
	b.times(step[:], points[:], &step)
	for known := Width; known < len(b.powers); known *= 2 {
		b.times(b.powers[known:min(2*known, len(b.powers))], b.powers, &step)
		b.times(step[:], step[:], &step)
	}
}

// Eval sets row k to the values of the polynomial with the given plain coefficients.
func (b *Batch) Eval(rows []uint64, k int, coefs []uint64) {
	weigh(b.m, row(rows, k), coefs, b.powers, b.wrap)
}

// Derivative sets dst, which is one row shorter than rows, to the derivatives.
func (b *Batch) Derivative(dst, rows []uint64) {
	weight := [1]uint64{}
	for k := range len(dst) / Width {
		weight[0] += b.wrap
		weight[0] = min(weight[0], weight[0]-b.m.p)
		weigh(b.m, row(dst, k), weight[:], rows[(k+1)*Width:], b.wrap)
	}
}

// Resultants is ResultantFraction for each lane; num and den share a factor. It overwrites x and y.
// Where a leading coefficient is zero in only some lanes, even one of a remainder, those have den = 0.
// Those of x and y must not be zero.
func (b *Batch) Resultants(x, y []uint64) (num, den Lanes) {
	degree := func(rows []uint64) int { return len(rows)/Width - 1 }
	negated := false
	if len(x) < len(y) {
		x, y, negated = y, x, degree(x)&degree(y)&1 != 0
	}
	var products [3 * Width]uint64 // the numerator, the scales so far, and those of this division
	one := broadcast(b.wrap)
	den = one
	numerator, scales, owed := row(products[:], 0), row(products[:], 1), row(products[:], 2)
	*numerator, *scales = den, den
	for len(y) > Width {
		m, n := degree(x), degree(y)
		if negated = negated != (m&n&1 != 0); (m-n)%2 == 0 {
			x = append(x, noLanes[:]...)
		}
		// Each step scales x by the square of y's lead, and lowers it by two degrees, for which the numerator is owed the same.
		*owed = one
		for x = b.lowered(x, y, products[:]); len(x) > len(y); x = b.lowered(x, y, products[:]) {
			entering := x[len(x)-len(y)-Width:][:2*Width]
			b.times(entering, entering, owed)
		}
		if (m-n)%2 == 0 { // one of those degrees was not there
			b.times(den[:], den[:], row(y, n))
		}
		for b.times(den[:], den[:], scales); *row(x, degree(x)) == noLanes; b.times(den[:], den[:], scales) {
			if x = x[:len(x)-Width]; len(x) == 0 {
				return noLanes, den
			}
			b.times(numerator[:], numerator[:], row(y, n))
		}
		x, y = y, x
	}
	for range degree(x) {
		b.times(numerator[:], numerator[:], row(y, 0))
	}
	if negated {
		minusOne := broadcast(b.m.p - b.wrap)
		b.times(numerator[:], numerator[:], &minusOne)
	}
	return *numerator, den
}

// lowered returns lead(y)² x less the multiple of y that cancels its two leading rows. It scales others likewise,
// but not the rows of x that are below the reach of that multiple.
func (b *Batch) lowered(x, y, others []uint64) []uint64 {
	var square, q1, q0 Lanes
	n, m := len(y)/Width-1, len(x)/Width-1
	lead, top := row(y, n), row(x, m)
	b.times(square[:], lead[:], lead)
	b.times(q1[:], top[:], lead)
	mix(b.m, q0[:], row(x, m-1)[:], row(y, n-1)[:], top[:], lead, top, &noLanes)
	b.times(others, others, &square)
	x = x[:(m-1)*Width]
	first, rest := row(x, m-1-n)[:], x[(m-n)*Width:]
	mix(b.m, rest, rest, y, y[Width:], &square, &q1, &q0)
	mix(b.m, first, first, y, y, &square, &noLanes, &q0)
	return x
}
