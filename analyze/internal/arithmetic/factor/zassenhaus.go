package factor

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// zassenhaus returns the irreducible factors of the primitive, square-free a.
func (j *job) zassenhaus(a dense) []dense {
	if a[0].Sign() == 0 && len(a) > 2 {
		return append(j.zassenhaus(a[1:]), dense{a[0], one})
	}
	if half := a.inSquare(); half != nil {
		return j.splitEven(half)
	}
	return j.splitByPrimes(a)
}

// splitEven factors half(x²). If h is irreducible, h(x²) is so too or is ±g(x)g(-x), and then the product of
// its first and last coefficients is a square, up to sign.
func (j *job) splitEven(half dense) (factors []dense) {
	for _, h := range j.zassenhaus(half) {
		even := newDense(2*len(h) - 1)
		for k, c := range h {
			even[2*k] = c
		}
		ends := new(big.Int).Mul(h[0], h.lead())
		if root := new(big.Int).Sqrt(ends.Abs(ends)); root.Mul(root, root).Cmp(ends) == 0 {
			factors = append(factors, j.splitByPrimes(even)...)
		} else {
			factors = append(factors, even)
		}
	}
	return factors
}

// splitByPrimes needs a constant term that is not zero, or degree 1.
func (j *job) splitByPrimes(a dense) []dense {
	best, degrees := j.bestSplitting(a)
	if degrees == nil {
		return []dense{a}
	}
	var images []zp.Poly
	for _, class := range best.classes {
		images = append(images, j.splitClass(best, class)...)
	}
	// A divisor with the leading coefficient of a has a Mahler measure of at most that of a, so coefficients
	// of at most 2^degree times the Euclidean norm of a. The margin gives the trace test its power.
	const margin = 48
	maxBits := 0
	for _, c := range a {
		maxBits = max(maxBits, c.BitLen())
	}
	maxBits += len(a) + bits.Len(uint(len(a)))
	prime := new(big.Int).SetUint64(best.field.P)
	power := (maxBits+margin)/(prime.BitLen()-1) + 1
	modulus := primePower(best.field, power)
	monic := a.each((*big.Int).Mul, new(big.Int).ModInverse(a.lead(), modulus)).mod(modulus)
	r := recombination{job: j, rest: a, modulus: modulus, maxBits: maxBits, degrees: degrees}
	return r.run(j.hensel(best.field, monic, images, power))
}

// bestSplitting returns the splitting with the fewest factors modulo some primes, and the degrees that
// all of them allow a divisor. Those are nil if they prove a irreducible, which is the usual end.
func (j *job) bestSplitting(a dense) (best splitting, degrees *big.Int) {
	const patience = 5 // primes in a row that exclude no degree
	trivial := new(big.Int).SetBit(one, len(a)-1, 1)
	fewest, f := len(a), zp.Field{P: 1 << 12}
	for idle := 0; idle < max(patience, min(fewest, 4*patience)); {
		if j.stopped() || len(a) <= 2 {
			return best, nil
		}
		if f = smallPrimeAfter(f.P); !a.isSquareFreeModulo(f) {
			continue
		}
		s := j.splitByDegree(f, f.Monic(f.PolyFromInts(a)))
		factors, allowed := s.pattern()
		if idle++; degrees == nil || allowed.And(allowed, degrees).Cmp(degrees) != 0 {
			degrees, idle = allowed, 0
		}
		if degrees.Cmp(trivial) == 0 {
			return best, nil
		}
		if factors < fewest {
			best, fewest = s, factors
		}
	}
	return best, degrees
}

func primePower(f zp.Field, power int) *big.Int {
	return new(big.Int).Exp(new(big.Int).SetUint64(f.P), big.NewInt(int64(power)), nil)
}

