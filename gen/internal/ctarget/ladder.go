package ctarget

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/program"
)

// frameBytes bounds the stack that the interpreter takes besides its registers and loops.
const frameBytes, loopBytes = 2048, 24

// A ballKind is the arithmetic of one copy of the interpreter: a format's, that of its pairs, or that of wide balls.
type ballKind struct {
	*interpreter
	format
	Name                           string // ends the names of its functions
	InPairs, Solves, RoundedInputs bool
	MostCuts                       int // beyond those that parting roots takes, there is about one for each bit of precision
}

func (in *interpreter) plain(f format) ballKind {
	return ballKind{interpreter: in, format: f, Name: f.Type, Solves: f == double && in.Solving != nil, MostCuts: f.precision.Bits}
}

func (in *interpreter) pairs(f format) ballKind {
	k := in.plain(f)
	k.Name, k.InPairs, k.MostCuts = f.Type+"_pair", true, 2*k.MostCuts
	return k
}

func (in *interpreter) Wide() ballKind {
	return ballKind{interpreter: in, Name: "wide", Solves: in.Solving != nil, RoundedInputs: in.roundedInputs, MostCuts: program.DigitBits * program.MaxDigits / 2}
}

// Kinds returns those other than wide balls that some function uses.
func (in *interpreter) Kinds() (kinds []ballKind) {
	for _, l := range in.Ladders() {
		for _, k := range l.Kinds {
			if !slices.Contains(kinds, k) {
				kinds = append(kinds, k)
			}
		}
	}
	return kinds
}

func (k ballKind) Plural() string {
	if k.InPairs {
		return "pairs of " + k.Type + "s"
	}
	return k.Type + "s"
}

func (k ballKind) Power(exponent int) string { return k.power(exponent) }

// Unit is the unit roundoff, and Slack covers 256 roundings.
func (k ballKind) Unit() string  { return k.power(-k.precision.Bits) }
func (k ballKind) Slack() string { return k.literal(1 + math.Ldexp(1, 8-k.precision.Bits)) }

// Floor is far above the 512 least normal numbers that a sum can lose. In double precision it also keeps
// radii from becoming subnormal, which is slow.
func (k ballKind) Floor() string { return k.power(max(-500, 16-k.precision.Emax)) }

// PairFloor is far above what flushing can take from the 129 exact sums of a step: each under 10/u least normal numbers.
func (k ballKind) PairFloor() string { return k.power(max(-500, 16+k.precision.Bits-k.precision.Emax)) }

// LowBits is how many of a number's bits its upper half leaves out.
func (k ballKind) LowBits() int { return (k.precision.Bits + 1) / 2 }

// RootSteps takes the 9 bits of root.c.tmpl to the whole precision.
func (k ballKind) RootSteps() int { return 2 + k.precision.Bits/32 }

// A ladder is the precisions at which one function runs a code.
type ladder struct {
	format
	Prefix string
	Params int
	Code   *code
	Kinds  []ballKind // before the wide balls
	Last   int        // the most digits of those

	Solves, RoundedInputs bool
	RoundsFirst           bool // where doubles are slow, it first runs on floats
	stackBytes            int
}

// Ladders returns those of the double, the float and the solving function, if they run a code.
func (in *interpreter) Ladders() (ladders []ladder) {
	if c := in.Counting; c != nil {
		ladders = append(ladders, in.newLadder(double, c, 2*c.First+1), in.newLadder(single, c, c.First*3/2))
	}
	if c := in.Solving; c != nil {
		ladders = append(ladders, in.newLadder(double, c, 3*c.First))
	}
	return ladders
}

func (in *interpreter) newLadder(f format, c *code, last int) ladder {
	l := ladder{format: f, Prefix: in.Prefix, Params: in.Params, Code: c, Last: min(last, program.MaxDigits)}
	l.Solves, l.RoundedInputs = c == in.Solving, f == single && in.roundedInputs
	l.stackBytes = c.bankBytes(l.Last) + frameBytes + loopBytes*in.Loops
	if c.First > program.PairDigits {
		return l
	}
	l.Kinds, l.RoundsFirst = []ballKind{in.plain(f)}, f == double && !l.Solves
	// Plain floats seldom fail on square roots alone, and pairs are of no use on rounded inputs.
	if !in.small && (f == double || in.Isolates && !l.RoundedInputs) {
		l.Kinds = append(l.Kinds, in.pairs(f))
	}
	return l
}

func (l ladder) report() string {
	var tiers []string
	for _, k := range l.Kinds {
		tiers = append(tiers, k.Plural())
	}
	tiers = append(tiers, fmt.Sprintf("up to %d bits", program.DigitBits*l.Last))
	return fmt.Sprintf("a program of %d bytes, on %s", 2*len(l.Code.words), strings.Join(tiers, ", then "))
}
