package notation

import (
	"fmt"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A Style tells how polynomials are defined.
type Style int

// The styles.
const (
	Brief    Style = iota // compact, and summed up if still very long
	Compact               // as short as we find, however long that is
	Termwise              // expanded
)

// Define returns the definitions of polynomials, after those of any abbreviations. Their compact forms are
// likely to be made of parts, and best made of the parts that the reader meets anyway, which are known.
func Define(polynomials []Polynomial, names []string, parts, known []poly.Poly, style Style) []Definition {
	c, definitions := newCompactor(names, slices.Concat(known, parts)), make([]Definition, len(polynomials))
	for _, p := range known {
		c.know(Expanded(p, names))
	}
	// The longest gains most from its choice of a base, which the others then prefer.
	order := make([]int, len(polynomials))
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return poly.Compare(polynomials[j].Poly, polynomials[i].Poly) })
	for _, i := range order {
		p, d := polynomials[i].Poly, &definitions[i]
		switch d.Name = polynomials[i].Name; {
		case style == Termwise:
			d.Value = Expanded(p, names)
		case style == Brief && len(p.Terms()) > ReadableLength:
			d.Summary = Summary(p)
		default:
			if d.Value = c.write(p); style == Brief && len(d.Value.String()) > ReadableLength {
				d.Value, d.Summary = nil, Summary(p)
			}
		}
	}
	if style == Termwise {
		return definitions
	}
	return abbreviated(definitions, names)
}

// repeated returns the brackets that are worth a name, in the order in which they first come.
func repeated(sums []Sum) (brackets []Sum) {
	const often, long = 3, 8
	uses := map[string]int{}
	for _, s := range sums {
		s.walk(func(p product) {
			for _, f := range p.powers {
				if text := f.inner.String(); len(text) >= long && !f.inner.hasBrackets() {
					if uses[text]++; uses[text] == often {
						brackets = append(brackets, f.inner)
					}
				}
			}
		})
	}
	return brackets
}

func (s Sum) hasBrackets() bool {
	return slices.ContainsFunc(s, func(p product) bool {
		return slices.ContainsFunc(p.powers, func(f power) bool { return f.inner != nil })
	})
}

// abbreviated makes later definitions use the names of earlier ones, and puts first a name for
// each bracket that they still repeat.
func abbreviated(definitions []Definition, variables []string) []Definition {
	definitions = slices.Clone(definitions)
	useEarlier := func() (values []Sum) {
		names := map[string]string{}
		for i, d := range definitions {
			definitions[i].Value = d.Value.withNames(names)
			if values = append(values, definitions[i].Value); len(d.Value) > 1 && len(d.Value) <= compactTerms {
				names[d.Value.String()] = d.Name
			}
		}
		return values
	}
	for i, bracket := range repeated(useEarlier()) {
		definitions = slices.Insert(definitions, i, Definition{Name: fmt.Sprint(Prefix("U", variables), i+1), Value: bracket})
	}
	useEarlier()
	return definitions
}

// withNames replaces the brackets whose texts have a name.
func (s Sum) withNames(names map[string]string) Sum {
	if !s.hasBrackets() {
		return s
	}
	s = slices.Clone(s)
	for i := range s {
		s[i].powers = slices.Clone(s[i].powers)
		for k, f := range s[i].powers {
			if name, ok := names[f.inner.String()]; ok {
				s[i].powers[k] = power{name: name, exponent: f.exponent}
			} else {
				s[i].powers[k].inner = f.inner.withNames(names)
			}
		}
	}
	return s
}
