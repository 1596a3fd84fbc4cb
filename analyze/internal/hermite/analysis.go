// Package hermite builds the parametric quadratic forms whose signatures count a model's real solutions.
package hermite

import "github.com/rootgen/rootgen/analyze/poly"

// A Matrix is a square matrix of polynomials in the parameters.
type Matrix [][]poly.Poly

// An Analysis counts the real solutions of a model's equations that meet its constraints, at points
// where its assumptions and conditions hold. All its polynomials are in the parameters alone.
//
// Where no polynomial of Guard is zero and every form is non-singular, the count is
//
//	(Offset + the sum over Forms of Weight × signature) / Divisor
//
// and is locally constant. Where no polynomial of Guard is zero, Algebra gives the count even if
// forms are singular. On the guard, only solving the system at the point does.
type Analysis struct {
	Guard   []poly.Poly `json:"guard"` // irreducible and distinct
	Forms   []Form      `json:"forms"`
	Offset  int         `json:"offset"`
	Divisor int         `json:"divisor"` // positive
	Algebra *Algebra    `json:"algebra"` // nil for pole counts and where there is generically no solution

	Complex  int `json:"complex"`  // distinct complex solutions at generic parameter values
	MaxCount int `json:"maxCount"` // no finite count is larger, on the guard either
}

// A Form is a symmetric matrix none of whose leading principal minors is identically zero.
type Form struct {
	Label   string `json:"label"`  // for people: the product of constraints that it weighs solutions by
	Weight  int    `json:"weight"` // 0 if it only has to be non-singular
	Entries Matrix `json:"entries"`
}

// An Algebra is the quotient by the equations, in one basis, at points off the guard.
//
// The Hermite matrix of a product of constraint polynomials is Trace times the product of their
// Times matrices, up to a positive factor. Its signature is the sum of that product's signs over the
// distinct real solutions.
type Algebra struct {
	Trace Matrix `json:"trace"` // symmetric; a positive multiple of the trace form
	Tests []Test `json:"tests"`
}

// A Test is a constraint on the solutions.
type Test struct {
	Times Matrix     `json:"times"` // column j is a positive multiple, the same for all j, of the polynomial times basis element j
	Signs poly.Signs `json:"signs"`
}
