package notation

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Limits on the search for a compact form. Beyond them none would be short enough to help.
const (
	compactTerms  = 80
	compactDegree = 24
	compactBits   = 64
	baseTerms     = 5
)

// A Compactor writes polynomials as a person would: in powers of a short one, with factored coefficients.
// So Routh's condition reads a*b - c*d, and a polynomial of a solid of revolution is one in x^2 + y^2.
// What it writes is always equal to the polynomial.
type Compactor struct {
	names    []string
	bases    []poly.Poly
	known    map[string]bool // the texts of brackets that the reader meets anyway
	factored map[string]Sum
}

// NewCompactor takes the names of the variables, and polynomials that others are likely to be made of.
func NewCompactor(names []string, parts []poly.Poly) *Compactor {
	c := &Compactor{names: names, known: map[string]bool{}, factored: map[string]Sum{}}
	for _, p := range parts {
		if n := len(p.Terms()); 1 < n && n <= baseTerms {
			c.bases = append(c.bases, p)
		}
	}
	return c
}

// Know says that the reader meets a sum anyway, which makes it cheap as a part of others.
func (c *Compactor) Know(s Sum) {
	if len(s) > 1 {
		c.known[s.asProduct().powers[0].inner.String()] = true
	}
}

// Write returns the shortest form of p that it finds. That is the expanded one unless another is much shorter.
func (c *Compactor) Write(p poly.Poly) Sum {
	expanded := Expanded(p, c.names)
	if len(expanded) < 4 || len(expanded) > compactTerms || p.TotalDegree() > compactDegree ||
		slices.ContainsFunc(p.Terms(), func(t poly.Term) bool { return t.Coef.BitLen() > compactBits }) {
		return expanded
	}
	best := c.shortest(p, 2)
	if 5*c.length(best) > 4*c.length(expanded) {
		return expanded
	}
	for _, bracket := range repeated([]Sum{best}) {
		c.Know(bracket)
	}
	if !slices.ContainsFunc(best[1:], func(p product) bool { return p.coef.Sign() < 0 }) && best[0].coef.Sign() < 0 {
		best = slices.Concat(best[1:], best[:1])
	}
	return best
}

// length counts the characters of a sum, taking a bracket that is known or was met before as a name.
func (c *Compactor) length(s Sum) (total int) {
	met := map[string]bool{}
	var add func(s Sum)
	add = func(s Sum) {
		for _, p := range s {
			if total += 2; p.coef.Num().BitLen() > 1 || len(p.powers) == 0 {
				total += 1 + len(new(big.Int).Abs(p.coef.Num()).String())
			}
			for _, f := range p.powers {
				if total += 3; f.exponent > 1 {
					total += 2
				}
				if f.inner == nil {
					continue
				}
				if text := f.inner.String(); !met[text] && !c.known[text] {
					met[text] = true
					add(f.inner)
				}
			}
		}
	}
	add(s)
	return total
}

// shortest tries each base, and then looks as many levels deep into the coefficients of the best.
func (c *Compactor) shortest(p poly.Poly, levels int) Sum {
	best := c.factors(p)
	if levels == 0 || len(p.Terms()) < 4 {
		return best
	}
	var deeper func() Sum
	length := c.length(best)
	for _, base := range c.candidates(p) {
		for v := range p.Vars() {
			digits := digitsOf(p, base, v)
			if len(digits) < 2 {
				continue
			}
			if s := c.inPowers(base, digits, 0); c.length(s) < length {
				best, length, deeper = s, c.length(s), func() Sum { return c.inPowers(base, digits, levels-1) }
			}
		}
	}
	if deeper != nil {
		return deeper()
	}
	return best
}

func (c *Compactor) inPowers(base poly.Poly, digits []poly.Poly, levels int) (sum Sum) {
	bracket := Expanded(base, c.names).asProduct()
	for k, digit := range slices.Backward(digits) {
		coefficient, factor := c.shortest(digit, levels), bracket.powers[0]
		if factor.exponent = k; k%2 == 1 {
			coefficient = coefficient.scaled(bracket.coef)
		}
		sum = append(sum, coefficient.times(factor)...)
	}
	return sum
}

