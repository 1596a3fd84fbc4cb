// Package factor finds greatest common divisors and factors of polynomials over the integers.
//
// Candidates come from images modulo primes at seeded random points, but every result is proved: a
// divisor by exact division, and that nothing is missing by the degrees of an image.
package factor

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// SquareFree splits p into pairwise coprime factors, in normal form and sorted, none of which has a
// repeated factor. They need not be irreducible, and several may have one power. Zero has Sign 0.
func SquareFree(p poly.Poly) poly.Factored {
	f, _ := SquareFreeContext(context.Background(), p)
	return f
}

// Irreducible returns the irreducible factors of p, in normal form and sorted. Zero has Sign 0.
func Irreducible(p poly.Poly) poly.Factored {
	f, _ := IrreducibleContext(context.Background(), p)
	return f
}

// SquareFreeContext is SquareFree for long runs. It fails only if ctx ends.
func SquareFreeContext(ctx context.Context, p poly.Poly) (poly.Factored, error) {
	return newJob(ctx).factor(p, func(part poly.Poly, _ int) []poly.Poly { return []poly.Poly{part} })
}

// IrreducibleContext is Irreducible for long runs. It fails only if ctx ends.
func IrreducibleContext(ctx context.Context, p poly.Poly) (poly.Factored, error) {
	j := newJob(ctx)
	return j.factor(p, j.split)
}

// A job is one call of the package. Once its context ends, its methods return soon, with results that
// mean nothing but are safe to compute with.
type job struct {
	ctx    context.Context
	random *rand.Rand
	primes int // how many word-sized primes are used up; a retry never meets an unlucky one again
}

func newJob(ctx context.Context) *job {
	return &job{ctx: ctx, random: rand.New(rand.NewPCG(1, 2))}
}

func (j *job) stopped() bool { return j.ctx.Err() != nil }

// factor passes to split each square-free part of p, with a variable that all of the part's factors use.
func (j *job) factor(p poly.Poly, split func(part poly.Poly, x int) []poly.Poly) (poly.Factored, error) {
	result := poly.Factored{Sign: p.Lead().Sign()}
	if p.IsConst() {
		return result, nil
	}
	lowest := lowestExponents(p)
	for v, power := range lowest {
		if power > 0 {
			result.Factors = append(result.Factors, poly.Factor{Poly: poly.Var(p.Vars(), v), Power: power})
		}
	}
	for p = quotient(p.Normal(), monomial(lowest)); !p.IsConst() && !j.stopped(); {
		x := mainVariable(p)
		content := j.content(p, x)
		for _, part := range j.yun(quotient(p, content), x) {
			for _, f := range split(part.Poly, x) {
				result.Factors = append(result.Factors, poly.Factor{Poly: f.Normal(), Power: part.Power})
			}
		}
		p = content
	}
	if err := j.ctx.Err(); err != nil {
		return poly.Factored{}, err
	}
	slices.SortFunc(result.Factors, func(a, b poly.Factor) int { return poly.Compare(a.Poly, b.Poly) })
	return result, nil
}

// yun returns the square-free parts of p, which is primitive in x.
func (j *job) yun(p poly.Poly, x int) []poly.Factor {
	slope := p.Derivative(x)
	repeated := j.gcdOfPrimitiveParts(p, slope, x)
	p, slope = quotient(p, repeated), quotient(slope, repeated)
	var parts []poly.Factor
	for power := 1; !p.IsConst() && !j.stopped(); power++ {
		if repeated.IsConst() {
			return []poly.Factor{{Poly: p, Power: 1}}
		}
		if slope = slope.Sub(p.Derivative(x)); slope.IsZero() {
			return append(parts, poly.Factor{Poly: p, Power: power})
		}
		if part := j.gcdOfPrimitiveParts(p, slope, x); !part.IsConst() {
			parts = append(parts, poly.Factor{Poly: part, Power: power})
			p, slope = quotient(p, part), quotient(slope, part)
		}
	}
	return parts
}

// mainVariable returns a variable that all of ps use, or -1. It prefers degree 1, which settles
// everything, then short leading coefficients, because divisors are recovered times those.
func mainVariable(ps ...poly.Poly) int {
	best, bestCost := -1, []int(nil)
	for v := range ps[0].Vars() {
		degree, leadTerms := ps[0].Degree(v), len(ps[0].Terms())
		for _, p := range ps {
			degree, leadTerms = min(degree, p.Degree(v)), min(leadTerms, len(leadingCoefficient(p, v).Terms()))
		}
		if cost := []int{min(degree, 2), leadTerms, degree}; degree > 0 && (best < 0 || slices.Compare(cost, bestCost) < 0) {
			best, bestCost = v, cost
		}
	}
	return best
}

func leadingCoefficient(p poly.Poly, x int) poly.Poly {
	var terms []poly.Term
	degree := p.Degree(x)
	for _, t := range p.Terms() {
		if t.Exp[x] == degree {
			t.Exp = slices.Clone(t.Exp)
			t.Exp[x] = 0
			terms = append(terms, t)
		}
	}
	return poly.New(p.Vars(), terms)
}

// lowestExponents returns the exponents of the largest monomial that divides the non-zero p.
func lowestExponents(p poly.Poly) []int {
	lowest := slices.Clone(p.Terms()[0].Exp)
	for _, t := range p.Terms() {
		for v, e := range t.Exp {
			lowest[v] = min(lowest[v], e)
		}
	}
	return lowest
}

func monomial(exp []int) poly.Poly { return poly.New(len(exp), []poly.Term{{Coef: one, Exp: exp}}) }

// quotient returns p / divisor, which must be exact.
func quotient(p, divisor poly.Poly) poly.Poly {
	if divisor.IsConst() && divisor.Lead().Cmp(one) == 0 {
		return p
	}
	q, ok := p.Div(divisor)
	if !ok {
		panic("factor: a proved divisor does not divide")
	}
	return q
}
