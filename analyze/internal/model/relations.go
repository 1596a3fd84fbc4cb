package model

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/poly"
)

// Relations returns Equations and Constraints as one list.
func (m *Model) Relations() []poly.Constraint {
	var relations []poly.Constraint
	for _, p := range m.Equations {
		relations = append(relations, poly.Constraint{Poly: p, Signs: poly.Zero})
	}
	return append(relations, m.Constraints...)
}

// AllRelations returns Relations, Conditions and Assumptions, all in the unknowns and the parameters.
func (m *Model) AllRelations() []poly.Constraint {
	n, relations := len(m.Unknowns), m.Relations()
	to := make([]int, len(m.Params))
	for i := range to {
		to[i] = n + i
	}
	for _, list := range [][]poly.Constraint{m.Conditions, m.Assumptions} {
		for _, c := range list {
			relations = append(relations, poly.Constraint{Poly: c.Poly.Rename(n+len(to), to), Signs: c.Signs})
		}
	}
	return relations
}

// At returns the model with values for all its parameters, and so without any. Unlike in a parsed model,
// its relations may be constant.
func (m *Model) At(point []*big.Rat) *Model {
	n := len(m.Unknowns)
	to := make([]int, n+len(point))
	for v := range n {
		to[v] = v
	}
	substitute := func(p poly.Poly) poly.Poly {
		for i, value := range point {
			if !p.IsZero() {
				p = p.At(n+i, value)
			}
		}
		return p.Rename(n, to).Primitive()
	}
	at := &Model{File: m.File, Text: m.Text, Unknowns: m.Unknowns}
	for _, p := range m.Equations {
		at.Equations = append(at.Equations, substitute(p))
	}
	for _, c := range m.Constraints {
		at.Constraints = append(at.Constraints, poly.Constraint{Poly: substitute(c.Poly), Signs: c.Signs})
	}
	evaluate := func(constraints []poly.Constraint) (constants []poly.Constraint) {
		for _, c := range constraints {
			constants = append(constants, poly.Constraint{Poly: poly.Int(0, int64(c.Poly.Sign(point))), Signs: c.Signs})
		}
		return constants
	}
	at.Conditions, at.Assumptions = evaluate(m.Conditions), evaluate(m.Assumptions)
	return at
}
