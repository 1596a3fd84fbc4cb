package critical

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/geometry/cad"
	"github.com/rootgen/rootgen/analyze/poly"
)

func points(t *testing.T, problem cad.Problem) (all [][]*big.Rat) {
	t.Helper()
	err := Sample(t.Context(), problem, func(batch [][]*big.Rat) error {
		all = append(all, batch...)
		return nil
	})
	if err != nil {
		t.Fatal(err)
	}
	return all
}

func signVectors(polys []poly.Poly, points [][]*big.Rat) []string {
	seen := map[string]bool{}
	for _, point := range points {
		var signs []int
		for _, p := range polys {
			signs = append(signs, p.Sign(point))
		}
		seen[fmt.Sprint(signs)] = true
	}
	return slices.Sorted(maps.Keys(seen))
}

func TestAgreesWithCylindricalDecomposition(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 40 {
		problem := cad.Problem{Vars: 1 + round%4}
		for _, degree := range [][]int{{5, 4}, {3, 2, 2}, {2, 2, 1, 1}, {2, 2, 1}}[round%4] {
			terms := []poly.Term{{Coef: big.NewInt(3), Exp: make([]int, problem.Vars)}}
			for range 4 {
				exp := make([]int, problem.Vars)
				for range 1 + random.IntN(degree) {
					exp[random.IntN(problem.Vars)]++
				}
				terms = append(terms, poly.Term{Coef: big.NewInt(random.Int64N(9) - 4), Exp: exp})
			}
			problem.Boundaries = append(problem.Boundaries, poly.New(problem.Vars, terms))
		}
		if round%3 == 0 {
			problem.Domain = []poly.Constraint{{Poly: poly.Var(problem.Vars, 0), Signs: poly.Zero | poly.Positive}}
		}
		cells, err := cad.Points(t.Context(), problem)
		if err != nil {
			t.Fatal(err)
		}
		if got, want := signVectors(problem.Boundaries, points(t, problem)), signVectors(problem.Boundaries, cells); !slices.Equal(got, want) {
			t.Fatalf("%v: the critical points have the signs %v, the cells %v", problem, got, want)
		}
	}
}

// TestComponentsOfOneSign tells components apart by polynomials that the method is not given.
func TestComponentsOfOneSign(t *testing.T) {
	x, y, z, one := poly.Var(3, 0), poly.Var(3, 1), poly.Var(3, 2), poly.Int(3, 1)
	huge := poly.Int(3, 10).Pow(20)
	for _, c := range []struct {
		name       string
		boundary   poly.Poly
		separators []poly.Poly
		want       int
	}{
		{"four sheets", x.Mul(y).Mul(z).Sub(one), []poly.Poly{x, y, z}, 4},
		{"two far specks", x.Pow(2).Sub(huge).Pow(2).Add(y.Pow(2)).Add(z.Pow(2)).Mul(huge).Sub(one).Neg(), []poly.Poly{x}, 2},
		{"cone", x.Pow(2).Sub(y.Pow(2)).Sub(z.Pow(2)), []poly.Poly{x}, 2},
	} {
		inside := points(t, cad.Problem{Vars: 3, Domain: []poly.Constraint{{Poly: c.boundary, Signs: poly.Positive}}})
		if got := signVectors(c.separators, inside); len(got) != c.want {
			t.Errorf("%s: the samples %v lie in %d components, want %d", c.name, inside, len(got), c.want)
		}
	}
	if got := points(t, cad.Problem{Vars: 3}); len(got) != 1 {
		t.Errorf("no boundary: got %v", got)
	}
}

func TestCancellation(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if err := Sample(ctx, cad.Problem{Vars: 1, Boundaries: []poly.Poly{poly.Var(1, 0)}, Factored: true}, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
