package table

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/gen/internal/plan"
)

// Odd degrees make opposite ends of the space differ, and the asymptotes run along the charts' edges.
// The last plane passes through the centre, so it is a constant in one chart.
func TestOuterCellsAreRightUpToTheirEdges(t *testing.T) {
	for _, c := range []struct {
		params   string
		boundary []string
	}{
		{"x, y", []string{"x^3 - y^2", "x*y - 5", "x - y - 7", "x^2 + y^2 - 1e6"}},
		{"x, y, z", []string{"x^2*z - y^2", "x + y + z - 9", "2*z - 1"}},
	} {
		boundary := polynomials(t, c.params, c.boundary...)
		box, count := plan.Box{{Lo: -1.5, Hi: 2}, {Lo: -2, Hi: 1.1}, {Lo: 0, Hi: 1}}[:boundary[0].Vars()], signPattern(boundary)
		outer, err := NewOuter(t.Context(), box, boundary, count, Options{Bytes: 48 << 10, Work: 6e9, Report: func(float64) {}})
		if err != nil || outer == nil {
			t.Fatalf("%v: no table: %v", c.boundary, err)
		}
		check := func(point []float64) {
			if n, ok := outer.Count(point); ok && (slices.Contains(plan.Rationals(point), nil) || n != patternAt(count, point)) {
				t.Fatalf("%v at %x: the table has %d", c.boundary, point, n)
			}
		}
		extremes := []float64{0, 5e-324, -1e9, 1e17, math.MaxFloat64, -math.MaxFloat64, math.Inf(1), math.NaN()}
		random, decided := rand.New(rand.NewPCG(1, 2)), 0
		points := slices.Concat(box.Widened(8).Sample(400, 1), box.Widened(1000).Sample(100, 1))
		for k, inner := range points {
			check(slices.Replace(slices.Clone(inner), k%len(box), k%len(box)+1, extremes[random.IntN(len(extremes))]))
			first, ok := outer.Count(inner)
			if !ok {
				continue
			}
			decided++
			beyond := points[random.IntN(len(points))]
			for range 60 {
				middle := make([]float64, len(box))
				for i := range middle {
					middle[i] = (inner[i] + beyond[i]) / 2
				}
				if n, ok := outer.Count(middle); ok && n == first {
					inner = middle
				} else {
					beyond = middle
				}
			}
			check(inner)
		}
		if decided < len(points)*2/3 {
			t.Errorf("%v: the table decides %d points of %d", c.boundary, decided, len(points))
		}
	}
}
