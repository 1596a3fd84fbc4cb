package runtime

import "math"

// An estimate holds an exact number that is at most radius from mid.
type estimate struct{ mid, radius float64 }

// tinyRadius is part of each computed radius. It outweighs all that underflow can lose in one step.
const tinyRadius = 0x1p-1000

// sign returns 1 or -1, or 0 if it is not certain.
func (x estimate) sign() int {
	switch {
	case x.mid > x.radius:
		return 1
	case -x.mid > x.radius:
		return -1
	}
	return 0
}

// size bounds the number's absolute value.
func (x estimate) size() float64 { return float64((math.Abs(x.mid) + x.radius) * boundSlack) }

// isAccurate reports whether x may stand in a solution. Its bound is below 2^-40/√2, so that an angle is
// accurate too if its cosine and sine are.
func (x estimate) isAccurate() bool {
	const tolerance = 0x1.6p-41
	return x.radius <= tolerance || x.radius < tolerance*math.Abs(x.mid)
}

// affine returns a + bw. Each of its two products and sums errs by u times the sizes involved.
func affine(a, b, w estimate) estimate {
	product := float64(b.mid * w.mid)
	spread := a.radius + float64(b.size()*w.radius) + float64(math.Abs(w.mid)*b.radius)
	rounding := float64(unitRoundoff * (math.Abs(product) + math.Abs(a.mid+product)))
	return estimate{a.mid + product, float64((spread+rounding)*boundSlack) + tinyRadius}
}

// over returns x/y, if y is certainly not zero. With q the quotient of the centres, x/y - q = (dx - q dy)/y.
func (x estimate) over(y estimate) (estimate, bool) {
	q := x.mid / y.mid
	spread := (x.radius + float64((math.Abs(q)+tinyRadius)*y.radius) + tinyRadius) / (math.Abs(y.mid) - y.radius)
	return estimate{q, float64((spread+float64(unitRoundoff*math.Abs(q)))*boundSlack) + tinyRadius}, y.sign() != 0
}
