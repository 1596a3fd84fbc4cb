package zp

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"
)

func densePoly(random *rand.Rand, f Field, degree int) Poly {
	a := make(Poly, degree+1)
	for k := range a {
		a[k] = 1 + random.Uint64N(f.P-1)
	}
	return a
}

func TestLongProductsAndQuotientsHaveTheRightValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, f := range []Field{RandomPrime(random), NewField(12289), NewField(1005<<20 + 1), NewField(1<<61 - 1)} { // the last has no transform
		for _, degrees := range [][2]int{{255, 256}, {256, 256}, {300, 1700}, {1600, 2049}} {
			a, b, r := densePoly(random, f, degrees[0]), densePoly(random, f, degrees[1]), densePoly(random, f, degrees[1]-1)
			product, x := f.PolyMul(a, b), random.Uint64N(f.P)
			if product.Degree() != degrees[0]+degrees[1] || f.Eval(product, x) != f.Mul(f.Eval(a, x), f.Eval(b, x)) {
				t.Errorf("modulo %d, degrees %v: wrong product", f.P, degrees)
			}
			if quotient, remainder := f.DivRem(f.PolyAdd(product, r), b); !slices.Equal(quotient, a) || !slices.Equal(remainder, r) {
				t.Errorf("modulo %d, degrees %v: wrong quotient or remainder", f.P, degrees)
			}
		}
	}
}

func TestLongInterpolation(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	f := RandomPrime(random)
	nodes, _ := f.NewProgression(5, random.Uint64N(f.P), 1600)
	want := densePoly(random, f, 1500)
	got := make([]uint64, len(want))
	for i := range got {
		got[i] = f.Eval(want, nodes.Points[i])
	}
	if !slices.Equal(nodes.Interpolate(got), want) {
		t.Error("the values give another polynomial")
	}
}

// Euclid's algorithm run backwards, from a gcd and quotients of many degrees, gives the pairs.
func TestLongGCD(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for _, f := range []Field{RandomPrime(random), NewField(65537)} {
		for _, degree := range []int{0, 2500, 6100} {
			want := f.Monic(densePoly(random, f, degree))
			a, b := want, Poly(nil)
			for len(a) < halveFrom+2000 {
				a, b = f.PolyAdd(f.PolyMul(densePoly(random, f, []int{1, 1, 1, 2, 3, 7, 60}[random.IntN(7)]), a), b), a
			}
			if !slices.Equal(f.GCD(a, b), want) || !slices.Equal(f.GCD(b, a), want) {
				t.Errorf("modulo %d: the gcd of degree %d is not found", f.P, degree)
			}
			if c, d := f.after(f.halfGCD(a, b), a, b); c.Degree() < len(a)/2 || d.Degree() >= len(a)/2 {
				t.Errorf("modulo %d: halving degree %d gives %d and %d", f.P, a.Degree(), c.Degree(), d.Degree())
			}
		}
	}
}

func BenchmarkLongPolys(b *testing.B) {
	random := rand.New(rand.NewPCG(7, 8))
	for width, f := range map[string]Field{"wide": RandomPrime(random), "narrow": NewField(1005<<20 + 1)} {
		for _, degree := range []int{190, 200, 1000, halveFrom - 100, halveFrom + 100, 20000} {
			x, y := densePoly(random, f, degree), densePoly(random, f, degree-1)
			for name, operation := range map[string]func(a, b Poly) Poly{"PolyMul": f.PolyMul, "GCD": f.GCD} {
				b.Run(fmt.Sprint(width, "/", name, "/", degree), func(b *testing.B) {
					for b.Loop() {
						operation(x, y)
					}
				})
			}
		}
	}
}
