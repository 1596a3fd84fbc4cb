// Package variety asks about the complex solutions of equations at which some other polynomials are not zero.
//
// Its quick answers come from one random prime and random slices, drawn from a hash of the input.
package variety

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A Variety is the complex points at which all of Zero and none of NonZero is zero.
type Variety struct {
	Vars    int
	Zero    []poly.Poly // distinct, and not the zero polynomial
	NonZero []poly.Poly // irreducible
}

// New returns the variety of the equations among relations, less the zeros of the strict ones.
func New(ctx context.Context, vars int, relations []poly.Constraint) (Variety, error) {
	v := Variety{Vars: vars}
	for _, c := range relations {
		switch p := c.Poly.Normal(); {
		case p.IsZero() && !c.Signs.Has(0):
			v.Zero = append(v.Zero, poly.Int(vars, 1))
		case c.Signs == poly.Zero && !p.IsZero() && !slices.ContainsFunc(v.Zero, p.Equal):
			v.Zero = append(v.Zero, p)
		case !c.Signs.Has(0):
			factored, err := factor.IrreducibleContext(ctx, p)
			if err != nil {
				return Variety{}, err
			}
			for _, f := range factored.Factors {
				if !slices.ContainsFunc(v.NonZero, f.Poly.Equal) {
					v.NonZero = append(v.NonZero, f.Poly)
				}
			}
		}
	}
	return v, nil
}

// Where returns the part at which more polynomials are zero.
func (v Variety) Where(zero ...poly.Poly) Variety {
	v.Zero = slices.Concat(v.Zero, zero)
	return v
}

// Without returns the part at which a polynomial is not zero.
func (v Variety) Without(zero poly.Poly) Variety {
	v.NonZero = append(slices.Clip(v.NonZero), zero)
	return v
}

// Slice returns the part at which each variable from first on is a random affine function of the given others.
func (v Variety) Slice(first int, of ...int) Variety {
	random := groebner.Random(slices.Concat(v.Zero, v.NonZero))
	var planes []poly.Poly
	for w := first; w < v.Vars; w++ {
		plane := poly.Var(v.Vars, w).Add(poly.Const(v.Vars, big.NewInt(random.Int64())))
		for _, other := range of {
			plane = plane.Add(poly.Var(v.Vars, other).Scale(big.NewInt(random.Int64())))
		}
		planes = append(planes, plane)
	}
	return v.Where(planes...)
}

// Sampled returns a slice that meets every component: none has fewer dimensions than variables less equations.
func (v Variety) Sampled(equations int) Variety {
	first := min(equations, v.Vars)
	return v.Slice(first, Range(0, first)...)
}

// Range returns the integers from first, of which there are n.
func Range(first, n int) []int {
	list := make([]int, n)
	for i := range list {
		list[i] = first + i
	}
	return list
}

// Ideal returns equations alone, in which a new first variable stands for the inverse of each of NonZero.
func (v Variety) Ideal() (polys []poly.Poly, vars int) {
	extra := len(v.NonZero)
	vars, to := extra+v.Vars, Range(extra, v.Vars)
	for _, p := range v.Zero {
		polys = append(polys, p.Rename(vars, to))
	}
	for i, h := range v.NonZero {
		polys = append(polys, h.Rename(vars, to).Mul(poly.Var(vars, i)).Sub(poly.Int(vars, 1)))
	}
	return polys, vars
}

// IsEmpty reports whether there is no point.
func (v Variety) IsEmpty(ctx context.Context) (bool, error) {
	polys, vars := v.Ideal()
	leads, err := groebner.Leads(ctx, polys, groebner.Order{vars}, groebner.MaxEntries)
	return len(leads) == 1 && !slices.ContainsFunc(leads[0], func(e int) bool { return e > 0 }), err
}

// Pruned returns a variety with the same closure, whose NonZero has only those that are zero on a whole
// component of the equations. The others would just make every basis larger.
func (v Variety) Pruned(ctx context.Context) (Variety, error) {
	all := v.NonZero
	v.NonZero = nil
	for _, h := range all {
		empty, err := v.Where(h).Sampled(len(v.Zero)).IsEmpty(ctx)
		if err != nil {
			return Variety{}, err
		}
		if !empty {
			v = v.Without(h)
		}
	}
	return v, nil
}
