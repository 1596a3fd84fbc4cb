package model

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
)

// maxRadicandText limits the name of a root that is written out.
const maxRadicandText = 200

// A root is the variable slot, which is the non-negative square root of radicand.
type root struct {
	Unknown
	slot     int
	radicand fraction
	ofParams bool      // the radicand uses parameters and such roots only
	equation poly.Poly // r² = radicand, once the root is used
}

func (l *lowering) call(e *syntax.Call) matrix {
	switch e.Func {
	case "diff":
		return l.derivative(e)
	case "det", "trace", "inv", "eye", "dot", "cross", "norm", "norm2":
		return l.matrixFunction(e)
	case "rx", "ry", "rz", "rotation", "frame", "pose", "dh":
		return l.motion(e)
	case "sqrt":
		return scalar(l.squareRoot(l.value(e.Args[0]), e.Pos, e.Args[0]))
	}
	m, used := l.alone(e.Args[0])
	if l.needs.include(used); (e.Func == "re" || e.Func == "im") && used.unknown != nil && !l.failed {
		l.doubtRealArgument(e)
	}
	return l.each(m, func(f fraction) fraction { return l.apply(e, f) })
}

// apply returns a function of one entry of its argument.
func (l *lowering) apply(e *syntax.Call, f fraction) fraction {
	arg := e.Args[0]
	switch e.Func {
	case "cos":
		return l.turn(f, arg).re
	case "sin":
		return l.turn(f, arg).im
	case "tan":
		turn := l.turn(f, arg)
		return l.mul(turn.im, l.reciprocal(turn.re, e))
	case "re":
		return l.parts(f).re
	case "im":
		return l.parts(f).im
	case "conj":
		return l.conjugate(f)
	case "abs2":
		return l.squaredModulus(f)
	}
	return l.root(l.squaredModulus(f), e.Pos, arg, "abs2")
}

func (l *lowering) squareRoot(f fraction, at syntax.Pos, e syntax.Expr) fraction {
	radicand := l.parts(f)
	if !radicand.im.isZero() {
		l.fail(at, "sqrt takes a real value; declare the root with complex, and write an equation for its square")
	}
	return l.root(radicand.re, at, e, "")
}

// root returns the square root of radicand, which is e or else the named function of e.
func (l *lowering) root(radicand fraction, at syntax.Pos, e syntax.Expr, function string) fraction {
	if c := radicand.constant(); c != nil && c.Sign() < 0 {
		l.fail(at, "this radicand is always negative; sqrt needs a value >= 0")
	} else if c != nil {
		r := new(big.Rat).SetFrac(new(big.Int).Sqrt(c.Num()), new(big.Int).Sqrt(c.Denom()))
		if new(big.Rat).Mul(r, r).Cmp(c) == 0 {
			return l.rational(r)
		}
	}
	l.refuseBareAngles(radicand, e)
	index := l.rootIndex(radicand, at, func() string { return l.radicandText(radicand, e, function) })
	if index < 0 {
		return l.integer(1)
	}
	l.needs.include(needs{roots: []int{index}})
	return l.variable(l.roots[index].slot)
}

// radicandText names a root. In a function, or in a function of a matrix, one text may stand for several radicands.
func (l *lowering) radicandText(radicand fraction, e syntax.Expr, function string) string {
	text := syntax.Format(e)
	if function != "" {
		text = function + "(" + text + ")"
	}
	if len(l.calls) == 0 && !slices.ContainsFunc(l.roots, func(r root) bool { return r.Name == text }) {
		return text
	}
	if text = radicand.num.Format(l.names); !radicand.den.Equal(l.one) {
		text = "(" + text + ")/(" + radicand.den.Format(l.names) + ")"
	}
	if len(text) > maxRadicandText {
		return fmt.Sprintf("radicand %d", len(l.roots)+1)
	}
	return text
}

// rootIndex finds or adds the root of a radicand. It returns -1 after an error, or if the layout has no room.
func (l *lowering) rootIndex(radicand fraction, at syntax.Pos, name func() string) int {
	index := slices.IndexFunc(l.roots, func(r root) bool { return r.radicand.equal(radicand) })
	if index < 0 && len(l.roots) == maxRoots {
		l.fail(at, "the model is past the limit of %d distinct sqrt and abs; each doubles the complex solutions", maxRoots)
	}
	slot := len(l.unknowns) + len(l.roots)
	switch {
	case !l.withinLimits(at):
		return -1
	case index >= 0:
		return index
	case slot == l.firstParam:
		l.rootSlots, l.outgrown = min(2*len(l.roots)+2, maxRoots), true
		return -1
	}
	unknown := Unknown{Name: name(), Role: Root, Line: at.Line, Column: at.Column}
	l.names[slot] = "sqrt(" + unknown.Name + ")"
	l.roots = append(l.roots, root{Unknown: unknown, slot: slot, radicand: radicand, ofParams: l.inParams(radicand.num) && l.inParams(radicand.den)})
	return len(l.roots) - 1
}

func (l *lowering) conjugate(f fraction) fraction {
	of := func(p poly.Poly) fraction {
		parts := l.polyParts(p)
		if parts.im.isZero() {
			return parts.re
		}
		return l.sub(parts.re, l.mul(parts.im, l.variable(l.unit)))
	}
	if l.unit < 0 {
		return f
	}
	if den := of(f.den); !den.isZero() { // it is only after a limit was passed
		return l.mul(of(f.num), den.inverse())
	}
	return f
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
	if l.unit >= 0 && p.Degree(l.unit) > 0 {
		coeffs := p.Coeffs(l.unit)
		plain, turned := l.polyParts(coeffs[0]), l.polyParts(coeffs[1])
		return pair{l.sub(plain.re, turned.im), l.add(plain.im, turned.re)}
	}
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
	for _, r := range slices.Backward(l.roots) {
		p = l.withSquare(p, r.slot, r.radicand)
	}
	return l.onCircles(p).IsZero()
}

// withSquare returns a multiple of p that is linear in a slot whose square is given.
func (l *lowering) withSquare(p poly.Poly, slot int, square fraction) poly.Poly {
	if p.Degree(slot) < 2 {
		return p
	}
	even, odd := l.byRoot(p, slot, square)
	return l.add(even, l.mul(odd, l.variable(slot))).num
}

// onCircles returns p with 1 - cos² for each sin² of an unknown angle.
func (l *lowering) onCircles(p poly.Poly) poly.Poly {
	for slot, u := range l.unknowns {
		if u.Role == Sine && p.Degree(slot) > 1 {
			p = l.withSquare(p, slot, l.sub(l.integer(1), l.square(l.variable(slot-1))))
		}
	}
	return p
}
