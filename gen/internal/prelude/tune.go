package prelude

import (
	"math"
	"slices"
	"sort"

	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/runtime"
)

const (
	// minTerms is the shortest head that repays a prelude's fixed costs.
	minTerms = 800
	// mostTerms is the longest that, beside the whole program, leaves a package under 2 MiB.
	mostTerms = 100_000
	// maxMemory is as many numbers as the kernel's indices of 16 bits reach.
	maxMemory = 1 << 16
	// maxRegisters is as many as two digits name.
	maxRegisters = 94 * 94
)

// restDigits are the precisions that the rest is tried at.
var restDigits = []int{program.PairDigits, 6, 8, 12}

// A Rung is a precision for the prelude and one for the rest.
type Rung struct{ Limbs, Digits int }

// A Ladder is a prelude with the precisions to try in turn.
type Ladder struct {
	runtime.Prelude
	Rungs []Rung
}

type tuner struct {
	*layout
	prelude           runtime.Prelude
	restCost          int
	memory, solutions []float64
}

func newTuner(p *program.Program, solve bool) *tuner {
	routine := p.Parts[0].Count
	if solve {
		routine = p.Parts[0].Solve
	}
	h, rest := split(routine)
	t := &tuner{layout: newLayout(h, p.Params), restCost: rest.Cost() + len(h.outputs), solutions: make([]float64, p.Complex*p.Unknowns)}
	for i, s := range rest.Steps {
		if s.Op == program.Input && s.Index < 0 {
			rest.Steps[i].Index = t.registers[-s.Index]
		}
	}
	short := *p
	short.Parts = []program.Part{{Count: rest}}
	t.prelude = runtime.Prelude{Steps: t.text(nil), Registers: t.count, Rest: runtime.Interpreter(short.Encode(false).Text())}
	return t
}

// allow prepares for at most so many limbs.
func (t *tuner) allow(limbs int) (ok bool) {
	t.prelude.MaxLimbs = limbs
	t.prelude.Constants, ok = t.constantBalls(limbs)
	t.memory = make([]float64, t.prelude.Memory())
	return ok
}

// New returns the quickest ladder for some typical points, or nil if a prelude does not suit the program.
func New(p *program.Program, solve bool, points [][]float64) *Ladder {
	if len(p.Parts) != 1 || p.Params == 0 {
		return nil
	}
	t := newTuner(p, solve)
	terms, most := program.Routine{Steps: t.steps}.Terms(), min(maxLimbs, maxMemory/t.count&^1-2)
	if terms < max(minTerms, t.restCost/2) || terms > mostTerms || t.count > maxRegisters || most < 2 || !t.allow(most) {
		return nil
	}
	// Most points need about the same precision, so a few tell where to look.
	var firsts []int
	for _, point := range points[:min(len(points), 3)] {
		firsts = append(firsts, 2+sort.Search(most-1, func(i int) bool { return t.digitsFor(point, 2+i) < len(restDigits) }))
	}
	slices.Sort(firsts)
	usual := firsts[len(firsts)/2]
	if usual > most {
		return nil
	}
	share := t.chooseDrops(points[:min(len(points), 1+20_000/terms)], usual)
	rungs := t.chooseRungs(points, max(2, usual-1), min(most, usual+3), func(limbs int) int { return terms * termTime(limbs, share) })
	if len(rungs) == 0 {
		return nil
	}
	// The sample is small, so one more rung catches what it has missed.
	last := rungs[len(rungs)-1]
	rungs = append(rungs, Rung{min(most, last.Limbs+2), last.Digits + 4})
	t.allow(rungs[len(rungs)-1].Limbs)
	return &Ladder{t.prelude, rungs}
}

// digitsFor returns the index of the least precision at which the rest decides a point.
func (t *tuner) digitsFor(point []float64, limbs int) int {
	_, index := t.prelude.Try(point, t.memory, t.solutions, limbs, restDigits)
	return index
}

// lostBits adds up the exponents of the outputs' radii, each in its own scale.
func (t *tuner) lostBits(points [][]float64, limbs int, drops []int) (bits int) {
	t.prelude.Steps = t.text(drops)
	for _, point := range points {
		t.prelude.Try(point, t.memory, nil, limbs, nil)
		for _, v := range t.outputs {
			_, exponent := math.Frexp(t.memory[t.registers[v]*((limbs+3)&^1)+1])
			bits += exponent
		}
	}
	return bits
}

// chooseDrops takes each limb away at the earliest place from which the errors so far outweigh it. It returns
// the mean number of limbs that a batch is spared, in sixteenths.
func (t *tuner) chooseDrops(points [][]float64, limbs int) (spared int) {
	const places = 32
	var drops []int
	for from := 0; len(drops) < limbs-2; {
		allowed := t.lostBits(points, limbs, drops) + len(points)*len(t.outputs)
		from += sort.Search(places-from, func(i int) bool {
			return t.lostBits(points, limbs, append(slices.Clip(drops), (from+i)*len(t.batches)/places)) <= allowed
		})
		if from == places {
			break
		}
		drops, spared = append(drops, from*len(t.batches)/places), spared+16*(places-from)/places
	}
	t.prelude.Steps = t.text(drops)
	return spared
}

// termTime is that of a product in the kernel, and restTime that of one in the interpreter, in quarters of a nanosecond.
func termTime(limbs, spared int) int {
	k := max(32, 16*limbs-spared)
	return 6 + k/8 + k*k/768
}

func restTime(digits int) int {
	if digits == program.PairDigits {
		return 24
	}
	return 120 + digits*digits/2
}

// chooseRungs returns the at most three rungs that take the least time over all the points.
func (t *tuner) chooseRungs(points [][]float64, fewest, most int, headTime func(limbs int) int) []Rung {
	// A point's needs are indices of restDigits, by limbs. They do not rise.
	var needs [][]int
	for _, point := range points {
		own := make([]int, most+1)
		for limbs := fewest; limbs <= most; limbs++ {
			own[limbs] = t.digitsFor(point, limbs)
			if own[limbs] == 0 || limbs > fewest && own[limbs] == own[limbs-1] && own[limbs] < len(restDigits) {
				for k := limbs; k <= most; k++ {
					own[k] = own[limbs]
				}
				break
			}
		}
		needs = append(needs, own)
	}
	var best func(needs [][]int, after Rung, room int) ([]Rung, int64)
	best = func(needs [][]int, after Rung, room int) (rungs []Rung, least int64) {
		least = int64(len(needs)) * int64(8*headTime(most)+t.restCost*restTime(program.MaxDigits))
		for limbs := max(fewest, after.Limbs); limbs <= most && room > 0 && len(needs) > 0; limbs++ {
			for i, digits := range restDigits {
				left := slices.DeleteFunc(slices.Clone(needs), func(own []int) bool { return own[limbs] <= i })
				if len(left) == len(needs) {
					continue
				}
				time := t.restCost * restTime(digits)
				if limbs != after.Limbs {
					time += headTime(limbs)
				}
				later, total := best(left, Rung{limbs, digits}, room-1)
				if total += int64(len(needs)) * int64(time); total < least {
					rungs, least = append([]Rung{{limbs, digits}}, later...), total
				}
			}
		}
		return rungs, least
	}
	rungs, _ := best(needs, Rung{}, 3)
	return rungs
}
