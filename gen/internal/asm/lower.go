// Package asm prints a straight-line program as a vector kernel in Go's assembly language:
//
//	func kernel(dst *int, n int, columns *[params]*float64) (undecided bool)
//
// It writes a count, or -1, for each of n points, where n is a positive multiple of the lanes.
package asm

import (
	"math"
	"slices"

	"github.com/rootgen/rootgen/gen/internal/slp"
)

// An opcode works on each 64-bit lane of its operands a, b and c.
type opcode uint8

const (
	input    opcode = iota // column number bits
	constant               // bits
	add
	sub
	mul
	div
	sqrt
	mulAdd    // a×b + c
	mulSub    // a×b - c
	negMulAdd // c - a×b
	less      // all ones if a < b
	and
	andNot // b without the bits of a
	xor
	signMask   // all ones if the sign bit of a is set; b is zero
	addInt     // a + b
	shiftRight // a >> bits
)

// An instruction's result is named by its place in the list.
type instruction struct {
	code     opcode
	operands []int
	bits     uint64
}

// Code is a program in lane operations. The count is its value count where its mask ok is set.
type Code struct {
	code      []instruction
	count, ok int
	constants map[uint64]int
}

func (l *Code) emit(code opcode, operands ...int) int {
	l.code = append(l.code, instruction{code: code, operands: operands})
	return len(l.code) - 1
}

func (l *Code) constant(bits uint64) int {
	if _, seen := l.constants[bits]; !seen {
		l.constants[bits], l.code = len(l.code), append(l.code, instruction{code: constant, bits: bits})
	}
	return l.constants[bits]
}

func (l *Code) abs(value int) int { return l.emit(and, value, l.constant(math.MaxInt64)) }

// Lower fuses each product that has one use into its sum, and does every check and vote as soon as its
// values exist, which frees their registers.
func Lower(p *slp.Program) *Code {
	l := &Code{constants: map[uint64]int{}, ok: -1}
	l.count = l.constant(uint64(p.Offset))
	checks, votes := map[slp.Ref][]slp.Check{}, map[slp.Ref][]slp.Vote{}
	for _, c := range p.Checks {
		checks[c.Value] = append(checks[c.Value], c)
	}
	for _, v := range p.Votes {
		votes[slices.Max(v.Values)] = append(votes[slices.Max(v.Values)], v)
	}
	fused, values := fusedProducts(p), make([]int, len(p.Ops))
	for i := range p.Ops {
		if !fused[i] {
			values[i] = l.operation(p, p.Ops[i], fused, values)
		}
		for _, c := range checks[slp.Ref(i)] {
			l.check(c, values[i])
		}
		for _, v := range votes[slp.Ref(i)] {
			parity := values[v.Values[0]]
			for _, r := range v.Values[1:] {
				parity = l.emit(xor, parity, values[r])
			}
			cast := l.emit(and, l.emit(signMask, parity, l.constant(0)), l.constant(uint64(v.Weight)))
			l.count = l.emit(addInt, cast, l.count)
		}
	}
	if p.Halvings > 0 {
		l.count = l.emit(shiftRight, l.count)
		l.code[l.count].bits = uint64(p.Halvings)
	}
	for _, v := range p.Vetoes {
		code := and
		if v.Negative {
			code = andNot
		}
		l.count = l.emit(code, l.emit(signMask, values[v.Value], l.constant(0)), l.count)
	}
	// Undecided lanes become -1: the count is flipped, masked and flipped back.
	ones := l.constant(math.MaxUint64)
	l.count = l.emit(xor, l.emit(andNot, l.count, l.ok), ones)
	return l
}

// fusedProducts marks the products whose only use is one sum, at most one for each sum.
func fusedProducts(p *slp.Program) []bool {
	uses, fused := p.Uses(), make([]bool, len(p.Ops))
	for _, op := range p.Ops {
		if op.Code != slp.Add && op.Code != slp.Sub {
			continue
		}
		for _, r := range []slp.Ref{min(op.A, op.B), max(op.A, op.B)} {
			// An early product, done late, keeps two values alive instead of one.
			if p.Ops[r].Code == slp.Mul && uses[r] == 1 {
				fused[op.A], fused[op.B] = r == op.A, r == op.B
			}
		}
	}
	return fused
}

func (l *Code) operation(p *slp.Program, op slp.Op, fused []bool, values []int) int {
	switch op.Code {
	case slp.Input:
		l.code = append(l.code, instruction{code: input, bits: uint64(op.A)})
		return len(l.code) - 1
	case slp.Const:
		return l.constant(math.Float64bits(op.Value))
	case slp.Abs:
		return l.abs(values[op.A])
	case slp.Sqrt:
		return l.emit(sqrt, values[op.A])
	case slp.Mul:
		return l.emit(mul, values[op.A], values[op.B])
	case slp.Div:
		return l.emit(div, values[op.A], values[op.B])
	}
	plain, productFirst, productLast := add, mulAdd, mulAdd
	if op.Code == slp.Sub {
		plain, productFirst, productLast = sub, mulSub, negMulAdd
	}
	switch a, b := p.Ops[op.A], p.Ops[op.B]; {
	case fused[op.A]:
		return l.emit(productFirst, values[a.A], values[a.B], values[op.B])
	case fused[op.B]:
		return l.emit(productLast, values[b.A], values[b.B], values[op.A])
	}
	return l.emit(plain, values[op.A], values[op.B])
}

func (l *Code) check(c slp.Check, value int) {
	if c.Is == slp.Inside || c.Is == slp.Outside {
		value = l.abs(value)
	}
	smaller, larger := value, l.constant(math.Float64bits(c.Bound))
	if c.Is == slp.Above || c.Is == slp.Outside {
		smaller, larger = larger, smaller
	}
	if passed := l.emit(less, smaller, larger); l.ok < 0 {
		l.ok = passed
	} else {
		l.ok = l.emit(and, l.ok, passed)
	}
}
