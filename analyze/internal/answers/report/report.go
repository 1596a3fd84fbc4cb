// Package report words a classification: as text that leads with the counts and their formulas, as LaTeX,
// and as a function in MATLAB, Python or C.
package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/classify"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/internal/strata"
)

// A Source is what a report tells of.
type Source struct {
	classify.Findings
	Model *model.Model
	Forms []hermite.Form // those that the matrices describe, if at hand; with angle parameters, the chart's

	Table        *strata.Table   // of the boundaries, if they were asked for and counted
	TableStopped classify.Reason // if they were asked for in vain
}

// variables returns the names in which the polynomials are written.
func (s Source) variables() []string { return model.CosineNames(s.Model) }

// A Report is a classification in words, in the order of reading.
type Report struct {
	Heading     []string // the counts, then what is counted and assumed
	Rows        []Row
	Definitions []string // of the names in the formulas
	Notes       []string // on how to read them
	Boundaries  string   // the counts on the whole domain, if asked for
	Details     string   // what no formula needs, in an expanded report

	open string // Rows, Definitions and Notes laid out, unless Boundaries says all that they do
}

// A Row is a count, the alternatives of the formula that tells where it is taken, and points at which it is.
type Row struct {
	Count   int
	Where   []string
	Samples []string
}

// New returns the report. Unless expand is set, it has only the polynomials that the formulas use, in compact
// form, and one sample for each count.
func New(s Source, expand bool) Report {
	sheet := s.openSheet(styleFor(expand), false)
	r := Report{Heading: s.heading(), Notes: s.notes(sheet, expand)}
	if expand || s.Table == nil || s.Table.Formulas == nil {
		r.open = paragraphs(sheet.Write(notation.Plain), lines(r.Notes))
	}
	for _, c := range sheet.Cases {
		r.Rows = append(r.Rows, Row{c.Count, sheet.Alternatives(c), c.Samples})
	}
	for _, d := range sheet.Definitions {
		r.Definitions = append(r.Definitions, d.String())
	}
	if expand {
		r.Details = s.details(sheet)
	}
	if s.Table != nil {
		r.Boundaries = s.Table.Text(s.tableVariables(), expand) + s.beyondText()
	} else if s.TableStopped != "" {
		r.Boundaries = "No counts on the boundaries (incomplete: " + s.TableStopped.Words() + ").\n"
	}
	return r
}

func styleFor(expand bool) notation.Style {
	if expand {
		return notation.Termwise
	}
	return notation.Brief
}

// String returns the report as text.
func (r Report) String() string {
	return paragraphs(lines(r.Heading), r.open, r.Details, r.Boundaries)
}

func lines(list []string) string { return strings.Join(append(slices.Clip(list), ""), "\n") }

func paragraphs(texts ...string) string {
	return strings.Join(slices.DeleteFunc(texts, func(text string) bool { return text == "" }), "\n")
}

func (s Source) heading() []string {
	heading := []string{s.headline()}
	if len(s.Model.Fixed) > 0 {
		heading = append(heading, "With "+strings.Join(s.Model.Fixed, ", "))
	}
	inequalities, assumptions := quoted(s.Model)
	if inequalities != "" {
		heading = append(heading, "Counting those that meet "+inequalities)
	}
	if assumptions != "" {
		heading = append(heading, "Assuming "+assumptions)
	}
	return heading
}

func (s Source) headline() string {
	why, counts := s.Stopped.Words(), notation.Integers(s.Counts)
	if s.Complex > 0 || len(s.Formulas) > 0 {
		counts += ", of " + notation.Plural(s.Complex, "complex solution")
	}
	switch {
	case len(s.Counts) == 0 && s.Complete:
		return "No counts (complete): the assumptions hold on no open set."
	case len(s.Counts) == 0:
		return fmt.Sprintf("No counts yet (incomplete: %s).", why)
	case s.Complete:
		return fmt.Sprintf("Counts: %s (complete)", counts)
	case s.CountsProved:
		return fmt.Sprintf("Counts: %s (proved: degree and parity allow no other; regions incomplete: %s)", counts, why)
	}
	return fmt.Sprintf("Counts: %s (incomplete: %s; there may be others)", counts, why)
}

const noFormulas = "There are no formulas, as the model is too large to expand. Each count is exact at its sample."

func (s Source) notes(sheet notation.Sheet, expand bool) []string {
	notes := legend(sheet)
	switch {
	case len(s.Counts) == 0:
	case len(s.Formulas) == 0:
		notes = append(notes, noFormulas)
	case len(sheet.Excluded) == 0 || s.Table != nil || s.TableStopped != "":
	case expand:
		notes = append(notes, "On a boundary or the guard the count may differ: --boundaries counts there too.")
	default:
		notes = append(notes, "On a boundary the count may differ: --expand lists the boundaries, and --boundaries counts on them.")
	}
	return notes
}

// legend explains the notation that a sheet uses.
func legend(sheet notation.Sheet) (notes []string) {
	if slices.ContainsFunc(sheet.Cases, func(c notation.Case) bool { return strings.Contains(c.Where.String(), "root(") }) {
		notes = append(notes, notation.RootLegend)
	}
	if slices.ContainsFunc(sheet.Definitions, func(d notation.Definition) bool { return d.Changes != nil }) {
		notes = append(notes, "changes(...) is how often the sign changes along the list.")
	}
	if i := slices.IndexFunc(sheet.Definitions, func(d notation.Definition) bool { return d.Sizes != nil }); i >= 0 {
		notes = append(notes, fmt.Sprintf("%s[k] is the determinant of the first k rows and columns of %[1]s.", sheet.Definitions[i].Name))
	}
	return notes
}

// Export returns the formulas in another language than Plain, as a function of the given name if that is code.
// They are those of the whole domain if it has some, and otherwise those of the open regions.
func Export(s Source, language notation.Language, name string, expand bool) string {
	isCode, style := language != notation.LaTeX, styleFor(expand)
	if isCode && !expand {
		style = notation.Compact
	}
	var sheet notation.Sheet
	notes := s.heading()
	if s.Table != nil && s.Table.Formulas != nil {
		sheet = s.tableSheet(style)
		notes = append(notes, "The formulas hold on the whole domain, boundaries included.")
	} else if sheet = s.openSheet(style, isCode); len(s.Counts) > 0 && len(s.Formulas) == 0 {
		notes = append(notes, noFormulas)
	} else if !isCode && len(sheet.Excluded) > 0 {
		notes = append(append(notes, legend(sheet)...), "On a boundary the count may differ.")
	}
	if isCode && slices.ContainsFunc(sheet.Definitions, func(d notation.Definition) bool { return d.Summary != "" }) {
		sheet = notation.Sheet{Variables: sheet.Variables}
		notes = append(notes, "There are no formulas, as their matrices were not expanded in time.")
	}
	sheet.Name, sheet.Notes = name, notes
	for _, c := range model.CosineAssumptions(s.Model) {
		sheet.Domain = append(sheet.Domain, notation.Against0(notation.Expanded(c.Poly, sheet.Variables), c.Signs))
	}
	return sheet.Write(language)
}
