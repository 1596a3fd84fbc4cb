package model

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// Limits on the expanded model. They keep the time and memory of a refusal small.
const (
	maxUnknowns = 100 // real ones, roots aside
	maxParams   = 200
	maxRoots    = 32
	maxDegree   = 1000
	maxTerms    = 100_000
	maxBits     = 200_000    // of a coefficient
	maxWork     = 10_000_000 // operations on small terms, in the whole model
)

const tooMuchWork = "expanding the model is past the limit of %d operations on terms; make a part of it a new unknown or parameter"

// A fraction has a denominator whose leading coefficient is positive. It is in lowest terms as far
// as cancel can afford.
type fraction struct{ num, den poly.Poly }

func (f fraction) isZero() bool  { return f.num.IsZero() }
func (f fraction) neg() fraction { return fraction{f.num.Neg(), f.den} }

func (f fraction) equal(g fraction) bool { return f.num.Equal(g.num) && f.den.Equal(g.den) }

// uses reports whether f depends on variable v.
func (f fraction) uses(v int) bool { return f.num.Degree(v) > 0 || f.den.Degree(v) > 0 }

// constant returns the value of a fraction that uses no variable, and otherwise nil.
func (f fraction) constant() *big.Rat {
	if !f.num.IsConst() || !f.den.IsConst() {
		return nil
	}
	return new(big.Rat).SetFrac(f.num.Lead(), f.den.Lead())
}

// inverse returns 1/f for a non-zero f.
func (f fraction) inverse() fraction {
	if f.num.Lead().Sign() < 0 {
		return fraction{f.den.Neg(), f.num.Neg()}
	}
	return fraction{f.den, f.num}
}

// A ring computes with fractions inside the limits. Once a result would pass one, it says which in
// exceeded, and every product is 1 until that is cleared: non-zero, and so safe to divide by.
type ring struct {
	vars     int
	one      poly.Poly
	work     int
	exceeded string
	squares  []square // products are reduced by these

	recent [][]poly.Poly // the powers of a few bases, from the first up: a series asks for each in turn
}

func newRing(vars int) ring { return ring{vars: vars, one: poly.Int(vars, 1)} }

func (r *ring) whole(p poly.Poly) fraction { return fraction{p, r.one} }
func (r *ring) integer(n int64) fraction   { return r.whole(poly.Int(r.vars, n)) }
func (r *ring) variable(v int) fraction    { return r.whole(poly.Var(r.vars, v)) }

func (r *ring) rational(x *big.Rat) fraction {
	return fraction{poly.Const(r.vars, x.Num()), poly.Const(r.vars, x.Denom())}
}

func (r *ring) exceed(format string, limit int) {
	if r.exceeded == "" {
		r.exceeded = fmt.Sprintf(format, limit)
	}
}

func (r *ring) exceedDegree() {
	r.exceed("the degree is past the limit of %d; check the exponents", maxDegree)
}

func (r *ring) exceedBits() {
	r.exceed("a coefficient is past the limit of %d bits; rescale the model", maxBits)
}

func coefBits(p poly.Poly) int {
	bits := 0
	for _, t := range p.Terms() {
		bits = max(bits, t.Coef.BitLen())
	}
	return bits
}

// afford charges for an operation on each pair of terms, and reports whether it may be done.
func (r *ring) afford(p, q poly.Poly) bool {
	if r.exceeded != "" {
		return false
	}
	perPair := 1 + int64(r.vars/16) + int64(1+coefBits(p)/64)*int64(1+coefBits(q)/64)/32
	return r.spend(int64(len(p.Terms())) * int64(len(q.Terms())) * perPair)
}

func (r *ring) spend(cost int64) bool {
	if cost >= int64(maxWork-r.work) {
		r.work = maxWork
		r.exceed(tooMuchWork, maxWork)
		return false
	}
	r.work += int(cost)
	return r.exceeded == ""
}

func (r *ring) limited(p poly.Poly) poly.Poly {
	if len(p.Terms()) > maxTerms {
		r.exceed("the expansion is past the limit of %d terms; make a part of it a new unknown or parameter", maxTerms)
		return r.one
	}
	return p
}

func (r *ring) times(p, q poly.Poly) poly.Poly {
	switch {
	case r.exceeded != "":
		return r.one
	case p.TotalDegree()+q.TotalDegree() > maxDegree:
		r.exceedDegree()
	case coefBits(p)+coefBits(q) > maxBits:
		r.exceedBits()
	case min(len(p.Terms()), len(q.Terms())) > rowsAtOnce(p, q):
		return r.timesByHalves(p, q)
	}
	if !r.afford(p, q) {
		return r.one
	}
	return r.limited(r.reduced(p.Mul(q)))
}

