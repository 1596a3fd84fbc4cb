package derive

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
	"github.com/rootgen/rootgen/analyze/poly"
)

// withoutImaginary divides a model's only equation in one unknown by the factors that have no parameter and
// no real root, such as a sum of a geometric series has. It returns how many complex roots those have.
func withoutImaginary(ctx context.Context, m *model.Model) (*model.Model, int) {
	if len(m.Unknowns) != 1 || len(m.Equations) != 1 || m.Equations[0].Degree(0) > tape.MaxBranches {
		return m, 0
	}
	p, vars := m.Equations[0], m.Equations[0].Vars()
	var common poly.Poly
	for rest := p.Terms(); len(rest) > 0; {
		var own []poly.Term
		params := rest[0].Exp[1:]
		rest = slices.DeleteFunc(slices.Clone(rest), func(t poly.Term) bool {
			same := slices.Equal(t.Exp[1:], params)
			if same {
				own = append(own, poly.Term{Coef: t.Coef, Exp: t.Exp[:1]})
			}
			return same
		})
		if common.IsZero() {
			common = poly.New(1, own)
		} else {
			common = factor.GCD(common, poly.New(1, own))
		}
		if common.IsConst() {
			return m, 0
		}
	}
	dropped := 0
	for _, f := range factor.Irreducible(common).Factors {
		if roots, err := poly.RealRoots(ctx, f.Poly); err == nil && len(roots) == 0 && !f.Poly.IsConst() {
			p, _ = p.Div(f.Poly.Pow(f.Power).Rename(vars, []int{0}))
			dropped += f.Poly.Degree(0)
		}
	}
	smaller := *m
	smaller.Equations = []poly.Poly{p}
	return &smaller, dropped
}
