package runtime

import "math"

// maxTaylorOrder bounds the time that a box takes.
const maxTaylorOrder = 10

// centreAndRadii covers the box from lo to hi. It reports false if a side is reversed or not a number.
func centreAndRadii(lo, hi, centre, radii []float64) bool {
	for i := range lo {
		if !(lo[i] <= hi[i]) {
			return false
		}
		centre[i] = lo[i]/2 + hi[i]/2
		radii[i] = math.Max(math.Abs(hi[i]-centre[i]), math.Abs(centre[i]-lo[i])) * boundSlack
	}
	return true
}

// A boundaryTable lists polynomials in the scaled parameters, with coefficients below 2^40. The count
// is constant on any box where none of them is zero.
type boundaryTable struct {
	scales    []float64
	limit     float64 // on a scaled parameter, so that no monomial exceeds 2^300
	degree    int     // the highest total degree
	planes    int     // so many polynomials come first that are linear, with an analysis of their own
	starts    []int32 // polynomial k has the terms from starts[k] up to starts[k+1]
	exponents string  // a byte a parameter for each term; terms that differ only in the last are together
	coefs     []float64
	lows      []float64 // what rounding took from each coefficient; nil if nothing
}

// An expansion is the zeroed memory for Taylor series about a box's centre z, in units of its radii r.
type expansion struct {
	powers []doubleWord // for each order a, parameter and exponent e: the coefficient of s^a in (z + rs)^e
	sizes  []float64    // for each parameter and exponent e: (|z| + r)^e
	orders []int        // for each parameter, its order in the current coefficient
}

// noPlane is what avoids returns for a box that crosses none.
const noPlane = -1

// avoids reports whether it can prove that no polynomial is zero on a box, but for one of the planes, whose
// number it returns. It scales its arguments.
func (t *boundaryTable) avoids(centre, radii []float64, x expansion) (crossed int, ok bool) {
	crossed = noPlane
	stride := t.degree + 1
	for i, scale := range t.scales {
		centre[i], radii[i] = centre[i]*scale, radii[i]*scale
		size := math.Abs(centre[i]) + radii[i]
		if !(size <= t.limit) {
			return crossed, false
		}
		sizes, powers := x.sizes[i*stride:][:stride], x.powers[i*stride:][:stride]
		sizes[0], powers[0].hi = 1, 1
		for e := 1; e < stride; e++ {
			sizes[e], powers[e] = sizes[e-1]*size, powers[e-1].times(doubleWord{hi: centre[i]})
		}
	}
	ready := 0 // the highest order in x.powers
	for k := 0; k+1 < len(t.starts); k++ {
		// The margin is the value at the centre, less all that could cancel it on the box. A term meets
		// one operation for each term, and two for each degree and parameter; over all orders the sizes
		// of the terms add up to tail(0).
		steps := float64(int(t.starts[k+1]-t.starts[k]) + 2*t.degree + 2*len(centre) + 2)
		margin := t.orderSize(k, 0, x)/boundSlack - steps*doubleWordRoundoff*t.tail(k, 0, radii, x) - underflowFloor
		for order := 1; !(t.tail(k, order, radii, x) < margin); order++ {
			if !(margin > 0) || order > maxTaylorOrder || order > t.degree {
				if k >= t.planes || crossed != noPlane {
					return crossed, false
				}
				crossed = k
				break
			}
			for ; ready < order; ready++ {
				t.raiseOrder(ready, centre, radii, x)
			}
			margin -= t.orderSize(k, order, x) * boundSlack
		}
	}
	return crossed, true
}

// raiseOrder finds the powers of the order after the given one, by Pascal's rule.
func (t *boundaryTable) raiseOrder(order int, centre, radii []float64, x expansion) {
	stride := t.degree + 1
	for i := range centre {
		lower, powers := x.powers[(order*len(centre)+i)*stride:], x.powers[((order+1)*len(centre)+i)*stride:]
		for e := order + 1; e < stride; e++ {
			powers[e] = powers[e-1].times(doubleWord{hi: centre[i]}).plus(lower[e-1].times(doubleWord{hi: radii[i]}))
		}
	}
}

// tail bounds, on the box, the part of polynomial k's series from an order on. By Lagrange's remainder
// that is at most Σ |c| m^e (Σ_i e_i r_i/m_i)^order / order! over the terms c z^e, where m = |z| + r.
func (t *boundaryTable) tail(k, order int, radii []float64, x expansion) float64 {
	stride, tail := t.degree+1, 0.0
	for term := int(t.starts[k]); term < int(t.starts[k+1]); term++ {
		size, rate, degree := math.Abs(t.coefs[term]), 0.0, 0
		for i, r := range radii {
			e := int(t.exponents[term*len(radii)+i])
			if size, degree = size*x.sizes[i*stride+e], degree+e; r > 0 && e > 0 {
				rate += float64(e) * (r / x.sizes[i*stride+1])
			}
		}
		if degree >= order {
			for a := 0; a < order; a++ {
				size *= rate
			}
			tail += size
		}
	}
	for a := 2; a <= order; a++ {
		tail /= float64(a)
	}
	return tail * boundSlack
}

// orderSize adds up the magnitudes of polynomial k's Taylor coefficients of one total order.
func (t *boundaryTable) orderSize(k, order int, x expansion) float64 {
	last := len(x.orders) - 1
	clear(x.orders)
	x.orders[0] = order
	for size := 0.0; ; {
		size += math.Abs(t.coefficient(k, x).hi)
		// Step to the next way to share the order among the parameters.
		i := 0
		for i < last && x.orders[i] == 0 {
			i++
		}
		if i == last {
			return size
		}
		moved := x.orders[i]
		x.orders[i] = 0
		x.orders[0], x.orders[i+1] = moved-1, x.orders[i+1]+1
	}
}

func (t *boundaryTable) coefficient(k int, x expansion) (total doubleWord) {
	params, stride := len(x.orders), t.degree+1
	innermost := x.powers[(x.orders[params-1]*params+params-1)*stride:]
	for term, end := int(t.starts[k]), int(t.starts[k+1]); term < end; {
		outer, group := t.exponents[term*params:][:params-1], doubleWord{}
		for ; term < end && t.exponents[term*params:][:params-1] == outer; term++ {
			coef := doubleWord{hi: t.coefs[term]}
			if t.lows != nil {
				coef.lo = t.lows[term]
			}
			group = group.plus(coef.times(innermost[t.exponents[term*params+params-1]]))
		}
		for i := 0; i < len(outer); i++ {
			group = group.times(x.powers[(x.orders[i]*params+i)*stride+int(outer[i])])
		}
		total = total.plus(group)
	}
	return total
}
