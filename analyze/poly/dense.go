package poly

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// A dense polynomial in one variable: entry k multiplies the k-th power, and the last is not zero.
type dense []*big.Int

// denseOf returns p, which uses one variable at most.
func denseOf(p Poly) dense {
	d, zero := make(dense, p.TotalDegree()+1), new(big.Int)
	for k := range d {
		d[k] = zero
	}
	for _, t := range p.terms {
		d[sum(t.Exp)] = t.Coef
	}
	return d
}

func (d dense) sparse() Poly {
	terms := make([]Term, len(d))
	for k, c := range d {
		terms[k] = Term{c, []int{k}}
	}
	return New(1, terms)
}

func (d dense) degree() int { return len(d) - 1 }

// scaledValue returns the value at num/den, times den to the degree.
func (d dense) scaledValue(num, den *big.Int) *big.Int {
	value, product, spare := new(big.Int).Set(d[d.degree()]), new(big.Int), new(big.Int)
	shift, power := den.TrailingZeroBits(), big.NewInt(1)
	dyadic := int(shift) == den.BitLen()-1
	for k := d.degree() - 1; k >= 0; k-- {
		if dyadic {
			spare.Lsh(d[k], shift*uint(d.degree()-k))
		} else {
			power, spare = spare.Mul(power, den), power
			spare.Mul(d[k], power)
		}
		value.Add(product.Mul(value, num), spare)
	}
	return value
}

func (d dense) sign(x *big.Rat) int { return d.scaledValue(x.Num(), x.Denom()).Sign() }

// squareFree returns a polynomial with the same roots, each of them simple.
func (d dense) squareFree() dense {
	if d.degree() < 2 {
		return d
	}
	derivative := make(dense, d.degree())
	for k := range derivative {
		derivative[k] = new(big.Int).Mul(d[k+1], big.NewInt(int64(k+1)))
	}
	common := d.gcd(derivative)
	if common.degree() == 0 {
		return d
	}
	quotient, _ := d.sparse().Div(common.sparse())
	return denseOf(quotient)
}

// gcd returns the primitive greatest common divisor of two non-zero polynomials. A prime that keeps
// both degrees can only make it larger, so a lifted image that divides both is certain.
func (d dense) gcd(e dense) dense {
	var lift zp.Lift
	var lead *big.Int
	least := len(d) + 1
	for i := 0; ; i++ {
		f := zp.Prime(i)
		a, b := f.PolyFromInts(d), f.PolyFromInts(e)
		if len(a) < len(d) || len(b) < len(e) {
			continue
		}
		image := f.GCD(a, b)
		switch {
		case image.Degree() == 0:
			return dense{big.NewInt(1)}
		case len(image) > least:
			continue
		case len(image) < least:
			lift, least = zp.Lift{}, len(image)
			lead = new(big.Int).GCD(nil, nil, d[d.degree()], e[e.degree()])
		}
		if lift.Add(f, f.PolyScale(image, f.FromInt(lead))) {
			candidate := dense(lift.Ints()).sparse().Primitive()
			if _, ok := d.sparse().Div(candidate); ok {
				if _, ok := e.sparse().Div(candidate); ok {
					return denseOf(candidate)
				}
			}
		}
	}
}
