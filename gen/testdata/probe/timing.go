package probe

import (
	"fmt"
	"math"
	"math/rand"
	"slices"
	"time"
)

// timeEach returns the mean nanoseconds of a call. It takes the best time of each few points, which leaves out
// interruptions, and goes through all between repeats, so that the processor cannot learn their branches.
func timeEach(points int, call func(k int)) float64 {
	const few = 20
	best := slices.Repeat([]float64{math.Inf(1)}, (points+few-1)/few)
	for round, start := 0, time.Now(); round < 2 || round < 50 && time.Since(start) < time.Second/2; round++ {
		for i := range best {
			from := time.Now()
			for k := few * i; k < min(points, few*(i+1)); k++ {
				call(k)
			}
			best[i] = min(best[i], float64(time.Since(from)))
		}
	}
	total := 0.0
	for _, t := range best {
		total += t
	}
	return total / float64(points)
}

// sample draws so many points, or those that it can count in half a second.
func (p prober) sample(most int, keep func(x []float64) bool) (points [][]float64) {
	for start := time.Now(); len(points) < most && (len(points) < 10 || time.Since(start) < time.Second/2); {
		if x := p.uniform(1); keep(x) && orMinusOne(p.Count(x)) >= 0 {
			points = append(points, x)
		}
	}
	return points
}

func percent(points [][]float64, holds func(x []float64) bool) float64 {
	return 100 * float64(len(points)-len(slices.DeleteFunc(slices.Clone(points), holds))) / float64(len(points))
}

// Time prints a value and its unit on each line.
func Time(m Model, most int) error {
	p := prober{m, rand.New(rand.NewSource(3))}
	counting := func(kind string, keep func([]float64) bool) [][]float64 {
		points := p.sample(most, keep)
		fmt.Println(timeEach(len(points), func(k int) { p.Count(points[k]) }), "ns/"+kind)
		fmt.Println(percent(points, func(x []float64) bool { _, ok := p.Tiers["CountFast"](x); return ok }), "%fast/"+kind)
		return points
	}
	typical := counting("count", func([]float64) bool { return true })
	counts, columns := make([]int, len(typical)), p.columns(typical)
	fmt.Println(timeEach(1, func(int) { p.Batch(counts, columns) })/float64(len(typical)), "ns/batch")
	if _, isArm := arms[m.Name]; isArm {
		heading := func() quaternion { return turn(2, 2*math.Pi*p.random.Float64()) }
		holding := func(pose func() quaternion) func([]float64) bool {
			return func(x []float64) bool { q := pose(); return copy(x[3:], q[:]) == len(q) }
		}
		counting("down", holding(func() quaternion { return heading().times(quaternion{0, 1}) }))
		counting("level", holding(func() quaternion { return heading().times(quaternion{1, 0, 1}) }))
	}

	boxes := typical[:min(len(typical), 200)]
	within := func(x []float64) bool {
		lo, hi := slices.Clone(x), slices.Clone(x)
		for i := range x {
			lo[i], hi[i] = x[i]-0.5e-6, x[i]+0.5e-6
		}
		_, ok := p.Within(lo, hi)
		return ok
	}
	fmt.Println(timeEach(len(boxes), func(k int) { within(boxes[k]) }), "ns/box")
	fmt.Println(percent(boxes, within), "%proved/box")

	solvable := p.sample(most, func(x []float64) bool { return orMinusOne(p.Count(x)) > 0 })
	fmt.Println(timeEach(len(solvable), func(k int) { p.SolveInRoom(solvable[k]) }), "ns/solve")
	var steps []func()
	for _, x := range solvable {
		steps = append(steps, p.Step(x, p.around(x, 1e-4)))
	}
	fmt.Println(timeEach(len(steps), func(k int) { steps[k]() }), "ns/track")
	return nil
}
