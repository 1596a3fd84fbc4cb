package model

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/poly"
)

// maxDenseTerms bounds the common factors that are looked for, since the time to find one grows with
// the number of monomials that it could have. A factor left in a fraction changes no answer: it
// divides a divisor, which is separately required to be non-zero.
const maxDenseTerms = 1 << 16

// denseTerms returns how many monomials a common factor of p and q could have, or more than maxDenseTerms.
func denseTerms(p, q poly.Poly) int64 {
	terms := int64(1)
	for v := 0; v < p.Vars() && terms <= maxDenseTerms; v++ {
		terms *= int64(min(p.Degree(v), q.Degree(v)) + 1)
	}
	return terms
}

// cancel divides p and the non-zero q by a common factor whose leading coefficient is positive.
func (r *ring) cancel(p, q poly.Poly) (poly.Poly, poly.Poly) {
	switch {
	case q.Equal(r.one) || !r.afford(p, q):
		return p, q
	case p.IsZero():
		return p, r.one
	}
	common := r.commonFactor(p.Normal(), q.Normal()).Scale(new(big.Int).GCD(nil, nil, p.Content(), q.Content()))
	if !common.Equal(r.one) {
		p, _ = p.Div(common)
		q, _ = q.Div(common)
	}
	return p, q
}

func (r *ring) commonFactor(p, q poly.Poly) poly.Poly {
	dense := denseTerms(p, q)
	if dense == 1 {
		return r.one
	}
	if dense <= maxDenseTerms {
		common := factor.GCD(p, q)
		r.spend(denseTerms(common, common))
		return common
	}
	if poly.Compare(p, q) > 0 {
		p, q = q, p
	}
	if _, divides := q.Div(p); divides {
		return p
	}
	return r.one
}

// powers writes a non-constant p, up to a constant, as a product of powers of polynomials with
// positive leading coefficients. They are square-free if that can be afforded.
func (r *ring) powers(p poly.Poly) []poly.Factor {
	if dense := denseTerms(p, p); p.TotalDegree() > 1 && dense <= maxDenseTerms && r.spend(dense) {
		return factor.SquareFree(p).Factors
	}
	return []poly.Factor{{Poly: p.Normal(), Power: 1}}
}

// squareFree returns a polynomial of low degree with the zeros of a non-constant p.
func (r *ring) squareFree(p poly.Poly) poly.Poly {
	product := r.one
	for _, part := range r.powers(p) {
		product = r.times(product, part.Poly)
	}
	return product
}
