package triangular

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
)

// The chains of this file are regular and square-free, and stand for their generic points: the free
// variables are indeterminates. A polynomial is regular on a chain if it is zero at none of those points.

// regularChains returns chains with the generic points of a triangular system, less some that are not real.
// On each, every constraint's polynomial is zero or regular.
func (d *decomposer) regularChains(s System) []Chain {
	chains := []Chain{make(Chain, len(s.Chain))}
	for v, t := range slices.Backward(s.Chain) {
		if t != nil {
			chains = flatMap(chains, func(c Chain) []Chain { return d.extend(c, t) })
			chains = slices.DeleteFunc(chains, func(c Chain) bool { return d.lacksRealPoints(c, v) })
		}
		for _, h := range s.NonZero {
			if h.Main == v {
				chains = flatMap(chains, func(c Chain) []Chain { _, regular := d.regularize(c, h); return regular })
			}
		}
	}
	for _, g := range d.inequalities {
		if g.Signs.Has(0) {
			chains = flatMap(chains, func(c Chain) []Chain { zero, regular := d.regularize(c, g.Expr); return append(regular, zero...) })
		}
	}
	for v := range slices.Backward(s.Chain) { // splitting low in a chain may have made the rest simpler
		if s.Chain[v] != nil {
			chains = flatMap(chains, func(c Chain) []Chain { return d.link(c, v, c[v]) })
		}
	}
	return chains
}

// lacksRealPoints reports whether c fixes all variables from v on, and allows them no real values.
func (d *decomposer) lacksRealPoints(c Chain, v int) bool {
	return !slices.Contains(c[v:], nil) && len(d.lift(c, v, d.ring.Origin())) == 0
}

// extend adds the square-free part of t, whose initial is regular, above the chain.
func (d *decomposer) extend(c Chain, t *expr) []Chain {
	v := t.Main
	pair := t.Pair(t.Derivative(v), v)
	return flatMap(d.gcd(c, pair), func(g divisor) []Chain {
		if g.degree == 0 {
			return d.link(g.chain, v, t)
		}
		return d.link(g.chain, v, pair.Cofactor(g.degree))
	})
}

// link returns a chain for each factor of t, or of its reduced form if that is shorter, in place of c[v].
func (d *decomposer) link(c Chain, v int, t *expr) []Chain {
	factorsOf := func(e *expr) (factors []*expr, longest int) {
		for _, f := range e.Factors() {
			if f.Uses(v) && !f.IsDefinite() {
				factors, longest = append(factors, f), max(longest, length(f))
			}
		}
		return factors, longest
	}
	factors, longest := factorsOf(t)
	if reduced, shorter := factorsOf(d.reduced(c, v, t)); shorter <= longest {
		factors = reduced
	}
	chains := make([]Chain, len(factors))
	for i, f := range factors {
		chains[i] = c.with(v, f)
	}
	return chains
}

// length is roughly that of the text of e.
func length(e *expr) (total int) {
	for _, t := range e.Terms() {
		total += 16 + t.Coef.BitLen()
	}
	return total
}

// reduced returns the remainder of t, whose initial is regular, by the chain below v. Over a small number
// field it also makes the initial an integer, which undoes the growth of pseudo-division: the polynomials
// are then the lexicographic Gröbner basis. Over a large one that form is the longer.
func (d *decomposer) reduced(c Chain, v int, t *expr) *expr {
	const smallField = 16
	system, degree := []*expr{t}, 1
	for w := v + 1; w < len(c); w++ {
		if !slices.ContainsFunc(system, func(e *expr) bool { return e.Uses(w) }) {
			continue
		}
		if c[w] == nil || degree*c[w].Degree(w) > smallField {
			return c.reduce(t, v+1)
		}
		system, degree = append(system, c[w]), degree*c[w].Degree(w)
	}
	if system[0] = c.reduce(t, v+1); system[0].Initial(v).IsConst() {
		return system[0]
	}
	basis, err := groebner.Basis(d.quiet, algebraic.Polys(system), slices.Repeat(groebner.Order{1}, len(c)))
	d.ring.Check(err)
	return d.ring.Expr(basis[len(basis)-1])
}

