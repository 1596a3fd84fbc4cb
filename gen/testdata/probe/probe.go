// Package probe compares every tier of a generated package with an exact answer, where mistakes are likeliest.
package probe

import (
	"fmt"
	"math"
	"math/rand"
	"runtime"
	"slices"
	"sync"
)

// A Model is the insides of a generated package.
type Model struct {
	Name   string
	Box    [][2]float64
	Axes   [][2]float64 // the origin and scale of each axis of its table of cells
	Exact  func([]float64) (int, error)
	Count  func([]float64) (int, error)
	Tiers  map[string]func([]float64) (int, bool)
	Batch  func(dst []int, columns [][]float64) error
	Within func(lo, hi []float64) (int, bool)

	BoxWidth float64 // of the boxes that Within must mostly prove, as a share of the typical ranges

	// These are nil unless it solves. A solution is a list of the real numbers in its fields.
	Solve, SolveExactly func([]float64) [][]float64
	SolveInRoom         func([]float64)
	Step                func(from, to []float64) func() // tracks the first solution
	Track               func(last, x []float64) ([]float64, bool)
}

type prober struct {
	Model
	random *rand.Rand
}

// Check returns the first fault that it finds, trying at least so many points near boundaries.
func Check(m Model, near int) error {
	p := prober{m, rand.New(rand.NewSource(1))}
	points := slices.Concat(p.nearBoundaries(near, false), p.nearBoundaries(near/20, true), p.onCellEdges(near/10), p.special(near/40))
	want := make([]int, len(points))
	for i, x := range points {
		want[i] = orMinusOne(m.Exact(x))
		if err := m.checkPoint(x, want[i]); err != nil {
			return err
		}
	}
	for _, check := range []func([][]float64, []int) error{p.checkBatches, p.checkBoxes, p.checkBoxesAtZero, p.checkRough, p.checkTypical, p.checkPaths} {
		if err := check(points, want); err != nil {
			return fmt.Errorf("%s: %w", m.Name, err)
		}
	}
	return nil
}

func (m Model) checkPoint(x []float64, want int) error {
	if got := orMinusOne(m.Count(x)); got != want {
		return fmt.Errorf("%s: Count%x is wrong: %d, want %d", m.Name, x, got, want)
	}
	for name, tier := range m.Tiers {
		if got, ok := tier(x); ok && got != want {
			return fmt.Errorf("%s: %s%x is wrong: %d, want %d", m.Name, name, x, got, want)
		}
	}
	return m.checkSolutions(x, max(0, want))
}

func orMinusOne(n int, err error) int {
	if err != nil {
		return -1
	}
	return n
}

// uniform returns a point of the typical box, widened about its centre.
func (p prober) uniform(widening float64) []float64 {
	x := make([]float64, len(p.Box))
	for i, r := range p.Box {
		x[i] = (r[0]+r[1])/2 + widening*(r[1]-r[0])*(p.random.Float64()-0.5)
	}
	return x
}

// nearBoundaries bisects down to neighbouring floats with different answers, and steps back from there
// by each power of ten and by single floats. Constant bounds are sharpest far outside the typical box.
// If onPlanes, one value is zero, a whole number, or the size of another.
func (p prober) nearBoundaries(n int, onPlanes bool) (points [][]float64) {
	for tries := 0; len(points) < n && tries < 40*n && len(p.Box) > 0; tries++ {
		x, axis := p.uniform([]float64{1, 1, 1, 4, 16, 256}[tries%6]), p.random.Intn(len(p.Box))
		tied, other, kind := (axis+1+p.random.Intn(max(1, len(x)-1)))%len(x), p.random.Intn(len(x)), p.random.Intn(5)
		at := func(value float64) []float64 {
			y := slices.Replace(slices.Clone(x), axis, axis+1, value)
			if onPlanes {
				y[tied] = []float64{0, 0, math.Round(y[tied]), y[other], -y[other]}[kind]
			}
			return y
		}
		lo, hi := x[axis], p.uniform([]float64{1, 1, 1, 4, 16, 256}[tries%6])[axis]
		first := orMinusOne(p.Count(at(lo)))
		if first < 0 || first == orMinusOne(p.Count(at(hi))) {
			continue
		}
		for step := 0; step < 80 && math.Nextafter(lo, hi) != hi; step++ {
			if middle := lo/2 + hi/2; orMinusOne(p.Count(at(middle))) == first {
				lo = middle
			} else {
				hi = middle
			}
		}
		points = append(points, at(lo), at(hi), at(math.Nextafter(min(lo, hi), math.Inf(-1))), at(math.Nextafter(max(lo, hi), math.Inf(1))))
		for power := 1; power <= 15; power++ {
			distance := math.Pow10(-power) * (p.Box[axis][1] - p.Box[axis][0]) * (0.5 + p.random.Float64()/2)
			points = append(points, at(lo-distance), at(lo+distance))
		}
	}
	return points
}

