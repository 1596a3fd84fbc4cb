package hermite

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A fraction is scale times rest times each divisor of its ring to its power, which may be negative.
// The polynomial rest is primitive and has none of them as a factor. The zero value is zero.
type fraction struct {
	scale  *big.Rat
	powers []int
	rest   poly.Poly
}

func (a fraction) isZero() bool { return a.scale == nil }

// fractions is the ring of rational functions in the parameters whose denominators are products of divisors.
type fractions struct {
	params   int
	divisors []poly.Poly // irreducible
	meter    *meter      // once it has run out, results are meaningless
}

func (r fractions) one() fraction { return r.from(poly.Int(r.params, 1)) }

func (r fractions) from(p poly.Poly) fraction {
	return r.reduced(big.NewInt(1), make([]int, len(r.divisors)), p)
}

// reduced returns p times the divisors to the given powers, which it keeps, over denominator.
func (r fractions) reduced(denominator *big.Int, powers []int, p poly.Poly) fraction {
	if p.IsZero() {
		return fraction{}
	}
	scale := new(big.Rat).SetFrac(p.Content(), denominator)
	p = p.Primitive()
	for k, g := range r.divisors {
		for quotient, ok := p.Div(g); ok; quotient, ok = p.Div(g) {
			p = quotient
			powers[k]++
		}
	}
	return fraction{scale, powers, p}
}

// quo returns a/b, for a b whose factors are all divisors.
func (r fractions) quo(a, b fraction) fraction {
	powers := slices.Clone(a.powers)
	for k, e := range b.powers {
		powers[k] -= e
	}
	return fraction{new(big.Rat).Quo(a.scale, b.scale), powers, a.rest.Mul(b.rest)} // b.rest is 1 or -1
}

// dot returns the sum of the products a[i] b[i]. It is quickest when a has the smaller polynomials.
func (r fractions) dot(a, b []fraction) fraction {
	type term struct {
		fraction
		other poly.Poly
	}
	var terms []term
	var least []int
	denominator := big.NewInt(1)
	for i := range a {
		if a[i].isZero() || b[i].isZero() {
			continue
		}
		if !r.meter.allows(a[i].rest, b[i].rest) {
			return fraction{}
		}
		t := term{fraction{new(big.Rat).Mul(a[i].scale, b[i].scale), added(a[i].powers, b[i].powers), a[i].rest}, b[i].rest}
		if terms = append(terms, t); len(terms) == 1 {
			least = slices.Clone(t.powers)
		}
		for k, e := range t.powers {
			least[k] = min(least[k], e)
		}
		denominator = lcm(denominator, t.scale.Denom())
	}
	if len(terms) == 1 { // a product of primitive polynomials has no factor that they lack
		return fraction{terms[0].scale, terms[0].powers, terms[0].rest.Mul(terms[0].other)}
	}
	var sum poly.Poly
	for _, t := range terms {
		for k := range t.powers {
			t.powers[k] -= least[k]
		}
		t.scale.Mul(t.scale, new(big.Rat).SetInt(denominator))
		expanded := r.expanded(t.fraction)
		if !r.meter.allows(expanded, t.other) {
			return fraction{}
		}
		sum = sum.Add(expanded.Mul(t.other))
	}
	return r.reduced(denominator, least, sum)
}

// expanded returns a fraction with no denominator as a polynomial.
func (r fractions) expanded(a fraction) poly.Poly {
	if a.isZero() {
		return poly.Int(r.params, 0)
	}
	p := a.rest.Scale(a.scale.Num())
	for k, e := range a.powers {
		for range e {
			p = p.Mul(r.divisors[k])
		}
	}
	return p
}

func lcm(a, b *big.Int) *big.Int {
	gcd := new(big.Int).GCD(nil, nil, a, b)
	return gcd.Mul(gcd.Quo(a, gcd), b)
}

func added(a, b []int) []int {
	sum := slices.Clone(a)
	for k, e := range b {
		sum[k] += e
	}
	return sum
}
