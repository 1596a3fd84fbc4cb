package derive_test

import (
	"math/rand/v2"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/derive"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/program"
)

func TestAnOffsetWristPointingDownIsSolvedInCases(t *testing.T) {
	if testing.Short() {
		t.Skip("eliminates six angles")
	}
	m := parse(t, `angles q1, q2, q3, q4, q5, q6
params x, y, z, qx, qy
dh(q1, 0.25, 0, -90 deg)*dh(q2, 0, 0.625, 180 deg)*dh(q3, 0, 0, -90 deg)*dh(q4, 0.5, 0, 90 deg)*dh(q5, 0.125, 0, -90 deg)*dh(q6, 0.125, 0, 0) =
pose(x, y, z, 0, qx, qy, 0)`)
	all, err := derive.Alternatives(m)
	if err != nil {
		t.Fatal(err)
	}
	parts := all[0]
	if len(parts) != 2 || parts[0].Count.Cost()+parts[1].Count.Cost() > 600 {
		t.Fatalf("got %d parts, the first of cost %d", len(parts), parts[0].Count.Cost())
	}
	random := rand.New(rand.NewPCG(3, 4))
	var typical, special [][]float64
	for range 24 {
		typical = append(typical, []float64{random.Float64() - 0.5, random.Float64() - 0.5, 1.5*random.Float64() - 0.5, random.Float64(), random.Float64() - 0.5})
		// On this grid the two families meet, and postures are singular.
		special = append(special, []float64{float64(random.IntN(7)) / 8, float64(random.IntN(2)) / 8, float64(random.IntN(12)-4) / 8, 1, float64(random.IntN(2))})
	}
	var sum tally
	if sum.compare(t, restate.Lighter(m), [][]program.Part{parts}, typical); sum.decided < sum.asked {
		t.Errorf("only %d of %d were decided", sum.decided, sum.asked)
	}
	sum.compare(t, restate.Lighter(m), all, special)
}
