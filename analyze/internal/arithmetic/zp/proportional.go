package zp

import "math/big"

// Proportional reconstructs a vector of rationals from its residues, and returns it times a positive
// common denominator. It returns nil if the modulus is plainly too small; the caller must check any
// other answer against a further prime.
func Proportional(residues []*big.Int, modulus *big.Int) []*big.Int {
	return ProportionalFrom(residues, big.NewInt(1), modulus)
}

// ProportionalFrom is Proportional for a common denominator that is a multiple of guess.
func ProportionalFrom(residues []*big.Int, guess, modulus *big.Int) []*big.Int {
	half, denominator := new(big.Int).Rsh(modulus, 1), new(big.Int).Abs(guess)
	scaled := make([]*big.Int, len(residues))
	for k, r := range residues {
		x := new(big.Int).Mul(r, denominator)
		if x.Mod(x, modulus).Cmp(half) > 0 {
			x.Sub(x, modulus)
		}
		// The denominator so far usually serves, which shows as a numerator well short of the modulus.
		if scaled[k] = x; x.BitLen() <= modulus.BitLen()-min(32, modulus.BitLen()/2) {
			continue
		}
		fraction, ok := Rational(x, modulus)
		if !ok || denominator.Mul(denominator, fraction.Denom()).BitLen() >= modulus.BitLen() {
			return nil
		}
		for _, earlier := range scaled[:k] {
			earlier.Mul(earlier, fraction.Denom())
		}
		x.Set(fraction.Num())
	}
	return scaled
}
