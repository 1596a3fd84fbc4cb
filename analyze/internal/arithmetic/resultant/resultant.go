// Package resultant eliminates one variable from integer polynomials.
//
// Resultants and discriminants are interpolated modulo primes that are drawn by a hash of the input. Lifting
// stops once the result agrees with a direct evaluation at a random point modulo one more such prime.
package resultant

import (
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/poly"
)

// ErrTooLarge refuses a result that may have more terms than memory could hold.
var ErrTooLarge = errors.New("a resultant has too many terms")

// spareBits is how far below the modulus lifted numbers must be before they are worth checking.
const spareBits = 24

// Resultant returns the determinant of the Sylvester matrix of p and q in variable v, or zero if either is zero.
func Resultant(ctx context.Context, p, q poly.Poly, v int) (poly.Poly, error) {
	switch m, n := p.Degree(v), q.Degree(v); {
	case m < 0 || n < 0:
		return poly.Int(p.Vars(), 0), nil
	case m == 0 || n == 0:
		return p.Pow(n).Mul(q.Pow(m)), nil
	case m == 1:
		c := p.Coeffs(v)
		return q.Substitute(v, c[0].Neg(), c[1]), nil
	case n == 1:
		c := q.Coeffs(v)
		return p.Substitute(v, c[0], c[1].Neg()), nil
	}
	return newElimination(v, p, q).exact(ctx)
}

// Discriminant returns the discriminant of p in variable v, such as b² - 4ac. Below degree 2 it is 1.
func Discriminant(ctx context.Context, p poly.Poly, v int) (poly.Poly, error) {
	switch c := p.Coeffs(v); len(c) {
	case 0, 1, 2:
		return poly.Int(p.Vars(), 1), nil
	case 3:
		return c[1].Mul(c[1]).Sub(c[0].Mul(c[2]).Scale(big.NewInt(4))), nil
	}
	return newElimination(v, p).exact(ctx)
}

// An elimination is the resultant of two polynomials, or the discriminant of one.
type elimination struct {
	inputs []poly.Poly
	v      int
	axes   []int // the other variables in use
	steps  []int // the gcd of the exponents on each axis; the work is done in that power of the variable
	plans  []*plan
	random *rand.Rand
	used   map[uint64]bool // primes
}

func newElimination(v int, inputs ...poly.Poly) *elimination {
	e, hash := &elimination{inputs: inputs, v: v, used: map[uint64]bool{}}, sha256.New()
	for _, w := range otherVariables(v, inputs) {
		e.axes, e.steps = append(e.axes, w), append(e.steps, exponentGCD(w, inputs...))
	}
	for _, p := range inputs {
		e.plans = append(e.plans, e.newPlan(p))
		fmt.Fprintln(hash, v, len(p.Terms())) // the hash also names this work in checkpoints
		for _, t := range p.Terms() {
			fmt.Fprintln(hash, t.Exp, t.Coef.Sign(), t.Coef.BitLen())
			hash.Write(t.Coef.Bytes())
		}
	}
	e.random = rand.New(rand.NewChaCha8([32]byte(hash.Sum(nil))))
	return e
}

// otherVariables returns those beside v that polys use.
func otherVariables(v int, polys []poly.Poly) (others []int) {
	for w := range polys[0].Vars() {
		if w != v && slices.ContainsFunc(polys, func(p poly.Poly) bool { return p.Degree(w) > 0 }) {
			others = append(others, w)
		}
	}
	return others
}

// exponentGCD returns the gcd of the exponents of variable v, which is 0 if it is not used.
func exponentGCD(v int, polys ...poly.Poly) int {
	g := 0
	for _, p := range polys {
		for _, t := range p.Terms() {
			for e := t.Exp[v]; e != 0; {
				g, e = e, g%e
			}
		}
	}
	return g
}

// nextPrime returns a field that was not used before.
func (e *elimination) nextPrime() zp.Field {
	for {
		if f := zp.RandomPrime(e.random); !e.used[f.P] {
			e.used[f.P] = true
			return f
		}
	}
}

// nextPrimes returns a batch that keeps the cores busy and wastes little at the end.
func (e *elimination) nextPrimes(g *grid) []zp.Field {
	n := 1 + len(e.used)/16
	if cores := runtime.GOMAXPROCS(0); len(g.points) > 200 {
		n = (n + cores - 1) / cores * cores
	}
	fields := make([]zp.Field, n)
	for i := range fields {
		fields[i] = e.nextPrime()
	}
	return fields
}

func (e *elimination) exact(ctx context.Context) (poly.Poly, error) {
	for { // again only after an unlucky probe or an early stop
		g, err := e.probe(ctx)
		if err != nil {
			return poly.Poly{}, err
		}
		var lift zp.Lift
		for lift.Ints() == nil || !isShort(lift.Ints(), lift.Modulus()) {
			fields := e.nextPrimes(g)
			images, err := parallel.Map(ctx, len(fields), func(i int) ([]uint64, error) { return e.image(ctx, g, fields[i]), nil })
			if err != nil {
				return poly.Poly{}, err
			}
			for i, image := range images {
				if image != nil && ctx.Err() == nil {
					lift.Add(fields[i], image)
				}
			}
		}
		if err := ctx.Err(); err != nil {
			return poly.Poly{}, err
		}
		result := e.assemble(g, lift.Ints())
		f := e.nextPrime()
		point := randomPoint(e.random, f, len(e.axes))
		if want, ok := e.newEvaluator(f).valueAt(point); ok && want == e.valueOf(result, f, point) {
			return result, nil
		}
	}
}

func isShort(values []*big.Int, modulus *big.Int) bool {
	for _, x := range values {
		if x.BitLen()+spareBits > modulus.BitLen() {
			return false
		}
	}
	return true
}

// assemble returns the polynomial with the given coefficients for the first monomials of the grid.
func (e *elimination) assemble(g *grid, coefs []*big.Int) poly.Poly {
	var terms []poly.Term
	for i, c := range coefs {
		if c.Sign() != 0 {
			exp := make([]int, e.inputs[0].Vars())
			for axis, w := range e.axes {
				exp[w] = int(g.points[i][axis]) * e.steps[axis]
			}
			terms = append(terms, poly.Term{Coef: c, Exp: exp})
		}
	}
	return poly.New(e.inputs[0].Vars(), terms)
}

// valueOf evaluates a polynomial that is free of v.
func (e *elimination) valueOf(p poly.Poly, f zp.Field, point []uint64) (sum uint64) {
	for _, t := range p.Terms() {
		value := f.FromInt(t.Coef)
		for axis, w := range e.axes {
			value = f.Mul(value, f.Pow(point[axis], uint64(t.Exp[w]/e.steps[axis])))
		}
		sum = f.Add(sum, value)
	}
	return sum
}

func randomPoint(random *rand.Rand, f zp.Field, n int) []uint64 {
	point := make([]uint64, n)
	for i := range point {
		point[i] = random.Uint64N(f.P)
	}
	return point
}
