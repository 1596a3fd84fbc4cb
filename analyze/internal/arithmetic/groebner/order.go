package groebner

import "github.com/rootgen/rootgen/analyze/poly"

// An Order lists the sizes of consecutive blocks of variables. Monomials compare by the graded reverse
// lexicographic order of the first block in which they differ, so each block eliminates in favour of
// the later ones.
type Order []int

// Compare orders two exponent vectors.
func (o Order) Compare(a, b []int) int {
	for _, size := range o {
		degree, last := 0, 0
		for v := range size {
			if d := a[v] - b[v]; d != 0 {
				degree, last = degree+d, d
			}
		}
		if degree != 0 {
			return degree
		}
		if last != 0 {
			return -last
		}
		a, b = a[size:], b[size:]
	}
	return 0
}

// Lead returns the leading term of the non-zero p.
func (o Order) Lead(p poly.Poly) poly.Term {
	lead := p.Terms()[0]
	for _, t := range p.Terms()[1:] {
		if o.Compare(t.Exp, lead.Exp) > 0 {
			lead = t
		}
	}
	return lead
}

// Divides reports whether the monomial with exponents a divides that with exponents b.
func Divides(a, b []int) bool {
	for v, e := range a {
		if e > b[v] {
			return false
		}
	}
	return true
}
