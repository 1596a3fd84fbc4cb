package unexpanded

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/derive"
	"github.com/rootgen/rootgen/analyze/program"
)

// Reordered returns another program for a model's count, or nil. It takes the real unknowns in an order that
// depends on the seed, and so divides by other pivots than p does. It must not be used to solve.
func Reordered(ctx context.Context, m *model.Model, p *program.Program, seed uint64) *program.Program {
	to := make([]int, len(m.Unknowns)+len(m.Params))
	var reals []int
	for v := range to {
		if to[v] = v; v < len(m.Unknowns) && m.Unknowns[v].Role == model.Real {
			reals = append(reals, v)
		}
	}
	rand.New(rand.NewPCG(seed, 3)).Shuffle(len(reals), func(i, j int) { to[reals[i]], to[reals[j]] = to[reals[j]], to[reals[i]] })
	if slices.IsSorted(to) {
		return nil
	}
	shuffled := *m
	shuffled.Equations, shuffled.Constraints = slices.Clone(m.Equations), slices.Clone(m.Constraints)
	for i, e := range m.Equations {
		shuffled.Equations[i] = e.Rename(len(to), to)
	}
	for i, c := range m.Constraints {
		shuffled.Constraints[i].Poly = c.Poly.Rename(len(to), to)
	}
	other := *p
	other.Parts, _ = derive.Parts(ctx, &shuffled, func(part program.Part) int { return part.Count.Cost() })
	if len(other.Parts) == 0 || other.Cost() > 2*p.Cost() || other.Encode(false).Registers > program.MaxRegisters {
		return nil
	}
	return &other
}
