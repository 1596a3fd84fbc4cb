// Package notation writes relations and algebraic numbers for people to read.
package notation

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/poly"
)

// Lengths of text, in bytes.
const (
	inlineLength   = 44   // a longer polynomial gets a name
	readableLength = 800  // a longer one is summed up, unless all is asked for
	quotedTerms    = 5000 // and a longer one than this has no Text
)

// A Polynomial is one that a report speaks of.
type Polynomial struct {
	Name string    `json:"name"`           // a short polynomial is its own name
	Text string    `json:"text,omitempty"` // in the model language, unless it is very long
	Poly poly.Poly `json:"poly"`
}

// A Glossary gives each polynomial one sign and one name.
type Glossary struct {
	Polynomials []Polynomial

	names    []string
	unknowns int
	prefix   string
	numbered int
}

// NewGlossary takes the names of the variables, of which the first are unknowns, and a letter for long polynomials.
func NewGlossary(names []string, unknowns int, letter string) *Glossary {
	for slices.ContainsFunc(names, func(name string) bool {
		digits, ok := strings.CutPrefix(name, letter)
		return ok && digits != "" && strings.Trim(digits, "0123456789") == ""
	}) {
		letter += "_"
	}
	return &Glossary{Polynomials: []Polynomial{}, names: names, unknowns: unknowns, prefix: letter}
}

// Format prints p with the parameters first in each term.
func (g *Glossary) Format(p poly.Poly) string {
	to := make([]int, len(g.names))
	for v := range to {
		to[v] = (v + len(to) - g.unknowns) % len(to)
	}
	return Format(p.Rename(len(to), to), slices.Concat(g.names[g.unknowns:], g.names[:g.unknowns]))
}

// Format prints a polynomial, turning -a + b into b - a.
func Format(p poly.Poly, names []string) string {
	text := p.Format(names)
	if first, second, ok := strings.Cut(text, " + "); ok && len(p.Terms()) == 2 && first[0] == '-' {
		return second + " - " + first[1:]
	}
	return text
}

// FormatIn prints p by falling powers of variable v.
func (g *Glossary) FormatIn(p poly.Poly, v int) string {
	var text strings.Builder
	for k, c := range slices.Backward(p.Coeffs(v)) {
		if c.IsZero() {
			continue
		}
		power, term := poly.Var(p.Vars(), v).Pow(k), g.Format(c)
		switch {
		case k == 0:
		case c.IsConst():
			term = g.Format(c.Mul(power))
		case len(c.Terms()) == 1:
			term += "*" + g.Format(power)
		case term[0] == '-':
			term = "-(" + g.Format(c.Neg()) + ")*" + g.Format(power)
		default:
			term = "(" + term + ")*" + g.Format(power)
		}
		if rest, negative := strings.CutPrefix(term, "-"); text.Len() == 0 {
			text.WriteString(term)
		} else if negative {
			text.WriteString(" - " + rest)
		} else {
			text.WriteString(" + " + term)
		}
	}
	return text.String()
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
	if len(p.Terms()) <= quotedTerms {
		entry.Text = g.Format(entry.Poly)
	}
	if entry.Name = entry.Text; entry.Text == "" || len(entry.Text) > inlineLength {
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
		degree := 0
		for _, e := range t.Exp {
			degree += e
		}
		if len(p.Terms()) == 2 {
			return slices.Concat([]int{degree, slices.Max(t.Exp)}, t.Exp)
		}
		return slices.Concat([]int{degree}, t.Exp[g.unknowns:], t.Exp)
	}
	return slices.MaxFunc(p.Terms(), func(a, b poly.Term) int { return slices.Compare(rank(a), rank(b)) }).Coef.Sign() < 0
}

// A Comparison says that the sign of Left - Right is among Signs.
type Comparison struct {
	Left  string
	Signs poly.Signs
	Right string
}

func (c Comparison) String() string { return fmt.Sprintf("%s %v %s", c.Left, c.Signs, c.Right) }

// Compare words a constraint. One that is linear in a single variable is solved for that.
func (g *Glossary) Compare(c poly.Constraint) Comparison {
	entry, negated := g.Add(c.Poly)
	if negated {
		c.Signs = c.Signs.Flip()
	}
	if terms := entry.Poly.Terms(); entry.Name == entry.Text && entry.Poly.TotalDegree() == 1 && len(terms) == 2 && slices.Max(terms[1].Exp) == 0 {
		value := new(big.Rat).SetFrac(terms[1].Coef, terms[0].Coef)
		return Comparison{g.names[slices.Index(terms[0].Exp, 1)], c.Signs, value.Neg(value).RatString()}
	}
	return Comparison{entry.Name, c.Signs, "0"}
}

// And prints a conjunction, with a lower and an upper bound on one thing as a chain.
func And(comparisons []Comparison) string {
	isLower := func(c Comparison) bool { return c.Signs&^poly.Zero == poly.Positive }
	isUpper := func(c Comparison) bool { return c.Signs&^poly.Zero == poly.Negative }
	var words []string
	for rest := slices.Clone(comparisons); len(rest) > 0; rest = rest[1:] {
		lower := rest[0]
		i := slices.IndexFunc(rest, func(c Comparison) bool {
			return c.Left == lower.Left && (isLower(lower) && isUpper(c) || isUpper(lower) && isLower(c))
		})
		if i < 0 {
			words = append(words, lower.String())
			continue
		}
		upper := rest[i]
		if rest = slices.Delete(rest, i, i+1); isLower(upper) {
			lower, upper = upper, lower
		}
		words = append(words, fmt.Sprintf("%s %v %v", lower.Right, lower.Signs.Flip(), upper))
	}
	return strings.Join(words, " and ")
}

// Root prints the index-th real root of a named polynomial, with its first digits if near is not nil.
func Root(name string, index int, near *big.Rat) string {
	if near == nil {
		return fmt.Sprintf("root(%s, %d)", name, index)
	}
	return fmt.Sprintf("root(%s, %d)~%s", name, index, new(big.Float).SetRat(near).Text('g', 6))
}

// Definitions returns a line for each of polynomials that has a name of its own and is in text.
func Definitions(polynomials []Polynomial, text string, format func(poly.Poly) string, expand bool) (lines []string) {
	words := strings.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(" (),\n", r) })
	slices.Sort(words)
	for _, p := range polynomials {
		switch _, isUsed := slices.BinarySearch(words, p.Name); {
		case p.Name == p.Text || !isUsed:
		case expand || p.Text != "" && len(p.Text) <= readableLength:
			lines = append(lines, p.Name+" = "+format(p.Poly))
		default:
			lines = append(lines, fmt.Sprintf("%s: degree %d, %d terms (see --expand)", p.Name, p.Poly.TotalDegree(), len(p.Poly.Terms())))
		}
	}
	return lines
}

// Plural returns a number with its noun.
func Plural(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
