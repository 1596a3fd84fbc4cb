// Package ball is interval arithmetic in fixed point, and the isolation of real roots with it.
package ball

import "math/big"

// A Ball is the numbers within Rad of Mid, both in units of 2^-bits for a precision that its user knows.
// It is never changed in place.
type Ball struct{ Mid, Rad *big.Int }

var (
	zero = big.NewInt(0)
	one  = big.NewInt(1)
	two  = big.NewInt(2)
)

// Exact returns the ball that holds just a number of units.
func Exact(units *big.Int) Ball { return Ball{units, zero} }

// OfInt returns the ball that holds just x.
func OfInt(x *big.Int, bits uint) Ball { return Exact(new(big.Int).Lsh(x, bits)) }

// OfRat returns a ball around x, whose middle is x rounded down.
func OfRat(x *big.Rat, bits uint) Ball {
	mid := new(big.Int).Lsh(x.Num(), bits)
	return Ball{mid.Div(mid, x.Denom()), one}
}

// Between returns a ball that holds the interval from lo to hi units.
func Between(lo, hi *big.Int) Ball {
	mid := new(big.Int).Add(lo, hi)
	mid.Rsh(mid, 1)
	return Ball{mid, new(big.Int).Sub(hi, mid)}
}

// Sign returns the sign of all members, or 0 if zero is one.
func (b Ball) Sign() int {
	if b.Mid.CmpAbs(b.Rad) <= 0 {
		return 0
	}
	return b.Mid.Sign()
}

// Lo returns the least member, in units.
func (b Ball) Lo() *big.Int { return new(big.Int).Sub(b.Mid, b.Rad) }

// Hi returns the greatest member, in units.
func (b Ball) Hi() *big.Int { return new(big.Int).Add(b.Mid, b.Rad) }

// Bounds returns the least and the greatest member.
func (b Ball) Bounds(bits uint) (lo, hi *big.Rat) {
	unit := new(big.Int).Lsh(one, bits)
	return new(big.Rat).SetFrac(b.Lo(), unit), new(big.Rat).SetFrac(b.Hi(), unit)
}

// Add returns b + c.
func (b Ball) Add(c Ball) Ball {
	return Ball{new(big.Int).Add(b.Mid, c.Mid), new(big.Int).Add(b.Rad, c.Rad)}
}

// Sub returns b - c.
func (b Ball) Sub(c Ball) Ball {
	return Ball{new(big.Int).Sub(b.Mid, c.Mid), new(big.Int).Add(b.Rad, c.Rad)}
}

// Times returns kb.
func (b Ball) Times(k int) Ball {
	factor := big.NewInt(int64(k))
	rad := new(big.Int).Mul(b.Rad, factor)
	return Ball{factor.Mul(factor, b.Mid), rad.Abs(rad)}
}

// Over returns b / k, for a k that is not zero.
func (b Ball) Over(k int) Ball { return Quo(b, Exact(big.NewInt(int64(k))), 0) }

// Mul returns ab.
func Mul(a, b Ball, bits uint) Ball { return MulAdd(a, b, Exact(zero), bits) }

// MulAdd returns ab + c.
func MulAdd(a, b, c Ball, bits uint) Ball { return Horner([]Ball{c, a}, b, bits) }

// Quo returns a / b, for a b without zero. The quotient of m ± r and n ± s is within
// (r + |m/n|s) / (|n| - s) of m/n.
func Quo(a, b Ball, bits uint) Ball {
	mid := new(big.Int).Lsh(a.Mid, bits)
	mid.Quo(mid, b.Mid)
	rad, least := new(big.Int).Abs(mid), new(big.Int).Abs(b.Mid)
	rad.Mul(rad.Add(rad, one), b.Rad)
	rad.Add(rad, new(big.Int).Lsh(a.Rad, bits))
	rad.Quo(rad, least.Sub(least, b.Rad))
	return Ball{mid, rad.Add(rad, two)}
}
