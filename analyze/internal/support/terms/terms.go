// Package terms joins the spelled terms of a sum, for package poly and for all the languages of package notation.
package terms

import "strings"

// A Term is a signed number times some factors.
type Term struct {
	Negative  bool
	Magnitude string
	Factors   []string
}

// Join returns the sum of terms, with times between factors. It leaves out a factor of 1.
func Join(terms []Term, times string) string {
	if len(terms) == 0 {
		return "0"
	}
	var text strings.Builder
	for i, t := range terms {
		switch {
		case i == 0 && t.Negative:
			text.WriteString("-")
		case t.Negative:
			text.WriteString(" - ")
		case i > 0:
			text.WriteString(" + ")
		}
		factors := t.Factors
		if t.Magnitude != "1" || len(factors) == 0 {
			factors = append([]string{t.Magnitude}, factors...)
		}
		text.WriteString(strings.Join(factors, times))
	}
	return text.String()
}
