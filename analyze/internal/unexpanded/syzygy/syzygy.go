// Package syzygy finds identities Σ s_i F_i = 0 among a model's equations. Where they have full rank on the
// surplus equations, those follow from the others, so that a root of a square subsystem is a solution.
package syzygy

import (
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/poly"
)

// maxProducts bounds the unknowns of the linear system.
const maxProducts = 700

type finder struct {
	unknowns int
	cosines  []int
	random   *rand.Rand
}

// Find returns rows s, with an entry for each equation, whose identities hold wherever cos² + sin² = 1 for
// each of the given cosines and the variable after it.
//
// It looks among multipliers that are linear in the unknowns or, with angles, in the equations' two sides:
// A = B for rotations gives (A - B)ᵀ(A + B) + (A + B)ᵀ(A - B) = 0.
func Find(equations []poly.Poly, unknowns int, cosines []int) (rows [][]poly.Poly) {
	f := &finder{unknowns, cosines, groebner.Random(equations)}
	vars, m := equations[0].Vars(), len(equations)
	all := append(slices.Clone(equations), poly.Int(vars, 1))
	for v := 0; v < unknowns && len(cosines) == 0; v++ {
		all = append(all, poly.Var(vars, v))
	}
	if len(cosines) > 0 {
		all = append(all, f.sides(equations)...)
	}
	// Dropping the last of each dependent set leaves no multiplier that is zero, or that is zero at all solutions.
	for _, dependency := range f.kernel(all, len(all), func(_ zp.Field, values []uint64) []uint64 { return values }) {
		last := len(dependency) - 1
		for dependency[last].Sign() == 0 {
			last--
		}
		if last >= m {
			all[last] = poly.Poly{}
		}
	}
	all = slices.DeleteFunc(all, poly.Poly.IsZero)
	var products [][2]int
	for i := range equations {
		for j := i; j < len(all); j++ {
			if j >= m || len(cosines) > 0 {
				products = append(products, [2]int{i, j})
			}
		}
	}
	if len(products) > maxProducts {
		return nil
	}
	for _, factors := range f.kernel(all, len(products), func(field zp.Field, values []uint64) (row []uint64) {
		for _, p := range products {
			row = append(row, field.Mul(values[p[0]], values[p[1]]))
		}
		return row
	}) {
		row := slices.Repeat([]poly.Poly{poly.Int(vars, 0)}, m)
		for k, p := range products {
			row[p[0]] = row[p[0]].Add(all[p[1]].Scale(factors[k]))
		}
		rows = append(rows, row)
	}
	return rows
}

// sides returns each equation's terms in the unknowns that share terms with the first, and those with no
// unknown. It adds a coefficient of either side, since one of those is the scale that the equations were cleared by.
func (f *finder) sides(equations []poly.Poly) (parts []poly.Poly) {
	near := make([]bool, f.unknowns)
	near[f.cosines[0]] = true
	isNear := func(t poly.Term) bool {
		for v, e := range t.Exp[:f.unknowns] {
			if e > 0 && (near[v] || v > 0 && near[v-1] && slices.Contains(f.cosines, v-1)) {
				return true
			}
		}
		return false
	}
	isFree := func(t poly.Term) bool { return slices.Max(t.Exp[:f.unknowns]) == 0 }
	for range 3 {
		for _, p := range equations {
			for _, t := range p.Terms() {
				if isNear(t) {
					for v, e := range t.Exp[:f.unknowns] {
						near[v] = near[v] || e > 0
					}
				}
			}
		}
	}
	part := func(p poly.Poly, keep func(poly.Term) bool) poly.Poly {
		return poly.New(p.Vars(), slices.DeleteFunc(slices.Clone(p.Terms()), func(t poly.Term) bool { return !keep(t) }))
	}
	for _, side := range []func(poly.Term) bool{isNear, func(t poly.Term) bool { return !isNear(t) && !isFree(t) }} {
		if p := part(equations[0], side); !p.IsZero() {
			for v := range f.unknowns {
				p = p.Coeffs(v)[p.Degree(v)]
			}
			parts = append(parts, p.Normal())
		}
	}
	for _, p := range equations {
		parts = append(parts, part(p, isNear), part(p, isFree))
	}
	return slices.DeleteFunc(parts, poly.Poly.IsZero)
}

// kernel returns the integer vectors that are orthogonal to row, of the polynomials' values, at every point.
func (f *finder) kernel(polys []poly.Poly, size int, row func(zp.Field, []uint64) []uint64) [][]*big.Int {
	return restate.Kernel(size, 1, f.random, func() zp.Field { return zp.RandomPrime(f.random) }, func(c *restate.Conditions) {
		residues := make([][]uint64, len(polys))
		for i, p := range polys {
			for _, t := range p.Terms() {
				residues[i] = append(residues[i], c.FromInt(t.Coef))
			}
		}
		for isNew := true; isNew; {
			point, values := restate.PointOnCircles(c.Field, polys[0].Vars(), f.cosines, f.random), make([]uint64, len(polys))
			for i, p := range polys {
				for k, t := range p.Terms() {
					x := residues[i][k]
					for v, e := range t.Exp {
						for range e {
							x = c.Mul(x, point[v])
						}
					}
					values[i] = c.Add(values[i], x)
				}
			}
			isNew = c.Require(row(c.Field, values))
		}
	})
}
