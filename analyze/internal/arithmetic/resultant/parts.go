package resultant

import (
	"context"
	"errors"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// ResultantParts returns polynomials whose zeros together are those of the resultant; one of them is zero
// if that is. Where one variable is left they are its square-free parts, split modulo each prime, which
// takes far fewer primes than the whole.
func ResultantParts(ctx context.Context, p, q poly.Poly, v int) ([]poly.Poly, error) {
	step := exponentGCD(v, p, q)
	p, q = deflate(p, v, step), deflate(q, v, step)
	if min(p.Degree(v), q.Degree(v)) < 2 {
		whole, err := Resultant(ctx, p, q, v)
		return []poly.Poly{whole}, err
	}
	return allParts(ctx, v, p, q)
}

// DiscriminantParts is like ResultantParts, for the discriminant where the leading coefficient is not zero.
func DiscriminantParts(ctx context.Context, p poly.Poly, v int) ([]poly.Poly, error) {
	if step := exponentGCD(v, p); step > 1 { // the roots of one power meet only at zero
		parts, err := DiscriminantParts(ctx, deflate(p, v, step), v)
		return append(parts, p.Coeffs(v)[0]), err
	}
	if p.Degree(v) < 3 {
		whole, err := Discriminant(ctx, p, v)
		return []poly.Poly{whole}, err
	}
	return allParts(ctx, v, p)
}

// deflate divides the exponents of variable v by step.
func deflate(p poly.Poly, v, step int) poly.Poly {
	if step < 2 {
		return p
	}
	terms := slices.Clone(p.Terms())
	for i := range terms {
		terms[i].Exp = slices.Clone(terms[i].Exp)
		terms[i].Exp[v] /= step
	}
	return poly.New(p.Vars(), terms)
}

// allParts returns the square-free parts of an elimination that leaves one variable, and otherwise the whole.
func allParts(ctx context.Context, v int, inputs ...poly.Poly) ([]poly.Poly, error) {
	e := newElimination(v, inputs...)
	if len(e.axes) != 1 {
		whole, err := e.exact(ctx)
		return []poly.Poly{whole}, err
	}
	parts, lowest, err := e.split(ctx, nil)
	switch vars := inputs[0].Vars(); {
	case errors.Is(err, ErrZero):
		return []poly.Poly{poly.Int(vars, 0)}, nil
	case err == nil && lowest[0] > 0:
		parts = append(parts, poly.Var(vars, e.axes[0]))
	}
	return parts, err
}
