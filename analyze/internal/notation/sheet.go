package notation

import (
	"fmt"
	"strings"

	"github.com/rootgen/rootgen/analyze/poly"
)

// Infinite is the Count of a Case with infinitely many solutions.
const Infinite = -1

// A Sheet tells the count by formulas, with all that they use.
type Sheet struct {
	Name      string   // of the function, in code
	Notes     []string // sentences for a comment
	Variables []string

	Domain      []Comparison
	Cases       []Case
	Definitions []Definition // each uses only the variables and earlier ones
	Excluded    []Sum        // the cases hold where none of these is zero
}

// A Case is a count, where it is taken, and some points at which it is.
type Case struct {
	Count   int
	Where   Formula
	Samples []string
}

// A Definition gives a name to the first of these that it has.
type Definition struct {
	Name    string
	Summary string  // says what is too long to show; not for code
	Changes []Sum   // how often the sign changes along them
	Matrix  [][]Sum // its leading minors go by the names that Minor gives
	Value   Sum

	Sizes []int // of the Matrix's minors that are used
}

// Minor returns the name of a matrix's leading minor.
func Minor(matrix string, size int) string { return fmt.Sprintf("%s[%d]", matrix, size) }

// Summary describes a polynomial that is too long to show.
func Summary(p poly.Poly) string {
	return fmt.Sprintf("degree %d, %d terms (see --expand)", p.TotalDegree(), len(p.Terms()))
}

// Write returns the sheet as a function, or as displayed mathematics, or for Plain as the lines of its
// cases and definitions.
func (s Sheet) Write(language Language) string {
	switch language {
	case Plain:
		return s.plain()
	case LaTeX:
		return s.latex()
	}
	return s.function(language)
}

// Solutions returns the count in words.
func (c Case) Solutions() string {
	if c.Count == Infinite {
		return "infinitely many solutions"
	}
	return Plural(c.Count, "solution")
}

func (c Case) isAlways() bool {
	return len(c.Where) == 1 && len(c.Where[0].All) == 0 && c.Where[0].Rest == nil
}

// Alternatives returns the case's formula in words, as the parts that "or" joins. It has none if it is not known.
func (s Sheet) Alternatives(c Case) []string {
	switch {
	case c.Where == nil:
		return nil
	case c.isAlways() && len(s.Excluded) > 0:
		return []string{"almost everywhere"}
	case c.isAlways():
		return []string{"everywhere"}
	}
	return newWriter(Plain).alternatives(c.Where)
}

func (s Sheet) plain() string {
	const width = 100
	var text strings.Builder
	for _, c := range s.Cases {
		alternatives, line := s.Alternatives(c), c.Solutions()
		if c.isAlways() {
			line += " " + alternatives[0]
		} else if where := strings.Join(alternatives, " or "); len(where) > width {
			line += " where " + strings.Join(alternatives, "\n    or ")
		} else if where != "" {
			line += " where " + where
		}
		switch {
		case len(c.Samples) == 0:
		case c.Where == nil:
			line += ", for example at " + strings.Join(c.Samples, "\n    and ")
		case strings.Contains(line, "\n"): // or it would seem to belong to the last alternative
			line += "\n    for example " + strings.Join(c.Samples, "\n    and ")
		default:
			line += "; for example " + strings.Join(c.Samples, "\n    and ")
		}
		text.WriteString(line + "\n")
	}
	if len(s.Definitions) > 0 {
		text.WriteString("\n")
	}
	for _, d := range s.Definitions {
		text.WriteString("  " + strings.ReplaceAll(d.String(), "\n", "\n    ") + "\n")
	}
	return text.String()
}

func (d Definition) String() string {
	w := newWriter(Plain)
	switch {
	case d.Summary != "":
		return d.Name + ": " + d.Summary
	case d.Changes != nil:
		return d.Name + " = changes(" + w.list(d.Changes, ", ", 0) + ")"
	case d.Matrix != nil:
		text := d.Name + " ="
		for _, row := range d.Matrix {
			text += "\n[" + w.list(row, ", ", 0) + "]"
		}
		return text
	}
	return d.Name + " = " + w.sum(d.Value)
}

func (w *writer) list(sums []Sum, separator string, shift int) string {
	texts := make([]string, len(sums))
	for i, s := range sums {
		texts[i] = w.shiftedSum(s, shift)
	}
	return strings.Join(texts, separator)
}

// Equations are sums that are zero.
type Equations struct {
	Name      string   // of the function, in code
	Notes     []string // sentences for a comment
	Variables []string
	Sums      []Sum
}

// Write returns a line for each equation, or displayed mathematics, or a function that gives the values of the sums.
func (e Equations) Write(language Language) string {
	switch language {
	case Plain:
		var text strings.Builder
		for _, s := range e.Sums {
			text.WriteString(s.String() + " = 0\n")
		}
		return text.String()
	case LaTeX:
		return e.latex()
	}
	return e.function(language)
}
