package resultant

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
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

// clearDenominators returns an integer multiple of a monic part, or nil if that needs more primes.
// The whole's leading coefficient is one common denominator, and the cheaper one for a part that is
// most of the whole; otherwise rational reconstruction finds the part's own.
func clearDenominators(monic, lead *zp.Lift) []*big.Int {
	modulus, residues := monic.Modulus(), monic.Ints()
	if isShort(lead.Ints(), modulus) {
		half, scaled := new(big.Int).Rsh(modulus, 1), make([]*big.Int, 0, len(residues))
		for _, r := range residues {
			x := new(big.Int).Mul(r, lead.Ints()[0])
			if x.Mod(x, modulus).Cmp(half) > 0 {
				x.Sub(x, modulus)
			}
			if !isShort([]*big.Int{x}, modulus) {
				break
			}
			if scaled = append(scaled, x); len(scaled) == len(residues) {
				return scaled
			}
		}
	}
	// By chance, a reconstruction has numerator and denominator of half the modulus each, and no bits to spare.
	scaled := zp.Proportional(residues, modulus)
	if scaled == nil || !isShort(scaled, modulus) {
		return nil
	}
	spare := 0
	for _, x := range scaled[:len(scaled)-1] {
		spare += max(0, modulus.BitLen()-x.BitLen()-spareBits)
	}
	if spare < scaled[len(scaled)-1].BitLen() {
		return nil
	}
	return scaled
}
