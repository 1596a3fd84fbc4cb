// Package plan restates an analysis as the polynomials that a floating-point evaluator computes, and
// says how their signs make the count. It is the same for every target and precision.
package plan

import "github.com/rootgen/rootgen/analyze/poly"

// A Plan gives the count wherever every test is non-zero with a sign that it assumes, and every matrix
// is non-singular. The count is 0 if a test has a sign that it does not need, and otherwise
//
//	(Offset + Σ weight of each vote that is cast + Σ weight × negative eigenvalues of each matrix) / 2^Halvings
type Plan struct {
	Box      Box
	Values   []Value // distinct, and of moderate size on Box
	Tests    []Test
	Votes    []Vote
	Matrices []Matrix
	Offset   int
	Halvings int

	guard []poly.Poly
	grain int
}

// A Test is a value whose sign must be known.
type Test struct {
	Value   int
	Assumed poly.Signs // any other sign is outside the domain
	Needed  poly.Signs // any other sign makes the count 0
}

// A Vote is cast when an odd number of its tests are negative. Only in a plan ByBlocks, test number
// len(Tests)+k stands for the determinant of matrix k.
type Vote struct {
	Weight int
	Tests  []int // in rising order
}

// A Matrix is symmetric, and each of its negative eigenvalues adds Weight.
type Matrix struct {
	Weight  int
	Entries [][]Entry
}

// An Entry is one of the plan's values, or its negative.
type Entry struct {
	Value   int
	Negated bool
}

// AnySign is the Assumed or Needed of a test that asks for nothing.
const AnySign = poly.Negative | poly.Positive

// Terms returns the number of terms in all values.
func (p *Plan) Terms() int {
	terms := 0
	for _, v := range p.Values {
		terms += len(v.Poly.Terms())
	}
	return terms
}

// Factors splits value k into polynomials of the guard, which clearing denominators leaves in many
// entries, and last the rest.
func (p *Plan) Factors(k int) []Value {
	var factors []Value
	rest := p.Values[k]
	for _, g := range p.guard {
		for len(g.Terms()) > 1 && rest.Poly.TotalDegree() > g.TotalDegree() {
			quotient, divides := rest.Poly.Div(g)
			if !divides || len(quotient.Terms()) >= len(rest.Poly.Terms()) {
				break
			}
			factor := Normalised(g, p.Box.Scales(), p.grain)
			factors, rest = append(factors, factor), Value{quotient, rest.Shift - factor.Shift}
		}
	}
	return append(factors, rest)
}

// Degree returns the largest total degree of a value, and at least 1.
func (p *Plan) Degree() int {
	degree := 1
	for _, v := range p.Values {
		degree = max(degree, v.Poly.TotalDegree())
	}
	return degree
}
