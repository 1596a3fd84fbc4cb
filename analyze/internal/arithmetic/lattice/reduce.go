// Package lattice finds a smaller polynomial matrix for a quadratic form.
//
// Where solutions run off to infinity, the Hermite matrix of a basis of monomials has poles, and clearing
// them leaves high powers of guard polynomials in its determinant. That costs terms, and ruins the
// floating-point condition far from the guard too. Other bases stay finite there. They are found one row
// at a time: a row plus polynomial multiples of the others may be divisible by a guard polynomial, or
// have a lower degree.
//
// The search is modular, but each step is carried out exactly, so only its success depends on chance.
package lattice

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// maxWork bounds the search, in modular products.
const maxWork = 2e9

// A form is a symmetric matrix with weights: twice the degree of entry (i, j) is at most weight i plus weight j.
type form struct {
	entries [][]poly.Poly
	weights []int
	vars    int
	rank    int // the rows beyond it depend on the others

	field  zp.Field
	random *rand.Rand
	work   float64
}

// Reduce returns a matrix with fewer terms than the symmetric m, with its rows by rising degree, or
// reports false. Wherever it is non-singular and no guard polynomial is zero, it is congruent to m.
// If its determinant could have factors that neither m's nor the guard has, accept has passed it.
func Reduce(ctx context.Context, m [][]poly.Poly, guard []poly.Poly, accept func([][]poly.Poly) bool) ([][]poly.Poly, bool) {
	f := newForm(m)
	var places []place
	for _, g := range guard {
		if p, ok := newHypersurface(g); ok {
			places = append(places, p)
		}
	}
	if !f.descend(ctx, places) {
		return nil, false
	}
	// A basis can be stuck where a larger set of generators is not.
	best := f.byWeight()
	for f.extend(places) {
		f.descend(ctx, places)
		f.keepLightestBasis()
		if len(f.entries) < f.rank || terms(f.entries) >= terms(best) || !accept(f.entries) {
			break
		}
		best = f.byWeight()
	}
	return best, terms(best) < terms(m)
}

// descend takes steps, at each place in turn, until there is none. It reports whether there was any.
func (f *form) descend(ctx context.Context, places []place) (improved bool) {
	for again := true; again && ctx.Err() == nil; improved = improved || again {
		again = false
		for _, p := range places {
			again = f.step(p) || again
		}
		for (again || improved || len(f.entries) > f.rank) && f.step(infinity{}) {
			again = true
		}
	}
	return improved
}

func newForm(m [][]poly.Poly) *form {
	f := &form{rank: len(m), vars: m[0][0].Vars(), random: rand.New(rand.NewPCG(5, 6)), field: zp.Prime(0)}
	for i, row := range m {
		f.entries, f.weights = append(f.entries, slices.Clone(row)), append(f.weights, max(0, row[i].TotalDegree()))
	}
	for i := range m {
		f.setWeight(i)
	}
	return f
}

// setWeight gives a row the least weight that the others allow.
func (f *form) setWeight(i int) {
	weight := -1 << 20
	for j, p := range f.entries[i] {
		if !p.IsZero() && j == i {
			weight = max(weight, p.TotalDegree())
		} else if !p.IsZero() {
			weight = max(weight, 2*p.TotalDegree()-f.weights[j])
		}
	}
	f.weights[i] = weight
}

// rowsByWeight returns the numbers of the rows, lightest first.
func (f *form) rowsByWeight() []int {
	rows := make([]int, len(f.entries))
	for i := range rows {
		rows[i] = i
	}
	slices.SortStableFunc(rows, func(i, j int) int { return cmp.Compare(f.weights[i], f.weights[j]) })
	return rows
}

func (f *form) byWeight() [][]poly.Poly {
	rows, sorted := f.rowsByWeight(), make([][]poly.Poly, len(f.entries))
	for a, i := range rows {
		for _, j := range rows {
			sorted[a] = append(sorted[a], f.entries[i][j])
		}
	}
	return sorted
}

// step improves one row at a place, if it can.
func (f *form) step(p place) bool {
	var samples []sample // shared by the rows
	for _, i := range f.rowsByWeight() {
		if combination := f.combination(p, i, &samples); combination != nil && f.replace(i, combination, p.divisor(f.vars)) {
			return true
		}
	}
	return false
}

// replace makes basis element i the combination of the basis over the divisor, if the matrix stays
// polynomial. The combination's i-th multiplier is a non-zero number.
func (f *form) replace(i int, combination []poly.Poly, divisor poly.Poly) bool {
	combine := func(row []poly.Poly) (poly.Poly, bool) {
		sum := poly.Int(f.vars, 0)
		for j, p := range row {
			sum = sum.Add(p.Mul(combination[j]))
			f.work += 100 * float64(len(p.Terms())) * float64(len(combination[j].Terms()))
		}
		return sum.Div(divisor)
	}
	row, divides := make([]poly.Poly, len(f.entries)), true
	for j := 0; j < len(row) && divides; j++ {
		row[j], divides = combine(f.entries[j])
	}
	if divides {
		row[i], divides = combine(row)
	}
	if !divides {
		return false
	}
	for j, p := range row {
		f.entries[i][j], f.entries[j][i] = p, p
	}
	if f.setWeight(i); !slices.ContainsFunc(row, func(p poly.Poly) bool { return !p.IsZero() }) {
		f.remove(i)
	}
	return true
}

func terms(m [][]poly.Poly) (count int) {
	for i, row := range m {
		for _, p := range row[:i+1] {
			count += len(p.Terms())
		}
	}
	return count
}
