// Package classify tells which counts a model takes on open sets of parameters, and where.
//
// An analysis gives the count as a sum of signatures, which can change only on its boundary polynomials.
// A point in each connected component of their complement therefore shows every count. While those points
// are being computed, a search along lines gathers the counts that are reported if time runs out.
package classify

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/poly"
)

// Findings are what a classification has shown. All of it is exact, complete or not.
type Findings struct {
	Complete     bool   `json:"complete"`          // no open region can have been missed
	Stopped      Reason `json:"stopped,omitempty"` // why it is not complete
	Counts       []int  `json:"counts"`            // found on open subsets of the domain, in rising order
	CountsProved bool   `json:"countsProved"`      // there is no other, which may be known before the regions are
	Complex      int    `json:"complex"`           // distinct complex solutions at generic parameter values

	// IsProbed says that there was no analysis, and that all comes from counting at points.
	IsProbed bool `json:"probed,omitempty"`

	Regions     []Region     `json:"regions"`  // by count, then shortest sample first
	Formulas    []Formula    `json:"formulas"` // one for each count
	Polynomials []Polynomial `json:"polynomials"`
	Matrices    []Matrix     `json:"matrices"` // one for each form of the analysis

	// Inequalities are the polynomials whose signs Region.Solutions gives, in the model language.
	Inequalities []string `json:"inequalities"`
}

// A Reason tells why a classification is incomplete.
type Reason string

// The reasons.
const (
	OutOfTime   Reason = "timeout"
	Interrupted Reason = "interrupt"
	OutOfMemory Reason = "memory"
	TooLarge    Reason = "size"      // the boundary or its projection cannot be expanded
	TooThin     Reason = "precision" // a count was found only between two float64 values of an angle parameter
)

// A Region stands for the open cells that share a count and the signatures behind it. It need not be connected.
type Region struct {
	Count      int        `json:"count"`
	Sample     []*big.Rat `json:"sample"`     // in the domain and off every boundary
	Signatures []int      `json:"signatures"` // of each matrix; nil if probed, and where a relation among the parameters is false

	// Solutions counts the equations' real solutions at the sample by the signs of the inequalities
	// there, such as "+-0". It is nil if there are none of either, or if time ran out.
	Solutions map[string]int `json:"solutions,omitempty"`
}

// A Formula tells where a count is taken. It is exact in the domain wherever no boundary polynomial and no
// minor is zero.
type Formula struct {
	Count   int      `json:"count"`
	Text    string   `json:"text"`
	Clauses []Clause `json:"clauses"` // the formula holds where one of them does
}

// A Clause holds where all its parts do.
type Clause struct {
	Signs   []Sign   `json:"signs"`
	Changes *Changes `json:"changes,omitempty"`
}

// A Sign says that a polynomial or an unexpanded minor is positive (1) or negative (-1).
type Sign struct {
	Name string `json:"name"`
	Sign int    `json:"sign"`
}

// Changes says that the numbers of sign changes in the matrices' sequences 1, first minor, second minor
// and so on add up to Total, each multiplied by its weight.
type Changes struct {
	Weights []int `json:"weights"`
	Total   int   `json:"total"`
}

// A Role tells why a polynomial is listed. All but MinorFactor and Relation are boundaries.
type Role string

// The roles. A polynomial with several has the first.
const (
	Determinant Role = "determinant" // a factor of one: solutions merge or leave an inequality on it
	Condition   Role = "condition"   // a factor of a relation among the parameters
	Assumption  Role = "assumption"  // a factor of an assumption
	Guard       Role = "guard"       // the matrices do not apply on it
	MinorFactor Role = "minor"       // a factor of a smaller minor
	Relation    Role = "relation"    // a relation among the parameters that has several factors
)

// A Polynomial in the parameters is irreducible unless its role is Relation.
type Polynomial struct {
	Name string    `json:"name"` // a parameter alone goes by its own
	Role Role      `json:"role"`
	Text string    `json:"text,omitempty"` // in the model language, unless it is very long
	Poly poly.Poly `json:"poly"`
}

// A Matrix describes a form by its leading principal minors.
type Matrix struct {
	Name   string  `json:"name"`
	Label  string  `json:"label"`
	Minors []Minor `json:"minors"` // by rising size
}

// A Minor is a positive number times Sign times the product of Factors. One that is not expanded is its
// own only factor, named like H2[5] for the minor of size 5 of the matrix H2.
type Minor struct {
	Sign    int     `json:"sign"`
	Factors []Power `json:"factors"`
}

// A Power is a polynomial or an unexpanded minor to a positive power.
type Power struct {
	Name  string `json:"name"`
	Power int    `json:"power"`
}
