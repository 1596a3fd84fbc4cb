package factor

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// A degreeClass is the product of all irreducible factors of one degree.
type degreeClass struct {
	product zp.Poly
	degree  int
}

// A splitting is a monic square-free polynomial modulo a small prime, split by the degrees of its factors.
type splitting struct {
	field     zp.Field
	whole     zp.Poly
	frobenius plane // row k gives coefficient k of the p-th power modulo whole
	classes   []degreeClass
}

// splitByDegree takes the product of the factors of degree d as the gcd with x^(p^d) - x.
func (j *job) splitByDegree(f zp.Field, whole zp.Poly) splitting {
	n, x := whole.Degree(), zp.Poly{0, 1}
	s := splitting{field: f, whole: whole, frobenius: newPlane(n, n)}
	step, power := f.PowMod(x, new(big.Int).SetUint64(f.P), whole), zp.Poly{1}
	for i := 0; i < n && !j.stopped(); i++ {
		for k, c := range power {
			s.frobenius[k][i] = c
		}
		power = f.Rem(f.PolyMul(power, step), whole)
	}
	rest, power := whole, x
	for degree := 1; 2*degree <= rest.Degree() && !j.stopped(); degree++ {
		power = s.toThePrime(power)
		if product := f.GCD(rest, f.PolySub(power, x)); product.Degree() > 0 {
			s.classes, rest = append(s.classes, degreeClass{product, degree}), f.Quo(rest, product)
		}
	}
	if rest.Degree() > 0 {
		s.classes = append(s.classes, degreeClass{rest, rest.Degree()})
	}
	return s
}

func (s splitting) toThePrime(a zp.Poly) zp.Poly {
	power := make(zp.Poly, len(s.frobenius))
	for k, row := range s.frobenius {
		power[k] = s.field.InnerProduct(a, row)
	}
	return zp.Trim(power)
}

// pattern returns the number of irreducible factors, and as a bit set the degrees of all divisors.
func (s splitting) pattern() (factors int, degrees *big.Int) {
	degrees = big.NewInt(1)
	for _, class := range s.classes {
		for range class.product.Degree() / class.degree {
			factors++
			degrees.Or(degrees, new(big.Int).Lsh(degrees, uint(class.degree)))
		}
	}
	return factors, degrees
}

// splitClass returns the irreducible factors of a class, by Cantor and Zassenhaus's method: modulo each,
// the trace of a random polynomial is a random residue, and so a square half of the time.
func (j *job) splitClass(s splitting, class degreeClass) []zp.Poly {
	f, whole := s.field, class.product
	for whole.Degree() > class.degree && !j.stopped() {
		conjugate := zp.Trim(j.randomPoint(f, whole.Degree()))
		trace := conjugate
		for range class.degree - 1 {
			conjugate = s.toThePrime(conjugate)
			trace = f.PolyAdd(trace, conjugate)
		}
		symbol := f.PowMod(f.Rem(trace, whole), new(big.Int).SetUint64(f.P/2), whole)
		if part := f.GCD(whole, f.PolySub(symbol, zp.Poly{1})); part.Degree() > 0 && len(part) < len(whole) {
			return append(j.splitClass(s, degreeClass{part, class.degree}), j.splitClass(s, degreeClass{f.Quo(whole, part), class.degree})...)
		}
	}
	return []zp.Poly{whole}
}

// smallPrimeAfter serves factoring, where zp.Prime would not: modulo its primes x² + 1 and x² - 2 always split.
func smallPrimeAfter(n uint64) zp.Field {
	for n++; !new(big.Int).SetUint64(n).ProbablyPrime(0); n++ {
	}
	return zp.NewField(n)
}
