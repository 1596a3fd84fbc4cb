// Package sturm counts real solutions by subresultants, as in section 4 of Le and Safey El Din, "Solving
// parametric systems of polynomial equations over the reals through Hermite matrices".
//
// It builds no Hermite matrix, which makes it a check of those. Its polynomials have far higher degrees.
package sturm

import (
	"context"
	"fmt"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A query is a product of constraints, whose signs at the real solutions are summed with a weight.
type query struct {
	powers []int
	weight int
}

// Analyze returns an analysis whose forms are products of two subresultant coefficients.
//
// Of the general analysis it reads only what the Gröbner basis says: off the guard there are at most
// Complex solutions. So where an eliminating polynomial of that degree has simple roots, they are the
// solutions one for one, and the real ones are the real solutions.
func Analyze(ctx context.Context, m *model.Model, general *hermite.Analysis) (*hermite.Analysis, error) {
	a := &hermite.Analysis{Guard: slices.Clone(general.Guard), Divisor: 1, Complex: general.Complex, MaxCount: general.MaxCount}
	if a.Complex == 0 {
		return a, nil
	}
	progress.Report(ctx, "eliminating polynomial", 0, 1)
	w, values, err := resolve(ctx, m, a.Complex)
	if err != nil {
		return nil, err
	}
	queries := []query{{nil, 1}}
	for i, c := range m.Constraints {
		common, err := factor.GCDContext(ctx, w, values[i])
		if err != nil {
			return nil, err
		}
		var next []query
		for power, weight := range indicator(c.Signs, common.Degree(u) > 0) {
			for _, q := range queries {
				next = append(next, query{append(slices.Clone(q.powers), power), q.weight * weight})
			}
		}
		if queries, a.Divisor = next, 2*a.Divisor; len(queries) > hermite.MaxProducts {
			return nil, fmt.Errorf("%s: the inequalities need more than %d subresultant sequences", m.File, hermite.MaxProducts)
		}
	}
	for i, q := range queries {
		progress.Report(ctx, "subresultants", i, len(queries))
		// Those of 1 and of a single constraint are needed anyway, to keep the roots apart and off its zeros.
		if total := sum(q.powers); q.weight != 0 || total <= 1 {
			if err := addIndex(ctx, a, w, numerator(w, values, q.powers), q.weight); err != nil {
				return nil, err
			}
		}
	}
	return a, nil
}

func sum(values []int) (total int) {
	for _, n := range values {
		total += n
	}
	return total
}

// indicator returns the weights of 1, s and s² that add up to 2 if the sign s is allowed, and else to 0.
func indicator(signs poly.Signs, mayBeZero bool) []int {
	has := map[bool]int{true: 1}
	below, at, above := has[signs.Has(-1)], has[signs.Has(0)], has[signs.Has(1)]
	if mayBeZero {
		return []int{2 * at, above - below, above + below - 2*at}
	}
	return []int{above + below, above - below}
}

// numerator returns a polynomial of lower degree than w that has, at its roots, the sign of w' times the product.
func numerator(w poly.Poly, values []poly.Poly, powers []int) poly.Poly {
	product := poly.Int(w.Vars(), 1)
	if sum(powers)%2 == 0 { // each value has a factor w' of its own
		product = w.Derivative(u)
	}
	for i, power := range powers {
		for range power {
			product = product.Mul(values[i])
			if excess := product.Degree(u) - w.Degree(u); excess >= 0 {
				if product = resultant.PseudoRemainder(product, w, u); excess%2 == 0 { // make the power of the lead even
					product = product.Mul(w.Coeffs(u)[w.Degree(u)])
				}
			}
		}
	}
	return product.Primitive()
}

// addIndex adds the Cauchy index of q/w, times weight. It is the permanences minus the variations of the
// signed subresultant coefficients (Basu, Pollack and Roy, theorem 4.32).
func addIndex(ctx context.Context, a *hermite.Analysis, w, q poly.Poly, weight int) error {
	if q.IsZero() {
		return nil
	}
	chain, err := resultant.Subresultants(ctx, w, q, u)
	if err != nil {
		return err
	}
	n, m := w.Degree(u), q.Degree(u)
	chain = append(chain, q.Mul(q.Coeffs(u)[m].Pow(n-m-1)))
	reversal := func(k int) int { return 1 - k&2 } // (-1)^(k(k-1)/2)
	toParams := make([]int, w.Vars())
	for v := range toParams {
		toParams[v] = v - 1
	}
	above, before := n, w.Coeffs(u)[n]
	for j, s := range slices.Backward(chain) {
		if s.Degree(u) != j {
			continue
		}
		coefficient := s.Coeffs(u)[j].Primitive()
		if reversal(n-j) < 0 {
			coefficient = coefficient.Neg()
		}
		entry, share := before.Mul(coefficient).Rename(w.Vars()-1, toParams), (above-j)%2*reversal(above-j)*weight
		if entry.IsConst() {
			a.Offset += share * entry.Lead().Sign()
		} else {
			a.Forms = append(a.Forms, hermite.Form{Label: fmt.Sprintf("subresultants %d and %d", above, j), Weight: share, Entries: hermite.Matrix{{entry}}})
		}
		above, before = j, coefficient
	}
	return nil
}
