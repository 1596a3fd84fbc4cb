package algebraic

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/ball"
	"github.com/rootgen/rootgen/analyze/poly"
)

const (
	firstBits = 128 // precisions are this times the powers of two
	patience  = 512 // the precision at which a zero is likely enough to pay for new subresultants
)

// A Point gives real algebraic values to some variables: to Var, and to those of its Parent.
type Point struct {
	Parent *Point
	Var    int
	Poly   *Expr // irreducible; the value of Var is one of its roots over Parent
	Index  int   // which of those distinct real roots, from 0 upwards

	ring     *Ring
	rational *big.Rat   // the value, if it is known to be rational
	root     *poly.Root // or if Poly has one variable
	interval enclosure  // or else
	fibre    *fibre
	narrowed uint // the precision that interval was last narrowed at

	signs  map[*Expr]int
	coefs  map[coefsKey][]ball.Ball
	fibres map[fibreKey]*fibre
}

type coefsKey struct {
	fibreKey
	bits uint
}

// Origin returns the point that gives no variable a value.
func (r *Ring) Origin() *Point { return &Point{Var: -1, ring: r} }

// With returns p extended by the value x for variable v.
func (p *Point) With(v int, x *big.Rat) *Point {
	return &Point{Parent: p, Var: v, Poly: p.ring.linear(v, x), ring: p.ring, rational: x}
}

// Forget frees what p remembers of past questions.
func (p *Point) Forget() { p.signs, p.coefs, p.fibres = nil, nil, nil }

// IsRational reports whether all coordinates are known to be rational.
func (p *Point) IsRational() bool {
	return p.Parent == nil || p.rational != nil && p.Parent.IsRational()
}

// ball encloses the value of Var. Its radius, as a number, tends to zero as bits grows.
func (p *Point) ball(bits uint) ball.Ball {
	switch {
	case p.rational != nil:
		return ball.OfRat(p.rational, bits)
	case p.narrowed >= bits:
	case p.root != nil:
		p.root.Refine(int(bits))
		lo, hi := p.root.Bounds()
		p.interval = enclosure{lo: ball.OfRat(lo, bits).Mid, hi: ball.OfRat(hi, bits).Mid, bits: bits}
		p.narrowed = bits
	default:
		p.narrowed = max(bits, p.interval.bits)
		for p.fibre.squareFree(p.narrowed) == nil {
			p.narrowed *= 2
		}
		p.interval.narrow(p.fibre.squareFree(p.narrowed), p.narrowed)
	}
	return p.interval.ball(bits)
}

// enclose returns a ball around the value of e, all of whose variables have one.
func (p *Point) enclose(e *Expr, bits uint) ball.Ball {
	if e.degrees == nil {
		return ball.OfInt(e.Lead(), bits)
	}
	for !e.Uses(p.Var) {
		p = p.Parent
	}
	return ball.Horner(p.Parent.encloseCoeffs(e, p.Var, bits), p.ball(bits), bits)
}

func (p *Point) encloseCoeffs(e *Expr, v int, bits uint) []ball.Ball {
	for p.Parent != nil && !e.Uses(p.Var) {
		p = p.Parent
	}
	key := coefsKey{fibreKey{e, v}, bits}
	coefs := p.coefs[key]
	if coefs == nil {
		for _, c := range e.Coeffs(v) {
			coefs = append(coefs, p.enclose(c, bits))
		}
		if p.coefs == nil {
			p.coefs = map[coefsKey][]ball.Ball{}
		}
		p.coefs[key] = coefs
	}
	return coefs
}

// Sign returns the sign of e, all of whose variables have a value.
func (p *Point) Sign(e *Expr) int {
	if e.degrees == nil {
		return e.Lead().Sign()
	}
	for !e.Uses(p.Var) {
		p = p.Parent
	}
	sign, ok := p.signs[e]
	if !ok {
		if sign = p.findSign(e); p.signs == nil {
			p.signs = map[*Expr]int{}
		}
		p.signs[e] = sign
	}
	return sign
}

