package slp

import (
	"math"
	"slices"
)

// certificateLimit is 1 less a margin for the roundings in the certificate itself.
const certificateLimit = 0.875

// maxMatrixSize keeps those roundings, at most 2(n+4)² in a chain, within the margin in either precision.
const maxMatrixSize = 128

// inertia factors a symmetric matrix as L D Lᵀ, with its rows in the given order. It returns D and a
// total; if that is below certificateLimit, the exact matrix is non-singular with the inertia of D.
// squares must have r_i² for radii that bound the entries' errors: err_ij <= r_i r_j.
//
// Underflow apart, the factors satisfy H = L D Lᵀ + Δ, with |Δ_ij| <= r_i r_j + γ Σ_k |l_ik d_k l_jk| and
// γ = (n+4)u. By Cauchy and Schwarz |Δ_ij| <= f_i f_j, for f_i² = r_i² + γ Σ_k l_ik² |d_k|. So
// L⁻¹ H L⁻ᵀ = D + R with |R_ij| <= z_i z_j, where z_i = f_i + Σ_k<i |l_ik| z_k. Scaled by |D|^-½ on
// both sides, R has norm at most Σ z_k²/|d_k|; below 1, no eigenvalue of D + tR crosses zero for t in
// [0, 1]. docs/method.md counts the roundings in γ, and treats underflow and overflow.
func (b *builder) inertia(entry func(i, j int) signed, squares []signed, order []int) (pivots []signed, total signed) {
	n := len(order)
	gamma := b.constant(b.Precision.above(times(float64(n+4), b.Precision.unit())))
	// scaled[i][k] is l_ik d_k, and lower[i][k] is l_ik.
	scaled, lower, z := make([][]signed, n), make([][]signed, n), make([]signed, n)
	reduced := func(i, j int) signed {
		value := entry(order[i], order[j])
		for k := range j {
			value = b.add(value, b.mul(lower[i][k], scaled[j][k]).neg())
		}
		return value
	}
	total, allGrowth := zero, zero
	for j := range n {
		pivot := reduced(j, j)
		inverse := b.reciprocal(pivot)
		for i := j + 1; i < n; i++ {
			scaled[i] = append(scaled[i], reduced(i, j))
		}
		for i := j + 1; i < n; i++ {
			lower[i] = append(lower[i], b.mul(scaled[i][j], inverse))
		}
		growth, inherited := b.abs(pivot), zero
		for k := range j {
			size := b.abs(lower[j][k])
			growth = b.add(growth, b.mul(size, b.abs(scaled[j][k])))
			inherited = b.add(inherited, b.mul(size, z[k]))
		}
		z[j] = b.add(b.sqrt(b.add(b.mul(gamma, growth), squares[order[j]])), inherited)
		total = b.add(total, b.mul(b.mul(z[j], z[j]), b.abs(inverse)))
		pivots, allGrowth = append(pivots, pivot), b.add(allGrowth, growth)
	}
	// This limit rejects any overflow in the factors, keeps each reciprocal normal, and keeps the effect
	// of underflow in l far below f_i f_j.
	b.check(allGrowth, Below, math.Ldexp(1, b.Precision.Emax/2))
	b.check(total, Below, certificateLimit)
	return pivots, total
}

// squares returns the squares of constant radii.
func (b *builder) squares(radii []float64) []signed {
	squares := make([]signed, len(radii))
	for i, r := range radii {
		squares[i] = b.constant(b.Precision.above(times(r, r)))
	}
	return squares
}

// radiiFor returns r with err_ij <= r_i r_j. For any positive s, r_i² = s_i max_j err_ij/s_j will do:
// then r_i² r_j² >= (s_i err_ij/s_j)(s_j err_ij/s_i). Repeating that step balances the rows.
func radiiFor(entries [][]bounded, precision Precision) []float64 {
	floor := math.Ldexp(1, -precision.Emax/4)
	errs, radii := make([][]float64, len(entries)), make([]float64, len(entries))
	for i, row := range entries {
		for _, e := range row {
			errs[i] = append(errs[i], max(e.err, times(e.size, precision.unit())))
		}
		radii[i] = max(floor, math.Sqrt(errs[i][i]))
	}
	for range 8 {
		earlier := slices.Clone(radii)
		for i, row := range errs {
			largest := 0.0
			for j, err := range row {
				largest = max(largest, up(err/earlier[j]))
			}
			radii[i] = max(floor, up(math.Sqrt(times(earlier[i], largest))))
		}
	}
	return radii
}
