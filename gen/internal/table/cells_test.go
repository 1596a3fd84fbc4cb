package table

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/gen/internal/plan"
)

// polynomials reads expressions in the given parameters.
func polynomials(t *testing.T, params string, expressions ...string) (polys []poly.Poly) {
	for _, e := range expressions {
		m, err := analyze.Parse("test.rrc", []byte("vars u\nparams "+params+"\nu = 0\n"+e+" != 0\n"))
		if err != nil {
			t.Fatal(err)
		}
		polys = append(polys, m.Conditions[0].Poly)
	}
	return polys
}

// signPattern is an answer that changes across every boundary.
func signPattern(boundary []poly.Poly) CountFunc {
	return func(point []*big.Rat) (pattern int, err error) {
		for i, p := range boundary {
			sign := p.Sign(point)
			if pattern |= (sign + 1) / 2 << i; sign == 0 {
				return 0, errors.New("on a boundary")
			}
		}
		return pattern, nil
	}
}

func patternAt(count CountFunc, point []float64) int {
	exact := make([]*big.Rat, len(point))
	for i, x := range point {
		exact[i] = new(big.Rat).SetFloat64(x)
	}
	if n, err := count(exact); err == nil {
		return n
	}
	return -1
}

// Bisection finds the last points that a table decides before a boundary, where a thin band would show.
func TestCellsAreRightUpToTheirEdges(t *testing.T) {
	for _, c := range []struct {
		params   string
		boundary []string
		share    float64
	}{
		{"x, y", []string{"x^3 - y^2", "x^2 + y^2 - 1", "(x - 0.3)^2 + (y + 0.7)^2 - 1e-7", "x"}, 0.995},
		{"x, y", []string{"(x + y - 1)^9*(x - 2)^3 - 1e-9*y", "y - x^2", "y - x^2 - 0.001"}, 0.95},
		{"x, y, z", []string{"x^2*z - y^2", "x^2 + 2*y^2 + 3*z^2 - 2"}, 0.9},
	} {
		boundary := polynomials(t, c.params, c.boundary...)
		box, count := plan.Box{{Lo: -1.5, Hi: 2}, {Lo: -2, Hi: 1.1}, {Lo: 0, Hi: 1}}[:boundary[0].Vars()], signPattern(boundary)
		const budget = 64 << 10
		cells, err := NewCells(t.Context(), box, boundary, count, Options{Bytes: budget, Work: 6e9, Report: func(float64) {}})
		if err != nil || cells == nil || cells.Bytes() > budget {
			t.Fatalf("%v: no table within its budget: %v", c.boundary, err)
		}
		random, points, decided := rand.New(rand.NewPCG(1, 2)), box.Sample(2000, 1), 0
		for _, inner := range points {
			first, ok := cells.Count(inner)
			if !ok {
				continue
			}
			decided++
			outer := points[random.IntN(len(points))]
			for range 55 {
				middle := make([]float64, len(box))
				for i := range middle {
					middle[i] = (inner[i] + outer[i]) / 2
				}
				if n, ok := cells.Count(middle); ok && n == first {
					inner = middle
				} else {
					outer = middle
				}
			}
			if want := patternAt(count, inner); want != first {
				t.Fatalf("%v at %x: the table has %d, want %d", c.boundary, inner, first, want)
			}
		}
		if share := float64(decided) / float64(len(points)); share < c.share {
			t.Errorf("%v: the table decides %g of the box", c.boundary, share)
		}
	}
}

func TestNeighbouringFloatRootsLeaveAGap(t *testing.T) {
	boundary := polynomials(t, "x", "x - 1", "x - 1 - 1/2^52", "x - 2")
	thresholds, err := NewThresholds(t.Context(), boundary, signPattern(boundary))
	if err != nil || !slices.Equal(thresholds.Gaps, []float64{1}) {
		t.Errorf("got %+v, %v; want a gap after 1", thresholds, err)
	}
}

func TestThresholdsAtEveryKindOfRoot(t *testing.T) {
	boundary := polynomials(t, "x", "x^2 - 2", "x*(2*x - 3)", "(x - 1)^2 - 1e-40", "x - 1e-330")
	count := signPattern(boundary)
	thresholds, err := NewThresholds(t.Context(), boundary, count)
	if err != nil {
		t.Fatal(err)
	}
	for _, near := range []float64{-math.Sqrt2, 0, 1, math.Sqrt2, 1.5, 1e308} {
		x := math.Nextafter(math.Nextafter(near, -math.MaxFloat64), -math.MaxFloat64)
		for range 5 {
			if got, want := thresholds.Counts[thresholds.Index(x)], patternAt(count, []float64{x}); got != want {
				t.Errorf("at %x: got %d, want %d", x, got, want)
			}
			x = math.Nextafter(x, math.MaxFloat64)
		}
	}
}
