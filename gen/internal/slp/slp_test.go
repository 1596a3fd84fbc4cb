package slp

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/gen/internal/plan"
)

func randomValue(random *rand.Rand) plan.Value {
	terms := make([]poly.Term, 1+random.IntN(12))
	for i := range terms {
		coef := big.NewInt(random.Int64N(1<<(1+random.IntN(60))) + 1)
		if random.IntN(2) == 0 {
			coef.Neg(coef)
		}
		terms[i] = poly.Term{Coef: coef, Exp: []int{random.IntN(4), random.IntN(3)}}
	}
	return plan.Value{Poly: poly.New(2, terms), Shift: -50}
}

// Near the corners of the box errors come close enough to their bounds that one a thousand times too
// small would show.
func TestErrorBoundsHoldAndAreSharp(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, precision := range []Precision{Double, Single} {
		worst := 0.0
		for round := range 200 {
			p := &plan.Plan{Box: plan.Box{{Lo: -3, Hi: 5}, {Lo: 100, Hi: 300}}, Values: []plan.Value{randomValue(random)}}
			c, b := choices{frame: newFrame(p, precision, round%2 == 0), widening: 1}, newBuilder(precision, 2)
			value := newHorner(b, b.checkedVariables(p.Box, c, 1), nil).evaluate(c.frame.values[0])
			computed, values := b.real(value.signed), make([]float64, len(b.Ops)+1)
			for range 20 {
				point, exactPoint := make([]float64, 2), make([]*big.Rat, 2)
				for i, r := range p.Box {
					point[i] = precision.round([]float64{r.Lo, r.Hi}[random.IntN(2)] * (1 - random.Float64()/16))
					point[i] = min(max(point[i], r.Lo), r.Hi)
					exactPoint[i] = new(big.Rat).SetFloat64(point[i])
				}
				b.compute(point, values)
				got := new(big.Rat).SetFloat64(values[computed.ref])
				if computed.negated {
					got.Neg(got)
				}
				want := p.Values[0].Poly.Eval(exactPoint)
				err, _ := got.Sub(got, want.Mul(want, big.NewRat(1, 1<<50))).Float64()
				if math.Abs(err) > value.err || math.Abs(values[computed.ref]) > value.size {
					t.Fatalf("%v at %v errs by %g, beyond %g", p.Values[0].Poly, point, err, value.err)
				}
				worst = max(worst, math.Abs(err)/value.err)
			}
		}
		if worst < 0.1 {
			t.Errorf("with %d bits no error exceeds %g of its bound", precision.Bits, worst)
		}
	}
}

// With exact entries, only the bound on the factorisation's own roundings keeps a singular matrix out.
func TestCertificateDeclinesSingularMatrices(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for n := 2; n <= 7; n++ {
		b, radii := newBuilder(Double, n*n), make([]float64, n)
		pivots, _ := b.inertia(func(i, j int) signed { return b.input(i*n + j) }, b.squares(radii), random.Perm(n))
		for _, pivot := range pivots {
			b.vote(1, pivot)
		}
		program := b.finish()
		for round := range 500 {
			rank, want, matrix := n-round%2, 0, make([]float64, n*n)
			for k := range rank {
				v, negative := make([]float64, n), random.IntN(2)
				for i := range v {
					v[i] = float64(random.IntN(201) - 100)
				}
				v[k], want = v[k]+1000, want+negative
				for i := range matrix {
					matrix[i] += float64(1-2*negative) * v[i/n] * v[i%n]
				}
			}
			if got, ok := program.Run(matrix); ok != (rank == n) || ok && got != want {
				t.Fatalf("%v has rank %d and %d negative eigenvalues; got %d, %v", matrix, rank, want, got, ok)
			}
		}
	}
}

func TestStaircaseAtItsSteps(t *testing.T) {
	program := Staircase(-5, 5, 1, []Step{{After: math.Copysign(0, -1), Rise: 2}, {After: 3, Rise: -3}})
	for x, want := range map[float64]int{-5: -1, -1: 1, 0: 1, 5e-324: 3, 3: 3, math.Nextafter(3, 4): 0, 5: -1, math.NaN(): -1} {
		if n, ok := program.Run([]float64{x}); ok != (want >= 0) || ok && n != want {
			t.Errorf("at %g: got %d, %v, want %d", x, n, ok, want)
		}
	}
}
