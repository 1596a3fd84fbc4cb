package line

import (
	"math"
	"math/big"
	"math/rand/v2"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/analyze/program"
)

const params = 3

func pick[T comparable](random *rand.Rand, from ...T) T { return from[random.IntN(len(from))] }

// edgeConstants are short, inexact, exact with a long decimal, or neighbours of each other.
var edgeConstants = []string{
	"2", "3", "1/4", "1/10", "22/7", "0x1p70", "0x1.0000000000001p70", "0x1.fffffffffffffp-40", "0x1.00000000000008p0", "1e30", "1e-90",
}

// randomRoutine returns arithmetic, with up to two square roots and as many tests. It has no last step yet.
func randomRoutine(random *rand.Rand) program.Routine {
	r := program.Routine{Values: 1}
	define := func(s program.Step) {
		s.Dest, r.Values = r.Values, r.Values+1
		r.Steps = append(r.Steps, s)
	}
	for i := range params {
		define(program.Step{Op: program.Input, Index: i})
	}
	for range 3 {
		c, _ := new(big.Rat).SetString(pick(random, edgeConstants...))
		define(program.Step{Op: program.Constant, Const: c})
	}
	for i := range 12 {
		operand := []program.Operand{{Value: random.IntN(r.Values), Negated: random.IntN(4) == 0}}
		switch kind := random.IntN(8); {
		case kind == 0:
			define(program.Step{Op: program.Inverse, Args: operand})
		case kind < 4 && i%6 == 4:
			r.Steps = append(r.Steps, program.Step{Op: program.IfBelow, Args: operand}, program.Step{Op: program.End})
			define(program.Step{Op: program.Signs, Args: operand})
		case kind < 4 && i%6 == 5:
			r.Steps = append(r.Steps, program.Step{Op: program.Test, Args: operand, Signs: pick(random, poly.Positive, poly.Negative, poly.Positive|poly.Negative)})
			if kind == 1 {
				r.Steps = append(r.Steps, program.Step{Op: program.Prune})
			}
		default:
			terms := make([]program.Term, pick(random, 1, 1, 2, 2, 2, 3, 5, 9))
			for k := range terms {
				terms[k] = program.Term{A: random.IntN(r.Values), B: random.IntN(r.Values) * random.IntN(2), Negated: random.IntN(3) == 0}
			}
			define(program.Step{Op: program.Sum, Terms: terms})
		}
	}
	return r
}

// randomPoint is ordinary half the time, and otherwise invites cancellation, underflow or overflow.
func randomPoint(random *rand.Rand) (point [params]float64) {
	edge, x := random.IntN(2) == 0, 1+random.Float64()
	for i := range point {
		if point[i] = 1 + random.NormFloat64(); edge {
			point[i] = pick(random, 0, 1, x, -x, math.Nextafter(x, 2), math.Ldexp(x, random.IntN(2097)-1074), x*0x1p511, x*0x1p-537)
		}
	}
	return point
}

// precision leaves errors far below any radius, unless the values are far outside float64's range.
const precision = 6000

func long(x float64) *big.Float { return new(big.Float).SetPrec(precision).SetFloat64(x) }

// A branch is the values at the end of a routine, and whether they passed its tests.
type branch struct {
	values []*big.Float
	alive  bool
}

func (b branch) signed(a program.Operand) *big.Float {
	if a.Negated {
		return long(0).Neg(b.values[a.Value])
	}
	return b.values[a.Value]
}

// branches runs a routine in long floats. It reports false at a point that must be declined.
func branches(r program.Routine, point [params]float64) (ends []branch, ok bool) {
	var run func(steps []program.Step, b branch) bool
	run = func(steps []program.Step, b branch) bool {
		b.values = append([]*big.Float(nil), b.values...)
		for i, s := range steps {
			var a *big.Float
			if len(s.Args) > 0 {
				a = b.signed(s.Args[0])
			}
			switch x := long(0); s.Op {
			case program.Input:
				b.values[s.Dest] = long(point[s.Index])
			case program.Constant:
				b.values[s.Dest] = x.SetRat(s.Const)
			case program.Sum:
				for _, t := range s.Terms {
					x.Add(x, long(0).Mul(b.signed(program.Operand{Value: t.A, Negated: t.Negated}), b.values[t.B]))
				}
				b.values[s.Dest] = x
			case program.Inverse:
				if a.Sign() == 0 {
					return false
				}
				b.values[s.Dest] = x.Quo(long(1), a)
			case program.Test:
				b.alive = b.alive && s.Signs.Has(a.Sign())
			case program.Prune:
				if !b.alive {
					return true
				}
			case program.IfBelow:
				if a.Sign() <= 0 {
					return a.Sign() < 0
				}
			case program.Signs:
				if b.values[s.Dest] = x.Sqrt(a); !run(steps[i+1:], b) {
					return false
				}
				b.values[s.Dest] = long(0).Neg(x)
			}
		}
		ends = append(ends, b)
		return true
	}
	values := make([]*big.Float, r.Values)
	values[0] = long(1)
	ok = run(r.Steps, branch{values, true})
	return ends, ok
}
