package runtime

import "math"

// A disc holds exactly one root of a real polynomial. Within twice its radius, the derivative is at most
// drift times its size away from slope. If its centre is real, so is the root, being its own conjugate.
type disc struct {
	centre, slope complex128
	radius, drift float64
}

func squaredSize(z complex128) float64 { return real(z)*real(z) + imag(z)*imag(z) }

// complexSize is |z| to within 3u, or less if that is below 2^-500.
func complexSize(z complex128) float64 { return math.Sqrt(squaredSize(z)) }

func complexQuotient(a, b complex128) complex128 {
	product, scale := a*complex(real(b), -imag(b)), 1/squaredSize(b)
	return complex(real(product)*scale, imag(product)*scale)
}

// complexRoots encloses all the roots of a polynomial, given by rising powers, if it can prove that they are
// simple. Discs has the length of its degree, and scratch its own.
func complexRoots(coeffs, scratch []estimate, discs []disc) bool {
	rest := scratch[:copy(scratch, coeffs)]
	for found := 0; found < len(discs); {
		z := smallRoot(rest)
		if len(rest) == 2 || math.Abs(imag(z)) <= 0x1p-30*math.Abs(real(z)) {
			z = complex(real(z), 0)
		}
		d := &discs[found]
		d.centre = z
		if found > 0 { // dividing out the earlier roots has moved it
			value, slope, _ := complexAt(coeffs, z)
			d.centre -= complexQuotient(value, slope)
		}
		if !d.prove(coeffs) {
			return false
		}
		if found++; imag(z) != 0 {
			discs[found] = disc{complex(real(d.centre), -imag(d.centre)), complex(real(d.slope), -imag(d.slope)), d.radius, d.drift}
			found++
		}
		rest = deflate(rest, z)
	}
	for i, d := range discs {
		for _, other := range discs[:i] {
			if reach := d.radius + other.radius; !(squaredSize(d.centre-other.centre) > reach*reach*boundSlack+tinyRadius) {
				return false
			}
		}
	}
	return true
}

// complexAt returns p, its derivative and half its second derivative.
func complexAt(coeffs []estimate, z complex128) (value, slope, bend complex128) {
	for i := len(coeffs) - 1; i >= 0; i-- {
		value, slope, bend = value*z+complex(coeffs[i].mid, 0), slope*z+value, bend*z+slope
	}
	return value, slope, bend
}

// smallRoot guesses a root that is not among the largest, which is the kind to divide out first.
func smallRoot(c []estimate) complex128 {
	switch len(c) - 1 {
	case 1:
		return complex(-c[0].mid/c[1].mid, 0)
	case 2:
		excess := c[1].mid*c[1].mid - 4*c[0].mid*c[2].mid
		if root := math.Sqrt(math.Abs(excess)); excess < 0 {
			return complex(-c[1].mid/(2*c[2].mid), root/(2*c[2].mid))
		} else if root > 0 {
			return complex(-2*c[0].mid/(c[1].mid+math.Copysign(root, c[1].mid)), 0)
		}
	case 3:
		x := cubicRoot(c)
		value, slope, _ := polynomialAt(c, false, x)
		if math.Abs(value) < 0x1p-30*math.Abs(x*slope) && math.Abs(x*x*x*c[3].mid) < 0x1p20*math.Abs(c[0].mid) {
			return complex(x-value/slope, 0)
		}
	}
	return laguerre(c)
}

// laguerre starts from zero, and so mostly finds the smallest root.
func laguerre(coeffs []estimate) (z complex128) {
	n := float64(len(coeffs) - 1)
	for i := 1; i <= 60; i++ {
		value, slope, bend := complexAt(coeffs, z)
		square := complex((n-1)*(n-1), 0)*slope*slope - complex(2*n*(n-1), 0)*value*bend
		large := math.Sqrt((complexSize(square) + math.Abs(real(square))) / 2)
		root := complex(large, imag(square)/(2*large+tinyRadius))
		if real(square) < 0 {
			root = complex(imag(root), real(root))
		}
		if real(root)*real(slope)+imag(root)*imag(slope) < 0 {
			root = -root
		}
		step := complexQuotient(complex(n, 0)*value, slope+root)
		if math.IsNaN(real(step)) || math.IsNaN(imag(step)) || i%10 == 0 { // leave a flat point or a cycle
			step = complex(0.6, 0.3) * (z + complex(1/float64(i), 0))
		}
		if z -= step; squaredSize(step) <= 0x1p-40*squaredSize(z) {
			break
		}
	}
	return z
}

// deflate divides by x - z, and by its conjugate if that is another. The quotient ends where the dividend did.
func deflate(p []estimate, z complex128) []estimate {
	if imag(z) == 0 {
		for i := len(p) - 2; i > 0; i-- {
			p[i].mid += real(z) * p[i+1].mid
		}
		return p[1:]
	}
	for i := len(p) - 1; i >= 2; i-- {
		p[i-1].mid += 2 * real(z) * p[i].mid
		p[i-2].mid -= squaredSize(z) * p[i].mid
	}
	return p[2:]
}