func (p *Point) findSign(e *Expr) int {
	if e == p.Poly {
		return 0
	}
	for bits, tested := uint(firstBits), false; ; bits *= 2 {
		p.ring.Check(nil)
		if sign := p.enclose(e, bits).Sign(); sign != 0 {
			return sign
		}
		if p.rational != nil {
			return p.Parent.Sign(p.ring.Expr(e.At(p.Var, p.rational)))
		}
		if !tested && (bits >= patience || p.isCheapToTest(e)) {
			if tested = true; p.isRootOf(e) {
				return 0
			}
		}
	}
}

func (p *Point) isCheapToTest(e *Expr) bool {
	return p.root != nil && e.IsUnivariate() || p.ring.pairs[pairKey{p.fibre.poly, e, p.Var}] != nil || len(e.factors) > 1
}

// isRootOf is the exact test for zero.
func (p *Point) isRootOf(e *Expr) bool {
	if p.root != nil && e.IsUnivariate() {
		_, divides := e.Div(p.Poly.Poly)
		return divides
	}
	if factors := e.Factors(); factors[0] != e {
		return p.vanishing(factors) != nil
	}
	switch common := p.Parent.GCD(p.fibre.poly, e, p.Var, nil); common {
	case nil:
		return false
	case p.fibre.poly:
		return true
	default:
		return p.isRootOfDivisor(common)
	}
}

// isRootOfDivisor tests a g that divides p.Poly over the parent. With f the square-free part of p.Poly,
// fg'/g is a polynomial, and its value at p is f'(p) times the order of g there. So exactly one of it and
// g is not zero at p, which intervals will show.
func (p *Point) isRootOfDivisor(g *Expr) bool {
	for bits := uint(firstBits); ; bits *= 2 {
		p.ring.Check(nil)
		x, coefs := p.ball(bits), p.Parent.encloseCoeffs(g, p.Var, bits)
		if ball.Horner(coefs, x, bits).Sign() != 0 {
			return false
		}
		if f := p.fibre.squareFree(bits); f != nil {
			if w := ball.OverMonic(ball.Product(f, ball.Derivative(coefs), bits), coefs, bits); w != nil && ball.Horner(w, x, bits).Sign() != 0 {
				return true
			}
		}
	}
}

// vanishing returns the first of es that is zero at p, or nil.
func (p *Point) vanishing(es []*Expr) *Expr {
	for _, e := range es {
		if p.Sign(e) == 0 {
			return e
		}
	}
	return nil
}

// IsZero reports whether the product of parts is zero at p, and adds the reasons to why.
//
// The reasons for a fact are polynomials such that it holds on any connected set through p on which each
// of them keeps its sign.
func (p *Point) IsZero(why *Set, parts ...*Expr) bool {
	part := p.vanishing(parts)
	if part == nil {
		why.AddFactors(parts...)
	} else if why != nil && !part.IsZero() {
		why.Add(p.vanishing(part.Factors()))
	}
	return part != nil
}

// Meets reports whether all constraints hold at p, and adds the reasons to why.
func (p *Point) Meets(constraints []Constraint, why *Set) bool {
	for _, c := range constraints {
		if !c.Signs.Has(p.Sign(c.Expr)) {
			p.IsZero(why, c.Expr)
			return false
		}
	}
	for _, c := range constraints {
		p.IsZero(why, c.Expr)
	}
	return true
}

// GCD returns the gcd in variable v over p of t, whose initial is not zero there, and q; nil stands for 1.
// It adds to why the reasons for the gcd's degree.
func (p *Point) GCD(t, q *Expr, v int, why *Set) *Expr {
	if t == q {
		return t
	}
	pair := t.Pair(q, v)
	for j := range pair.Steps() {
		switch {
		case p.IsZero(why, pair.Test(j)...):
		case j == 0:
			return nil
		default:
			return pair.Divisor(j)
		}
	}
	return t
}
