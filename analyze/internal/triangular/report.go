package triangular

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Text returns the components and the deferred systems for people to read, given the names of the
// variables, of which the first are unknowns. Unless expand is set it sums up what is very long.
func (d Decomposition) Text(names []string, unknowns int, expand bool) string {
	r := &report{names: names, glossary: notation.NewGlossary(names, unknowns, "P"), expand: expand}
	for i, c := range d.Components {
		r.component(i+1, c)
	}
	if len(d.Deferred) > 0 {
		r.WriteString("\nDeferred: the solutions of the model that also meet one of\n")
	}
	for _, system := range d.Deferred {
		if len(system) == 0 {
			r.WriteString("  (no condition: all of them)\n")
		} else {
			fmt.Fprintf(r, "  %s\n", r.conjunction(system))
		}
	}
	for i, definition := range r.glossary.Definitions(r.String(), expand) {
		if i == 0 {
			r.WriteString("\nPolynomials:\n")
		}
		fmt.Fprintf(r, "  %v\n", definition)
	}
	if strings.Contains(r.String(), "root(") {
		r.WriteString("\n" + notation.RootLegend + "\n")
	}
	return r.String()
}

type report struct {
	strings.Builder
	names    []string
	glossary *notation.Glossary
	expand   bool
}

func (r *report) conjunction(constraints []poly.Constraint) string {
	return notation.And(mapped(constraints, r.glossary.Compare))
}

func (r *report) component(number int, c Component) {
	const readableSamples = 20
	fmt.Fprintf(r, "\nComponent %d, of dimension %d", number, len(c.Free))
	if len(c.Free) > 0 {
		fmt.Fprintf(r, ", with %s free", strings.Join(mapped(c.Free, func(v int) string { return r.names[v] }), ", "))
	}
	r.WriteString("\n")
	line := func(label, text string) { fmt.Fprintf(r, "  %-7s %s\n", label, text) }
	label := "where"
	for _, conjunction := range c.Formula {
		if len(conjunction) > 0 {
			line(label, r.conjunction(conjunction))
			label = "or"
		}
	}
	var excluded []poly.Constraint
	for i, b := range c.Border {
		if !slices.Contains(c.avoided, i) {
			excluded = append(excluded, poly.Constraint{Poly: b, Signs: notZero})
		}
	}
	if excluded != nil {
		line(map[string]string{"where": "where", "or": "if also"}[label], r.conjunction(excluded))
	}
	for _, l := range slices.Backward(c.Chain) {
		line("solve", r.equation(l))
	}
	if len(c.Inequalities) > 0 {
		line("keep", r.conjunction(c.Inequalities))
	}
	for i, sample := range c.Samples {
		if i == readableSamples && !r.expand {
			line("", fmt.Sprintf("and %d more (see --expand)", len(c.Samples)-i))
			break
		}
		line("sample", r.sample(sample))
	}
}

func (r *report) equation(l Link) string {
	const readableTerms, readableLength = 12, 120
	if l.Poly.TotalDegree() == 1 && len(l.Poly.Coeffs(l.Var)) == 2 && l.Poly.Coeffs(l.Var)[0].IsConst() {
		return r.glossary.Compare(poly.Constraint{Poly: l.Poly, Signs: poly.Zero}).String()
	}
	if len(l.Poly.Terms()) <= readableTerms {
		if text := r.glossary.Collected(l.Poly, l.Var).String(); len(text) <= readableLength {
			return fmt.Sprintf("%s = 0 for %s", text, r.names[l.Var])
		}
	}
	return fmt.Sprintf("%s for %s", r.glossary.Compare(poly.Constraint{Poly: l.Poly, Signs: poly.Zero}), r.names[l.Var])
}

func (r *report) sample(coordinates []algebraic.Coordinate) string {
	texts, near := make([]string, len(coordinates)), make([]*big.Rat, len(coordinates))
	for v, x := range coordinates {
		if texts[v], near[v] = x.Lo.RatString(), x.Lo; x.Root > 0 {
			entry, _ := r.glossary.Add(x.Poly)
			texts[v] = notation.Root(entry.Name, x.Root, x.Lo)
		}
	}
	return notation.Point(r.names, texts, near)
}
