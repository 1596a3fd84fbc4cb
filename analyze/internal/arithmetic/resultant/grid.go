package resultant

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

const maxGridPoints = 1 << 24

// A grid is the exponent vectors within a degree on each axis and a total degree, in lexicographic order.
// They number the result's monomials, and also the points at which it is evaluated: such a set is closed
// under lowering an entry, so Newton interpolation works on it one axis at a time.
type grid struct {
	degrees []int
	points  [][]int32
	lines   [][][]int32 // by axis: the runs of points that differ only there
}

func newGrid(degrees []int, total int) (*grid, error) {
	ways := append(make([]float64, 0, total+1), 1) // by sum of entries
	for _, degree := range degrees {
		next := make([]float64, min(total+1, len(ways)+degree))
		for sum, n := range ways {
			for k := sum; k <= sum+degree && k < len(next); k++ {
				next[k] += n
			}
		}
		ways = next
	}
	size := 0.0
	for _, n := range ways {
		size += n
	}
	if size > maxGridPoints {
		return nil, ErrTooLarge
	}
	g := &grid{degrees: degrees, lines: make([][][]int32, len(degrees))}
	g.extend(make([]int32, 0, len(degrees)), total)
	for axis := range degrees {
		// Raising an entry keeps the order, so one pass finds the predecessor of each point.
		lineOf, below := make([]int32, len(g.points)), 0
		for i, point := range g.points {
			if point[axis] == 0 {
				lineOf[i], g.lines[axis] = int32(len(g.lines[axis])), append(g.lines[axis], []int32{int32(i)})
				continue
			}
			for !isJustBelow(g.points[below], point, axis) {
				below++
			}
			lineOf[i] = lineOf[below]
			g.lines[axis][lineOf[i]] = append(g.lines[axis][lineOf[i]], int32(i))
		}
	}
	return g, nil
}

func isJustBelow(a, b []int32, axis int) bool {
	return a[axis]+1 == b[axis] && slices.Equal(a[:axis], b[:axis]) && slices.Equal(a[axis+1:], b[axis+1:])
}

func (g *grid) extend(prefix []int32, room int) {
	if len(prefix) == len(g.degrees) {
		g.points = append(g.points, slices.Clone(prefix))
		return
	}
	for k := range min(room, g.degrees[len(prefix)]) + 1 {
		g.extend(append(prefix, int32(k)), room-k)
	}
}

// nodesFor returns the nodes to interpolate at on each axis, up to its degree, or nil if the prime is unlucky.
func nodesFor(f zp.Field, degrees []int) []*zp.Progression {
	random, nodes := rand.New(rand.NewPCG(f.P, 0)), make([]*zp.Progression, len(degrees))
	for axis, degree := range degrees {
		var ok bool
		if nodes[axis], ok = f.NewProgression(random.Uint64N(f.P), random.Uint64N(f.P), degree+1); !ok {
			return nil
		}
	}
	return nodes
}

// moveTo takes an evaluator to point i from the one before, setting only the axes from the first that differs.
func (g *grid) moveTo(i int, ev *evaluator, nodes []*zp.Progression) {
	changed := i == 0
	for axis, k := range g.points[i] {
		if changed = changed || k != g.points[i-1][axis]; changed {
			ev.set(axis, nodes[axis].Points[k])
		}
	}
}

// image returns the result's coefficients modulo a prime, or nil if that is unlucky or ctx has ended.
func (e *elimination) image(ctx context.Context, g *grid, f zp.Field) []uint64 {
	nodes := nodesFor(f, g.degrees)
	if nodes == nil {
		return nil
	}
	ev, values, dens := e.newEvaluator(f), make([]uint64, len(g.points)), make([]uint64, len(g.points))
	for i := range g.points {
		g.moveTo(i, ev, nodes)
		if values[i], dens[i] = ev.fraction(); dens[i] == 0 || i%256 == 0 && ctx.Err() != nil {
			return nil
		}
	}
	f.InvertAll(dens)
	for i, inverse := range dens {
		values[i] = f.Mul(values[i], inverse)
	}
	if !g.interpolate(ctx, nodes, values) {
		return nil
	}
	return values
}

// interpolate turns the values at the grid's points into coefficients. It fails if ctx has ended.
func (g *grid) interpolate(ctx context.Context, nodes []*zp.Progression, values []uint64) bool {
	buffer := make([]uint64, len(values))
	for _, transform := range []func(*zp.Progression, []uint64){(*zp.Progression).ToNewton, (*zp.Progression).ToMonomial} {
		for axis, lines := range g.lines {
			for _, line := range lines {
				scratch := buffer[:len(line)]
				for k, i := range line {
					scratch[k] = values[i]
				}
				transform(nodes[axis], scratch)
				for k, i := range line {
					values[i] = scratch[k]
				}
			}
			if ctx.Err() != nil {
				return false
			}
		}
	}
	return true
}

// probe finds the result's degrees along random lines. They are often far below the bounds.
func (e *elimination) probe(ctx context.Context) (*grid, error) {
	p, q := e.plans[0], e.plans[len(e.plans)-1]
	m, n := e.inputs[0].Degree(e.v), e.inputs[len(e.inputs)-1].Degree(e.v)
	total := m*q.total + n*p.total - m*n
	degrees := make([]int, len(e.axes))
	for axis := range degrees {
		degrees[axis] = e.degreeAlong(ctx, min(total, m*q.degrees[axis]+n*p.degrees[axis]), axis, axis+1)
	}
	if len(degrees) > 1 {
		total = e.degreeAlong(ctx, total, 0, len(degrees))
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return newGrid(degrees, total)
}

// degreeAlong returns the result's degree, which is at most bound, in the axes from one up to another.
func (e *elimination) degreeAlong(ctx context.Context, bound, from, to int) int {
	f := e.nextPrime()
	ev, point, values := e.newEvaluator(f), randomPoint(e.random, f, len(e.axes)), make([]uint64, bound+1)
	ratio := e.random.Uint64N(f.P)
	nodes, ok := f.NewProgression(1, ratio, bound+1)
	for i := 0; ok && i <= bound; i++ {
		values[i], ok = ev.valueAt(point)
		for axis := from; axis < to; axis++ {
			point[axis] = f.Mul(point[axis], ratio)
		}
		ok = ok && ctx.Err() == nil
	}
	if !ok {
		return bound
	}
	nodes.ToNewton(values)
	return max(0, zp.Trim(values).Degree())
}
