package notation

import (
	"regexp"
	"strings"
)

func (s Sheet) latex() string {
	w := newWriter(LaTeX)
	var cases, definitions []string
	for _, c := range s.Cases {
		row := `\text{` + c.Solutions() + "} &"
		if c.Where == nil {
			for _, sample := range c.Samples[:min(1, len(c.Samples))] {
				row += `\quad \text{at } ` + typeset(strings.ReplaceAll(sample, " ", ","))
			}
		} else if c.isAlways() {
			row += `\quad \text{` + s.Alternatives(c)[0] + "}"
		} else {
			alternatives := w.alternatives(c.Where)
			if whole := strings.Join(alternatives, w.or); printedWidth(whole) <= displayWidth {
				alternatives = []string{whole}
			}
			for i, text := range alternatives {
				alternatives[i] = displayed(text)
			}
			row += `\iff ` + strings.Join(alternatives, " \\\\\n    &\\quad \\lor ")
		}
		cases = append(cases, row)
	}
	for _, d := range s.Definitions {
		definitions = append(definitions, w.name(d.Name)+" &"+w.latexDefinition(d))
	}
	text := comment(LaTeX, "", s.Notes)
	if len(s.Domain) > 0 {
		text += "Assume that $" + w.formula(Formula{{All: s.Domain}}) + "$.\n"
	}
	if text += aligned(cases); definitions != nil {
		text += "where\n" + aligned(definitions)
	}
	return text
}

func (w *writer) latexDefinition(d Definition) string {
	switch {
	case d.Summary != "":
		return `\quad \text{` + strings.ReplaceAll(d.Summary, "--", "-{}-") + "}"
	case d.Changes != nil:
		return `= \operatorname{changes}(` + w.list(d.Changes, ", ", 0) + ")"
	case d.Matrix != nil:
		rows := make([]string, len(d.Matrix))
		for i, row := range d.Matrix {
			rows[i] = w.list(row, " & ", 0)
		}
		// Unlike pmatrix, an array may have more than ten columns.
		return `= \left(\begin{array}{` + strings.Repeat("c", len(rows)) + "}\n    " + strings.Join(rows, " \\\\\n    ") + "\n  \\end{array}\\right)"
	}
	return "= " + displayed(w.sum(d.Value))
}

func (e Equations) latex() string {
	w, rows := newWriter(LaTeX), make([]string, len(e.Sums))
	for i, s := range e.Sums {
		rows[i] = "&" + displayed(w.sum(s)) + " = 0"
	}
	return comment(LaTeX, "", e.Notes) + aligned(rows)
}

func aligned(rows []string) string {
	if len(rows) == 0 {
		return ""
	}
	return "\\begin{align*}\n  " + strings.Join(rows, " \\\\\n  ") + "\n\\end{align*}\n"
}

// displayWidth is about the number of characters that fit on a page beside a left side.
const displayWidth = 60

// displayed breaks an expression into the rows of a display.
func displayed(text string) string {
	return strings.Join(broken(text, displayWidth, printedWidth), " \\\\\n    &\\qquad ")
}

var markup = regexp.MustCompile(`\\(mathit|operatorname|text|tfrac|,)|[{}^_]|\\[a-zA-Z]*([a-zA-Z])`)

// printedWidth counts a command as one character, unless it only chooses a font or a place.
func printedWidth(latex string) int { return len(markup.ReplaceAllString(latex, "$2")) }
