package classify

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/forms/hermite"
	"github.com/rootgen/rootgen/analyze/internal/geometry/notation"
)

// Longer texts are left to the expanded report.
const (
	readableLength = 800
	readableList   = 24
)

// A report is findings on their way to being text.
type report struct {
	Findings
	strings.Builder
	names  naming
	forms  []hermite.Form
	expand bool
	used   map[string]bool // the names that formulas need
}

// Text returns the findings for people to read. Unless expand is set, it sums up long polynomials and large
// matrices, and gives one sample for each count. The forms are those that the matrices describe, if at hand.
func Text(f Findings, params []string, forms []hermite.Form, expand bool) string {
	r := &report{Findings: f, names: newNaming(params), forms: forms, expand: expand, used: map[string]bool{}}
	r.headline()
	if len(f.Counts) == 0 {
		return r.String()
	}
	var sequences []string
	for _, formula := range f.Formulas {
		for _, clause := range formula.Clauses {
			for _, s := range clause.Signs {
				r.used[s.Name] = true
			}
			if clause.Changes != nil && sequences == nil {
				sequences = r.sequences(clause.Changes.Weights)
			}
		}
	}
	r.section("Boundary:", r.polynomials(Determinant, Condition))
	r.section("Boundary of the domain:", r.polynomials(Assumption))
	r.section("Guard (where the matrices do not apply):", r.polynomials(Guard))
	r.section("Other polynomials:", r.polynomials(MinorFactor, Relation))
	r.section("Matrices (H[k] is the leading minor of size k):", r.matrices())
	r.section("Numbers of sign changes:", sequences)
	r.WriteString("\n")
	r.formulas()
	r.signConditions()
	return r.String()
}

func joinInts(values []int) string {
	texts := make([]string, len(values))
	for i, n := range values {
		texts[i] = strconv.Itoa(n)
	}
	return strings.Join(texts, ", ")
}

func (r *report) headline() {
	why := r.Stopped.Words()
	counts := fmt.Sprintf("%s, of %s", joinInts(r.Counts), notation.Plural(r.Complex, "complex solution"))
	switch {
	case len(r.Counts) == 0 && r.Complete:
		r.WriteString("No counts (complete): the assumptions hold on no open set.\n")
	case len(r.Counts) == 0:
		fmt.Fprintf(r, "No counts yet (incomplete: %s).\n", why)
	case r.Complete:
		fmt.Fprintf(r, "Counts: %s (complete)\n", counts)
	case r.CountsProved:
		fmt.Fprintf(r, "Counts: %s (proved: degree and parity allow no other; regions incomplete: %s)\n", counts, why)
	default:
		fmt.Fprintf(r, "Counts: %s (incomplete: %s; there may be others)\n", counts, why)
	}
}

func (r *report) section(title string, lines []string) {
	if len(lines) > 0 {
		fmt.Fprintf(r, "\n%s\n  %s\n", title, strings.Join(lines, "\n  "))
	}
}

func (r *report) polynomials(roles ...Role) (lines []string) {
	for _, p := range r.Polynomials {
		limit := readableLength
		if p.Role == MinorFactor {
			limit /= 3
		}
		switch {
		case !slices.Contains(roles, p.Role), p.Role == MinorFactor && !r.used[p.Name] && !r.expand:
		case p.Name == p.Text:
			if p.Role != MinorFactor {
				lines = append(lines, p.Name)
			}
		case r.expand || p.Text != "" && len(p.Text) <= limit:
			lines = append(lines, p.Name+" = "+format(p.Poly, r.names.params))
		default:
			lines = append(lines, fmt.Sprintf("%s: degree %d, %d terms (see --expand)", p.Name, p.Poly.TotalDegree(), len(p.Poly.Terms())))
		}
	}
	return lines
}

