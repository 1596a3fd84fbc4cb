package groebner

import (
	"context"
	"errors"
	"math/big"

	"github.com/rootgen/rootgen/analyze/poly"
)

// ErrInfinite says that a system has infinitely many complex solutions.
var ErrInfinite = errors.New("the solutions are infinitely many")

// Count returns the numbers of distinct complex solutions of polys in so many variables, and of all with their
// multiplicities. Like Leads it works modulo one random prime, where it counts the values of a random linear form.
func Count(ctx context.Context, polys []poly.Poly, vars int) (distinct, all int, err error) {
	random, form, same := Random(polys), poly.Var(vars+1, vars), make([]int, vars)
	for v := range same {
		same[v], form = v, form.Add(poly.Var(vars+1, v).Scale(big.NewInt(random.Int64())))
	}
	system := []poly.Poly{form}
	for _, p := range polys {
		system = append(system, p.Rename(vars+1, same))
	}
	t, nextPrime := newTask(system, Order{vars + 1}, MaxEntries)
	t.coordinates, t.onlyMinimal = []int{}, true
	f := primeFor(t.polys, nextPrime)
	learned, minimal, err := t.learn(ctx, f, new(meter))
	if errors.Is(err, ErrNotSimple) {
		return 0, 0, ErrInfinite
	} else if err != nil {
		return 0, 0, err
	}
	for _, part := range f.SquareFree(minimal[0]) {
		distinct += part.Poly.Degree()
	}
	return distinct, len(learned.multiplication.next), nil
}
