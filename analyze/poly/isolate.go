package poly

import (
	"context"
	"math/big"
)

// An isolator finds the positive roots of a square-free polynomial by Descartes' rule of signs.
//
// Under x = 2^scale t/(1-t), the coefficients over their binomials are Bernstein coefficients for
// 0 < t < 1, and de Casteljau's averages give those of each half. They are kept in fixed point: an
// average does not grow an error, and truncating it adds less than one unit, so at depth k each is
// within k+1 units of the truth. Intervals that this leaves undecided wait for a round with more bits.
type isolator struct {
	ctx   context.Context
	poly  *rootPoly
	coefs dense
	scale int
	flip  bool // coefs is the mirror of the polynomial whose roots are wanted
	roots []*Root
}

// An interval is index/2^depth < t < (index+1)/2^depth.
type interval struct {
	index          *big.Int
	depth          int
	rootLo, rootHi bool // whether an end is itself a root
	done           bool
	halves         *[2]interval
}

// isolate returns the real roots of a non-zero polynomial in no particular order.
func isolate(ctx context.Context, d dense) ([]*Root, error) {
	var roots []*Root
	if d[0].Sign() == 0 {
		roots = append(roots, RationalRoot(new(big.Rat)))
		for d[0].Sign() == 0 {
			d = d[1:]
		}
	}
	switch d = d.squareFree(); d.degree() {
	case 0:
		return roots, nil
	case 1:
		return append(roots, RationalRoot(new(big.Rat).SetFrac(new(big.Int).Neg(d[0]), d[1]))), nil
	}
	shared, scale := &rootPoly{dense: d}, (d[0].BitLen()-d[d.degree()].BitLen())/d.degree()
	for side, coefs := range []dense{d, d.mirror()} {
		s := isolator{ctx: ctx, poly: shared, coefs: coefs, scale: scale, flip: side == 1}
		whole := interval{index: new(big.Int)}
		for bits := 2*d.degree() + 64; !whole.done; bits *= 3 {
			if b := s.bernstein(bits); s.mustSplit(&whole, b) {
				s.split(&whole, b)
			}
			if err := ctx.Err(); err != nil {
				return nil, err
			}
		}
		roots = append(roots, s.roots...)
	}
	return roots, nil
}

// bernstein returns the coefficients for the whole interval, with about the given bits at its ends.
func (s *isolator) bernstein(bits int) []big.Int {
	n := s.coefs.degree()
	b, binomial, small := make([]big.Int, n+1), big.NewInt(1), new(big.Int)
	shift := bits - min(s.coefs[0].BitLen(), s.coefs[n].BitLen()+n*s.scale)
	for k, c := range s.coefs {
		if by := shift + k*s.scale; by >= 0 {
			b[k].Lsh(c, uint(by))
		} else {
			b[k].Rsh(c, uint(-by))
		}
		b[k].Div(&b[k], binomial) // a floor of a floor is one floor
		binomial.Mul(binomial, small.SetInt64(int64(n-k)))
		binomial.Quo(binomial, small.SetInt64(int64(k+1)))
	}
	return b
}

// sureSign returns the sign of a coefficient at a depth, or 0 if its error could hide that.
func sureSign(c *big.Int, depth int) int {
	if c.IsInt64() && -int64(depth) <= c.Int64()+1 && c.Int64() <= int64(depth)+1 {
		return 0
	}
	return c.Sign()
}

// mustSplit finishes an interval with one root or none, and reports whether another has the bits to go on.
func (s *isolator) mustSplit(in *interval, b []big.Int) bool {
	if in.done || in.halves != nil {
		return !in.done
	}
	if in.rootLo {
		b = b[1:]
	}
	if in.rootHi {
		b = b[:len(b)-1]
	}
	first, last := sureSign(&b[0], in.depth), sureSign(&b[len(b)-1], in.depth)
	if first == 0 || last == 0 {
		return false
	}
	changes, previous := 0, first
	for k := 1; k < len(b); k++ {
		sign := sureSign(&b[k], in.depth)
		if sign == 0 {
			sign = -previous // the choice that gives most changes
		}
		if sign != previous {
			changes, previous = changes+1, sign
		}
	}
	if changes > 1 || changes == 1 && (in.rootLo || in.rootHi) {
		return true
	}
	if changes == 1 {
		s.add(s.point(in.index, in.depth), s.point(new(big.Int).Add(in.index, big.NewInt(1)), in.depth), first)
	}
	in.done = true
	return false
}

// split works through both halves of an interval, and uses up b.
func (s *isolator) split(in *interval, b []big.Int) {
	left, right, ok := s.halve(b)
	if !ok {
		return
	}
	if in.halves == nil {
		lo, depth := new(big.Int).Lsh(in.index, 1), in.depth+1
		mid := new(big.Int).SetBit(lo, 0, 1)
		isRoot := sureSign(&right[0], depth) == 0 && s.coefs.sign(s.point(mid, depth)) == 0
		if isRoot {
			s.add(s.point(mid, depth), s.point(mid, depth), 0)
		}
		in.halves = &[2]interval{
			{index: lo, depth: depth, rootLo: in.rootLo, rootHi: isRoot},
			{index: mid, depth: depth, rootLo: isRoot, rootHi: in.rootHi},
		}
	}
	if !s.mustSplit(&in.halves[1], right) {
		right = nil // a long descent must not keep every finished half
	}
	if s.mustSplit(&in.halves[0], left) {
		s.split(&in.halves[0], left)
	}
	if right != nil {
		s.split(&in.halves[1], right)
	}
	if in.done = in.halves[0].done && in.halves[1].done; in.done {
		in.halves = nil
	}
}

// halve is de Casteljau's algorithm, with the divisions by two left to the end. It fails if cancelled.
func (s *isolator) halve(b []big.Int) (left, right []big.Int, ok bool) {
	n := len(b) - 1
	left = make([]big.Int, n+1)
	for row := 0; row <= n; row++ {
		if row%64 == 0 && s.ctx.Err() != nil {
			return nil, nil, false
		}
		left[row].Rsh(&b[0], uint(row))
		for k := range n - row {
			b[k].Add(&b[k], &b[k+1])
		}
		b[n-row].Rsh(&b[n-row], uint(row))
	}
	return left, b, true
}

// point returns the x of t = index/2^depth, or a bound on the roots for t = 1.
func (s *isolator) point(index *big.Int, depth int) *big.Rat {
	rest := new(big.Int).Lsh(big.NewInt(1), uint(depth))
	if rest.Sub(rest, index).Sign() == 0 {
		return powerOfTwo(s.coefs.rootBits())
	}
	x := new(big.Rat).SetFrac(index, rest)
	return x.Mul(x, powerOfTwo(s.scale))
}

// add records a root of coefs, which has the given sign at lo.
func (s *isolator) add(lo, hi *big.Rat, signLo int) {
	if s.flip {
		lo, hi, signLo = hi.Neg(hi), lo.Neg(lo), -signLo
	}
	if signLo == 0 {
		s.roots = append(s.roots, RationalRoot(lo))
	} else {
		s.roots = append(s.roots, &Root{poly: s.poly, lo: lo, hi: hi, signLo: signLo})
	}
}

func powerOfTwo(k int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(k, -k))))
	if k < 0 {
		power.Inv(power)
	}
	return power
}
