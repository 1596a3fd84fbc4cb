package critical

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/solve"
	"github.com/rootgen/rootgen/analyze/poly"
)

// nearby returns a rational point in a box that holds the solution of a root, and no zero of polys.
func nearby(ctx context.Context, polys []poly.Poly, solutions groebner.Parametrisation, root *poly.Root) ([]*big.Rat, error) {
	slope := solutions.Minimal.Derivative(0)
	for bits := 64; ctx.Err() == nil; bits *= 2 {
		lo, hi, ok := solve.Enclose(solutions.Numerators, slope, root, bits)
		if ok && !slices.ContainsFunc(polys, func(p poly.Poly) bool { return !keepsSign(p, lo, hi) }) {
			return lo, nil
		}
	}
	return nil, ctx.Err()
}

// keepsSign reports whether p is surely not zero on a box. With its coefficients and the corner lo made
// positive, it grows across the box by at least as much as it can really change.
func keepsSign(p poly.Poly, lo, hi []*big.Rat) bool {
	terms := slices.Clone(p.Terms())
	for k, t := range terms {
		terms[k].Coef = new(big.Int).Abs(t.Coef)
	}
	near, far := make([]*big.Rat, len(lo)), make([]*big.Rat, len(lo))
	for v := range lo {
		near[v], far[v] = new(big.Rat).Abs(lo[v]), new(big.Rat).Sub(hi[v], lo[v])
		far[v].Add(far[v], near[v])
	}
	majorant, value := poly.New(p.Vars(), terms), p.Eval(lo)
	return value.Abs(value).Cmp(new(big.Rat).Sub(majorant.Eval(far), majorant.Eval(near))) > 0
}

// shortened rounds a point to the coarsest binary grid, among some, that a segment across no zero reaches.
func shortened(ctx context.Context, polys []poly.Poly, point []*big.Rat) ([]*big.Rat, error) {
	for bits := uint(0); ; bits += 1 + bits/8 {
		rounded, scale := make([]*big.Rat, len(point)), new(big.Int).Lsh(big.NewInt(1), bits)
		for v, x := range point {
			twice := new(big.Int).Div(new(big.Int).Lsh(x.Num(), bits+1), x.Denom())
			rounded[v] = new(big.Rat).SetFrac(twice.Rsh(twice.Add(twice, big.NewInt(1)), 1), scale)
		}
		if slices.ContainsFunc(polys, func(p poly.Poly) bool { return p.Sign(rounded) != p.Sign(point) }) {
			continue
		}
		if joined, err := areJoined(ctx, polys, point, rounded); joined || err != nil {
			return rounded, err
		}
	}
}

// areJoined reports whether no polynomial is zero between two points at which none is.
func areJoined(ctx context.Context, polys []poly.Poly, a, b []*big.Rat) (bool, error) {
	vars, same := len(a)+1, make([]int, len(a))
	for v := range same {
		same[v] = v
	}
	for _, p := range polys {
		p = p.Rename(vars, same)
		for v := range a {
			// (1 - s) a + s b, over the product of the denominators.
			start := poly.Const(vars, a[v].Num()).Scale(b[v].Denom())
			step := poly.Const(vars, b[v].Num()).Scale(a[v].Denom()).Sub(start)
			p = p.Substitute(v, start.Add(step.Mul(poly.Var(vars, len(a)))), poly.Const(vars, a[v].Denom()).Scale(b[v].Denom()))
		}
		roots, err := poly.RealRoots(ctx, p)
		inside := func(r *poly.Root) bool { return r.CmpRat(new(big.Rat)) > 0 && r.CmpRat(big.NewRat(1, 1)) < 0 }
		if err != nil || slices.ContainsFunc(roots, inside) {
			return false, err
		}
	}
	return true, nil
}
