package strata

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/poly"
)

func (t *Table) glossary(params []string) *notation.Glossary {
	glossary := notation.NewGlossary(params, 0, "B")
	glossary.Polynomials = t.Polynomials
	return glossary
}

// cases joins the strata of each count, which must be described by signs alone.
func (t *Table) cases(params []string) (cases []notation.Case) {
	glossary := t.glossary(params)
	for rest := t.Strata; len(rest) > 0; {
		c, conjunctions := notation.Case{Count: rest[0].Count}, [][]notation.Comparison{}
		if len(params) > 0 {
			c.Samples = []string{rest[0].sampleText(params)}
		}
		for ; len(rest) > 0 && rest[0].Count == c.Count; rest = rest[1:] {
			var conjunction []notation.Comparison
			for _, condition := range rest[0].Conditions {
				i := slices.IndexFunc(t.Polynomials, func(p notation.Polynomial) bool { return p.Name == condition.Polynomial })
				conjunction = append(conjunction, glossary.Compare(poly.Constraint{Poly: t.Polynomials[i].Poly, Signs: condition.Signs}))
			}
			conjunctions = append(conjunctions, conjunction)
		}
		c.Where = notation.AnyOf(conjunctions)
		cases = append(cases, c)
	}
	return cases
}

// Sheet returns a formula for each count, for a table that has Formulas.
func Sheet(t *Table, params []string, style notation.Style) notation.Sheet {
	var named []notation.Polynomial
	var short []poly.Poly
	for _, p := range t.Polynomials {
		switch {
		case !slices.ContainsFunc(t.Strata, func(s Stratum) bool {
			return slices.ContainsFunc(s.Conditions, func(c Condition) bool { return c.Polynomial == p.Name })
		}):
		case p.Name == p.Text:
			short = append(short, p.Poly)
		default:
			named = append(named, p)
		}
	}
	return notation.Sheet{Variables: params, Cases: t.cases(params), Definitions: notation.Define(named, params, nil, short, style)}
}

func (s Stratum) sampleText(params []string) string {
	texts, near := make([]string, len(params)), make([]*big.Rat, len(params))
	for i, x := range s.Sample {
		if texts[i], near[i] = x.Lo.RatString(), x.Lo; x.Root > 0 {
			texts[i] = notation.Root(x.Polynomial, x.Root, x.Lo)
		}
	}
	return notation.Point(params, texts, near)
}

// Text returns the table for people to read: its formulas, or else its strata. With expand it has both, and
// sums up no polynomial.
func (t *Table) Text(params []string, expand bool) string {
	if len(t.Strata) == 0 {
		return "No point meets the assumptions.\n"
	}
	var sheet notation.Sheet
	if t.Formulas != nil && expand {
		sheet = Sheet(t, params, notation.Termwise)
	} else if t.Formulas != nil {
		sheet = Sheet(t, params, notation.Brief)
	}
	text := sheet.Write(notation.Plain)
	if t.Formulas == nil {
		text = t.columns(params, expand)
	} else if expand {
		text += "\n" + t.columns(params, expand)
	}
	for _, d := range t.glossary(params).Definitions(text, expand) {
		if !slices.ContainsFunc(sheet.Definitions, func(known notation.Definition) bool { return known.Name == d.Name }) {
			text += fmt.Sprintf("  %v\n", d)
		}
	}
	if strings.Contains(text, "root(") {
		text += "\n" + notation.RootLegend + "\n"
	}
	return "On the whole domain, boundaries included:\n" + text
}

// columns lists the strata. Of a long list it shows one for each count and dimension, unless expand is set.
func (t *Table) columns(params []string, expand bool) string {
	const readableStrata = 50
	shown := t.Strata
	if len(shown) > readableStrata && !expand {
		shown = slices.CompactFunc(slices.Clone(shown), func(a, b Stratum) bool { return a.Count == b.Count && a.Dimension == b.Dimension })
	}
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 3, ' ', 0)
	fmt.Fprintln(columns, "  solutions\twhere\tdimension\tfor example")
	for _, s := range shown {
		count := fmt.Sprint(s.Count)
		if s.Count == Infinite {
			count = "infinitely many"
		}
		fmt.Fprintf(columns, "  %s\t%s\t%d\t%s\n", count, s.Formula, s.Dimension, cmp.Or(s.sampleText(params), "-"))
	}
	columns.Flush()
	if len(shown) < len(t.Strata) {
		fmt.Fprintf(&text, "  These are %d of %d lines, one for each count and dimension; --expand shows all.\n", len(shown), len(t.Strata))
	}
	return text.String()
}
