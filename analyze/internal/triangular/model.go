package triangular

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// OfModel is Decompose for all the relations of a model, in its unknowns and then its parameters.
// The greatest variable is the first unknown, and the least the first parameter.
func OfModel(ctx context.Context, m *model.Model, options Options) (Decomposition, error) {
	mirror := make(renaming, len(m.Unknowns)+len(m.Params)) // its own inverse
	for v := range mirror {
		mirror[v] = v
	}
	slices.Reverse(mirror[len(m.Unknowns):])
	d, err := Decompose(ctx, len(mirror), mirror.constraints(m.AllRelations()), options)
	for i, system := range d.Deferred {
		d.Deferred[i] = mirror.constraints(system)
	}
	for i := range d.Components {
		mirror.component(&d.Components[i])
	}
	return d, err
}

type renaming []int

func mapped[A, B any](list []A, f func(A) B) []B {
	result := make([]B, len(list))
	for i, a := range list {
		result[i] = f(a)
	}
	return result
}

func (r renaming) poly(p poly.Poly) poly.Poly { return p.Rename(len(r), r) }

func (r renaming) constraints(list []poly.Constraint) []poly.Constraint {
	return mapped(list, func(c poly.Constraint) poly.Constraint { return poly.Constraint{Poly: r.poly(c.Poly), Signs: c.Signs} })
}

func (r renaming) component(c *Component) {
	c.Free = mapped(c.Free, func(v int) int { return r[v] })
	slices.Sort(c.Free)
	c.Formula, c.Inequalities = mapped(c.Formula, r.constraints), r.constraints(c.Inequalities)
	c.Border, c.Fingerprint = mapped(c.Border, r.poly), mapped(c.Fingerprint, r.poly)
	c.Chain = mapped(c.Chain, func(l Link) Link { return Link{r[l.Var], r.poly(l.Poly)} })
	for i, sample := range c.Samples {
		c.Samples[i] = mapped(r, func(v int) algebraic.Coordinate {
			x := sample[v]
			if x.Root > 0 {
				x.Poly = r.poly(x.Poly)
			}
			return x
		})
	}
}
