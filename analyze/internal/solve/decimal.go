package solve

import (
	"fmt"
	"math"
	"math/big"
	"strings"
)

// A decimal is digits × 10^exponent.
type decimal struct {
	digits   *big.Int
	exponent int
}

func powerOfTen(k int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(k, -k))), nil))
	if k < 0 {
		power.Inv(power)
	}
	return power
}

// truncate rounds a positive x down to a number of significant digits.
func truncate(x *big.Rat, digits int) decimal {
	limit := powerOfTen(digits).Num()
	exponent := int(float64(x.Num().BitLen()-x.Denom().BitLen())*math.Log10(2)) - digits - 2 // too low, never too high
	scaled := new(big.Rat).Mul(x, powerOfTen(-exponent))
	d := decimal{new(big.Int).Quo(scaled.Num(), scaled.Denom()), exponent}
	for ; d.digits.Cmp(limit) >= 0; d.exponent++ {
		d.digits.Quo(d.digits, big.NewInt(10))
	}
	return d
}

// next returns d plus one unit of its last digit.
func (d decimal) next() decimal {
	return decimal{new(big.Int).Add(d.digits, big.NewInt(1)), d.exponent}
}

func (d decimal) rat() *big.Rat {
	return new(big.Rat).Mul(new(big.Rat).SetInt(d.digits), powerOfTen(d.exponent))
}

// String prints every digit of a positive d, with an exponent only if it would otherwise need many zeros.
func (d decimal) String() string {
	text := d.digits.String()
	switch whole := len(text) + d.exponent; {
	case d.exponent >= 0 && whole <= 21:
		return text + strings.Repeat("0", d.exponent)
	case d.exponent < 0 && whole > 0:
		return text[:whole] + "." + text[whole:]
	case d.exponent < 0 && whole > -5:
		return "0." + strings.Repeat("0", -whole) + text
	default:
		return fmt.Sprintf("%se%d", strings.TrimSuffix(text[:1]+"."+text[1:], "."), whole-1)
	}
}

// shortest drops the zeros that end d.
func (d decimal) shortest() decimal {
	text := d.digits.String()
	trimmed := strings.TrimRight(text, "0")
	digits, _ := new(big.Int).SetString(trimmed, 10)
	return decimal{digits, d.exponent + len(text) - len(trimmed)}
}
