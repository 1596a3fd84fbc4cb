package classify

import (
	"fmt"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A catalogue names the polynomials and minors that a classification speaks of.
type catalogue struct {
	variables  []string
	domain     []poly.Constraint
	polys      []Polynomial
	matrices   []Matrix
	conditions []condition
}

// A condition is a relation among the parameters, as it is off its zeros.
type condition struct {
	name  string // empty if it holds on no open set
	signs poly.Signs
}

// numbered returns a name that no variable has.
func numbered(letter string, index int, variables []string) string {
	return fmt.Sprint(notation.Prefix(letter, variables), index+1)
}

// ChangesName returns the name of the number of sign changes in the minors of a matrix, counted from 0.
func ChangesName(matrix int, variables []string) string { return numbered("V", matrix, variables) }

func newCatalogue(m *model.Model, a *hermite.Analysis, table minors) *catalogue {
	c := &catalogue{variables: m.ParamNames(), domain: m.Assumptions, polys: []Polynomial{}, matrices: []Matrix{}}
	for _, row := range table {
		if determinant := row[len(row)-1]; determinant != nil {
			c.minor(*determinant, Determinant)
		}
	}
	for _, relation := range m.Conditions {
		c.minor(factor.Irreducible(relation.Poly), Condition)
	}
	for _, assumption := range m.Assumptions {
		c.minor(factor.Irreducible(assumption.Poly), Assumption)
	}
	for _, p := range a.Guard {
		c.nameOf(p, Guard, false)
	}
	for i, row := range table {
		matrix := Matrix{Name: numbered("H", i, c.variables), Label: a.Forms[i].Label}
		for k, minor := range row {
			if minor == nil {
				matrix.Minors = append(matrix.Minors, Minor{1, []Power{{notation.Minor(matrix.Name, k+1), 1}}})
			} else {
				matrix.Minors = append(matrix.Minors, c.minor(*minor, MinorFactor))
			}
		}
		c.matrices = append(c.matrices, matrix)
	}
	for _, relation := range m.Conditions {
		switch signs := relation.Signs; {
		case relation.Poly.IsConst() && !relation.Signs.Has(relation.Poly.Lead().Sign()), signs&^poly.Zero == 0 && !relation.Poly.IsZero():
			c.conditions = append(c.conditions, condition{})
		case !relation.Poly.IsConst() && signs.Has(1) != signs.Has(-1):
			name, sign := c.nameOf(relation.Poly.Normal(), Relation, false)
			if sign != relation.Poly.Lead().Sign() {
				signs = signs.Flip()
			}
			c.conditions = append(c.conditions, condition{name, signs})
		}
	}
	return c
}

func (c *catalogue) minor(factored poly.Factored, role Role) Minor {
	minor := Minor{Sign: factored.Sign, Factors: []Power{}}
	for i, f := range factored.Factors {
		// The largest factor takes the minor's sign, so that a discriminant reads b^2 - 4*a*c.
		odd := f.Power%2 == 1
		name, sign := c.nameOf(f.Poly, role, odd && minor.Sign < 0 && i == len(factored.Factors)-1 && f.Poly.TotalDegree() > 1)
		if minor.Factors = append(minor.Factors, Power{name, f.Power}); odd {
			minor.Sign *= sign
		}
	}
	return minor
}

// nameOf returns the name of a polynomial in normal form, and the sign with which it is listed.
// It lists a new one, negated if asked.
func (c *catalogue) nameOf(p poly.Poly, role Role, negate bool) (name string, sign int) {
	named := 0
	for _, known := range c.polys {
		if len(known.Poly.Terms()) == len(p.Terms()) && (known.Poly.Equal(p) || known.Poly.Neg().Equal(p)) {
			return known.Name, known.Poly.Lead().Sign()
		}
		if known.Name != known.Text {
			named++
		}
	}
	if negate {
		p = p.Neg()
	}
	entry := newPolynomial(numbered("P", named, c.variables), role, p, c.variables)
	c.polys = append(c.polys, entry)
	return entry.Name, p.Lead().Sign()
}

// newPolynomial returns the entry of p, which goes by the given name unless it is a variable.
func newPolynomial(name string, role Role, p poly.Poly, variables []string) Polynomial {
	entry := Polynomial{Name: name, Role: role, Poly: p}
	if len(p.Terms()) <= notation.QuotedTerms {
		if entry.Text = notation.Expanded(p, variables).String(); slices.Contains(variables, entry.Text) {
			entry.Name = entry.Text
		}
	}
	return entry
}

// find returns the polynomial with a name, and false for an unexpanded minor.
func (c *catalogue) find(name string) (Polynomial, bool) {
	i := slices.IndexFunc(c.polys, func(p Polynomial) bool { return p.Name == name })
	if i < 0 {
		return Polynomial{}, false
	}
	return c.polys[i], true
}

// atoms returns the names whose signs decide those of all minors and conditions, the simplest first.
func (c *catalogue) atoms() []string {
	var names []string
	for _, relation := range c.conditions {
		if relation.name != "" && !slices.Contains(names, relation.name) {
			names = append(names, relation.name)
		}
	}
	for _, matrix := range c.matrices {
		for _, minor := range matrix.Minors {
			for _, f := range minor.Factors {
				if f.Power%2 == 1 && !slices.Contains(names, f.Name) {
					names = append(names, f.Name)
				}
			}
		}
	}
	rank := func(name string) []int {
		if p, ok := c.find(name); ok && p.Role == MinorFactor {
			return []int{1, len(p.Poly.Terms())}
		} else if ok {
			return []int{0, len(p.Poly.Terms())}
		}
		return []int{2}
	}
	slices.SortStableFunc(names, func(a, b string) int { return slices.Compare(rank(a), rank(b)) })
	return names
}

// watched returns the atoms whose signs the sample points tell in full, and that a formula can use.
func (c *catalogue) watched(patterns bool) (names []string, polys []poly.Poly) {
	atoms := c.atoms()
	for _, name := range atoms {
		if p, ok := c.find(name); ok && (patterns || p.Role != MinorFactor && len(atoms) <= maxAtoms) {
			names, polys = append(names, name), append(polys, p.Poly)
		}
	}
	return names, polys
}

// boundaries returns the irreducible polynomials whose complement is sampled.
func (c *catalogue) boundaries(patterns bool) (polys []poly.Poly) {
	atoms := c.atoms()
	for _, p := range c.polys {
		if p.Role != Relation && (p.Role != MinorFactor || patterns && slices.Contains(atoms, p.Name)) {
			polys = append(polys, p.Poly.Normal())
		}
	}
	return polys
}
