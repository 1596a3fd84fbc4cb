package line

import (
	"fmt"
	exact "go/constant"
	"go/parser"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/runtime"
)

// harness prints a line for each run: the bits of the estimates that each branch ends with, and then the result.
// It takes those estimates for a polynomial that has one root.
const harness = `package main

import "math"

type estimate struct{ mid, radius float64 }

func positiveRoots(coeffs, _ []estimate, _ []int) (int, bool) {
	for _, c := range coeffs {
		print(math.Float64bits(c.mid), " ", math.Float64bits(c.radius), " ")
	}
	return 1, true
}

func main() {
	for _, routine := range routines {
		for i := range points {
			println(routine(&points[i]))
		}
	}
}
`

// showingAll returns the line of a routine that ends by handing every value to the harness.
func showingAll(r program.Routine) string {
	var all program.Piece
	for v := range r.Values {
		all.Coeffs = append(all.Coeffs, program.Operand{Value: v})
	}
	r.Steps = append(slices.Clip(r.Steps), program.Step{Op: program.Isolate, Pieces: []program.Piece{all}}, program.Step{Op: program.Found})
	body, _ := Body(r)
	return body
}

// runLines compiles routines with the runtime's own constants, and returns the words of each run's line.
func runLines(t *testing.T, routines []program.Routine, points [][params]float64) (runs [][]string) {
	source := harness + fmt.Sprintf("var points = %#v\n", points) + runtimeConstantsText()
	source += "var routines = []func(*[3]float64) (int, bool){\n"
	for _, r := range routines {
		source += "func(point *[3]float64) (int, bool) {\n" + showingAll(r) + "\n},\n"
	}
	file := filepath.Join(t.TempDir(), "main.go")
	if err := os.WriteFile(file, []byte(source+"}\n"), 0o644); err != nil {
		t.Fatal(err)
	}
	output, err := exec.Command("go", "run", file).CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%.2000s", err, output)
	}
	for text := range strings.Lines(string(output)) {
		runs = append(runs, strings.Fields(text))
	}
	return runs
}

func floatOf(word string) float64 {
	bits, _ := strconv.ParseUint(word, 10, 64)
	return math.Float64frombits(bits)
}

// share returns how much of a radius it takes to reach x from mid.
func share(x *big.Float, mid, radius float64) float64 {
	if !(radius <= math.MaxFloat64) {
		return 0
	}
	if err, _ := long(0).Sub(x, long(mid)).Float64(); err != 0 {
		return math.Abs(err) / radius
	}
	return 0
}

func living(ends []branch) []branch {
	return slices.DeleteFunc(slices.Clone(ends), func(b branch) bool { return !b.alive })
}

func TestLinesHoldExactValues(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	routines, points := make([]program.Routine, 30), make([][params]float64, 16)
	if !testing.Short() {
		routines = make([]program.Routine, 200)
	}
	for i := range routines {
		routines[i] = randomRoutine(random)
	}
	// Go subtracts constants as they are written, without rounding them first.
	routines[0] = program.Routine{Values: 4, Steps: []program.Step{
		{Op: program.Constant, Dest: 1, Const: new(big.Rat).SetFloat64(0x1p70)},
		{Op: program.Constant, Dest: 2, Const: new(big.Rat).SetFloat64(0x1.0000000000001p70)},
		{Op: program.Sum, Dest: 3, Terms: []program.Term{{A: 1, Negated: true}, {A: 2}}},
	}}
	// It inverts them so too. This one and its decimal lie on opposite sides of its float64.
	apart, _ := new(big.Rat).SetString("0x2039aa1ad37b311p-57")
	routines[1] = program.Routine{Values: 3, Steps: []program.Step{
		{Op: program.Constant, Dest: 1, Const: apart},
		{Op: program.Inverse, Dest: 2, Args: []program.Operand{{Value: 1}}},
	}}
	for i := range points {
		points[i] = randomPoint(random)
	}
	worst, decided := 0.0, 0
	for i, words := range runLines(t, routines, points) {
		r, point := routines[i/len(points)], points[i%len(points)]
		if words[len(words)-1] == "false" {
			continue
		}
		decided++
		ends, ok := branches(r, point)
		if !ok || len(words) != 2*r.Values*len(ends)+2 || words[len(words)-2] != strconv.Itoa(len(living(ends))) {
			t.Fatalf("at %x the count is %d (%t), not %s, in\n%s", point, len(living(ends)), ok, words[len(words)-2], showingAll(r))
		}
		for k, b := range ends {
			for v, x := range b.values {
				at := words[2*(k*r.Values+v):]
				if worst = max(worst, share(x, floatOf(at[0]), floatOf(at[1]))); !(worst <= 1) {
					t.Fatalf("at %x v%d is %.20g, not %v ± %v, in\n%s", point, v, x, floatOf(at[0]), floatOf(at[1]), showingAll(r))
				}
			}
		}
	}
	if worst < 0.9 || decided < len(routines)*len(points)/2 {
		t.Errorf("the test is blunt: %d runs decided, and the worst error is %g times its bound", decided, worst)
	}
}

