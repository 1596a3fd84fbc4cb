package runtime

import "math"

// An inertiaRow is what the certificate has gathered about one row of a matrix.
type inertiaRow struct {
	radius    float64 // entry (i, j) errs by at most radius_i radius_j
	square    float64 // radius² + γ Σ l² |d| over the pivots so far
	inherited float64 // Σ |l| z over the pivots so far
}

// negativeEigenvalues returns how many every symmetric matrix within the balls has, if it can prove that
// all are non-singular. It reads and overwrites the lower triangle of a, which has len(rows) rows, and
// computes in double words if precise. Each err must be at least 2^-600, and not NaN.
//
// Underflow apart, the factors satisfy H = L D Lᵀ + Δ, with |Δ_ij| <= r_i r_j + γ Σ_k |l_ik d_k l_jk|. By Cauchy
// and Schwarz |Δ_ij| <= f_i f_j, for f_i² = r_i² + γ Σ_k l_ik² |d_k|. So L⁻¹ H L⁻ᵀ = D + R with
// |R_ij| <= z_i z_j, where z_i = f_i + Σ_k<i |l_ik| z_k. Scaled by |D|^-½ on both sides, R has norm at
// most Σ z_k²/|d_k|; below 1, no eigenvalue of D + tR crosses zero for t in [0, 1].
func negativeEigenvalues(a []ball, rows []inertiaRow, precise bool) (negative int, ok bool) {
	n := len(rows)
	gamma := float64(n+4) * unitRoundoff
	if precise {
		gamma = float64(n+4) * doubleWordRoundoff
	}
	setRadii(a, rows)
	total := 0.0
	for last := n - 1; last >= 0; last-- {
		moveBestPivot(a, rows, last)
		pivotRow := a[last*n:][:last+1]
		pivot := pivotRow[last].doubleWord
		size := math.Abs(pivot.hi)
		z := math.Sqrt(rows[last].square+gamma*size) + rows[last].inherited
		// The margin below 1 covers the roundings of the bound itself. The limit on the pivot keeps
		// the effect of underflow in l far below f_i f_j. Both comparisons are false of a NaN.
		if total += z * z / size; !(total < 0.875 && size < 0x1p500) {
			return 0, false
		}
		negative += int(math.Float64bits(pivot.hi) >> 63)
		inverse := doubleWord{hi: 1 / pivot.hi}
		if precise {
			inverse = pivot.reciprocal()
		}
		for i := range pivotRow[:last] {
			row := a[i*n:][:i+1]
			l := pivotRow[i].hi * inverse.hi
			if precise {
				factor := pivotRow[i].times(inverse).negative()
				for j := range row {
					row[j].doubleWord = row[j].plus(factor.times(pivotRow[j].doubleWord))
				}
			} else {
				for j := range row {
					row[j].hi -= l * pivotRow[j].hi
				}
			}
			rows[i].square += gamma * math.Abs(l*pivotRow[i].hi)
			rows[i].inherited += math.Abs(l) * z
		}
	}
	return negative, true
}

// setRadii makes each radius just large enough for the row's diagonal and the rows before it.
func setRadii(a []ball, rows []inertiaRow) {
	for i := range rows {
		row := a[i*len(rows):]
		radius := math.Sqrt(row[i].err)
		for j, earlier := range rows[:i] {
			if row[j].err > radius*earlier.radius {
				radius = row[j].err / earlier.radius
			}
		}
		rows[i] = inertiaRow{radius: radius, square: radius * radius}
	}
}

// moveBestPivot exchanges row last with the one up to it whose diagonal is clearest of its error.
func moveBestPivot(a []ball, rows []inertiaRow, last int) {
	n, best, clearest := len(rows), last, 0.0
	for i, r := range rows[:last+1] {
		if clearance := math.Abs(a[i*n+i].hi) / (r.square + r.inherited*r.inherited); clearance > clearest {
			best, clearest = i, clearance
		}
	}
	if best == last {
		return
	}
	from, to := a[best*n:], a[last*n:]
	for j := 0; j < best; j++ {
		from[j], to[j] = to[j], from[j]
	}
	for i := best + 1; i < last; i++ {
		a[i*n+best], to[i] = to[i], a[i*n+best]
	}
	from[best], to[last] = to[last], from[best]
	rows[best], rows[last] = rows[last], rows[best]
}
