package cad

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// An orthant gives the sign that each variable has throughout the open domain, or 0.
type orthant []int

// knownSigns reads the constraints of the form a x + b > 0 and a x + b < 0.
func knownSigns(vars int, domain []poly.Constraint) orthant {
	signs := make(orthant, vars)
	for _, c := range domain {
		p := c.Poly
		switch c.Signs &^ poly.Zero {
		case poly.Negative:
			p = p.Neg()
		case poly.Positive:
		default:
			continue
		}
		terms := p.Terms()
		if p.TotalDegree() == 1 && (len(terms) == 1 || len(terms) == 2 && !slices.Contains(terms[1].Exp, 1) && terms[1].Coef.Sign() < 0) {
			signs[slices.Index(terms[0].Exp, 1)] = terms[0].Coef.Sign()
		}
	}
	return signs
}

// simplify returns distinct normal polynomials whose zeros in the orthant include those of polys.
// One whose terms cannot differ in sign is zero only where all are, so the variables of one stand in for it.
func (o orthant) simplify(polys []poly.Poly) []poly.Poly {
	var kept []poly.Poly
	for _, p := range polys {
		if p.IsConst() {
			continue
		}
		if !o.isSemidefinite(p) || p.TotalDegree() == 1 { // a bound of the domain must stay
			kept = append(kept, p.Normal())
			continue
		}
		fewest := slices.MinFunc(p.Terms(), func(a, b poly.Term) int { return len(o.mayVanish(a)) - len(o.mayVanish(b)) })
		for _, v := range o.mayVanish(fewest) {
			kept = append(kept, poly.Var(len(o), v))
		}
	}
	slices.SortFunc(kept, poly.Compare)
	return slices.CompactFunc(kept, poly.Poly.Equal)
}

func (o orthant) isSemidefinite(p poly.Poly) bool {
	shared := 0
	for _, t := range p.Terms() {
		sign := t.Coef.Sign()
		for v, e := range t.Exp {
			if e%2 == 1 {
				sign *= o[v]
			}
		}
		if sign == 0 || sign == -shared {
			return false
		}
		shared = sign
	}
	return true
}

// mayVanish returns the variables of a term that can be zero in the orthant.
func (o orthant) mayVanish(t poly.Term) (vars []int) {
	for v, e := range t.Exp {
		if e > 0 && o[v] == 0 {
			vars = append(vars, v)
		}
	}
	return vars
}
