package runtime

import "math"

// splitAt is where an interval is cut. It is no simple fraction, since those are often roots.
const splitAt = 0.5185546875

// signChanges returns the most that the coefficients can have, or -1 if the first or last sign is not
// certain. By Descartes' rule that bounds the positive roots, and is their number if it is 0 or 1.
func signChanges(coeffs []estimate) int {
	// Signs are random, so the usual case goes by their bits, with no branch to mispredict.
	changes, previous, certain := 0, math.Float64bits(coeffs[0].mid), 0
	for _, c := range coeffs {
		bits := math.Float64bits(c.mid)
		changes, previous = changes+int((bits^previous)>>63), bits
		if math.Abs(c.mid) > c.radius {
			certain++
		}
	}
	if certain == len(coeffs) {
		return changes
	}
	last := coeffs[0].sign()
	if changes = 0; last == 0 || coeffs[len(coeffs)-1].sign() == 0 {
		return -1
	}
	side := float64(last)
	for _, c := range coeffs[1:] {
		if !(float64(side*c.mid)-c.radius >= 0) { // NaN if both have overflowed
			side, changes = -side, changes+1
		}
	}
	return changes
}

// A bracket is an interval of t = u/(1 + u) with sign changes in it. Its ends and the guess at its root
// are rounded, so they only guide the search.
type bracket struct {
	lo, hi, guess float64
	changes       int
	falls         bool // the polynomial is positive at lo
}

// isolationDepth is the most brackets that wait at a time: that with fewer sign changes goes first.
const isolationDepth = 10

// positiveRoots counts the positive roots of a polynomial, given by rising powers, if it can prove that they
// are simple. It lists their brackets in rising order, unless found is nil. Scratch holds copies of
// the polynomial: two more than log2 of its degree are enough.
func positiveRoots(coeffs, scratch []estimate, found []bracket) (roots int, ok bool) {
	changes, length := signChanges(coeffs), len(coeffs)
	if changes <= 0 || changes == 1 && found == nil {
		return max(0, changes), changes >= 0
	}
	toBernstein(scratch[:length], coeffs)
	var waiting [isolationDepth]bracket
	waiting[0] = bracket{hi: 1, changes: changes}
	for top, splits := 0, 0; top >= 0; {
		b, own := waiting[top], scratch[top*length:][:length]
		if b.changes <= 1 {
			if top--; b.changes == 1 && found != nil {
				b.guess, b.falls = b.lo+float64((b.hi-b.lo)*polygonCrossing(own)), own[0].mid > 0
				i := roots
				for ; i > 0 && found[i-1].lo > b.lo; i-- {
					found[i] = found[i-1]
				}
				found[i] = b
			}
			roots += b.changes
			continue
		}
		if splits++; top+1 == isolationDepth || (top+2)*length > len(scratch) || splits > 40+4*length {
			return 0, false
		}
		next, cut := scratch[(top+1)*length:][:length], b.lo+float64(splitAt*(b.hi-b.lo))
		subdivide(next, own)
		left, right := bracket{lo: b.lo, hi: cut, changes: signChanges(next)}, bracket{lo: cut, hi: b.hi, changes: signChanges(own)}
		if left.changes < 0 || right.changes < 0 {
			return 0, false
		}
		if left.changes == 0 {
			waiting[top] = right
			continue
		} else if left.changes > max(1, right.changes) {
			for i := range own {
				own[i], next[i] = next[i], own[i]
			}
			left, right = right, left
		}
		waiting[top], waiting[top+1], top = right, left, top+1
	}
	return roots, true
}

// toBernstein divides coefficient i by the binomial number. Its weight has been rounded 2i times.
func toBernstein(dst, coeffs []estimate) {
	degree, weight := len(coeffs)-1, 1.0
	rounding := float64(2*degree+2) * unitRoundoff
	for i, c := range coeffs {
		mid := float64(c.mid * weight)
		dst[i] = estimate{mid, float64((float64(c.radius*weight)+float64(rounding*math.Abs(mid)))*boundSlack) + tinyRadius}
		weight *= float64(i+1) / float64(degree-i)
	}
}

// subdivide is de Casteljau's algorithm: it leaves the right part in place of the whole. Each result is a
// convex combination, rounded at most 2n times on any path, so its error is at most the same combination
// of the radii once each has gained 2nu times its coefficient.
func subdivide(left, right []estimate) {
	rounding := float64(2*len(right)) * unitRoundoff
	for i, c := range right {
		right[i].radius = float64((c.radius+float64(rounding*math.Abs(c.mid)))*boundSlack) + tinyRadius
	}
	for k := range left {
		row := right[:len(right)-k]
		a := row[0]
		left[k] = a
		for i := 1; i < len(row); i++ {
			b := row[i]
			row[i-1] = estimate{float64((1-splitAt)*a.mid) + float64(splitAt*b.mid), float64((1-splitAt)*a.radius) + float64(splitAt*b.radius)}
			a = b
		}
	}
}

// polygonCrossing returns where a control polygon with one sign change meets the axis, from 0 to 1.
func polygonCrossing(coeffs []estimate) float64 {
	i, first := len(coeffs), math.Float64bits(coeffs[0].mid)
	for _, c := range coeffs {
		i -= int((math.Float64bits(c.mid) ^ first) >> 63)
	}
	i = min(i, len(coeffs)-1)
	return (float64(i-1) + coeffs[i-1].mid/(coeffs[i-1].mid-coeffs[i].mid)) / float64(len(coeffs)-1)
}

// An enclosure holds a root w of a polynomial, or if inverted of its reverse, which makes 1/w the root.
// Within twice its radius, the derivative is at most drift times its size away from slope.
type enclosure struct {
	estimate
	inverted     bool
	slope, drift float64
}

