package derive

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/analyze/program"
)

// ComplexRoots returns the part for a model with one complex unknown, whose values are the roots of p
// wherever guard is not zero. Both have the model's variables, and p is in the first of them.
func ComplexRoots(m *model.Model, p, guard poly.Poly) program.Part {
	const unknowns = 2 // the tape takes them for parameters
	random := groebner.Random(m.Equations)
	t := tape.New(unknowns+len(m.Params), nil, random)
	r := newRing(t, paramValues(t, make([]model.Input, unknowns+len(m.Params))), 0, random)
	scaled := func(q, by poly.Poly) tape.Value {
		return r.inner(q, new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Abs(largest(by))))
	}
	c := &compiler{plan: plan{Tape: r.Tape}, numbers: map[tape.Value]int{tape.One: 0}}
	c.Values = 1
	c.emit(program.Step{Op: program.Guard, Args: c.operands(scaled(guard, guard))})
	var piece program.Piece
	for _, coeff := range p.Coeffs(0) {
		piece.Coeffs = append(piece.Coeffs, c.operands(scaled(coeff, p))...)
	}
	c.emit(program.Step{Op: program.Isolate, Index: program.InThePlane, Pieces: []program.Piece{piece}})
	c.define(r.Param(0), program.Step{Op: program.Roots})
	c.define(r.Param(1), program.Step{Op: program.Imaginary})
	for _, constraint := range m.Constraints {
		c.emit(program.Step{Op: program.Test, Args: c.operands(scaled(constraint.Poly, constraint.Poly)), Signs: constraint.Signs})
		c.emit(program.Step{Op: program.Prune})
	}
	for i := range c.Steps {
		if c.Steps[i].Op == program.Input {
			c.Steps[i].Index -= unknowns
		}
	}
	ending := func(outputs ...tape.Value) program.Routine {
		found := program.Step{Op: program.Found, Index: 1, Args: c.operands(outputs...)}
		return program.Routine{Steps: append(slices.Clip(c.Steps), found), Values: c.Values}
	}
	// As a system in two real unknowns it has more complex solutions, but only these can be real.
	return program.Part{Count: ending(), Solve: ending(r.Param(0), r.Param(1)), Degrees: []int{p.Degree(0)}}
}