// The interpreter takes over where a line declines, so it must read the same routines in the same way.
func TestInterpreterRunsTheSameRoutines(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	always := program.Routine{Values: 1, Steps: []program.Step{{Op: program.Found, Index: 1}}}
	const cases = 600
	solved := 0
	for i := range cases {
		r, point := randomRoutine(random), randomPoint(random)
		outputs := []program.Operand{{Value: r.Values - 1}, {Value: random.IntN(r.Values), Negated: true}}
		r.Steps = append(r.Steps, program.Step{Op: program.Found, Index: 1, Args: outputs})
		p := program.Program{Domain: always, Conditions: always, Parts: []program.Part{{Count: r}}}
		solutions := make([]float64, 4*len(outputs))
		n, digits := runtime.Interpreter(p.Encode(false).Text()).Count(point[:], nil, solutions, pick(random, program.PairDigits, 5, 12), 16)
		if digits == 0 {
			continue
		}
		ends, ok := branches(r, point)
		if ends = living(ends); !ok || n != len(ends) {
			t.Fatalf("case %d: the count is %d (%t), not %d", i, len(ends), ok, n)
		}
		for k, got := range solutions[:n*len(outputs)] {
			want := ends[k/len(outputs)].signed(outputs[k%len(outputs)])
			if solved++; share(want, got, 0x1.6ap-41*max(1, math.Abs(got))) > 1 {
				t.Fatalf("case %d: output %d is %.20g, not %v", i, k, want, got)
			}
		}
	}
	if solved < cases {
		t.Errorf("only %d outputs were compared", solved)
	}
}

// randomEnding counts each branch, or the positive roots of a polynomial whose coefficients are its last values.
func randomEnding(random *rand.Rand, r program.Routine) (program.Routine, func(branch) int) {
	if random.IntN(2) == 0 {
		r.Steps = append(r.Steps, program.Step{Op: program.Found, Index: 2})
		return r, func(branch) int { return 2 }
	}
	c := []program.Operand{{Value: r.Values - 1}, {Value: r.Values - 2, Negated: true}, {Value: random.IntN(r.Values)}}
	r.Steps = append(r.Steps, program.Step{Op: program.Isolate, Pieces: []program.Piece{{Coeffs: c}}}, program.Step{Op: program.Found})
	return r, func(b branch) int {
		low, middle, high := b.signed(c[0]), b.signed(c[1]), b.signed(c[2])
		product := long(0).Mul(low, high)
		if product.Sign() < 0 {
			return 1
		} else if middle.Sign() != low.Sign() && long(0).Mul(middle, middle).Cmp(product.Mul(product, long(4))) > 0 {
			return 2
		}
		return 0
	}
}

func TestLanesCountAsRoutinesDo(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	always := program.Routine{Values: 1, Steps: []program.Step{{Op: program.Found, Index: 1}}}
	positive := func(param int) program.Routine {
		return program.Routine{Values: 2, Steps: []program.Step{
			{Op: program.Input, Dest: 1, Index: param}, {Op: program.Test, Args: []program.Operand{{Value: 1}}, Signs: poly.Positive}, always.Steps[0],
		}}
	}
	const cases, each = 200, 6
	counted := 0
	for i := range cases {
		r, roots := randomEnding(random, randomRoutine(random))
		p := program.Program{Params: params, Domain: always, Conditions: always, Parts: []program.Part{{Count: r}}}
		if i%2 == 0 {
			p.Domain, p.Conditions = positive(0), positive(1)
		}
		code := Lanes(&p)
		for range each {
			point, want := randomPoint(random), 0
			got, decided := code.Count(point[:])
			if !decided {
				continue
			}
			ends, ok := branches(r, point)
			if i%2 == 0 && point[1] < 0 {
				ends, ok = nil, true
			}
			for _, b := range living(ends) {
				want += roots(b)
			}
			if counted += min(1, got); !ok || got != want || i%2 == 0 && point[0] <= 0 {
				t.Fatalf("case %d: at %x the count is %d (%t), not %d", i, point, want, ok, got)
			}
		}
	}
	if counted < cases*each/5 {
		t.Errorf("only %d points had solutions", counted)
	}
}

func TestLanesUseTheRuntimesConstants(t *testing.T) {
	for name, want := range runtimeConstants {
		text := regexp.MustCompile(name + ` = (.*)`).FindStringSubmatch(runtimeConstantsText())[1]
		e, _ := parser.ParseExpr(text)
		if got, _ := exact.Float64Val(constantOf(e)); got != want {
			t.Errorf("%s is %s in the runtime, but %x here", name, text, want)
		}
	}
}

func runtimeConstantsText() (source string) {
	for _, name := range []string{"doubleword.go", "floatvalues.go", "pairball.go"} {
		text, _ := runtime.Source.ReadFile(name)
		source += strings.Join(regexp.MustCompile(`(?m)^const \w+ = .*\n`).FindAllString(string(text), -1), "")
	}
	return source
}
