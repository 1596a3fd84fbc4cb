package model

import "github.com/rootgen/rootgen/analyze/poly"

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
