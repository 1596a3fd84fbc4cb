package classify

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"sync"

	"github.com/rootgen/rootgen/analyze/internal/forms/encode"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

// A gauge measures an analysis at points.
type gauge struct {
	model      *model.Model
	analysis   *hermite.Analysis
	signatures []*runtime.Counter
	shortcut   shortcut
}

func newGauge(m *model.Model, a *hermite.Analysis) *gauge {
	// With one form of weight 1 the runtime's count is that form's signature. Where the form is singular
	// it turns to the equations, and reports an error because this model has none.
	g, bare := &gauge{model: m, analysis: a}, &model.Model{Unknowns: []model.Unknown{{Role: model.Real}}, Params: m.Params}
	for _, form := range a.Forms {
		alone := &hermite.Analysis{Forms: []hermite.Form{{Weight: 1, Entries: form.Entries}}, Divisor: 1}
		g.signatures = append(g.signatures, runtime.NewCounter(encode.Problem(bare, alone)))
	}
	return g
}

// inOpenDomain reports whether the assumptions hold at a point and around it.
func (g *gauge) inOpenDomain(point []*big.Rat) bool {
	return !slices.ContainsFunc(g.model.Assumptions, func(c poly.Constraint) bool {
		sign := c.Poly.Sign(point)
		return !c.Signs.Has(sign) || sign == 0 && !c.Poly.IsZero()
	})
}

// regionAt returns the region of a point, or false if that is outside the domain or on a boundary.
func (g *gauge) regionAt(point []*big.Rat) (Region, bool) {
	isZero := func(p poly.Poly) bool { return !p.IsZero() && p.Sign(point) == 0 }
	if !g.inOpenDomain(point) || slices.ContainsFunc(g.analysis.Guard, isZero) ||
		slices.ContainsFunc(g.model.Conditions, func(c poly.Constraint) bool { return isZero(c.Poly) }) {
		return Region{}, false
	}
	signatures, ok := g.signaturesAt(point)
	if !ok {
		return Region{}, false
	}
	if slices.ContainsFunc(g.model.Conditions, func(c poly.Constraint) bool { return !c.Holds(point) }) {
		return Region{Sample: point}, true
	}
	count, _ := countOf(g.analysis, signatures)
	return Region{Count: count, Sample: point, Signatures: signatures}, true
}

// signaturesAt fails where a form is singular.
func (g *gauge) signaturesAt(point []*big.Rat) ([]int, bool) {
	if signatures, ok := g.shortcut.signatures(point); ok {
		return signatures, true
	}
	signatures := make([]int, len(g.signatures))
	for i, counter := range g.signatures {
		var err error
		if signatures[i], err = counter.Count(point); err != nil {
			return nil, false
		}
	}
	return signatures, true
}

// countOf returns the count for the given signatures, and false if no point can have them.
func countOf(a *hermite.Analysis, signatures []int) (int, bool) {
	total := a.Offset
	for i, form := range a.Forms {
		total += form.Weight * signatures[i]
	}
	return total / a.Divisor, total%a.Divisor == 0 && 0 <= total && total <= a.Divisor*a.Complex
}

// possibleCounts returns the counts that degree and parity allow off the boundary: a non-singular form of
// size n has one of the signatures -n, -n+2, ..., n.
func possibleCounts(m *model.Model, a *hermite.Analysis) []int {
	totals := map[int]bool{a.Offset: true}
	for _, form := range a.Forms {
		next := map[int]bool{}
		for total := range totals {
			for n, signature := len(form.Entries), -len(form.Entries); signature <= n; signature += 2 {
				next[total+form.Weight*signature] = true
			}
		}
		totals = next
	}
	var counts []int
	for count := range a.Complex + 1 {
		if totals[count*a.Divisor] || count == 0 && mayFail(m) {
			counts = append(counts, count)
		}
	}
	return counts
}

// mayFail reports whether a relation among the parameters can be false on an open set.
func mayFail(m *model.Model) bool {
	return slices.ContainsFunc(m.Conditions, func(c poly.Constraint) bool { return !c.Signs.Has(-1) || !c.Signs.Has(1) })
}

// A survey keeps the shortest sample seen of each region, whatever their order. It is safe for concurrent use.
type survey struct {
	watched []poly.Poly // whose signs tell regions apart, beside the signatures

	mutex   sync.Mutex
	regions map[string]Region
}

func newSurvey(watched []poly.Poly) *survey {
	return &survey{watched: watched, regions: map[string]Region{}}
}

// regionKey names a region by its signatures and the signs of the watched polynomials.
func regionKey(signatures, signs []int) string {
	return fmt.Sprint(signatures == nil, signatures, signs)
}

func signsAt(polys []poly.Poly, point []*big.Rat) []int {
	signs := make([]int, len(polys))
	for i, p := range polys {
		signs[i] = p.Sign(point)
	}
	return signs
}

// add takes in a sample, and returns its region's key and whether the region is new.
func (s *survey) add(region Region) (key string, isNew bool) {
	key = regionKey(region.Signatures, signsAt(s.watched, region.Sample))
	s.mutex.Lock()
	defer s.mutex.Unlock()
	old, seen := s.regions[key]
	if !seen || compareRegions(region, old) < 0 {
		s.regions[key] = region
	}
	return key, !seen
}

func (s *survey) list() []Region {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return slices.SortedFunc(maps.Values(s.regions), compareRegions)
}

// A surveyJob is what the regions of points depend on, and a batchJob adds the points to its digest.
type (
	surveyJob struct {
		Model    *model.Model
		Analysis *hermite.Analysis
		Watched  []poly.Poly
	}
	batchJob struct {
		Survey string
		Points [][]*big.Rat
	}
)

// surveyed returns the regions of sample points, each once.
func (g *gauge) surveyed(ctx context.Context, points [][]*big.Rat, watched []poly.Poly) ([]Region, error) {
	s := newSurvey(watched)
	err := parallel.Each(ctx, len(points), func(i int) error {
		region, ok := g.regionAt(points[i])
		if !ok {
			return fmt.Errorf("internal error: the sample point %v is on a boundary", points[i])
		}
		s.add(region)
		return nil
	})
	return s.list(), err
}

// compareRegions orders by count, then by the length of the sample, and then puts larger values first.
func compareRegions(a, b Region) int {
	length := func(point []*big.Rat) (bits int) {
		for _, x := range point {
			bits += x.Num().BitLen() + x.Denom().BitLen()
		}
		return bits
	}
	if order := cmp.Or(a.Count-b.Count, length(a.Sample)-length(b.Sample)); order != 0 {
		return order
	}
	return slices.CompareFunc(b.Sample, a.Sample, (*big.Rat).Cmp)
}

// countsOf returns the distinct counts of sorted regions.
func countsOf(regions []Region) []int {
	counts := []int{}
	for _, r := range regions {
		counts = append(counts, r.Count)
	}
	return slices.Compact(counts)
}
