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
	at     syntax.Pos
	parts  []poly.Constraint
	limits []limit // on unknown angles
	needs  needs
}

// comparisons lowers a chain. It returns nothing if the chain has an error.
func (l *lowering) comparisons(chain syntax.Chain) []comparison {
	l.beginStatement()
	var all []comparison
	for i, op := range chain.Ops {
		l.needs = needs{}
		c := comparison{at: op.Pos}
		for _, difference := range l.differences(chain.Sides[i], op, chain.Sides[i+1]) {
			if l.bareSlot(difference) >= 0 {
				l.compareAngle(&c, difference, op, chain.Sides[i:i+2])
			} else if l.withinLimits(op.Pos) {
				c.parts = append(c.parts, l.compare(difference, op)...)
			}
		}
		if !l.withinLimits(op.Pos) {
			return nil
		}
		c.needs = l.needs
		l.settleSurds(&c)
		all = append(all, c)
	}
	return all
}

// differences returns values that must each compare with zero as left does with right.
func (l *lowering) differences(left syntax.Expr, op syntax.Op, right syntax.Expr) []fraction {
	if found, ok := l.againstModulus(left, signsOf(op.Text), right); ok {
		return found
	}
	if found, ok := l.againstModulus(right, signsOf(op.Text).Flip(), left); ok {
		for i := range found {
			found[i] = found[i].neg()
		}
		return found
	}
	a, b := l.matrix(left), l.matrix(right)
	switch {
	case a.isScalar() && b.isScalar():
		return []fraction{l.sub(a.entries[0], b.entries[0])}
	case op.Text != "=":
		l.fail(op.Pos, "%s compares scalars, and here are %v and %v; compare entries, as in A[1, 1], or norm2(v)", op.Text, a, b)
	case a.isScalar() && a.entries[0].isZero():
		return b.entries
	case b.isScalar() && b.entries[0].isZero():
		return a.entries
	case !a.sameShape(b):
		l.fail(op.Pos, "%v cannot equal %v; both sides need one shape, unless one is 0%s", a, b, shapeAdvice(a, b))
	default:
		return l.zip(a, b, l.sub).entries
	}
	return nil
}

// againstModulus is differences for two uses of abs(z) that need no root. Against a number c it returns
// abs2(z) - c^2 if z is complex, so that abs(z) < 1 is a count of poles. And abs(q) < c is two limits on an angle.
func (l *lowering) againstModulus(e syntax.Expr, signs poly.Signs, other syntax.Expr) ([]fraction, bool) {
	call, isCall := e.(*syntax.Call)
	if !isCall || call.Func != "abs" {
		return nil, false
	}
	radius, isNumber := other.(*syntax.Number)
	isNumber = isNumber && !radius.Imaginary
	mayLimit := len(l.angles) > 0 && signs&nonZero == poly.Negative
	if !isNumber && !mayLimit {
		return nil, false
	}
	m := l.matrix(call.Args[0])
	switch z := m.entries[0]; {
	case !m.isScalar():
	case mayLimit && l.bareSlot(z) >= 0:
		c := l.value(other)
		return []fraction{l.sub(z, c), l.sub(z.neg(), c)}, true
	case isNumber && slices.ContainsFunc(l.complexes, func(c complexSlots) bool { return z.uses(c.whole) }):
		return []fraction{l.sub(l.squaredModulus(z), l.square(l.rational(radius.Value)))}, true
	}
	return nil, false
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
	comparisons := l.comparisons(chain)
	l.doubtCondition(comparisons)
	l.limitAngles(comparisons)
	for _, c := range comparisons {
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
			if part.Signs == poly.Zero && part.Poly.UsesFirst(l.firstParam) {
				l.equations = append(l.equations, part.Poly.Normal())
			} else {
				l.require(part)
			}
		}
		for _, index := range c.needs.divisors {
			divisor := poly.Constraint{Poly: l.divisors[index], Signs: nonZero}
			if l.require(divisor); l.inParams(divisor.Poly) && divisor.Poly.UsesFirst(l.firstParam) {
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
	if c.Poly.UsesFirst(l.firstParam) {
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
	r.equation = r.radicand.den.Mul(poly.Var(l.vars, r.slot).Pow(2)).Sub(r.radicand.num).Normal()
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
