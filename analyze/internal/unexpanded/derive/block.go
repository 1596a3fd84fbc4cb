package derive

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
)

// An outcome tells how an attempt on a block ended.
type outcome int

const (
	solved   outcome = iota
	empty            // there is no solution
	infinite         // there are infinitely many
	tooMany          // there are more than a tape takes
	repeated         // the last variable takes some value twice
	stuck            // the work passed its limit, or a pivot is zero in some branches
)

// solveBlock gives values to the variables of order, in terms of a root of the last one's characteristic
// polynomial.
//
// Off the guards, the rows have a Gröbner basis of the generic shape, so that the polynomial's roots are the
// last variable's values at the solutions, with multiplicity. A simple root belongs to just one solution, and
// if the root is real, so is that solution, being its own conjugate.
func (s *state) solveBlock(rows []row, order []int) outcome {
	last := order[len(order)-1]
	if len(rows) == 1 && len(order) == 1 && s.degree(rows[0].polynomial) > 0 {
		// Its degree may drop at a point, since a proved count of its roots shows that it is not zero.
		if root, ok := s.rootOf(s.univariate(rows[0].polynomial), last); ok {
			s.assign(order, []polynomial{constant(root)}, rows[0])
			return solved
		}
	}
	b := &basis{ring: s.ring, order: order, limit: s.limit}
	if !b.complete(rows, s.reportBasis) {
		return stuck
	}
	var active []row
	for _, i := range b.active {
		active = append(active, b.rows[i])
	}
	if !b.finite() {
		return infinite
	}
	staircase := b.staircase(tape.MaxBranches)
	if s.guards = append(s.guards, pivotsOf(active...)...); len(staircase) == 0 {
		return empty
	} else if len(staircase)*s.Branches() > tape.MaxBranches {
		return tooMany
	}
	action := newAction(b, staircase, last)
	forms := make([]polynomial, len(order))
	for i, v := range order {
		forms[i] = b.normalForm(s.variable(v))
	}
	eliminant, ok := action.characteristic()
	if !ok {
		return repeated
	}
	root, ok := s.rootOf(eliminant, last)
	if !ok {
		return repeated
	}
	at, ok := action.monomialsAt(root)
	if !ok {
		return stuck
	}
	values := make([]polynomial, len(order))
	for i, form := range forms {
		values[i] = constant(s.evaluate(form, at))
	}
	values[len(order)-1] = constant(root)
	s.assign(order, values)
	return solved
}

// rootOf returns a root of a polynomial with simple roots. No later guard may depend on it.
func (s *state) rootOf(coeffs []tape.Value, variable int) (root tape.Value, ok bool) {
	levels, degrees, mark := s.Levels(), s.degrees, s.Len()
	var even []tape.Value
	for pair := range slices.Chunk(coeffs, 2) {
		if len(pair) == 1 || pair[1] == tape.Zero {
			even = append(even, pair[0])
		}
	}
	switch {
	case len(coeffs) > 3 && 2*len(even) > len(coeffs):
		saved := *s
		if root, ok = s.rootOf(even, s.spare()); ok {
			s.squared = s.squared || s.eliminant != nil && len(s.eliminant) == len(even)
			root, ok = s.sqrt(root)
		}
		if !ok {
			s.Truncate(mark)
			*s = saved
		}
	case len(coeffs) == 2:
		if ok = s.IsUnit(coeffs[1]); ok {
			root = s.quotient(coeffs[0].Neg(), coeffs[1]).coefficient(0)
		}
	case len(coeffs) == 3:
		root, ok = s.quadraticRoot(coeffs)
	default:
		if root, ok = s.Root(coeffs); ok {
			s.eliminant, s.eliminated, s.degrees = coeffs, variable, append(s.degrees, len(coeffs)-1)
		}
	}
	if !ok {
		s.degrees = degrees
		return tape.Zero, false
	}
	s.guardLevels = levels
	return root, true
}
