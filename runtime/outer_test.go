package runtime

import (
	"math"
	"math/rand"
	"testing"
)

func TestOuterTableFindsTheChartAndCell(t *testing.T) {
	// Each chart has a cell for each quadrant of its coordinates, and each cell its own count.
	quadrants := cellTable{params: 2, gridBits: 1}
	table := outerTable{
		centres: [3]float64{3, -1}, scales: [3]float64{0.5, 4}, origin: -3, stretch: 0.5,
		charts: []outerChart{{quadrants, []uint16{0, 1, 2, 3}}, {quadrants, []uint16{4, 5, 6, undecidedCell}}},
	}
	oneIf := map[bool]int{true: 1}
	random := rand.New(rand.NewSource(1))
	for range 1000 {
		x, y := 3*random.NormFloat64(), 3*random.NormFloat64()
		want := oneIf[x > 0] + 2*oneIf[x*y > 0]
		if math.Abs(y) > math.Abs(x) {
			want = 4 + oneIf[x*y > 0] + 2*oneIf[y > 0]
		}
		wantOK := max(math.Abs(x), math.Abs(y)) > 1 && want != 7
		if got, ok := table.count([]float64{3 + 2*x, y/4 - 1}); ok != wantOK || ok && got != want {
			t.Fatalf("at %v, %v: got %d, %v; want %d, %v", x, y, got, ok, want, wantOK)
		}
	}
	if got, ok := table.count([]float64{100, math.NaN()}); ok {
		t.Errorf("a NaN got the count %d", got)
	}
}
