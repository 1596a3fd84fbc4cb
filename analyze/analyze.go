package analyze

import (
	"context"

	"github.com/rootgen/rootgen/analyze/internal/forms/poles"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
)

// Analyze builds the guard and the Hermite matrices of a model, on all cores. For a model of real size,
// such as a six-joint arm, use [AnalyzeBy].
//
// It refuses, with a located error, a model that has infinitely many complex solutions at generic
// parameter values, or more than 256. If ctx ends first, it returns ctx's error.
func Analyze(ctx context.Context, m *Model) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	analysis, err := parallel.Await(ctx, func() (*Analysis, error) {
		if analysis, ok := poles.Analyze(m); ok {
			return analysis, nil
		}
		return hermite.Analyze(ctx, m)
	})
	if err != nil {
		return nil, err
	}
	return &Result{Model: m, Analysis: analysis}, nil
}
