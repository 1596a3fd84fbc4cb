package classify

import (
	"context"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
)

// A probe looks for the counts of a model that is too large to expand, by counting at points. It sees no
// boundary, so it walks where counts are rare and between those that differ. Its work is fixed beforehand,
// and so is its result unless it is stopped. Points are in the parameters that users give.
type probe struct {
	pointCounter
	params []model.Input
	trails []*trail // one for each count

	mutex   sync.Mutex
	regions map[int]Region
}

const (
	walkSteps    = 8
	walksARound  = 8
	spotsShorten = 4 // of each count
)

// A sighting is the count at a point.
type sighting struct {
	point []float64
	count int
}

func newProbe(counter pointCounter) *probe {
	return &probe{pointCounter: counter, params: counter.model.UserParams(), regions: map[int]Region{}}
}

// probeModel publishes a probe before it has finished. A first one asks the exact solver at a few points,
// since a large model's program may not be ready in time.
func probeModel(ctx context.Context, m *model.Model, publish func(*probe)) error {
	const glances = 3
	first := newProbe(newPointCounter(m))
	publish(first)
	seen := first.scatter(rand.New(rand.NewPCG(0, 0)), glances, 1, false)
	for _, s := range seen {
		first.keep(s)
	}
	counter, err := first.withProgram(ctx)
	if err != nil {
		return err
	}
	p := newProbe(counter)
	p.learn(ctx, seen)
	publish(p)
	return p.run(ctx)
}

// run makes all the walks, or as many as it takes to find every possible count.
func (p *probe) run(ctx context.Context) error {
	rounds := max(2, p.affordable()/(walkSteps*walksARound))
	for round := 0; round < rounds && !p.hasAll(); round++ {
		progress.Report(ctx, "counting at sample points", round, rounds)
		walks, seen := make([]func() []sighting, walksARound), make([][]sighting, walksARound)
		for i := range walks {
			walks[i] = p.nextWalk(round*walksARound+i, rand.New(rand.NewPCG(uint64(1+round), uint64(i))))
		}
		if err := parallel.Each(ctx, len(walks), func(i int) error { seen[i] = walks[i](); return nil }); err != nil {
			return err
		}
		p.learn(ctx, slices.Concat(seen...))
	}
	return ctx.Err()
}

// nextWalk chooses a walk from what is known. A quarter start afresh, and a quarter join two counts.
func (p *probe) nextWalk(i int, random *rand.Rand) func() []sighting {
	if len(p.trails) == 0 || i%4 == 0 {
		spread := 1.0
		if i%8 == 4 {
			spread = math.Ldexp(1, random.IntN(13)-6)
		}
		return func() []sighting { return p.scatter(random, walkSteps, spread, i%16 == 4) }
	}
	pick := func(t *trail) sighting { return sighting{t.spots[random.IntN(len(t.spots))].point, t.count} }
	from, to := pick(rarest(p.trails, random)), pick(p.trails[random.IntN(len(p.trails))])
	if i%4 == 1 && from.count != to.count {
		return func() []sighting { return p.bisect(from, to) }
	}
	return func() []sighting { return p.wander(random, from) }
}

// scatter counts in the typical box, or in one of another size around its centre or the origin.
func (p *probe) scatter(random *rand.Rand, points int, spread float64, aroundOrigin bool) (seen []sighting) {
	for range points {
		point := make([]float64, len(p.params))
		for v, param := range p.params {
			lo, length := typical(param.Param)
			if point[v] = float64(spread * length * (random.Float64() - 0.5)); !aroundOrigin {
				point[v] += lo + float64(length/2)
			}
		}
		if count, ok := p.count(point); ok {
			seen = append(seen, sighting{point, count})
		}
	}
	return seen
}

// wander takes random steps, longer after one that keeps the count and shorter after one that loses it. So it
// fits them to its region, and often lands in the neighbouring ones.
func (p *probe) wander(random *rand.Rand, from sighting) (seen []sighting) {
	reach := math.Ldexp(1, -2-random.IntN(8))
	for range walkSteps {
		point, only := slices.Clone(from.point), random.IntN(2*len(p.params)+1)
		for v, param := range p.params {
			if _, length := typical(param.Param); only == v || only >= len(p.params) {
				point[v] += float64(reach * length * (random.Float64() - 0.5))
			}
		}
		count, ok := p.count(point)
		if ok {
			seen = append(seen, sighting{point, count})
		}
		if reach /= 2; ok && count == from.count {
			from.point, reach = point, 4*reach
		}
	}
	return seen
}

// bisect closes in on a boundary between two counts, where those between them lie.
func (p *probe) bisect(from, to sighting) (seen []sighting) {
	for range walkSteps {
		point := make([]float64, len(p.params))
		for v := range point {
			point[v] = (from.point[v] + to.point[v]) / 2
		}
		count, ok := p.count(point)
		if !ok {
			break
		}
		if seen = append(seen, sighting{point, count}); count == from.count {
			from.point = point
		} else {
			to.point = point
		}
	}
	return seen
}

// learn adds points to their trails, and makes samples of the first few of each count.
func (p *probe) learn(ctx context.Context, seen []sighting) {
	for _, s := range seen {
		i := slices.IndexFunc(p.trails, func(t *trail) bool { return t.count == s.count })
		if i < 0 {
			i, p.trails = len(p.trails), append(p.trails, &trail{count: s.count})
		}
		if p.trails[i].add(spot{point: s.point}); p.trails[i].met <= spotsShorten {
			p.shorten(ctx, s)
		}
	}
}

// shorten keeps a point as rounded to the coarsest binary grid that leaves it in its region.
func (p *probe) shorten(ctx context.Context, s sighting) {
	const finest = 48
	for bits := 1; p.canProve() && bits < finest && ctx.Err() == nil; bits += 1 + bits/6 {
		point := slices.Clone(s.point)
		for v, param := range p.params {
			_, length := typical(param.Param)
			unit := math.Ldexp(1, math.Ilogb(length)-bits)
			point[v] = unit * math.Round(point[v]/unit)
		}
		if p.keep(sighting{point, s.count}) {
			return
		}
	}
	p.keep(s)
}

// keep makes a point the sample of its count unless there is a shorter one. It fails if that is not the count all around it.
func (p *probe) keep(s sighting) bool {
	if !p.hasAround(s.point, s.count) {
		return false
	}
	p.mutex.Lock()
	defer p.mutex.Unlock()
	region := Region{Count: s.count, Sample: ratsOf(s.point)}
	if old, ok := p.regions[s.count]; !ok || compareRegions(region, old) < 0 {
		p.regions[s.count] = region
	}
	return true
}

// list returns a region for each count so far. It may be called while the probe runs.
func (p *probe) list() []Region {
	p.mutex.Lock()
	defer p.mutex.Unlock()
	return slices.SortedFunc(maps.Values(p.regions), compareRegions)
}

func (p *probe) hasAll() bool { return p.canProve() && slices.Equal(countsOf(p.list()), p.possible()) }

// ratsOf returns nil for a value that is not finite.
func ratsOf(point []float64) []*big.Rat {
	rats := make([]*big.Rat, len(point))
	for v, x := range point {
		rats[v] = new(big.Rat).SetFloat64(x)
	}
	return rats
}
