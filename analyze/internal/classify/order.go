package classify

import (
	"cmp"
	"slices"
)

// renumber gives the first numbers to the polynomials that a report of the formulas defines, the shorter first.
func (c *catalogue) renumber(formulas []Formula) {
	used := UsedNames(formulas, c.matrices)
	rank := func(p Polynomial) int {
		switch {
		case !used[p.Name]:
			return 2 * largestTerms
		case p.IsShort():
			return largestTerms + 1
		}
		return min(largestTerms, len(p.Poly.Terms()))
	}
	slices.SortStableFunc(c.polys, func(p, q Polynomial) int { return rank(p) - rank(q) })
	renamed := map[string]string{}
	for i, p := range c.polys {
		if p.Name != p.Text {
			c.polys[i].Name = numbered("P", len(renamed), c.variables)
			renamed[p.Name] = c.polys[i].Name
		}
	}
	rename := func(name *string) { *name = cmp.Or(renamed[*name], *name) }
	for _, matrix := range c.matrices {
		for _, minor := range matrix.Minors {
			for i := range minor.Factors {
				rename(&minor.Factors[i].Name)
			}
		}
	}
	for _, formula := range formulas {
		for _, clause := range formula.Clauses {
			for i := range clause.Signs {
				rename(&clause.Signs[i].Name)
			}
		}
	}
	for i := range c.conditions {
		rename(&c.conditions[i].name)
	}
}

// sortClauses puts signs and clauses in the order of reading: the short polynomials, the others by their numbers,
// and then the unexpanded minors; positive before negative.
func (c *catalogue) sortClauses(clauses []Clause) {
	place := func(s Sign) int {
		switch i := slices.IndexFunc(c.polys, func(p Polynomial) bool { return p.Name == s.Name }); {
		case i < 0:
			return len(c.polys)
		case c.polys[i].IsShort():
			return i - len(c.polys)
		default:
			return i
		}
	}
	compare := func(a, b Sign) int { return cmp.Or(place(a)-place(b), cmp.Compare(a.Name, b.Name), b.Sign-a.Sign) }
	for _, clause := range clauses {
		slices.SortFunc(clause.Signs, compare)
	}
	slices.SortStableFunc(clauses, func(a, b Clause) int { return slices.CompareFunc(a.Signs, b.Signs, compare) })
}
