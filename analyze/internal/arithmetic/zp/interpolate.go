package zp

import "iter"

// An Interpolator finds polynomials from their values at fixed points. It holds the inverse of their
// Vandermonde matrix, so it suits many uses at up to some hundreds of points. It is safe for concurrent use.
type Interpolator struct {
	field Field
	rows  [][]uint64 // row k gives coefficient k
}

// NewInterpolator prepares interpolation at the distinct points xs.
func (f Field) NewInterpolator(xs []uint64) *Interpolator {
	rows := make([][]uint64, len(xs))
	for k := range rows {
		rows[k] = make([]uint64, len(xs))
	}
	for i, basis := range f.LagrangeBasis(xs) {
		for k, c := range basis.Poly {
			rows[k][i] = f.Mul(c, basis.Weight)
		}
	}
	return &Interpolator{f, rows}
}

// Coefficients writes to dst, constant first, the coefficients of the polynomial with the values ys.
// Both have an entry for each point, and must not overlap.
func (in *Interpolator) Coefficients(dst, ys []uint64) {
	for k, row := range in.rows {
		dst[k] = in.field.InnerProduct(row, ys)
	}
}

// Interpolate returns the polynomial of least degree with the values ys at the distinct points xs.
func (f Field) Interpolate(xs, ys []uint64) Poly {
	sum := make(Poly, len(xs))
	for i, basis := range f.LagrangeBasis(xs) {
		f.AddMultiple(sum, basis.Poly, f.Mul(basis.Weight, ys[i]))
	}
	return Trim(sum)
}

// A Cardinal polynomial is 1/Weight at one point, and zero at the others.
type Cardinal struct {
	Poly   Poly
	Weight uint64
}

// LagrangeBasis yields the cardinal polynomial of each of the distinct points. They share their memory.
func (f Field) LagrangeBasis(xs []uint64) iter.Seq2[int, Cardinal] {
	n := len(xs)
	all, basis := make(Poly, n+1), make(Poly, n)
	all[n] = 1
	for i, x := range xs { // the product so far is all[n-i:]
		copy(basis, all[n-i:])
		f.AddMultiple(all[n-i-1:], basis[:i+1], f.Neg(x))
	}
	weights, derivative := make([]uint64, n), f.Derivative(all)
	for i, x := range xs {
		weights[i] = f.Eval(derivative, x)
	}
	f.InvertAll(weights)
	return func(yield func(int, Cardinal) bool) {
		for i, x := range xs {
			carry, scalar := uint64(0), f.Scalar(x)
			for k := n - 1; k >= 0; k-- {
				carry = f.Add(f.MulScalar(carry, scalar), all[k+1])
				basis[k] = carry
			}
			if !yield(i, Cardinal{basis, weights[i]}) {
				return
			}
		}
	}
}
