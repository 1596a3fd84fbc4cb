package lattice

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A place is where a combination of rows is to vanish: a hypersurface, or infinity.
type place interface {
	// divisor is what the combination is then divided by.
	divisor(vars int) poly.Poly
	// admits reports whether a multiplier may have a monomial, given twice the degree that it may reach.
	admits(monomial []int, reach int) bool
	// sample returns the conditions at a new random point of the place.
	sample(f *form) sample
}

// A sample is a point, and vectors that a combination's value there must be orthogonal to.
type sample struct {
	point      []uint64
	conditions [][]uint64
}

// infinity is where only the terms of the highest degree that the weights allow count.
type infinity struct{}

func (infinity) divisor(vars int) poly.Poly { return poly.Int(vars, 1) }

func (infinity) admits(monomial []int, reach int) bool { return 2*degree(monomial) == reach }

func (infinity) sample(f *form) sample {
	point := f.randomPoint()
	return sample{point, f.matrixAt(point, func(i, j int, exp []int) uint64 {
		if 2*degree(exp) == f.weights[i]+f.weights[j] {
			return 1
		}
		return 0
	})}
}

// A hypersurface is the zeros of a polynomial of degree 1 in some variable, so that points are easy to find.
type hypersurface struct {
	poly     poly.Poly
	variable int
	leading  []int // in the order by degree; multipliers are reduced modulo the polynomial
}

func newHypersurface(g poly.Poly) (hypersurface, bool) {
	h := hypersurface{poly: g}
	h.leading = slices.MaxFunc(g.Terms(), func(a, b poly.Term) int { return degree(a.Exp) - degree(b.Exp) }).Exp
	for h.variable = range g.Vars() {
		if g.Degree(h.variable) == 1 {
			return h, true
		}
	}
	return h, false
}

func (h hypersurface) divisor(int) poly.Poly { return h.poly }

func (h hypersurface) admits(monomial []int, reach int) bool {
	for v, e := range h.leading {
		if monomial[v] < e {
			return 2*degree(monomial) <= reach
		}
	}
	return false
}

// sample asks for a vector v of the matrix's kernel, so that the row divides. The diagonal must divide
// twice: it does if the derivative across the hypersurface pairs v with the whole kernel to zero.
func (h hypersurface) sample(f *form) sample {
	point, coeffs := f.randomPoint(), h.poly.Coeffs(h.variable)
	one := func([]int) uint64 { return 1 }
	powers := f.powers(point)
	point[h.variable] = f.field.Mul(f.field.Neg(f.valueAt(coeffs[0], powers, one)), f.field.Inv(f.valueAt(coeffs[1], powers, one)))

	rows := echelon{field: f.field}
	for _, row := range f.matrixAt(point, func(int, int, []int) uint64 { return 1 }) {
		rows.add(row)
	}
	// x times the derivative in x does as well, unless the hypersurface is x = 0.
	across := f.matrixAt(point, func(_, _ int, exp []int) uint64 { return uint64(exp[h.variable]) })
	if point[h.variable] == 0 {
		moved := slices.Clone(point)
		moved[h.variable] = 1
		across = f.matrixAt(moved, func(_, _ int, exp []int) uint64 { return uint64(max(0, exp[h.variable]*(2-exp[h.variable]))) })
	}
	conditions := slices.Clone(rows.rows)
	for free := range f.entries {
		if slices.Contains(rows.pivots, free) {
			continue
		}
		kernel, paired := rows.solution(free, len(f.entries)), make([]uint64, len(f.entries))
		for i, row := range across {
			paired[i] = f.field.InnerProduct(row, kernel)
		}
		conditions = append(conditions, paired)
	}
	return sample{point, conditions}
}

func (f *form) randomPoint() []uint64 {
	point := make([]uint64, f.vars)
	for v := range point {
		point[v] = f.random.Uint64N(f.field.P)
	}
	return point
}

// powers returns a function for the value of a monomial at a point.
func (f *form) powers(point []uint64) func(exp []int) uint64 {
	table := make([][]uint64, len(point))
	for v := range table {
		table[v] = []uint64{1}
	}
	return func(exp []int) uint64 {
		value := uint64(1)
		for v, e := range exp {
			for len(table[v]) <= e {
				table[v] = append(table[v], f.field.Mul(table[v][len(table[v])-1], point[v]))
			}
			value = f.field.Mul(value, table[v][e])
		}
		return value
	}
}

// valueAt evaluates p with each term multiplied by a small factor.
func (f *form) valueAt(p poly.Poly, monomial func(exp []int) uint64, factor func(exp []int) uint64) (sum uint64) {
	for _, t := range p.Terms() {
		if k := factor(t.Exp); k != 0 {
			sum = f.field.Add(sum, f.field.Mul(f.field.Mul(k, f.field.FromInt(t.Coef)), monomial(t.Exp)))
		}
	}
	f.work += 12 * float64(len(p.Terms()))
	return sum
}

func (f *form) matrixAt(point []uint64, factor func(i, j int, exp []int) uint64) [][]uint64 {
	values, monomial := make([][]uint64, len(f.entries)), f.powers(point)
	for i, row := range f.entries {
		values[i] = make([]uint64, len(row))
		for j, p := range row[:i+1] {
			values[i][j] = f.valueAt(p, monomial, func(exp []int) uint64 { return factor(i, j, exp) })
			values[j][i] = values[i][j]
		}
	}
	return values
}

func degree(monomial []int) (sum int) {
	for _, e := range monomial {
		sum += e
	}
	return sum
}
