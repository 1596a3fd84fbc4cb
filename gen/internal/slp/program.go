// Package slp lowers a plan to a straight-line floating-point program whose error bounds are found beforehand.
//
// The bounds hold for IEEE 754 arithmetic that rounds to nearest, whether or not a product is fused
// with the sum that uses it, and whether or not subnormal numbers are flushed to zero.
package slp

import (
	"math"

	"github.com/rootgen/rootgen/gen/internal/plan"
)

// A Precision is a floating-point format.
type Precision struct {
	Bits int // of the significand
	Emax int // 2^Emax and 2^-Emax are normal numbers
}

// The two precisions.
var (
	Double = Precision{53, 1022}
	Single = Precision{24, 126}
)

// round returns the nearest number of the precision. The conversions also forbid fusing.
func (p Precision) round(x float64) float64 {
	if p == Single {
		return float64(float32(x))
	}
	return float64(x)
}

// An Opcode is an operation on the values A and B.
type Opcode uint8

// The opcodes.
const (
	Input Opcode = iota // parameter number A
	Const
	Add
	Sub
	Mul
	Div
	Abs  // of A
	Sqrt // of A
)

// A Ref names the result of an op by its place in Program.Ops.
type Ref int32

// An Op computes one value from earlier ones.
type Op struct {
	Code  Opcode
	A, B  Ref
	Value float64 // of a Const; exact in the program's precision
}

// Operands returns the values that the op reads.
func (op Op) Operands() []Ref {
	switch op.Code {
	case Input, Const:
		return nil
	case Abs, Sqrt:
		return []Ref{op.A}
	}
	return []Ref{op.A, op.B}
}

// A Comparison is false of a NaN.
type Comparison uint8

// The comparisons.
const (
	Above   Comparison = iota // value > bound
	Below                     // value < bound
	Outside                   // |value| > bound
	Inside                    // |value| < bound
)

// A Check compares a value with a constant that is exact in the program's precision.
type Check struct {
	Value Ref
	Is    Comparison
	Bound float64
}

// A Vote is cast when an odd number of its values have their sign bit set.
type Vote struct {
	Weight int
	Values []Ref
}

// A Veto makes the count 0 when the sign bit of its value is as stated.
type Veto struct {
	Value    Ref
	Negative bool
}

// A Program declines unless all its checks pass. Then the count is 0 if a veto applies, and otherwise
// (Offset + Σ weight of each vote that is cast) / 2^Halvings. Every op is used.
type Program struct {
	Precision Precision
	Params    int
	Ops       []Op
	Checks    []Check
	Votes     []Vote
	Vetoes    []Veto
	Offset    int
	Halvings  int

	// Root, if set, is what a target computes for Sqrt. Roots are in error bounds only, where more will do.
	Root func(float64) float64
}

// Arithmetic returns the number of ops that are neither inputs nor constants.
func (p *Program) Arithmetic() int {
	n := 0
	for _, op := range p.Ops {
		if op.Code != Input && op.Code != Const {
			n++
		}
	}
	return n
}

// Uses returns how often each value is read by ops, checks, votes and vetoes.
func (p *Program) Uses() []int {
	uses := make([]int, len(p.Ops))
	for _, op := range p.Ops {
		for _, r := range op.Operands() {
			uses[r]++
		}
	}
	p.eachResult(func(r *Ref) { uses[*r]++ })
	return uses
}

// eachResult visits the values that checks, votes and vetoes read.
func (p *Program) eachResult(visit func(*Ref)) {
	for i := range p.Checks {
		visit(&p.Checks[i].Value)
	}
	for _, v := range p.Votes {
		for i := range v.Values {
			visit(&v.Values[i])
		}
	}
	for i := range p.Vetoes {
		visit(&p.Vetoes[i].Value)
	}
}

// Run interprets the program, with the same roundings on every machine.
func (p *Program) Run(point []float64) (count int, ok bool) {
	return p.run(point, make([]float64, len(p.Ops)))
}

func (p *Program) run(point, values []float64) (count int, ok bool) {
	p.compute(point, values)
	for _, c := range p.Checks {
		if !c.passes(values[c.Value]) {
			return 0, false
		}
	}
	for _, v := range p.Vetoes {
		if math.Signbit(values[v.Value]) == v.Negative {
			return 0, true
		}
	}
	count = p.Offset
	for _, v := range p.Votes {
		cast := false
		for _, r := range v.Values {
			cast = cast != math.Signbit(values[r])
		}
		if cast {
			count += v.Weight
		}
	}
	return count >> p.Halvings, true
}

// Share returns the share of the points that the program decides.
func (p *Program) Share(points [][]float64) float64 {
	values := make([]float64, len(p.Ops))
	return plan.Share(points, func(point []float64) (int, bool) { return p.run(point, values) })
}

func (p *Program) compute(point, values []float64) {
	for i, op := range p.Ops {
		var v float64
		switch op.Code {
		case Input:
			v = point[op.A]
		case Const:
			v = op.Value
		case Add:
			v = values[op.A] + values[op.B]
		case Sub:
			v = values[op.A] - values[op.B]
		case Mul:
			v = values[op.A] * values[op.B]
		case Div:
			v = values[op.A] / values[op.B]
		case Abs:
			v = math.Abs(values[op.A])
		case Sqrt:
			if v = math.Sqrt(values[op.A]); p.Root != nil {
				v = p.Root(values[op.A])
			}
		}
		values[i] = p.Precision.round(v)
	}
}

func (c Check) passes(v float64) bool {
	switch c.Is {
	case Above:
		return v > c.Bound
	case Below:
		return v < c.Bound
	case Outside:
		return math.Abs(v) > c.Bound
	}
	return math.Abs(v) < c.Bound
}
