package ctarget

import (
	"math"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/analyze/program"
)

const wordBytes = 4

// A shape bounds a symmetric matrix on the typical box. If 2^scale makes integers of the parameters,
// entry i, j has at most magnitude + scale × (lift + degrees[i] + degrees[j]) bits.
type shape struct {
	degrees         []int
	lift, magnitude int
}

// radii returns for each parameter a positive integer that no typical value exceeds in size.
func radii(m *analyze.Model) []*big.Int {
	radii := make([]*big.Int, len(m.Params))
	for v, p := range m.Params {
		radius := slices.MaxFunc([]*big.Rat{new(big.Rat).Neg(p.Lo), p.Hi}, (*big.Rat).Cmp)
		radii[v] = new(big.Int).Quo(radius.Num(), radius.Denom())
		radii[v].Add(radii[v], big.NewInt(1))
	}
	return radii
}

// magnitude bounds the bits of p, of each of its terms and of their partial sums on the typical box.
func (t *exactTables) magnitude(p poly.Poly) int {
	sum := new(big.Int)
	for _, term := range p.Terms() {
		size := new(big.Int).Abs(term.Coef)
		for v, e := range term.Exp {
			size.Mul(size, new(big.Int).Exp(t.radii[v], big.NewInt(int64(e)), nil))
		}
		sum.Add(sum, size)
	}
	return sum.BitLen()
}

// typicalScale returns a k for which 2^k makes an integer of every typical double, leaving out those
// that are closer to zero than the given share of their range's far end, but are not zero.
func typicalScale(m *analyze.Model, share float64) (scale int) {
	for _, p := range m.Params {
		lo, _ := p.Lo.Float64()
		hi, _ := p.Hi.Float64()
		nearest := max(lo, -hi, share*min(max(-lo, hi), math.MaxFloat64), math.SmallestNonzeroFloat64)
		_, exponent := math.Frexp(nearest)
		scale = max(scale, min(54-exponent, 1074)) // 53 bits, and one for the rounding of the ends
	}
	return scale
}

// workspaceBytes returns the memory for typical points, leaving out values as typicalScale does.
func (u *unit) workspaceBytes(result *analyze.Result, share float64) int {
	scale := typicalScale(result.Model, share)
	bytes := max(u.Exact.analysisBytes(scale), u.Exact.solverBytes(expectedSolutions(result), scale))
	if result.Analysis == nil {
		bytes = max(bytes, u.Interpreter.Counting.bankBytes(program.MaxDigits)+2*wordBytes)
	}
	return bytes
}

// analysisBytes bounds the memory that reading the analysis needs where 2^scale makes integers of the
// parameters. Rounded elimination is left out: if it does not fit, the exact one follows.
func (t *exactTables) analysisBytes(scale int) int {
	words := 0
	for _, s := range t.shapes {
		words = max(words, s.eliminationWords(scale))
	}
	if a := t.Algebra; a != nil {
		// The largest query has every constraint twice, and each product sums n terms.
		n, product, factorWords := a.Size, a.trace, 0
		for _, s := range a.times {
			product.lift += 2 * s.lift
			product.magnitude += 2 * (s.magnitude + bits.Len(uint(n)))
			factorWords = max(factorWords, integerWords(s.magnitude+scale*(s.lift+slices.Max(s.degrees))))
		}
		multiplying := (n*(n+1)+temporaries)*product.minorWords(scale, 1) + (n*n+temporaries)*factorWords
		words = max(words, product.eliminationWords(scale), multiplying)
	}
	return (words + 2) * wordBytes // two words are for alignment
}

// temporaries bounds the memory of one formula, in integers the size of its operands. The most is in
// Bareiss's division: the dividend (2), its shifted copy (2), the divisor's (1) and the quotient (2).
const temporaries = 8

// eliminationWords bounds the memory of each step of Bareiss's elimination: minors of order k and the
// previous pivot, from which it makes minors of order k+1 and a copy of the pivot.
func (s shape) eliminationWords(scale int) int {
	n := len(s.degrees)
	block := func(k int) int { return ((n-k+1)*(n-k+2)/2 + 1) * s.minorWords(scale, k) }
	words := block(1) + temporaries*s.minorWords(scale, 1)
	for k := 1; k < n; k++ {
		words = max(words, block(k)+block(k+1)+temporaries*s.minorWords(scale, k+1))
	}
	return words
}

// minorWords bounds a minor of order k. It sums k! ≤ k^k products, and where rows were added to
// make pivots it is a sum of up to 4^k such minors.
func (s shape) minorWords(scale, k int) int {
	size := k * (s.magnitude + scale*s.lift + bits.Len(uint(k)) + 2)
	for _, d := range slices.Sorted(slices.Values(s.degrees))[len(s.degrees)-k:] {
		size += 2 * scale * d
	}
	return integerWords(size)
}

// integerWords counts an integer's digits, its header, its offset in a block and a digit of carry.
func integerWords(bits int) int { return (bits+31)/32 + 3 }
