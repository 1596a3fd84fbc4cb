package groebner

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/zp"
)

// A trace is a run of F4 without its coefficients and without the work that came to zero.
// Replaying it modulo another prime is linear algebra alone.
type trace struct {
	inputs [][]*big.Int // coefficients, by falling monomial
	steps  []step
	shape  [][][]int // the exponents of each term of each element of the reduced basis
}

type step struct {
	matrix   *matrix
	supports [][]int32 // of the polynomials that it finds
}

// replay returns the coefficients of the reduced basis, or nil if this prime takes another course.
func (t *trace) replay(ctx context.Context, f zp.Field) ([]uint64, error) {
	var values [][]uint64
	for _, coefs := range t.inputs {
		values = append(values, residues(f, coefs))
	}
	for _, s := range t.steps {
		result, err := s.matrix.eliminate(ctx, f, values, 1)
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
	return slices.Concat(values[len(values)-len(t.shape):]...), nil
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
