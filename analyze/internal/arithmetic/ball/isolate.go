package ball

import (
	"context"
	"math"
	"math/big"
	"slices"
)

// A Bracket holds one real root, which is simple, strictly between Lo and Hi. If those are equal they are the root.
type Bracket struct {
	Lo, Hi *big.Rat
	SignLo int // of the polynomial at Lo
}

// Isolate returns, in rising order, a bracket for each real root of any polynomial within the balls.
//
// It fails if ctx ends, or if the balls are too wide: to keep the first and last coefficients from zero, to
// tell the roots apart, or to tell one from a point of bisection. If no ball has a radius, the polynomial
// must be square-free and isRoot must test such a point. Otherwise isRoot is nil.
func Isolate(ctx context.Context, coefs []Ball, isRoot func(*big.Rat) bool) (roots []Bracket, ok bool) {
	n := len(coefs) - 1
	if n < 0 || coefs[0].Sign() == 0 || coefs[n].Sign() == 0 {
		return nil, false
	}
	scale := (coefs[0].Mid.BitLen() - coefs[n].Mid.BitLen()) / max(1, n)
	ends, finest, slack := min(coefs[0].Mid.BitLen(), coefs[n].Mid.BitLen()+n*scale), math.MaxInt, 1
	for k, c := range coefs {
		if c.Rad.Sign() != 0 { // up to this shift, each radius is less than a unit
			finest, slack = min(finest, -c.Rad.BitLen()-k*scale), 2
		}
	}
	for _, side := range []int{-1, 1} {
		s := isolator{ctx: ctx, coefs: coefs, isRoot: isRoot, side: side, scale: scale, slack: slack}
		whole := interval{index: new(big.Int)}
		for bits := 2*n + 64; !whole.done; bits *= 3 {
			if b := s.bernstein(min(bits-ends, finest)); s.mustSplit(&whole, b) {
				s.split(&whole, b)
			}
			if ctx.Err() != nil || !whole.done && bits-ends >= finest {
				return nil, false
			}
		}
		roots = append(roots, s.roots...)
	}
	slices.SortFunc(roots, func(a, b Bracket) int { return a.Lo.Cmp(b.Lo) })
	return roots, true
}

// An isolator finds the roots on one side of zero by Descartes' rule of signs.
//
// Under x = side 2^scale t/(1-t), the coefficients over their binomials are Bernstein coefficients for
// 0 < t < 1, and de Casteljau's averages give those of each half. They are kept in fixed point: an
// average does not grow an error, and truncating it adds less than one unit, so at depth k each is
// within k+slack units of the truth. Intervals that this leaves undecided wait for a round with more bits.
type isolator struct {
	ctx         context.Context
	coefs       []Ball
	isRoot      func(*big.Rat) bool
	side, scale int
	slack       int // a unit for the first rounding, and one for the radii if there are any
	roots       []Bracket
}

// An interval is index/2^depth < t < (index+1)/2^depth.
type interval struct {
	index          *big.Int
	depth          int
	rootLo, rootHi bool // whether an end is itself a root
	done           bool
	halves         *[2]interval
}

// bernstein returns the coefficients for the whole interval, times 2^shift.
func (s *isolator) bernstein(shift int) []big.Int {
	n := len(s.coefs) - 1
	b, binomial, small := make([]big.Int, n+1), big.NewInt(1), new(big.Int)
	for k, c := range s.coefs {
		if by := shift + k*s.scale; by >= 0 {
			b[k].Lsh(c.Mid, uint(by))
		} else {
			b[k].Rsh(c.Mid, uint(-by))
		}
		b[k].Div(&b[k], binomial) // a floor of a floor is one floor
		if s.side < 0 && k%2 != 0 {
			b[k].Neg(&b[k])
		}
		binomial.Mul(binomial, small.SetInt64(int64(n-k)))
		binomial.Quo(binomial, small.SetInt64(int64(k+1)))
	}
	return b
}

// sureSign returns the sign of a coefficient at a depth, or 0 if its error could hide that.
func (s *isolator) sureSign(c *big.Int, depth int) int {
	if bound := int64(depth + s.slack); c.IsInt64() && -bound <= c.Int64() && c.Int64() <= bound {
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
	first, last := s.sureSign(&b[0], in.depth), s.sureSign(&b[len(b)-1], in.depth)
	if first == 0 || last == 0 {
		return false
	}
	changes, previous := 0, first
	for k := 1; k < len(b); k++ {
		sign := s.sureSign(&b[k], in.depth)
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
		isRoot := s.sureSign(&right[0], depth) == 0 && s.isRoot != nil && s.isRoot(s.point(mid, depth))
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
	num, den, scale := new(big.Int).Set(index), new(big.Int).Lsh(one, uint(depth)), s.scale
	if den.Sub(den, index).Sign() == 0 {
		num, den, scale = num.Set(one), den.Set(one), rootBits(s.coefs)
	}
	if s.side < 0 {
		num.Neg(num)
	}
	return new(big.Rat).SetFrac(num.Lsh(num, uint(max(0, scale))), den.Lsh(den, uint(max(0, -scale))))
}

// add records a root, with the polynomial's sign at the end that is nearer to zero.
func (s *isolator) add(near, far *big.Rat, signNear int) {
	if s.side < 0 {
		near, far, signNear = far, near, -signNear
	}
	s.roots = append(s.roots, Bracket{near, far, signNear})
}

// rootBits returns b such that every root is smaller than 2^b, by Fujiwara's bound 2 max |c[n-k]/c[n]|^(1/k).
func rootBits(coefs []Ball) int {
	n, bound := len(coefs)-1, 0
	lead := min(coefs[n].Lo().BitLen(), coefs[n].Hi().BitLen())
	for k := 1; k <= n; k++ {
		bound = max(bound, (max(coefs[n-k].Lo().BitLen(), coefs[n-k].Hi().BitLen())-lead+k)/k)
	}
	return bound + 1
}
