package solve

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/poly"
)

// angle returns the digits of the angle whose cosine and sine are unknowns v and v+1. Those being algebraic,
// in radians it is zero or transcendental, by Lindemann's theorem, and so equals no other decimal.
func (pt *point) angle(v int) Interval {
	sineSign := pt.sign(v + 1)
	sign := sineSign
	if sign == 0 && pt.sign(v) < 0 {
		sign = 1
	}
	var last interval
	enclose := func() (interval, bool) {
		c, ok := pt.enclose(v)
		s, _ := pt.enclose(v + 1)
		if !ok || c.add(c.neg()).hi.Cmp(big.NewFloat(0.25)) >= 0 {
			return c, false
		}
		if last = angle(pt.ctx, c, s, sineSign); pt.Degrees {
			last = last.mul(c.fraction(180, 1)).quo(angle(pt.ctx, c.fraction(-1, 1), c.fraction(0, 1), 0))
		}
		return last, true
	}
	return pt.bracket(sign, enclose, func(x *big.Rat) bool { return pt.Degrees && pt.isDegrees(v, x, last) })
}

// isDegrees reports whether the angle with cosine v is exactly x degrees, given an interval around both.
//
// If x is k/n of a turn in lowest terms, its cosine has a degree of at least φ(n)/2, and φ(n)² >= n/2. An angle
// is a multiple of 1/n of a turn if its cosine is a root of T_n - 1, for Chebyshev's polynomial T_n.
func (pt *point) isDegrees(v int, x *big.Rat, around interval) bool {
	minimal, order := pt.minimalPolynomial(v), new(big.Rat).Quo(x, big.NewRat(360, 1)).Denom()
	degree := minimal.Degree(0)
	if order.Cmp(big.NewInt(int64(8*degree*degree))) > 0 {
		return false
	}
	n, totient := order.Int64(), 0
	for k := range n {
		if big.NewRat(k, n).Denom().Int64() == n {
			totient++
		}
	}
	if totient > 2*degree || around.add(around.neg()).hi.Cmp(around.fraction(360, n).lo) >= 0 {
		return false
	}
	one, cosine := poly.Int(1, 1), poly.Var(1, 0)
	previous, chebyshev := one, cosine
	for range n - 1 {
		previous, chebyshev = chebyshev, chebyshev.Mul(cosine.Add(cosine)).Sub(previous)
	}
	_, divides := chebyshev.Sub(one).Div(minimal)
	return divides
}
