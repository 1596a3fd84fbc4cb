package hermite

import (
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// absent is the valuation of a zero entry, which any power divides.
const absent = math.MaxInt32 / 4

// rowShifts returns integers d with v[i][j] + d[i] + d[j] >= 0, none of which could be lower.
func rowShifts(v [][]int) []int {
	// Each of two starts is lowered until it is tight: enough for each row to mend half of its worst
	// entry, or each row in turn mending all that the earlier ones left.
	halves, greedy := make([]int, len(v)), make([]int, len(v))
	for i, row := range v {
		if worst := slices.Min(row); worst != absent {
			halves[i] = (1 - worst) >> 1
		}
		if greedy[i] = halves[i]; row[i] != absent {
			greedy[i] = (1 - row[i]) >> 1
		}
		for j := range i {
			greedy[i] = max(greedy[i], -row[j]-greedy[j])
		}
	}
	for _, d := range [][]int{halves, greedy} {
		for i, row := range v {
			lowest := (1 - row[i]) >> 1
			for j := range row {
				if j != i {
					lowest = max(lowest, -row[j]-d[j])
				}
			}
			if lowest > -absent/4 {
				d[i] = lowest
			}
		}
	}
	if total(halves) < total(greedy) {
		return halves
	}
	return greedy
}

// shifts is rowShifts where the whole matrix may also be multiplied once by the factor, if free.
func shifts(v [][]int, free bool) (rows []int, whole int) {
	rows = rowShifts(v)
	if free {
		raised := square[int](len(v))
		for i := range v {
			for j, e := range v[i] {
				raised[i][j] = min(e+1, absent)
			}
		}
		if other := rowShifts(raised); 2*total(other)+len(v) < 2*total(rows) {
			return other, 1
		}
	}
	return rows, 0
}

func valuations(matrix [][]fraction, of func(fraction) int) [][]int {
	v := square[int](len(matrix))
	for i, row := range matrix {
		for j, a := range row {
			if v[i][j] = absent; !a.isZero() {
				v[i][j] = of(a)
			}
		}
	}
	return v
}

// cleared returns c D H D for a symmetric H, with D diagonal and c positive on the domain, chosen so
// that the entries are polynomials with few common factors. It also returns D.
func (q *quotient) cleared(h [][]fraction) (Matrix, []fraction) {
	whole, diagonal := q.ring.one(), make([]fraction, len(h))
	for i := range diagonal {
		diagonal[i] = q.ring.one()
	}
	for k, g := range q.guard {
		sign := fixedSign(q.domain.signs(g, 0))
		rows, once := shifts(valuations(h, func(a fraction) int { return a.powers[k] }), sign != 0)
		for i, e := range rows {
			diagonal[i].powers[k] = e
		}
		if whole.powers[k] = once; once*sign < 0 {
			whole.scale.Neg(whole.scale)
		}
	}
	for _, base := range coprimeBase(h) {
		rows, once := shifts(valuations(h, func(a fraction) int {
			return multiplicity(a.scale.Num(), base) - multiplicity(a.scale.Denom(), base)
		}), true)
		for i, e := range rows {
			diagonal[i].scale.Mul(diagonal[i].scale, power(base, e))
		}
		whole.scale.Mul(whole.scale, power(base, once))
	}
	matrix := square[poly.Poly](len(h))
	for i := range h {
		for j := range i + 1 {
			matrix[i][j] = q.ring.expanded(scaled(h[i][j], whole, diagonal[i], diagonal[j]))
			matrix[j][i] = matrix[i][j]
		}
	}
	return matrix, diagonal
}

// clearedProduct returns a positive multiple of a multiplication matrix, in the basis scaled by diagonal.
func (q *quotient) clearedProduct(m [][]fraction, diagonal []fraction) Matrix {
	entries, whole := square[fraction](len(m)), q.ring.one()
	content, denominator := new(big.Int), big.NewInt(1)
	for i := range m {
		for j, a := range m[i] {
			if a.isZero() {
				continue
			}
			a = q.ring.quo(scaled(a, diagonal[j]), diagonal[i])
			for k, e := range a.powers {
				whole.powers[k] = max(whole.powers[k], -e)
			}
			entries[i][j], denominator = a, lcm(denominator, a.scale.Denom())
			content.GCD(nil, nil, content, a.scale.Num())
		}
	}
	if content.Sign() != 0 {
		whole.scale.SetFrac(denominator, content)
	}
	for k, g := range q.guard {
		if whole.powers[k]%2 != 0 && fixedSign(q.domain.signs(g, 0)) <= 0 {
			whole.powers[k]++
		}
	}
	matrix := square[poly.Poly](len(m))
	for i := range m {
		for j, a := range entries[i] {
			matrix[i][j] = q.ring.expanded(scaled(a, whole))
		}
	}
	return matrix
}

// scaled returns a times fractions whose rest is 1.
func scaled(a fraction, units ...fraction) fraction {
	if a.isZero() {
		return a
	}
	for _, u := range units {
		a.scale, a.powers = new(big.Rat).Mul(a.scale, u.scale), added(a.powers, u.powers)
	}
	return a
}

// coprimeBase returns coprime numbers whose powers make up each denominator and each row's content.
// What is left of a numerator after taking them out is an integer, which needs no care.
func coprimeBase(h [][]fraction) []*big.Int {
	pending := []*big.Int{big.NewInt(2), big.NewInt(3), big.NewInt(5), big.NewInt(7)}
	for i, row := range h {
		content := new(big.Int)
		for j, a := range row {
			if a.isZero() {
				continue
			}
			if content.GCD(nil, nil, content, a.scale.Num()); j <= i {
				pending = append(pending, a.scale.Denom())
			}
		}
		pending = append(pending, content)
	}
	var base []*big.Int
	for k := 0; k < len(pending); k++ {
		n, gcd := pending[k], new(big.Int)
		if n.BitLen() <= 1 {
			continue
		}
		at := slices.IndexFunc(base, func(b *big.Int) bool { return gcd.GCD(nil, nil, b, n).BitLen() > 1 })
		switch {
		case at < 0:
			base = append(base, n)
		case gcd.Cmp(base[at]) == 0:
			pending = append(pending, new(big.Int).Quo(n, gcd))
		default:
			pending = append(pending, gcd, new(big.Int).Quo(base[at], gcd), new(big.Int).Quo(n, gcd))
			base = slices.Delete(base, at, at+1)
		}
	}
	return base
}

func multiplicity(n, base *big.Int) int {
	rest, remainder := new(big.Int).Set(n), new(big.Int)
	for k := 0; ; k++ {
		if rest.QuoRem(rest, base, remainder); remainder.Sign() != 0 {
			return k
		}
	}
}

func power(base *big.Int, e int) *big.Rat {
	result := new(big.Rat).SetInt(new(big.Int).Exp(base, big.NewInt(int64(max(e, -e))), nil))
	if e < 0 {
		return result.Inv(result)
	}
	return result
}
