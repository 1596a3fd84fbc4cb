package zp

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// eachField runs check on small and large primes, with a source of polynomials of a given degree.
func eachField(check func(f Field, rng *rand.Rand, random func(degree int) Poly)) {
	for _, f := range []Field{NewField(2), NewField(3), NewField(101), NewField(1<<31 - 1), Prime(0)} {
		rng := rand.New(rand.NewPCG(1, f.P))
		random := func(degree int) Poly {
			a := make(Poly, degree+1)
			for k := range a {
				a[k] = rng.Uint64N(f.P)
			}
			a[degree] = 1 + rng.Uint64N(f.P-1)
			return a
		}
		for range 40 {
			check(f, rng, random)
		}
	}
}

func TestDivisionUndoesProduct(t *testing.T) {
	eachField(func(f Field, rng *rand.Rand, random func(int) Poly) {
		a, b := random(rng.IntN(300)), random(1+rng.IntN(300))
		r, x := random(rng.IntN(b.Degree())), rng.Uint64N(f.P)
		product := f.PolyMul(a, b)
		if f.Eval(product, x) != f.Mul(f.Eval(a, x), f.Eval(b, x)) {
			t.Fatalf("mod %d: %v times %v has the wrong value at %d", f.P, a, b, x)
		}
		if q, rest := f.DivRem(f.PolyAdd(product, r), b); !slices.Equal(q, a) || !slices.Equal(rest, r) {
			t.Fatalf("mod %d: got %v and %v, want %v and %v", f.P, q, rest, a, r)
		}
		if got, want := f.PowMod(a, big.NewInt(3), b), f.Rem(f.PolyMul(a, f.PolyMul(a, a)), b); !slices.Equal(got, want) {
			t.Fatalf("mod %d: cube is %v, want %v", f.P, got, want)
		}
	})
}

func TestBezoutIdentity(t *testing.T) {
	eachField(func(f Field, rng *rand.Rand, random func(int) Poly) {
		common := random(rng.IntN(5))
		a, b := f.PolyMul(common, random(rng.IntN(20))), f.PolyMul(common, random(rng.IntN(20)))
		g, u, v := f.ExtendedGCD(a, b)
		if !slices.Equal(g, f.GCD(a, b)) || !slices.Equal(g, f.PolyAdd(f.PolyMul(u, a), f.PolyMul(v, b))) ||
			len(f.Rem(a, g))+len(f.Rem(b, g))+len(f.Rem(g, common)) != 0 {
			t.Fatalf("mod %d: gcd of %v and %v is not %v", f.P, a, b, g)
		}
	})
}

func TestResultantIsProductOverRoots(t *testing.T) {
	eachField(func(f Field, rng *rand.Rand, random func(int) Poly) {
		a, b := random(0), random(rng.IntN(8))
		want := f.Pow(a[0], uint64(b.Degree()))
		for range rng.IntN(8) {
			root := rng.Uint64N(f.P)
			a, want = f.PolyMul(a, Poly{f.Neg(root), 1}), f.Mul(want, f.Eval(b, root))
		}
		if got := f.Resultant(a, b); got != want {
			t.Fatalf("mod %d: resultant of %v and %v is %d, want %d", f.P, a, b, got, want)
		}
	})
}

func TestSquareFreeParts(t *testing.T) {
	eachField(func(f Field, rng *rand.Rand, random func(int) Poly) {
		a := random(0)
		for power := range 8 {
			part := random(rng.IntN(3))
			for range power {
				a = f.PolyMul(a, part)
			}
		}
		product, radical := Poly{1}, Poly{1}
		for _, part := range f.SquareFree(a) {
			radical = f.PolyMul(radical, part.Poly)
			for range part.Power {
				product = f.PolyMul(product, part.Poly)
			}
		}
		if !slices.Equal(product, f.Monic(a)) || f.GCD(radical, f.Derivative(radical)).Degree() > 0 {
			t.Fatalf("mod %d: %v splits as %v", f.P, a, f.SquareFree(a))
		}
	})
}

func TestInterpolationUndoesEvaluation(t *testing.T) {
	eachField(func(f Field, rng *rand.Rand, random func(int) Poly) {
		a := random(int(rng.Uint64N(min(f.P, 30))))
		xs, ys, coefs := make([]uint64, len(a)), make([]uint64, len(a)), make([]uint64, len(a))
		for i := range xs {
			xs[i] = f.Neg(uint64(i))
			ys[i] = f.Eval(a, xs[i])
		}
		f.NewInterpolator(xs).Coefficients(coefs, ys)
		if got := f.Interpolate(xs, ys); !slices.Equal(got, a) || !slices.Equal(coefs, a) {
			t.Fatalf("mod %d: got %v and %v, want %v", f.P, got, coefs, a)
		}
	})
}
