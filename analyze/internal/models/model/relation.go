package model

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
)

const (
	nonZero     = poly.Negative | poly.Positive
	nonNegative = poly.Zero | poly.Positive
	nonPositive = poly.Zero | poly.Negative
	anySign     = nonZero | poly.Zero
)

func signsOf(op string) poly.Signs {
	signs := poly.Negative
	for signs.String() != op {
		signs++
	}
	return signs
}

// A comparison is one relation of a chain, as constraints that all must hold.
type comparison struct {
	at    syntax.Pos
	parts []poly.Constraint
	needs needs
}

// comparisons lowers a chain. It returns nothing if the chain has an error.
func (l *lowering) comparisons(chain syntax.Chain) []comparison {
	l.beginStatement()
	var all []comparison
	for i, op := range chain.Ops {
		l.needs = needs{}
		difference := l.difference(chain.Sides[i], chain.Sides[i+1])
		parts := l.compare(difference, op)
		if !l.withinLimits(op.Pos) {
			return nil
		}
		all = append(all, comparison{op.Pos, parts, l.needs})
	}
	return all
}

// difference returns a value with the sign of left - right.
func (l *lowering) difference(left, right syntax.Expr) fraction {
	if f, ok := l.againstRadius(left, right); ok {
		return f
	}
	if f, ok := l.againstRadius(right, left); ok {
		return f.neg()
	}
	return l.sub(l.value(left), l.value(right))
}

// againstRadius returns abs2(z) - c^2 for abs(z) against a number c, if z is complex. With no root
// in it, abs(z) < 1 is a count of poles.
func (l *lowering) againstRadius(e, other syntax.Expr) (fraction, bool) {
	call, isCall := e.(*syntax.Call)
	radius, isNumber := other.(*syntax.Number)
	if !isCall || !isNumber || call.Func != "abs" {
		return fraction{}, false
	}
	z := l.value(call.Arg)
	if !slices.ContainsFunc(l.complexes, func(c complexSlots) bool { return z.uses(c.whole) }) {
		return fraction{}, false
	}
	return l.sub(l.squaredModulus(z), l.square(l.rational(radius.Value))), true
}

// compare returns constraints that say `difference op 0` wherever no divisor is zero.
func (l *lowering) compare(difference fraction, op syntax.Op) []poly.Constraint {
	switch signs := signsOf(op.Text); signs {
	case poly.Zero:
		parts := l.polyParts(difference.num)
		return []poly.Constraint{{Poly: parts.re.num, Signs: signs}, {Poly: parts.im.num, Signs: signs}}
	case nonZero:
		return []poly.Constraint{l.inequality(l.modulus(difference.num), l.modulus(difference.den), signs)}
	default:
		parts := l.parts(difference)
		if !parts.im.isZero() && l.withinLimits(op.Pos) {
			l.fail(op.Pos, "%s cannot compare complex values; compare re(e), im(e) or abs2(e)", op.Text)
		}
		return []poly.Constraint{l.inequality(l.signPoly(parts.re), parts.re.den, signs)}
	}
}

// inequality constrains p, which has the sign of a fraction over den. If only den has unknowns, its
// square stays in: a false relation in parameters alone outranks degeneracy, and this one must not.
func (l *lowering) inequality(p, den poly.Poly, signs poly.Signs) poly.Constraint {
	alwaysHolds := p.IsConst() && signs.Has(p.Lead().Sign())
	if !alwaysHolds && l.inParams(p) && !l.inParams(den) {
		p = l.times(p, l.polyPow(l.squareFree(den), 2))
	}
	return poly.Constraint{Poly: p, Signs: signs}
}

// signPoly returns a polynomial of low degree with the sign of the real f, wherever f is defined.
func (l *lowering) signPoly(f fraction) poly.Poly {
	p := f.num
	if f.den.IsConst() {
		return p
	}
	for _, part := range l.powers(f.den) {
		if part.Power%2 == 1 && l.evidentSigns(part.Poly, nil)&poly.Negative != 0 {
			p = l.times(p, part.Poly)
		}
	}
	return p
}

