package runtime

import "math"

// Cardano's and Ferrari's formulas only guess here. Each root is proved afterwards, from the coefficients.

// largestRoot guesses the largest real root of y³ - 3iy + j, mostly to twelve digits.
func largestRoot(i, j float64) (y float64, isOnly bool) {
	if excess := j*j - 4*i*i*i; excess > 0 {
		cube := (math.Abs(j) + math.Sqrt(excess)) / 2
		inverse := math.Float64frombits(0x553ef0ff289dd796 - math.Float64bits(cube)/3) // of its cube root, within 4%
		e := 1 - cube*inverse*(inverse*inverse)
		inverse += inverse * e * (1.0/3 + 2.0/9*e + 14.0/81*(e*e))
		e = 1 - cube*inverse*(inverse*inverse)
		inverse += inverse * e * (1.0/3 + 2.0/9*e)
		return math.Copysign(1, -j) * inverse * (cube*inverse + i), true
	}
	// With y = √i (k² - 2) it is k³ - 3k = 2s, whose root from √3 to 2 is always simple: a fit, and Halley's step.
	scale := math.Sqrt(i)
	s := math.Sqrt(math.Abs(0.5 - j/(4*i*scale)))
	k := 1.73213 + 0.33066*s + s*s*(0.01864*s-0.08138)
	value, slope := k*(k*k-3)-2*s, 3*(k*k-1)
	k -= value * slope / (slope*slope - 3*k*value)
	return scale * (k*k - 2), false
}

// cubicRoot guesses a real root of a polynomial of degree 3, given by rising powers.
func cubicRoot(c []estimate) float64 {
	i, j := invariants(c[0].mid, c[1].mid, c[2].mid, c[3].mid, 0, -1)
	y, _ := largestRoot(i, -j)
	return (y - c[2].mid) / (3 * c[3].mid)
}

// invariants returns I and J of a quartic, or with minus = 1 the sums of their terms. Its discriminant is (4I³ - J²)/27.
func invariants(e, d, c, b, a, minus float64) (i, j float64) {
	ae, bd, cc := a*e, b*d, c*c
	return 12*ae + minus*3*bd + cc, c*(72*ae+9*bd+minus*2*cc) + minus*27*(a*d*d+e*b*b)
}

// hasOnePair proves that just two roots are not real, since the discriminant is negative. A cubic is a quartic with
// a root at infinity.
//
// The radii move an invariant by no more than they move the sum of its terms' sizes. Each of the three
// evaluations errs by under 10u times that sum, and with sizes below 2^100 underflow loses under 2^-800.
func hasOnePair(c *[5]estimate, i, j float64) bool {
	e, d, m, b, a := math.Abs(c[0].mid), math.Abs(c[1].mid), math.Abs(c[2].mid), math.Abs(c[3].mid), math.Abs(c[4].mid)
	lowI, lowJ := invariants(e, d, m, b, a, 1)
	e, d, m, b, a = e+c[0].radius, d+c[1].radius, m+c[2].radius, b+c[3].radius, a+c[4].radius
	highI, highJ := invariants(e, d, m, b, a, 1)
	i += highI - lowI + 32*unitRoundoff*highI + 0x1p-800
	j = math.Abs(j) - (highJ - lowJ + 32*unitRoundoff*highJ + 0x1p-800)
	return e+d+m+b+a < 0x1p100 && (i < 0 || j > 0x1p-400 && 4*i*i*i*boundSlack < j*j)
}

// guessRoots guesses the real roots of a quartic with these invariants, or of a cubic if its last coefficient is zero.
func guessRoots(c *[5]estimate, i, j float64, x *[4]float64) (n int) {
	a, b := c[4].mid, c[3].mid
	if a == 0 {
		y, isOnly := largestRoot(i, -j)
		scale := 1 / (3 * b)
		if x[0] = (y - c[2].mid) * scale; isOnly {
			return 1
		}
		gap := math.Sqrt(3 * (i - y*y/4))
		x[1], x[2] = (gap-y/2-c[2].mid)*scale, (-gap-y/2-c[2].mid)*scale
		return 3
	}
	// By Euler, 4ax + b is √z ± √z' ± √z'' for the roots of the resolvent, with signs whose product is that of -r.
	y, isOnly := largestRoot(i, j*math.Copysign(1, a))
	h, r, scale := 8*a*c[2].mid-3*b*b, b*b*b+4*a*(2*a*c[1].mid-b*c[2].mid), 0.25/a
	z := 4.0/3*math.Abs(a)*y - h*(1.0/3)
	first, rest := math.Sqrt(math.Abs(z)), -h-z
	others := 2 * math.Sqrt(math.Abs((h*h-16*a*a*i)*(1.0/3)-z*rest))
	first *= math.Copysign(1, -r)
	gap := math.Sqrt(rest + others)
	if x[0], x[1] = (first-b+gap)*scale, (first-b-gap)*scale; isOnly {
		return 2
	}
	gap = math.Sqrt(rest - others)
	x[2], x[3] = (-first-b+gap)*scale, (-first-b-gap)*scale
	return 4
}

// encloseNear proves a root near w by Newton's method. From w, the root is a step of (value ± spread) over
// slope (1 ± drift) away, with the spread of [enclosure.prove].
func encloseNear(c *[5]estimate, w float64) (estimate, bool) {
	for steps := 0; steps < 4 && !math.IsNaN(w); steps++ {
		value, slope, size, spread, far := c[4].mid, 0.0, math.Abs(c[4].mid), c[4].radius, math.Abs(w)
		for k := 3; k >= 0; k-- {
			value, slope = value*w+c[k].mid, slope*w+value
			size, spread = size*far+math.Abs(c[k].mid), spread*far+c[k].radius
		}
		spread = (spread+10*unitRoundoff*size)*boundSlack + pairFloor
		flatness := 1 / math.Abs(w*slope)
		step, r := value/slope, (math.Abs(value)+spread)*flatness*(1+0x1p-7)
		drift := (4*spread + 64*r*(size+spread)) * flatness
		if w -= step; drift*math.Abs(value) <= spread {
			radius := (spread+(drift+2*unitRoundoff)*math.Abs(value))*flatness*far*(1+0x1p-7) + 2*unitRoundoff*far
			return estimate{w, radius}, r > 0 && drift <= 0x1p-8 && 0x1p-100 < far && far < 0x1p100
		}
	}
	return estimate{}, false
}

// appendFewRoots is appendRoots for a degree of 3 or 4, and declines more often. With bothSides it also gives
// those of the piece's mirror image, which are its negative ones.
func appendFewRoots(roots []estimate, c *[5]estimate, degree int, mapping *[4]estimate, bothSides bool) ([]estimate, bool) {
	i, j := invariants(c[0].mid, c[1].mid, c[2].mid, c[3].mid, c[4].mid, -1)
	var guesses [4]float64
	var found [4]estimate
	n := guessRoots(c, i, j, &guesses)
	if c[degree].sign() == 0 || n <= 2 && !hasOnePair(c, i, j) {
		return roots, false
	}
	for k, guess := range guesses[:n] {
		root, ok := encloseNear(c, guess) // which has a sign, as its radius is far below its size
		for _, other := range found[:k] {
			ok = ok && math.Abs(root.mid-other.mid) > (root.radius+other.radius)*boundSlack
		}
		if found[k] = root; !ok {
			return roots, false
		}
	}
	for _, root := range found[:n] {
		if bothSides || root.mid > 0 {
			x, finite := (&enclosure{estimate: root}).mapped(mapping)
			if roots = append(roots, x); !finite {
				return roots, false
			}
		}
	}
	return roots, true
}
