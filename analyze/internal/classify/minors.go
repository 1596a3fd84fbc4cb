package classify

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/support/checkpoint"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Limits on the terms of a minor, not counting the factors that are already known.
const (
	readableTerms = 60
	largestTerms  = 1 << 18
)

// minors holds each form's leading minors by rising size. One that is not expanded is nil.
type minors [][]*poly.Factored

func noMinors(a *hermite.Analysis) minors {
	table := make(minors, len(a.Forms))
	for i, form := range a.Forms {
		table[i] = make([]*poly.Factored, len(form.Entries))
	}
	return table
}

// expand returns the table with more minors: the determinants, or else the others, as far as they are within
// maxTerms. It reports whether all were.
func (table minors) expand(ctx context.Context, a *hermite.Analysis, determinants bool, maxTerms int) (minors, bool, error) {
	known, result, all := slices.Clone(a.Guard), make(minors, len(table)), true
	learn := func(minor *poly.Factored) {
		for _, f := range minor.Factors {
			if !slices.ContainsFunc(known, f.Poly.Equal) {
				known = append(known, f.Poly)
			}
		}
	}
	for i, form := range a.Forms {
		result[i] = slices.Clone(table[i])
		from, to := 0, len(table[i])-1
		if determinants {
			from, to = to, to+1
		}
		for k := from; k < to; k++ {
			if result[i][k] == nil {
				progress.Report(ctx, "expanding minors", i*len(table[i])+k-from, len(table)*len(table[i]))
				minor, err := expandMinor(ctx, minorJob{form, k + 1, known, maxTerms})
				if err != nil {
					return nil, false, err
				}
				if result[i][k] = minor; minor == nil {
					all = false
					break // the later ones are larger
				}
			}
			if determinants { // each is a multiple of the first form's
				learn(result[i][k])
			}
		}
	}
	return result, all, nil
}

type minorJob struct {
	Form     hermite.Form
	Size     int
	Known    []poly.Poly
	MaxTerms int
}

func expandMinor(ctx context.Context, job minorJob) (*poly.Factored, error) {
	return checkpoint.Do(ctx, "minor", job, func() (*poly.Factored, error) {
		minor, ok, err := job.Form.Minor(ctx, job.Size, job.Known, job.MaxTerms)
		if !ok || err != nil {
			return nil, err
		}
		return &minor, nil
	})
}
