package ctarget

import (
	"math"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
)

// solverBytes estimates the solver's memory where 2^scale makes integers of typical parameters.
//
// It is no bound: those known for a Gröbner basis at any point are far beyond all memory. It takes the
// point to have the expected number of solutions, and the tests hold it against special points.
func (t *exactTables) solverBytes(expected, scale int) int {
	m := t.model
	const most = 1 << 25 // words; the arena uses no more
	s, solutions := t.System, float64(expected)
	variables, polynomials := float64(s.Variables), float64(len(m.Constraints)+1)

	// The basis has about the solutions' monomials times each variable, and its pairs as many again.
	monomials := float64(len(s.monomials)) + 2*solutions*variables + 8
	basis := monomials * (2*variables + 20 + solutions/2)
	quotient := solutions * (2*solutions + 3*polynomials + 12)

	// Lifting keeps each coefficient's residues, of twice its length and a quarter more, and then the
	// coefficient. Counting roots keeps three copies of each, which grow as the interval shrinks.
	coefficient := t.liftedBits(m, solutions, scale)/30 + 4
	integers := (4*polynomials*(solutions+1) + 32) * coefficient
	return wordBytes * int(min(basis+quotient+integers, most))
}

// expectedSolutions returns the number of complex solutions, with multiplicity, to make room for.
func expectedSolutions(result *analyze.Result) int {
	const mostIfUnknown = 32 // MaxCount can be far too large, with more equations than unknowns
	a := result.Analysis
	if a == nil {
		return max(1, result.Program.Complex, min(result.Program.MaxCount, mostIfUnknown))
	}
	if isPoleCount(result) {
		return a.MaxCount * a.MaxCount
	}
	solutions := max(1, a.Complex, min(a.MaxCount, mostIfUnknown))
	if a.Algebra != nil {
		solutions = max(solutions, len(a.Algebra.Trace))
	}
	return solutions
}

func isPoleCount(result *analyze.Result) bool {
	return result.Analysis.Algebra == nil && result.Analysis.Complex > 0
}

// liftedBits estimates the size of the solver's polynomials in one variable. They are resultants, which
// in the coefficients of an equation of degree d have degree solutions/d, times that of a constraint.
func (t *exactTables) liftedBits(m *analyze.Model, solutions float64, scale int) float64 {
	size := func(p poly.Poly) (bits, degree float64) {
		var terms []poly.Term
		for _, term := range p.Terms() {
			degree = max(degree, float64(total(term.Exp[:len(m.Unknowns)])))
			terms = append(terms, poly.Term{Coef: term.Coef, Exp: term.Exp[len(m.Unknowns):]})
		}
		for _, term := range terms {
			bits = max(bits, float64(t.magnitude(poly.New(t.Params, []poly.Term{term}))+scale*total(term.Exp)))
		}
		return bits + 4, max(degree, 1)
	}
	var equations float64
	for _, p := range m.Equations {
		bits, degree := size(p)
		equations += math.Ceil(bits / degree)
	}
	largest := equations
	for _, c := range m.Constraints {
		bits, degree := size(c.Poly)
		largest = max(largest, bits+degree*equations)
	}
	return solutions * largest
}
