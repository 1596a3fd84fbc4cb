package analyze

import (
	"context"
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/forms/encode"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/runtime"
)

// An Evaluator counts a model's real solutions at any point, exactly, with the code that generated
// packages fall back on. It is safe for concurrent use.
type Evaluator struct {
	counter *runtime.Counter

	program     *program.Program // if not nil, it is tried first
	interpreter runtime.Interpreter
}

// NewEvaluator returns an evaluator that solves the equations anew at each point.
// It needs no analysis, and takes any model.
func NewEvaluator(m *Model) *Evaluator {
	return &Evaluator{counter: runtime.NewCounter(encode.Problem(restate.Lighter(m), nil))}
}

// Evaluator returns an evaluator that reads the count from the analysis or runs the program, and solves
// only where that gives no answer.
func (r *Result) Evaluator() *Evaluator {
	e := &Evaluator{counter: runtime.NewCounter(r.ExactData())}
	if r.Program != nil {
		e.program, e.interpreter = r.Program, runtime.Interpreter(r.Program.Encode(false).Text())
	}
	return e
}

// ExactData returns the model and its analysis as the text that [runtime.NewCounter] reads.
// It holds only digits, small letters, minus signs and spaces.
func (r *Result) ExactData() string { return encode.Problem(r.SolverModel(), r.Analysis) }

// SolverModel returns the model as it is quickest to solve at a point, with the same solutions.
func (r *Result) SolverModel() *Model { return restate.Lighter(r.Model) }

// Count returns the number of distinct real solutions at a point, given in the order of the model's
// parameters. Where there is no such number, the error is [runtime.ErrDomain] or [runtime.ErrDegenerate].
func (e *Evaluator) Count(point []*big.Rat) (int, error) {
	if count, ok := e.countByProgram(point); ok {
		return count, nil
	}
	return e.counter.Count(point)
}

// CountContext is Count that reports its progress, and returns the error of ctx as soon as that ends.
func (e *Evaluator) CountContext(ctx context.Context, point []*big.Rat) (int, error) {
	if count, ok := e.countByProgram(point); ok {
		return count, nil
	}
	// The solver stops by itself, but a signature or a pole count runs on to its end.
	return parallel.Await(ctx, func() (int, error) { return e.counter.CountContext(ctx, point, progress.Of(ctx)) })
}

func (e *Evaluator) countByProgram(point []*big.Rat) (count int, ok bool) {
	if e.program == nil || len(point) != e.program.Params {
		return 0, false
	}
	count, digits := e.interpreter.CountRat(point, e.program.Digits)
	return count, digits != 0
}
