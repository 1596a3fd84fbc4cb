package cad

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
)

func TestFoldingLosesNoSigns(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 5))
	for round := range 18 {
		problem, m := Problem{Vars: 3}, mirror(1+round%7)
		for _, degree := range []int{2, 1} {
			p := randomSurface(random, 3, degree, 3)
			problem.Boundaries = append(problem.Boundaries, p, m.image(p))
		}
		if round%3 == 0 { // only mirrors that keep the last variable keep this domain
			problem.Domain = []poly.Constraint{{Poly: poly.Var(3, 2), Signs: poly.Positive}}
		}
		levels, err := project(t.Context(), problem, obliqueFrom)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := slices.Contains(levels[0].mirrors, m), problem.Domain == nil || !m.negates(2); got != want {
			t.Fatalf("%v has the mirrors %v", problem, levels[0].mirrors)
		}
		plain := slices.Clone(levels)
		fold(plain, []mirror{0})
		var signs [2][]string
		for i, levels := range [][]level{plain, levels} {
			var mutex sync.Mutex
			seen := map[string]bool{}
			err := liftAll(t.Context(), levels, []float64{1e18, 0}[i], func(points [][]*big.Rat) error {
				mutex.Lock()
				defer mutex.Unlock()
				for _, point := range points {
					seen[fmt.Sprint(signsAt(problem.Boundaries, point), inDomain(problem, point))] = true
				}
				return nil
			})
			if signs[i] = slices.Sorted(maps.Keys(seen)); err != nil || !slices.Equal(signs[i], signs[0]) {
				t.Fatalf("%v: folded, the signs are %v, %v; unfolded, %v", problem, signs[i], err, signs[0])
			}
		}
	}
}

func TestPointOnAMirrorIsListedOnce(t *testing.T) {
	points, err := Points(t.Context(), Problem{Vars: 3, Boundaries: []poly.Poly{poly.Var(3, 1)}})
	if err != nil || len(points) != 2 {
		t.Errorf("the two sides of a plane have the samples %v, %v", points, err)
	}
}
