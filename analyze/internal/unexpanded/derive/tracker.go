package derive

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/syzygy"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/analyze/program"
)

// Tracker returns what following one of a model's solutions needs.
func Tracker(m *model.Model) *program.Tracker {
	m = restate.Lighter(m)
	n, params, random := len(m.Unknowns), len(m.Params), groebner.Random(m.Equations)
	t := tape.New(params, nil, random)
	r := newRing(t, paramValues(t, make([]model.Input, params)), n, random)
	var values []tape.Value
	numbers := map[tape.Value]int{}
	// record divides polynomials by the largest coefficient of a reference, so that they keep their ratios.
	record := func(reference *big.Int, polys ...poly.Poly) (recorded []program.Polynomial) {
		for _, p := range polys {
			var terms program.Polynomial
			for _, c := range r.coefficients(p, n) {
				v := r.inner(c.poly, new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Abs(reference)))
				if _, ok := numbers[v]; !ok {
					numbers[v], values = len(values), append(values, v)
				}
				terms = append(terms, program.Monomial{Coefficient: numbers[v], Exponents: r.monomials[c.monomial].exp})
			}
			recorded = append(recorded, terms)
		}
		return recorded
	}

	var circles, others []poly.Poly
	cosines := restate.Cosines(m)
	for _, c := range cosines {
		circles = append(circles, poly.Var(n+params, c).Pow(2).Add(poly.Var(n+params, c+1).Pow(2)).Sub(poly.Int(n+params, 1)))
	}
	for _, p := range m.Equations {
		if p = p.Normal(); !p.IsZero() && !slices.ContainsFunc(circles, p.Equal) && !slices.ContainsFunc(others, p.Equal) {
			others = append(others, p)
		}
	}
	tracker, equations := &program.Tracker{Circles: len(circles)}, slices.Concat(circles, others)
	for _, p := range equations {
		tracker.Equations = append(tracker.Equations, record(largest(p), p)...)
		for v := range n {
			tracker.Jacobian = append(tracker.Jacobian, record(largest(p), p.Derivative(v))...)
		}
	}
	if len(equations) > n {
		for _, row := range syzygy.Find(others, n, cosines) {
			reference := new(big.Int)
			for _, p := range row {
				if !p.IsZero() && largest(p).CmpAbs(reference) > 0 {
					reference = largest(p)
				}
			}
			tracker.Syzygies = append(tracker.Syzygies, record(reference, row...)...)
		}
	}
	for _, c := range m.Constraints {
		tracker.Constraints, tracker.Signs = append(tracker.Constraints, record(largest(c.Poly), c.Poly)...), append(tracker.Signs, c.Signs)
	}
	for v, u := range m.Unknowns {
		if i := slices.IndexFunc(equations, func(p poly.Poly) bool { return definesRoot(p, v, m.Unknowns) }); u.Role == model.Root && i >= 0 {
			tracker.Roots = append(tracker.Roots, [2]int{v, i})
		}
	}
	tracker.Coefficients = program.Program{
		Domain: Tests(params, m.Assumptions), Conditions: Tests(params, m.Conditions),
		Parts: []program.Part{{Count: plan{Tape: t}.compile(values)}}, Params: params, Unknowns: len(values),
	}
	return tracker
}

func definesRoot(p poly.Poly, root int, unknowns []model.Unknown) bool {
	for v := root + 1; v < len(unknowns); v++ {
		if unknowns[v].Role == model.Root && p.Degree(v) > 0 {
			return false
		}
	}
	return p.Degree(root) == 2 && p.Coeffs(root)[1].IsZero()
}
