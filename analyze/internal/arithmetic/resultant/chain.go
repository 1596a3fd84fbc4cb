package resultant

import (
	"context"

	"github.com/rootgen/rootgen/analyze/poly"
)

// Subresultants returns the subresultant chain of p and q in variable v, where the degree of p is at least
// that of q. Entry j, for j below the degree of q, is the j-th subresultant: it has degree j at most, its
// coefficient of v^j is the j-th principal subresultant coefficient, and entry 0 is the resultant.
//
// This is the remainder sequence with the exact divisions of Ducos, "Optimizations of the subresultant
// algorithm" (2000), section 1.
func Subresultants(ctx context.Context, p, q poly.Poly, v int) ([]poly.Poly, error) {
	chain := make([]poly.Poly, max(0, q.Degree(v)))
	for j := range chain {
		chain[j] = poly.Int(p.Vars(), 0)
	}
	if len(chain) == 0 {
		return chain, nil
	}
	scale := leading(q, v).Pow(p.Degree(v) - q.Degree(v))
	a, b := q, PseudoRemainder(p, q.Neg(), v)
	for !b.IsZero() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		gap, regular := a.Degree(v)-b.Degree(v), b
		for range gap - 1 {
			regular, _ = regular.Mul(leading(b, v)).Div(scale)
		}
		if chain[a.Degree(v)-1], chain[b.Degree(v)] = b, regular; b.Degree(v) == 0 {
			break
		}
		b, _ = PseudoRemainder(a, b.Neg(), v).Div(scale.Pow(gap).Mul(leading(a, v)))
		a, scale = regular, leading(regular, v)
	}
	return chain, nil
}

// PseudoRemainder returns the remainder by the non-zero q, in variable v, of p times the leading
// coefficient of q to the power deg p - deg q + 1.
func PseudoRemainder(p, q poly.Poly, v int) poly.Poly {
	rest, divisor := p.Coeffs(v), q.Coeffs(v)
	n := len(divisor) - 1
	for len(rest) > n {
		top := rest[len(rest)-1]
		rest = rest[:len(rest)-1]
		for k := range rest {
			if rest[k] = rest[k].Mul(divisor[n]); k >= len(rest)-n {
				rest[k] = rest[k].Sub(top.Mul(divisor[k-len(rest)+n]))
			}
		}
	}
	return poly.FromCoeffs(p.Vars(), v, rest)
}

func leading(p poly.Poly, v int) poly.Poly { return p.Coeffs(v)[p.Degree(v)] }
