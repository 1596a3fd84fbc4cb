package analyze

import (
	"github.com/rootgen/rootgen/analyze/internal/answers/report"
	"github.com/rootgen/rootgen/analyze/internal/notation"
)

// A Report is a classification in words, part by part, for those who lay it out themselves.
type Report = report.Report

func (c *Classification) source() report.Source {
	s := report.Source{Findings: c.Findings, Model: c.Model}
	described := c.Analysis
	if c.Model.Inputs != nil {
		described = c.ofChart
	}
	if described != nil && !c.IsProbed && c.Method == Hermite {
		s.Forms = described.Forms
	}
	if b := c.Boundaries; b != nil && b.Complete {
		s.Table = &b.Table
	} else if b != nil {
		s.TableStopped = b.Stopped
	}
	return s
}

// Text returns the classification for people to read: the counts, each with its formula and a sample, and the
// polynomials that those use. With expand it has all polynomials term by term, and all samples.
func (c *Classification) Text(expand bool) string { return c.Report(expand).String() }

// Report returns the parts of Text.
func (c *Classification) Report(expand bool) Report { return report.New(c.source(), expand) }

// Export returns the formulas in a language. In code they are a function that returns the count. It takes the
// given name, as nearly as the language allows.
func (c *Classification) Export(language Language, name string, expand bool) (string, error) {
	if err := language.Check(); err != nil {
		return "", err
	} else if language == notation.Plain {
		return c.Text(expand), nil
	}
	return report.Export(c.source(), language, name, expand), nil
}
