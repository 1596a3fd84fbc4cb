package runtime

import (
	"math/big"
	"slices"
)

// An intMatrix is a square matrix whose entries are read-only and may be shared.
type intMatrix [][]*big.Int

// An eliminator finds the inertia of symmetric integer matrices, reusing its memory.
type eliminator struct {
	lower            []big.Int // the lower triangle, row by row
	open             []int     // the rows not yet eliminated
	sizes            []int
	left, right, rem big.Int
}

// inertia returns the signature and the rank of a symmetric matrix, of which it reads the lower triangle.
func (e *eliminator) inertia(m intMatrix) (signature, rank int) {
	n, bits := len(m), 0
	for i, row := range m {
		for _, x := range row[:i+1] {
			bits = max(bits, x.BitLen())
		}
	}
	// Exact elimination works on numbers of up to n×bits bits. Far fewer decide most matrices.
	for precision := 120; 8*precision <= n*bits; precision *= 4 {
		if signature, ok := e.roundedSignature(m, precision); ok {
			return signature, n
		}
	}
	e.load(m, func(z *big.Int, i, j int) { z.Set(m[i][j]) })
	if n > 3 && bits > 128 {
		e.removeCommonFactors()
	}
	return e.eliminate(true)
}

// roundedSignature tries to prove m non-singular and find its signature from its leading bits.
//
// Let H be m with rows and columns scaled so that the diagonal has about precision bits. Rounding H
// to integers, and then each of up to n-1 updates of an entry, is an exact elimination of H + E with
// |E_ij| < n, so that the norm of E is below n². Hence H lies between the two matrices whose pivots
// come out for H - n²I and H + n²I. Eigenvalues rise with the matrix: if those two are non-singular
// and have one signature, so has H.
func (e *eliminator) roundedSignature(m intMatrix, precision int) (signature int, ok bool) {
	n := len(m)
	e.sizes = e.sizes[:0]
	for i, row := range m {
		size := row[i].BitLen()
		for j := 0; size == 0 && j < n; j++ {
			size = m[max(i, j)][min(i, j)].BitLen()
		}
		e.sizes = append(e.sizes, size/2)
	}
	for _, margin := range [2]int{-n * n, n * n} {
		e.load(m, func(z *big.Int, i, j int) {
			if shift := precision - e.sizes[i] - e.sizes[j]; shift >= 0 {
				z.Lsh(m[i][j], uint(shift))
			} else {
				z.Rsh(m[i][j], uint(-shift))
			}
			if i == j {
				z.Add(z, e.left.SetInt64(int64(margin)))
			}
		})
		found, rank := e.eliminate(false)
		if rank < n || margin > 0 && found != signature {
			return 0, false
		}
		signature = found
	}
	return signature, true
}

func (e *eliminator) load(m intMatrix, set func(z *big.Int, i, j int)) {
	if size := len(m) * (len(m) + 1) / 2; len(e.lower) < size {
		e.lower = make([]big.Int, size)
	}
	e.open = e.open[:0]
	for i := range m {
		e.open = append(e.open, i)
		for j := 0; j <= i; j++ {
			set(e.at(i, j), i, j)
		}
	}
}

func (e *eliminator) at(i, j int) *big.Int {
	row := max(i, j)
	return &e.lower[row*(row+1)/2+min(i, j)]
}

// removeCommonFactors divides each row and its column by a factor that they share. Such factors come
// from clearing denominators, and would grow with every step.
func (e *eliminator) removeCommonFactors() {
	for _, i := range e.open {
		common, diagonal := &e.left, e.at(i, i)
		common.SetInt64(0)
		for k := len(e.open) - 1; k >= 0 && common.BitLen() != 1; k-- {
			common.GCD(nil, nil, common, e.at(i, k))
		}
		if common.BitLen() <= 1 {
			continue
		}
		common.GCD(nil, nil, common, e.right.Quo(diagonal, common)) // the diagonal is divided twice
		diagonal.Quo(diagonal, common)
		for _, j := range e.open {
			e.at(i, j).Quo(e.at(i, j), common)
		}
	}
}

// eliminate runs symmetric Gaussian elimination: either Bareiss's, in which every entry is a minor
// and every division exact, or the ordinary one with each update rounded to an integer.
func (e *eliminator) eliminate(exact bool) (signature, rank int) {
	var previous *big.Int
	for ; ; rank++ {
		k := e.choosePivot(exact)
		if k < 0 {
			return signature, rank
		}
		p := e.open[k]
		e.open = slices.Delete(e.open, k, k+1)
		pivot := e.at(p, p)
		for count, i := range e.open {
			for _, j := range e.open[:count+1] {
				entry := e.at(i, j)
				e.right.Mul(e.at(i, p), e.at(j, p))
				switch {
				case !exact:
					e.left.QuoRem(&e.right, pivot, &e.rem)
					entry.Sub(entry, &e.left)
				case previous == nil:
					entry.Sub(e.left.Mul(entry, pivot), &e.right)
				default:
					entry.QuoRem(e.left.Sub(e.left.Mul(entry, pivot), &e.right), previous, &e.rem)
				}
			}
		}
		if exact && previous != nil {
			signature += pivot.Sign() * previous.Sign()
		} else {
			signature += pivot.Sign()
		}
		previous = pivot
	}
}

// choosePivot returns the place in open of a non-zero diagonal entry, or -1. The smallest keeps
// minors short, and the largest keeps rounded entries from growing.
func (e *eliminator) choosePivot(exact bool) int {
	best, bestSize := -1, 0
	for k, i := range e.open {
		if size := e.at(i, i).BitLen(); size > 0 && (best < 0 || (size < bestSize) == exact) {
			best, bestSize = k, size
		}
	}
	if best >= 0 || !exact {
		return best
	}
	// The diagonal is zero: adding row and column j to i puts twice their entry on it.
	for k, i := range e.open {
		for _, j := range e.open[:k] {
			if e.at(i, j).Sign() != 0 {
				for _, column := range e.open {
					e.at(i, column).Add(e.at(i, column), e.at(j, column))
				}
				e.at(i, i).Lsh(e.at(i, j), 1)
				return k
			}
		}
	}
	return -1
}

// timesSymmetric returns the product of two matrices, which must be symmetric.
func (m intMatrix) timesSymmetric(other intMatrix) intMatrix {
	result, product := newIntMatrix(len(m)), new(big.Int)
	for i, row := range m {
		for j := 0; j <= i; j++ {
			for k, x := range row {
				result[i][j].Add(result[i][j], product.Mul(x, other[k][j]))
			}
			result[j][i] = result[i][j]
		}
	}
	return result
}

func newIntMatrix(n int) intMatrix {
	m := make(intMatrix, n)
	for i := range m {
		m[i] = newInts(n)
	}
	return m
}

func newInts(n int) []*big.Int {
	pointers, values := make([]*big.Int, n), make([]big.Int, n)
	for i := range pointers {
		pointers[i] = &values[i]
	}
	return pointers
}

// lcm returns the least common multiple of two positive numbers.
func lcm(a, b *big.Int) *big.Int {
	z := new(big.Int).GCD(nil, nil, a, b)
	return z.Mul(z.Quo(b, z), a)
}
