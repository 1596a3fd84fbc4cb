package resultant

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/parallel"
	"github.com/rootgen/rootgen/analyze/internal/zp"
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
	return newElimination(v, p, q).parts(ctx)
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
	return newElimination(v, p).parts(ctx)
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

// A split is the square-free decomposition of the result modulo one prime.
type split struct {
	field zp.Field
	lead  uint64 // 0 for the zero polynomial
	parts []zp.Part
}

// luck is larger for a better prime: an unlucky one loses degree or merges roots.
func (s split) luck() []int {
	degree, distinct := 0, 0
	for _, part := range s.parts {
		degree, distinct = degree+part.Power*part.Poly.Degree(), distinct+part.Poly.Degree()
	}
	return []int{int(min(s.lead, 1)), degree, distinct}
}

func (e *elimination) parts(ctx context.Context) ([]poly.Poly, error) {
	for len(e.axes) == 1 {
		g, err := e.probe(ctx)
		if err != nil {
			return nil, err
		}
		shape, lifted, err := e.liftParts(ctx, g)
		if err != nil {
			return nil, err
		}
		if shape.lead == 0 {
			break
		}
		parts := make([]poly.Poly, len(lifted))
		for i, coefs := range lifted {
			parts[i] = e.assemble(g, coefs).Normal()
		}
		if e.isProportional(shape, parts) {
			return parts, nil
		}
	}
	whole, err := e.exact(ctx)
	return []poly.Poly{whole}, err
}

// isProportional checks the product of the parts against the result at two random points.
func (e *elimination) isProportional(shape split, parts []poly.Poly) bool {
	f := e.nextPrime()
	var want, got [2]uint64
	for k := range want {
		point := randomPoint(e.random, f, 1)
		want[k], _ = e.newEvaluator(f).valueAt(point)
		got[k] = 1
		for i, part := range parts {
			got[k] = f.Mul(got[k], f.Pow(e.valueOf(part, f, point), uint64(shape.parts[i].Power)))
		}
	}
	return want[0] != 0 && f.Mul(want[0], got[1]) == f.Mul(want[1], got[0])
}

// liftParts returns the split of a lucky prime, and an integer multiple of each of its parts.
func (e *elimination) liftParts(ctx context.Context, g *grid) (split, [][]*big.Int, error) {
	var shape split
	var lead zp.Lift
	var lifts []zp.Lift
	var lifted [][]*big.Int
	for lifted == nil || slices.ContainsFunc(lifted, func(coefs []*big.Int) bool { return coefs == nil }) {
		fields := e.nextPrimes(g)
		splits, err := parallel.Map(ctx, len(fields), func(i int) (split, error) {
			image := zp.Trim(e.image(ctx, g, fields[i]))
			return split{fields[i], image.Lead(), fields[i].SquareFree(image)}, nil
		})
		if err != nil {
			return split{}, nil, err
		}
		for _, s := range splits {
			if lifted == nil || slices.Compare(s.luck(), shape.luck()) > 0 {
				shape, lead, lifts, lifted = s, zp.Lift{}, make([]zp.Lift, len(s.parts)), make([][]*big.Int, len(s.parts))
			}
			if slices.Equal(s.luck(), shape.luck()) {
				lead.Add(s.field, []uint64{s.lead})
			}
		}
		err = parallel.Each(ctx, len(lifts), func(i int) error {
			if lifted[i] == nil {
				for _, s := range splits {
					if slices.Equal(s.luck(), shape.luck()) && ctx.Err() == nil {
						lifts[i].Add(s.field, s.parts[i].Poly)
					}
				}
				lifted[i] = clearDenominators(&lifts[i], &lead)
			}
			return nil
		})
		if err != nil {
			return split{}, nil, err
		}
	}
	return shape, lifted, nil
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
