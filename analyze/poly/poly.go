// Package poly holds the exact objects that an analysis is made of: polynomials in several
// variables with integer coefficients, sign constraints on them, and real roots.
package poly

import (
	"math/big"
	"slices"
)

// A Term is Coef times the product of each variable i to the power Exp[i].
type Term struct {
	Coef *big.Int
	Exp  []int
}

// A Poly is a polynomial with integer coefficients in a fixed number of variables.
//
// Its terms are non-zero, distinct and in falling lexicographic order, variable 0 first. It is
// immutable: results share terms with operands, so no Term given to or taken from one may be changed.
// Operands must have the same number of variables.
type Poly struct {
	vars  int
	terms []Term
}

// New returns the sum of terms, which may be in any order and repeat. It keeps the slice.
func New(vars int, terms []Term) Poly {
	slices.SortFunc(terms, func(a, b Term) int { return slices.Compare(b.Exp, a.Exp) })
	merged := terms[:0]
	for _, t := range terms {
		if last := len(merged) - 1; last >= 0 && slices.Equal(merged[last].Exp, t.Exp) {
			merged[last].Coef = new(big.Int).Add(merged[last].Coef, t.Coef)
		} else {
			merged = append(merged, t)
		}
	}
	return Poly{vars, slices.DeleteFunc(merged, func(t Term) bool { return t.Coef.Sign() == 0 })}
}

// Const returns the constant c.
func Const(vars int, c *big.Int) Poly { return New(vars, []Term{{c, make([]int, vars)}}) }

// Int returns the constant c.
func Int(vars int, c int64) Poly { return Const(vars, big.NewInt(c)) }

// Var returns variable v.
func Var(vars, v int) Poly {
	exp := make([]int, vars)
	exp[v] = 1
	return Poly{vars, []Term{{big.NewInt(1), exp}}}
}

// Vars returns the number of variables, used or not.
func (p Poly) Vars() int { return p.vars }

// Terms returns the terms, leading one first. They are read-only.
func (p Poly) Terms() []Term { return p.terms }

// IsZero reports whether p is the zero polynomial.
func (p Poly) IsZero() bool { return len(p.terms) == 0 }

// IsConst reports whether p uses no variable.
func (p Poly) IsConst() bool { return p.IsZero() || sum(p.terms[0].Exp) == 0 }

// Lead returns the coefficient of the leading term, which for a constant is its value.
func (p Poly) Lead() *big.Int {
	if p.IsZero() {
		return new(big.Int)
	}
	return p.terms[0].Coef
}

// Degree returns the degree in variable v, or -1 for zero.
func (p Poly) Degree(v int) int {
	degree := -1
	for _, t := range p.terms {
		degree = max(degree, t.Exp[v])
	}
	return degree
}

// UsesFirst reports whether p uses any of the first n variables, which its leading term then does.
func (p Poly) UsesFirst(n int) bool { return !p.IsZero() && sum(p.terms[0].Exp[:n]) > 0 }

// TotalDegree returns the largest sum of a term's exponents, or -1 for zero.
func (p Poly) TotalDegree() int {
	degree := -1
	for _, t := range p.terms {
		degree = max(degree, sum(t.Exp))
	}
	return degree
}

// Equal reports whether p and q are the same polynomial.
func (p Poly) Equal(q Poly) bool { return Compare(p, q) == 0 }

// Compare is a total order that puts polynomials of lower degree, then with fewer terms, first.
func Compare(p, q Poly) int {
	if d := p.TotalDegree() - q.TotalDegree(); d != 0 {
		return d
	}
	if d := len(p.terms) - len(q.terms); d != 0 {
		return d
	}
	return slices.CompareFunc(p.terms, q.terms, func(a, b Term) int {
		if c := slices.Compare(b.Exp, a.Exp); c != 0 {
			return c
		}
		return a.Coef.Cmp(b.Coef)
	})
}

func sum(exp []int) int {
	total := 0
	for _, e := range exp {
		total += e
	}
	return total
}
