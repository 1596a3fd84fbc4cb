package algebraic

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/ball"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A fibre is a polynomial in one variable over a point.
type fibre struct {
	over     *Point
	v        int
	poly     *Expr // without the leading terms that vanish over the point
	repeated *Expr // its gcd with its derivative, or nil
	reduced  map[uint][]ball.Ball
	roots    []*Point
}

type fibreKey struct {
	e *Expr
	v int
}

// squareFree encloses the coefficients of the square-free part, or returns nil if it needs more bits.
func (f *fibre) squareFree(bits uint) []ball.Ball {
	coefs := f.over.encloseCoeffs(f.poly, f.v, bits)
	if f.repeated == nil {
		return coefs
	}
	if _, ok := f.reduced[bits]; !ok {
		f.reduced[bits] = ball.OverMonic(coefs, f.over.encloseCoeffs(f.repeated, f.v, bits), bits)
	}
	return f.reduced[bits]
}

// truncate drops the leading terms of e in variable v that vanish over p.
func (p *Point) truncate(e *Expr, v int, why *Set) *Expr {
	for !e.IsZero() && p.IsZero(why, e.Initial(v)) {
		e = e.Tail(v)
	}
	return e
}

// Delineate adds to why the reasons for the degree of e in variable v over p and for its number of distinct
// complex roots. Where those are constant its real roots are continuous and do not meet.
func (p *Point) Delineate(e *Expr, v int, why *Set) {
	if why != nil {
		if e = p.truncate(e, v, why); e.Degree(v) > 1 {
			p.GCD(e, e.Derivative(v), v, why)
		}
	}
}

// Cross adds to why the reasons for the degree of the gcd of p.Poly and e over the parent. Where that is
// constant, and p.Poly is delineated, e keeps its sign along the root through p.
func (p *Point) Cross(e *Expr, why *Set) {
	if why != nil && e != p.Poly {
		p.Parent.GCD(p.fibre.poly, e, p.Var, why)
	}
}

// Roots returns p extended by each distinct real root in variable v of the irreducible e, in rising order.
// There are none if e vanishes identically over p.
func (p *Point) Roots(e *Expr, v int) []*Point {
	f := p.fibres[fibreKey{e, v}]
	if f != nil {
		return f.roots
	}
	f = &fibre{over: p, v: v, poly: p.truncate(e, v, nil), reduced: map[uint][]ball.Ball{}}
	add := func(root Point) {
		root.Parent, root.Var, root.Poly, root.Index, root.ring, root.fibre = p, v, e, len(f.roots), p.ring, f
		f.roots = append(f.roots, &root)
	}
	switch degree := f.poly.Degree(v); {
	case degree == 0:
	case degree == 1 && (f.poly.IsUnivariate() || p.IsRational()):
		point, c := p.rationals(), f.poly.Coeffs(v)
		x := c[0].Eval(point)
		add(Point{rational: x.Neg(x.Quo(x, c[1].Eval(point)))})
	case e.IsUnivariate():
		for _, root := range e.realRoots() {
			add(Point{root: root})
		}
	default:
		for _, interval := range f.isolate() {
			add(Point{interval: interval})
		}
	}
	if p.fibres == nil {
		p.fibres = map[fibreKey]*fibre{}
	}
	p.fibres[fibreKey{e, v}] = f
	return f.roots
}

// isolate first supposes that the real roots are simple, as success proves, and asks for the gcd with the
// derivative only if that fails.
func (f *fibre) isolate() []enclosure {
	for bits := uint(firstBits); ; bits *= 2 {
		f.over.ring.Check(nil)
		if intervals, ok := isolate(f.over.ring.ctx, f.squareFree(bits), bits); ok {
			return intervals
		}
		if bits == firstBits && f.poly.Degree(f.v) > 1 {
			f.repeated = f.over.GCD(f.poly, f.poly.Derivative(f.v), f.v, nil)
		}
	}
}

// rationals returns the coordinates, with 0 for those that are not known to be rational.
func (p *Point) rationals() []*big.Rat {
	point := make([]*big.Rat, p.ring.vars)
	for v := range point {
		point[v] = new(big.Rat)
	}
	for ; p.Parent != nil; p = p.Parent {
		if p.rational != nil {
			point[p.Var] = p.rational
		}
	}
	return point
}

// Cmp returns the sign of the last coordinate of p minus that of q, which has the same parent.
func (p *Point) Cmp(q *Point) int {
	switch {
	case p.Poly == q.Poly:
		return min(1, max(-1, p.Index-q.Index))
	case p.rational != nil && q.rational != nil:
		return p.rational.Cmp(q.rational)
	case q.rational != nil:
		return p.Sign(p.ring.linear(p.Var, q.rational))
	case p.rational != nil:
		return -q.Cmp(p)
	}
	for bits := uint(firstBits); ; bits *= 2 {
		p.ring.Check(nil)
		if sign := p.cmpBalls(q, bits); sign != 0 {
			return sign
		}
		// If p is a root of q.Poly, and none of the others, it is q.
		same := p.Sign(q.Poly) == 0
		for _, other := range q.fibre.roots {
			same = same && (other == q || p.cmpBalls(other, bits) != 0)
		}
		if same {
			return 0
		}
	}
}

func (p *Point) cmpBalls(q *Point, bits uint) int {
	return p.ball(bits).Sub(q.ball(bits)).Sign()
}

// bounds returns an interval around the last coordinate, a single point if that is known to be rational.
func (p *Point) bounds(bits uint) (lo, hi *big.Rat) {
	if p.rational != nil {
		return p.rational, p.rational
	}
	return p.ball(bits).Bounds(bits)
}

// Between returns p extended by a simple rational for variable v, between two extensions of p in that
// variable, of which a nil one is infinite.
func (p *Point) Between(v int, below, above *Point) *Point {
	for bits := uint(firstBits); ; bits *= 2 {
		p.ring.Check(nil)
		var lo, hi *poly.Root
		if below != nil {
			_, x := below.bounds(bits)
			lo = poly.RationalRoot(x)
		}
		if above != nil {
			x, _ := above.bounds(bits)
			hi = poly.RationalRoot(x)
		}
		if lo == nil || hi == nil || lo.Cmp(hi) < 0 {
			return p.With(v, poly.Between(lo, hi))
		}
	}
}
