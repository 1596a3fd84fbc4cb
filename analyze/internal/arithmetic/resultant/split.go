package resultant

import (
	"context"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/checkpoint"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Parts returns the square-free parts, among those that OnLine shows, that have the given powers.
// They are split off modulo each prime, so the whole, which is far larger, is never computed.
func (s Shadow) Parts(ctx context.Context, powers []int) ([]poly.Poly, error) {
	inputs, _ := s.deflated()
	parts, _, err := newElimination(s.V, sheared(inputs, s.V)...).split(ctx, powers)
	return parts, err
}

// PartsModulo returns the images of the same modulo a prime, or nil if that is unlucky.
func (s Shadow) PartsModulo(ctx context.Context, f zp.Field, powers []int) ([]poly.Poly, error) {
	inputs, _ := s.deflated()
	sp, err := newElimination(s.V, inputs...).newSplitter(ctx, powers)
	if err != nil {
		return nil, err
	}
	images := sp.image(ctx, f)
	if images == nil {
		return nil, ctx.Err()
	}
	parts := make([]poly.Poly, len(powers))
	for i := range parts {
		var lift zp.Lift
		lift.Add(f, images[i])
		parts[i] = sp.assemble(sp.grid, lift.Ints())
	}
	return parts, nil
}

// split returns the parts with the given powers; with one axis, nil asks for all. They leave out the axes themselves,
// whose powers it returns too.
func (e *elimination) split(ctx context.Context, powers []int) (parts []poly.Poly, lowest []int, err error) {
	for attempt := 0; ; attempt++ {
		sp, err := e.newSplitter(ctx, powers)
		if err != nil {
			return nil, nil, err
		}
		if parts, err := sp.lift(ctx, attempt == 0 && zp.HasVectors); parts != nil || err != nil {
			return parts, sp.lowest, err
		}
	}
}

// A splitter interpolates some square-free parts of a result.
//
// On a line along an axis, the square-free decomposition gives each part up to a factor. Every point of
// a grid is reached from its corner by one such line on each axis, so the parts' values, relative to
// those at the corner, follow.
type splitter struct {
	*elimination
	powers  []int
	lowest  []int   // the power of each axis that divides the result
	whole   []int   // the degree of what that leaves, on the axis
	degrees [][]int // of each part, on each axis
	grid    *grid

	line   Line // of a prime that has no part in the lifting
	onLine []zp.Poly
}

func (e *elimination) newSplitter(ctx context.Context, powers []int) (*splitter, error) {
	k, f := len(e.axes), e.nextPrime()
	sp, ones := &splitter{elimination: e, powers: powers}, slices.Repeat([]int{1}, k)
	var gridDegrees []int
	total := 0
	for axis := range k + min(1, k-1) { // with several axes, the last line is across them all
		sp.line = Line{f, randomPoint(e.random, f, k), randomPoint(e.random, f, k)}
		if axis < k {
			clear(sp.line.Direction)
			sp.line.Point[axis], sp.line.Direction[axis] = 0, 1
		}
		whole, err := e.onLine(ctx, sp.line, ones)
		if err != nil {
			return nil, err
		}
		rest, _ := withoutAxes(sp.line, whole)
		parts := f.SquareFree(rest)
		for i := 0; powers == nil && i < len(parts); i++ {
			sp.powers = append(sp.powers, parts[i].Power)
		}
		sp.onLine = sp.choose(parts)
		degrees := degreesOf(sp.onLine)
		if total = slices.Max(append([]int{0}, degrees...)); axis < k {
			sp.lowest, sp.whole = append(sp.lowest, whole.Degree()-rest.Degree()), append(sp.whole, rest.Degree())
			sp.degrees, gridDegrees = append(sp.degrees, degrees), append(gridDegrees, total)
		}
	}
	var err error
	sp.grid, err = newGrid(gridDegrees, total)
	return sp, err
}

// choose returns the part of each power, which may be 1.
func (sp *splitter) choose(parts []zp.Part) []zp.Poly {
	chosen := slices.Repeat([]zp.Poly{{1}}, len(sp.powers))
	for _, part := range parts {
		if i := slices.Index(sp.powers, part.Power); i >= 0 {
			chosen[i] = part.Poly
		}
	}
	return chosen
}

func degreesOf(polys []zp.Poly) []int {
	degrees := make([]int, len(polys))
	for i, p := range polys {
		degrees[i] = p.Degree()
	}
	return degrees
}

// image returns the coefficients of each part, up to its last that is not zero, which is 1. After them
// comes a likely common denominator: with one axis, the result's leading coefficient.
// It returns nil if the prime is unlucky or ctx has ended.
func (sp *splitter) image(ctx context.Context, f zp.Field) []zp.Poly {
	g, ev, nodes := sp.grid, sp.newEvaluator(f), nodesFor(f, sp.whole)
	if nodes == nil {
		return nil
	}
	values := make([]zp.Poly, len(sp.powers))
	for i := range values {
		values[i] = make([]uint64, len(g.points))
		values[i][0] = 1
	}
	for axis, lines := range g.lines {
		for _, line := range lines {
			start := g.points[line[0]]
			if len(line) == 1 || slices.Max(start[axis:]) > 0 {
				continue
			}
			for before := range axis {
				ev.set(before, nodes[before].Points[start[before]])
			}
			move := func(t uint64) {
				ev.set(axis, t)
				for after := axis + 1; after < len(nodes); after++ {
					ev.set(after, nodes[after].Points[0])
				}
			}
			if axis == len(nodes)-1 {
				move = nil
			}
			samples := make([]uint64, len(nodes[axis].Points))
			if !ev.sample(ctx, samples, nodes[axis].Points, sp.lowest[axis], move) {
				return nil
			}
			whole := nodes[axis].Interpolate(samples)
			parts := sp.choose(f.SquareFree(whole))
			if len(whole) == 0 || !slices.Equal(degreesOf(parts), sp.degrees[axis]) {
				return nil
			}
			if len(nodes) == 1 {
				return append(parts, zp.Poly{whole.Lead()})
			}
			for i, part := range parts {
				scale := f.Mul(values[i][line[0]], f.Inv(f.Eval(part, nodes[axis].Points[0])))
				if scale == 0 {
					return nil
				}
				for k, at := range line {
					values[i][at] = f.Mul(scale, f.Eval(part, nodes[axis].Points[k]))
				}
			}
		}
	}
	for i := range values {
		if !g.interpolate(ctx, nodes, values[i]) {
			return nil
		}
		values[i] = f.Monic(zp.Trim(values[i]))
	}
	return append(values, zp.Poly{1})
}

// A batch names the images modulo some primes.
type batch struct {
	Hash   uint64 // of the elimination
	Powers []int
	Primes []uint64
}

// liftingPrimes returns a source of primes. Narrow ones are quicker, but few. The check
// on a line is always modulo a random wide one, so the parts are as certain either way.
func (sp *splitter) liftingPrimes(narrowFirst bool) func() zp.Field {
	narrow := zp.NarrowPrimes(rand.New(rand.NewPCG(sp.line.Field.P, 0)), slices.Max(sp.whole)+1)
	return func() zp.Field {
		if f, ok := narrow(); ok && narrowFirst {
			return f
		}
		return sp.nextPrime()
	}
}

// lift returns the parts once each agrees with the check on a line, or nil if the probes were unlucky.
func (sp *splitter) lift(ctx context.Context, narrowFirst bool) ([]poly.Poly, error) {
	lifts, parts := make([]monicLift, len(sp.powers)), make([]poly.Poly, len(sp.powers))
	hash, nextPrime := sp.random.Uint64(), sp.liftingPrimes(narrowFirst)
	var lead zp.Lift
	var shape []int
	quick := sync.OnceValue(func() *turns { return sp.newTurns(ctx) })
	imageOf := func(f zp.Field) []zp.Poly {
		simple := slices.IndexFunc(parts, poly.Poly.IsZero)
		if shape == nil || sp.powers[simple] != 1 || slices.ContainsFunc(parts[simple+1:], poly.Poly.IsZero) || quick() == nil {
			return sp.image(ctx, f)
		}
		image := append(slices.Clone(sp.onLine), zp.Poly{1}) // of the finished parts only the degrees matter
		if image[simple], _ = quick().numerator(ctx, f); image[simple] == nil {
			return nil
		}
		return image
	}
	for lucky, unlucky := 0, 0; slices.ContainsFunc(parts, poly.Poly.IsZero); {
		if unlucky > lucky+4 {
			return nil, nil
		}
		// The size of a batch must not depend on the cores, or a checkpoint would.
		job := batch{Hash: hash, Powers: sp.powers}
		for range min(2+lucky/48*2, 32) {
			job.Primes = append(job.Primes, nextPrime().P)
		}
		images, err := checkpoint.Do(ctx, "images", job, func() ([][]zp.Poly, error) {
			return parallel.Map(ctx, len(job.Primes), func(k int) ([]zp.Poly, error) { return imageOf(zp.NewField(job.Primes[k])), nil })
		})
		if err != nil {
			return nil, err
		}
		for k, image := range images {
			switch {
			case image == nil || slices.Compare(degreesOf(image), shape) < 0:
				images[k], unlucky = nil, unlucky+1
			case shape != nil && !slices.Equal(degreesOf(image), shape):
				return nil, nil // the earlier primes lost a last term
			default:
				shape, lucky = degreesOf(image), lucky+1
				lead.Add(zp.NewField(job.Primes[k]), image[len(parts)])
			}
		}
		err = parallel.Each(ctx, len(parts), func(i int) error {
			if !parts[i].IsZero() || lucky == 0 {
				return nil
			}
			for k, image := range images {
				if image != nil && ctx.Err() == nil {
					lifts[i].add(zp.NewField(job.Primes[k]), image[i])
				}
			}
			if ctx.Err() == nil {
				parts[i] = sp.checked(lifts[i].integers(&lead), sp.onLine[i])
			}
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	return parts, nil
}

// checked returns the part with the given coefficients if it is want on the splitter's line, or else zero.
func (sp *splitter) checked(coefs []*big.Int, want zp.Poly) poly.Poly {
	if coefs == nil {
		return poly.Poly{}
	}
	part, vars := sp.assemble(sp.grid, coefs).Normal(), sp.inputs[0].Vars()
	flat, line := part, Line{sp.line.Field, make([]uint64, vars), make([]uint64, vars)}
	for axis, w := range sp.axes {
		flat, line.Point[w], line.Direction[w] = deflate(flat, w, sp.steps[axis]), sp.line.Point[axis], sp.line.Direction[axis]
	}
	if !slices.Equal(line.Field.Monic(line.Restrict(flat)), want) {
		return poly.Poly{}
	}
	return part
}
