package main

import (
	"context"

	"github.com/rootgen/rootgen/analyze"
)

func newCounter(ctx context.Context, m *analyze.Model, saved *analyze.Result) counter {
	return analyze.NewEvaluator(m).Count
}
