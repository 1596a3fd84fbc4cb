package model

import (
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strconv"

	"github.com/rootgen/rootgen/analyze/poly"
)

// Fix returns the model with constants for some of UserParams, by their indices. An angle is first
// rounded to a float64, and must stay finite. It works on the polynomials, so a saved model keeps its meaning.
func (m *Model) Fix(values map[int]*big.Rat) *Model {
	fixed := &Model{File: m.File, Text: m.Text, Unknowns: m.Unknowns, Params: []Param{}, Fixed: slices.Clip(m.Fixed), Warnings: m.Warnings, Doubts: m.Doubts}
	var inner []*big.Rat // nil for those that stay
	var inputs []Input
	for i, in := range m.UserParams() {
		if values[i] == nil {
			inputs, fixed.Params = append(inputs, in), append(fixed.Params, m.Params[len(inner):][:in.Width()]...)
		}
		inner = append(inner, in.inner(values[i])...)
	}
	if slices.ContainsFunc(inputs, func(in Input) bool { return in.Angle }) {
		fixed.Inputs = inputs
	}
	for _, i := range slices.Sorted(maps.Keys(values)) {
		in, text := m.UserParams()[i], values[i].RatString()
		if radians, _ := values[i].Float64(); in.Angle {
			text = strconv.FormatFloat(radians, 'g', -1, 64)
		}
		fixed.Fixed = append(fixed.Fixed, in.Name+" = "+text)
		fixed.Text = withLine(fixed.Text, fmt.Sprintf("# The parameter %s is fixed at %s.", in.Name, text))
	}
	m.rewriteInto(fixed, func(c poly.Constraint, first int) []poly.Constraint {
		to := make([]int, first+len(inner))
		kept := 0
		for v := range to {
			if v < first || inner[v-first] == nil {
				to[v], kept = kept, kept+1
			} else if !c.Poly.IsZero() {
				c.Poly = c.Poly.At(v, inner[v-first])
			}
		}
		return []poly.Constraint{{Poly: c.Poly.Rename(kept, to), Signs: c.Signs}}
	})
	return fixed
}

func withLine(text, line string) string {
	if text != "" && text[len(text)-1] != '\n' {
		text += "\n"
	}
	return text + line + "\n"
}

// rewriteInto gives to, which has the same unknowns and other parameters, the relations that rewrite makes of m's.
// It is told the index of the first parameter among each relation's variables.
func (m *Model) rewriteInto(to *Model, rewrite func(c poly.Constraint, firstParam int) []poly.Constraint) {
	n, params := len(m.Unknowns), len(to.Params)
	paramsOnly := make([]int, n+params)
	for i := range params {
		paramsOnly[n+i] = i
	}
	setOf := func(list []poly.Constraint, firstParam int) (set constraintSet) {
		for _, c := range list {
			for _, part := range rewrite(c, firstParam) {
				set.add(part)
			}
		}
		return set
	}
	conditions := setOf(m.Conditions, 0)
	for _, c := range setOf(m.Relations(), n).list {
		switch {
		case !c.Poly.UsesFirst(n):
			conditions.add(poly.Constraint{Poly: c.Poly.Rename(params, paramsOnly), Signs: c.Signs})
		case c.Signs == poly.Zero:
			to.Equations = append(to.Equations, c.Poly)
		default:
			to.Constraints = append(to.Constraints, c)
		}
	}
	to.Conditions, to.Assumptions, to.RootConditions = conditions.list, setOf(m.Assumptions, 0).list, setOf(m.RootConditions, n).list
}
