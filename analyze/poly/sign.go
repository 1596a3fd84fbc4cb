package poly

import (
	"math"
	"math/big"
)

// Sign returns the sign of the value at a point.
func (p Poly) Sign(point []*big.Rat) int {
	if sign, ok := p.roughSign(point); ok {
		return sign
	}
	num, _ := p.fractionAt(point)
	return num.Sign()
}

// roughSign returns the sign if pairs of floats prove it. Single ones would not do, as sample points crowd at boundaries.
//
// In units of pairError, a term of degree d suffers 16d for its powers, 6 for its coefficient, one for each
// variable's product and one for each term that it is added to. With r in all, the error is below 2r units
// of the computed sum of the terms' sizes. Coefficients are integers and no monomial is beyond 2^±800, so
// what underflows is below 2^-250 of the size that it belongs to. An overflow leaves NaN, or a size that no value exceeds.
func (p Poly) roughSign(point []*big.Rat) (sign int, ok bool) {
	const mostVars, mostReach = 8, 800
	if p.vars > mostVars || p.IsConst() {
		return 0, false
	}
	var degrees [mostVars]int
	for _, t := range p.terms {
		for v, e := range t.Exp {
			degrees[v] = max(degrees[v], e)
		}
	}
	var powers [mostVars][]pair
	all, total, reach := make([]pair, 0, 128), 0, 0
	for v, degree := range degrees[:p.vars] {
		start := len(all)
		if all = append(all, pair{hi: 1}); degree > 0 {
			num, den := point[v].Num(), point[v].Denom()
			excess := num.BitLen() - den.BitLen()
			if total, reach = total+degree, reach+degree*(max(excess, -excess)+1); reach > mostReach || max(num.BitLen(), den.BitLen()) > mostReach {
				return 0, false
			}
			x := pairOf(num).over(pairOf(den))
			for range degree {
				all = append(all, all[len(all)-1].times(x))
			}
		}
		powers[v] = all[start:]
	}
	value, size := roughSum(p.terms, 0, powers[:p.vars])
	if !(math.Abs(value.hi) > float64(2*(16*total+6+p.vars+len(p.terms)))*pairError*size) {
		return 0, false
	}
	return int(math.Copysign(1, value.hi)), true
}

// roughSum is sumTerms in pairs. It also adds up the terms' sizes.
func roughSum(terms []Term, v int, powers [][]pair) (sum pair, size float64) {
	for len(terms) > 0 {
		e, n := terms[0].Exp[v], 1
		var inner pair
		var innerSize float64
		if v == len(powers)-1 {
			inner = pairOf(terms[0].Coef)
			innerSize = math.Abs(inner.hi)
		} else {
			for n < len(terms) && terms[n].Exp[v] == e {
				n++
			}
			inner, innerSize = roughSum(terms[:n], v+1, powers)
		}
		power := powers[v][e]
		sum, size, terms = sum.plus(inner.times(power)), size+innerSize*math.Abs(power.hi), terms[n:]
	}
	return sum, size
}
