package solve

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// An Algebraic is a real number, named exactly.
type Algebraic struct {
	Of string `json:"of"` // what it is the value of, such as x, cos(q) or im(s)

	// Polynomial is its minimal one, in T, with coprime integer coefficients of which the first is positive.
	Polynomial string `json:"polynomial"`

	// Thom has the sign, + or -, of each derivative of the polynomial there, from the linear one down to the
	// first. By Thom's lemma no other real root has those signs. It is empty for a rational number.
	Thom string `json:"thom"`
}

// algebraic names unknown v. No derivative is zero there, since each has a lower degree than the minimal polynomial.
func (pt *point) algebraic(v int, name string) Algebraic {
	minimal := pt.minimalPolynomial(v)
	a := Algebraic{Of: name, Polynomial: minimal.Format([]string{"T"})}
	for p := minimal.Derivative(0); p.Degree(0) > 0 && pt.ctx.Err() == nil; {
		sign := 0
		if value, ok := pt.enclose(v); ok {
			sign = evaluate(p, value, pt.precision).Sign()
		}
		if sign == 0 {
			pt.precision *= 2
		} else {
			a.Thom, p = "-0+"[sign+1:sign+2]+a.Thom, p.Derivative(0)
		}
	}
	return a
}

// minimalPolynomial returns that of unknown v: the one irreducible factor of its eliminant that no precision
// keeps from zero.
func (pt *point) minimalPolynomial(v int) poly.Poly {
	if pt.factors[v] == nil {
		progress.Report(pt.ctx, "finding minimal polynomials", v, len(pt.Unknowns))
		factored, _ := factor.IrreducibleContext(pt.ctx, fromCoefs(pt.Eliminants[v]))
		for _, f := range factored.Factors {
			pt.factors[v] = append(pt.factors[v], f.Poly)
		}
	}
	for left := slices.Clone(pt.factors[v]); pt.ctx.Err() == nil; pt.precision *= 2 {
		if value, ok := pt.enclose(v); ok {
			left = slices.DeleteFunc(left, func(p poly.Poly) bool { return evaluate(p, value, pt.precision).Sign() != 0 })
		}
		if len(left) == 1 {
			return left[0]
		}
	}
	return poly.Var(1, 0)
}