// onCellEdges moves points near boundaries, where cells are small, onto edges of cells and next to them.
func (p prober) onCellEdges(n int) [][]float64 {
	if p.Axes == nil {
		return nil
	}
	points := p.nearBoundaries(n, false)
	for _, x := range points {
		cells := math.Ldexp(1, p.random.Intn(13))
		for i, axis := range p.Axes {
			x[i] = axis[0] + math.Round((x[i]-axis[0])*axis[1]*cells)/cells/axis[1]
			x[i] = math.Nextafter(x[i], x[i]+float64(p.random.Intn(3)-1))
		}
	}
	return points
}

// special returns typical points, small integers, and points with an extreme value.
func (p prober) special(n int) (points [][]float64) {
	extremes := []float64{0, math.Copysign(0, -1), 5e-324, -5e-324, 0x1p-1022, -3e-160, 1e-30, 1e30, 2e150,
		-math.MaxFloat64, math.Inf(1), math.Inf(-1), math.NaN()}
	for k := 0; k < n; k++ {
		whole, extreme := p.uniform(1), p.uniform(1)
		for i := range whole {
			whole[i] = math.Round(whole[i])
			if i == k%len(whole) {
				extreme[i] = extremes[k/len(whole)%len(extremes)]
			}
		}
		if points = append(points, p.uniform(1), whole); k < len(extremes)*len(whole) {
			points = append(points, extreme)
		}
	}
	return points
}

func (p prober) columns(points [][]float64) [][]float64 {
	columns := make([][]float64, len(p.Box))
	for _, x := range points {
		for i := range columns {
			columns[i] = append(columns[i], x[i])
		}
	}
	return columns
}

// checkBatches runs batches of every short length and of all the points, at once, then unequal slices.
func (p prober) checkBatches(points [][]float64, want []int) error {
	faults := make([]error, 20)
	var running sync.WaitGroup
	for k := range faults {
		running.Add(1)
		go func(from, to int) {
			defer running.Done()
			const untouched = -7
			got := slices.Repeat([]int{untouched}, to-from+1)
			err := p.Batch(got[:to-from], p.columns(points[from:to]))
			var wantErr error
			if i := slices.Index(want[from:to], -1); i >= 0 {
				_, wantErr = p.Count(points[from+i])
			}
			if !slices.Equal(got, append(slices.Clone(want[from:to]), untouched)) || err != wantErr {
				faults[from] = fmt.Errorf("CountBatch of %d points is wrong (error %v, want %v)", to-from, err, wantErr)
			}
		}(k, min(len(points), 2*k+k/19*len(points)))
	}
	running.Wait()
	if i := slices.IndexFunc(faults, func(err error) bool { return err != nil }); i >= 0 {
		return faults[i]
	}
	for i := range p.Box {
		got, columns := make([]int, 8), p.columns(points[:8])
		if columns[i] = columns[i][:7]; p.Batch(got, columns) == nil || slices.Max(got) != 0 {
			return fmt.Errorf("CountBatch takes a short slice")
		}
	}
	return nil
}

// checkBoxes spans boxes between consecutive points, which often lie on either side of a boundary.
func (p prober) checkBoxes(points [][]float64, want []int) error {
	for k := 1; k < len(points); k += 5 {
		lo, hi := slices.Clone(points[k-1]), slices.Clone(points[k])
		for i := range lo {
			lo[i], hi[i] = min(lo[i], hi[i]), max(lo[i], hi[i])
		}
		if n, ok := p.Within(lo, hi); ok && (n != want[k-1] || n != want[k]) {
			return fmt.Errorf("CountWithin(%x, %x) is wrong: %d", lo, hi, n)
		}
		if _, ok := p.Within(hi, lo); ok && !slices.Equal(lo, hi) {
			return fmt.Errorf("CountWithin(%x, %x) takes a reversed box", hi, lo)
		}
	}
	return nil
}

