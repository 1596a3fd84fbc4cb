package classify

import (
	"fmt"
	"math/big"
	"sync"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/geometry/cad"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// TestSamplerIsChosenByCost has two overlapping ellipsoids, which leave four regions in any dimension.
func TestSamplerIsChosenByCost(t *testing.T) {
	if testing.Short() {
		t.Skip("samples a space of nine dimensions")
	}
	for vars, wantCritical := range map[int]bool{3: false, 5: false, 9: true} {
		problem := cad.Problem{Vars: vars, Boundaries: []poly.Poly{poly.Int(vars, -1), poly.Int(vars, -1)}}
		for v := range vars {
			y := poly.Var(vars, v)
			problem.Boundaries[0] = problem.Boundaries[0].Add(y.Pow(2))
			problem.Boundaries[1] = problem.Boundaries[1].Add(y.Pow(2).Scale(big.NewInt(int64(v + 2)))).Add(y.Scale(big.NewInt(2)))
		}
		var mutex sync.Mutex
		seen, phases := map[string]bool{}, map[string]bool{}
		ctx := progress.With(t.Context(), func(phase string, _ float64) {
			mutex.Lock()
			defer mutex.Unlock()
			phases[phase] = true
		})
		err := samplePoints(ctx, problem, func(points [][]*big.Rat) error {
			mutex.Lock()
			defer mutex.Unlock()
			for _, point := range points {
				seen[fmt.Sprint(signsAt(problem.Boundaries, point))] = true
			}
			return nil
		})
		if err != nil || len(seen) != 4 || phases["critical points"] != wantCritical {
			t.Errorf("%d variables: signs %v, phases %v, %v", vars, seen, phases, err)
		}
	}
}
