package poly

import (
	"math/big"
	"slices"
)

// Add returns p + q.
func (p Poly) Add(q Poly) Poly {
	a, b := p.terms, q.terms
	terms := make([]Term, 0, len(a)+len(b))
	for len(a) > 0 && len(b) > 0 {
		switch order := slices.Compare(a[0].Exp, b[0].Exp); {
		case order > 0:
			terms, a = append(terms, a[0]), a[1:]
		case order < 0:
			terms, b = append(terms, b[0]), b[1:]
		default:
			if c := new(big.Int).Add(a[0].Coef, b[0].Coef); c.Sign() != 0 {
				terms = append(terms, Term{c, a[0].Exp})
			}
			a, b = a[1:], b[1:]
		}
	}
	return Poly{max(p.vars, q.vars), append(append(terms, a...), b...)}
}

// Sub returns p - q.
func (p Poly) Sub(q Poly) Poly { return p.Add(q.Neg()) }

// Neg returns -p.
func (p Poly) Neg() Poly { return p.mapCoefs((*big.Int).Neg) }

// Scale returns c times p.
func (p Poly) Scale(c *big.Int) Poly {
	if c.Sign() == 0 {
		return Poly{vars: p.vars}
	}
	return p.mapCoefs(func(z, x *big.Int) *big.Int { return z.Mul(x, c) })
}

// Pow returns p to the power k >= 0.
func (p Poly) Pow(k int) Poly {
	power := Int(p.vars, 1)
	for range k { // with several variables, squaring costs more than repeated products
		power = power.Mul(p)
	}
	return power
}

// Content returns the non-negative greatest common divisor of the coefficients.
func (p Poly) Content() *big.Int {
	content := new(big.Int)
	for _, t := range p.terms {
		if content.GCD(nil, nil, content, t.Coef).BitLen() == 1 {
			break
		}
	}
	return content
}

// Primitive returns p divided by its content. It has the sign of p everywhere.
func (p Poly) Primitive() Poly {
	content := p.Content()
	if content.BitLen() <= 1 {
		return p
	}
	return p.mapCoefs(func(z, x *big.Int) *big.Int { return z.Quo(x, content) })
}

// Normal returns the primitive multiple of p whose leading coefficient is positive.
func (p Poly) Normal() Poly {
	if p.Lead().Sign() < 0 {
		p = p.Neg()
	}
	return p.Primitive()
}

// Derivative returns the partial derivative in variable v.
func (p Poly) Derivative(v int) Poly {
	var terms []Term
	for _, t := range p.terms {
		if e := t.Exp[v]; e > 0 {
			terms = append(terms, Term{new(big.Int).Mul(t.Coef, big.NewInt(int64(e))), withExp(t.Exp, v, e-1)})
		}
	}
	return Poly{p.vars, terms}
}

// mapCoefs applies f, which must not make a zero, to each coefficient.
func (p Poly) mapCoefs(f func(z, x *big.Int) *big.Int) Poly {
	terms, coefs := make([]Term, len(p.terms)), make([]big.Int, len(p.terms))
	for i, t := range p.terms {
		terms[i] = Term{f(&coefs[i], t.Coef), t.Exp}
	}
	return Poly{p.vars, terms}
}

func withExp(exp []int, v, e int) []int {
	exp = slices.Clone(exp)
	exp[v] = e
	return exp
}
