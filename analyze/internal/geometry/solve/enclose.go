package solve

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/poly"
)

// Enclose returns an interval around each numerator over the denominator at a root, all in one variable,
// working to the given number of bits. It fails if those are too few to keep the denominator from zero.
func Enclose(numerators []poly.Poly, denominator poly.Poly, root *poly.Root, bits int) (lo, hi []*big.Rat, ok bool) {
	root.Refine(bits)
	below, above := root.Bounds()
	x := between(below, above, uint(2*bits))
	divisor := evaluate(denominator, x)
	if divisor.sign() == 0 {
		return nil, nil, false
	}
	for _, p := range numerators {
		value := evaluate(p, x).quo(divisor)
		a, _ := value.lo.Rat(nil)
		b, _ := value.hi.Rat(nil)
		lo, hi = append(lo, a), append(hi, b)
	}
	return lo, hi, true
}
