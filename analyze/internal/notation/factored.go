package notation

import "math/big"

// Factored writes the product of sums, none of which is zero, up to a constant factor.
func Factored(factors []Sum) Sum {
	if len(factors) == 1 {
		return factors[0]
	}
	whole := product{coef: big.NewRat(1, 1)}
	for _, f := range factors {
		whole.powers = append(whole.powers, f.asProduct().powers...)
	}
	return Sum{whole}
}
