// Package program holds the unexpanded form of an analysis: arithmetic on the parameters, square roots,
// the real roots of one polynomial, and sign tests. Whoever runs it must prove each sign that it asks for,
// and decline the point otherwise.
package program

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A Program counts a model's real solutions, at points where its routines run to their ends.
type Program struct {
	// Domain counts 1 where the assumptions hold, and Conditions where the relations in parameters alone do.
	Domain, Conditions Routine
	// Parts count disjoint sets of solutions, which are all of them. There are none if no way was found.
	Parts []Part

	Params, Unknowns int
	Complex          int // distinct complex solutions at generic parameter values
	MaxCount         int // no finite count is larger, at declined points either
	SolveDigits      int // as Digits, for the solutions
	Digits           int // the precision to start from, as [runtime.Interpreter] takes it
}

// A Part has a routine that only counts, and one that also computes each solution.
type Part struct {
	Count, Solve Routine
	// Corrected, if it has steps, is Solve with a step of Newton's method for solutions that are not yet accurate.
	// It is for straight lines only: an interpreter raises its precision instead.
	Corrected Routine
	Degrees   []int // of its roots, in order
	Work      int   // of finding it, in terms recorded
}

// A Routine is a list of steps. Each Signs or Roots step starts a loop over branches that ends with the routine.
type Routine struct {
	Steps  []Step
	Values int // they are numbered from 0, which is the constant 1; each is set by one step
}

// An Op is what a step does.
type Op int

// The operations. A branch is alive until a test fails in it or in a branch that holds it.
const (
	Input     Op = iota // Dest is parameter Index
	Constant            // Dest is Const, which is positive
	Sum                 // Dest is the sum of Terms
	Inverse             // Dest is 1/Args[0]
	Guard               // Args[0] must be non-zero
	Test                // the branch dies unless the sign of Args[0] is among Signs
	Prune               // a dead branch ends here
	IfBelow             // Args[0] must be non-zero; if it is positive, skip past the next End
	End                 // the branch ends
	Signs               // Dest is each of the two square roots of Args[0]
	Isolate             // find the roots in Pieces, which must be simple; with none, the branch ends
	Roots               // Dest is each of those roots
	Found               // a live branch counts Index solutions, or the roots found if that is 0; Args are the unknowns
	Imaginary           // Dest is the imaginary part of the root, whose real part Roots gave
	Accept              // if Args are accurate, they are the unknowns of one solution and the branch ends; only after a Prune, if any test may fail
	Centre              // Dest is any exact number, at best the nearest to Args[0]
)

// InThePlane is the Index of an Isolate step that finds all the complex roots of its one piece, and ignores its Map.
const InThePlane = 1

// A Step is one operation.
type Step struct {
	Op     Op
	Dest   int
	Index  int
	Const  *big.Rat
	Terms  []Term
	Args   []Operand
	Signs  poly.Signs
	Pieces []Piece
}

// An Operand is a value or its negative.
type Operand struct {
	Value   int
	Negated bool
}

// A Term is the product of two values, or its negative.
type Term struct {
	A, B    int
	Negated bool
}

// A Piece is an interval, which x = (Map[0] + Map[1] u) / (Map[2] + Map[3] u) covers for u > 0, and a
// polynomial in u by rising powers. Its first and last coefficients must be non-zero.
type Piece struct {
	Coeffs []Operand
	Map    [4]Operand
}

// Uses calls visit with each value that the step reads.
func (s *Step) Uses(visit func(value int)) {
	for _, t := range s.Terms {
		visit(t.A)
		visit(t.B)
	}
	for _, a := range s.Args {
		visit(a.Value)
	}
	for _, p := range s.Pieces {
		for _, a := range p.Coeffs {
			visit(a.Value)
		}
		for _, a := range p.Map {
			visit(a.Value)
		}
	}
}

// Sets reports whether the step has a Dest.
func (s *Step) Sets() bool {
	return s.Op <= Inverse || s.Op == Signs || s.Op == Roots || s.Op == Imaginary || s.Op == Centre
}

// Terms returns the number of products that the routine lists.
func (r Routine) Terms() (terms int) {
	for _, s := range r.Steps {
		terms += len(s.Terms)
	}
	return terms
}

// Cost estimates the multiply-adds of a run in which every square root is real.
func (r Routine) Cost() (cost int) {
	branches, skipping, degree := 1, false, 0
	for _, s := range r.Steps {
		switch {
		case s.Op == IfBelow || s.Op == End:
			skipping = s.Op == IfBelow
		case skipping:
		case s.Op == Signs:
			cost, branches = cost+8*branches, 2*branches
		case s.Op == Isolate:
			for _, p := range s.Pieces {
				degree = len(p.Coeffs) - 1
				cost += branches * degree * degree * 2
			}
		case s.Op == Roots:
			branches *= 1 + degree/8
			cost += branches * degree * 16
		case s.Op == Inverse:
			cost += 4 * branches
		default:
			cost += len(s.Terms) * branches
		}
	}
	return cost
}

// Cost is that of all the routines that count.
func (p *Program) Cost() int {
	cost := p.Domain.Cost() + p.Conditions.Cost()
	for _, part := range p.Parts {
		cost += part.Count.Cost()
	}
	return cost
}

// MaxLineTerms is the size of the largest program that is also printed as a straight line in float64.
// A longer one seldom keeps enough digits, and compiles slowly.
const MaxLineTerms = 6000

// FastLast returns the highest precision for the functions that may decline, given the one that they start from.
func FastLast(first int) int { return min(MaxDigits, 2*first+1) }