func (l *lowering) relation(chain syntax.Chain) {
	for _, c := range l.comparisons(chain) {
		if c.needs.unknown == nil {
			if conditions, ok := l.withoutRoots(c); ok {
				l.addBounds(&l.conditions, conditions, c.at)
				continue
			}
			for _, part := range c.parts {
				l.rootConditions.add(part)
			}
			for _, index := range c.needs.roots {
				l.rootConditions.add(l.signOf(l.roots[index]))
			}
		}
		for _, part := range c.parts {
			if part.Signs == poly.Zero && usesBefore(part.Poly, l.firstParam) {
				l.equations = append(l.equations, part.Poly.Normal())
			} else {
				l.require(part)
			}
		}
		for _, index := range c.needs.divisors {
			divisor := poly.Constraint{Poly: l.divisors[index], Signs: nonZero}
			if l.require(divisor); l.inParams(divisor.Poly) && usesBefore(divisor.Poly, l.firstParam) {
				l.rootConditions.add(divisor)
			}
		}
		for _, index := range c.needs.roots {
			l.useRoot(index)
		}
		l.withinLimits(c.at)
	}
}

func (l *lowering) require(c poly.Constraint) {
	if usesBefore(c.Poly, l.firstParam) {
		l.constraints.add(c)
	} else {
		l.conditions.add(c)
	}
}

// useRoot makes a root one of the model's unknowns.
func (l *lowering) useRoot(index int) {
	if slices.Contains(l.usedRoots, index) {
		return
	}
	l.usedRoots = union(l.usedRoots, []int{index})
	r := &l.roots[index]
	r.equation = l.times(poly.Var(l.vars, r.slot).Pow(2), r.radicand.den).Sub(r.radicand.num).Normal()
	l.equations = append(l.equations, r.equation)
	l.constraints.add(l.signOf(*r))
}

func (l *lowering) signOf(r root) poly.Constraint {
	return poly.Constraint{Poly: poly.Var(l.vars, r.slot), Signs: nonNegative}
}

// defineConditionRoots adds to the root conditions the definitions of the roots that they use, and of those inside these.
func (l *lowering) defineConditionRoots() {
	for _, r := range slices.Backward(l.roots) {
		if slices.ContainsFunc(l.rootConditions.list, func(c poly.Constraint) bool { return c.Poly.Degree(r.slot) > 0 }) {
			l.rootConditions.add(poly.Constraint{Poly: r.equation, Signs: poly.Zero})
			l.rootConditions.add(l.signOf(r))
		}
	}
}

// A constraintSet keeps constraints in the order of the text, with those on one polynomial merged.
type constraintSet struct {
	list  []poly.Constraint
	index map[string][]int
}

func normal(c poly.Constraint) poly.Constraint {
	if c.Poly.Lead().Sign() < 0 {
		c.Signs = c.Signs.Flip()
	}
	return poly.Constraint{Poly: c.Poly.Normal(), Signs: c.Signs}
}

func (s *constraintSet) add(c poly.Constraint) {
	if c.Poly.IsConst() {
		if c.Signs.Has(c.Poly.Lead().Sign()) {
			return
		}
		c = poly.Constraint{Poly: poly.Int(c.Poly.Vars(), 1), Signs: poly.Negative} // the one way to write "false"
	}
	c = normal(c)
	key := c.Poly.String()
	for _, i := range s.index[key] {
		// A merged constraint is still an inequality: p >= 0 and p <= 0 do not make an equation.
		if both := s.list[i].Signs & c.Signs; both&nonZero != 0 || s.list[i].Signs == c.Signs {
			s.list[i].Signs = both
			return
		}
	}
	if s.index == nil {
		s.index = map[string][]int{}
	}
	s.index[key], s.list = append(s.index[key], len(s.list)), append(s.list, c)
}

// signs returns the signs that the set's constraints on p itself allow.
func (s *constraintSet) signs(p poly.Poly) poly.Signs {
	signs := anySign
	for _, i := range s.index[p.Normal().String()] {
		signs &= s.list[i].Signs
	}
	if p.Lead().Sign() < 0 {
		return signs.Flip()
	}
	return signs
}

func (s *constraintSet) renamed(vars int, to []int) []poly.Constraint {
	var list []poly.Constraint
	for _, c := range s.list {
		list = append(list, poly.Constraint{Poly: c.Poly.Rename(vars, to), Signs: c.Signs})
	}
	return list
}
