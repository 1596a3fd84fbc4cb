package tape

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// An algebra is a prime field with a root adjoined for each level above 0. An element of a level lists its
// coefficients by rising powers of that level's root, each an element of the level below. So an element
// of a lower level is a prefix.
type algebra struct {
	zp.Field
	moduli  [][]uint64 // by level, from 1: the root's monic polynomial without its leading term
	weights []uint64   // random, for hashing
}

func (a *algebra) size(level int) int {
	if level == 0 {
		return 1
	}
	return len(a.moduli[level-1])
}

// levelOf returns the lowest level whose elements have at least size coefficients.
func (a *algebra) levelOf(size int) (level int) {
	for a.size(level) < size {
		level++
	}
	return level
}

// addProduct adds ±xy to sum, which is at least as long as either.
func (a *algebra) addProduct(sum, x, y []uint64, negative bool) {
	if len(x) < len(y) {
		x, y = y, x
	}
	switch {
	case len(y) == 1:
		c := y[0]
		if negative {
			c = a.Neg(c)
		}
		for i, v := range x {
			sum[i] = a.Add(sum[i], a.Mul(v, c))
		}
		return
	case len(x) > len(y):
		for i := 0; i < len(x); i += len(y) {
			a.addProduct(sum[i:], x[i:i+len(y)], y, negative)
		}
		return
	}
	level, n := a.levelOf(len(x)), len(x)
	step, wide := a.size(level-1), make([]uint64, 2*n)
	for i := 0; i < n; i += step {
		a.addProduct(wide[i:], x, y[i:i+step], negative)
	}
	for i := 2*n - 2*step; i >= n; i -= step {
		a.addProduct(wide[i-n:], a.moduli[level-1], wide[i:i+step], true)
	}
	for i, v := range wide[:n] {
		sum[i] = a.Add(sum[i], v)
	}
}

// inverse solves xy = 1 for y. It fails if x is zero at some choice of the roots.
func (a *algebra) inverse(x []uint64) ([]uint64, bool) {
	n := len(x)
	if n == 1 {
		return []uint64{a.Inv(x[0])}, x[0] != 0
	}
	if modulus := a.moduli[a.levelOf(n)-1]; 2*a.size(a.levelOf(n)-1) == n && slices.Max(modulus[n/2:]) == 0 {
		return a.inverseByNorm(x, modulus[:n/2])
	}
	rows := make([][]uint64, n)
	for i := range rows {
		rows[i] = make([]uint64, n+1)
	}
	for j := range n {
		unit, column := make([]uint64, n), make([]uint64, n)
		unit[j] = 1
		a.addProduct(column, x, unit, false)
		for i, v := range column {
			rows[i][j] = v
		}
	}
	rows[0][n] = 1
	for j := range n {
		k := slices.IndexFunc(rows[j:], func(row []uint64) bool { return row[j] != 0 })
		if k < 0 {
			return nil, false
		}
		pivot := make([]uint64, n+1)
		a.AddMultiple(pivot, rows[j+k], a.Inv(rows[j+k][j]))
		rows[j+k] = rows[j]
		rows[j] = pivot
		for i, row := range rows {
			if i != j && row[j] != 0 {
				a.AddMultiple(row[j:], pivot[j:], a.Neg(row[j]))
			}
		}
	}
	y := make([]uint64, n)
	for i, row := range rows {
		y[i] = row[n]
	}
	return y, true
}

// inverseByNorm inverts x at a level whose root is one of r² + m.
func (a *algebra) inverseByNorm(x, m []uint64) ([]uint64, bool) {
	half := len(m)
	room := make([]uint64, 4*half)
	square, norm, y := room[:half], room[half:2*half], room[2*half:]
	a.addProduct(square, x[half:], x[half:], false)
	a.addProduct(norm, square, m, false)
	a.addProduct(norm, x[:half], x[:half], false)
	scale, ok := a.inverse(norm)
	if ok {
		a.addProduct(y, x[:half], scale, false)
		a.addProduct(y[half:], x[half:], scale, true)
	}
	return y, ok
}

// monic returns the modulus for a root of a polynomial, given the image of each coefficient's node.
func (a *algebra) monic(coeffs []Value, image func(Value) []uint64) ([]uint64, bool) {
	if slices.ContainsFunc(coeffs, func(c Value) bool { return len(image(c)) == 0 }) {
		return nil, false
	}
	degree, step := len(coeffs)-1, a.size(len(a.moduli))
	scale, ok := a.inverse(image(coeffs[degree]))
	if !ok {
		return nil, false
	}
	modulus := make([]uint64, degree*step)
	for i, c := range coeffs[:degree] {
		a.addProduct(modulus[i*step:], image(c), scale, c.Negated() != coeffs[degree].Negated())
	}
	return modulus, true
}

func (a *algebra) hash(x []uint64) uint64 {
	if len(x) == 1 {
		return x[0]
	}
	return a.Add(x[0], a.InnerProduct(x[1:], a.weights))
}
