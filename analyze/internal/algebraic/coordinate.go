package algebraic

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A Coordinate is one exact coordinate of a point, with Lo <= value <= Hi. It is rational if Root is 0.
// Otherwise it is the Root-th distinct real root of Poly, from 1 upwards, in its own variable. The other
// variables of Poly stand for coordinates that are not defined through this one.
type Coordinate struct {
	Lo, Hi *big.Rat
	Poly   poly.Poly
	Root   int
}

// Coordinates returns the values by variable, each within 2^-bits of its size, or of 1 if it is larger.
// Entries of variables without a value are zero.
func (p *Point) Coordinates(bits int) []Coordinate {
	if p.Parent == nil {
		return make([]Coordinate, p.ring.vars)
	}
	coordinates := p.Parent.Coordinates(bits)
	coordinates[p.Var] = p.simplest(coordinates).coordinate(bits)
	return coordinates
}

// simplest returns p as a root of a polynomial that is free of the rational coordinates.
func (p *Point) simplest(earlier []Coordinate) *Point {
	if p.rational != nil {
		return p
	}
	simpler := p.fibre.poly.Poly
	for v, c := range earlier {
		if c.Lo != nil && c.Root == 0 {
			simpler = simpler.At(v, c.Lo)
		}
	}
	if p.ring.Expr(simpler.Normal()) == p.Poly && p.root != nil {
		return p
	}
	if origin := p.Parent.With(p.Var, new(big.Rat)); p.Cmp(origin) == 0 {
		return origin
	}
	factors := p.ring.Expr(simpler).Factors()
	for _, f := range factors {
		for _, root := range p.Parent.Roots(f, p.Var) {
			if len(factors) == 1 && root.Index == p.Index || len(factors) > 1 && root.Cmp(p) == 0 {
				return root
			}
		}
	}
	return p
}

// coordinate needs a value that is rational or not zero.
func (p *Point) coordinate(bits int) Coordinate {
	if p.rational != nil {
		return Coordinate{Lo: p.rational, Hi: p.rational}
	}
	for precision := uint(firstBits); ; precision *= 2 {
		p.ring.Check(nil)
		if b := p.ball(precision); b.Rad.BitLen()+bits+4 <= min(int(precision), b.Mid.BitLen()) {
			// Round outwards to about the bits asked for.
			drop := uint(min(int(precision), b.Mid.BitLen()) - bits - 3)
			lo, hi, unit := b.Lo(), b.Hi(), new(big.Int).Lsh(one, precision-drop)
			hi.Add(hi.Rsh(hi, drop), one)
			return Coordinate{new(big.Rat).SetFrac(lo.Rsh(lo, drop), unit), new(big.Rat).SetFrac(hi, unit), p.Poly.Poly, p.Index + 1}
		}
	}
}
