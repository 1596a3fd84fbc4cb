package unexpanded

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/runtime"
)

// A trial runs programs at typical points, and estimates their time from the precision that they need.
type trial struct {
	program *program.Program // for its domain and conditions
	points  [][]float64
}

func newTrial(m *model.Model, p *program.Program) *trial {
	t, random := &trial{program: p}, rand.New(rand.NewPCG(1, 2))
	for range 512 {
		t.points = append(t.points, typicalPoint(m, random, 1))
	}
	return t
}

// typicalPoint draws from the typical box, widened about its centre.
func typicalPoint(m *model.Model, random *rand.Rand, width int64) []float64 {
	const steps = 1 << 53
	point := make([]float64, len(m.Params))
	for i, p := range m.Params {
		x := new(big.Rat).Sub(p.Hi, p.Lo)
		x.Mul(x, big.NewRat(steps/2+width*(random.Int64N(steps)-steps/2), steps))
		point[i], _ = x.Add(x, p.Lo).Float64()
	}
	return point
}

// termTime is that of a product at a precision, where one in float64 takes 1.
func termTime(digits int) int {
	if digits == program.PairDigits {
		return 4
	}
	return 20 + digits*digits/16
}

// declineTime stands for the exact solver.
const declineTime = 4000

// ladderTime returns the time of a term at a point that needs so many digits, or 0 if none suffice.
func ladderTime(first, needed int) (time int) {
	for digits := first; ; digits = min(program.MaxDigits, digits*3/2+2) {
		if time += termTime(digits); needed != 0 && digits >= needed {
			return time
		} else if digits == program.MaxDigits {
			return time + declineTime
		}
	}
}

var precisions = []int{4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 28, 32}

// run returns the best precision to start from, and the mean time of a point with it.
func (t *trial) run(parts []program.Part, solve bool) (first, time int) {
	p := *t.program
	p.Parts = parts
	code := p.Encode(solve)
	if code.Registers > program.MaxRegisters {
		return program.PairDigits, math.MaxInt32
	}
	interpreter, cost, solutions := runtime.Interpreter(code.Text()), p.Cost(), make([]float64, 512*p.Unknowns)
	if solve {
		cost = parts[0].Solve.Cost()
	}
	decides := func(point []float64, digits int) bool {
		_, used := interpreter.Count(point, nil, solutions, digits, digits)
		return used != 0
	}
	inFloats := func([]float64) bool { return false }
	if cost <= program.MaxLineTerms {
		inFloats = floatTrial(p, solve)
	}
	domain := p
	domain.Parts = []program.Part{{Count: program.Routine{Values: 1}}}
	inDomain := runtime.Interpreter(domain.Encode(false).Text())
	var needs []int
	points := t.points[:min(len(t.points), 8+400_000/(1+cost))]
	for _, point := range points {
		if _, used := inDomain.Count(point, nil, nil, program.PairDigits, program.PairDigits); used == 0 {
			continue
		}
		if inFloats(point) {
			continue
		}
		i := 0
		if !decides(point, program.PairDigits) {
			i, _ = slices.BinarySearchFunc(precisions, point, func(digits int, point []float64) int {
				if decides(point, digits) {
					return 1
				}
				return -1
			})
		}
		needs = append(needs, append(slices.Clip(precisions), 0)[i])
	}
	for _, digits := range precisions {
		total := len(points)
		for _, needed := range needs {
			total += ladderTime(digits, needed)
		}
		if total = int(min(int64(total)*int64(cost)/int64(len(points)), math.MaxInt32/8)); first == 0 || total < time {
			first, time = digits, total
		}
	}
	return first, time
}

// floatTrial returns a test of whether a program's straight line in float64 would decide a point. It stands in for the
// roundings by multiplying each sum by one more parameter, which is 1 with a radius.
func floatTrial(p program.Program, solve bool) func(point []float64) bool {
	p.Parts = slices.Clone(p.Parts)
	for i, part := range p.Parts {
		exact := part.Count
		if solve && len(part.Corrected.Steps) == 0 { // a step of Newton's method needs only the signs
			exact = part.Solve
		}
		noise := exact.Values
		rounded := program.Routine{Steps: []program.Step{{Op: program.Input, Dest: noise, Index: p.Params}}, Values: noise + 1}
		for _, s := range exact.Steps {
			if s.Op == program.Sum {
				rounded.Steps = append(rounded.Steps, program.Step{Op: program.Sum, Dest: rounded.Values, Terms: s.Terms})
				s.Terms = []program.Term{{A: rounded.Values, B: noise}}
				rounded.Values++
			}
			rounded.Steps = append(rounded.Steps, s)
		}
		p.Parts[i].Count = rounded
	}
	interpreter, solutions := runtime.Interpreter(p.Encode(false).Text()), make([]float64, 512*p.Unknowns)
	return func(point []float64) bool {
		var radii []float64
		for _, x := range point {
			radii = append(radii, math.Abs(x)*0x1p-53)
		}
		_, used := interpreter.Count(append(slices.Clip(point), 1), append(radii, 2.5*0x1p-53), solutions, program.PairDigits, program.PairDigits)
		return used != 0
	}
}

// judge weighs counting above solving.
func (t *trial) judge(part program.Part) int {
	_, counting := t.run([]program.Part{part}, false)
	_, solving := t.run([]program.Part{part}, true)
	// A compiled line takes about a quarter of the time for a term that termTime supposes.
	return counting + 3*max(0, counting-part.Count.Cost()) + (solving+3*max(0, solving-part.Solve.Cost()))/4
}
