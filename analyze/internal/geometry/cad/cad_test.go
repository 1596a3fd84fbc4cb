package cad

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
)

func signsAt(polys []poly.Poly, point []*big.Rat) []int {
	signs := make([]int, len(polys))
	for i, p := range polys {
		signs[i] = p.Sign(point)
	}
	return signs
}

// sampledSigns returns the sign vectors at the sample points, having checked that those are in the open set.
func sampledSigns(t *testing.T, problem Problem) map[string]bool {
	t.Helper()
	points, err := Points(t.Context(), problem)
	if err != nil {
		t.Fatal(err)
	}
	seen := map[string]bool{}
	for _, point := range points {
		signs := signsAt(problem.Boundaries, point)
		if slices.Contains(signs, 0) || !inDomain(problem, point) {
			t.Fatalf("%v is outside the open set of %v", point, problem)
		}
		seen[fmt.Sprint(signs)] = true
	}
	return seen
}

func inDomain(problem Problem, point []*big.Rat) bool {
	return !slices.ContainsFunc(problem.Domain, func(c poly.Constraint) bool { return !c.Holds(point) || c.Poly.Sign(point) == 0 })
}

func TestRandomPointsShowNoOtherSigns(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		problem := Problem{Vars: 1 + rng.IntN(3)}
		random := func(degree int) poly.Poly {
			terms := []poly.Term{{Coef: big.NewInt(7), Exp: make([]int, problem.Vars)}}
			for range 4 {
				exp := make([]int, problem.Vars)
				for range 1 + rng.IntN(degree) {
					exp[rng.IntN(problem.Vars)]++
				}
				terms = append(terms, poly.Term{Coef: big.NewInt(rng.Int64N(19) - 9), Exp: exp})
			}
			return poly.New(problem.Vars, terms)
		}
		for range 3 {
			problem.Boundaries = append(problem.Boundaries, random(6-problem.Vars))
		}
		for _, p := range []poly.Poly{poly.Var(problem.Vars, 0), random(1)} {
			if rng.IntN(2) == 0 {
				problem.Domain = append(problem.Domain, poly.Constraint{Poly: p, Signs: poly.Signs(1 + rng.IntN(6))})
			}
		}
		seen := sampledSigns(t, problem)
		for range 300 {
			point := make([]*big.Rat, problem.Vars)
			for v := range point {
				point[v] = big.NewRat(rng.Int64N(2001)-1000, 1+rng.Int64N(1000))
			}
			if signs := signsAt(problem.Boundaries, point); inDomain(problem, point) && !slices.Contains(signs, 0) && !seen[fmt.Sprint(signs)] {
				t.Fatalf("%v: no sample has the signs %v of %v", problem, signs, point)
			}
		}
	}
}

func TestHardShapes(t *testing.T) {
	x, y, one := poly.Var(2, 0), poly.Var(2, 1), poly.Int(2, 1)
	huge := poly.Int(2, 10).Pow(40)
	circle := x.Pow(2).Add(y.Pow(2)).Sub(one)
	for _, test := range []struct {
		name       string
		boundaries []poly.Poly
		patterns   int
	}{
		{"sliver", []poly.Poly{y.Sub(x.Pow(3)), y.Sub(x.Pow(3)).Mul(huge).Sub(one)}, 3},
		{"far speck", []poly.Poly{x.Sub(huge).Pow(2).Add(y.Add(huge).Pow(2)).Mul(huge).Sub(one)}, 2},
		{"asymptotes", []poly.Poly{x.Sub(huge).Pow(2).Sub(one).Mul(y.Pow(4)).Add(huge)}, 2},
		{"tangent", []poly.Poly{circle, y.Sub(one)}, 3},
		{"barely cutting", []poly.Poly{circle, y.Sub(one).Mul(huge).Add(one)}, 4},
		{"repeated", []poly.Poly{circle.Pow(2).Mul(x), circle.Pow(3).Mul(x.Pow(2))}, 4},
		{"isolated zero", []poly.Poly{circle.Add(one)}, 1},
	} {
		if seen := sampledSigns(t, Problem{Vars: 2, Boundaries: test.boundaries}); len(seen) != test.patterns {
			t.Errorf("%s: signs %v, want %d patterns", test.name, seen, test.patterns)
		}
	}
}