// hensel lifts the factors of the monic a from the prime to its given power, doubling the precision each step.
func (j *job) hensel(f zp.Field, a dense, factors []zp.Poly, power int) []dense {
	if len(factors) == 1 {
		return []dense{a}
	}
	half, gImage := len(factors)/2, zp.Poly{1}
	for _, factor := range factors[:half] {
		gImage = f.PolyMul(gImage, factor)
	}
	hImage := zp.Poly{1}
	for _, factor := range factors[half:] {
		hImage = f.PolyMul(hImage, factor)
	}
	_, sImage, tImage := f.ExtendedGCD(gImage, hImage)
	g, h, s, t := denseFrom(gImage), denseFrom(hImage), denseFrom(sImage), denseFrom(tImage)
	minusOne := big.NewInt(-1)
	for halvings := bits.Len(uint(power - 1)); halvings > 0; halvings-- {
		// Here a = gh and 1 = sg + th modulo known. A miss of known·e is mended by te mod g and se mod h.
		from, to := (power-1)>>halvings+1, (power-1)>>(halvings-1)+1
		known, gain := primePower(f, from), primePower(f, to-from)
		mend := func(miss, bezout, modulo dense) dense {
			e := j.remainder(miss.each((*big.Int).Div, known), modulo.mod(gain), gain)
			return j.remainder(j.product(e, bezout), modulo.mod(gain), gain)
		}
		miss := a.plus(minusOne, j.product(g, h))
		g, h = g.plus(known, mend(miss, t, g)), h.plus(known, mend(miss, s, h))
		if to < power {
			miss = dense{one}.plus(minusOne, j.product(s, g)).plus(minusOne, j.product(t, h))
			s, t = s.plus(known, mend(miss, s, h)), t.plus(known, mend(miss, t, g))
		}
	}
	return append(j.hensel(f, g, factors[:half], power), j.hensel(f, h, factors[half:], power)...)
}

// A recombination finds which products of lifted factors are factors over the integers, smallest sets first.
type recombination struct {
	*job
	rest    dense // what is still to be factored
	modulus *big.Int
	maxBits int      // of the coefficients of a divisor
	degrees *big.Int // the bit set of the degrees that a divisor can have

	lifted []dense
	traces []uint64
	found  []dense
	tried  int
}

func (r *recombination) run(lifted []dense) []dense {
	r.lifted = lifted
	r.setTraces()
	for size := 1; 2*size <= len(r.lifted) && !r.stopped(); {
		if !r.search(make([]int, 0, size), 0, 0, 0) {
			size++
		}
	}
	return append(r.found, r.rest)
}

// setTraces gives each lifted factor g the sum of the coefficients of rest·g'/g, the top eight only, as a
// 64-bit fraction of the modulus. That is additive in g. For a true factor it is the sum, over its
// roots, of polynomials with a measure of at most that of rest: so small that it rounds to nearly 0.
func (r *recombination) setTraces() {
	r.traces = make([]uint64, len(r.lifted))
	n := len(r.rest) - 1
	for i, g := range r.lifted {
		// The top coefficients of the quotient of rest·g' by g, by long division.
		var top dense
		sum, term := new(big.Int), new(big.Int)
		for k := range min(n, 8) {
			c := new(big.Int)
			for d := 0; d <= k && d < len(g)-1; d++ {
				e := len(g) - 1 - d
				c.Add(c, term.Mul(term.Mul(g[e], big.NewInt(int64(e))), r.rest[n-k+d]))
			}
			for d := 1; d <= k && d < len(g); d++ {
				c.Sub(c, term.Mul(g[len(g)-1-d], top[k-d]))
			}
			top = append(top, c.Mod(c, r.modulus))
			sum.Add(sum, c)
		}
		r.traces[i] = sum.Quo(sum.Lsh(sum.Mod(sum, r.modulus), 64), r.modulus).Uint64()
	}
}

// search extends chosen to its capacity with factors from first on, and reports whether it found a factor.
func (r *recombination) search(chosen []int, first, degree int, trace uint64) bool {
	if len(chosen) == cap(chosen) {
		// A true trace is below 8·degree·2^maxBits, so 8·degree·2^16 in these units; each rounding adds 1.
		slack := uint64(degree) << 20
		return trace+slack <= 2*slack && r.degrees.Bit(degree) != 0 && r.try(chosen)
	}
	for i := first; i+cap(chosen)-len(chosen) <= len(r.lifted); i++ {
		if r.tried++; r.tried%(1<<16) == 0 && r.stopped() {
			r.lifted = nil
			return false
		}
		if r.search(append(chosen, i), i+1, degree+len(r.lifted[i])-1, trace+r.traces[i]) {
			return true
		}
	}
	return false
}

func (r *recombination) try(chosen []int) bool {
	candidate := dense{r.rest.lead()}
	for _, i := range chosen {
		candidate = r.product(candidate, r.lifted[i]).mod(r.modulus)
	}
	for _, c := range candidate {
		if c.BitLen() > r.maxBits && c.Sub(c, r.modulus).BitLen() > r.maxBits {
			return false
		}
	}
	if r.stopped() {
		return false
	}
	candidate = candidate.primitive()
	rest, ok := exactQuotient(r.rest, candidate, r.maxBits)
	if !ok {
		return false
	}
	r.found, r.rest = append(r.found, candidate), rest
	for _, i := range slices.Backward(chosen) {
		r.lifted, r.traces = slices.Delete(r.lifted, i, i+1), slices.Delete(r.traces, i, i+1)
	}
	return true
}
