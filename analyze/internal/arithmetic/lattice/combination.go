package lattice

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

const (
	maxUnknowns = 500
	// maxExcess is how much heavier than all rows a combination may be before it is divided.
	maxExcess = 4
)

// An unknown is the coefficient of one monomial in one row's multiplier.
type unknown struct {
	row      int
	monomial []int
}

// combination returns multipliers of the rows, a number for row i, whose sum vanishes at a place and is
// no heavier than row i. It returns nil if it finds none with small coefficients.
func (f *form) combination(p place, i int, samples *[]sample) []poly.Poly {
	unknowns := slices.DeleteFunc(f.unknowns(p, f.weights[i]), func(u unknown) bool { return u.row == i })
	unknowns = append(unknowns, unknown{i, make([]int, f.vars)})
	last := len(unknowns) - 1
	equations, solvable := f.equations(p, unknowns, samples, func(e *echelon) bool { return slices.Contains(e.pivots, last) })
	if !solvable {
		return nil
	}
	return f.lifted(unknowns, equations.solution(last, len(unknowns)))
}

// lightestCombination is like combination, but no multiplier need be a number.
func (f *form) lightestCombination(p place) []poly.Poly {
	var samples []sample
	for weight := slices.Min(f.weights); weight <= slices.Max(f.weights)+maxExcess; weight++ {
		unknowns := f.unknowns(p, weight)
		equations, solvable := f.equations(p, unknowns, &samples, func(e *echelon) bool { return len(e.rows) == len(unknowns) })
		for free := 0; solvable && free < len(unknowns); free++ {
			if !slices.Contains(equations.pivots, free) {
				return f.lifted(unknowns, equations.solution(free, len(unknowns)))
			}
		}
	}
	return nil
}

// equations gathers the conditions on the unknowns at a place. It reports false as soon as they are hopeless.
func (f *form) equations(p place, unknowns []unknown, samples *[]sample, hopeless func(*echelon) bool) (*echelon, bool) {
	equations := &echelon{field: f.field}
	// A random point that adds no equation shows that none is missing.
	for k, rank := 0, -1; rank < len(equations.rows); k++ {
		if rank = len(equations.rows); f.work > maxWork {
			return nil, false
		}
		if k == len(*samples) {
			*samples = append(*samples, p.sample(f))
		}
		at, monomials := f.powers((*samples)[k].point), make([]uint64, len(unknowns))
		for n, u := range unknowns {
			monomials[n] = at(u.monomial)
		}
		for _, condition := range (*samples)[k].conditions {
			equation := make([]uint64, len(unknowns))
			for n, u := range unknowns {
				equation[n] = f.field.Mul(condition[u.row], monomials[n])
			}
			equations.add(equation)
			f.work += float64(len(equation) * (1 + len(equations.rows)))
		}
		if hopeless(equations) {
			return nil, false
		}
	}
	return equations, true
}

// unknowns lists, by rising degree, the multipliers' coefficients in a combination of some weight.
// If they are too many it leaves out the highest degrees.
func (f *form) unknowns(p place, weight int) []unknown {
	var unknowns []unknown
	monomials := [][]int{make([]int, f.vars)}
	for d := 0; 2*d <= weight-slices.Min(f.weights) && len(monomials) <= maxUnknowns; d++ {
		lower := len(unknowns)
		for j := range f.entries {
			for _, m := range monomials {
				if p.admits(m, weight-f.weights[j]) {
					unknowns = append(unknowns, unknown{j, m})
				}
			}
		}
		if len(unknowns) > maxUnknowns {
			return unknowns[:lower]
		}
		monomials = nextDegree(monomials)
	}
	return unknowns
}

// nextDegree takes all monomials of one degree to all of the next.
func nextDegree(monomials [][]int) (next [][]int) {
	for _, m := range monomials {
		for v := range m {
			raised := slices.Clone(m)
			raised[v]++
			if next = append(next, raised); m[v] > 0 {
				break
			}
		}
	}
	return next
}

// lifted reads residues as small fractions, and returns the multipliers with denominators cleared.
func (f *form) lifted(unknowns []unknown, residues []uint64) []poly.Poly {
	values, modulus, common := make([]*big.Rat, len(residues)), new(big.Int).SetUint64(f.field.P), big.NewRat(1, 1)
	for n, residue := range residues {
		value, ok := zp.Rational(new(big.Int).SetUint64(residue), modulus)
		if !ok || value.Num().BitLen()+value.Denom().BitLen() > 40 { // most residues are some larger fraction
			return nil
		}
		values[n] = value
		common.Mul(common, new(big.Rat).SetInt(new(big.Rat).Mul(value, common).Denom()))
	}
	terms := make([][]poly.Term, len(f.entries))
	for n, u := range unknowns {
		terms[u.row] = append(terms[u.row], poly.Term{Coef: values[n].Mul(values[n], common).Num(), Exp: u.monomial})
	}
	multipliers := make([]poly.Poly, len(terms))
	for j := range terms {
		multipliers[j] = poly.New(f.vars, terms[j])
	}
	return multipliers
}

// An echelon is independent rows, each with a 1 at its pivot and a 0 at the pivots of those before it.
type echelon struct {
	field  zp.Field
	rows   [][]uint64
	pivots []int
}

// add reduces a row in place, and keeps it if it is independent.
func (e *echelon) add(row []uint64) {
	for k, pivot := range e.pivots {
		if row[pivot] != 0 {
			e.field.AddMultiple(row[pivot:], e.rows[k][pivot:], e.field.Neg(row[pivot]))
		}
	}
	if pivot := slices.IndexFunc(row, func(x uint64) bool { return x != 0 }); pivot >= 0 {
		inverse := e.field.Inv(row[pivot])
		for n, x := range row {
			row[n] = e.field.Mul(x, inverse)
		}
		e.rows, e.pivots = append(e.rows, row), append(e.pivots, pivot)
	}
}

// solution returns the vector orthogonal to the rows that is 1 in one column without a pivot, and 0 in the others.
func (e *echelon) solution(free, size int) []uint64 {
	x := make([]uint64, size)
	x[free] = 1
	for k, pivot := range slices.Backward(e.pivots) {
		x[pivot] = e.field.Neg(e.field.InnerProduct(e.rows[k], x))
	}
	return x
}
