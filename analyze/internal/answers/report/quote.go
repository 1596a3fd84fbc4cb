package report

import (
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/internal/notation"
)

// quoted returns a model's inequalities and its assumptions as it states them, each on one line.
func quoted(m *model.Model) (inequalities, assumptions string) {
	source := &syntax.Source{File: m.File, Text: m.Text}
	file := syntax.Parse(source)
	if source.Err() != nil { // a saved model may have a text that is refused today
		return "", ""
	}
	isEquation := func(c syntax.Chain) bool {
		return !slices.ContainsFunc(c.Ops, func(op syntax.Op) bool { return op.Text != "=" })
	}
	return oneLine(slices.DeleteFunc(file.Relations, isEquation)), oneLine(file.Assumptions)
}

// oneLine joins the chains that fit, and counts the others.
func oneLine(chains []syntax.Chain) string {
	const width = 90
	var shown []string
	length := 0
	for _, c := range chains {
		text := syntax.Format(c.Sides[0])
		for i, op := range c.Ops {
			text += " " + op.Text + " " + syntax.Format(c.Sides[i+1])
		}
		if length+len(text) <= width {
			shown, length = append(shown, text), length+len(text)+len(", ")
		}
	}
	switch left := len(chains) - len(shown); {
	case left > 0 && shown == nil:
		return "the model's " + notation.Plural(left, "relation")
	case left > 0:
		return strings.Join(shown, ", ") + " and the model's " + notation.Plural(left, "other relation")
	}
	return strings.Join(shown, ", ")
}
