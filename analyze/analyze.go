package analyze

import (
	"context"

	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/poles"
)

// Analyze builds the guard and the Hermite matrices of a model, on all cores.
//
// It refuses, with a located error, a model that has infinitely many complex solutions at generic
// parameter values, or more than 256. If ctx ends first, it returns ctx's error.
func Analyze(ctx context.Context, m *Model) (*Result, error) {
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	analysis, ok := poles.Analyze(m)
	if !ok {
		var err error
		if analysis, err = hermite.Analyze(ctx, m); err != nil {
			return nil, err
		}
	}
	return &Result{Model: m, Analysis: analysis}, nil
}
