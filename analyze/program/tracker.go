package program

import "github.com/rootgen/rootgen/analyze/poly"

// A Tracker is a model as polynomials in the unknowns, for following one solution by Newton's method.
type Tracker struct {
	// Coefficients has one part, whose Found step lists the polynomials' coefficients.
	Coefficients Program

	// Equations start with those of the Circles. Jacobian has their derivatives, by equation and then unknown.
	Equations, Jacobian []Polynomial
	Circles             int
	// Syzygies has rows of multipliers, with which the other equations add up to zero on the circles.
	Syzygies []Polynomial
	// Constraints must have signs among Signs.
	Constraints []Polynomial
	Signs       []poly.Signs

	// Roots pairs each unknown square root r with an equation a r² + b = 0 in the unknowns before it.
	Roots [][2]int
}

// A Polynomial is a sum of monomials in the unknowns, each with one of the Tracker's coefficients.
type Polynomial []Monomial

// A Monomial is one term of a Polynomial.
type Monomial struct {
	Coefficient int
	Exponents   []int
}
