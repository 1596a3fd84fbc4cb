package main

import (
	"context"
	"math/big"
	"sync/atomic"
	"time"

	"github.com/rootgen/rootgen/analyze"
)

const (
	analysisDelay = 50 * time.Millisecond // a few points are done sooner without one
	analysisLimit = time.Minute           // one that takes longer may also take too much memory
)

// newCounter returns a counter for many points. Unless it is given an analysis, it solves at each
// point while one runs in the background, until ctx ends. The answers are the same either way, so
// an analysis that fails, as that of a degenerate model does, costs only speed.
func newCounter(ctx context.Context, m *analyze.Model, result *analyze.Result) counter {
	if result != nil && result.Analysis != nil {
		return result.Evaluator().Count
	}
	var analysed atomic.Pointer[analyze.Evaluator]
	go func() {
		ctx, cancel := context.WithTimeout(ctx, analysisLimit)
		defer cancel()
		if !waitFor(analysisDelay, ctx.Done()) {
			return
		}
		if result, err := analyze.AnalyzeBy(ctx, m, analyze.Cheapest); err == nil {
			analysed.Store(result.Evaluator())
		}
	}()
	solver := analyze.NewEvaluator(m)
	return func(point []*big.Rat) (int, error) {
		if fast := analysed.Load(); fast != nil {
			return fast.Count(point)
		}
		return solver.CountContext(ctx, point) // only this can take long enough to need stopping
	}
}
