package algebraic

import (
	"errors"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A Pair tells the gcd of two polynomials t and q in one variable, wherever the initial of t is not zero.
//
// It is Divisor(j) for the first j below Steps at which no polynomial of Test(j) is zero, and then has degree j.
// If there is no such j, it is t. The tests are the principal subresultant coefficients, made when asked for.
type Pair struct {
	pairKey
	tests    [][]*Expr
	divisors []*Expr
	chain    *resultant.Chain
}

type pairKey struct {
	t, q *Expr
	v    int
}

// Pair returns the Pair of e, which uses variable v, and q.
func (e *Expr) Pair(q *Expr, v int) *Pair {
	key := pairKey{e, q, v}
	p := e.ring.pairs[key]
	if p == nil {
		steps := min(e.Degree(v), q.Degree(v)+1)
		p = &Pair{pairKey: key, tests: make([][]*Expr, steps), divisors: make([]*Expr, steps)}
		if q.Uses(v) {
			e.ring.pairs[key] = p
		}
	}
	return p
}

// Steps returns the number of tests.
func (p *Pair) Steps() int { return len(p.tests) }

// Test returns polynomials, free of the variable, whose zeros together are those of test j.
func (p *Pair) Test(j int) []*Expr {
	if p.tests[j] != nil {
		return p.tests[j]
	}
	r := p.t.ring
	switch mirror := r.pairs[pairKey{p.q, p.t, p.v}]; {
	case j == 0 && p.q.Uses(p.v):
		if mirror != nil && mirror.tests[0] != nil {
			return mirror.tests[0]
		}
		for _, part := range p.resultantParts() {
			p.tests[0] = append(p.tests[0], r.Expr(part))
		}
	case j > p.Divisor(j).Degree(p.v):
		p.tests[j] = []*Expr{r.Expr(poly.Int(r.vars, 0))}
	default:
		p.tests[j] = []*Expr{p.Divisor(j).Initial(p.v)}
	}
	return p.tests[j]
}

func (p *Pair) resultantParts() []poly.Poly {
	r, inputs := p.t.ring, []poly.Poly{p.t.Poly, p.q.Poly}
	if p.q == p.t.slopes[p.v] {
		inputs = inputs[:1]
	}
	parts := await(r, inputs, func() ([]poly.Poly, error) { return resultant.ZeroParts(r.ctx, p.v, inputs...) })
	return append(parts, poly.Int(r.vars, 1)) // never nil
}

// Divisor returns the gcd for the points that test j selects.
func (p *Pair) Divisor(j int) *Expr {
	if j == p.q.Degree(p.v) {
		return p.q
	}
	r := p.t.ring
	if p.divisors[j] == nil {
		if mirror := r.pairs[pairKey{p.q, p.t, p.v}]; mirror != nil && mirror.divisors[j] != nil {
			return mirror.divisors[j]
		}
		if p.chain == nil {
			p.chain = resultant.NewChain(p.t.Poly, p.q.Poly, p.v)
		}
		subresultant := await(r, []poly.Poly{p.t.Poly, p.q.Poly}, func() (poly.Poly, error) { return p.chain.At(r.ctx, j) })
		p.divisors[j] = r.Expr(subresultant.Normal())
	}
	return p.divisors[j]
}

// Remainder returns, in normal form, the pseudo-remainder of e by t in variable v.
func (e *Expr) Remainder(t *Expr, v int) *Expr {
	return e.ring.Expr(await(e.ring, []poly.Poly{e.Poly, t.Poly}, func() (poly.Poly, error) {
		return resultant.PseudoRemainder(e.Poly, t.Poly, v).Normal(), nil
	}))
}

// Cofactor returns a multiple of t over Divisor(j), for the points that test j selects. Its initial is not zero there.
func (p *Pair) Cofactor(j int) *Expr {
	const fewTerms = 8
	r, t, g, v := p.t.ring, p.t.Poly, p.Divisor(j).Poly, p.v
	return r.Expr(await(r, []poly.Poly{t, g}, func() (poly.Poly, error) {
		if j < p.q.Degree(v) && len(g.Terms()) > fewTerms {
			if cofactor, err := resultant.NewChain(t, p.q.Poly, v).Cofactor(r.ctx, j); !errors.Is(err, resultant.ErrTooLarge) {
				return cofactor.Normal(), err
			}
		}
		scaled := t.Mul(g.Coeffs(v)[j].Pow(t.Degree(v) - j + 1))
		quotient, _ := scaled.Sub(resultant.PseudoRemainder(t, g, v)).Div(g)
		return quotient.Normal(), nil
	}))
}
