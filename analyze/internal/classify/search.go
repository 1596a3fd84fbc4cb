package classify

import (
	"context"
	"maps"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A search looks for regions along lines, on which it isolates the boundary exactly, so that it meets even
// the thinnest cell that a line crosses. Small regions tend to lie inside or beside other rare ones, so most
// lines start from a region that few lines have met. It is safe for concurrent use.
type search struct {
	*gauge
	found    *survey
	announce func() // called when a count is new
	possible []int  // the counts that there can be

	mutex    sync.Mutex
	trails   []*trail
	byKey    map[string]*trail
	lines    int
	lastNews time.Time // when a count was last new
	counts   map[int]bool
}

// A trail is what the search knows of a region.
type trail struct {
	count       int
	spots       []spot // some of the latest
	met, chosen int
}

// A spot is a point of a region, with the region's width on the line that found it.
type spot struct {
	point []float64
	axis  int
	width float64 // as a share of the typical range
}

const (
	spotsKept = 16
	lineLimit = 5 * time.Second // frees the search from a line on which a minor vanishes
)

func newSearch(g *gauge, announce func()) *search {
	return &search{
		gauge: g, announce: announce, found: newSurvey(nil), possible: possibleCounts(g.model, g.analysis),
		byKey: map[string]*trail{}, counts: map[int]bool{}, lastNews: time.Now(),
	}
}

// step explores one more line.
func (s *search) step(ctx context.Context, table minors) {
	ctx, cancel := context.WithTimeout(ctx, lineLimit)
	defer cancel()
	l, ok := s.nextLine()
	if !ok {
		return
	}
	polys, err := s.boundariesOn(ctx, l, table)
	if err != nil {
		return
	}
	roots, err := poly.RealRoots(ctx, polys...)
	if err != nil {
		return
	}
	ends := slices.Concat([]*poly.Root{nil}, roots, []*poly.Root{nil})
	for i := 0; i <= len(roots) && ctx.Err() == nil; i++ {
		point := slices.Clone(l.base)
		point[l.axis] = poly.Between(ends[i], ends[i+1])
		if region, ok := s.regionAt(point); ok {
			key, isNew := s.found.add(region)
			if s.remember(key, region.Count, s.spotBetween(point, l.axis, ends[i], ends[i+1])) {
				s.announce()
			}
			if isNew {
				s.shorten(ctx, region)
			}
		}
	}
}

// typical returns the start and the length of a parameter's typical range.
func typical(p model.Param) (lo, length float64) {
	lo, _ = p.Lo.Float64()
	hi, _ := p.Hi.Float64()
	return lo, hi - lo
}

// spotBetween moves a point to the middle of its interval, if that has two ends.
func (s *search) spotBetween(point []*big.Rat, axis int, a, b *poly.Root) spot {
	at := spot{point: make([]float64, len(point)), axis: axis, width: 1}
	for v, x := range point {
		at.point[v], _ = x.Float64()
	}
	if a != nil && b != nil {
		var ends [2]float64
		for i, root := range []*poly.Root{a, b} {
			root.Refine(2*point[axis].Denom().BitLen() + 4)
			lo, _ := root.Bounds()
			ends[i], _ = lo.Float64()
		}
		_, length := typical(s.model.Params[axis])
		at.point[axis], at.width = (ends[0]+ends[1])/2, (ends[1]-ends[0])/length
	}
	return at
}

// remember adds a spot to its trail, and reports whether the count is new.
func (s *search) remember(key string, count int, at spot) (isNews bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	t := s.byKey[key]
	if t == nil {
		t = &trail{count: count}
		s.byKey[key], s.trails = t, append(s.trails, t)
	}
	if isNews = !s.counts[count]; isNews {
		s.counts[count], s.lastNews = true, time.Now()
	}
	t.add(at)
	return isNews
}

func (t *trail) add(at spot) {
	if len(t.spots) < spotsKept {
		t.spots = append(t.spots, at)
	} else {
		t.spots[t.met%spotsKept] = at
	}
	t.met++
}

// shorten rounds a sample to the coarsest grid on which it stays in its region.
func (s *search) shorten(ctx context.Context, region Region) {
	for den := int64(1); den < 1<<16 && ctx.Err() == nil; den += den/2 + 1 {
		// Equal coordinates and zeros are often on a boundary, so the second try gives each its own grid.
		for _, skew := range []int64{0, 1} {
			point := make([]*big.Rat, len(region.Sample))
			for v, x := range region.Sample {
				grid := big.NewRat(den+skew*int64(v), 1)
				half := new(big.Rat).Add(new(big.Rat).Mul(x, grid), big.NewRat(1, 2))
				steps := new(big.Int).Div(half.Num(), half.Denom())
				if skew > 0 && steps.Sign() == 0 {
					steps.SetInt64(int64(x.Sign()))
				}
				point[v] = new(big.Rat).SetFrac(steps, grid.Num())
			}
			if rounded, ok := s.regionAt(point); ok && slices.Equal(rounded.Signatures, region.Signatures) {
				s.found.add(rounded)
				return
			}
		}
	}
}

// nextLine draws a line. It fails if the values are beyond float64.
func (s *search) nextLine() (line, bool) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.lines++
	random, params := rand.New(rand.NewPCG(uint64(s.lines), 0)), len(s.model.Params)
	l, centre, spread := line{base: make([]*big.Rat, params), axis: random.IntN(params)}, make([]float64, params), 1.0
	if len(s.trails) > 0 && s.lines%4 != 0 {
		t := rarest(s.trails, random)
		from := t.spots[random.IntN(len(t.spots))]
		if centre, spread = from.point, math.Ldexp(from.width, -random.IntN(5)); params > 1 {
			l.axis = (from.axis + 1 + random.IntN(params-1)) % params
		}
	} else {
		// The typical box, or every other time one of another size around its centre or the origin.
		aroundOrigin := s.lines%16 == 0
		if s.lines%8 == 0 {
			spread = math.Ldexp(1, random.IntN(17)-8)
		}
		for v := range centre {
			if lo, length := typical(s.model.Params[v]); !aroundOrigin {
				centre[v] = lo + length/2
			}
		}
	}
	for v := range l.base {
		_, length := typical(s.model.Params[v])
		// Twelve random bits keep the numbers short and the line clear of special positions.
		unit := math.Ldexp(1, math.Ilogb(max(spread*length, math.Abs(centre[v])*0x1p-40))-12)
		value := unit * (2*math.Floor((centre[v]+spread*length*(random.Float64()-0.5))/unit/2) + 1)
		if l.base[v] = new(big.Rat).SetFloat64(value); l.base[v] == nil {
			return line{}, false
		}
	}
	return l, true
}

// rarest draws a trail, favouring those that were seldom met or chosen, and the largest count.
func rarest(trails []*trail, random *rand.Rand) *trail {
	largest := slices.MaxFunc(trails, func(a, b *trail) int { return a.count - b.count }).count
	var best *trail
	bestScore := math.Inf(1)
	for _, t := range trails {
		score := float64(t.met+t.chosen) * random.ExpFloat64()
		if t.count == largest {
			score /= 8
		}
		if score < bestScore {
			best, bestScore = t, score
		}
	}
	best.chosen++
	return best
}

// progress returns the number of lines so far, and when a count was last new.
func (s *search) progress() (lines int, lastNews time.Time) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.lines, s.lastNews
}

func (s *search) countsSoFar() []int {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.Sorted(maps.Keys(s.counts))
}
