package report

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/classify"
	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/poly"
)

// An end is a real root of a boundary polynomial in a model's only parameter.
type end struct {
	*poly.Root
	of    classify.Polynomial
	index int // from 1 upwards
}

// An interval has one count, but for single points. A nil end is infinite, or an end of the domain.
type interval struct {
	lo, hi *end
	count  int
}

// intervals returns those of a complete classification in one parameter, in rising order. It returns nil for any
// other, and if the formulas cannot be read without the matrices.
func (s Source) intervals() (list []interval) {
	if len(s.variables()) != 1 || !s.Complete || len(s.Counts) < 2 {
		return nil
	}
	ends, ok := s.ends()
	if !ok {
		return nil
	}
	for ends = slices.Concat([]*end{nil}, ends, []*end{nil}); len(ends) > 1; ends = ends[1:] {
		point := s.pointBetween(ends[0], ends[1])
		if slices.ContainsFunc(s.Model.Assumptions, func(c poly.Constraint) bool { return !c.Holds(point) }) {
			continue
		}
		switch count, ok := s.CountAt(point); {
		case !ok:
			return nil
		case list == nil:
			list = []interval{{nil, ends[1], count}}
		case list[len(list)-1].count == count:
			list[len(list)-1].hi = ends[1]
		default:
			list = append(list, interval{ends[0], ends[1], count})
		}
	}
	list[len(list)-1].hi = nil
	return list
}

// ends gives up at degrees whose roots would hold up the report.
func (s Source) ends() (ends []*end, ok bool) {
	const quickDegree = 200
	for _, p := range s.Polynomials {
		if p.Role == classify.MinorFactor || p.Role == classify.Relation {
			continue
		}
		if p.Poly.TotalDegree() > quickDegree {
			return nil, false
		}
		roots, _ := poly.RealRoots(context.Background(), p.Poly) // only its context can fail it
		for i, root := range roots {
			ends = append(ends, &end{root, p, i + 1})
		}
	}
	slices.SortFunc(ends, func(a, b *end) int { return a.Cmp(b.Root) })
	return ends, true
}

// pointBetween avoids the zeros of minors too.
func (s Source) pointBetween(lo, hi *end) []*big.Rat {
	var below, above *poly.Root
	if lo != nil {
		below = lo.Root
	}
	if hi != nil {
		above = hi.Root
	}
	for {
		point := []*big.Rat{poly.Between(below, above)}
		if !slices.ContainsFunc(s.Polynomials, func(p classify.Polynomial) bool { return p.Poly.Sign(point) == 0 }) {
			return point
		}
		below = poly.RationalRoot(point[0])
	}
}

// useIntervals restates the formulas as intervals, so that the sheet needs only the polynomials of their ends.
func (o *opening) useIntervals(list []interval) {
	o.used, o.ranges = map[string]bool{}, list
	for _, i := range list {
		for _, e := range []*end{i.lo, i.hi} {
			if e != nil && e.of.Poly.TotalDegree() > 1 {
				o.used[e.of.Name] = true
			}
		}
	}
}

func (o *opening) union(count int) (formula notation.Formula) {
	for _, i := range o.ranges {
		if i.count == count {
			formula = append(formula, notation.Clause{All: slices.Concat(o.side(i.lo, poly.Positive), o.side(i.hi, poly.Negative))})
		}
	}
	return formula
}

// side says that the parameter is above or below an end, if there is one.
func (o *opening) side(e *end, signs poly.Signs) []notation.Comparison {
	if e == nil {
		return nil
	}
	if e.of.Poly.TotalDegree() == 1 {
		return []notation.Comparison{notation.Against0(notation.Expanded(e.of.Poly.Normal(), o.variables), signs)}
	}
	root := notation.Root(o.written(e.of.Name).String(), e.index, e.approximation())
	return []notation.Comparison{{Left: notation.Name(o.variables[0]), Signs: signs, Right: notation.Name(root)}}
}

// approximation has a relative error below 2^-40. The root must not be zero.
func (e *end) approximation() *big.Rat {
	for bits := 64; ; bits *= 2 {
		e.Refine(bits)
		lo, _ := e.Bounds()
		if lo.Sign() != 0 && lo.Denom().BitLen()-lo.Num().BitLen()+41 < bits {
			return lo
		}
	}
}
