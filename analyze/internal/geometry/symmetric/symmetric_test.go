package symmetric

import (
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/geometry/cad"
	"github.com/rootgen/rootgen/analyze/poly"
)

var groups = []group{
	{3, []int{0, 1, 2}, false},
	{3, []int{0, 2}, true},
	{3, []int{0, 1, 2}, true},
	{4, []int{0, 1, 3}, false},
}

// randomInvariant is a combination of the members' power sums up to a degree, and of the other variables.
func randomInvariant(random *rand.Rand, g group, degree int) poly.Poly {
	number := func() *big.Int { return big.NewInt((1 + random.Int64N(4)) * (2*random.Int64N(2) - 1)) }
	p := poly.Const(g.vars, number())
	for k := 1; k <= degree; k++ {
		weight := number()
		for _, member := range g.members() {
			p = p.Add(member.Pow(k).Scale(weight))
		}
	}
	for v := range g.vars {
		if !slices.Contains(g.block, v) {
			p = p.Add(poly.Var(g.vars, v).Scale(number()))
		}
	}
	return p
}

func TestRewritingKeepsValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, g := range groups {
		p := randomInvariant(random, g, 5).Mul(randomInvariant(random, g, 3))
		if got := groupOf(p); !slices.Equal(got.block, g.block) || got.balanced != g.balanced {
			t.Fatalf("%v has the group %v, not %v", p, got, g)
		}
		point := make([]*big.Rat, g.vars)
		for v := range point {
			point[v] = big.NewRat(random.Int64N(200)-100, 7)
		}
		image := slices.Clone(point)
		for k, invariant := range g.invariants() {
			image[g.block[k]] = invariant.Eval(point)
		}
		want := g.inInvariants(p).Eval(image)
		for _, other := range g.images(point) {
			if got := p.Eval(other); got.Cmp(want) != 0 {
				t.Fatalf("%v is %v at %v, and %v in invariants", p, got, other, want)
			}
		}
	}
}

// signsSeen returns the sign vectors of the boundaries at the samples, which must be off them and in the domain.
func signsSeen(t *testing.T, problem cad.Problem, sample func(visit func([][]*big.Rat) error) error) []string {
	var mutex sync.Mutex
	seen := map[string]bool{}
	err := sample(func(points [][]*big.Rat) error {
		mutex.Lock()
		defer mutex.Unlock()
		for _, point := range points {
			var signs []int
			for _, p := range problem.Boundaries {
				signs = append(signs, p.Sign(point))
			}
			if slices.Contains(signs, 0) || slices.ContainsFunc(problem.Domain, func(c poly.Constraint) bool { return !c.Holds(point) }) {
				return fmt.Errorf("%v is no sample of %v", point, problem)
			}
			seen[fmt.Sprint(signs)] = true
		}
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return slices.Sorted(maps.Keys(seen))
}

// The planes are not symmetric, and one is a wall of the chambers.
func TestQuotientLosesNoSigns(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	for round := range 2 * len(groups) {
		g := groups[round%len(groups)]
		members := g.members()
		problem := cad.Problem{Vars: g.vars, Boundaries: []poly.Poly{
			randomInvariant(random, g, len(members)), randomInvariant(random, g, 2), members[0].Sub(members[1]),
		}}
		if plane := members[1].Sub(poly.Int(g.vars, 1)); round < len(groups) {
			problem.Boundaries = append(problem.Boundaries, plane)
		} else {
			problem.Domain = []poly.Constraint{{Poly: plane, Signs: poly.Negative}}
		}
		q, err := NewQuotient(t.Context(), problem, 0)
		if q == nil || err != nil {
			t.Fatalf("%v has no quotient: %v", problem, err)
		}
		got := signsSeen(t, problem, func(visit func([][]*big.Rat) error) error { return q.Sample(t.Context(), visit) })
		want := signsSeen(t, problem, func(visit func([][]*big.Rat) error) error { return cad.Sample(t.Context(), problem, visit) })
		if !slices.Equal(got, want) {
			t.Errorf("%v: the quotient shows the signs %v, not %v", problem, got, want)
		}
	}
}

func TestWhatHasNoQuotient(t *testing.T) {
	x, y, z := poly.Var(3, 0), poly.Var(3, 1), poly.Var(3, 2)
	cubic := x.Mul(y).Mul(z).Sub(poly.Int(3, 1))
	for name, boundaries := range map[string][]poly.Poly{
		"no boundary":   nil,
		"a low degree":  {x.Add(y).Add(z)},
		"two members":   {cubic.Add(z)},
		"a large orbit": {cubic, x.Add(y).Add(y)},
	} {
		if q, err := NewQuotient(t.Context(), cad.Problem{Vars: 3, Boundaries: boundaries}, 2); q != nil || err != nil {
			t.Errorf("%s: got a quotient, or %v", name, err)
		}
	}
}
