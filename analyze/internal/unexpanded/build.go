// Package unexpanded builds a model's program, and tunes it on typical points.
package unexpanded

import (
	"context"
	"errors"
	"fmt"

	"github.com/rootgen/rootgen/analyze/internal/forms/poles"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/derive"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/program"
)

// Build returns a model's program, which has no parts if none was found within the limits. It refuses a
// model that has infinitely many or too many complex solutions at generic parameter values.
func Build(ctx context.Context, m *model.Model) (*program.Program, error) {
	p := &program.Program{
		Domain: derive.Tests(len(m.Params), m.Assumptions), Conditions: derive.Tests(len(m.Params), m.Conditions),
		Params: len(m.Params), Unknowns: len(m.Unknowns), Digits: program.PairDigits, SolveDigits: program.PairDigits,
	}
	trial := newTrial(m, p)
	parts, err := partsOf(ctx, m, trial)
	refuse := func(message string) error { return m.ErrorAt(m.Unknowns[0].Line, m.Unknowns[0].Column, message) }
	switch {
	case errors.Is(err, derive.ErrInfinite):
		return nil, refuse("the equations have infinitely many complex solutions at almost all parameter values; " +
			"add an equation, make an unknown a parameter, or exclude the unwanted solutions with !=")
	case errors.Is(err, derive.ErrTooMany):
		return nil, refuse(fmt.Sprintf("the equations have more than %d complex solutions, which is the limit: lower their degrees, or split the model", hermite.MaxSolutions))
	case err != nil && !errors.Is(err, derive.ErrNotFound):
		return nil, err
	}
	lighter := restate.Lighter(m)
	if p.Parts = parts; len(parts) == 0 || max(p.Encode(false).Registers, p.Encode(true).Registers) > program.MaxRegisters {
		p.Parts, p.MaxCount = nil, min(hermite.Bezout(m), hermite.Bezout(lighter))
		return p, nil
	}
	for _, part := range parts {
		branches := 1
		for _, degree := range part.Degrees {
			branches *= degree
		}
		p.Complex += branches
	}
	p.MaxCount = min(hermite.MaxCount(m, p.Complex), hermite.MaxCount(lighter, p.Complex))
	p.Digits, _ = trial.run(parts, false)
	p.SolveDigits, _ = trial.run(parts, true)
	return p, ctx.Err()
}

// partsOf takes the roots of a polynomial in a complex unknown directly, unless some always lie on the edge of
// a constraint, as those of an even polynomial may on the imaginary axis.
func partsOf(ctx context.Context, m *model.Model, t *trial) ([]program.Part, error) {
	p, guard, ok := poles.Polynomial(m)
	if !ok || p.Degree(0) == 0 || p.Degree(0) > hermite.MaxSolutions {
		return derive.Parts(ctx, m, t.judge)
	}
	direct := []program.Part{derive.ComplexRoots(m, p, guard)}
	if _, time := t.run(direct, false); time > direct[0].Count.Cost()*declineTime/20 {
		if parts, err := derive.Parts(ctx, m, t.judge); err == nil {
			return parts, nil
		}
	}
	return direct, ctx.Err()
}
