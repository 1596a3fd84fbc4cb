package ctarget

import (
	"fmt"
	"slices"
	"strings"
	"text/template"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/templates"
)

// Solver returns C text that needs no analysis and defines
//
//	static int solve_exactly(void *work, size_t size, const double *values)
//
// Its results are those of NAME_count_exact. The text must follow stddef.h, stdint.h, string.h and the
// macros PREFIX_UNDECIDED, PREFIX_DOMAIN and PREFIX_NO_SPACE. It includes the integers of integer.c.tmpl.
func Solver(m *analyze.Model, prefix string) (string, error) {
	var text strings.Builder
	err := template.Must(template.ParseFS(templates.C, "c/*")).ExecuteTemplate(&text, "solver.c.tmpl", newModelTables(m, prefix))
	return text.String(), err
}

// systemTables is a model's relations as the solver reads them. Its exported members are for the templates.
type systemTables struct {
	Unknowns, Variables int
	Own, All            int // numbers of relations: the model's own come before its root conditions

	monomials [][]int
	rows      map[string]int // of monomials
	terms     [][]int        // each a row of monomials and the place of a coefficient
	relations [][]int        // each a first term, a degree and signs
}

// newSystemTables stores each coefficient, a polynomial in the parameters, by a call of place.
func newSystemTables(m *analyze.Model, place func(coefficient poly.Poly) int) *systemTables {
	n := len(m.Unknowns)
	s := &systemTables{Unknowns: n, Variables: max(n, 1), rows: map[string]int{}}
	var own []poly.Constraint
	for _, p := range m.Equations {
		own = append(own, poly.Constraint{Poly: p, Signs: poly.Zero})
	}
	own = append(own, m.Constraints...)
	for _, system := range [][]poly.Constraint{own, rootSystem(m)} {
		variables := n
		for _, c := range system {
			s.add(c, place)
			if !c.Signs.Has(0) {
				variables++
			}
		}
		s.Variables = max(s.Variables, variables)
	}
	s.Own, s.All = len(own), len(s.relations)
	if s.relations = append(s.relations, []int{len(s.terms), 0, 0}); len(s.terms) == 0 { // C has no empty arrays
		s.monomials, s.terms = [][]int{make([]int, n)}, [][]int{{0, 0}}
	}
	return s
}

// rootSystem returns the model's RootConditions, with the unknowns that they do not use set to zero.
func rootSystem(m *analyze.Model) []poly.Constraint {
	system := slices.Clone(m.RootConditions)
	for v := range m.Unknowns {
		uses := func(c poly.Constraint) bool { return c.Poly.Degree(v) > 0 }
		if len(system) > 0 && !slices.ContainsFunc(m.RootConditions, uses) {
			system = append(system, poly.Constraint{Poly: poly.Var(len(m.Unknowns)+len(m.Params), v), Signs: poly.Zero})
		}
	}
	return system
}

func (s *systemTables) add(c poly.Constraint, place func(poly.Poly) int) {
	first, degree := len(s.terms), 0
	for terms := c.Poly.Terms(); len(terms) > 0; {
		monomial := terms[0].Exp[:s.Unknowns]
		var coefficient []poly.Term
		for ; len(terms) > 0 && slices.Equal(terms[0].Exp[:s.Unknowns], monomial); terms = terms[1:] {
			coefficient = append(coefficient, poly.Term{Coef: terms[0].Coef, Exp: terms[0].Exp[s.Unknowns:]})
		}
		degree = max(degree, total(monomial))
		key := fmt.Sprint(monomial)
		if _, ok := s.rows[key]; !ok {
			s.rows[key], s.monomials = len(s.monomials), append(s.monomials, monomial)
		}
		s.terms = append(s.terms, []int{s.rows[key], place(poly.New(c.Poly.Vars()-s.Unknowns, coefficient))})
	}
	s.relations = append(s.relations, []int{first, degree, int(c.Signs)})
}

func total(numbers []int) (sum int) {
	for _, n := range numbers {
		sum += n
	}
	return sum
}

func (s *systemTables) Width() int           { return max(1, s.Unknowns) }
func (s *systemTables) Exponents() string    { return initialiser(1, braced(s.monomials)) }
func (s *systemTables) Terms() string        { return initialiser(1, braced(s.terms)) }
func (s *systemTables) Relations() string    { return initialiser(1, braced(s.relations)) }
func (s *systemTables) ExponentType() string { return typeOfAll(s.monomials) }
func (s *systemTables) TermType() string     { return typeOfAll(slices.Concat(s.terms, s.relations)) }

// typeOfAll returns the smallest C type that holds all the numbers.
func typeOfAll(rows [][]int) string {
	return unsignedType(slices.Max(append(slices.Concat(rows...), 0)))
}
