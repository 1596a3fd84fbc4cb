package runtime_test

import (
	"math"
	"math/rand"
	"testing"

	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/runtime"
)

func TestTrackingFollowsASquareRoot(t *testing.T) {
	const one, param, two = 0, 1, 2
	always := program.Routine{Values: 1, Steps: []program.Step{{Op: program.Found, Index: 1}}}
	list := program.Routine{Values: 3, Steps: []program.Step{
		{Op: program.Input, Dest: param},
		{Op: program.Sum, Dest: two, Terms: []program.Term{{A: one, B: one}, {A: one, B: one}}},
		{Op: program.Found, Index: 1, Args: []program.Operand{{Value: one}, {Value: param, Negated: true}, {Value: two}}},
	}}
	p := program.Program{Domain: always, Conditions: always, Parts: []program.Part{{Count: list}}}
	coefficients, random := runtime.Interpreter(p.Encode(false).Text()), rand.New(rand.NewSource(1))
	for range 1000 {
		a := math.Exp(20*random.Float64() - 10)
		want := math.Sqrt(a)
		last := want * (1 + 0.01*random.NormFloat64())
		if x, proved := runtime.FollowPositiveRoot(coefficients, a, last); !proved || math.Abs(x-want) > 0x1p-40*max(1, want) {
			t.Fatalf("at %v: got %v, %v; want %v", a, x, proved, want)
		}
		// The other branch, no real root, and a double one.
		for _, c := range [][2]float64{{a, -last}, {-a, last}, {0, last}} {
			if x, proved := runtime.FollowPositiveRoot(coefficients, c[0], c[1]); proved {
				t.Fatalf("at %v from %v: proved %v", c[0], c[1], x)
			}
		}
	}
}
