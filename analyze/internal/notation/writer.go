package notation

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/support/terms"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A Language is one that formulas can be written in.
type Language string

// The languages. Plain is that of models and reports.
const (
	Plain  Language = "text"
	LaTeX  Language = "latex"
	MATLAB Language = "matlab"
	Python Language = "python"
	C      Language = "c"
)

// Check refuses what is none of the languages.
func (l Language) Check() error {
	if _, ok := dialects[l]; !ok {
		return fmt.Errorf("the language is %q, %q, %q, %q or %q, not %q", Plain, LaTeX, MATLAB, Python, C, l)
	}
	return nil
}

func (l Language) isCode() bool { return l != Plain && l != LaTeX }

// A dialect is how a language spells what all have.
type dialect struct {
	times, power    string // power is a format for the base and the exponent
	and, or         string
	always, never   string
	equal, unequal  string
	atMost, atLeast string
}

var dialects = map[Language]dialect{
	Plain:  {"*", "%s^%d", " and ", " or ", "always", "never", "=", "!=", "<=", ">="},
	LaTeX:  {`\,`, "%s^{%d}", ` \land `, ` \lor `, `\text{always}`, `\text{never}`, "=", `\ne`, `\le`, `\ge`},
	MATLAB: {"*", "%s^%d", " && ", " || ", "true", "false", "==", "~=", "<=", ">="},
	Python: {"*", "%s**%d", " and ", " or ", "True", "False", "==", "!=", "<=", ">="},
	C:      {"*", "pow(%s, %d)", " && ", " || ", "1", "0", "==", "!=", "<=", ">="},
}

// A writer spells sums and formulas in one language.
type writer struct {
	dialect
	language    Language
	identifiers map[string]string // by name, in code
	taken       map[string]bool
}

func newWriter(language Language) *writer {
	return &writer{dialect: dialects[language], language: language}
}

func (w *writer) sum(s Sum) string { return w.shiftedSum(s, 0) }

// shiftedSum writes s over 10^shift, which only floating-point languages ask for.
func (w *writer) shiftedSum(s Sum, shift int) string {
	spelled := make([]terms.Term, len(s))
	for i, p := range s {
		spelled[i] = terms.Term{Negative: p.coef.Sign() < 0, Magnitude: w.magnitude(p.coef, shift)}
		for _, f := range p.powers {
			spelled[i].Factors = append(spelled[i].Factors, w.factor(f))
		}
	}
	return terms.Join(spelled, w.times)
}

// magnitude writes a number without its sign. In code it is an integer.
func (w *writer) magnitude(x *big.Rat, shift int) string {
	switch text := strings.TrimPrefix(x.RatString(), "-"); {
	case shift > 0:
		return fmt.Sprintf("%se-%d", text, shift)
	case w.language == C && x.Num().BitLen() > 15: // all that an int is sure to hold
		return text + ".0"
	case w.language == LaTeX && !x.IsInt():
		return `\tfrac{` + strings.Replace(text, "/", "}{", 1) + "}"
	default:
		return text
	}
}

func (w *writer) factor(f power) string {
	var base string
	switch {
	case f.inner == nil:
		base = w.name(f.name)
	case w.language == C && f.exponent > 1:
		base = w.sum(f.inner)
	default:
		base = "(" + w.sum(f.inner) + ")"
	}
	switch {
	case f.exponent == 1:
		return base
	case w.language == C && f.inner == nil && f.exponent <= 3:
		return strings.Repeat(base+"*", f.exponent-1) + base
	}
	return fmt.Sprintf(w.power, base, f.exponent)
}

func (w *writer) name(name string) string {
	switch w.language {
	case Plain:
		return name
	case LaTeX:
		return typeset(name)
	}
	return w.identifier(name)
}

func (w *writer) relation(signs poly.Signs) string {
	return [...]string{"", "<", w.equal, w.atMost, ">", w.unequal, w.atLeast}[signs]
}

func (w *writer) comparison(c Comparison) string {
	if len(c.Right) == 1 && w.language.isCode() { // 1/3 would be rounded, or be 0
		scale := new(big.Rat).SetInt(c.Right[0].coef.Denom())
		c.Left, c.Right = c.Left.scaled(scale), c.Right.scaled(scale)
	}
	return w.sum(c.Left) + " " + w.relation(c.Signs) + " " + w.sum(c.Right)
}

func (w *writer) formula(f Formula) string { return strings.Join(w.alternatives(f), w.or) }

// alternatives returns the texts that "or" joins to the formula.
func (w *writer) alternatives(f Formula) (texts []string) {
	if len(f) == 0 {
		return []string{w.never}
	}
	for _, clause := range f {
		parts := w.conjunction(clause.All)
		if clause.Rest != nil {
			parts = append(parts, "("+w.formula(clause.Rest)+")")
		}
		switch text := strings.Join(parts, w.and); {
		case len(parts) == 0:
			return []string{w.always}
		case len(parts) > 1 && len(f) > 1:
			texts = append(texts, "("+text+")")
		default:
			texts = append(texts, text)
		}
	}
	return texts
}

// conjunction returns the texts that "and" joins. For people, a lower and an upper bound on one thing are a chain.
func (w *writer) conjunction(comparisons []Comparison) (texts []string) {
	isLower := func(c Comparison) bool { return c.Signs&^poly.Zero == poly.Positive }
	isUpper := func(c Comparison) bool { return c.Signs&^poly.Zero == poly.Negative }
	for rest := slices.Clone(comparisons); len(rest) > 0; rest = rest[1:] {
		lower := rest[0]
		i := slices.IndexFunc(rest, func(c Comparison) bool {
			return (isLower(lower) && isUpper(c) || isUpper(lower) && isLower(c)) && c.Left.String() == lower.Left.String()
		})
		if i < 0 || w.language.isCode() {
			texts = append(texts, w.comparison(lower))
			continue
		}
		upper := rest[i]
		if rest = slices.Delete(rest, i, i+1); isLower(upper) {
			lower, upper = upper, lower
		}
		texts = append(texts, w.sum(lower.Right)+" "+w.relation(lower.Signs.Flip())+" "+w.comparison(upper))
	}
	return texts
}

// broken splits an expression before some of its operators, into lines of about the given width.
func broken(text string, limit int, width func(string) int) (lines []string) {
	operators := []string{"+", "-", "and", "or", "&&", "||", `\land`, `\lor`}
	start, last := 0, 0
	for at := 0; at <= len(text); at++ {
		if at < len(text) {
			if text[at] != ' ' {
				continue
			}
			if word, _, _ := strings.Cut(text[at+1:], " "); !slices.Contains(operators, word) {
				continue
			}
		}
		if last > start && width(text[start:at]) > limit {
			lines, start = append(lines, text[start:last]), last+1
		}
		last = at
	}
	return append(lines, text[start:])
}
