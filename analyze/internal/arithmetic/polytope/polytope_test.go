package polytope

import (
	"context"
	"errors"
	"math/big"
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/poly"
)

func cyclic(n int) []Support {
	supports := make([]Support, n)
	for i := range supports {
		for first := range n {
			point := make([]int, n)
			for k := range i + 1 {
				point[(first+k)%n] = 1
			}
			supports[i] = append(supports[i], point)
		}
	}
	supports[n-1] = supports[n-1].WithOrigin()
	return supports
}

func checkVolume(t testing.TB, supports []Support, want int64) {
	t.Helper()
	if got, err := MixedVolume(t.Context(), supports); got != want || err != nil {
		t.Errorf("the mixed volume of %v is %d, %v; want %d", supports, got, err, want)
	}
}

func checkCyclic(t testing.TB) {
	for n, want := range map[int]int64{5: 70, 6: 156, 7: 924} {
		checkVolume(t, cyclic(n), want)
	}
}

func TestCyclicSystems(t *testing.T) { checkCyclic(t) }

func BenchmarkCyclicSystems(b *testing.B) {
	for b.Loop() {
		checkCyclic(b)
	}
}

// Examples 8 and 9 of Petitjean's survey.
func TestMixedVolumesOfTheSurvey(t *testing.T) {
	for _, example := range []struct {
		supports [3]Support
		without  [3]int64
	}{
		{[3]Support{{{1, 0}, {0, 1}, {1, 1}}, {{0, 0}, {1, 1}, {0, 2}}, {{0, 0}, {1, 1}, {2, 0}}}, [3]int64{4, 3, 3}},
		{[3]Support{{{0, 0}, {1, 1}, {2, 1}, {1, 0}}, {{0, 1}, {2, 2}, {2, 1}, {1, 0}}, {{0, 0}, {0, 1}, {1, 1}, {1, 0}}}, [3]int64{4, 3, 4}},
	} {
		for i, want := range example.without {
			checkVolume(t, []Support{example.supports[(i+1)%3], example.supports[(i+2)%3]}, want)
		}
	}
}

func randomSupports(random *rand.Rand, n, degree int) []Support {
	supports := make([]Support, n)
	for i := range supports {
		for range 1 + random.IntN(5) {
			point := make([]int, n)
			for v := range point {
				point[v] = random.IntN(degree + 1)
			}
			supports[i] = append(supports[i], point)
		}
	}
	return supports
}

// By Bernstein's theorem, it is the number of solutions without a zero coordinate, for random coefficients.
func TestMixedVolumeCountsSolutions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 90 {
		n := 1 + round%3
		supports, product := randomSupports(random, n, 5-n), poly.Var(n+1, n)
		var system []poly.Poly
		for v, support := range supports {
			var terms []poly.Term
			for _, point := range support {
				terms = append(terms, poly.Term{Coef: big.NewInt(random.Int64()), Exp: append(point[:n:n], 0)})
			}
			system, product = append(system, poly.New(n+1, terms)), product.Mul(poly.Var(n+1, v))
		}
		leads, err := groebner.Leads(t.Context(), append(system, product.Sub(poly.Int(n+1, 1))), groebner.Order{n + 1}, groebner.MaxEntries)
		if err != nil {
			t.Fatal(err)
		}
		checkVolume(t, supports, int64(len(groebner.Staircase(leads, n+1, 1000))))
	}
}

// The mixed volume is also the alternating sum of the numbers of lattice points in the partial sums.
func TestLatticePointsGiveTheMixedVolume(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 120 {
		n := 1 + round%4
		supports := randomSupports(random, n, 5-n)
		for i := range supports {
			supports[i] = supports[i].WithOrigin()
		}
		sum, err := NewSum(t.Context(), supports, 10000)
		if err != nil {
			t.Fatal(err)
		}
		total := 0
		for without := range uint(1) << n {
			total += len(sum.Points(without)) * (1 - bits.OnesCount(without)%2*2)
		}
		checkVolume(t, supports, int64(total))
	}
}

func TestLimits(t *testing.T) {
	huge := []Support{Simplex(3, 2000), Simplex(3, 2000), Simplex(3, 2000)}
	if _, err := MixedVolume(t.Context(), huge); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a volume of 8e9 gives %v", err)
	}
	if _, err := NewSum(t.Context(), huge, 1000); !errors.Is(err, ErrTooLarge) {
		t.Errorf("a sum with 4e10 points gives %v", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := MixedVolume(ctx, cyclic(12)); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled run gives %v", err)
	}
}
