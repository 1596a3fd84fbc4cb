package solve

import (
	"context"
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A point is one real solution: a root of a square-free factor of a representation.
// Once ctx is cancelled, its methods return soon and mean nothing.
type point struct {
	ctx         context.Context
	root        *poly.Root
	defining    poly.Poly
	denominator poly.Poly
	precision   uint
}

// enclose returns an interval around p over the denominator, and false if the precision gives none.
func (pt *point) enclose(p poly.Poly) (interval, bool) {
	pt.root.Refine(int(pt.precision))
	lo, hi := pt.root.Bounds()
	x := between(lo, hi, pt.precision)
	den := evaluate(pt.denominator, x)
	if den.sign() == 0 {
		return den, false
	}
	return evaluate(p, x).quo(den), true
}

// sign returns that of p over the denominator.
func (pt *point) sign(p poly.Poly) int {
	for tested := false; pt.ctx.Err() == nil; pt.precision *= 2 {
		if value, ok := pt.enclose(p); ok && value.sign() != 0 {
			return value.sign()
		}
		if !tested && pt.isRootOf(p) {
			break
		}
		tested = true
	}
	return 0
}

// isRootOf is exact: the gcd has at most this one simple root between the bounds, and none at them unless they are equal.
func (pt *point) isRootOf(p poly.Poly) bool {
	common, err := factor.GCDContext(pt.ctx, pt.defining, p)
	lo, hi := pt.root.Bounds()
	return err == nil && common.Sign([]*big.Rat{lo})*common.Sign([]*big.Rat{hi}) <= 0
}

// coordinate returns p over the denominator, to a number of significant digits.
func (pt *point) coordinate(p poly.Poly, digits int) Interval {
	equals := func(x *big.Rat) bool { return pt.isRootOf(p.Scale(x.Denom()).Sub(pt.denominator.Scale(x.Num()))) }
	return pt.bracket(pt.sign(p), digits, func() (interval, bool) { return pt.enclose(p) }, equals)
}

// angle returns the angle with a given cosine and sine. Those being algebraic, it is zero or
// transcendental, by Lindemann's theorem, and so equals no other decimal.
func (pt *point) angle(cos, sin poly.Poly, digits int) Interval {
	sineSign := pt.sign(sin)
	sign := sineSign
	if sign == 0 && pt.sign(cos) < 0 {
		sign = 1
	}
	enclose := func() (interval, bool) {
		c, ok := pt.enclose(cos)
		s, _ := pt.enclose(sin)
		if !ok || c.add(c.neg()).hi.Cmp(big.NewFloat(0.25)) >= 0 {
			return c, false
		}
		return angle(pt.ctx, c, s, sineSign), true
	}
	return pt.bracket(sign, digits, enclose, func(*big.Rat) bool { return false })
}

// bracket raises the precision until a number of known sign lies between two neighbouring decimals, or equals one.
func (pt *point) bracket(sign, digits int, enclose func() (interval, bool), equals func(*big.Rat) bool) Interval {
	for ; sign != 0 && pt.ctx.Err() == nil; pt.precision *= 2 {
		value, ok := enclose()
		if !ok || value.sign() == 0 {
			continue
		}
		minus := ""
		if sign < 0 {
			value, minus = value.neg(), "-"
		}
		lo, _ := value.lo.Rat(nil)
		hi, _ := value.hi.Rat(nil)
		below := truncate(hi, digits)
		bound := below.rat()
		switch {
		case bound.Cmp(lo) < 0 && sign > 0:
			return Interval{below.String(), below.next().String()}
		case bound.Cmp(lo) < 0:
			return Interval{minus + below.next().String(), minus + below.String()}
		case equals(bound.Mul(bound, big.NewRat(int64(sign), 1))):
			return Interval{minus + below.shortest().String(), minus + below.shortest().String()}
		}
	}
	return Interval{"0", "0"}
}
