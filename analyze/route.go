package analyze

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/forms/poles"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/derive"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/program"
)

// A Route is a way from a model to an evaluator. All give the same counts.
type Route string

// The routes.
const (
	Cheapest   Route = "auto"       // one of the others, by estimated cost
	Expanded   Route = "expanded"   // Hermite matrices of polynomials in the parameters: the fastest for small models
	Unexpanded Route = "unexpanded" // a program that solves the model at each point
	Compact    Route = "compact"    // as Cheapest, but unexpanded too if a few square roots can replace large forms: for C, which has no tables
)

// AnalyzeBy is [Analyze] by a given route. The result has an Analysis or a Program. A Program has no Parts
// if no way was found within the limits, and then each point goes to the exact solver.
func AnalyzeBy(ctx context.Context, m *Model, route Route) (*Result, error) {
	switch route {
	case Expanded:
		return Analyze(ctx, m)
	case Unexpanded:
		return parallel.Await(ctx, func() (*Result, error) { return unexpandedResult(ctx, m) })
	case Cheapest, "":
		return parallel.Await(ctx, func() (*Result, error) { return cheapestResult(ctx, m) })
	case Compact:
		return parallel.Await(ctx, func() (*Result, error) { return compactResult(ctx, m) })
	}
	return nil, fmt.Errorf("the route is %q, %q or %q, not %q", Cheapest, Expanded, Unexpanded, route)
}

func unexpandedResult(ctx context.Context, m *Model) (*Result, error) {
	p, err := unexpanded.Build(ctx, m)
	if err != nil {
		return nil, err
	}
	return &Result{Model: m, Program: p}, nil
}

// moderateAnalysis fails with hermite.ErrOverBudget, within a second or two, on a model of real size.
func moderateAnalysis(ctx context.Context, m *Model) (*Analysis, error) {
	if analysis, ok := poles.Analyze(m); ok {
		return analysis, nil
	}
	if restate.Lighter(m) != m { // a long chain of frames
		return nil, hermite.ErrOverBudget
	}
	budget := hermite.Moderate
	if len(m.Params) <= 2 { // a table will answer in nanoseconds, however large the forms
		budget.Products, budget.Bytes = 16*budget.Products, 4*budget.Bytes
	} else if len(m.Params) > 6 { // few of the monomials are shared, so that each term costs its own products
		budget.Bytes /= 64
	}
	return hermite.AnalyzeWithin(ctx, m, budget)
}

func cheapestResult(ctx context.Context, m *Model) (*Result, error) {
	analysis, err := moderateAnalysis(ctx, m)
	if errors.Is(err, hermite.ErrOverBudget) {
		result, refusal := unexpandedResult(ctx, m)
		if refusal != nil || len(result.Program.Parts) > 0 {
			return result, refusal
		}
		analysis, err = hermite.AnalyzeWithin(ctx, restate.Lighter(m), hermite.Generous)
		if errors.Is(err, hermite.ErrOverBudget) && !errors.Is(err, hermite.ErrUnsolvable) {
			return result, nil
		}
	}
	if err != nil {
		return nil, err
	}
	return &Result{Model: m, Analysis: analysis}, nil
}

// Tracker returns what package gen needs for the function that follows one solution.
func (r *Result) Tracker() *program.Tracker { return derive.Tracker(r.Model) }

func compactResult(ctx context.Context, m *Model) (*Result, error) {
	const fewTerms, advantage = 2000, 6 // a product of a program takes as long as that many terms of a form
	result, err := cheapestResult(ctx, m)
	if err != nil || result.Analysis == nil {
		return result, err
	}
	terms := 0
	for _, form := range result.Analysis.Forms {
		for i, row := range form.Entries {
			for _, p := range row[:i+1] {
				terms += len(p.Terms())
			}
		}
	}
	if terms < fewTerms {
		return result, nil
	}
	isolates := func(part program.Part) bool {
		return slices.ContainsFunc(part.Degrees, func(d int) bool { return d > 2 })
	}
	if other, err := unexpandedResult(ctx, m); err == nil {
		if p := other.Program; len(p.Parts) > 0 && !slices.ContainsFunc(p.Parts, isolates) && advantage*p.Cost() < terms {
			return other, nil
		}
	}
	return result, ctx.Err()
}

// Reordered returns, for package gen, another program that counts as r.Program does but has other pivots, or nil.
func (r *Result) Reordered(ctx context.Context, seed uint64) *program.Program {
	return unexpanded.Reordered(ctx, r.Model, r.Program, seed)
}
