package poles

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/poly"
)

// repairPivots changes a non-singular symmetric matrix by swaps and additions of rows and columns
// until its leading minors are non-zero at one point, which proves that none is identically zero.
func repairPivots(m hermite.Matrix) hermite.Matrix {
	random := rand.New(rand.NewPCG(1, 2))
	for {
		point := make([]*big.Rat, m[0][0].Vars())
		for v := range point {
			point[v] = big.NewRat(random.Int64N(1<<20), 1)
		}
		if repairAt(m, point) {
			return m
		}
	}
}

// repairAt reports false if the matrix is singular at the point.
func repairAt(m hermite.Matrix, point []*big.Rat) bool {
	values := make([][]*big.Rat, len(m))
	for i, row := range m {
		for _, entry := range row {
			values[i] = append(values[i], entry.Eval(point))
		}
	}
	for k := range m {
		if values[k][k].Sign() == 0 {
			j := k + slices.IndexFunc(values[k][k:], func(v *big.Rat) bool { return v.Sign() != 0 })
			if j < k {
				return false
			}
			if values[j][j].Sign() != 0 {
				swap(m, k, j)
				swap(values, k, j)
			} else {
				add(m, k, j, poly.Poly.Add)
				add(values, k, j, func(a, b *big.Rat) *big.Rat { return new(big.Rat).Add(a, b) })
			}
		}
		for i := k + 1; i < len(m); i++ {
			ratio := new(big.Rat).Quo(values[i][k], values[k][k])
			for j := k + 1; j < len(m); j++ {
				values[i][j].Sub(values[i][j], new(big.Rat).Mul(ratio, values[k][j]))
			}
		}
	}
	return true
}

func swap[T any](m [][]T, k, j int) {
	m[k], m[j] = m[j], m[k]
	for _, row := range m {
		row[k], row[j] = row[j], row[k]
	}
}

func add[T any](m [][]T, k, j int, sum func(a, b T) T) {
	for column := range m {
		m[k][column] = sum(m[k][column], m[j][column])
	}
	for _, row := range m {
		row[k] = sum(row[k], row[j])
	}
}
