package derive

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
)

// An action is multiplication by one variable z in a quotient algebra. Its basis falls into chains
// h, hz, hz², ..., and the normal form of what follows each chain gives one row of a matrix of polynomials
// in z. At a solution, that matrix times the vector of the heads h is zero.
type action struct {
	*ring
	z       monomial
	chains  []chain // the first has the head 1
	removed []row   // each starts with a monomial that has left the basis, and gives it in terms of a later basis
}

type chain struct {
	members []monomial
	next    polynomial // the normal form of the last member times z
}

func newAction(b *basis, staircase []monomial, variable int) *action {
	a := &action{ring: b.ring, z: b.variable(variable)}
	for _, m := range staircase {
		if b.divides(a.z, m) {
			continue
		}
		var members []monomial
		for ; slices.Contains(staircase, m); m = b.times(m, a.z) {
			members = append(members, m)
		}
		a.chains = append(a.chains, chain{members, b.normalForm(m)})
	}
	return a
}

// follower returns the monomial that would lengthen a chain.
func (a *action) follower(c chain) monomial { return a.times(c.members[len(c.members)-1], a.z) }

// exchange takes the head of one chain out of the basis, and lengthens an earlier one, whose row has that head.
func (a *action) exchange(shorter, longer int) {
	head, grown := a.chains[shorter].members[0], a.chains[longer]
	joining := a.follower(grown)
	relation := append(slices.Clone(grown.next), term{joining, tape.One.Neg()})
	solved, _ := a.monic(row{polynomial: relation}, slices.IndexFunc(relation, func(t term) bool { return t.monomial == head }))
	a.removed = append(a.removed, solved)
	forms := map[monomial]polynomial{}
	for i := range a.chains {
		if c := &a.chains[i]; i != longer {
			c.next = a.reduce(row{polynomial: c.next}, []row{solved}).polynomial
			forms[a.follower(*c)] = c.next
		}
	}
	next := a.newSum()
	for _, t := range grown.next {
		m := a.times(t.monomial, a.z)
		if form, ok := forms[m]; ok {
			next.add(form, constant(t.coef))
		} else {
			next.addTerm(m, t.coef, tape.One)
		}
	}
	a.chains[longer] = chain{append(grown.members, joining), next.total()}
	if c := &a.chains[shorter]; len(c.members) > 1 {
		c.members = c.members[1:]
	} else {
		a.chains = slices.Delete(a.chains, shorter, shorter+1)
	}
}

// merge makes one exchange that shortens a chain past the first few, if there is any. Those few grow in
// turn. One long chain, as in Krylov's method, would lose four times the bits: in high powers of z the
// largest roots drown the others.
func (a *action) merge() bool {
	const few = 3
	for shorter := len(a.chains) - 1; shorter >= few; shorter-- {
		longer := -1
		for i, c := range a.chains[:shorter] {
			if (longer < 0 || i < few && len(c.members) < len(a.chains[longer].members)) && a.IsUnit(c.next.coefficient(a.chains[shorter].members[0])) {
				longer = i
			}
		}
		if longer >= 0 {
			a.exchange(shorter, longer)
			return true
		}
	}
	return false
}

// entry returns one of the matrix's polynomials, by rising powers.
func (a *action) entry(i, j int) (coeffs []tape.Value) {
	for _, m := range a.chains[j].members {
		coeffs = append(coeffs, a.chains[i].next.coefficient(m).Neg())
	}
	if i == j {
		coeffs = append(coeffs, tape.One)
	}
	return coeffs
}

// characteristic returns the matrix's determinant, which is monic, once merging has made the matrix small.
func (a *action) characteristic() ([]tape.Value, bool) {
	for a.merge() {
	}
	if len(a.chains) > 2*maxLaplace {
		return nil, false
	}
	matrix := make([][]polynomial, len(a.chains))
	for i := range matrix {
		for j := range matrix {
			matrix[i] = append(matrix[i], a.inPowers(a.entry(i, j), 0))
		}
	}
	return a.univariate(a.determinant(matrix)), true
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
		for i, c := range a.chains {
			for e, m := range c.members {
				at[m] = a.Mul(heads[i], powers[e])
			}
		}
		for _, r := range slices.Backward(a.removed) {
			at[r.polynomial[0].monomial] = a.evaluate(r.polynomial[1:], at).Neg()
		}
		return at, true
	}
	return nil, false
}

func (r *ring) evaluate(p polynomial, at map[monomial]tape.Value) tape.Value {
	var terms []tape.Term
	for _, t := range p {
		terms = append(terms, product(t.coef, at[t.monomial]))
	}
	return r.Dot(terms...)
}