// checkBoxesAtZero spans boxes across, up to and within the planes where a value is zero.
func (p prober) checkBoxesAtZero(near [][]float64, _ []int) error {
	for k := 0; k < len(near)/200*len(p.Box); k++ {
		x, i, width := p.uniform(1), k%len(p.Box), math.Pow10(-1-p.random.Intn(4))
		x[i] = 0
		lo, hi := p.around(x, -width), p.around(x, width)
		lo[i], hi[i] = lo[i]*float64(p.random.Intn(2)), hi[i]*float64(p.random.Intn(2))
		n, ok := p.Within(lo, hi)
		for try := 0; ok && try < 6; try++ {
			for j := range x {
				x[j] = []float64{lo[j], hi[j]}[p.random.Intn(2)]
			}
			if x[i] *= float64(try % 2); orMinusOne(p.Exact(x)) != n {
				return fmt.Errorf("CountWithin(%x, %x) is wrong: %d", lo, hi, n)
			}
		}
	}
	return nil
}

// checkRough makes sure that CountFast decides points past the typical box, and those with a value at zero.
func (p prober) checkRough([][]float64, []int) error {
	for zero := -1; zero < len(p.Box) && len(p.Box) > 1; zero++ {
		if zero >= 0 && (p.Box[zero][0] > 0 || p.Box[zero][1] < 0) {
			continue
		}
		declined := 0
		for range 100 {
			x := p.uniform(4)
			if zero >= 0 {
				x = p.uniform(1)
				x[zero] = 0
			}
			if _, ok := p.Tiers["CountFast"](x); !ok && orMinusOne(p.Count(x)) >= 0 {
				declined++
			}
		}
		if declined > 3 {
			return fmt.Errorf("CountFast declines %d points in 100 with value %d at zero (-1 is for the outside)", declined, zero)
		}
	}
	return nil
}

// checkTypical makes sure that the tiers do not get by on declining, and that a large batch is right.
func (p prober) checkTypical(near [][]float64, _ []int) error {
	points, counts := make([][]float64, 7*len(near)), make([]int, 7*len(near))
	for k := range points {
		points[k] = p.uniform(1)
	}
	_ = p.Batch(counts, p.columns(points))
	var counted, fast, boxes, within int
	for k, x := range points {
		if counts[k] != orMinusOne(p.Count(x)) {
			return fmt.Errorf("a large CountBatch is wrong at %x", x)
		}
		if counts[k] < 0 {
			continue
		}
		if _, ok := p.Tiers["CountFast"](x); ok {
			fast++
		}
		if counted++; k < len(near)/40 {
			boxes++
			if _, ok := p.Within(p.around(x, -p.BoxWidth/2), p.around(x, p.BoxWidth/2)); ok {
				within++
			}
		}
	}
	lo, hi := p.around(near[0], -1e-3), p.around(near[0], 1e-3)
	allocations := allocationsOf(func() { p.Tiers["CountFast"](near[0]); p.Within(lo, hi) })
	if fast < counted*999/1000 || within < boxes*9/10-1 || allocations > 0 {
		return fmt.Errorf("CountFast decides %d of %d points and CountWithin %d of %d boxes, with %d allocations", fast, counted, within, boxes, allocations)
	}
	fmt.Printf("%s: %d hard points right; %d of %d boxes proved\n", p.Name, len(near), within, boxes)
	return nil
}

// allocationsOf spares compiling package testing for every target. It rounds the mean down, since the
// runtime may allocate meanwhile.
func allocationsOf(f func()) uint64 {
	const runs = 100
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for range runs {
		f()
	}
	runtime.ReadMemStats(&after)
	return (after.Mallocs - before.Mallocs) / runs
}

// around moves a point by a share of each typical range.
func (p prober) around(x []float64, share float64) []float64 {
	moved := slices.Clone(x)
	for i, r := range p.Box {
		moved[i] += share * (r[1] - r[0])
	}
	return moved
}
