package solve

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/ball"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Enclose returns an interval around each numerator over the denominator at a root, all in one variable,
// working to the given number of bits. It fails if those are too few to keep the denominator from zero.
func Enclose(numerators []poly.Poly, denominator poly.Poly, root *poly.Root, bits int) (lo, hi []*big.Rat, ok bool) {
	root.Refine(bits)
	below, above := root.Bounds()
	precision := uint(2 * bits)
	x := ball.Between(ball.OfRat(below, precision).Lo(), ball.OfRat(above, precision).Hi())
	divisor := evaluate(denominator, x, precision)
	if divisor.Sign() == 0 {
		return nil, nil, false
	}
	for _, p := range numerators {
		a, b := ball.Quo(evaluate(p, x, precision), divisor, precision).Bounds(precision)
		lo, hi = append(lo, a), append(hi, b)
	}
	return lo, hi, true
}

// evaluate encloses the values of a polynomial in one variable on x.
func evaluate(p poly.Poly, x ball.Ball, bits uint) ball.Ball {
	var coefs []ball.Ball
	for _, c := range coefsOf(p) {
		coefs = append(coefs, ball.OfInt(c, bits))
	}
	return ball.Horner(coefs, x, bits)
}

// coefsOf returns those of a polynomial in one variable, lowest first. There is at least one.
func coefsOf(p poly.Poly) []*big.Int {
	coefs := slices.Repeat([]*big.Int{new(big.Int)}, 1+max(0, p.Degree(0)))
	for _, t := range p.Terms() {
		coefs[t.Exp[0]] = t.Coef
	}
	return coefs
}

func fromCoefs(coefs []*big.Int) poly.Poly {
	terms := make([]poly.Term, len(coefs))
	for k, c := range coefs {
		terms[k] = poly.Term{Coef: c, Exp: []int{k}}
	}
	return poly.New(1, terms)
}
