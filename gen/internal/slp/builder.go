package slp

import (
	"math"
	"slices"
)

// A signed value is the result of an op or its negative, so that negation costs nothing.
type signed struct {
	ref     Ref
	negated bool
}

// zero is the exact zero, which no op computes.
var zero = signed{ref: -1}

func (a signed) neg() signed {
	if a == zero {
		return zero
	}
	return signed{a.ref, !a.negated}
}

// A builder appends ops to a program, each distinct one once.
type builder struct {
	*Program
	known map[Op]Ref
}

func newBuilder(precision Precision, params int) *builder {
	return &builder{&Program{Precision: precision, Params: params}, map[Op]Ref{}}
}

func (b *builder) emit(op Op) Ref {
	if (op.Code == Add || op.Code == Mul) && op.A > op.B {
		op.A, op.B = op.B, op.A
	}
	ref, seen := b.known[op]
	if !seen {
		ref = Ref(len(b.Ops))
		b.known[op], b.Ops = ref, append(b.Ops, op)
	}
	return ref
}

func (b *builder) input(i int) signed { return signed{ref: b.emit(Op{Code: Input, A: Ref(i)})} }

// constant returns x, which is exact in the precision.
func (b *builder) constant(x float64) signed {
	if x == 0 {
		return zero
	}
	return signed{b.emit(Op{Code: Const, Value: math.Abs(x)}), x < 0}
}

// real returns a value that an op computes, even for the exact zero.
func (b *builder) real(a signed) signed {
	if a == zero {
		return signed{ref: b.emit(Op{Code: Const})}
	}
	return a
}

func (b *builder) constantOf(a signed) (float64, bool) {
	op := b.Ops[a.ref]
	if a.negated {
		return -op.Value, op.Code == Const
	}
	return op.Value, op.Code == Const
}

// fold does an op on two constants now, with the rounding that it would get at run time.
func (b *builder) fold(x, y signed, op func(x, y float64) float64) (signed, bool) {
	cx, xConst := b.constantOf(x)
	cy, yConst := b.constantOf(y)
	if !xConst || !yConst {
		return zero, false
	}
	return b.constant(b.Precision.round(op(cx, cy))), true
}

func (b *builder) add(x, y signed) signed {
	if x == zero {
		return y
	}
	if y == zero {
		return x
	}
	if sum, ok := b.fold(x, y, func(x, y float64) float64 { return x + y }); ok {
		return sum
	}
	if x.negated == y.negated {
		return signed{b.emit(Op{Code: Add, A: x.ref, B: y.ref}), x.negated}
	}
	if x.negated {
		x, y = y, x
	}
	if ref, seen := b.known[Op{Code: Sub, A: y.ref, B: x.ref}]; seen {
		return signed{ref, true}
	}
	return signed{ref: b.emit(Op{Code: Sub, A: x.ref, B: y.ref})}
}

func (b *builder) mul(x, y signed) signed {
	if x == zero || y == zero {
		return zero
	}
	if product, ok := b.fold(x, y, func(x, y float64) float64 { return x * y }); ok {
		return product
	}
	negated := x.negated != y.negated
	switch one := (Op{Code: Const, Value: 1}); one {
	case b.Ops[x.ref]:
		return signed{y.ref, negated}
	case b.Ops[y.ref]:
		return signed{x.ref, negated}
	}
	return signed{b.emit(Op{Code: Mul, A: x.ref, B: y.ref}), negated}
}

func (b *builder) reciprocal(x signed) signed {
	one, x := b.constant(1), b.real(x)
	if quotient, ok := b.fold(one, x, func(x, y float64) float64 { return x / y }); ok {
		return quotient
	}
	return signed{b.emit(Op{Code: Div, A: one.ref, B: x.ref}), x.negated}
}

func (b *builder) abs(x signed) signed {
	if x == zero {
		return zero
	}
	if b.Ops[x.ref].Code == Const {
		return signed{ref: x.ref}
	}
	return signed{ref: b.emit(Op{Code: Abs, A: x.ref})}
}

// sqrt takes a value that is not negated.
func (b *builder) sqrt(x signed) signed {
	if c, ok := b.constantOf(x); ok {
		return b.constant(b.Precision.round(math.Sqrt(c)))
	}
	return signed{ref: b.emit(Op{Code: Sqrt, A: x.ref})}
}

func (b *builder) check(x signed, is Comparison, bound float64) {
	if x = b.real(x); x.negated && is == Above {
		is, bound = Below, -bound
	} else if x.negated && is == Below {
		is, bound = Above, -bound
	}
	check := Check{x.ref, is, bound}
	if op := b.Ops[x.ref]; (op.Code != Const || !check.passes(op.Value)) && !slices.Contains(b.Checks, check) {
		b.Checks = append(b.Checks, check)
	}
}

// vote adds weight where an odd number of the values, which checks prove non-zero, are negative.
func (b *builder) vote(weight int, values ...signed) {
	var refs []Ref
	for _, x := range values {
		if x = b.real(x); x.negated {
			b.Offset, weight = b.Offset+weight, -weight
		}
		if b.Ops[x.ref].Code != Const {
			refs = append(refs, x.ref)
		}
	}
	if weight != 0 && len(refs) > 0 {
		b.Votes = append(b.Votes, Vote{weight, refs})
	}
}

// finish drops the ops that nothing reads. It returns nil if the program can decide nothing.
func (b *builder) finish() *Program {
	p, live := b.Program, make([]bool, len(b.Ops))
	for _, c := range p.Checks {
		if b.Ops[c.Value].Code == Const || math.IsInf(c.Bound, 0) || math.IsNaN(c.Bound) {
			return nil
		}
	}
	p.eachResult(func(r *Ref) { live[*r] = true })
	for i, op := range slices.Backward(p.Ops) {
		for _, r := range op.Operands() {
			live[r] = live[r] || live[i]
		}
	}
	var ops []Op
	moved := make([]Ref, len(p.Ops))
	for i, op := range p.Ops {
		if !live[i] {
			continue
		}
		if math.IsInf(op.Value, 0) || math.IsNaN(op.Value) {
			return nil
		}
		if len(op.Operands()) > 0 {
			op.A, op.B = moved[op.A], moved[op.B]
		}
		moved[i], ops = Ref(len(ops)), append(ops, op)
	}
	p.eachResult(func(r *Ref) { *r = moved[*r] })
	p.Ops = ops
	return p
}
