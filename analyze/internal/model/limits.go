package model

import (
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
)

// maxLimit keeps the angles that limits stand for within 2^-20 of them.
const maxLimit = 1 << 30

// A limit bounds an unknown angle on one side.
type limit struct {
	at            syntax.Pos
	angle         angleSlots
	value         constantAngle
	upper, strict bool
}

// compareAngle adds to c a comparison of one angle with a constant, and refuses any other use of an angle.
func (l *lowering) compareAngle(c *comparison, difference fraction, op syntax.Op, sides []syntax.Expr) {
	slot, signs := l.bareSlot(difference), signsOf(op.Text)
	value, slope := l.solvedFor(slot, difference)
	if slope < 0 {
		signs = signs.Flip()
	}
	switch angle := l.angles[slot]; {
	case slope == 0, angle.decl.Kind == syntax.Angle && (signs == poly.Zero || signs == nonZero):
		l.refuseBareAngles(difference, sides...)
	case math.IsInf(value.nearest(), 0):
		l.fail(op.Pos, "this angle is past the range of float64; remove the relation")
	case angle.decl.Kind == syntax.Angle:
		c.limits = append(c.limits, limit{op.Pos, angle, value, signs.Has(-1), !signs.Has(0)})
	default:
		bound := l.sub(l.variable(slot), l.rational(new(big.Rat).SetFloat64(value.nearest())))
		c.parts = append(c.parts, poly.Constraint{Poly: bound.num, Signs: signs})
	}
}

// solvedFor writes f as a number times (angle - value), and returns the number's sign: 0 if f is not so.
func (l *lowering) solvedFor(slot int, f fraction) (value constantAngle, slope int) {
	inPi := func(p poly.Poly) bool { return usesOnly(p, func(slot int) bool { return slot == l.pi }) }
	if slot == l.pi || f.num.Degree(slot) != 1 || !inPi(f.den) {
		return value, 0
	}
	coeffs := f.num.Coeffs(slot)
	value, isConstant := l.constantAngle(l.quotient(coeffs[0].Neg(), coeffs[1]))
	if !isConstant || !inPi(coeffs[1]) {
		return value, 0
	}
	pi := slices.Repeat([]*big.Rat{constantAngle{new(big.Rat), big.NewRat(1, 1)}.approximately()}, l.vars)
	return value, coeffs[1].Sign(pi) * f.den.Sign(pi)
}

// limitAngles applies the limits of one chain, if they are a pair. Otherwise they wait for their partners.
func (l *lowering) limitAngles(chain []comparison) {
	var limits []limit
	for _, c := range chain {
		limits = append(limits, c.limits...)
	}
	if len(limits) == 2 && limits[0].angle == limits[1].angle && limits[0].upper != limits[1].upper {
		l.limitAngle(limits[0], limits[1])
	} else {
		l.looseLimits = append(l.looseLimits, limits...)
	}
}

func (l *lowering) pairLooseLimits() {
	for slot := range l.unknowns {
		own := slices.DeleteFunc(slices.Clone(l.looseLimits), func(c limit) bool { return c.angle.first != slot })
		switch l.beginStatement(); {
		case len(own) == 0:
		case len(own) == 2 && own[0].upper != own[1].upper:
			l.limitAngle(own[0], own[1])
		case len(own) > 1:
			l.fail(own[len(own)-1].at, "these limits on %s do not make one pair; write each pair as lo <= %[1]s <= hi", own[0].angle.decl.Name)
		case l.source.Err() == nil: // or the other limit may be in a statement with an error
			l.fail(own[0].at, "an angle comes round again after a turn, so it needs both its limits; write lo <= %s <= hi, or a relation such as sin(%[1]s) > 0", own[0].angle.decl.Name)
		}
	}
}

// limitAngle keeps an angle on the arc from one limit to the other. That arc is the part of the
// circle on the right of the chord, which is one linear constraint on the cosine and sine.
func (l *lowering) limitAngle(lo, hi limit) {
	if lo.upper {
		lo, hi = hi, lo
	}
	rounded := &Limits{lo.value.nearest(), hi.value.nearest()}
	width, name := rounded.Hi-rounded.Lo, lo.angle.decl.Name
	switch {
	case width < 0 || width == 0 && (lo.strict || hi.strict):
		l.fail(lo.at, "no angle is between these limits on %s; put the lesser first, or add a turn to the upper one, as in 170 deg <= %[1]s <= 190 deg", name)
	case width < 7 && math.Abs(rounded.Lo) > maxLimit:
		l.fail(lo.at, "these limits on %s are past %d; take whole turns off them", name, maxLimit)
	}
	if u := &l.unknowns[lo.angle.first]; u.Limits == nil || width < u.Limits.Hi-u.Limits.Lo {
		u.Limits = rounded
	}
	if l.failed || width > 2*math.Pi+0.01 {
		return
	}
	c := comparison{parts: l.arc(lo, hi, width)}
	l.settleSurds(&c)
	for _, part := range c.parts {
		l.constraints.add(part)
	}
	for _, index := range c.needs.roots {
		l.useRoot(index)
	}
	l.withinLimits(lo.at)
}

// arc returns the constraints of limits that are about width apart, which is at most a little over a turn.
func (l *lowering) arc(lo, hi limit, width float64) []poly.Constraint {
	from, to := l.constantTurn(lo.value, lo.at), l.constantTurn(hi.value, hi.at)
	cos, sin := l.variable(lo.angle.first), l.variable(lo.angle.first+1)
	cross := func(a, b pair) fraction { return l.sub(l.mul(a.re, b.im), l.mul(a.im, b.re)) }
	// away is zero at an end, and positive on the rest of the circle.
	away := func(end pair, signs poly.Signs) poly.Constraint {
		return poly.Constraint{Poly: l.sub(l.integer(1), l.add(l.mul(end.re, cos), l.mul(end.im, sin))).num, Signs: signs}
	}
	// Rounding decides which end comes first only if they nearly meet, and then the sine of the width does.
	switch order := l.signOfNumber(cross(from, to).num); {
	case width > 6 && order == 0 && lo.strict && hi.strict:
		return []poly.Constraint{away(from, nonZero)}
	case width > 6 && order >= 0:
		return nil
	case width < 1 && order == 0 && !lo.strict && !hi.strict:
		return []poly.Constraint{away(from, nonPositive)}
	case width < 1 && order <= 0:
		return []poly.Constraint{away(from, poly.Negative)}
	}
	chord := pair{l.sub(to.re, from.re), l.sub(to.im, from.im)}
	// Dividing by a coefficient leaves the fewest surds: -120° to 120° is cos ≥ -1/2.
	scale := chord.im
	if scale.isZero() {
		scale = chord.re
	}
	if l.signOfNumber(scale.num) < 0 {
		scale = scale.neg()
	}
	if !l.withinLimits(lo.at) || scale.isZero() {
		return nil
	}
	side := l.mul(cross(pair{l.sub(cos, from.re), l.sub(sin, from.im)}, chord), l.rationalised(scale.inverse()))
	switch inside := (poly.Constraint{Poly: side.num, Signs: nonNegative}); {
	case lo.strict && hi.strict:
		return []poly.Constraint{{Poly: side.num, Signs: poly.Positive}}
	case lo.strict:
		return []poly.Constraint{inside, away(from, nonZero)}
	case hi.strict:
		return []poly.Constraint{inside, away(to, nonZero)}
	default:
		return []poly.Constraint{inside}
	}
}
