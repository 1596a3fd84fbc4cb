package model

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
)

// assume lowers the assumptions. Those without roots come first, since the signs that they fix help
// to remove the roots from the others.
func (l *lowering) assume(chains []syntax.Chain) {
	var plain, rooted []comparison
	for _, chain := range chains {
		for _, c := range l.comparisons(chain) {
			if name := c.needs.unknown; name != nil {
				at := name.Pos
				if at.Line < chain.Sides[0].Start().Line || at.Line > chain.Sides[len(chain.Ops)].Start().Line {
					at = chain.Sides[0].Start() // it came in through a let
				}
				l.fail(at, "assume takes parameters only, and %s is %s; drop the word assume to constrain the solutions", name.Decl.Name, name.Decl.Kind.Noun())
			} else if len(c.needs.roots) == 0 {
				plain = append(plain, c)
			} else {
				rooted = append(rooted, c)
			}
		}
	}
	for _, c := range append(plain, rooted...) {
		l.beginStatement()
		constraints, ok := l.withoutRoots(c)
		if l.withinLimits(c.at) && !ok {
			l.fail(c.at, "squaring this assumption would leave an \"or\", which a domain cannot have; assume the sign of the side without the root too, or write it without sqrt and abs")
		}
		l.addBounds(&l.assumptions, constraints, c.at)
	}
}

// withoutRoots returns constraints in the parameters that hold, within the domain so far, exactly
// where a comparison of parameters is defined and true. It fails if that would take an "or".
func (l *lowering) withoutRoots(c comparison) ([]poly.Constraint, bool) {
	e := eliminator{lowering: l}
	ok := true
	for _, index := range c.needs.roots {
		ok = ok && e.require(l.roots[index].radicand, nonNegative)
	}
	for _, index := range c.needs.divisors {
		ok = ok && e.require(l.whole(l.divisors[index]), nonZero)
	}
	for _, part := range c.parts {
		ok = ok && e.require(l.whole(part.Poly), part.Signs)
	}
	return e.found, l.withinLimits(c.at) && ok
}

// An eliminator removes roots from sign conditions, the last root first. It may take every radicand
// as non-negative and every divisor as non-zero, since those are required too. It uses no other
// condition that it has found, so its reasoning is never circular.
type eliminator struct {
	*lowering
	found []poly.Constraint
}

func (e *eliminator) require(f fraction, signs poly.Signs) bool {
	p := e.signPoly(f)
	last := len(e.roots) - 1
	for last >= 0 && p.Degree(e.roots[last].slot) <= 0 {
		last--
	}
	switch {
	case e.exceeded != "":
		return false
	case last < 0:
		if e.evidentSigns(p, nil)&^signs != 0 {
			e.found = append(e.found, poly.Constraint{Poly: p, Signs: signs})
		}
		return true
	case e.evidentSigns(p, &e.assumptions)&^signs == 0:
		return true
	}
	r := e.roots[last]
	a, b := e.byRoot(p, r.slot, r.radicand)
	switch {
	case b.isZero():
		return e.require(a, signs)
	case a.isZero():
		return e.require(e.mul(b, r.radicand), signs)
	}
	// p is u + v, where u has a known sign and the squares of both are free of the root.
	u, uSquare, uSigns := e.mul(b, e.variable(r.slot)), e.mul(e.square(b), r.radicand), e.knownSigns(b)
	v, vSquare, vSigns := a, e.square(a), e.knownSigns(a)
	if uSigns&nonZero == nonZero {
		v, uSquare, vSquare, uSigns, vSigns = u, vSquare, uSquare, vSigns, uSigns
	}
	if uSigns&poly.Negative != 0 {
		v, signs, uSigns, vSigns = v.neg(), signs.Flip(), uSigns.Flip(), vSigns.Flip()
	}
	switch {
	case uSigns&poly.Negative != 0:
		return false
	case vSigns&poly.Negative == 0:
		return e.require(e.add(uSquare, vSquare), signs)
	case vSigns&poly.Positive == 0:
		return e.require(e.sub(uSquare, vSquare), signs)
	case signs&poly.Positive == 0:
		return e.require(v, signs|poly.Negative) && e.require(e.sub(uSquare, vSquare), signs)
	}
	return false
}

func (e *eliminator) knownSigns(f fraction) poly.Signs {
	p := e.signPoly(f)
	return e.evidentSigns(p, &e.assumptions) & e.assumptions.signs(p)
}

// evidentSigns returns a set that holds every sign of p, judging term by term. Roots are not
// negative, and given, unless it is nil, may fix the signs of parameters.
func (l *lowering) evidentSigns(p poly.Poly, given *constraintSet) poly.Signs {
	variables := slices.Repeat([]poly.Signs{anySign}, l.vars)
	for _, r := range l.roots {
		variables[r.slot] = nonNegative
	}
	if given != nil && l.spend(int64(len(given.list)*(4+l.vars/8))) {
		for i, b := range given.bounds(l.firstParam, len(l.params)) {
			variables[l.firstParam+i] = b.signs() & given.signs(poly.Var(l.vars, l.firstParam+i))
		}
	}
	var signs poly.Signs
	mayVanish := true
	for _, t := range p.Terms() {
		term := poly.Positive
		if t.Coef.Sign() < 0 {
			term = poly.Negative
		}
		for v, e := range t.Exp {
			if e > 0 {
				term = timesPower(term, variables[v], e)
			}
		}
		signs, mayVanish = signs|term&nonZero, mayVanish && term.Has(0)
	}
	if mayVanish || signs == nonZero {
		signs |= poly.Zero
	}
	return signs
}

// timesPower returns the signs of a*b^e for e > 0.
func timesPower(a, b poly.Signs, e int) poly.Signs {
	product := b & poly.Zero
	if b.Has(1) || b.Has(-1) && e%2 == 0 {
		product |= a
	}
	if b.Has(-1) && e%2 == 1 {
		product |= a.Flip()
	}
	return product
}
