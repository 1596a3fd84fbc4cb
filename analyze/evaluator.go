package analyze

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/forms/encode"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/runtime"
)

// An Evaluator counts a model's real solutions at any point, exactly, with the code that generated
// packages fall back on. It is safe for concurrent use.
type Evaluator struct{ counter *runtime.Counter }

// NewEvaluator returns an evaluator that solves the equations anew at each point.
// It needs no analysis, and takes any model.
func NewEvaluator(m *Model) *Evaluator {
	return &Evaluator{runtime.NewCounter(encode.Problem(restate.Lighter(m), nil))}
}

// Evaluator returns an evaluator that reads the count from the analysis, and solves only on its guard.
func (r *Result) Evaluator() *Evaluator { return &Evaluator{runtime.NewCounter(r.ExactData())} }

// ExactData returns the model and its analysis as the text that [runtime.NewCounter] reads.
// It holds only digits, small letters, minus signs and spaces.
func (r *Result) ExactData() string { return encode.Problem(restate.Lighter(r.Model), r.Analysis) }

// Count returns the number of distinct real solutions at a point, given in the order of the model's
// parameters. Where there is no such number, the error is [runtime.ErrDomain] or [runtime.ErrDegenerate].
func (e *Evaluator) Count(point []*big.Rat) (int, error) { return e.counter.Count(point) }
