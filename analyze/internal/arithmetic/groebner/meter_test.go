package groebner

import (
	"math/rand/v2"
	"strings"
	"sync"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/support/progress"
)

func TestProgressMovesOnlyDuringALongBasis(t *testing.T) {
	var mutex sync.Mutex
	steps, lifts, shares := map[string]bool{}, map[string]bool{}, map[float64]bool{}
	ctx := progress.With(t.Context(), func(phase string, share float64) {
		mutex.Lock()
		defer mutex.Unlock()
		if strings.Contains(phase, "lifting") {
			lifts[phase] = true
		} else {
			steps[phase], shares[share] = true, true
		}
	})
	random := rand.New(rand.NewPCG(1, 2))
	if _, err := Basis(ctx, randomPolys(random, 3, 3, 3, 9), Order{3}); err != nil || len(steps)+len(lifts) > 0 {
		t.Fatalf("a short basis reports %v %v, and %v", steps, lifts, err)
	}
	long := randomPolys(random, 7, 7, 40, 2)
	if _, err := Basis(ctx, long, Order{7}); err != nil || len(steps) < 3 || len(shares) < 50 || len(lifts) < 2 {
		t.Errorf("a long basis reports %d shares in %v, then %v, and %v", len(shares), steps, lifts, err)
	}
}
