package ctarget

import (
	"slices"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/program"
)

const wideBallBytes = 20 // without its digits

// An interpreter runs a model's unexpanded program. Its exported members are for the templates.
type interpreter struct {
	Prefix               string
	Params               int
	Counting, Solving    *code // either may be nil
	Loops                int   // the most that are nested
	Isolates, InThePlane bool

	small         bool // leaves out what is only for speed
	roundedInputs bool // floats may err by 2u of themselves
}

// A code is a program as words, which counts or solves.
type code struct {
	Prefix, Name     string
	Registers, First int // First is the precision to start from

	words []int
}

// newInterpreter returns nil if the result has an analysis to count by, and solving is not asked for.
func newInterpreter(result *analyze.Result, prefix string, options Options) *interpreter {
	if result.Analysis != nil && !options.Solve {
		return nil
	}
	in := &interpreter{Prefix: prefix, Params: len(result.Model.Params), Loops: 1, small: options.Small, roundedInputs: result.Model.Inputs != nil}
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
	if options.Solve {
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
