package triangular

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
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
			chains = flatMap(chains, func(c Chain) []Chain { return c.link(v, c[v]) })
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
	return flatMap(d.gcd(c, t, t.Derivative(v)), func(g divisor) []Chain {
		if g.expr == nil {
			return g.chain.link(v, t)
		}
		return g.chain.link(v, t.Quotient(g.expr, v))
	})
}

// link returns a chain for each factor of t, or of its remainder if that is simpler, in place of c[v].
func (c Chain) link(v int, t *expr) []Chain {
	factorsOf := func(e *expr) (factors []*expr, terms int) {
		for _, f := range e.Factors() {
			if f.Uses(v) && !f.IsDefinite() {
				factors, terms = append(factors, f), max(terms, len(f.Terms()))
			}
		}
		return factors, terms
	}
	factors, terms := factorsOf(t)
	if reduced, fewer := factorsOf(c.reduce(t, v+1)); fewer <= terms {
		factors = reduced
	}
	chains := make([]Chain, len(factors))
	for i, f := range factors {
		chains[i] = c.with(v, f)
	}
	return chains
}

// A divisor is a gcd, nil for 1, on a part of a chain.
type divisor struct {
	chain Chain
	*expr
}

// gcd splits c below the main variable of t, whose initial is regular, so that t and q have one gcd on each part.
func (d *decomposer) gcd(c Chain, t, q *expr) []divisor {
	var divisors []divisor
	pair, open := t.Pair(q, t.Main), []Chain{c}
	for j := 0; j < pair.Steps() && len(open) > 0; j++ {
		open = flatMap(open, func(c Chain) []Chain {
			zero, regular := d.regularize(c, pair.Test(j)...)
			for _, part := range regular {
				if j == 0 {
					divisors = append(divisors, divisor{part, nil})
				} else {
					divisors = append(divisors, divisor{part, pair.Divisor(j)})
				}
			}
			return zero
		})
	}
	for _, part := range open {
		divisors = append(divisors, divisor{part, t})
	}
	return divisors
}

// regularize splits c into chains on which the product of parts is zero, and others on which it is regular.
func (d *decomposer) regularize(c Chain, parts ...*expr) (zero, regular []Chain) {
	d.ring.Check(nil)
	var factors []*expr
	for _, part := range parts {
		if part.IsZero() || slices.Contains(c, part) {
			return []Chain{c}, nil
		}
		if c.top(part) >= 0 {
			factors = append(factors, part.Factors()...)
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
	case len(Chain(c[v+1:]).links()) == 0: // t is irreducible over the field of the indeterminates
		return nil, []Chain{c}
	}
	for _, g := range d.gcd(c, t, f) {
		switch g.expr {
		case nil:
			regular = append(regular, g.chain)
		case t:
			zero = append(zero, g.chain)
		default:
			zero = append(zero, g.chain.link(v, g.expr)...)
			regular = append(regular, g.chain.link(v, t.Quotient(g.expr, v))...)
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
