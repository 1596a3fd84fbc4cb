package solve

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// angle returns the digits of the angle whose cosine and sine are unknowns v and v+1, within its limits if it has any.
func (pt *point) angle(v int, limits *model.Limits) Interval {
	if limits == nil {
		return pt.turnedAngle(v, 0)
	}
	rough := *pt
	rough.Options = Options{Digits: 40}
	rough.precision = max(pt.precision, 200)
	return pt.turnedAngle(v, turnsInto(*limits, rough.turnedAngle(v, 0)))
}

// turnsInto returns the whole turns that bring an angle within its limits, and then nearest to zero. Those are
// rounded to float64, so the angle is too, and one that still misses them takes the turn that misses least.
func turnsInto(limits model.Limits, radians Interval) (turns int64) {
	const precision = 200
	base, _, _ := big.ParseFloat(radians.Lo, 10, precision, big.ToNearestEven)
	rounded, _ := base.Float64()
	pi := halfTurn(context.Background(), newInterval(precision)).lo
	guess := int64(math.Round((max(limits.Lo, min(0, limits.Hi)) - rounded) / (2 * math.Pi)))
	candidates := []int64{guess + 1, guess, guess - 1} // of π and -π, the first
	rank := func(k int64) []float64 {
		sum := new(big.Float).Mul(pi, new(big.Float).SetInt64(2*k))
		value, _ := sum.Add(sum, base).Float64()
		return []float64{max(0, limits.Lo-value, value-limits.Hi), math.Abs(value)}
	}
	return slices.MinFunc(candidates, func(a, b int64) int { return slices.Compare(rank(a), rank(b)) })
}

// halfTurn encloses π at the precision of x.
func halfTurn(ctx context.Context, x interval) interval {
	return angle(ctx, x.fraction(-1, 1), x.fraction(0, 1), 0)
}

// turnedAngle adds whole turns to the angle in (-π, π]. Its cosine and sine being algebraic, in radians it
// is zero or transcendental, by Lindemann's theorem, and so equals no other decimal.
func (pt *point) turnedAngle(v int, turns int64) Interval {
	sineSign := pt.sign(v + 1)
	sign := cmp.Or(cmp.Compare(turns, 0), sineSign)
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
			last = last.mul(c.fraction(180, 1)).quo(halfTurn(pt.ctx, c)).add(c.fraction(turns, 1).mul(c.fraction(360, 1)))
		} else if turns != 0 {
			last = last.add(c.fraction(2*turns, 1).mul(halfTurn(pt.ctx, c)))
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
