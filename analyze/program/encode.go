package program

import (
	"math/big"
	"slices"
	"strings"
)

// Code is a program as the numbers that the interpreters in package runtime and in C read.
//
// Words has each routine after its length in two words. The routines are Domain, Conditions and the parts. A step is its Op, then its members, with registers in
// place of values and an operand as its register and 1 if negated.
type Code struct {
	Words     []int
	Registers int
}

const (
	// DigitBits is the size of the interpreters' digits.
	DigitBits = 28
	// MaxDigits is their highest precision.
	MaxDigits = 32
	// PairDigits is their lowest, which stands for double words.
	PairDigits = 4

	lengthBits = 13 // of the low word of a length
	partBits   = 10 // a digit takes three words

	// MaxRegisters is as many as the interpreters have. They keep the first few, of which register 0 is 1.
	MaxRegisters = 1 << 14
	reserved     = 8

	// MaxSumTerms is the length of the longest sum in a code.
	MaxSumTerms = 64

	// IsolationDepth is how many polynomials the isolation of roots keeps at a time.
	IsolationDepth = 10
)

// Encode returns the code that counts, or the code that also computes the solutions.
func (p *Program) Encode(solve bool) Code { return p.encode(solve, false) }

// LengthBias is added to the number of a constant's digits in a scaled code.
const LengthBias = 1024

// EncodeScaled is Encode for the narrow range of single precision. Both integers of a fraction are divided by a
// power of the base near its denominator, so that a constant may have a negative number of digits.
func (p *Program) EncodeScaled(solve bool) Code { return p.encode(solve, true) }

func (p *Program) encode(solve, scaled bool) Code {
	if len(p.Parts) == 0 {
		return Code{}
	}
	routines := []Routine{p.Domain, p.Conditions}
	for _, part := range p.Parts {
		if routines = append(routines, part.Count); solve {
			routines[len(routines)-1] = part.Solve
		}
	}
	var code Code
	for _, r := range routines {
		words, registers := encodeRoutine(shortSums(wholeConstants(r)), scaled)
		code.Words, code.Registers = append(appendLength(code.Words, len(words)), words...), max(code.Registers, registers)
	}
	return code
}

// Text returns the code as package runtime reads it: the number of characters a word, then the number of
// registers and each word, in base 94 from "!". It is empty for a program without parts.
func (c Code) Text() string {
	if len(c.Words) == 0 {
		return ""
	}
	const base = 94
	width := 2
	if max(c.Registers, slices.Max(c.Words)) >= base*base {
		width = 3
	}
	var text strings.Builder
	text.WriteByte('0' + byte(width))
	for _, w := range append([]int{c.Registers}, c.Words...) {
		if width == 3 {
			text.WriteByte('!' + byte(w/base/base))
		}
		text.WriteByte('!' + byte(w/base%base))
		text.WriteByte('!' + byte(w%base))
	}
	return text.String()
}

func appendLength(words []int, n int) []int {
	return append(words, n>>lengthBits, n&(1<<lengthBits-1))
}

// wholeConstants writes each fraction as an integer times the inverse of another, which equal denominators share.
// The Index of both is the number of digits that scaling takes from them.
func wholeConstants(r Routine) Routine {
	out, inverses := Routine{Values: r.Values}, map[string]int{}
	var scoped []string // inverses that only a block for a negative radicand has
	fresh := func(s Step) int {
		s.Dest, out.Values = out.Values, out.Values+1
		out.Steps = append(out.Steps, s)
		return s.Dest
	}
	for _, s := range r.Steps {
		switch {
		case s.Op == IfBelow:
			scoped = nil
		case s.Op == End:
			for _, name := range scoped {
				delete(inverses, name)
			}
		case s.Op == Constant && !s.Const.IsInt():
			name, excess := s.Const.Denom().String(), min(s.Const.Denom().BitLen()/DigitBits, LengthBias)
			if inverses[name] == 0 {
				den := fresh(Step{Op: Constant, Index: excess, Const: new(big.Rat).SetInt(s.Const.Denom())})
				inverses[name], scoped = fresh(Step{Op: Inverse, Args: []Operand{{Value: den}}}), append(scoped, name)
			}
			num := fresh(Step{Op: Constant, Index: excess, Const: new(big.Rat).SetInt(s.Const.Num())})
			s = Step{Op: Sum, Dest: s.Dest, Terms: []Term{{A: inverses[name], B: num}}}
		}
		out.Steps = append(out.Steps, s)
	}
	return out
}

