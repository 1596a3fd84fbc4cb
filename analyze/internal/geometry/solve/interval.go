package solve

import (
	"context"
	"math/big"

	"github.com/rootgen/rootgen/analyze/poly"
)

// An interval encloses a real number. Operations round outwards, to the precision of the receiver.
type interval struct{ lo, hi *big.Float }

func newInterval(precision uint) interval {
	return interval{
		new(big.Float).SetPrec(precision).SetMode(big.ToNegativeInf),
		new(big.Float).SetPrec(precision).SetMode(big.ToPositiveInf),
	}
}

func between(lo, hi *big.Rat, precision uint) interval {
	z := newInterval(precision)
	return interval{z.lo.SetRat(lo), z.hi.SetRat(hi)}
}

// fraction encloses a/b at the precision of x.
func (x interval) fraction(a, b int64) interval {
	return between(big.NewRat(a, b), big.NewRat(a, b), x.lo.Prec())
}

// sign returns that of every number in x, or 0 if x holds zero.
func (x interval) sign() int { return (x.lo.Sign() + x.hi.Sign()) / 2 }

func (x interval) neg() interval {
	z := newInterval(x.lo.Prec())
	return interval{z.lo.Neg(x.hi), z.hi.Neg(x.lo)}
}

func (x interval) add(y interval) interval {
	z := newInterval(x.lo.Prec())
	return interval{z.lo.Add(x.lo, y.lo), z.hi.Add(x.hi, y.hi)}
}

func (x interval) mul(y interval) interval { return x.corners(y, (*big.Float).Mul) }

// quo needs a y that does not hold zero.
func (x interval) quo(y interval) interval { return x.corners(y, (*big.Float).Quo) }

func (x interval) corners(y interval, op func(z, a, b *big.Float) *big.Float) interval {
	var result interval
	for _, a := range []*big.Float{x.lo, x.hi} {
		for _, b := range []*big.Float{y.lo, y.hi} {
			z := newInterval(x.lo.Prec())
			if op(z.lo, a, b); result.lo == nil || z.lo.Cmp(result.lo) < 0 {
				result.lo = z.lo
			}
			if op(z.hi, a, b); result.hi == nil || z.hi.Cmp(result.hi) > 0 {
				result.hi = z.hi
			}
		}
	}
	return result
}

// evaluate encloses the values of a polynomial in one variable on x.
func evaluate(p poly.Poly, x interval) interval {
	sum, terms := x.fraction(0, 1), p.Terms()
	for k := p.Degree(0); k >= 0; k-- {
		if sum = sum.mul(x); len(terms) > 0 && terms[0].Exp[0] == k {
			coef := newInterval(x.lo.Prec())
			sum, terms = sum.add(interval{coef.lo.SetInt(terms[0].Coef), coef.hi.SetInt(terms[0].Coef)}), terms[1:]
		}
	}
	return sum
}

// angle encloses the angle in (-π, π] with a given cosine and sine. The cosine's interval must be
// narrower than 1/4, and sineSign is exact.
func angle(ctx context.Context, cos, sin interval, sineSign int) interval {
	if cos.lo.Cmp(big.NewFloat(-0.25)) >= 0 {
		return smallAngle(ctx, cos, sin)
	}
	pi := smallAngle(ctx, cos.fraction(0, 1), cos.fraction(2, 1)) // the series is linear in the sine
	if sineSign < 0 {
		pi = pi.neg()
	}
	return pi.add(smallAngle(ctx, cos.neg(), sin).neg())
}

// smallAngle sums Euler's series for twice the arctangent of tan(θ/2), for cos θ >= -1/4:
//
//	θ = sin θ × Σ a_n y^n,  y = (1 - cos θ)/2,  a_0 = 1,  a_n = a_(n-1) × 2n/(2n+1).
//
// Terms are not negative and shrink by y <= 5/8 at least, so all after one add up to less than twice it.
func smallAngle(ctx context.Context, cos, sin interval) interval {
	y := cos.fraction(1, 1).add(cos.neg()).mul(cos.fraction(1, 2))
	if y.lo.Sign() < 0 {
		y.lo.SetInt64(0)
	}
	sum, term := cos.fraction(1, 1), cos.fraction(1, 1)
	for n := int64(1); term.hi.Sign() > 0 && term.hi.MantExp(nil) > -int(cos.lo.Prec()) && ctx.Err() == nil; n++ {
		even, odd := new(big.Float).SetInt64(2*n), new(big.Float).SetInt64(2*n+1)
		term.lo.Quo(term.lo.Mul(term.lo.Mul(term.lo, y.lo), even), odd)
		term.hi.Quo(term.hi.Mul(term.hi.Mul(term.hi, y.hi), even), odd)
		sum = sum.add(term)
	}
	sum.hi.Add(sum.hi.Add(sum.hi, term.hi), term.hi)
	return sin.mul(sum)
}
