package groebner

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// A trace is a run of F4 without its coefficients and without the work that came to zero.
// Replaying it modulo another prime is linear algebra alone.
type trace struct {
	inputs [][]*big.Int // coefficients, by falling monomial
	steps  []step
	shape  [][][]int // the exponents of each term of each element of the reduced basis

	multiplication *multiplication // for a parametrisation, whose normal forms the last step finds
}

type step struct {
	matrix   *matrix
	supports [][]int32 // of the polynomials that it finds
}

// replay returns the result, or nil if this prime takes another course.
func (t *trace) replay(ctx context.Context, f zp.Field) ([][]uint64, error) {
	values := [][]uint64{{1}}
	for _, coefs := range t.inputs {
		values = append(values, residues(f, coefs))
	}
	for _, s := range t.steps {
		result, err := s.matrix.eliminate(ctx, f, values, func() {})
		if err != nil {
			return nil, err
		}
		if !slices.EqualFunc(result.vectors, s.supports, func(v vector, want []int32) bool { return slices.Equal(v.columns, want) }) {
			return nil, nil
		}
		for _, v := range result.vectors {
			values = append(values, v.values)
		}
	}
	return t.result(ctx, f, values), ctx.Err()
}

// result returns vectors that each start with 1: the elements of the basis, or the one of a parametrisation.
// It returns nil if the latter does not exist modulo this prime.
func (t *trace) result(ctx context.Context, f zp.Field, values [][]uint64) [][]uint64 {
	found := values[len(values)-len(t.steps[len(t.steps)-1].supports):]
	if t.multiplication != nil {
		return t.multiplication.parametrise(ctx, f, found)
	}
	return slices.Clone(found)
}

func (t *trace) leads() [][]int {
	leads := make([][]int, len(t.shape))
	for i, exps := range t.shape {
		leads[i] = exps[0]
	}
	return leads
}

func (t *trace) sameShape(u *trace) bool {
	return slices.EqualFunc(t.shape, u.shape, func(a, b [][]int) bool { return slices.EqualFunc(a, b, slices.Equal) })
}

func residues(f zp.Field, coefs []*big.Int) []uint64 {
	values := make([]uint64, len(coefs))
	for k, c := range coefs {
		values[k] = f.FromInt(c)
	}
	return values
}
