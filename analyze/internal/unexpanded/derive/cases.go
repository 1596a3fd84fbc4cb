package derive

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/analyze/program"
)

// A right angle can turn an equation into a product, such as sin q₄ sin q₅ = 0 for an offset wrist with its tool
// straight down. The solutions then fall into families that are each easier than their union. One part takes
// those where a factor is zero and another the rest, which is all of them whatever the choice of factor.

// caseGain is how much cheaper cases must be than one part, which alone can have a vector prelude.
const caseGain = 8

// inCases returns parts that are far cheaper than the whole, or nil.
func (d *deriver) inCases(p problem, whole program.Part) []program.Part {
	if whole.Count.Terms() <= program.MaxLineTerms || len(p.zero)+len(p.nonZero) > 0 {
		return nil
	}
	factor, ok := unknownFactor(d.statements, len(p.model.Unknowns))
	if !ok {
		return nil
	}
	with, without := p, p
	with.zero, without.nonZero = []poly.Poly{factor}, []poly.Poly{factor}
	var parts []program.Part
	cost := 0
	for _, q := range []problem{with, without} {
		found, err := d.parts(q)
		for _, part := range found {
			cost += part.Count.Cost()
		}
		if parts = append(parts, found...); err != nil || caseGain*cost > whole.Count.Cost() {
			return nil
		}
	}
	parts[0].Work += whole.Work
	return parts
}

// unknownFactor returns an unknown that divides a consequence, and leaves a quotient that still has an unknown.
func unknownFactor(statements []restate.Statement, unknowns int) (poly.Poly, bool) {
	for _, statement := range statements {
		for _, c := range statement.Consequences {
			for v := range unknowns {
				factor := poly.Var(c.Vars(), v)
				if quotient, ok := c.Div(factor); ok && !changedBy(statement, factor) && quotient.UsesFirst(unknowns) {
					return factor, true
				}
			}
		}
	}
	return poly.Poly{}, false
}

// changedBy reports whether one of the polynomials has an angle that the statement replaces by a sum.
func changedBy(statement restate.Statement, polys ...poly.Poly) bool {
	return slices.ContainsFunc(statement.Sums, func(sum restate.Sum) bool {
		return slices.ContainsFunc(polys, func(p poly.Poly) bool { return p.Degree(sum.Angle)+p.Degree(sum.Angle+1) > 0 })
	})
}

// withQuotients adds to the consequences their quotients by polynomials that are not zero.
func withQuotients(consequences, nonZero []poly.Poly) []poly.Poly {
	all := slices.Clip(consequences)
	for _, divisor := range nonZero {
		for _, c := range consequences {
			if quotient, ok := c.Div(divisor); ok {
				all = append(all, quotient)
			}
		}
	}
	return all
}
