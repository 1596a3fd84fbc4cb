package classify

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A line is the points that differ from base in one coordinate.
type line struct {
	base []*big.Rat
	axis int
}

// restrict returns polynomials on the line, in one variable, all multiplied by one positive number.
func (l line) restrict(polys []poly.Poly) []poly.Poly {
	powers := make([][]*big.Int, len(l.base))
	for v, x := range l.base {
		degree := 0
		for _, p := range polys {
			degree = max(degree, p.Degree(v))
		}
		for k := 0; v != l.axis && k <= degree; k++ {
			power := new(big.Int).Exp(x.Num(), big.NewInt(int64(k)), nil)
			powers[v] = append(powers[v], power.Mul(power, new(big.Int).Exp(x.Denom(), big.NewInt(int64(degree-k)), nil)))
		}
	}
	restricted, value, spare := make([]poly.Poly, len(polys)), new(big.Int), new(big.Int)
	for i, p := range polys {
		terms := make([]poly.Term, p.Degree(l.axis)+1)
		for k := range terms {
			terms[k] = poly.Term{Coef: new(big.Int), Exp: []int{k}}
		}
		for _, t := range p.Terms() {
			value.Set(t.Coef)
			for v, e := range t.Exp {
				if v != l.axis {
					value, spare = spare.Mul(value, powers[v][e]), value
				}
			}
			sum := terms[t.Exp[l.axis]].Coef
			sum.Add(sum, value)
		}
		restricted[i] = poly.New(1, terms)
	}
	return restricted
}

// boundariesOn returns polynomials whose roots are where a line meets the boundary. A determinant that is not
// expanded is taken of the matrix restricted to the line, which is small however large the whole would be.
func (g *gauge) boundariesOn(ctx context.Context, l line, table minors) ([]poly.Poly, error) {
	var polys []poly.Poly
	add := func(p poly.Poly) {
		if !slices.ContainsFunc(polys, func(q poly.Poly) bool { return len(p.Terms()) == len(q.Terms()) && p.Equal(q) }) {
			polys = append(polys, p)
		}
	}
	for _, p := range g.analysis.Guard {
		add(p)
	}
	for _, c := range slices.Concat(g.model.Assumptions, g.model.Conditions) {
		add(c.Poly)
	}
	var unexpanded []hermite.Matrix
	for i, row := range table {
		if determinant := row[len(row)-1]; determinant == nil {
			unexpanded = append(unexpanded, g.analysis.Forms[i].Entries)
		} else {
			for _, f := range determinant.Factors {
				add(f.Poly)
			}
		}
	}
	for i := range polys {
		polys[i] = l.restrict(polys[i : i+1])[0].Normal()
	}
	for _, matrix := range unexpanded {
		var lower []poly.Poly
		for i, row := range matrix {
			lower = append(lower, row[:i+1]...)
		}
		lower = l.restrict(lower)
		form := hermite.Form{Entries: make(hermite.Matrix, len(matrix))}
		for i := range matrix {
			for j := range matrix {
				form.Entries[i] = append(form.Entries[i], lower[max(i, j)*(max(i, j)+1)/2+min(i, j)])
			}
		}
		determinant, _, err := form.Minor(ctx, len(matrix), polys, largestTerms) // the known factors spare most of the work
		if err != nil {
			return nil, err
		}
		for _, f := range determinant.Factors {
			add(f.Poly)
		}
	}
	return polys, nil
}
