package asm

import (
	"math"
	"slices"
)

// A Value is one float64, mask or count in each lane.
type Value = int

// A Builder makes code from expressions. It shares equal ones, and fuses a product into its sum unless that was kept.
type Builder struct {
	code  *Code
	known map[[4]int]Value
	kept  map[Value]bool
}

// NewBuilder returns a Builder with no code yet.
func NewBuilder() *Builder {
	return &Builder{&Code{constants: map[uint64]int{}}, map[[4]int]Value{}, map[Value]bool{}}
}

func (b *Builder) emit(code opcode, operands ...Value) Value {
	key := [4]int{int(code)}
	copy(key[1:], operands)
	if _, seen := b.known[key]; !seen {
		b.known[key] = b.code.emit(code, operands...)
	}
	return b.known[key]
}

// Len returns the number of values so far, some of which may go unused.
func (b *Builder) Len() int { return len(b.code.code) }

// Keep says that x has several uses, and returns it.
func (b *Builder) Keep(x Value) Value {
	b.kept[x] = true
	return x
}

// Input returns a parameter.
func (b *Builder) Input(param int) Value {
	b.code.code = append(b.code.code, instruction{code: input, bits: uint64(param)})
	return b.Len() - 1
}

// Float returns a constant.
func (b *Builder) Float(x float64) Value { return b.code.constant(math.Float64bits(x)) }

// Count returns a constant count. That of -1 is also the mask of all lanes.
func (b *Builder) Count(n int) Value { return b.code.constant(uint64(n)) }

func (b *Builder) sum(x, y Value, plain, productFirst, productLast opcode) Value {
	if in := b.code.code[y]; in.code == mul && !b.kept[y] {
		return b.emit(productLast, in.operands[0], in.operands[1], x)
	}
	if in := b.code.code[x]; in.code == mul && !b.kept[x] {
		return b.emit(productFirst, in.operands[0], in.operands[1], y)
	}
	return b.emit(plain, x, y)
}

// Add returns x + y.
func (b *Builder) Add(x, y Value) Value { return b.sum(x, y, add, mulAdd, mulAdd) }

// Sub returns x - y.
func (b *Builder) Sub(x, y Value) Value { return b.sum(x, y, sub, mulSub, negMulAdd) }

// Mul returns x y.
func (b *Builder) Mul(x, y Value) Value { return b.emit(mul, x, y) }

// Div returns x / y.
func (b *Builder) Div(x, y Value) Value { return b.emit(div, x, y) }

// Sqrt returns √x.
func (b *Builder) Sqrt(x Value) Value { return b.emit(sqrt, x) }

// Abs returns |x|.
func (b *Builder) Abs(x Value) Value { return b.emit(and, x, b.code.constant(math.MaxInt64)) }

// Neg returns -x.
func (b *Builder) Neg(x Value) Value { return b.emit(xor, x, b.code.constant(1<<63)) }

// Less returns the mask of x < y, which is false for NaN.
func (b *Builder) Less(x, y Value) Value { return b.emit(less, x, y) }

// Differ returns the mask of the lanes where the sign bits of x and y differ.
func (b *Builder) Differ(x, y Value) Value { return b.emit(signMask, b.emit(xor, x, y), b.Count(0)) }

// Where returns x in the lanes of a mask, and 0 in the others.
func (b *Builder) Where(mask, x Value) Value {
	switch all := b.Count(-1); all {
	case mask:
		return x
	case x:
		return mask
	}
	return b.emit(and, mask, x)
}

// Unless returns 0 in the lanes of a mask, and x in the others.
func (b *Builder) Unless(mask, x Value) Value { return b.emit(andNot, mask, x) }

// AddCounts returns m + n.
func (b *Builder) AddCounts(m, n Value) Value { return b.emit(addInt, m, n) }

// Finish returns the code that gives count in the lanes of the mask ok, and -1 in the others.
func (b *Builder) Finish(count, ok Value) *Code {
	last := b.code.emit(xor, b.Unless(count, ok), b.Count(-1))
	used := make([]bool, b.Len())
	used[last] = true
	for i, in := range slices.Backward(b.code.code) {
		for _, v := range in.operands {
			used[v] = used[v] || used[i]
		}
	}
	c, places := &Code{constants: map[uint64]int{}}, make([]int, b.Len())
	for i, in := range b.code.code {
		if !used[i] {
			continue
		}
		places[i], in.operands = len(c.code), slices.Clone(in.operands)
		for k, v := range in.operands {
			in.operands[k] = places[v]
		}
		if c.code = append(c.code, in); in.code == constant {
			c.constants[in.bits] = places[i]
		}
	}
	c.count = places[last]
	return c
}
