package poly

import (
	"math/big"
	"slices"
)

// Coeffs returns p as a polynomial in variable v: entry k, free of v, multiplies its k-th power.
func (p Poly) Coeffs(v int) []Poly {
	coeffs := make([]Poly, p.Degree(v)+1)
	for k := range coeffs {
		coeffs[k].vars = p.vars
	}
	for _, t := range p.terms {
		c := &coeffs[t.Exp[v]]
		c.terms = append(c.terms, Term{t.Coef, withExp(t.Exp, v, 0)})
	}
	return coeffs
}

// FromCoeffs undoes Coeffs.
func FromCoeffs(vars, v int, coeffs []Poly) Poly {
	var terms []Term
	for k, c := range coeffs {
		for _, t := range c.terms {
			terms = append(terms, Term{t.Coef, withExp(t.Exp, v, t.Exp[v]+k)})
		}
	}
	return New(vars, terms)
}

// Rename returns p in a ring of vars variables, with variable v called to[v].
// The entry of a variable that p does not use is not read.
func (p Poly) Rename(vars int, to []int) Poly {
	terms := make([]Term, len(p.terms))
	for i, t := range p.terms {
		terms[i] = Term{t.Coef, make([]int, vars)}
		for v, e := range t.Exp {
			if e > 0 {
				terms[i].Exp[to[v]] += e
			}
		}
	}
	return New(vars, terms)
}

// Substitute puts num/den for variable v, and multiplies by den to the power p.Degree(v).
func (p Poly) Substitute(v int, num, den Poly) Poly {
	result, scale := Poly{vars: p.vars}, Int(p.vars, 1)
	for k, c := range slices.Backward(p.Coeffs(v)) {
		result = result.Mul(num).Add(c.Mul(scale))
		if k > 0 {
			scale = scale.Mul(den)
		}
	}
	return result
}

// At puts value for variable v, and multiplies by the value's denominator to the power p.Degree(v).
func (p Poly) At(v int, value *big.Rat) Poly {
	powers := scaledPowers(value, p.Degree(v))
	terms := make([]Term, len(p.terms))
	for i, t := range p.terms {
		terms[i] = Term{new(big.Int).Mul(t.Coef, powers[t.Exp[v]]), withExp(t.Exp, v, 0)}
	}
	return New(p.vars, terms)
}

// Eval returns the value at a point.
func (p Poly) Eval(point []*big.Rat) *big.Rat { return new(big.Rat).SetFrac(p.fractionAt(point)) }

// fractionAt returns the value at a point over a positive denominator, not in lowest terms.
func (p Poly) fractionAt(point []*big.Rat) (num, den *big.Int) {
	den = big.NewInt(1)
	if p.IsZero() {
		return new(big.Int), den
	}
	powers := make([][]*big.Int, p.vars)
	for v := range powers {
		powers[v] = scaledPowers(point[v], p.Degree(v))
		den.Mul(den, powers[v][0])
	}
	return sumTerms(p.terms, 0, powers, make([]big.Int, p.vars+1)), den
}

// sumTerms evaluates terms that agree in the variables before v, leaving those variables out.
// It works in scratch, which has a number for each variable and one more.
func sumTerms(terms []Term, v int, powers [][]*big.Int, scratch []big.Int) *big.Int {
	if v == len(powers) {
		return terms[0].Coef
	}
	total, product := scratch[v].SetInt64(0), &scratch[len(powers)]
	for len(terms) > 0 {
		e, n := terms[0].Exp[v], 1
		for n < len(terms) && terms[n].Exp[v] == e {
			n++
		}
		total.Add(total, product.Mul(sumTerms(terms[:n], v+1, powers, scratch), powers[v][e]))
		terms = terms[n:]
	}
	return total
}

// scaledPowers returns num^k den^(degree-k) for k from 0 to degree.
func scaledPowers(value *big.Rat, degree int) []*big.Int {
	powers := make([]*big.Int, degree+1)
	numbers := make([]big.Int, degree+3)
	for k := range powers {
		if powers[k] = &numbers[k]; k > 0 {
			powers[k].Mul(powers[k-1], value.Num())
		} else {
			powers[k].SetInt64(1)
		}
	}
	if !value.IsInt() {
		scale, spare := numbers[degree+1].SetInt64(1), &numbers[degree+2]
		for k := degree - 1; k >= 0; k-- {
			scale, spare = spare.Mul(scale, value.Denom()), scale
			powers[k].Mul(powers[k], scale)
		}
	}
	return powers
}
