// Package model turns a model's text into polynomials over the integers.
package model

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A Model is a system of polynomial relations in real unknowns and parameters.
//
// With n unknowns and t parameters, Equations and Constraints have n+t variables, the unknowns
// first, and each uses an unknown. Conditions and Assumptions have t variables.
type Model struct {
	File string `json:"file"` // as named in messages
	Text string `json:"text"` // in the model language, as UTF-8 with \n line ends

	Unknowns []Unknown `json:"unknowns"`
	Params   []Param   `json:"params"`

	// Inputs are the parameters as the model's text has them, if one is an angle. Params are then the
	// inner ones that the polynomials are in; see [Model.InnerPoint].
	Inputs []Input `json:"inputs,omitempty"`

	// Fixed tells people of each parameter that was made a constant, as "a = 1/2".
	Fixed []string `json:"fixed,omitempty"`

	Equations   []poly.Poly       `json:"equations"`   // each is zero
	Constraints []poly.Constraint `json:"constraints"` // inequalities, divisors and r >= 0 for each root r
	Conditions  []poly.Constraint `json:"conditions"`  // where one is false the count is 0
	Assumptions []poly.Constraint `json:"assumptions"` // where one is false the point is outside the domain

	// RootConditions are the relations and divisors in parameters alone that keep a root, with the definitions of
	// those roots. Equations and Constraints have them too, but if these alone have no solution, that outranks degeneracy.
	RootConditions []poly.Constraint `json:"rootConditions,omitempty"`

	Warnings []string `json:"-"` // located, for gen to print
	Doubts   []string `json:"-"` // located warnings of text that may not mean what its author did, for every command to print
}

// A Role tells how a real unknown came from the model's text.
type Role string

// An angle is a Cosine followed by its Sine, and a complex unknown a RealPart followed by its ImaginaryPart.
const (
	Real          Role = "real"
	Cosine        Role = "cos"
	Sine          Role = "sin"
	RealPart      Role = "re"
	ImaginaryPart Role = "im"
	Root          Role = "sqrt"
)

// An Unknown is one real variable.
type Unknown struct {
	Name   string `json:"name"` // as declared; for a Root, the radicand's text
	Role   Role   `json:"role"`
	Line   int    `json:"line"` // of the declaration, from 1
	Column int    `json:"column"`

	// Limits are those of an angle, on its Cosine. Constraints hold them exactly, if they restrict anything.
	Limits *Limits `json:"limits,omitempty"`
}

// Limits are the float64s nearest an angle's limits, in radians. Of its values, one between them is the one to show.
type Limits struct {
	Lo float64 `json:"lo"`
	Hi float64 `json:"hi"`
}

// A Param is a parameter with its typical range, Lo < Hi, which is a default if the model states none.
type Param struct {
	Name string   `json:"name"`
	Lo   *big.Rat `json:"lo"`
	Hi   *big.Rat `json:"hi"`
}

// ParamNames returns the parameters' names in order.
func (m *Model) ParamNames() []string {
	names := make([]string, len(m.Params))
	for i, p := range m.Params {
		names[i] = p.Name
	}
	return names
}
