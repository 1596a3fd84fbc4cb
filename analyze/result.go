package analyze

import (
	"context"

	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/program"
)

type (
	// A Model is a system of polynomial relations in real unknowns and parameters.
	Model = model.Model
	// An Analysis is the guard and the quadratic forms whose signatures give a model's count.
	Analysis = hermite.Analysis
	// An Unknown is one real variable of a Model.
	Unknown = model.Unknown
	// A Role tells how an Unknown came from the text: "real", "cos", "sin", "re", "im" or "sqrt".
	Role = model.Role
	// A Form is one symmetric matrix of an Analysis, with its weight in the count.
	Form = hermite.Form
)

// A Result is a model with its analysis: the input of package gen.
type Result struct {
	Model    *Model
	Analysis *Analysis // nil on the unexpanded route

	// Program is the result of the unexpanded route. With neither, package gen calls [AnalyzeBy].
	Program *program.Program

	// OpenCounts are all the counts taken on open subsets of the domain, in rising order.
	// It is nil unless the Result comes from a complete classification.
	OpenCounts []int
}

// WithProgress returns a context whose computations tell listen their phase and the share of it that
// is done, from 0 to 1. It may be called often and from several goroutines.
func WithProgress(ctx context.Context, listen func(phase string, share float64)) context.Context {
	return progress.With(ctx, listen)
}
