package poly

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func univariate(coefs ...int64) Poly {
	d := make(dense, len(coefs))
	for k, c := range coefs {
		d[k] = big.NewInt(c)
	}
	return d.sparse()
}

func mustRoots(t testing.TB, polys ...Poly) []*Root {
	t.Helper()
	roots, err := RealRoots(t.Context(), polys...)
	if err != nil {
		t.Fatal(err)
	}
	return roots
}

// Products of x^2 - k and ax - b have known roots, many of them shared, repeated or at points of bisection.
func TestRootsOfKnownProducts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		var want []float64
		polys := make([]Poly, 1+rng.IntN(3))
		for i := range polys {
			polys[i] = univariate(-3)
			for range rng.IntN(9) {
				a, b := 1+rng.Int64N(4), rng.Int64N(19)-9
				if rng.IntN(2) == 0 {
					polys[i], want = polys[i].Mul(univariate(-b, a)), append(want, float64(b)/float64(a))
				} else if polys[i] = polys[i].Mul(univariate(-b, 0, 1)); b >= 0 {
					want = append(want, math.Sqrt(float64(b)), -math.Sqrt(float64(b)))
				}
			}
		}
		slices.Sort(want)
		want = slices.Compact(want)
		roots := mustRoots(t, polys...)
		if len(roots) != len(want) {
			t.Fatalf("%v: %d roots, want %v", polys, len(roots), want)
		}
		for i, root := range roots {
			x, exact := root.Floor()
			if x != want[i] && (exact || math.Nextafter(x, 100) != want[i]) || exact != (x*4 == math.Round(x*4)) {
				t.Fatalf("%v: root %d has floor %v (exact %v), want %v", polys, i, x, exact, want[i])
			}
		}
	}
}

func TestCloseAndFarRoots(t *testing.T) {
	x, huge := Var(1, 0), Const(1, new(big.Int).Lsh(big.NewInt(1), 1100))
	mignotte := x.Pow(60).Sub(univariate(-1, 1000).Pow(2).Scale(big.NewInt(2)))
	roots := mustRoots(t, mignotte.Mul(x.Add(huge)).Mul(x.Mul(huge).Sub(Int(1, 3))))
	if len(roots) != 6 {
		t.Fatalf("%d roots, want 6", len(roots))
	}
	if got := Between(roots[3], roots[4]); got.Cmp(big.NewRat(1, 1000)) != 0 {
		t.Errorf("between the twin roots lies %v, want 1/1000", got)
	}
	for i, want := range map[int]float64{0: math.Inf(-1), 2: 0} {
		if got, exact := roots[i].Floor(); got != want || exact {
			t.Errorf("root %d has floor %v, exact %v; want %v", i, got, exact, want)
		}
	}
}

func chebyshev(n int) Poly {
	previous, current := univariate(1), univariate(0, 1)
	for range n - 1 {
		previous, current = current, current.Mul(univariate(0, 2)).Sub(previous)
	}
	return current
}

func TestChebyshevRoots(t *testing.T) {
	const n = 150
	roots := mustRoots(t, chebyshev(n), chebyshev(n/3))
	if len(roots) != n {
		t.Fatalf("%d roots, want %d", len(roots), n)
	}
	for k, root := range roots {
		root.Refine(50)
		lo, _ := root.Bounds()
		if got, _ := lo.Float64(); math.Abs(got+math.Cos(math.Pi*(float64(k)+0.5)/n)) > 1e-14 {
			t.Errorf("root %d is %v", k, got)
		}
	}
}

func TestRefineToManyDigits(t *testing.T) {
	root := mustRoots(t, univariate(-2, 0, 0, 1))[0]
	root.Refine(20000)
	lo, hi := root.Bounds()
	p := univariate(-2, 0, 0, 1)
	if p.Sign([]*big.Rat{lo}) >= 0 || p.Sign([]*big.Rat{hi}) <= 0 || new(big.Rat).Sub(hi, lo).Cmp(powerOfTwo(-20000)) > 0 {
		t.Error("the bounds are wide or miss the cube root of two")
	}
}

func TestBetweenIsSimplest(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		roots := mustRoots(t, univariate(-rng.Int64N(50), 0, 1+rng.Int64N(9)), univariate(rng.Int64N(20)-10, rng.Int64N(9), 1, -2))
		ends := slices.Concat([]*Root{nil}, roots, []*Root{nil})
		for i, a := range ends[:len(ends)-1] {
			b := ends[i+1]
			got := Between(a, b)
			var want *big.Rat
			for den := int64(1); want == nil; den++ {
				for k := int64(0); want == nil && k < 24*den; k++ {
					if x := big.NewRat((k+1)/2*(1-k%2*2), den); (a == nil || a.CmpRat(x) < 0) && (b == nil || b.CmpRat(x) > 0) {
						want = x
					}
				}
			}
			if got.Cmp(want) != 0 {
				t.Fatalf("got %v, want %v", got, want)
			}
		}
	}
}

func TestRealRootsStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := RealRoots(ctx, chebyshev(100)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkRealRoots(b *testing.B) {
	rng, d := rand.New(rand.NewPCG(5, 6)), make(dense, 2001)
	for k := range d {
		d[k] = new(big.Int).Exp(big.NewInt(rng.Int64N(1<<20)-1<<19+1<<40*int64(1-2*rng.IntN(2))), big.NewInt(501), nil)
	}
	for name, p := range map[string]Poly{"random2000": d.sparse(), "chebyshev400": chebyshev(400)} {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				mustRoots(b, p)
			}
		})
	}
}
