package model

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A root is the variable slot, which is the non-negative square root of radicand.
type root struct {
	Unknown
	slot     int
	radicand fraction
	ofParams bool      // the radicand uses parameters and such roots only
	equation poly.Poly // r² = radicand, once the root is used
}

func (l *lowering) call(e *syntax.Call) fraction {
	wasInAngle := l.inAngle
	defer func() { l.inAngle = wasInAngle }()
	l.inAngle = e.Func == "sin" || e.Func == "cos" || e.Func == "tan"
	result := l.apply(e)
	if wasInAngle && result.constant() == nil {
		l.fail(e.Pos, notAngles+"a function of them is none")
	}
	return result
}

func (l *lowering) apply(e *syntax.Call) fraction {
	switch e.Func {
	case "cos":
		return l.turn(e.Arg).re
	case "sin":
		return l.turn(e.Arg).im
	case "tan":
		turn := l.turn(e.Arg)
		return l.mul(turn.im, l.reciprocal(turn.re, e.Pos))
	case "re":
		return l.parts(l.value(e.Arg)).re
	case "im":
		return l.parts(l.value(e.Arg)).im
	case "abs2":
		return l.squaredModulus(l.value(e.Arg))
	case "abs":
		return l.root(l.squaredModulus(l.value(e.Arg)), e, "abs2("+syntax.Format(e.Arg)+")")
	}
	radicand := l.parts(l.value(e.Arg))
	if !radicand.im.isZero() {
		l.fail(e.Pos, "sqrt takes a real value; declare the root with complex, and write an equation for its square")
	}
	return l.root(radicand.re, e, syntax.Format(e.Arg))
}

const notAngles = "sin, cos and tan take integer combinations of angles, such as q1 - 2*q2; "

// turn returns the cosine and sine of an integer combination of angles.
func (l *lowering) turn(e syntax.Expr) pair {
	combination, used := l.alone(e) // here an angle's first slot stands for the angle itself
	l.needs.include(used)
	turn := pair{l.integer(1), l.integer(0)}
	switch {
	case combination.num.TotalDegree() > 1 || len(used.divisors) > 0:
		l.fail(e.Start(), notAngles+"angles cannot be multiplied or divided by")
	case !combination.den.Equal(l.one):
		l.fail(e.Start(), notAngles+"declare the fraction of an angle as the angle")
	}
	for _, t := range combination.num.Terms() {
		slot := slices.Index(t.Exp, 1)
		if slot < 0 {
			l.fail(e.Start(), notAngles+"expand a constant offset by the addition formulas")
		} else if t.Coef.CmpAbs(big.NewInt(maxDegree)) > 0 {
			l.exceedDegree()
		}
		if !l.withinLimits(e.Start()) {
			break
		}
		step := pair{l.variable(slot), l.mul(l.integer(int64(t.Coef.Sign())), l.variable(slot+1))}
		for range new(big.Int).Abs(t.Coef).Int64() {
			turn = l.mulPair(turn, step)
		}
	}
	return turn
}

func (l *lowering) root(radicand fraction, e *syntax.Call, name string) fraction {
	if c := radicand.constant(); c != nil && c.Sign() < 0 {
		l.fail(e.Pos, "this radicand is always negative; sqrt needs a value >= 0")
	} else if c != nil {
		r := new(big.Rat).SetFrac(new(big.Int).Sqrt(c.Num()), new(big.Int).Sqrt(c.Denom()))
		if new(big.Rat).Mul(r, r).Cmp(c) == 0 {
			return l.rational(r)
		}
	}
	index := slices.IndexFunc(l.roots, func(r root) bool { return r.radicand.equal(radicand) })
	if index < 0 && len(l.roots) == maxRoots {
		l.fail(e.Pos, "the model is past the limit of %d distinct sqrt and abs; each doubles the complex solutions", maxRoots)
	}
	if !l.withinLimits(e.Pos) {
		return l.integer(1)
	}
	if index < 0 {
		index = len(l.roots)
		ofParams := l.inParams(radicand.num) && l.inParams(radicand.den)
		l.roots = append(l.roots, root{Unknown{name, Root, e.Line, e.Column}, len(l.unknowns) + index, radicand, ofParams, poly.Poly{}})
	}
	l.needs.include(needs{roots: []int{index}})
	return l.variable(l.roots[index].slot)
}

// parts returns the real and imaginary parts of f, in which no complex unknown is left.
func (l *lowering) parts(f fraction) pair {
	num, den := l.polyParts(f.num), l.polyParts(f.den)
	if num.im.isZero() && den.im.isZero() && num.re.num.Equal(f.num) && den.re.num.Equal(f.den) {
		return pair{f, num.im}
	}
	product, norm := l.mulPair(num, pair{den.re, den.im.neg()}), l.norm(den)
	if norm.isZero() { // only after a limit was passed
		return product
	}
	return pair{l.mul(product.re, norm.inverse()), l.mul(product.im, norm.inverse())}
}

// polyParts puts re + i*im for each complex unknown, by Horner's rule.
func (l *lowering) polyParts(p poly.Poly) pair {
	for _, z := range l.complexes {
		if p.Degree(z.whole) <= 0 {
			continue
		}
		total, point := pair{l.integer(0), l.integer(0)}, pair{l.variable(z.re), l.variable(z.re + 1)}
		for _, c := range slices.Backward(p.Coeffs(z.whole)) {
			shifted, coeff := l.mulPair(total, point), l.polyParts(c)
			total = pair{l.add(shifted.re, coeff.re), l.add(shifted.im, coeff.im)}
		}
		return total
	}
	return pair{l.whole(p), l.integer(0)}
}

func (l *lowering) squaredModulus(f fraction) fraction {
	num, den := l.norm(l.polyParts(f.num)), l.norm(l.polyParts(f.den))
	if den.isZero() { // only after a limit was passed
		return num
	}
	return l.mul(num, den.inverse())
}

// modulus returns a real polynomial that is zero where p is: p itself, or abs2(p) if p is complex.
func (l *lowering) modulus(p poly.Poly) poly.Poly {
	parts := l.polyParts(p)
	if parts.im.isZero() {
		return parts.re.num
	}
	return l.norm(parts).num
}

// vanishes reports whether p is zero by the identities of roots and angles alone.
func (l *lowering) vanishes(p poly.Poly) bool {
	reduce := func(slot int, square fraction) {
		if p.Degree(slot) > 1 {
			even, odd := l.byRoot(p, slot, square)
			p = l.add(even, l.mul(odd, l.variable(slot))).num
		}
	}
	for _, r := range slices.Backward(l.roots) {
		reduce(r.slot, r.radicand)
	}
	for slot, u := range l.unknowns {
		if u.Role == Sine && p.Degree(slot) > 1 {
			reduce(slot, l.sub(l.integer(1), l.square(l.variable(slot-1))))
		}
	}
	return p.IsZero()
}
