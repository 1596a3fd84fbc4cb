// Package groebner computes reduced Gröbner bases over the rationals, by F4 modulo word-sized primes.
//
// One prime learns which rows of which matrices matter, further primes replay only those, and the
// Chinese remainder theorem and rational reconstruction lift the result. It is accepted once it agrees
// with a full, separate run modulo a prime that had no part in it. The primes are drawn from a hash of
// the input, so the result is repeatable and yet no input can be written to make them unlucky.
package groebner

import (
	"context"
	"errors"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// ErrTooLarge says that a matrix of F4 would have more entries than allowed.
var ErrTooLarge = errors.New("the Gröbner basis is too large")

// MaxEntries is the usual limit on a matrix, which keeps the memory within about 2 GiB.
const MaxEntries = 1 << 27

// A task is a computation that can be learned modulo one prime.
type task struct {
	polys       []poly.Poly
	order       Order
	limit       int   // on the entries of a matrix
	coordinates []int // if not nil, the goal is a parametrisation of these variables, and not the basis
	onlyMinimal bool  // or just its minimal polynomial, whatever that is like
}

func newTask(polys []poly.Poly, order Order, limit int) (task, func() zp.Field) {
	random := Random(polys)
	return task{polys: slices.DeleteFunc(slices.Clone(polys), poly.Poly.IsZero), order: order, limit: limit},
		func() zp.Field { return zp.RandomPrime(random) }
}

// Basis returns the reduced Gröbner basis of the ideal of polys, by rising leading monomial.
// Its elements are primitive, with positive leading coefficients in the given order.
func Basis(ctx context.Context, polys []poly.Poly, order Order) ([]poly.Poly, error) {
	return BasisWithin(ctx, polys, order, MaxEntries)
}

// BasisWithin is Basis where no matrix on the way may have more than limit entries.
func BasisWithin(ctx context.Context, polys []poly.Poly, order Order, limit int) ([]poly.Poly, error) {
	t, nextPrime := newTask(polys, order, limit)
	return t.basis(ctx, nextPrime)
}

func (t task) basis(ctx context.Context, nextPrime func() zp.Field) ([]poly.Poly, error) {
	learned, vectors, err := t.solve(ctx, nextPrime)
	var basis []poly.Poly
	for i, coefs := range vectors {
		terms := make([]poly.Term, len(coefs))
		for k, exp := range learned.shape[i] {
			terms[k] = poly.Term{Coef: coefs[k], Exp: exp}
		}
		basis = append(basis, poly.New(len(terms[0].Exp), terms).Primitive())
	}
	return basis, err
}

// Leads returns the leading exponents of the reduced basis modulo one random prime, which are almost
// certainly those over the rationals. No matrix on the way may have more than limit entries.
func Leads(ctx context.Context, polys []poly.Poly, order Order, limit int) ([][]int, error) {
	t, nextPrime := newTask(polys, order, limit)
	learned, _, err := t.learn(ctx, primeFor(t.polys, nextPrime), new(meter))
	if err != nil {
		return nil, err
	}
	return learned.leads(), nil
}

// primeFor returns the next prime that divides no coefficient.
func primeFor(polys []poly.Poly, nextPrime func() zp.Field) zp.Field {
	for {
		f := nextPrime()
		vanishes := func(t poly.Term) bool { return f.FromInt(t.Coef) == 0 }
		if !slices.ContainsFunc(polys, func(p poly.Poly) bool { return slices.ContainsFunc(p.Terms(), vanishes) }) {
			return f
		}
	}
}
