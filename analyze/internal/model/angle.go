package model

import (
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

// angleSlots say where an angle is in polynomials. For an unknown, first and the next slot are its
// cosine and sine. For a parameter, they are the direction of its half.
type angleSlots struct {
	decl  *syntax.Decl
	first int
}

// A constantAngle is radians + halfTurns π.
type constantAngle struct{ radians, halfTurns *big.Rat }

// piDigits round a constant angle wrongly only if over 80 digits of its two parts cancel.
const piDigits = "3.1415926535897932384626433832795028841971693993751058209749445923078164062862089986280348253421170679"

func (c constantAngle) approximately() *big.Rat {
	pi, _ := new(big.Rat).SetString(piDigits)
	return pi.Add(pi.Mul(pi, c.halfTurns), c.radians)
}

func (c constantAngle) nearest() float64 {
	nearest, _ := c.approximately().Float64()
	return nearest
}

// constantAngle reads f as one, if it is.
func (l *lowering) constantAngle(f fraction) (constantAngle, bool) {
	c := constantAngle{new(big.Rat), new(big.Rat)}
	if !f.den.IsConst() || f.num.TotalDegree() > 1 {
		return c, false
	}
	for _, t := range f.num.Terms() {
		switch slot := slices.Index(t.Exp, 1); {
		case slot < 0:
			c.radians.SetFrac(t.Coef, f.den.Lead())
		case slot == l.pi:
			c.halfTurns.SetFrac(t.Coef, f.den.Lead())
		default:
			return c, false
		}
	}
	return c, true
}

// constantTurn returns the cosine and sine that a constant angle stands for.
func (l *lowering) constantTurn(c constantAngle, at syntax.Pos) pair {
	if steps := new(big.Rat).Mul(c.halfTurns, big.NewRat(12, 1)); c.radians.Sign() == 0 && steps.IsInt() {
		k := int(new(big.Int).Mod(steps.Num(), big.NewInt(24)).Int64())
		return pair{l.cosineOfSteps(k, at), l.cosineOfSteps((k+18)%24, at)}
	}
	nearest := c.nearest()
	if math.IsInf(nearest, 0) {
		l.fail(at, "this angle is past the range of float64; take whole turns off it")
		nearest = 0
	}
	a, b := runtime.HalfAngle(nearest)
	return l.doubled(l.rational(new(big.Rat).SetFloat64(a)), l.rational(new(big.Rat).SetFloat64(b)))
}

// cosineOfSteps returns the cosine of k times 15°, for k from 0 to 23.
func (l *lowering) cosineOfSteps(k int, at syntax.Pos) fraction {
	half := l.integer(2).inverse()
	switch {
	case k > 12:
		return l.cosineOfSteps(24-k, at)
	case k > 6:
		return l.cosineOfSteps(12-k, at).neg()
	case k == 0, k == 6:
		return l.integer(int64(1 - k/6))
	case k == 4:
		return half
	case k == 2, k == 3:
		return l.mul(half, l.surd(int64(5-k), at))
	}
	return l.mul(l.cosineOfSteps(3, at), l.mul(half, l.add(l.surd(3, at), l.integer(int64(3-k)/2)))) // 45° ∓ 30°
}

// doubled returns the cosine and sine of twice the direction (a, b).
func (l *lowering) doubled(a, b fraction) pair {
	square, scale := l.mulPair(pair{a, b}, pair{a, b}), l.norm(pair{a, b}).inverse()
	return pair{l.mul(square.re, scale), l.mul(square.im, scale)}
}

const notAngles = "an angle is an integer combination of angles plus a constant, such as q1 - 2*q2 + 30 deg; "

// turn returns the cosine and sine of f, which comes from e and must be an angle.
func (l *lowering) turn(f fraction, e syntax.Expr) pair {
	turn, constant := pair{l.integer(1), l.integer(0)}, poly.Int(l.vars, 0)
	if !f.den.IsConst() || f.num.TotalDegree() > 1 {
		l.fail(e.Start(), notAngles+"angles cannot be multiplied or divided by, and parameters are in radians")
	}
	for _, t := range f.num.Terms() {
		if !l.withinLimits(e.Start()) {
			return turn
		}
		slot := slices.Index(t.Exp, 1)
		if slot < 0 || slot == l.pi {
			constant = constant.Add(poly.New(l.vars, []poly.Term{t}))
			continue
		}
		step, times := l.step(slot, e), new(big.Rat).SetFrac(t.Coef, f.den.Lead())
		switch {
		case !times.IsInt():
			l.fail(e.Start(), notAngles+"declare the fraction of an angle as the angle")
		case times.Num().CmpAbs(big.NewInt(maxDegree)) > 0:
			l.exceedDegree()
		default:
			if times.Sign() < 0 {
				step.im = step.im.neg()
			}
			for range new(big.Int).Abs(times.Num()).Int64() {
				turn = l.mulPair(turn, step)
			}
		}
	}
	if constant.IsZero() {
		return turn
	}
	offset, _ := l.constantAngle(fraction{constant, f.den})
	return l.mulPair(turn, l.constantTurn(offset, e.Start()))
}

// step returns the cosine and sine of a slot that e has as an angle.
func (l *lowering) step(slot int, e syntax.Expr) pair {
	angle, isAngle := l.angles[slot]
	switch param := slot - l.firstParam; {
	case isAngle && angle.decl.Kind == syntax.Angle:
		return pair{l.variable(angle.first), l.variable(angle.first + 1)}
	case isAngle:
		return l.doubled(l.variable(angle.first), l.variable(angle.first+1))
	case 0 <= param && param < len(l.params):
		l.angleParams[l.params[param]], l.outgrown = true, true
	default:
		if name, ok := l.mention(slot, e).(*syntax.Name); ok && l.slots[name.Decl] == slot && name.Decl.Kind < syntax.Let {
			l.fail(name.Pos, "%s is no angle, and an angle is expected here; declare it with angles", name.Decl.Name)
		}
		l.fail(e.Start(), notAngles+"a function of them is none, nor is an unknown from vars")
	}
	return l.doubled(l.integer(2), l.integer(1)) // any angle will do, as the result is dropped
}

// bareSlot returns the slot of an angle that f has outside sin and cos, else that of π if f has it, else -1.
func (l *lowering) bareSlot(f fraction) int {
	for slot := l.firstParam; slot < l.vars && len(l.angles) > 0; slot++ {
		if _, isAngle := l.angles[slot]; isAngle && f.uses(slot) {
			return slot
		}
	}
	if l.pi >= 0 && f.uses(l.pi) {
		return l.pi
	}
	return -1
}

// refuseBareAngles checks that f, which comes from the given expressions, is no angle and holds none.
func (l *lowering) refuseBareAngles(f fraction, from ...syntax.Expr) {
	slot := l.bareSlot(f)
	if slot < 0 {
		return
	}
	switch at, angle := l.mention(slot, from...).Start(), l.angles[slot].decl; {
	case slot == l.pi:
		l.fail(at, "pi and deg are for angles only, and other numbers are rational; pass it as a parameter, or give its digits with let")
	case angle.Kind == syntax.Angle:
		l.fail(at, "the angle %s is outside sin, cos and tan; write its relation with those, as in sin(%[1]s) > 0, or give it constant limits, as in -1 <= %[1]s <= 1", angle.Name)
	default:
		l.fail(at, "%s is used as an angle, so outside sin, cos and tan it may only be compared with a constant; pass its value here as another parameter", angle.Name)
	}
}

// mention returns where expressions name a slot other than as an angle, or else the first of them.
func (l *lowering) mention(slot int, within ...syntax.Expr) syntax.Expr {
	pending := slices.Clone(within)
	for slices.Reverse(pending); len(pending) > 0; {
		e := pending[len(pending)-1]
		parts := slices.Clone(syntax.Parts(e))
		switch e := e.(type) {
		case *syntax.Constant:
			if slot == l.pi {
				return e
			}
		case *syntax.Name:
			if e.Decl.Kind < syntax.Let && l.slots[e.Decl] == slot {
				return e
			}
		case *syntax.Call:
			if e.Func == "dh" {
				parts = parts[1:3]
			} else if slices.Contains([]string{"sin", "cos", "tan", "rx", "ry", "rz"}, e.Func) {
				parts = nil
			}
		}
		slices.Reverse(parts)
		pending = append(pending[:len(pending)-1], parts...)
	}
	return within[0]
}
