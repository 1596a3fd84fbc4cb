package plan

import (
	"math"
	"math/big"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A Value is Poly times 2^Shift.
type Value struct {
	Poly  poly.Poly
	Shift int
}

// Coef returns exactly the value's coefficient that is c in its Poly.
func (v Value) Coef(c *big.Int) *big.Float {
	exact := new(big.Float).SetInt(c)
	return exact.SetMantExp(exact, v.Shift)
}

// Centred returns the value as a polynomial in z, where x = centre + z.
func (v Value) Centred(centre []float64) Value {
	vars := v.Poly.Vars()
	for i, c := range centre {
		if c == 0 || v.Poly.Degree(i) <= 0 {
			continue
		}
		exact := new(big.Rat).SetFloat64(c)
		den := poly.Const(vars, exact.Denom())
		v.Shift -= v.Poly.Degree(i) * (exact.Denom().BitLen() - 1)
		v.Poly = v.Poly.Substitute(i, poly.Var(vars, i).Mul(den).Add(poly.Const(vars, exact.Num())), den)
	}
	return v
}

// Scaled returns the value as a polynomial in z, where x = z × 2^scale.
func (v Value) Scaled(scales []int) Value {
	least := 0
	for _, t := range v.Poly.Terms() {
		least = min(least, dot(t.Exp, scales))
	}
	terms := make([]poly.Term, len(v.Poly.Terms()))
	for i, t := range v.Poly.Terms() {
		terms[i] = poly.Term{Coef: new(big.Int).Lsh(t.Coef, uint(dot(t.Exp, scales)-least)), Exp: t.Exp}
	}
	return Value{poly.New(v.Poly.Vars(), terms), v.Shift + least}
}

// Normalised returns p times a power of two that leaves its largest coefficient, once the parameters
// are scaled, between 2^(-grain-1) and 2^grain.
func Normalised(p poly.Poly, scales []int, grain int) Value {
	if p.IsZero() {
		return Value{Poly: p}
	}
	return Value{p, -nearestMultiple(coefficientBits(p, scales), 2*grain)}
}

// noBits stands for the logarithm of zero.
const noBits = math.MinInt32 / 2

// coefficientBits returns the bit length of the largest coefficient once the parameters are scaled.
func coefficientBits(p poly.Poly, scales []int) int {
	bits := noBits
	for _, t := range p.Terms() {
		bits = max(bits, t.Coef.BitLen()+dot(t.Exp, scales))
	}
	return bits
}

// rowShifts returns s such that dividing entry (i, j) by 2^(s_i + s_j), which keeps the inertia, leaves
// every scaled coefficient below 2^grain. A coarse grain keeps equal entries equal.
func rowShifts(entries [][]poly.Poly, scales []int, grain int) []int {
	bits, shifts := make([][]int, len(entries)), make([]int, len(entries))
	for i, row := range entries {
		for _, p := range row {
			bits[i] = append(bits[i], coefficientBits(p, scales))
		}
		if bits[i][i] != noBits {
			shifts[i] = bits[i][i] / 2
		}
	}
	// After a round, 2 s_i >= t_i + bits_ij - t_j for the earlier shifts t; so s_i + s_j >= bits_ij.
	for range 4 {
		next := make([]int, len(shifts))
		for i, row := range bits {
			excess := noBits
			for j, b := range row {
				excess = max(excess, b-shifts[j])
			}
			next[i] = (shifts[i] + excess + 1) >> 1
		}
		shifts = next
	}
	for i, s := range shifts {
		shifts[i] = nearestMultiple(s, grain)
	}
	return shifts
}

func nearestMultiple(x, grain int) int {
	return int(math.Round(float64(x)/float64(grain))) * grain
}

func dot(a, b []int) int {
	total := 0
	for i := range a {
		total += a[i] * b[i]
	}
	return total
}