// shortSums chains the sums that are too long for the interpreters.
func shortSums(r Routine) Routine {
	out := Routine{Values: r.Values}
	for _, s := range r.Steps {
		for len(s.Terms) > MaxSumTerms {
			out.Steps = append(out.Steps, Step{Op: Sum, Dest: out.Values, Terms: s.Terms[:MaxSumTerms]})
			s.Terms = append([]Term{{A: out.Values}}, s.Terms[MaxSumTerms:]...)
			out.Values++
		}
		out.Steps = append(out.Steps, s)
	}
	return out
}

// allocate gives each value a register, which it keeps until its last use, or to the end if a loop uses it.
func allocate(r Routine) (registers []int, count int) {
	lastUse, loopOf, loop := make([]int, r.Values), make([]int, r.Values), 0
	for i, s := range r.Steps {
		if s.Op == Signs || s.Op == Roots {
			loop++
		}
		s.Uses(func(v int) {
			if lastUse[v] = i; loopOf[v] < loop {
				lastUse[v] = len(r.Steps)
			}
		})
		if s.Op == Signs { // the second branch negates it
			lastUse[s.Dest], loopOf[s.Dest] = len(r.Steps), loop-1
		} else if s.Sets() {
			lastUse[s.Dest], loopOf[s.Dest] = i, loop
		}
	}
	registers, count, lastUse[0] = make([]int, r.Values), reserved, len(r.Steps)
	var free []int
	for i, s := range r.Steps {
		if n := len(free); s.Sets() && n > 0 {
			registers[s.Dest], free = free[n-1], free[:n-1]
		} else if s.Sets() {
			registers[s.Dest], count = count, count+1
		}
		s.Uses(func(v int) {
			if lastUse[v] == i {
				free, lastUse[v] = append(free, registers[v]), -1
			}
		})
	}
	return registers, count
}

// encodeRoutine puts the roots' registers, and the scratch for isolating them, after those of the values.
func encodeRoutine(r Routine, scaled bool) (words []int, registers int) {
	at, values := allocate(r)
	registers, blockStart := values, 0
	operands := func(list []Operand) {
		for _, a := range list {
			if words = append(words, at[a.Value], 0); a.Negated {
				words[len(words)-1] = 1
			}
		}
	}
	for i, s := range r.Steps {
		if words = append(words, int(s.Op)); s.Sets() {
			words = append(words, at[s.Dest])
		}
		switch s.Op {
		case Input:
			words = append(words, s.Index)
		case Constant:
			length := len(words)
			if words = appendInteger(words, s.Const.Num()); scaled {
				words[length] += LengthBias - s.Index
			}
		case Sum:
			var plus, minus []int
			for _, t := range s.Terms {
				if t.Negated {
					minus = append(minus, at[t.A], at[t.B])
				} else {
					plus = append(plus, at[t.A], at[t.B])
				}
			}
			words = append(append(append(words, len(s.Terms), len(minus)/2), minus...), plus...)
		case Test:
			words = append(words, int(s.Signs))
		case IfBelow:
			operands(s.Args)
			words = append(words, 0, 0)
			blockStart, s.Args = len(words), nil
		case End:
			appendLength(words[:blockStart-2], len(words)-blockStart)
		case Isolate:
			degree, enclose := len(s.Pieces[0].Coeffs)-1, 0
			if r.Steps[i+1].Op != Found {
				enclose = 1 + s.Index
			}
			words, registers = append(words, values, degree, enclose, len(s.Pieces)), values+degree+IsolationDepth*(degree+5)
			for _, p := range s.Pieces {
				operands(p.Coeffs)
				operands(p.Map[:])
			}
		case Found:
			words = append(words, s.Index, len(s.Args))
		}
		operands(s.Args)
	}
	return words, registers
}

// appendInteger writes how many digits a positive integer has, how many follow, and those, leading one first.
// The digits are from -2^27 to 2^27, and are written plus 2^27.
func appendInteger(words []int, x *big.Int) []int {
	const half = 1 << (DigitBits - 1)
	var digits []int
	for x = new(big.Int).Set(x); x.Sign() != 0; x.Rsh(x, DigitBits) {
		x.Add(x, big.NewInt(half))
		digits = append(digits, int(x.Bits()[0]&(2*half-1)))
	}
	slices.Reverse(digits)
	length := len(digits)
	for digits[len(digits)-1] == half {
		digits = digits[:len(digits)-1]
	}
	digits = digits[:min(len(digits), MaxDigits+1)] // one more than any precision shows that it may be cut
	words = append(words, length, len(digits))
	for _, d := range digits {
		words = append(words, d>>(2*partBits), d>>partBits&(1<<partBits-1), d&(1<<partBits-1))
	}
	return words
}
