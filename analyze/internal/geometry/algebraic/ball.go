package algebraic

import "math/big"

// A ball is the numbers within rad of mid, both in units of 2^-bits for a precision that its user knows.
// It is never changed in place.
type ball struct{ mid, rad *big.Int }

var (
	zero = big.NewInt(0)
	one  = big.NewInt(1)
	two  = big.NewInt(2)
)

// sign returns the sign of all members, or 0 if zero is one.
func (b ball) sign() int {
	if b.mid.CmpAbs(b.rad) <= 0 {
		return 0
	}
	return b.mid.Sign()
}

func (b ball) lo() *big.Int { return new(big.Int).Sub(b.mid, b.rad) }
func (b ball) hi() *big.Int { return new(big.Int).Add(b.mid, b.rad) }

// enclose returns a ball that holds the interval from lo to hi.
func enclose(lo, hi *big.Int) ball {
	mid := new(big.Int).Add(lo, hi)
	mid.Rsh(mid, 1)
	return ball{mid, new(big.Int).Sub(hi, mid)}
}

// scaled returns x·2^bits, rounded down.
func scaled(x *big.Rat, bits uint) *big.Int {
	n := new(big.Int).Lsh(x.Num(), bits)
	return n.Div(n, x.Denom())
}

func (b ball) times(k int) ball {
	factor := big.NewInt(int64(k))
	rad := new(big.Int).Mul(b.rad, factor)
	return ball{factor.Mul(factor, b.mid), rad.Abs(rad)}
}

// horner encloses the values on x of the polynomials with the given coefficients, constant first.
//
// The product of m ± r and x ± s is within r(|x| + s) + |m|s of mx. Rounding each of the two down loses less than a unit.
func horner(coefs []ball, x ball, bits uint) ball {
	last := coefs[len(coefs)-1]
	mid, rad := new(big.Int).Set(last.mid), new(big.Int).Set(last.rad)
	var reach, a, b big.Int
	reach.Add(reach.Abs(x.mid), x.rad)
	for k := len(coefs) - 2; k >= 0; k-- {
		a.Add(a.Mul(rad, &reach), b.Abs(b.Mul(mid, x.rad)))
		rad.Add(rad.Add(rad.Rsh(&a, bits), two), coefs[k].rad)
		mid.Add(mid.Rsh(a.Mul(mid, x.mid), bits), coefs[k].mid)
	}
	return ball{mid, rad}
}

// mulAdd returns ab + c.
func mulAdd(a, b, c ball, bits uint) ball { return horner([]ball{c, a}, b, bits) }

// quo returns a / b, for a b without zero. The quotient of m ± r and n ± s is within
// (r + |m/n|s) / (|n| - s) of m/n.
func quo(a, b ball, bits uint) ball {
	mid := new(big.Int).Lsh(a.mid, bits)
	mid.Quo(mid, b.mid)
	rad, least := new(big.Int).Abs(mid), new(big.Int).Abs(b.mid)
	rad.Mul(rad.Add(rad, one), b.rad)
	rad.Add(rad, new(big.Int).Lsh(a.rad, bits))
	rad.Quo(rad, least.Sub(least, b.rad))
	return ball{mid, rad.Add(rad, two)}
}

func derivative(coefs []ball) []ball {
	slopes := make([]ball, len(coefs)-1)
	for k := range slopes {
		slopes[k] = coefs[k+1].times(k + 1)
	}
	return slopes
}

func product(a, b []ball, bits uint) []ball {
	result := make([]ball, len(a)+len(b)-1)
	for k := range result {
		result[k] = ball{zero, zero}
		for i := max(0, k-len(b)+1); i <= min(k, len(a)-1); i++ {
			result[k] = mulAdd(a[i], b[k-i], result[k], bits)
		}
	}
	return result
}

// overMonic returns the quotient of a by the monic multiple of b, or nil if b may have a zero leading coefficient.
func overMonic(a, b []ball, bits uint) []ball {
	n := len(b) - 1
	if b[n].sign() == 0 {
		return nil
	}
	negated := make([]ball, n)
	for k := range negated {
		negated[k] = quo(b[k], b[n], bits).times(-1)
	}
	result := make([]ball, len(a)-n)
	for k := len(result) - 1; k >= 0; k-- {
		result[k] = a[k+n]
		for i := 1; i <= n && k+i < len(result); i++ {
			result[k] = mulAdd(result[k+i], negated[n-i], result[k], bits)
		}
	}
	return result
}