// sequences defines the numbers of sign changes that have a weight. Even powers do not change a sign.
func (r *report) sequences(weights []int) []string {
	lines := []string{}
	for i, matrix := range r.Matrices {
		if weights[i] == 0 {
			continue
		}
		terms := []string{"1"}
		for _, minor := range matrix.Minors {
			var odd []string
			for _, f := range minor.Factors {
				if f.Power%2 == 1 {
					odd, r.used[f.Name] = append(odd, f.Name), true
				}
			}
			if len(odd) == 0 {
				odd = []string{"1"}
			}
			terms = append(terms, map[int]string{-1: "-"}[minor.Sign]+strings.Join(odd, "*"))
		}
		lines = append(lines, fmt.Sprintf("%s = changes(%s)", r.names.name("V", i), strings.Join(terms, ", ")))
	}
	return lines
}

// matrices shows those that have an unexpanded minor in a formula or as a boundary.
func (r *report) matrices() (lines []string) {
	for i, matrix := range r.Matrices {
		n, needed := len(matrix.Minors), false
		for k, minor := range matrix.Minors {
			if name := fmt.Sprintf("%s[%d]", matrix.Name, k+1); slices.Equal(minor.Factors, []Power{{name, 1}}) {
				needed = needed || r.used[name] || k == n-1
			}
		}
		if !needed {
			continue
		} else if r.forms == nil {
			lines = append(lines, fmt.Sprintf("%s, for %s: not expanded in time", matrix.Name, r.clipped(matrix.Label)))
			continue
		}
		var rows []string
		length := 0
		for _, row := range r.forms[i].Entries {
			var entries []string
			for _, entry := range row {
				if r.expand || length <= 2*readableLength {
					entries = append(entries, entry.Format(r.names.params))
					length += len(entries[len(entries)-1])
				}
			}
			rows = append(rows, "  ["+strings.Join(entries, ", ")+"]")
		}
		if r.expand || length <= 2*readableLength {
			lines = append(append(lines, fmt.Sprintf("%s, for %s =", matrix.Name, r.clipped(matrix.Label))), rows...)
		} else {
			lines = append(lines, fmt.Sprintf("%s, for %s: size %d (see --expand)", matrix.Name, r.clipped(matrix.Label), n))
		}
	}
	return lines
}

func (r *report) formulas() {
	for _, formula := range r.Formulas {
		var samples []string
		for _, region := range r.Regions {
			if region.Count == formula.Count && len(region.Sample) > 0 && (r.expand || samples == nil) {
				values := make([]string, len(region.Sample))
				for v, x := range region.Sample {
					values[v] = r.names.params[v] + "=" + x.RatString()
				}
				samples = append(samples, strings.Join(values, " "))
			}
		}
		where := "where " + formula.Text
		if formula.Text == "true" {
			where = "everywhere off the boundary and the guard"
			if !slices.ContainsFunc(r.Polynomials, func(p Polynomial) bool { return p.Role != MinorFactor }) {
				where = "everywhere"
			}
		} else if len(where) > 100 {
			where = strings.ReplaceAll(where, " or ", "\n    or ")
		}
		fmt.Fprintf(r, "%s %s", notation.Plural(formula.Count, "solution"), where)
		if len(samples) > 0 {
			fmt.Fprintf(r, "; for example %s", strings.Join(samples, "\n    and "))
		}
		r.WriteString("\n")
	}
}

func (r *report) signConditions() {
	seen := map[string]int{}
	for _, region := range r.Regions {
		maps.Copy(seen, region.Solutions)
	}
	if len(seen) == 0 {
		return
	}
	var lines []string
	for i, text := range r.Inequalities {
		lines = append(lines, fmt.Sprintf("%d: %s", i+1, r.clipped(text)))
	}
	conditions := slices.Sorted(maps.Keys(seen))
	if len(conditions) > readableList && !r.expand {
		conditions = append(conditions[:readableList], fmt.Sprintf("and %d more (see --expand)", len(seen)-readableList))
	}
	r.section("Inequalities:", lines)
	fmt.Fprintf(r, "Their signs at the equations' real solutions: %s\n", strings.Join(conditions, ", "))
}

func (r *report) clipped(text string) string {
	if len(text) <= 100 || r.expand {
		return text
	}
	return strings.TrimSpace(strings.ToValidUTF8(text[:70], "")) + " ..."
}
