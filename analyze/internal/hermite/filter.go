package hermite

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/poly"
)

// filters strips each constraint down to the factors that can change sign, and leaves out those that
// always hold. times are the constraints' multiplication matrices.
func (q *quotient) filters(ctx context.Context, times [][][]fraction) ([]filter, error) {
	var filters []filter
	for i, c := range q.model.Constraints {
		p := q.simplest(c.Poly, times[i])
		f := filter{label: c.Poly.Format(q.model.VariableNames()), poly: p, signs: c.Signs, taken: poly.Zero}
		if !p.IsZero() {
			factored := factor.Irreducible(p)
			f.taken = q.domain.factoredSigns(factored, q.unknowns)
			onBranch := false // saturation has removed the zeros of strict constraints
			if c.Signs.Has(0) {
				var err error
				if onBranch, err = q.generic.meets(ctx, p); err != nil {
					return nil, err
				}
			}
			if !onBranch && f.taken&^c.Signs != 0 {
				q.strip(&f, factored)
			}
		}
		if f.taken&^c.Signs != 0 || len(f.nonzero) > 0 {
			filters = append(filters, f)
		}
	}
	return filters, nil
}

// simplest returns p, or a polynomial in the parameters with its sign if it is the same at all solutions.
func (q *quotient) simplest(p poly.Poly, times [][]fraction) poly.Poly {
	if slices.ContainsFunc(times[1:], func(row []fraction) bool { return !row[0].isZero() }) {
		return p
	}
	value := times[0][0]
	if value.isZero() {
		return poly.Int(p.Vars(), 0)
	}
	same := value.rest
	for k, e := range value.powers {
		if k < len(q.guard) {
			e &= 1
		}
		same = same.Mul(q.ring.divisors[k].Pow(e))
	}
	return shifted(same, p.Vars(), q.unknowns)
}

// strip fills in a filter whose polynomial is zero at no generic solution.
func (q *quotient) strip(f *filter, factored poly.Factored) {
	f.poly = poly.Int(f.poly.Vars(), int64(factored.Sign))
	for _, part := range factored.Factors {
		signs := q.domain.signs(part.Poly, q.unknowns)
		if signs.Has(0) {
			f.nonzero = append(f.nonzero, part.Poly)
		}
		switch sign := fixedSign(signs); {
		case part.Power%2 == 0 || sign > 0:
		case sign < 0:
			f.poly = f.poly.Neg()
		default:
			f.poly = f.poly.Mul(part.Poly)
		}
	}
	if f.taken = poly.Negative | poly.Positive; f.poly.IsConst() {
		f.taken = signSet(f.poly.Lead().Sign())
	}
}
