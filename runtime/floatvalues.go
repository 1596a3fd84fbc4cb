package runtime

import "math"

// underflowFloor covers all underflow in a value. One underflow errs by 2^-1074 at most, and is then
// multiplied by less than 2^300 from parameters and 2^40 from a coefficient, in fewer than 2^100 ways.
const underflowFloor = 0x1p-600

// boundSlack covers the second-order terms of an error bound and the roundings made in computing it.
const boundSlack = 1 + 0x1p-20

// A valueTable lists polynomials in the scaled parameters, with coefficients below 2^40.
type valueTable struct {
	scales []float64 // a power of two for each parameter
	limit  float64   // on a scaled parameter, so that no monomial exceeds 2^300
	degree float64   // of the highest monomial

	// The monomials are 1, the scaled parameters, and then one for each of these.
	products []monomialProduct

	starts    []int32 // polynomial k has the terms from starts[k] up to starts[k+1]
	monomials []uint16
	coefs     []float64
	lows      []float64 // what rounding took from each coefficient; nil if nothing
}

// A monomialProduct is an earlier monomial times the monomial of one parameter.
type monomialProduct struct{ earlier, param uint16 }

// setMonomials computes the monomials at a point. Each errs by at most u for each degree, or by 9u² if
// precise. It reports false if a parameter is too large or not a number.
func (t *valueTable) setMonomials(monomials []ball, point []float64, precise bool) bool {
	monomials[0].hi = 1
	for i, x := range point {
		z := x * t.scales[i]
		if !(math.Abs(z) <= t.limit) {
			return false
		}
		monomials[i+1].hi = z
	}
	higher := monomials[len(point)+1:][:len(t.products)]
	for k, p := range t.products {
		if precise {
			higher[k].doubleWord = monomials[p.earlier].times(monomials[p.param].doubleWord)
		} else {
			higher[k].hi = monomials[p.earlier].hi * monomials[p.param].hi
		}
	}
	return true
}

// setSpreads sets each monomial's err to how far it moves when the parameters move by their radii.
func (t *valueTable) setSpreads(monomials []ball, radii []float64) bool {
	for i, r := range radii {
		z := &monomials[i+1]
		if z.err = r * t.scales[i]; !(math.Abs(z.hi)+z.err <= t.limit) {
			return false
		}
	}
	for k, p := range t.products {
		m, z := monomials[p.earlier], monomials[p.param]
		monomials[len(radii)+1+k].err = m.err*(math.Abs(z.hi)+z.err) + math.Abs(m.hi)*z.err
	}
	return true
}

// spread bounds how far polynomial k moves, after setSpreads.
func (t *valueTable) spread(k int, monomials []ball) float64 {
	spread := 0.0
	for i := t.starts[k]; i < t.starts[k+1]; i++ {
		spread += math.Abs(t.coefs[i]) * monomials[t.monomials[i]].err
	}
	return spread * boundSlack
}

// value evaluates polynomial k in float64. A term errs by u for its coefficient, u for its product and
// u for each degree of its monomial; an addition errs by u times the sum that it gives.
func (t *valueTable) value(k int, monomials []ball) ball {
	coefs := t.coefs[t.starts[k]:t.starts[k+1]]
	indices := t.monomials[t.starts[k]:][:len(coefs)]
	var sum, terms, sums float64
	for i, c := range coefs {
		product := c * monomials[indices[i]].hi
		sum += product
		terms += math.Abs(product)
		sums += math.Abs(sum)
	}
	return ball{doubleWord{hi: sum}, (sums+(t.degree+2)*terms)*(unitRoundoff*boundSlack) + underflowFloor}
}

// preciseValue evaluates polynomial k in double words, as a float64 sum and the sum of its errors.
//
// With n terms of total size S, the errors gathered in rest total at most (n+3)uS, and each goes through
// at most n+4 roundings. The monomials add 9u²S for each degree; the coefficients' own rounding and
// the dropped product of two low parts add 2u²S.
func (t *valueTable) preciseValue(k int, monomials []ball) ball {
	start := int(t.starts[k])
	coefs := t.coefs[start:t.starts[k+1]]
	indices := t.monomials[start:][:len(coefs)]
	var sum, rest, terms float64
	for i, c := range coefs {
		m := &monomials[indices[i]]
		product := float64(c * m.hi)
		next := twoSum(sum, product)
		sum = next.hi
		rest += next.lo + (math.FMA(c, m.hi, -product) + c*m.lo)
		terms += math.Abs(product)
	}
	if t.lows != nil {
		lows := 0.0
		for i, low := range t.lows[start:][:len(coefs)] {
			lows += low * monomials[indices[i]].hi
		}
		rest += lows
	}
	n := float64(len(coefs) + 4)
	return ball{twoSum(sum, rest), (n*n+9*t.degree+2)*terms*(unitRoundoff*unitRoundoff*boundSlack) + underflowFloor}
}
