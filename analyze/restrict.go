package analyze

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/forms/poles"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/poly"
)

// OnPlane analyses the model where a polynomial of degree 1 in its parameters is zero. The new model lacks
// parameter v, which the polynomial must use, and has the old one's answer at every point of the plane.
//
// It fails if the model is degenerate all over the plane, or if the analysis would take more than seconds.
func (r *Result) OnPlane(ctx context.Context, plane poly.Poly, v int) (*Result, error) {
	if plane.Vars() != len(r.Model.Params) || plane.TotalDegree() != 1 || v < 0 || v >= plane.Vars() || plane.Degree(v) != 1 {
		return nil, errors.New("a plane needs a polynomial of degree 1 in the parameters, which uses the one to remove")
	}
	m := ModelOnPlane(r.Model, plane, v)
	if slices.ContainsFunc(m.Conditions, neverHolds) {
		return &Result{Model: m, Analysis: &Analysis{Divisor: 1}}, nil
	}
	if analysis, ok := poles.Analyze(m); ok {
		return &Result{Model: m, Analysis: analysis}, nil
	}
	analysis, err := hermite.AnalyzeWithin(ctx, m, hermite.Moderate)
	if err != nil {
		return nil, err
	}
	return &Result{Model: m, Analysis: analysis}, nil
}

// ModelOnPlane returns the model that [Result.OnPlane] analyses, and needs the same of its arguments. An inequality
// that loses its unknowns stays a constraint: as a condition it would outrank degeneracy.
func ModelOnPlane(m *Model, plane poly.Poly, v int) *Model {
	parts := plane.Coeffs(v)
	num, den := parts[0].Neg(), parts[1].Lead()
	if den.Sign() < 0 {
		num, den = parts[0], new(big.Int).Neg(den)
	}
	// The polynomials have some unknowns before the parameters, or none.
	substitute := func(p poly.Poly, unknowns int) poly.Poly {
		vars := unknowns + len(m.Params)
		if p.IsZero() {
			return poly.Int(vars-1, 0)
		}
		raised, lowered := make([]int, len(m.Params)), make([]int, vars)
		for i := range raised {
			raised[i] = unknowns + i
		}
		for i := range lowered {
			if lowered[i] = i; i > unknowns+v {
				lowered[i]--
			}
		}
		return p.Substitute(unknowns+v, num.Rename(vars, raised), poly.Const(vars, den)).Rename(vars-1, lowered)
	}
	substituteAll := func(constraints []poly.Constraint, unknowns int) (left []poly.Constraint) {
		for _, c := range constraints {
			if c.Poly = substitute(c.Poly, unknowns); !alwaysHolds(c) {
				left = append(left, c)
			}
		}
		return left
	}
	on, unknowns := *m, len(m.Unknowns)
	on.Params, on.Inputs, on.Equations = slices.Delete(slices.Clone(m.Params), v, v+1), nil, nil
	for _, p := range m.Equations {
		if p = substitute(p, unknowns); !p.IsZero() {
			on.Equations = append(on.Equations, p)
		}
	}
	on.Constraints, on.RootConditions = substituteAll(m.Constraints, unknowns), substituteAll(m.RootConditions, unknowns)
	on.Conditions, on.Assumptions = substituteAll(m.Conditions, 0), substituteAll(m.Assumptions, 0)
	// A strict constraint that is zero removes every solution, of a degenerate system too. So that much of one
	// without unknowns is a condition.
	var left []poly.Constraint
	inParams := make([]int, unknowns+len(on.Params))
	for i := range inParams {
		inParams[i] = i - unknowns
	}
	for _, c := range on.Constraints {
		const nonzero = poly.Negative | poly.Positive
		usesUnknown := c.Poly.UsesFirst(unknowns)
		if !usesUnknown && !c.Signs.Has(0) {
			on.Conditions = append(on.Conditions, poly.Constraint{Poly: c.Poly.Rename(len(on.Params), inParams), Signs: nonzero})
		}
		if usesUnknown || c.Signs != nonzero {
			left = append(left, c)
		}
	}
	on.Conditions = slices.DeleteFunc(on.Conditions, alwaysHolds)
	if on.Constraints = left; slices.ContainsFunc(on.Conditions, neverHolds) {
		on.Constraints = nil
		on.Conditions = []poly.Constraint{{Poly: poly.Int(len(on.Params), 1), Signs: poly.Negative}}
	}
	return &on
}

func alwaysHolds(c poly.Constraint) bool { return c.Poly.IsConst() && !neverHolds(c) }

func neverHolds(c poly.Constraint) bool {
	return c.Poly.IsConst() && !c.Signs.Has(c.Poly.Lead().Sign())
}
