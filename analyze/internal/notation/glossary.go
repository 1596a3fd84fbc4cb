package notation

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/poly"
)

// Lengths of a polynomial's text, in bytes.
const (
	ShortLength    = 12  // a longer one gets a name where formulas may repeat it
	InlineLength   = 44  // and a longer one than this everywhere
	ReadableLength = 800 // a longer one is summed up, unless all is asked for
)

// QuotedTerms is the most terms with which a polynomial is saved as text too.
const QuotedTerms = 5000

// A Polynomial is one that a report speaks of.
type Polynomial struct {
	Name string    `json:"name"`           // a short polynomial is its own name
	Text string    `json:"text,omitempty"` // in the model language, unless it is very long
	Poly poly.Poly `json:"poly"`
}

// A Glossary gives each polynomial one sign and one name.
type Glossary struct {
	Polynomials []Polynomial
	Inline      int // a longer text gets a name

	names    []string
	unknowns int
	prefix   string
	numbered int
}

// NewGlossary takes the names of the variables, of which the first are unknowns, and a letter for long polynomials.
func NewGlossary(names []string, unknowns int, letter string) *Glossary {
	return &Glossary{Polynomials: []Polynomial{}, Inline: InlineLength, names: names, unknowns: unknowns, prefix: Prefix(letter, names)}
}

// paramsFirst returns p and the names with the parameters before the unknowns, as a term is written, and the new
// place of each variable.
func (g *Glossary) paramsFirst(p poly.Poly) (poly.Poly, []string, []int) {
	to := make([]int, len(g.names))
	for v := range to {
		to[v] = (v + len(to) - g.unknowns) % len(to)
	}
	return p.Rename(len(to), to), slices.Concat(g.names[g.unknowns:], g.names[:g.unknowns]), to
}

// Expanded writes p term by term, with the parameters first in each.
func (g *Glossary) Expanded(p poly.Poly) Sum {
	p, names, _ := g.paramsFirst(p)
	return Expanded(p, names)
}

// Collected writes p by falling powers of variable v.
func (g *Glossary) Collected(p poly.Poly, v int) Sum {
	p, names, to := g.paramsFirst(p)
	return Collected(p, names, to[v])
}

// Add returns the entry of the non-zero p or of its negative, and whether it is the negative.
func (g *Glossary) Add(p poly.Poly) (entry Polynomial, negated bool) {
	negative := p.Neg()
	for _, known := range g.Polynomials {
		if len(known.Poly.Terms()) == len(p.Terms()) && (known.Poly.Equal(p) || known.Poly.Equal(negative)) {
			return known, known.Poly.Lead().Sign() != p.Lead().Sign()
		}
	}
	if entry.Poly = p; g.readsBetterNegated(p) {
		entry.Poly, negated = negative, true
	}
	if len(p.Terms()) <= QuotedTerms {
		entry.Text = g.Expanded(entry.Poly).String()
	}
	if entry.Name = entry.Text; entry.Text == "" || len(entry.Text) > g.Inline {
		g.numbered++
		entry.Name = fmt.Sprint(g.prefix, g.numbered)
	}
	g.Polynomials = append(g.Polynomials, entry)
	return entry, negated
}

// readsBetterNegated asks for a positive first term. Of two terms of one degree, that with the higher
// power is first, so that a discriminant reads b^2 - 4*a*c.
func (g *Glossary) readsBetterNegated(p poly.Poly) bool {
	rank := func(t poly.Term) []int {
		if len(p.Terms()) == 2 {
			return slices.Concat([]int{degree(t), slices.Max(t.Exp)}, t.Exp)
		}
		return slices.Concat([]int{degree(t)}, t.Exp[g.unknowns:], t.Exp)
	}
	return slices.MaxFunc(p.Terms(), func(a, b poly.Term) int { return slices.Compare(rank(a), rank(b)) }).Coef.Sign() < 0
}

// Compare words a constraint.
func (g *Glossary) Compare(c poly.Constraint) Comparison {
	entry, negated := g.Add(c.Poly)
	if negated {
		c.Signs = c.Signs.Flip()
	}
	if entry.Name == entry.Text {
		return Against0(g.Expanded(entry.Poly), c.Signs)
	}
	return Against0(Name(entry.Name), c.Signs)
}

// Definitions returns one for each polynomial that has a name of its own and is in text.
func (g *Glossary) Definitions(text string, expand bool) (definitions []Definition) {
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" (),;\n", r) })
	slices.Sort(words)
	for _, p := range g.Polynomials {
		switch _, isUsed := slices.BinarySearch(words, p.Name); {
		case p.Name == p.Text || !isUsed:
		case expand || p.Text != "" && len(p.Text) <= ReadableLength:
			definitions = append(definitions, Definition{Name: p.Name, Value: g.Expanded(p.Poly)})
		default:
			definitions = append(definitions, Definition{Name: p.Name, Summary: Summary(p.Poly)})
		}
	}
	return definitions
}
