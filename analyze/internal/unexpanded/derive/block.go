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
		var terms []tape.Term
		for _, t := range form {
			terms = append(terms, product(t.coef, at[t.monomial]))
		}
		values[i] = constant(s.Dot(terms...))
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

// An action is multiplication by one variable z in a quotient algebra. The staircase falls into chains
// h, hz, hz², ..., and the normal form of what follows each chain gives one row of a matrix of polynomials
// in z. At a solution, that matrix times the vector of the heads h is zero.
type action struct {
	*ring
	chains [][]monomial // the first has the head 1
	next   []polynomial // by chain: the normal form of its last monomial times z
}

func newAction(b *basis, staircase []monomial, variable int) *action {
	a, z := &action{ring: b.ring}, b.variable(variable)
	for _, m := range staircase {
		if b.divides(z, m) {
			continue
		}
		var chain []monomial
		for ; slices.Contains(staircase, m); m = b.times(m, z) {
			chain = append(chain, m)
		}
		a.chains, a.next = append(a.chains, chain), append(a.next, b.normalForm(m))
	}
	return a
}

// entry returns one of the matrix's polynomials, by rising powers.
func (a *action) entry(i, j int) (coeffs []tape.Value) {
	for _, m := range a.chains[j] {
		coeffs = append(coeffs, a.next[i].coefficient(m).Neg())
	}
	if i == j {
		coeffs = append(coeffs, tape.One)
	}
	return coeffs
}

// characteristic returns the matrix's determinant, which is monic. It may fail if that has a repeated root.
func (a *action) characteristic() ([]tape.Value, bool) {
	if len(a.chains) > maxLaplace {
		return a.krylov()
	}
	matrix := make([][]polynomial, len(a.chains))
	for i := range matrix {
		for j := range matrix {
			matrix[i] = append(matrix[i], a.inPowers(a.entry(i, j), 0))
		}
	}
	return a.univariate(a.determinant(matrix)), true
}

// krylov finds the linear relation among the normal forms of the powers of z.
func (a *action) krylov() ([]tape.Value, bool) {
	staircase := slices.Concat(a.chains...)
	matrix, power := make([][]tape.Value, len(staircase)), constant(tape.One)
	for range len(staircase) + 1 {
		for i, m := range staircase {
			matrix[i] = append(matrix[i], power.coefficient(m))
		}
		next := a.newSum()
		for i, chain := range a.chains {
			for k, m := range chain[1:] {
				next.addTerm(m, power.coefficient(chain[k]), tape.One)
			}
			next.add(a.next[i], constant(power.coefficient(chain[len(chain)-1])))
		}
		power = next.total()
	}
	results, _, ok := a.Solve(matrix)
	var coeffs []tape.Value
	for _, result := range results {
		coeffs = append(coeffs, result[0].Neg())
	}
	return append(coeffs, tape.One), ok
}

// monomialsAt returns the staircase's values at the solution where z is a simple root.
func (a *action) monomialsAt(root tape.Value) (map[monomial]tape.Value, bool) {
	k, powers := len(a.chains), []tape.Value{tape.One}
	matrix := make([][]tape.Value, k)
	for i := range matrix {
		for j := range k {
			var terms []tape.Term
			for e, c := range a.entry(i, (j+1)%k) { // the column of the head 1 comes last
				if e == len(powers) {
					powers = append(powers, a.Mul(powers[e-1], root))
				}
				terms = append(terms, product(c, powers[e]))
			}
			matrix[i] = append(matrix[i], a.Dot(terms...))
		}
	}
	for spare := range k {
		heads := []tape.Value{tape.One}
		if k > 1 {
			results, _, ok := a.Solve(slices.Delete(slices.Clone(matrix), spare, spare+1))
			if !ok {
				continue
			}
			for _, result := range results {
				heads = append(heads, result[0].Neg())
			}
		}
		at := map[monomial]tape.Value{}
		for i, chain := range a.chains {
			for e, m := range chain {
				at[m] = a.Mul(heads[i], powers[e])
			}
		}
		return at, true
	}
	return nil, false
}
