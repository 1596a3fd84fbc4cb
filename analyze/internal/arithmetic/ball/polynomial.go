package ball

import (
	"math/big"
	"slices"
)

// Horner encloses the values on x of the polynomials with the given coefficients. Here and in the rest of
// the package the constant comes first.
//
// The product of m ± r and x ± s is within r(|x| + s) + |m|s of mx. Rounding each of the two down loses less than a unit.
func Horner(coefs []Ball, x Ball, bits uint) Ball {
	last := coefs[len(coefs)-1]
	mid, rad := new(big.Int).Set(last.Mid), new(big.Int).Set(last.Rad)
	var reach, a, b big.Int
	reach.Add(reach.Abs(x.Mid), x.Rad)
	for k := len(coefs) - 2; k >= 0; k-- {
		a.Add(a.Mul(rad, &reach), b.Abs(b.Mul(mid, x.Rad)))
		rad.Add(rad.Add(rad.Rsh(&a, bits), two), coefs[k].Rad)
		mid.Add(mid.Rsh(a.Mul(mid, x.Mid), bits), coefs[k].Mid)
	}
	return Ball{mid, rad}
}

// Derivative returns that of a polynomial.
func Derivative(coefs []Ball) []Ball {
	slopes := make([]Ball, len(coefs)-1)
	for k := range slopes {
		slopes[k] = coefs[k+1].Times(k + 1)
	}
	return slopes
}

// Shifted returns a polynomial with x + by in the place of x.
func Shifted(coefs []Ball, by Ball, bits uint) []Ball {
	coefs = slices.Clone(coefs)
	for from := range coefs {
		for k := len(coefs) - 2; k >= from; k-- {
			coefs[k] = MulAdd(coefs[k+1], by, coefs[k], bits)
		}
	}
	return coefs
}

// Product returns that of two polynomials.
func Product(a, b []Ball, bits uint) []Ball {
	result := make([]Ball, len(a)+len(b)-1)
	for k := range result {
		result[k] = Exact(zero)
		for i := max(0, k-len(b)+1); i <= min(k, len(a)-1); i++ {
			result[k] = MulAdd(a[i], b[k-i], result[k], bits)
		}
	}
	return result
}

// OverMonic returns the quotient of a by the monic multiple of b, or nil if b may have a zero leading coefficient.
func OverMonic(a, b []Ball, bits uint) []Ball {
	n := len(b) - 1
	if b[n].Sign() == 0 {
		return nil
	}
	negated := make([]Ball, n)
	for k := range negated {
		negated[k] = Quo(b[k], b[n], bits).Times(-1)
	}
	result := make([]Ball, len(a)-n)
	for k := len(result) - 1; k >= 0; k-- {
		result[k] = a[k+n]
		for i := 1; i <= n && k+i < len(result); i++ {
			result[k] = MulAdd(result[k+i], negated[n-i], result[k], bits)
		}
	}
	return result
}
