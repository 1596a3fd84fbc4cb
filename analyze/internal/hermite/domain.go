package hermite

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

const anySign = poly.Negative | poly.Zero | poly.Positive

// A domain is what the assumptions and conditions say about the signs of polynomials in the parameters.
type domain []poly.Constraint

func newDomain(m *model.Model) domain {
	var d domain
	for _, c := range slices.Concat(m.Assumptions, m.Conditions) {
		if c.Poly.Lead().Sign() < 0 {
			c.Signs = c.Signs.Flip()
		}
		d = append(d, poly.Constraint{Poly: c.Poly.Normal(), Signs: c.Signs})
	}
	return d
}

// signs returns a set that holds every sign of p on the domain, at any real values of its first
// variables, which are unknowns.
func (d domain) signs(p poly.Poly, unknowns int) poly.Signs {
	params := p.Vars() - unknowns
	variables := slices.Repeat([]poly.Signs{anySign}, unknowns)
	for v := range params {
		variables = append(variables, d.stated(poly.Var(params, v)))
	}
	var some poly.Signs
	zero, usesUnknown := poly.Zero, false
	for _, t := range p.Terms() {
		term := signSet(t.Coef.Sign())
		for v, e := range t.Exp {
			term = mulSigns(term, powSigns(variables[v], e))
			usesUnknown = usesUnknown || v < unknowns && e > 0
		}
		some, zero = some|term&^poly.Zero, zero&term
	}
	result := some | zero
	if some == poly.Negative|poly.Positive {
		result = anySign
	}
	if !usesUnknown {
		result &= d.stated(shifted(p, params, -unknowns))
	}
	if result == 0 { // the domain is empty, and it is simplest to know nothing
		return anySign
	}
	return result
}

// factoredSigns is signs for a product, taken factor by factor.
func (d domain) factoredSigns(p poly.Factored, unknowns int) poly.Signs {
	result := signSet(p.Sign)
	for _, f := range p.Factors {
		result = mulSigns(result, powSigns(d.signs(f.Poly, unknowns), f.Power))
	}
	return result
}

// stated returns the signs that the relations on p itself leave.
func (d domain) stated(p poly.Poly) poly.Signs {
	result, normal := anySign, p.Normal()
	for _, c := range d {
		if c.Poly.Equal(normal) {
			result &= c.Signs
		}
	}
	if p.Lead().Sign() < 0 {
		return result.Flip()
	}
	return result
}

// fixedSign returns the one sign that a polynomial with these signs has where it is not zero, or else 0.
func fixedSign(s poly.Signs) int {
	switch s &^ poly.Zero {
	case poly.Positive:
		return 1
	case poly.Negative:
		return -1
	}
	return 0
}

func signSet(sign int) poly.Signs { return 1 << (sign + 1) }

func mulSigns(a, b poly.Signs) poly.Signs {
	product := (a | b) & poly.Zero
	if a.Has(1) {
		product |= b
	}
	if a.Has(-1) {
		product |= b.Flip()
	}
	return product
}

func powSigns(s poly.Signs, k int) poly.Signs {
	switch {
	case k == 0:
		return poly.Positive
	case k%2 == 0 && s.Has(-1):
		return s&^poly.Negative | poly.Positive
	}
	return s
}
