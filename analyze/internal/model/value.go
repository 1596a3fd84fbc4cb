package model

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
)

// maxLetDepth bounds the stack, which brackets and lets that use one another fill together.
const maxLetDepth = 20 * syntax.MaxNesting

// callWork is charged for each step inside a function, since the size of the text does not bound their number.
const callWork = 8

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

// A letValue is the value of a let, or of an argument during a call.
type letValue struct {
	value        matrix
	needs        needs
	done, failed bool
}

// matrix returns the value of e, and adds what it needs to l.needs. After an error it returns 1.
func (l *lowering) matrix(e syntax.Expr) matrix {
	if l.depth++; l.depth > maxLetDepth {
		l.fail(e.Start(), "lets and brackets are nested more than %d deep; write some of them out", maxLetDepth)
	}
	defer func() { l.depth-- }()
	if !l.failed {
		l.spend(int64(1 + l.vars/8 + len(l.needs.divisors)/8 + callWork*min(1, len(l.calls)))) // even a leaf takes time and memory
		if m := l.evaluate(e); l.withinLimits(e.Start()) {
			return m
		}
	}
	return scalar(l.integer(1))
}

// value is matrix for an expression that must be a scalar.
func (l *lowering) value(e syntax.Expr) fraction {
	m := l.matrix(e)
	if !m.isScalar() {
		l.fail(e.Start(), "this is %v, where a scalar is expected; take an entry of it, as in A[1, 1]", m)
	}
	return m.entries[0]
}

func (l *lowering) evaluate(e syntax.Expr) matrix {
	switch e := e.(type) {
	case *syntax.Number:
		if e.Imaginary {
			return scalar(l.mul(l.rational(e.Value), l.variable(l.unit)))
		}
		return scalar(l.rational(e.Value))
	case *syntax.Constant:
		if e.Degree {
			return scalar(l.mul(l.variable(l.pi), l.integer(180).inverse()))
		}
		return scalar(l.variable(l.pi))
	case *syntax.Group:
		return l.matrix(e.Inner)
	case *syntax.Name:
		return l.name(e)
	case *syntax.Sum:
		return l.matrixSum(e)
	case *syntax.Product:
		product := l.matrix(e.Factors[0].Expr)
		for _, operand := range e.Factors[1:] {
			product = l.timesOperand(product, operand)
			l.withinLimits(e.Pos)
		}
		return product
	case *syntax.Power:
		return l.matrixPower(e)
	case *syntax.Matrix:
		return l.blocks(e)
	case *syntax.Index:
		return l.index(e)
	case *syntax.Transpose:
		return l.transpose(e)
	case *syntax.Application:
		return l.application(e)
	default:
		return l.call(e.(*syntax.Call))
	}
}

func (l *lowering) name(e *syntax.Name) matrix {
	switch e.Decl.Kind {
	case syntax.Let, syntax.Argument:
		value := l.let(e)
		l.refuseFalseCall(e, value)
		return value
	case syntax.Param:
	default:
		l.needs.include(needs{unknown: e})
	}
	return scalar(l.variable(l.slots[e.Decl]))
}

func (l *lowering) let(e *syntax.Name) matrix {
	known := l.lets[e.Decl]
	switch {
	case known == nil && e.Decl.Body == nil: // its error is already recorded
		known = &letValue{failed: true}
	case known == nil:
		known = &letValue{}
		l.lets[e.Decl] = known
		known.value, known.needs = l.alone(e.Decl.Body)
		known.done, known.failed = true, l.failed
	case !known.done:
		l.fail(e.Pos, "%s is defined by itself; declare it with vars, and write an equation for it", e.Decl.Name)
	}
	if l.failed = l.failed || known.failed; l.failed {
		return scalar(l.integer(1))
	}
	l.needs.include(known.needs)
	return known.value
}

// application evaluates a function's body, with each argument as a let.
func (l *lowering) application(e *syntax.Application) matrix {
	function := e.Decl
	args := make([]letValue, len(e.Args))
	for i, arg := range e.Args {
		args[i].value, args[i].needs = l.alone(arg)
		args[i].done = true
	}
	if l.lets[function] != nil {
		l.fail(e.Pos, "%s is defined by itself; a function cannot be recursive, so write out its steps", function.Name)
	}
	if l.failed = l.failed || function.Body == nil; l.failed {
		return scalar(l.integer(1))
	}
	for i, arg := range function.Args {
		l.lets[arg] = &args[i]
	}
	l.lets[function], l.calls = &letValue{}, append(l.calls, e)
	value := l.matrix(function.Body)
	l.lets[function], l.calls = nil, l.calls[:len(l.calls)-1]
	return value
}

// alone returns the value of e and what it needs, and leaves l.needs as it was.
func (l *lowering) alone(e syntax.Expr) (matrix, needs) {
	outer := l.needs
	l.needs = needs{}
	m, inner := l.matrix(e), l.needs
	l.needs = outer
	return m, inner
}

// power returns base^exponent for e, or for one entry of it.
func (l *lowering) power(base, exponent fraction, e *syntax.Power) fraction {
	k := exponent.constant()
	if k != nil && k.Denom().Cmp(big.NewInt(2)) == 0 {
		base, k = l.squareRoot(base, e.Pos, e.Base), new(big.Rat).SetInt(k.Num())
	}
	switch {
	case k == nil:
		l.fail(e.Exponent.Start(), "the exponent is not an integer; a model has polynomials and their quotients only")
	case !k.IsInt():
		l.fail(e.Exponent.Start(), "the exponent is neither an integer nor half of one; for another root, declare it with vars and write an equation, as in r^3 = e")
	case k.Num().BitLen() > 30 && base.constant() != nil:
		l.exceedBits()
	case k.Num().BitLen() > 30:
		l.exceedDegree()
	case k.Sign() < 0:
		return l.pow(l.reciprocal(base, e.Base), -int(k.Num().Int64()))
	default:
		return l.pow(base, int(k.Num().Int64()))
	}
	return base
}

// reciprocal returns 1/f, and requires f, which comes from e, to be non-zero.
func (l *lowering) reciprocal(f fraction, e syntax.Expr) fraction {
	at := e.Start()
	if f.constant() != nil && !f.isZero() {
		return f.inverse()
	}
	divisor := l.modulus(f.num)
	if l.vanishes(divisor) && l.withinLimits(at) {
		l.fail(at, "this divisor is always zero; check it, or multiply it out")
	}
	isNumber := l.isNumber(divisor)
	if !isNumber {
		l.refuseBareAngles(l.whole(divisor), e)
	}
	if !l.withinLimits(at) {
		return l.integer(1)
	}
	if !isNumber {
		key := divisor.Normal().String()
		if _, known := l.divisorIndex[key]; !known {
			l.divisorIndex[key], l.divisors = len(l.divisors), append(l.divisors, l.squareFree(divisor))
		}
		l.needs.include(needs{divisors: []int{l.divisorIndex[key]}})
	}
	return l.rationalised(f.inverse())
}
