package resultant

import (
	"context"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A Chain gives the subresultants of two polynomials one at a time.
type Chain struct {
	p, q  poly.Poly
	v     int
	whole []poly.Poly
}

// NewChain returns the chain of p and q in variable v. It computes nothing yet.
func NewChain(p, q poly.Poly, v int) *Chain {
	if p.Degree(v) < q.Degree(v) {
		p, q = q, p
	}
	return &Chain{p: p, q: q, v: v}
}

// At returns the j-th subresultant, up to its sign, for j below both degrees.
func (c *Chain) At(ctx context.Context, j int) (poly.Poly, error) {
	if c.whole == nil {
		whole, err := Subresultants(ctx, c.p, c.q, c.v)
		if err != nil {
			return poly.Poly{}, err
		}
		c.whole = whole
	}
	return c.whole[j], nil
}
