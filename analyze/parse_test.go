package analyze_test

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/runtime"
)

func ExampleParse() {
	_, err := analyze.Parse("hyperbola.rrc", []byte("vars x, y\nparams a\nxy = a\n"))
	fmt.Println(err)
	// Output:
	// hyperbola.rrc:3:1: xy is not declared; did you mean x*y?
	//     xy = a
	//     ^
}

// Roots leave an assumption by squaring. A relation that mentions an unknown keeps them as
// unknowns, so the solver judges the same comparison by another way.
func TestAssumptionsWithRootsAgreeWithTheSolver(t *testing.T) {
	terms := []string{
		"a", "b", "1", "2", "a*b", "b^2", "sqrt(2)", "sqrt(a)", "sqrt(a + b)", "abs(a)", "abs(b - 1)",
		"a*sqrt(b)", "1/sqrt(b)", "sqrt(a/b)", "sqrt(1 + abs(a))", "sqrt(2 - sqrt(b))", "1/(1 - abs(a))",
	}
	ops := []string{"=", "!=", "<", "<=", ">", ">="}
	givens := []string{"1 > 0", "a > 0", "b >= 1", "a <= 0"}
	random := rand.New(rand.NewPCG(5, 1))
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	accepted := 0
	for range 250 {
		left := pick(terms)
		if random.IntN(2) == 0 {
			left += pick([]string{" + ", " - "}) + pick(terms)
		}
		relation := left + " " + pick(ops) + " " + pick(terms)
		start := "vars x\nparams a, b\nx = 0\nassume " + pick(givens) + "\n"
		assumed, err := analyze.Parse("assumed", []byte(start+"assume "+relation))
		if err != nil {
			continue
		}
		accepted++
		solved, err := analyze.Parse("solved", []byte(start+"0*x + "+relation))
		if err != nil {
			t.Fatal(err)
		}
		byDomain, bySolver := analyze.NewEvaluator(assumed), analyze.NewEvaluator(solved)
		for i := range int64(36) {
			values := []int64{-2, -1, 0, 1, 2, 4}
			point := []*big.Rat{big.NewRat(values[i/6], 1), big.NewRat(values[i%6], 1)}
			_, err := byDomain.Count(point)
			n, solverErr := bySolver.Count(point)
			if inside := err == nil; inside != (n == 1) && !errors.Is(solverErr, runtime.ErrDegenerate) {
				t.Fatalf("%sassume %s\nat %v: inside the domain %v, but the solver gives %d, %v", start, relation, point, inside, n, solverErr)
			}
		}
	}
	if accepted < 125 {
		t.Errorf("only %d of 250 assumptions were accepted", accepted)
	}
}