// prove finds a radius r for the centre z.
//
// A step of Horner's rule errs by under 4u, so the polynomial E with the coefficients' radii plus 4(n+1)u times
// their sizes bounds the error of p(z), and E' that of p'(z). Within 2r of z, p' moves by at most 2r times the
// second derivative at |z| + 2r of the polynomial with the sizes. Then on the circle, p is nearer to its computed
// linear term than that is to zero, and by Rouché's theorem it has one root inside.
func (d *disc) prove(coeffs []estimate) bool {
	value, slope, _ := complexAt(coeffs, d.centre)
	steepness, distance := complexSize(slope), complexSize(d.centre)+pairFloor
	var spread, slopeSpread, size, sizeSlope, sizeBend float64
	rounding := float64(4*len(coeffs)) * unitRoundoff
	for i := len(coeffs) - 1; i >= 0; i-- {
		spread, slopeSpread = spread*distance+(coeffs[i].radius+rounding*math.Abs(coeffs[i].mid)+tinyRadius), slopeSpread*distance+spread
	}
	d.slope, d.radius = slope, (complexSize(value)+spread+pairFloor)/steepness*(1+0x1p-7)
	for i, reach := len(coeffs)-1, distance+2*d.radius; i >= 0; i-- {
		size, sizeSlope, sizeBend = size*reach+coeffs[i].size(), sizeSlope*reach+size, sizeBend*reach+sizeSlope
	}
	d.drift = (slopeSpread + 4*d.radius*sizeBend) / steepness * boundSlack
	return d.drift <= 0x1p-8 && 0x1p-400 < steepness && steepness < 0x1p500
}

// parts returns the root's real and imaginary parts.
func (d *disc) parts() (re, im estimate) {
	if imag(d.centre) != 0 {
		im = estimate{imag(d.centre), d.radius}
	}
	return estimate{real(d.centre), d.radius}, im
}

// isolateComplex leaves the real parts in the roots' registers, and the imaginary parts after the frame.
//
//go:noinline
func (m *machine) isolateComplex(frame int32) bool {
	const most = 64
	var coeffs, scratch [most + 1]estimate
	var discs [most]disc
	n := m.roots.degree
	if m.centreExponents(frame); n > most {
		return false
	}
	for i := range coeffs[:n+1] {
		coeffs[i], _ = m.rounded(frame + int32(i))
	}
	ok := complexRoots(coeffs[:n+1], scratch[:], discs[:n])
	for ; ok && m.roots.count < n; m.roots.count++ {
		ok = m.polishComplex(frame, &discs[m.roots.count], m.roots.first+m.roots.count, m.roots.imaginary(m.roots.count))
	}
	return ok
}

func (r rootRegisters) imaginary(root int32) int32 { return r.first + r.degree + r.frameSize() + root }

// polishComplex is polish in a disc. The mean of the derivative along a segment is within drift of the slope too.
func (m *machine) polishComplex(frame int32, d *disc, re, im int32) bool {
	m.set(re, estimate{mid: real(d.centre)}, 0)
	m.set(im, estimate{mid: imag(d.centre)}, 0)
	for moved, steps := 0.0, 0; moved <= 1.5*d.radius; steps++ {
		m.set(valueRegister, estimate{}, 0)
		m.set(pointRegister, estimate{}, 0)
		for i := frame + m.roots.degree; i >= frame; i-- {
			m.sum(scaleRegister, []int32{pointRegister, im, valueRegister, re, i, oneRegister}, 2)
			m.sum(pointRegister, []int32{pointRegister, re, valueRegister, im}, 0)
			m.copy(valueRegister, scaleRegister, false)
		}
		a, own := m.rounded(valueRegister)
		b, _ := m.rounded(pointRegister)
		step, size := complexQuotient(complex(-a.mid, -b.mid), d.slope), a.size()+b.size()
		// The last term covers underflow in the quotient, whose divisor is above 2^-800.
		radius := (a.radius+b.radius+size*(d.drift+0x1p-48))/complexSize(d.slope)*(1+0x1p-7) + 0x1p-270
		m.set(stepRegister, estimate{real(step), radius}, 0)
		if m.multiplyAdd(re, re, oneRegister, stepRegister); imag(d.centre) != 0 {
			m.set(stepRegister, estimate{imag(step), radius}, 0)
			m.multiplyAdd(im, im, oneRegister, stepRegister)
		}
		// A step is rounded on the scale of its radius, so one near that term could leave a tiny disc unnoticed.
		if size*(d.drift+0x1p-48) <= own || radius < 0x1p-260 || steps == 2*m.digits {
			return true
		}
		m.dropRadius(re)
		m.dropRadius(im)
		moved += math.Abs(real(step)) + math.Abs(imag(step))
	}
	return false
}