// A divisor is the degree of a pair's gcd on a part of a chain. The pair's number of steps stands for its first polynomial.
type divisor struct {
	chain  Chain
	degree int
}

// gcd splits c below the variable of a pair, whose first initial is regular, so that it has one gcd on each part.
func (d *decomposer) gcd(c Chain, pair *algebraic.Pair) (divisors []divisor) {
	for j, open := 0, []Chain{c}; len(open) > 0; j++ {
		open = flatMap(open, func(c Chain) []Chain {
			zero, regular := []Chain(nil), []Chain{c}
			if j < pair.Steps() {
				zero, regular = d.regularize(c, pair.Test(j)...)
			}
			for _, part := range regular {
				divisors = append(divisors, divisor{part, j})
			}
			return zero
		})
	}
	return divisors
}

// regularize splits c into chains on which the product of parts is zero, and others on which it is regular.
func (d *decomposer) regularize(c Chain, parts ...*expr) (zero, regular []Chain) {
	d.ring.Check(nil)
	var factors []*expr
	for _, part := range parts {
		switch v := c.top(part); {
		case part.IsZero():
			return []Chain{c}, nil
		case v < 0:
		case len(c[v:].links()) > 1:
			factors = append(factors, part.Factors()...)
		default: // the lowest link is irreducible, so it divides part or shares no root with it
			if _, divides := part.Div(c[v].Poly); divides {
				return []Chain{c}, nil
			}
		}
	}
	if slices.ContainsFunc(factors, func(f *expr) bool { return c[f.Main] == f }) {
		return []Chain{c}, nil
	}
	regular = []Chain{c}
	for _, f := range factors {
		regular = flatMap(regular, func(c Chain) []Chain {
			onZero, onRegular := d.regularizeFactor(c, f)
			zero = append(zero, onZero...)
			return onRegular
		})
	}
	return zero, regular
}

func (d *decomposer) regularizeFactor(c Chain, f *expr) (zero, regular []Chain) {
	v, t := f.Main, c[f.Main]
	switch {
	case t == f:
		return []Chain{c}, nil
	case t == nil: // f is zero where all its coefficients in the indeterminate are
		zero = []Chain{c}
		for _, coefficient := range slices.SortedStableFunc(slices.Values(f.Coeffs(v)), algebraic.Compare) {
			zero = flatMap(zero, func(c Chain) []Chain {
				onZero, onRegular := d.regularize(c, coefficient)
				regular = append(regular, onRegular...)
				return onZero
			})
		}
		return zero, regular
	case len(c[v:].links()) == 1:
		return nil, []Chain{c}
	}
	pair := t.Pair(f, v)
	for _, g := range d.gcd(c, pair) {
		switch g.degree {
		case 0:
			regular = append(regular, g.chain)
		case pair.Steps():
			zero = append(zero, g.chain)
		default:
			zero = append(zero, d.link(g.chain, v, pair.Divisor(g.degree))...)
			regular = append(regular, d.link(g.chain, v, pair.Cofactor(g.degree))...)
		}
	}
	return zero, regular
}

// border returns the factors, in the free variables, of the iterated resultants by c of its initials, its
// derivatives and the regular polynomials others. Where none of them is zero, the real solutions of c
// are continuous and distinct, and none of others is zero at one.
func (c Chain) border(others []*expr) algebraic.Set {
	var border algebraic.Set
	seen := map[*expr]bool{}
	var descend func(parts ...*expr)
	descend = func(parts ...*expr) {
		for _, f := range flatMap(parts, (*expr).Factors) {
			switch v := c.top(f); {
			case seen[f] || f.IsDefinite():
			case v < 0:
				border.Add(f)
			default:
				seen[f] = true
				descend(c[v].Pair(f, v).Test(0)...)
			}
		}
	}
	for _, t := range c.links() {
		descend(t.Initial(t.Main))
		descend(t.Pair(t.Derivative(t.Main), t.Main).Test(0)...)
	}
	descend(others...)
	return border
}
