package poly

import "math/big"

// Between returns the simplest rational strictly between a < b: the one with the least denominator,
// and of those the nearest to zero. A nil a stands for -∞ and a nil b for +∞.
func Between(a, b *Root) *big.Rat {
	for {
		var lo, hi *big.Rat
		if a != nil {
			lo = a.lo
		}
		if b != nil {
			hi = b.hi
		}
		// The simplest of a wider interval is the answer as soon as it lies in the true one.
		x, missed := simplest(lo, hi), a
		if a == nil || a.CmpRat(x) < 0 {
			if missed = b; b == nil || b.CmpRat(x) > 0 {
				return x
			}
		}
		if missed.poly != nil {
			missed.narrow()
		}
	}
}

// simplest is Between for rationals.
func simplest(lo, hi *big.Rat) *big.Rat {
	if hi != nil && hi.Sign() <= 0 {
		if lo != nil {
			lo = new(big.Rat).Neg(lo)
		}
		x := simplest(new(big.Rat).Neg(hi), lo)
		return x.Neg(x)
	}
	if lo == nil || lo.Sign() < 0 {
		return new(big.Rat)
	}
	// Follow the continued fractions of a/b and c/d until an integer fits between them.
	a, b, c, d := new(big.Int).Set(lo.Num()), new(big.Int).Set(lo.Denom()), big.NewInt(1), new(big.Int)
	if hi != nil {
		c.Set(hi.Num())
		d.Set(hi.Denom())
	}
	num, lastNum, den, lastDen := big.NewInt(1), new(big.Int), new(big.Int), big.NewInt(1)
	for whole, product := new(big.Int), new(big.Int); ; a, b, c, d = d, c, b, a {
		whole.QuoRem(a, b, a)
		fits := c.Sub(c, product.Mul(whole, d)).Cmp(d) > 0
		if fits {
			whole.Add(whole, big.NewInt(1))
		}
		num, lastNum = lastNum.Add(lastNum, product.Mul(whole, num)), num
		den, lastDen = lastDen.Add(lastDen, product.Mul(whole, den)), den
		if fits {
			return new(big.Rat).SetFrac(num, den)
		}
	}
}
