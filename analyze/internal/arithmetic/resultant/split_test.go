package resultant

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
)

func TestNarrowAndWidePrimesGiveTheSameParts(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for round := range 12 {
		vars := 2 + round%2
		draw := func(degree int) poly.Poly {
			p := poly.Var(vars, 0).Pow(degree)
			for range 4 * degree {
				term := poly.Const(vars, big.NewInt(random.Int64()))
				for range random.IntN(degree + 1) {
					term = term.Mul(poly.Var(vars, random.IntN(vars)))
				}
				p = p.Add(term)
			}
			return p
		}
		inputs := []poly.Poly{draw(7 - vars).Mul(draw(2)), draw(4)}[:1+round/2%2]
		powers, e := []int{1, 2}[:3-len(inputs)], newElimination(0, inputs...)
		var parts [2][]poly.Poly
		for i := range parts {
			sp, err := e.newSplitter(t.Context(), powers)
			if err == nil {
				parts[i], err = sp.lift(t.Context(), i == 0)
			}
			if err != nil || parts[i] == nil || parts[i][0].IsConst() {
				t.Fatalf("round %d, way %d: %v, %v", round, i, parts[i], err)
			}
		}
		if !slices.EqualFunc(parts[0], parts[1], poly.Poly.Equal) {
			t.Errorf("%v: narrow primes give %v, and wide ones %v", inputs, parts[0], parts[1])
		}
	}
}
