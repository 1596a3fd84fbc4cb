package poly

import (
	"context"
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/ball"
)

// isolate returns the real roots of a non-zero polynomial in no particular order.
func isolate(ctx context.Context, d dense) ([]*Root, error) {
	var roots []*Root
	if d[0].Sign() == 0 {
		roots = append(roots, RationalRoot(new(big.Rat)))
		for d[0].Sign() == 0 {
			d = d[1:]
		}
	}
	switch d = d.squareFree(); d.degree() {
	case 0:
		return roots, nil
	case 1:
		return append(roots, RationalRoot(new(big.Rat).SetFrac(new(big.Int).Neg(d[0]), d[1]))), nil
	}
	coefs, shared := make([]ball.Ball, len(d)), &rootPoly{dense: d}
	for k, c := range d {
		coefs[k] = ball.Exact(c)
	}
	brackets, ok := ball.Isolate(ctx, coefs, func(x *big.Rat) bool { return d.sign(x) == 0 })
	if !ok {
		return nil, ctx.Err()
	}
	for _, b := range brackets {
		if b.SignLo == 0 {
			roots = append(roots, RationalRoot(b.Lo))
		} else {
			roots = append(roots, &Root{poly: shared, lo: b.Lo, hi: b.Hi, signLo: b.SignLo})
		}
	}
	return roots, nil
}
