package derive

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A formsKey names the pairs of sides that quadratic forms were found for. Any form gives a true equation,
// so forms from another place in the search may be useless, but never wrong.
type formsKey struct {
	first *poly.Poly // of the equations
	round int
}

// withInvariants adds the new equations that quadratic forms give.
func (s *state) withInvariants(pairs []sides, key formsKey) []sides {
	var factors [][2]int
	for j := range pairs {
		for i := range j + 1 {
			factors = append(factors, [2]int{i, j})
		}
	}
	// A form has a coefficient for each pair of factors and each product of surds.
	units := []tape.Value{tape.One}
	for _, surd := range s.Surds() {
		for _, u := range units {
			units = append(units, s.Mul(u, surd))
		}
	}
	forms, known := s.forms[key]
	if !known || len(forms) > 0 && len(forms[0]) != len(factors)*len(units) {
		forms = s.invariantForms(pairs, factors, units)
		s.forms[key] = forms
	}
	var reducers []row
	isNew := func(p sides) bool {
		r := s.reduce(s.difference(p), reducers)
		if len(r.polynomial) == 0 {
			return false
		}
		r, ok := s.monic(r, 0)
		if ok {
			reducers = append(reducers, r)
		}
		return ok
	}
	for _, p := range pairs {
		isNew(p)
	}
	extended, products := slices.Clone(pairs), make([]*sides, len(factors))
	for _, form := range forms {
		scale, totals := slices.MaxFunc(form, (*big.Int).CmpAbs), [2]*sum{s.newSum(), s.newSum()}
		for k, f := range factors {
			var terms []tape.Term
			for u, unit := range units {
				terms = append(terms, product(unit, s.Rat(new(big.Rat).SetFrac(form[k*len(units)+u], scale))))
			}
			coef := s.Dot(terms...)
			if coef == tape.Zero {
				continue
			}
			if products[k] == nil {
				products[k] = &sides{}
				for side := range totals {
					products[k][side] = s.newSum().add(pairs[f[0]][side], pairs[f[1]][side]).onCircles(s.angles())
				}
			}
			for side, total := range totals {
				total.add(products[k][side], constant(coef))
			}
		}
		if next := (sides{totals[0].total(), totals[1].total()}); isNew(next) {
			extended = append(extended, next)
		}
	}
	return extended
}

// invariantForms returns the quadratic forms that leave both sides of degree one in each angle.
func (s *state) invariantForms(pairs []sides, factors [][2]int, units []tape.Value) [][]*big.Int {
	var roots []uint64
	draw := func() (f zp.Field) {
		f, roots = tape.SplittingPrime(s.squares(), s.random)
		return f
	}
	return restate.Kernel(len(factors)*len(units), 1, s.random, draw, func(c *restate.Conditions) {
		for signs := range units {
			conjugates := slices.Clone(roots)
			for i, root := range roots {
				if signs>>i&1 != 0 {
					conjugates[i] = c.Neg(root)
				}
			}
			for grew := true; grew && s.Work < s.limit; {
				at := s.Residues(c.Field, s.randomPoint(c.Field, s.Params()), conjugates)
				grew = s.requireNoSecondHarmonic(c, at, pairs, factors, units)
				for again := grew; again; {
					again = s.requireNoSecondHarmonic(c, at, pairs, factors, units)
				}
			}
		}
	})
}

func (s *search) randomPoint(f zp.Field, n int) []uint64 {
	point := make([]uint64, n)
	for i := range point {
		point[i] = s.random.Uint64N(f.P)
	}
	return point
}

// requireNoSecondHarmonic adds conditions on a quadratic form at random angles, and reports whether any
// was new. With sides a cos + b sin + e in some angle, they are Q(a) = Q(b) and Q(a, b) = 0.
func (s *state) requireNoSecondHarmonic(c *restate.Conditions, at func(tape.Value) uint64, pairs []sides, factors [][2]int, units []tape.Value) (grew bool) {
	unknowns := restate.PointOnCircles(c.Field, len(s.weights), s.cosines, s.random)
	for _, angle := range s.cosines {
		var slopes [2][]uint64
		for k := range slopes {
			slopes[k] = make([]uint64, len(pairs))
			for i, pair := range pairs {
				for _, t := range slices.Concat(pair[0], pair[1]) {
					vars := s.monomials[t.monomial].vars
					if !vars.has(angle + k) {
						continue
					}
					x := at(t.coef)
					for _, v := range (vars &^ only(angle+k)).list() {
						x = c.Mul(x, c.Pow(unknowns[v], uint64(s.monomials[t.monomial].exp[v])))
					}
					slopes[k][i] = c.Add(slopes[k][i], x)
					s.Work++
				}
			}
		}
		a, b := slopes[0], slopes[1]
		var equal, orthogonal []uint64
		for _, f := range factors {
			i, j := f[0], f[1]
			for _, unit := range units {
				equal = append(equal, c.Mul(at(unit), c.Sub(c.Mul(a[i], a[j]), c.Mul(b[i], b[j]))))
				orthogonal = append(orthogonal, c.Mul(at(unit), c.Add(c.Mul(a[i], b[j]), c.Mul(a[j], b[i]))))
			}
		}
		first, second := c.Require(equal), c.Require(orthogonal)
		grew = grew || first || second
	}
	return grew
}
