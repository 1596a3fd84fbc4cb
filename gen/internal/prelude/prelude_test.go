package prelude

import (
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/runtime"
)

func corpusProgram(t *testing.T, name string) (*program.Program, plan.Box) {
	text, err := os.ReadFile("../../../analyze/testdata/corpus/" + name + ".rrc")
	if err != nil {
		t.Fatal(err)
	}
	m, err := analyze.Parse(name+".rrc", text)
	if err != nil {
		t.Fatal(err)
	}
	result, err := analyze.AnalyzeBy(t.Context(), m, analyze.Unexpanded)
	if err != nil {
		t.Fatal(err)
	}
	return result.Program, plan.TypicalBox(m)
}

func near(a, b float64) bool { return math.Abs(a-b) <= 0x1p-39*max(1, math.Abs(a)) }

// Zeros and equal values put some points on guards, which both must decline.
func TestPreludesAgreeWithTheInterpreter(t *testing.T) {
	names := []string{"cusp3r", "rpr3", "large/gps4", "large/beziers", "large/puma", "large/fivepoint", "large/crx"}
	if testing.Short() {
		names = names[:3]
	}
	random := rand.New(rand.NewPCG(1, 2))
	for _, name := range names {
		p, box := corpusProgram(t, name)
		for _, solve := range []bool{false, true} {
			whole, tuner, missed := runtime.Interpreter(p.Encode(solve).Text()), newTuner(p, solve), 0
			tuner.allow(8)
			tuner.prelude.Steps = tuner.text([]int{len(tuner.batches) / 3, len(tuner.batches) / 2})
			for i, point := range box.Sample(90, 1) {
				for range i % 3 * 2 {
					point[random.IntN(len(point))] = point[random.IntN(len(point))] * float64(random.IntN(2))
				}
				values := make([]float64, len(tuner.solutions))
				want, digits := whole.Count(point, nil, values, program.PairDigits, program.MaxDigits)
				got, index := tuner.prelude.Try(point, tuner.memory, tuner.solutions, 3+i%6, restDigits)
				if index == len(restDigits) {
					if i%6 == 3 && digits != 0 {
						missed++
					}
					continue
				}
				mine, theirs := slices.Sorted(slices.Values(tuner.solutions[:got*p.Unknowns])), slices.Sorted(slices.Values(values[:want*p.Unknowns]))
				if digits == 0 || got != want || solve && !slices.EqualFunc(mine, theirs, near) {
					t.Fatalf("%s at %v: got %d, %v; want %d, %v at %d digits", name, point, got, mine, want, theirs, digits)
				}
			}
			if missed > 1 {
				t.Errorf("%s: the prelude declines %d typical points", name, missed)
			}
		}
	}
}

// Each guard is x - k, whose register is soon free for the next.
func TestEveryGuardIsKept(t *testing.T) {
	const guards = 40
	r := program.Routine{Values: 2, Steps: []program.Step{{Op: program.Input, Dest: 1}, {Op: program.Guard, Args: []program.Operand{{Value: 1}}}}}
	for k := 1; k < guards; k++ {
		r.Steps = append(r.Steps, program.Step{Op: program.Constant, Dest: r.Values, Const: big.NewRat(int64(k), 1)},
			program.Step{Op: program.Sum, Dest: r.Values + 1, Terms: []program.Term{{A: 1}, {A: r.Values, Negated: true}}},
			program.Step{Op: program.Guard, Args: []program.Operand{{Value: r.Values + 1}}})
		if r.Values += 2; k%3 == 0 {
			r.Steps = append(r.Steps, program.Step{Op: program.Inverse, Dest: r.Values, Args: []program.Operand{{Value: r.Values - 1}}})
			r.Values++
		}
	}
	always := program.Routine{Values: 1, Steps: []program.Step{{Op: program.Found, Index: 1}}}
	r.Steps = append(r.Steps, always.Steps...)
	tuner := newTuner(&program.Program{Domain: always, Conditions: always, Parts: []program.Part{{Count: r}}, Params: 1}, false)
	tuner.allow(2)
	for k := range 2 * guards {
		if decided := tuner.digitsFor([]float64{float64(k) / 2}, 2) == 0; decided != (k%2 == 1) {
			t.Errorf("at %d/2, deciding is %v", k, decided)
		}
	}
}

func TestLadderDecidesOtherPoints(t *testing.T) {
	if testing.Short() {
		t.Skip("derives a large model")
	}
	p, box := corpusProgram(t, "large/fivepoint")
	ladder, decided := New(p, false, box.Sample(60, 1)), 0
	last, memory := ladder.Rungs[len(ladder.Rungs)-1], make([]float64, ladder.Memory())
	for _, point := range box.Sample(200, 2) {
		if _, index := ladder.Try(point, memory, nil, last.Limbs, []int{last.Digits}); index == 0 {
			decided++
		}
	}
	if decided < 198 || ladder.Rungs[0].Limbs > 4 {
		t.Errorf("%v decides %d of 200 points", ladder.Rungs, decided)
	}
}
