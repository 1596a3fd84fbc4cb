package solve

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/ball"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// angle returns the digits of the angle whose cosine and sine are unknowns v and v+1, within its limits if it has any.
// Those being algebraic, in radians it is zero or transcendental, by Lindemann's theorem, and so equals no other decimal.
func (pt *point) angle(v int, limits *model.Limits) Interval {
	sineSign, turns := pt.sign(v+1), 0
	if limits != nil {
		turns = pt.turnsInto(*limits, v, sineSign)
	}
	sign := cmp.Or(cmp.Compare(turns, 0), sineSign)
	if sign == 0 && pt.sign(v) < 0 {
		sign = 1
	}
	var last ball.Ball
	enclose := func() (_ ball.Ball, ok bool) {
		switch last, ok = pt.radians(v, sineSign); {
		case ok && pt.Degrees:
			last = ball.Quo(last.Times(180), pt.halfTurn(), pt.precision).Add(pt.integer(360).Times(turns))
		case ok && turns != 0:
			last = last.Add(pt.halfTurn().Times(2).Times(turns))
		}
		return last, ok
	}
	return pt.bracket(sign, enclose, func(x *big.Rat) bool { return pt.Degrees && pt.isDegrees(v, x, last) })
}

// turnsInto returns the whole turns that bring an angle within its limits, and then nearest to zero. Those are
// rounded to float64, so the angle is too, and one that still misses them takes the turn that misses least.
func (pt point) turnsInto(limits model.Limits, v, sineSign int) (turns int) {
	const accuracy, farthest = 128, 1e10 // bits, and radians whose turns fit any int
	for pt.precision = 2 * accuracy; pt.ctx.Err() == nil; pt.precision *= 2 {
		radians, ok := pt.radians(v, sineSign)
		if !ok || radians.Rad.BitLen()+accuracy > int(pt.precision) {
			continue
		}
		turn := pt.halfTurn().Times(2)
		after := func(turns int) float64 {
			sum := new(big.Float).SetInt(radians.Add(turn.Times(turns)).Mid)
			value, _ := sum.SetMantExp(sum, -int(pt.precision)).Float64()
			return value
		}
		rank := func(turns int) []float64 {
			value := after(turns)
			return []float64{max(0, limits.Lo-value, value-limits.Hi), math.Abs(value)}
		}
		nearest := min(max(limits.Lo, min(0, limits.Hi), -farthest), farthest)
		guess := int(math.Round((nearest - after(0)) / (2 * math.Pi)))
		candidates := []int{guess + 1, guess, guess - 1} // of π and -π, the first
		return slices.MinFunc(candidates, func(a, b int) int { return slices.Compare(rank(a), rank(b)) })
	}
	return 0
}

func (pt *point) integer(k int64) ball.Ball { return ball.OfInt(big.NewInt(k), pt.precision) }

// radians encloses the angle in (-π, π], given the exact sign of its sine. It fails if the precision is too low.
func (pt *point) radians(v, sineSign int) (ball.Ball, bool) {
	cos, ok := pt.enclose(v)
	if !ok || cos.Rad.BitLen()+3 > int(pt.precision) { // it must be narrower than 1/4
		return cos, false
	}
	sin, ok := pt.enclose(v + 1)
	if cos.Times(4).Add(pt.integer(1)).Lo().Sign() >= 0 {
		return pt.smallAngle(cos, sin), ok
	}
	return pt.halfTurn().Times(cmp.Or(sineSign, 1)).Sub(pt.smallAngle(cos.Times(-1), sin)), ok
}

// halfTurn encloses π, as twice the right angle.
func (pt *point) halfTurn() ball.Ball {
	if _, ok := pt.halfTurns[pt.precision]; !ok {
		pt.halfTurns[pt.precision] = pt.smallAngle(pt.integer(0), pt.integer(1)).Times(2)
	}
	return pt.halfTurns[pt.precision]
}

// smallAngle sums Euler's series for twice the arctangent of tan(θ/2), for cos θ >= -1/4:
//
//	θ = sin θ × Σ a_n y^n,  y = (1 - cos θ)/2,  a_0 = 1,  a_n = a_(n-1) × 2n/(2n+1).
//
// Terms are not negative and shrink by y <= 5/8 at least, so all after one add up to less than twice it.
func (pt *point) smallAngle(cos, sin ball.Ball) ball.Ball {
	sum, term, y := pt.integer(1), pt.integer(1), pt.integer(1).Sub(cos).Over(2)
	for n := 1; term.Sign() > 0 && pt.ctx.Err() == nil; n++ {
		term = ball.Mul(term, y, pt.precision).Times(2 * n).Over(2*n + 1)
		sum = sum.Add(term)
	}
	return ball.Mul(sin, sum.Add(ball.Between(new(big.Int), term.Times(2).Hi())), pt.precision)
}

// isDegrees reports whether the angle with cosine v is exactly x degrees, given a ball around both.
//
// If x is k/n of a turn in lowest terms, its cosine has a degree of at least φ(n)/2, and φ(n)² >= n/2. An angle
// is a multiple of 1/n of a turn if its cosine is a root of T_n - 1, for Chebyshev's polynomial T_n.
func (pt *point) isDegrees(v int, x *big.Rat, around ball.Ball) bool {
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
	if totient > 2*degree || around.Times(int(n)).Rad.Cmp(pt.integer(180).Mid) >= 0 {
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
