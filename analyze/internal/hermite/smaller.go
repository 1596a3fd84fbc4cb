package hermite

import (
	"context"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/lattice"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/poly"
)

// minReducedTerms is the size below which a form is not worth a search for a better basis.
const minReducedTerms = 100

// shrinkForms replaces each large form by a smaller one that is congruent to it off the guard, if it finds one.
func (a *Analysis) shrinkForms(ctx context.Context) error {
	forms, smaller := a.Forms, make([]Matrix, len(a.Forms))
	err := parallel.Each(ctx, len(forms), func(i int) error {
		if forms[i].Entries.terms() >= minReducedTerms {
			// A new factor in the determinant would be a boundary that the count does not have.
			degree := func(m Matrix) int { return newDeterminant(m, len(m), a.Guard).findPowers(ctx) }
			accept := func(m [][]poly.Poly) bool { return degree(m) == degree(forms[i].Entries) }
			if m, found := lattice.Reduce(ctx, forms[i].Entries, a.Guard, accept); found {
				smaller[i] = m
			}
		}
		return ctx.Err()
	})
	if err != nil {
		return err
	}
	a.Forms = nil
	for i, form := range forms {
		if smaller[i] == nil {
			a.Forms = append(a.Forms, form)
		} else {
			a.AddForm(form.Label, form.Weight, smaller[i])
		}
	}
	return nil
}