// enclose proves a root near a bracket's, and above the number floor, which it raises past that root.
// So the roots that it encloses in turn are distinct.
func enclose(coeffs []estimate, b bracket, floor *float64) (root enclosure, ok bool) {
	root.inverted = b.lo >= 0.5
	if b.lo < 0.5 && b.hi > 0.5 {
		atOne := 0.0
		for _, c := range coeffs {
			atOne += c.mid
		}
		root.inverted = (atOne > 0) == b.falls
	}
	if root.inverted {
		b.lo, b.hi, b.guess, b.falls = 1-b.hi, 1-b.lo, 1-b.guess, !b.falls
	}
	root.mid = refine(coeffs, root.inverted, b)
	if !root.prove(coeffs) {
		return root, false
	}
	lo, hi := root.mid-root.radius, root.mid+root.radius
	if root.inverted {
		lo, hi = 1/hi, 1/lo
	}
	ok, *floor = lo > *floor, hi*boundSlack
	return root, ok
}

// polynomialAt returns the value, the derivative and half the second derivative.
func polynomialAt(coeffs []estimate, inverted bool, w float64) (value, slope, bend float64) {
	at, stride := len(coeffs)-1, -1
	if inverted {
		at, stride = 0, 1
	}
	value, slope = float64(coeffs[at].mid*w)+coeffs[at+stride].mid, coeffs[at].mid
	for at += 2 * stride; uint(at) < uint(len(coeffs)); at += stride {
		value, slope, bend = float64(value*w)+coeffs[at].mid, float64(slope*w)+value, float64(bend*w)+slope
	}
	return value, slope, bend
}

// refine is Halley's method. Once that leaves the bracket or is slow, bisection takes turns with it.
func refine(coeffs []estimate, inverted bool, b bracket) float64 {
	lo, hi, w := b.lo/(1-b.lo), 1.0, b.guess/(1-b.guess)
	if b.hi < 0.5 {
		hi = b.hi / (1 - b.hi)
	}
	for i := 0; i < 120 && hi-lo > 0x1p-50*hi; i++ {
		if !(lo < w && w < hi) || i > 6 && i%2 == 1 {
			w = (lo + hi) / 2
		}
		value, slope, bend := polynomialAt(coeffs, inverted, w)
		step := float64(value*slope) / (float64(slope*slope) - float64(value*bend))
		if math.Abs(value) <= 0x1p-20*math.Abs(float64(w*slope)) && math.Abs(float64(step*bend)) <= 0x1p-17*math.Abs(slope) {
			return w - step
		}
		ends := [2]float64{lo, hi} // indexed, since no processor can predict the side
		side := int(math.Float64bits(value) >> 63)
		if !b.falls {
			side ^= 1
		}
		ends[side&1] = w
		lo, hi, w = ends[0], ends[1], w-step
	}
	return (lo + hi) / 2
}

// prove finds a radius within which the polynomial p of degree n changes sign.
//
// Let A be the sum of the terms' sizes at w, and E that of their radii plus 2(n+1)uA, which bounds the error
// of Horner's rule; nE bounds that of wp'. For |s| <= r <= 1/4n, p(w + ws) is within A(nr)² of p + wp's, and
// wp'(w + 2ws) within 4An²r of wp'. So there is a root if r(|wp'| - nE - 4An²r) exceeds |p| + E.
// As |wp'| <= nA, a drift of at most 2^-8 implies that and r <= 1/4n. An r of zero means that p' has overflowed.
func (e *enclosure) prove(coeffs []estimate) bool {
	w, n := e.mid, float64(len(coeffs)-1)
	var value, slope, size, spread float64
	for i := range coeffs {
		c := coeffs[len(coeffs)-1-i]
		if e.inverted {
			c = coeffs[i]
		}
		value, slope = float64(value*w)+c.mid, float64(slope*w)+value
		size, spread = float64(size*w)+math.Abs(c.mid), float64(spread*w)+c.radius
	}
	spread = float64((spread+float64((n+1)*2*unitRoundoff*size))*boundSlack) + tinyRadius
	steepness := math.Abs(w * slope)
	r := float64((math.Abs(value) + spread) / steepness * (1 + 0x1p-7))
	e.radius, e.slope = r*w, slope
	e.drift = (float64(n*spread) + float64(4*n*n*r*(size+spread))) / steepness
	return r > 0 && e.drift <= 0x1p-8 && 0x1p-500 < w && w < 1.001
}

// mapped returns (m[0] + m[1] u) / (m[2] + m[3] u) at the root u.
func (e *enclosure) mapped(m *[4]estimate) (estimate, bool) {
	if m[0] == (estimate{}) && m[3] == (estimate{}) && m[2] == (estimate{mid: 1}) && m[1].radius == 0 && math.Abs(m[1].mid) == 1 {
		if e.inverted { // the usual piece, a half of the line
			return m[1].over(e.estimate)
		}
		return estimate{m[1].mid * e.mid, e.radius}, true
	}
	if e.inverted {
		return affine(m[1], m[0], e.estimate).over(affine(m[3], m[2], e.estimate))
	}
	return affine(m[0], m[1], e.estimate).over(affine(m[2], m[3], e.estimate))
}

// appendRoots appends those of one piece of an eliminating polynomial. Brackets needs room for its degree.
func appendRoots(roots, coeffs []estimate, mapping *[4]estimate, scratch []estimate, brackets []bracket) ([]estimate, bool) {
	n, ok := positiveRoots(coeffs, scratch, brackets)
	for i, floor := 0, 0.0; i < n && ok; i++ {
		root, enclosed := enclose(coeffs, brackets[i], &floor)
		x, finite := root.mapped(mapping)
		roots, ok = append(roots, x), enclosed && finite
	}
	return roots, ok
}
