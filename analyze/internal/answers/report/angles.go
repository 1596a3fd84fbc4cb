package report

import (
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/internal/strata"
	"github.com/rootgen/rootgen/analyze/poly"
)

// form returns a positive multiple of a form's entries, in the report's variables.
func (s Source) form(i int) [][]poly.Poly {
	entries := s.Forms[i].Entries
	if s.Model.Inputs == nil {
		return entries
	}
	return slices.Collect(slices.Chunk(model.FromChart(s.Model, slices.Concat(entries...)), len(entries)))
}

// tableVariables are those of the boundaries, which have no angle's own value.
func (s Source) tableVariables() []string {
	if s.Model.Inputs == nil {
		return s.variables()
	}
	return model.OnCircles(s.Model).ParamNames()
}

// beyond returns where a condition on an angle's value fails, which the boundaries' table takes for granted.
func (s Source) beyond() notation.Formula {
	var failures [][]notation.Comparison
	for _, c := range model.ValueConditions(s.Model) {
		others := c.Signs ^ (poly.Negative | poly.Zero | poly.Positive)
		failures = append(failures, []notation.Comparison{notation.Against0(notation.Expanded(c.Poly, s.variables()), others)})
	}
	if failures == nil {
		return nil
	}
	return notation.AnyOf(failures)
}

func (s Source) beyondText() string {
	if beyond := s.beyond(); beyond != nil {
		return "But there are 0 solutions wherever " + strings.Join(notation.Sheet{}.Alternatives(notation.Case{Where: beyond}), " or ") + ".\n"
	}
	return ""
}

// tableSheet returns the formulas of the whole domain, of which the first that holds is right.
func (s Source) tableSheet(style notation.Style) notation.Sheet {
	sheet := strata.Sheet(s.Table, s.tableVariables(), style)
	if sheet.Variables = s.variables(); s.beyond() != nil {
		sheet.Cases = slices.Insert(sheet.Cases, 0, notation.Case{Where: s.beyond()})
	}
	return sheet
}