// factors returns p as a product, if that is shorter.
func (c *Compactor) factors(p poly.Poly) Sum {
	expanded := Expanded(p, c.names)
	if len(expanded) < 2 {
		return expanded
	}
	key := expanded.String()
	if c.factored[key] == nil {
		factored := factor.Irreducible(p)
		result := product{coef: new(big.Rat).SetInt(p.Lead())}
		for _, f := range factored.Factors {
			part := Expanded(f.Poly, c.names).asProduct()
			part.powers[0].exponent *= f.Power
			result.powers = append(result.powers, part.powers[0])
			for range f.Power {
				result.coef.Mul(result.coef, new(big.Rat).Quo(part.coef, new(big.Rat).SetInt(f.Poly.Lead())))
			}
		}
		c.factored[key] = Sum{result}
	}
	if c.length(c.factored[key]) < c.length(expanded) {
		return c.factored[key]
	}
	return expanded
}

// candidates returns the bases to try: those given, the variables, what completes a power of each variable,
// and the factors of the terms of highest degree.
func (c *Compactor) candidates(p poly.Poly) []poly.Poly {
	bases := slices.Clone(c.bases)
	add := func(base poly.Poly) {
		if len(base.Terms()) <= baseTerms && !slices.ContainsFunc(bases, base.Equal) {
			bases = append(bases, base)
		}
	}
	for v := range p.Vars() {
		x, coeffs := poly.Var(p.Vars(), v), p.Coeffs(v)
		if add(x); len(coeffs) > 2 && coeffs[len(coeffs)-1].IsConst() {
			n := len(coeffs) - 1
			add(x.Mul(coeffs[n]).Scale(big.NewInt(int64(n))).Add(coeffs[n-1]).Normal())
		}
	}
	top := poly.New(p.Vars(), slices.DeleteFunc(slices.Clone(p.Terms()), func(t poly.Term) bool { return degree(t) < p.TotalDegree() }))
	for _, f := range factor.Irreducible(top).Factors {
		if len(f.Poly.Terms()) > 1 {
			add(f.Poly)
			add(f.Poly.Scale(largestRoot(top.Content(), f.Power)))
		}
	}
	return bases
}

// largestRoot returns the largest small number whose k-th power divides n.
func largestRoot(n *big.Int, k int) *big.Int {
	for root := int64(100); ; root-- {
		power := new(big.Int).Exp(big.NewInt(root), big.NewInt(int64(k)), nil)
		if power.Rem(n, power).Sign() == 0 {
			return big.NewInt(root)
		}
	}
}

// digitsOf returns the d with p = Σ d[k] base^k that are of lower degree than base in variable v, or nil if they
// are not polynomials over the integers.
func digitsOf(p, base poly.Poly, v int) (digits []poly.Poly) {
	n := base.Degree(v)
	if n < 1 || !base.Coeffs(v)[n].IsConst() {
		return nil
	}
	lead := base.Coeffs(v)[n]
	for !p.IsZero() {
		quotient := poly.Int(p.Vars(), 0)
		for k := p.Degree(v); k >= n; k = p.Degree(v) {
			step, ok := p.Coeffs(v)[k].Div(lead)
			if !ok || len(p.Terms()) > 2*compactTerms {
				return nil
			}
			step = step.Mul(poly.Var(p.Vars(), v).Pow(k - n))
			p, quotient = p.Sub(step.Mul(base)), quotient.Add(step)
		}
		digits, p = append(digits, p), quotient
	}
	return digits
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

// Abbreviate makes later definitions use the names of earlier ones, and puts first a name with the given
// prefix for each bracket that they still repeat.
func Abbreviate(definitions []Definition, prefix string) []Definition {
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
		definitions = slices.Insert(definitions, i, Definition{Name: fmt.Sprint(prefix, i+1), Value: bracket})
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
