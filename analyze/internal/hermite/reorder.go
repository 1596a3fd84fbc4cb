package hermite

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Other orders of the unknowns are tried until their forms have had reorderTerms in all, and each is given
// up at a matrix of F4 with more than reorderEntries.
const (
	reorderTerms   = 20000
	reorderEntries = 1 << 18
)

// bestOrder returns the given analysis, or a clearly smaller one that puts another unknown last.
//
// The last unknown fills most of the basis. Where it fails to tell solutions apart, the guard gains a factor
// and the entries are multiplied by its powers; without a guard there is nothing to gain.
func bestOrder(ctx context.Context, q *quotient, best *Analysis) (*Analysis, error) {
	quiet := progress.With(ctx, func(string, float64) {})
	if q.guardDegree() == 0 || len(best.Forms) == 0 {
		return best, nil
	}
	bestQuotient, spent := q, formTerms(best)
	for first := q.unknowns - 1; first > 0 && spent < reorderTerms; first-- {
		progress.Report(ctx, "choosing a basis", q.unknowns-1-first, q.unknowns-1)
		if role := q.model.Unknowns[first].Role; role == model.Sine || role == model.ImaginaryPart {
			continue
		}
		other, err := newSystem(rotated(q.model, first)).quotient(quiet, reorderEntries)
		if err != nil || other.guardDegree() > bestQuotient.guardDegree() {
			spent += formTerms(best) / 4
			continue
		}
		analysis, err := other.analysis(quiet)
		if err != nil {
			break
		}
		if spent += formTerms(analysis); 10*size(other, analysis) < 9*size(bestQuotient, best) {
			best, bestQuotient = analysis, other
		}
	}
	return best, ctx.Err()
}

// size weighs the work of evaluating the forms by the room that the guard takes.
func size(q *quotient, a *Analysis) int { return formTerms(a) * (2 + q.guardDegree()) }

func formTerms(a *Analysis) (count int) {
	for _, form := range a.Forms {
		count += form.Entries.terms()
	}
	return count
}

func (m Matrix) terms() (count int) {
	for i, row := range m {
		for _, p := range row[:i+1] {
			count += len(p.Terms())
		}
	}
	return count
}

// guardDegree adds up the degrees of the guard's polynomials that may change sign on the domain.
func (q *quotient) guardDegree() (degree int) {
	for _, g := range q.guard {
		if fixedSign(q.domain.signs(g, 0)) == 0 {
			degree += g.TotalDegree()
		}
	}
	return degree
}

// rotated returns the model with the unknowns before first moved behind the others.
func rotated(m *model.Model, first int) *model.Model {
	n, moved := len(m.Unknowns), *m
	to := make([]int, n+len(m.Params))
	for v := range to {
		if to[v] = v; v < n {
			to[v] = (v + n - first) % n
		}
	}
	moved.Unknowns, moved.Equations, moved.Constraints = slices.Concat(m.Unknowns[first:], m.Unknowns[:first]), nil, nil
	for _, p := range m.Equations {
		moved.Equations = append(moved.Equations, p.Rename(len(to), to))
	}
	for _, c := range m.Constraints {
		moved.Constraints = append(moved.Constraints, poly.Constraint{Poly: c.Poly.Rename(len(to), to), Signs: c.Signs})
	}
	return &moved
}
