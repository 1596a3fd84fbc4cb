// Package notation writes polynomials, and formulas in their signs: in the model language for people to
// read, in LaTeX, and as functions in MATLAB, Python and C.
package notation

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A Sum is a polynomial as it is written. One without products is zero. It is never changed in place.
type Sum []product

type product struct {
	coef   *big.Rat
	powers []power
}

// A power has a name as its base, or else a sum in brackets.
type power struct {
	name     string
	inner    Sum
	exponent int
}

// Product returns an integer times some names. A name may be any text that stands for a number, such as cos(q).
func Product(coef int, names ...string) Sum {
	p := product{coef: big.NewRat(int64(coef), 1)}
	for _, name := range names {
		p.powers = append(p.powers, power{name: name, exponent: 1})
	}
	return Sum{p}
}

// Name returns the sum that is just a name.
func Name(name string) Sum { return Product(1, name) }

// Expanded writes p term by term, higher degrees first, but with b - a for -a + b.
func Expanded(p poly.Poly, names []string) Sum {
	terms := slices.Clone(p.Terms())
	slices.SortStableFunc(terms, func(a, b poly.Term) int { return degree(b) - degree(a) })
	sum := make(Sum, len(terms))
	for i, t := range terms {
		sum[i].coef = new(big.Rat).SetInt(t.Coef)
		for v, e := range t.Exp {
			if e > 0 {
				sum[i].powers = append(sum[i].powers, power{name: names[v], exponent: e})
			}
		}
	}
	if len(sum) == 2 && sum[0].coef.Sign() < 0 && sum[1].coef.Sign() > 0 {
		slices.Reverse(sum)
	}
	return sum
}

// Collected writes p by falling powers of variable v.
func Collected(p poly.Poly, names []string, v int) (sum Sum) {
	for k, c := range slices.Backward(p.Coeffs(v)) {
		sum = append(sum, Expanded(c, names).times(power{name: names[v], exponent: k})...)
	}
	return sum
}

func degree(t poly.Term) (total int) {
	for _, e := range t.Exp {
		total += e
	}
	return total
}

func (s Sum) scaled(by *big.Rat) Sum {
	s = slices.Clone(s)
	for i, p := range s {
		s[i].coef = new(big.Rat).Mul(p.coef, by)
	}
	return s
}

// asProduct puts a sum of several terms in brackets, with a leading minus outside them.
func (s Sum) asProduct() product {
	if len(s) == 1 {
		return s[0]
	}
	sign := big.NewRat(int64(s[0].coef.Sign()), 1)
	return product{sign, []power{{inner: s.scaled(sign), exponent: 1}}}
}

func (s Sum) times(factor power) Sum {
	if len(s) == 0 || factor.exponent == 0 {
		return s
	}
	p := s.asProduct()
	return Sum{{p.coef, append(slices.Clip(p.powers), factor)}}
}

// Times returns the product of two sums that are not zero.
func (s Sum) Times(other Sum) Sum {
	p, q := s.asProduct(), other.asProduct()
	result := Sum{{new(big.Rat).Mul(p.coef, q.coef), slices.Concat(p.powers, q.powers)}}
	if result.isOneBracket() && result[0].powers[0].inner != nil {
		return result[0].powers[0].inner.scaled(result[0].coef)
	}
	return result
}

// walk visits every product, those in brackets too.
func (s Sum) walk(visit func(product)) {
	for _, p := range s {
		visit(p)
		for _, f := range p.powers {
			f.inner.walk(visit)
		}
	}
}

// String returns the sum in the model language.
func (s Sum) String() string { return newWriter(Plain).sum(s) }
