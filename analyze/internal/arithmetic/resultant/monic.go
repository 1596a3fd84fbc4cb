package resultant

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// A monicLift recovers a polynomial from its monic images.
type monicLift struct {
	zp.Lift
	denominator zp.Denominator
	triedAt     int // bits of the modulus
}

// manyCoefficients is the length from which fewer primes pay for the search for a common denominator.
const manyCoefficients = 20

func (l *monicLift) add(f zp.Field, image zp.Poly) {
	if l.Add(f, image); len(image) >= manyCoefficients {
		l.denominator.Add(f, image)
	}
}

// integers returns an integer multiple of a part, or nil if that needs more primes. The whole's leading
// coefficient is one common denominator, and the cheapest one for a part that is most of the whole.
func (l *monicLift) integers(lead *zp.Lift) []*big.Int {
	modulus := l.Modulus()
	times := func(guess *big.Int) []*big.Int {
		if scaled := zp.ProportionalFrom(l.Ints(), guess, modulus); scaled != nil && isShort(scaled, modulus) {
			return scaled
		}
		return nil
	}
	if guess, ok := l.denominator.Guess(); ok {
		if scaled := times(guess); scaled != nil {
			return scaled
		}
	}
	// A failure costs a run of Euclid's algorithm, so the rest is tried only when the modulus has grown by a share.
	if modulus.BitLen() < l.triedAt+l.triedAt/8 {
		return nil
	}
	l.triedAt = modulus.BitLen()
	if isShort(lead.Ints(), modulus) {
		if scaled := times(lead.Ints()[0]); scaled != nil {
			return scaled
		}
	}
	if scaled := times(big.NewInt(1)); scaled != nil && hasBitsToSpare(scaled, modulus) {
		return scaled
	}
	return nil
}

// hasBitsToSpare reports whether a reconstruction has more bits to spare than its denominator, which is its
// last entry, takes. One by chance has numerator and denominator of half the modulus each, and none to spare.
func hasBitsToSpare(scaled []*big.Int, modulus *big.Int) bool {
	spare := 0
	for _, x := range scaled[:len(scaled)-1] {
		spare += max(0, modulus.BitLen()-x.BitLen()-spareBits)
	}
	return spare >= scaled[len(scaled)-1].BitLen()
}
