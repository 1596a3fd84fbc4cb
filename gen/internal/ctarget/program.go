package ctarget

import (
	"fmt"
	"math"
	"slices"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/program"
)

const (
	wideBallBytes = 20 // without its digits
	// frameBytes bounds the stack that the interpreter takes besides its registers and loops.
	frameBytes, loopBytes = 2048, 24
)

// An interpreter runs a model's unexpanded program. Its exported members are for the templates.
type interpreter struct {
	Prefix               string
	Params               int
	Counting, Solving    *code // either may be nil
	Loops                int   // the most that are nested
	Isolates, InThePlane bool

	roundedInputs bool // floats may err by 2u of themselves
}

// A code is a program as words, which counts or solves.
type code struct {
	Prefix, Name     string
	Registers, First int // First is the precision to start from

	words []int
}

// newInterpreter returns nil if the result has an analysis to count by, and solving is not asked for.
func newInterpreter(result *analyze.Result, prefix string, solve bool) *interpreter {
	if result.Analysis != nil && !solve {
		return nil
	}
	in := &interpreter{Prefix: prefix, Params: len(result.Model.Params), Loops: 1, roundedInputs: result.Model.Inputs != nil}
	p := *result.Program
	if len(p.Parts) == 0 {
		declining := program.Routine{Values: 2, Steps: []program.Step{{Op: program.Sum, Dest: 1}, {Op: program.Guard, Args: []program.Operand{{Value: 1}}}}}
		if p.Parts = []program.Part{{Count: declining, Solve: declining}}; len(p.Domain.Steps) == 0 {
			p.Domain = declining
		}
	}
	for _, part := range p.Parts {
		in.scan(part.Count)
		in.scan(part.Solve)
	}
	newCode := func(name string, encoded program.Code, first int) *code {
		return &code{Prefix: prefix, Name: name, Registers: encoded.Registers, First: max(first, program.PairDigits), words: encoded.Words}
	}
	if result.Analysis == nil {
		in.Counting = newCode("counting_program", p.EncodeScaled(false), p.Digits)
	}
	if solve {
		in.Solving = newCode("solving_program", p.EncodeScaled(true), p.SolveDigits)
	}
	return in
}

func (in *interpreter) scan(r program.Routine) {
	loops := 0
	for _, s := range r.Steps {
		in.InThePlane = in.InThePlane || s.Op == program.Isolate && s.Index == program.InThePlane
		if in.Isolates = in.Isolates || s.Op == program.Isolate; s.Op == program.Signs || s.Op == program.Roots {
			loops++
		}
	}
	in.Loops = max(in.Loops, loops)
}

func (*interpreter) DigitBits() int  { return program.DigitBits }
func (*interpreter) MaxDigits() int  { return program.MaxDigits }
func (*interpreter) LengthBias() int { return program.LengthBias }
func (*interpreter) Frames() int     { return program.IsolationDepth }

// WordType holds each word and register.
func (in *interpreter) WordType() string {
	rows := [][]int{{program.MaxRegisters}}
	for _, c := range in.Codes() {
		rows = append(rows, c.words)
	}
	return typeOfAll(rows)
}

// Codes returns those that there are.
func (in *interpreter) Codes() []*code {
	return slices.DeleteFunc([]*code{in.Counting, in.Solving}, func(c *code) bool { return c == nil })
}

func (c *code) Words() string { return initialiser(1, decimals(c.words)) }

// bankBytes is the size of the wide registers at a precision.
func (c *code) bankBytes(digits int) int { return c.Registers * (wideBallBytes + wordBytes*digits) }

// A ballKind is the arithmetic of one copy of the interpreter: a format's, or that of wide balls.
type ballKind struct {
	*interpreter
	format
	Solves, RoundedInputs bool
	MostCuts              int // beyond those that parting roots takes, there is about one for each bit of precision
}

// Kinds returns the plain kinds that some function uses.
func (in *interpreter) Kinds() (kinds []ballKind) {
	for _, f := range []format{double, single} {
		for _, l := range in.Ladders() {
			if l.Plain && l.format == f {
				kinds = append(kinds, ballKind{in, f, f == double && in.Solving != nil, f == single && in.roundedInputs, f.precision.Bits})
				break
			}
		}
	}
	return kinds
}

func (in *interpreter) Wide() ballKind {
	return ballKind{in, format{Type: "wide"}, in.Solving != nil, in.roundedInputs, program.DigitBits * program.MaxDigits / 2}
}

// Unit is the unit roundoff, and Slack covers 256 roundings.
func (k ballKind) Unit() string  { return k.power(-k.precision.Bits) }
func (k ballKind) Slack() string { return k.literal(1 + math.Ldexp(1, 8-k.precision.Bits)) }

// Floor is far above the 512 least normal numbers that a sum can lose. In double precision it also keeps
// radii from becoming subnormal, which is slow.
func (k ballKind) Floor() string { return k.power(max(-500, 16-k.precision.Emax)) }

// RootSteps takes the 9 bits of root.c.tmpl to the whole precision.
func (k ballKind) RootSteps() int { return 2 + k.precision.Bits/32 }

// A ladder is the precisions at which one function runs a code.
type ladder struct {
	format
	Prefix        string
	Params        int
	Code          *code
	Plain, Solves bool
	Last          int
	stackBytes    int
}

// Ladders returns those of the double, the float and the solving function, if they run a code.
func (in *interpreter) Ladders() (ladders []ladder) {
	add := func(f format, c *code, last int) {
		l := ladder{format: f, Prefix: in.Prefix, Params: in.Params, Code: c, Solves: c == in.Solving, Last: min(last, program.MaxDigits)}
		l.Plain, l.stackBytes = c.First == program.PairDigits, c.bankBytes(l.Last)+frameBytes+loopBytes*in.Loops
		ladders = append(ladders, l)
	}
	if c := in.Counting; c != nil {
		add(double, c, 2*c.First+1)
		add(single, c, c.First*3/2)
	}
	if c := in.Solving; c != nil {
		add(double, c, 3*c.First)
	}
	return ladders
}

func (l ladder) report() string {
	tiers := fmt.Sprintf("up to %d bits", program.DigitBits*l.Last)
	if l.Plain {
		tiers = fmt.Sprintf("%ss, then %s", l.Type, tiers)
	}
	return fmt.Sprintf("a program of %d bytes, on %s", 2*len(l.Code.words), tiers)
}