// rowsAtOnce is how many terms of the shorter operand may be multiplied in one go, so that a product
// with too many terms is noticed before it fills the memory.
func rowsAtOnce(p, q poly.Poly) int { return 1 + 2*maxTerms/max(1, len(p.Terms()), len(q.Terms())) }

func (r *ring) timesByHalves(p, q poly.Poly) poly.Poly {
	if len(p.Terms()) > len(q.Terms()) {
		p, q = q, p
	}
	terms := append([]poly.Term(nil), p.Terms()...)
	high, low := poly.New(r.vars, terms[:len(terms)/2]), poly.New(r.vars, terms[len(terms)/2:])
	product := r.limited(r.times(high, q).Add(r.times(low, q)))
	if r.exceeded != "" {
		return r.one
	}
	return product
}

func (r *ring) add(f, g fraction) fraction {
	if !f.den.Equal(g.den) {
		fRest, gRest := r.cancel(f.den, g.den)
		f, g.num = fraction{r.times(f.num, gRest), r.times(f.den, gRest)}, r.times(g.num, fRest)
	}
	if !r.afford(f.num, r.one) || !r.afford(g.num, r.one) {
		return r.whole(r.one)
	}
	return r.quotient(r.limited(f.num.Add(g.num)), f.den)
}

// quotient returns num/den for any non-zero den.
func (r *ring) quotient(num, den poly.Poly) fraction {
	num, den = r.cancel(num, den)
	return fraction{den, num}.inverse()
}

func (r *ring) sub(f, g fraction) fraction { return r.add(f, g.neg()) }

// sum adds by halves, which keeps a long sum from taking quadratic time.
func (r *ring) sum(terms []fraction) fraction {
	if len(terms) == 1 {
		return terms[0]
	}
	return r.add(r.sum(terms[:len(terms)/2]), r.sum(terms[len(terms)/2:]))
}

func (r *ring) mul(f, g fraction) fraction {
	f.num, g.den = r.cancel(f.num, g.den)
	g.num, f.den = r.cancel(g.num, f.den)
	return r.afterProducts(r.times(f.num, g.num), r.times(f.den, g.den))
}

func (r *ring) pow(f fraction, k int) fraction {
	return r.afterProducts(r.polyPow(f.num, k), r.polyPow(f.den, k))
}

func (r *ring) square(f fraction) fraction { return r.pow(f, 2) }

func (r *ring) polyPow(p poly.Poly, k int) poly.Poly {
	if k > maxDegree/max(1, p.TotalDegree()) && !p.IsConst() {
		r.exceedDegree()
	}
	switch {
	case k == 0 || r.exceeded != "":
		return r.one
	case k == 1:
		return p
	case k%2 == 0 && len(p.Terms()) <= 1: // with more terms, squaring costs more than repeated products
		half := r.polyPow(p, k/2)
		return r.times(half, half)
	}
	return r.repeatedProduct(p, k)
}

// repeatedProduct returns a positive power of p, and goes on from those that it remembers.
func (r *ring) repeatedProduct(p poly.Poly, k int) poly.Poly {
	const remembered = 4
	at := slices.IndexFunc(r.recent, func(powers []poly.Poly) bool { return powers[0].Equal(p) })
	if at < 0 {
		at, r.recent = 0, append([][]poly.Poly{{p}}, r.recent[:min(len(r.recent), remembered-1)]...)
	}
	for known := len(r.recent[at]); known < k; known++ {
		next := r.times(r.recent[at][known-1], p)
		if r.exceeded != "" {
			return r.one
		}
		r.recent[at] = append(r.recent[at], next)
	}
	return r.recent[at][k-1]
}

// A pair is a real and an imaginary part.
type pair struct{ re, im fraction }

func (r *ring) mulPair(a, b pair) pair {
	return pair{r.sub(r.mul(a.re, b.re), r.mul(a.im, b.im)), r.add(r.mul(a.re, b.im), r.mul(a.im, b.re))}
}

func (r *ring) norm(a pair) fraction { return r.add(r.square(a.re), r.square(a.im)) }

// byRoot writes p as even + odd*v, given that the square of variable v is square.
func (r *ring) byRoot(p poly.Poly, v int, square fraction) (even, odd fraction) {
	parts := [2]fraction{r.integer(0), r.integer(0)}
	coeffs := p.Coeffs(v)
	for k := len(coeffs) - 1; k >= 0; k-- {
		parts[k%2] = r.add(r.mul(parts[k%2], square), r.whole(coeffs[k]))
	}
	return parts[0], parts[1]
}
