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

// roughSign returns the sign if floating point proves it.
//
// A coordinate suffers three roundings: of its numerator, its denominator and their quotient. So a term of
// degree d suffers 4d + 1 at most, and one more for each term that it is added to. With r in all, the error is
// below 2r × 2^-53 times the computed sum of the terms' sizes. Nothing underflows: coefficients are integers, and
// no monomial is beyond 2^±900. An overflow leaves a size that no value exceeds.
func (p Poly) roughSign(point []*big.Rat) (sign int, ok bool) {
	const mostVars, mostReach = 8, 900
	if p.vars > mostVars {
		return 0, false
	}
	var degrees [mostVars]int
	for _, t := range p.terms {
		for v, e := range t.Exp {
			degrees[v] = max(degrees[v], e)
		}
	}
	powers, total, reach := make([]float64, 0, 128), 0, 0
	var starts [mostVars]int
	for v, degree := range degrees[:p.vars] {
		if starts[v], powers = len(powers), append(powers, 1); degree == 0 {
			continue
		}
		num, den := point[v].Num(), big.NewInt(1)
		if !point[v].IsInt() {
			den = point[v].Denom()
		}
		excess := num.BitLen() - den.BitLen()
		if total, reach = total+degree, reach+degree*(max(excess, -excess)+1); reach > mostReach || max(num.BitLen(), den.BitLen()) > mostReach {
			return 0, false
		}
		x := roughly(num) / roughly(den)
		for range degree {
			powers = append(powers, powers[len(powers)-1]*x)
		}
	}
	var value, size float64
	for _, t := range p.terms {
		term := roughly(t.Coef)
		for v, e := range t.Exp {
			term *= powers[starts[v]+e]
		}
		value, size = value+term, size+math.Abs(term)
	}
	if !(math.Abs(value) > float64(4*total+1+len(p.terms))*0x1p-52*size) {
		return 0, false
	}
	return int(math.Copysign(1, value)), true
}

// roughly returns the nearest float64, which may be infinite.
func roughly(x *big.Int) float64 {
	if x.IsInt64() {
		return float64(x.Int64())
	}
	nearest, _ := x.Float64()
	return nearest
}
