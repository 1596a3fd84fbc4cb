package poles

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/poly"
)

// blocks splits a non-singular symmetric matrix into the diagonal blocks that its zeros leave, each
// without integer content and with no leading minor identically zero.
func blocks(m hermite.Matrix) (result []hermite.Matrix) {
	taken := make([]bool, len(m))
	for first := range slices.Backward(m) {
		if taken[first] {
			continue
		}
		taken[first] = true
		rows := []int{first}
		for k := 0; k < len(rows); k++ {
			for j, entry := range m[rows[k]] {
				if !taken[j] && !entry.IsZero() {
					rows, taken[j] = append(rows, j), true
				}
			}
		}
		// Starting from the highest power, the leading minors are subresultants, which are short.
		slices.SortFunc(rows, func(a, b int) int { return b - a })
		result = append(result, repairPivots(primitiveBlock(m, rows)))
	}
	return result
}

func primitiveBlock(m hermite.Matrix, rows []int) hermite.Matrix {
	content := new(big.Int)
	for _, i := range rows {
		for _, j := range rows {
			content.GCD(nil, nil, content, m[i][j].Content())
		}
	}
	block := make(hermite.Matrix, len(rows))
	for k, i := range rows {
		for _, j := range rows {
			block[k] = append(block[k], quotient(m[i][j], poly.Const(m[i][j].Vars(), content)))
		}
	}
	return block
}
