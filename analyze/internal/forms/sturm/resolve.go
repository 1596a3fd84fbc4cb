package sturm

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// u is the variable of an eliminating polynomial. The parameters follow it.
const u = 0

// resolve returns the eliminating polynomial w of a linear form that tells all solutions apart, and for
// each constraint a polynomial that has its sign times that of w' at each root of w.
func resolve(ctx context.Context, m *model.Model, solutions int) (w poly.Poly, values []poly.Poly, err error) {
	vars := len(m.Unknowns) + len(m.Params)
	// The forms x₀ + k x₁ + k² x₂ + ... fail to part two solutions for fewer values of k than there are unknowns.
	for k := range len(m.Unknowns)*solutions*solutions + 1 {
		form, weight := poly.Int(vars, 0), big.NewInt(1)
		for v := range m.Unknowns {
			form, weight = form.Add(poly.Var(vars, v).Scale(weight)), new(big.Int).Mul(weight, big.NewInt(int64(k)))
		}
		if w, _, err = eliminate(ctx, m, form, poly.Int(vars, 0)); err != nil {
			return w, nil, err
		}
		if w.Degree(u) != solutions {
			continue
		}
		for _, c := range m.Constraints {
			multiple, slope, err := eliminate(ctx, m, form, c.Poly)
			if err != nil {
				return w, nil, err
			}
			// A root of multiple + λ slope moves with the speed -slope/multiple', which is the constraint's value.
			cofactor, _ := multiple.Div(w)
			values = append(values, slope.Mul(cofactor).Neg().Primitive())
		}
		return w, values, nil
	}
	return w, nil, fmt.Errorf("%s: no linear form tells the solutions apart", m.File)
}

// eliminate returns the terms in 1 and in λ of the square-free polynomial whose roots in u are the values of
// form + λ g at the solutions, for generic parameter values.
func eliminate(ctx context.Context, m *model.Model, form, g poly.Poly) (w, slope poly.Poly, err error) {
	// The ring is an inverse, the unknowns, u, the parameters and λ.
	n, t := len(m.Unknowns), len(m.Params)
	vars, to, back := n+t+3, make([]int, n+t), make([]int, n+t+3)
	for v := range to {
		to[v] = v + 1 + min(1, v/n)
	}
	for v := range back {
		back[v] = v - n - 1
	}
	ideal := []poly.Poly{poly.Var(vars, n+1).Sub(form.Rename(vars, to)).Sub(g.Rename(vars, to).Mul(poly.Var(vars, vars-1)))}
	for _, p := range m.Equations {
		ideal = append(ideal, p.Rename(vars, to))
	}
	for _, c := range m.Constraints {
		if ideal, err = saturate(ctx, ideal, c.Poly.Rename(vars, to), c.Signs, n); err != nil {
			return w, slope, err
		}
	}
	// Homogeneous equations keep the degrees from swelling. Their extra variable is set to 1 afterwards.
	for i, p := range ideal {
		ideal[i] = homogenised(p)
	}
	basis, err := groebner.Basis(ctx, ideal, groebner.Order{n + 1, t + 3})
	if err != nil {
		return w, slope, err
	}
	common := poly.Int(t+2, 0)
	for _, p := range basis {
		if !p.UsesFirst(n + 1) {
			if common, err = factor.GCDContext(ctx, common, p.At(vars, big.NewRat(1, 1)).Rename(t+2, back)); err != nil {
				return w, slope, err
			}
		}
	}
	factored, err := factor.IrreducibleContext(ctx, common)
	radical := poly.Int(t+2, 1)
	for _, f := range factored.Factors {
		if f.Poly.Degree(u) > 0 {
			radical = radical.Mul(f.Poly)
		}
	}
	terms, same := append(radical.Coeffs(t+1), poly.Int(t+2, 0)), make([]int, t+2)
	for v := range same {
		same[v] = v
	}
	return terms[0].Rename(t+1, same), terms[1].Rename(t+1, same), err
}

func homogenised(p poly.Poly) poly.Poly {
	terms, degree := slices.Clone(p.Terms()), p.TotalDegree()
	for i, t := range terms {
		terms[i].Exp = append(slices.Clone(t.Exp), degree-sum(t.Exp))
	}
	return poly.New(p.Vars()+1, terms)
}

// saturate removes the solutions at which a strict constraint is zero, if there are any at a generic point.
func saturate(ctx context.Context, ideal []poly.Poly, h poly.Poly, signs poly.Signs, unknowns int) ([]poly.Poly, error) {
	if signs.Has(0) {
		return ideal, nil
	}
	vars, fibre := h.Vars(), append(slices.Clone(ideal), h)
	random := groebner.Random(fibre)
	for v := unknowns + 2; v < vars; v++ {
		value := big.NewRat(random.Int64(), 1)
		for i := range fibre {
			fibre[i] = fibre[i].At(v, value)
		}
	}
	basis, err := groebner.Basis(ctx, fibre, groebner.Order{vars})
	if err != nil || len(basis) == 1 && basis[0].IsConst() {
		return ideal, err
	}
	inverse := h.Mul(poly.Var(vars, 0)).Sub(poly.Int(vars, 1))
	basis, err = groebner.Basis(ctx, append(slices.Clone(ideal), inverse), groebner.Order{1, unknowns + 1, vars - unknowns - 2})
	return slices.DeleteFunc(basis, func(p poly.Poly) bool { return p.UsesFirst(1) }), err
}
