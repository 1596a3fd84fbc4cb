package zp

import "math/big"

// A Lift recovers a vector of integers or rationals from its residues modulo distinct primes.
// The zero Lift has seen no prime.
type Lift struct {
	modulus big.Int
	values  []*big.Int // in (-modulus/2, modulus/2]
}

// Add takes in the residues modulo one more prime. It reports whether Ints already had those
// residues, which is the usual evidence that the integers are complete.
func (l *Lift) Add(f Field, residues []uint64) (stable bool) {
	stable = l.modulus.Sign() != 0
	if !stable {
		l.modulus.SetInt64(1)
		l.values = make([]*big.Int, len(residues))
		for i := range l.values {
			l.values[i] = new(big.Int)
		}
	}
	inverse, step, product := f.Inv(f.FromInt(&l.modulus)), new(big.Int), new(big.Int)
	for i, known := range f.FromInts(l.values) {
		digit := f.Mul(f.Sub(residues[i], known), inverse)
		if digit == 0 {
			continue
		}
		stable = false
		if step.SetInt64(int64(digit)); digit > f.P/2 {
			step.SetInt64(int64(digit) - int64(f.P))
		}
		l.values[i].Add(l.values[i], product.Mul(step, &l.modulus))
	}
	l.modulus.Mul(&l.modulus, step.SetUint64(f.P))
	return stable
}

// Modulus returns the product of the primes so far. It is read-only, and the next Add changes it.
func (l *Lift) Modulus() *big.Int { return &l.modulus }

// Ints returns the integers of least size with the residues so far. The next Add changes them.
func (l *Lift) Ints() []*big.Int { return l.values }

// Rational returns the fraction congruent to x whose numerator and denominator are both below
// sqrt(modulus/2), if there is one.
func Rational(x, modulus *big.Int) (*big.Rat, bool) {
	limit := (modulus.BitLen() - 2) / 2
	r0, r1 := new(big.Int).Set(modulus), new(big.Int).Mod(x, modulus)
	s0, s1, q, remainder := new(big.Int), big.NewInt(1), new(big.Int), new(big.Int)
	for r1.BitLen() > limit {
		q.QuoRem(r0, r1, remainder)
		r0, r1, remainder = r1, remainder, r0
		s0, s1 = s1, s0.Sub(s0, q.Mul(q, s1))
	}
	if s1.BitLen() > limit || q.GCD(nil, nil, r1, s1).BitLen() != 1 {
		return nil, false
	}
	return new(big.Rat).SetFrac(r1, s1), true
}
