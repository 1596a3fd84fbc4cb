package model

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
)

// maxLetDepth bounds the stack, which brackets and lets that use one another fill together.
const maxLetDepth = 20 * syntax.MaxNesting

// needs is what using an expression brings into the model.
type needs struct {
	divisors []int        // indices of lowering.divisors
	roots    []int        // indices of lowering.roots
	unknown  *syntax.Name // the first one that it mentions
}

func (n *needs) include(other needs) {
	n.divisors, n.roots = union(n.divisors, other.divisors), union(n.roots, other.roots)
	if n.unknown == nil {
		n.unknown = other.unknown
	}
}

// union merges two rising lists, and changes neither.
func union(a, b []int) []int {
	if len(b) == 0 {
		return a
	}
	both := slices.Concat(a, b)
	slices.Sort(both)
	return slices.Compact(both)
}

// A letUse is a let in one of its two readings: inside sin, cos and tan, or outside.
type letUse struct {
	decl    *syntax.Decl
	inAngle bool
}

type letValue struct {
	value        fraction
	needs        needs
	done, failed bool
}

// value returns e as a fraction, and adds what it needs to l.needs. After an error it returns 1.
func (l *lowering) value(e syntax.Expr) fraction {
	if l.depth++; l.depth > maxLetDepth {
		l.fail(e.Start(), "lets and brackets are nested more than %d deep; write some of them out", maxLetDepth)
	}
	defer func() { l.depth-- }()
	if !l.failed {
		l.spend(int64(1 + l.vars/8 + len(l.needs.divisors)/8)) // even a leaf takes time and memory
		if f := l.evaluate(e); l.withinLimits(e.Start()) {
			return f
		}
	}
	return l.integer(1)
}

func (l *lowering) evaluate(e syntax.Expr) fraction {
	switch e := e.(type) {
	case *syntax.Number:
		return l.rational(e.Value)
	case *syntax.Group:
		return l.value(e.Inner)
	case *syntax.Name:
		return l.name(e)
	case *syntax.Sum:
		terms := make([]fraction, len(e.Terms))
		for i, term := range e.Terms {
			if terms[i] = l.value(term.Expr); term.Inverse {
				terms[i] = terms[i].neg()
			}
		}
		return l.sum(terms)
	case *syntax.Product:
		product := l.value(e.Factors[0].Expr)
		for _, operand := range e.Factors[1:] {
			f := l.value(operand.Expr)
			if operand.Inverse {
				f = l.reciprocal(f, operand.Start())
			}
			product = l.mul(product, f)
			l.withinLimits(e.Pos)
		}
		return product
	case *syntax.Power:
		return l.power(e)
	default:
		return l.call(e.(*syntax.Call))
	}
}

func (l *lowering) name(e *syntax.Name) fraction {
	decl := e.Decl
	switch {
	case decl.Kind == syntax.Let:
		return l.let(e)
	case l.inAngle && decl.Kind == syntax.Param:
		l.fail(e.Pos, "%s is a parameter, and sin, cos and tan take angles only; pass its sine and cosine as parameters", decl.Name)
	case l.inAngle && decl.Kind != syntax.Angle:
		l.fail(e.Pos, "%s is no angle, and sin, cos and tan take angles only; declare it with angles", decl.Name)
	case !l.inAngle && decl.Kind == syntax.Angle:
		l.fail(e.Pos, "the angle %s is outside sin, cos and tan; write its relation with those, as in sin(%[1]s) > 0", decl.Name)
	case decl.Kind != syntax.Param:
		l.needs.include(needs{unknown: e})
	}
	return l.variable(l.slots[decl])
}

func (l *lowering) let(e *syntax.Name) fraction {
	use := letUse{e.Decl, l.inAngle}
	known := l.lets[use]
	switch {
	case e.Decl.Body == nil: // its error is already recorded
		known = &letValue{failed: true}
	case known == nil:
		known = &letValue{}
		l.lets[use] = known
		known.value, known.needs = l.alone(e.Decl.Body)
		known.done, known.failed = true, l.failed
	case !known.done:
		l.fail(e.Pos, "%s is defined by itself; declare it with vars, and write an equation for it", e.Decl.Name)
	}
	if l.failed = l.failed || known.failed; l.failed {
		return l.integer(1)
	}
	l.needs.include(known.needs)
	return known.value
}

// alone returns the value of e and what it needs, and leaves l.needs as it was.
func (l *lowering) alone(e syntax.Expr) (fraction, needs) {
	outer := l.needs
	l.needs = needs{}
	f, inner := l.value(e), l.needs
	l.needs = outer
	return f, inner
}

func (l *lowering) power(e *syntax.Power) fraction {
	base, k := l.value(e.Base), l.value(e.Exponent).constant()
	switch {
	case k != nil && k.Denom().Cmp(big.NewInt(2)) == 0:
		l.fail(e.Exponent.Start(), "the exponent is not an integer; write sqrt(e) for a square root")
	case k == nil || !k.IsInt():
		l.fail(e.Exponent.Start(), "the exponent is not an integer; a model has polynomials and their quotients only")
	case k.Num().BitLen() > 30 && base.constant() != nil:
		l.exceedBits()
	case k.Num().BitLen() > 30:
		l.exceedDegree()
	case k.Sign() < 0:
		return l.pow(l.reciprocal(base, e.Pos), -int(k.Num().Int64()))
	default:
		return l.pow(base, int(k.Num().Int64()))
	}
	return base
}

// reciprocal returns 1/f, and requires f to be non-zero.
func (l *lowering) reciprocal(f fraction, at syntax.Pos) fraction {
	if f.constant() != nil && !f.isZero() {
		return f.inverse()
	}
	divisor := l.modulus(f.num)
	if l.vanishes(divisor) && l.withinLimits(at) {
		l.fail(at, "this divisor is always zero; check it, or multiply it out")
	}
	if !l.withinLimits(at) {
		return l.integer(1)
	}
	if !divisor.IsConst() {
		key := divisor.Normal().String()
		if _, known := l.divisorIndex[key]; !known {
			l.divisorIndex[key], l.divisors = len(l.divisors), append(l.divisors, l.squareFree(divisor))
		}
		l.needs.include(needs{divisors: []int{l.divisorIndex[key]}})
	}
	return f.inverse()
}
