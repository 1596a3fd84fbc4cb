package notation

import (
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

// A compactor writes polynomials as a person would: in powers of a short one, with factored coefficients.
// So Routh's condition reads a*b - c*d, and a polynomial of a solid of revolution is one in x^2 + y^2.
// What it writes is always equal to the polynomial.
type compactor struct {
	names    []string
	bases    []poly.Poly
	known    map[string]bool // the texts of brackets that the reader meets anyway
	factored map[string]Sum
}

// newCompactor takes the names of the variables, and polynomials that others are likely to be made of.
func newCompactor(names []string, parts []poly.Poly) *compactor {
	c := &compactor{names: names, known: map[string]bool{}, factored: map[string]Sum{}}
	for _, p := range parts {
		if n := len(p.Terms()); 1 < n && n <= baseTerms {
			c.bases = append(c.bases, p)
		}
	}
	return c
}

// know says that the reader meets a sum anyway, which makes it cheap as a part of others.
func (c *compactor) know(s Sum) {
	if len(s) > 1 {
		c.known[s.asProduct().powers[0].inner.String()] = true
	}
}

// write returns the shortest form of p that it finds. That is the expanded one unless another is much shorter.
func (c *compactor) write(p poly.Poly) Sum {
	expanded := Expanded(p, c.names)
	if len(expanded) < 4 || len(expanded) > compactTerms || p.TotalDegree() > compactDegree ||
		slices.ContainsFunc(p.Terms(), func(t poly.Term) bool { return t.Coef.BitLen() > compactBits }) {
		return expanded
	}
	best := c.shortest(p, 2)
	gain, isShort := c.length(expanded)-c.length(best), len(expanded) <= baseTerms
	if gain <= 0 || isShort && len(best) > len(expanded)-2 || !isShort && 5*gain < c.length(expanded) {
		return expanded
	}
	for _, bracket := range repeated([]Sum{best}) {
		c.know(bracket)
	}
	if len(best) <= 3 && !slices.ContainsFunc(best[1:], func(p product) bool { return p.coef.Sign() < 0 }) && best[0].coef.Sign() < 0 {
		best = slices.Concat(best[1:], best[:1])
	}
	return best
}

// length counts the characters of a sum, taking a bracket that is known or was met before as a name.
func (c *compactor) length(s Sum) (total int) {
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
					met[text], total = true, total+3
					add(f.inner)
				}
			}
		}
	}
	add(s)
	return total
}

// shortest tries each base, and then looks as many levels deep into the coefficients of the best.
func (c *compactor) shortest(p poly.Poly, levels int) Sum {
	best := c.factors(p)
	if levels == 0 || len(p.Terms()) < 4 {
		return best
	}
	var deeper func() Sum
	length := c.length(best)
	for _, base := range c.candidates(p) {
		for v := 0; v < p.Vars() && base.TotalDegree() < p.TotalDegree(); v++ {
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

func (c *compactor) inPowers(base poly.Poly, digits []poly.Poly, levels int) (sum Sum) {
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
func (c *compactor) factors(p poly.Poly) Sum {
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
	if product := c.factored[key]; c.length(product) < c.length(expanded) && !product.isOneBracket() {
		return product
	}
	return expanded
}

// isOneBracket reports whether s is a sum in brackets and no more, but for its sign.
func (s Sum) isOneBracket() bool {
	return len(s) == 1 && s[0].coef.Num().BitLen() == 1 && len(s[0].powers) == 1 && s[0].powers[0].exponent == 1
}

// candidates returns the bases to try: those given, the variables, what completes a power of each variable,
// and the factors of the terms of highest degree.
func (c *compactor) candidates(p poly.Poly) []poly.Poly {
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

// digitsOf returns the d with p = Σ d[k] base^k by repeated division in variable v, for as long as that
// stays over the integers.
func digitsOf(p, base poly.Poly, v int) (digits []poly.Poly) {
	n := base.Degree(v)
	if n < 1 || !base.Coeffs(v)[n].IsConst() {
		return nil
	}
	lead := base.Coeffs(v)[n]
	for !p.IsZero() {
		quotient, rest := poly.Int(p.Vars(), 0), p
		for k := rest.Degree(v); k >= n; k = rest.Degree(v) {
			step, ok := rest.Coeffs(v)[k].Div(lead)
			if !ok || len(rest.Terms()) > 2*compactTerms {
				return append(digits, p)
			}
			step = step.Mul(poly.Var(p.Vars(), v).Pow(k - n))
			rest, quotient = rest.Sub(step.Mul(base)), quotient.Add(step)
		}
		digits, p = append(digits, rest), quotient
	}
	return digits
}
