package runtime

import (
	"math/big"
	"slices"
)

// countPoles counts the distinct complex roots x + iy of a real polynomial p, other than those of
// excluded, that meet the last constraint. Both are written in x. The constraint's polynomial is
// either a multiple of y or a(x² + y²) + bx + d. Equations and constraints say the same in real terms.
func (w *workspace) countPoles(p, excluded polynomial, equations []polynomial, constraints []constraint) (int, error) {
	var derivative polynomial
	for _, t := range p {
		if k := t.exp[0]; k > 0 {
			derivative = append(derivative, intTerm{new(big.Int).Mul(t.coef, big.NewInt(int64(k))), monomial{k - 1, 0}})
		}
	}
	for _, other := range []polynomial{derivative, excluded} {
		gcd, err := groebnerBasis([]polynomial{p, other}, nil)
		if err != nil {
			return 0, err
		}
		p = p.quotient(gcd[0])
	}
	roots, last := p[0].exp[0], len(constraints)-1
	region := constraints[last]
	balance, rank := w.rootBalance(p, region.poly)
	onBoundary := 0
	if len(region.poly) == 0 {
		onBoundary = roots
	} else if rank < roots {
		var err error
		if onBoundary, err = w.countBySolving(append(equations, region.poly), constraints[:last]); err != nil {
			return 0, err
		}
	}
	count, off := 0, roots-onBoundary
	for i, n := range [3]int{(off - balance) / 2, onBoundary, (off + balance) / 2} {
		if region.signs.has(i - 1) {
			count += n
		}
	}
	return count, nil
}

// rootBalance returns the sum of the signs of g at the roots of the square-free p. If rank is the
// degree of p, no root lies on the line or circle g = 0.
//
// With G(z, w) = 2azw + b(z + w) + 2d, Δ = b² - 4ad > 0, and the mirror image p* of p in that curve,
// the sum is the signature of (p*(z) p*(w) - Δ^n p(z) p(w)) / G(z, w). This is Hermite's form for a
// line, and Schur and Cohn's for a circle.
func (e *eliminator) rootBalance(p, g polynomial) (balance, rank int) {
	coef := func(p polynomial, k int) *big.Int {
		if i := slices.IndexFunc(p, func(t intTerm) bool { return t.exp[0] == k && t.exp[1] == 0 }); i >= 0 {
			return p[i].coef
		}
		return new(big.Int)
	}
	n := p[0].exp[0]
	a2, b, d2 := new(big.Int).Lsh(coef(g, 2), 1), coef(g, 1), new(big.Int).Lsh(coef(g, 0), 1)
	delta := new(big.Int).Mul(b, b)
	delta.Sub(delta, new(big.Int).Mul(a2, d2))
	one, z, w := monomial{0, 0}, monomial{1, 0}, monomial{0, 1}
	sum := func(terms ...intTerm) polynomial {
		return polynomial{}.addProduct(terms, polynomial{{bigOne(), one}})
	}
	switch {
	case n == 0 || a2.Sign() == 0 && delta.Sign() == 0: // g is constant, or conjugate roots cancel
		return n * d2.Sign(), n * d2.Sign() * d2.Sign()
	case delta.Sign() < 0:
		return n * a2.Sign(), n
	case delta.Sign() == 0: // the circle is a point, which is a root if the gcd has a degree
		gcd, _ := groebnerBasis([]polynomial{p, sum(intTerm{a2, z}, intTerm{b, one})}, nil)
		rank = n - gcd[0][0].exp[0]
		return rank * a2.Sign(), rank
	}

	// p*(z) is p at -(bz + 2d) / (2az + b), with the denominator cleared.
	num, den := sum(intTerm{b, z}, intTerm{d2, one}).withCoefs((*big.Int).Mul, big.NewInt(-1)), sum(intTerm{a2, z}, intTerm{b, one})
	mirror, power := polynomial{}, sum(intTerm{bigOne(), one})
	for k := n; k >= 0; k-- {
		mirror = polynomial{}.addProduct(num, mirror).addMultiple(intTerm{coef(p, k), one}, power)
		power = polynomial{}.addProduct(den, power)
	}
	inW := func(p polynomial) (q polynomial) {
		for _, t := range p {
			q = append(q, intTerm{t.coef, monomial{0, t.exp[0]}})
		}
		return q
	}
	delta.Neg(delta.Exp(delta, big.NewInt(int64(n)), nil))
	kernel := polynomial{}.addProduct(mirror, inW(mirror)).addProduct(p.withCoefs((*big.Int).Mul, delta), inW(p))
	form := newIntMatrix(n)
	for _, t := range kernel.quotient(sum(intTerm{a2, z.times(w)}, intTerm{b, z}, intTerm{b, w}, intTerm{d2, one})) {
		form[t.exp[0]][t.exp[1]] = t.coef
	}
	return e.inertia(form)
}
