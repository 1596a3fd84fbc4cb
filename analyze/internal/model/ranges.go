package model

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
)

// defaultReach is the half-width of the typical range of a parameter that has no other.
const defaultReach = 4

// An interval has nil for a missing end.
type interval struct{ lo, hi *big.Rat }

func (i interval) signs() poly.Signs {
	signs := anySign
	if i.lo != nil && i.lo.Sign() >= 0 {
		signs &^= poly.Negative
	}
	if i.hi != nil && i.hi.Sign() <= 0 {
		signs &^= poly.Positive
	}
	return signs
}

// asBound reads a constraint as `variable signs value`, if it is linear in one variable.
func asBound(c poly.Constraint) (variable int, signs poly.Signs, value *big.Rat) {
	c = normal(c)
	terms := c.Poly.Terms()
	if c.Poly.TotalDegree() != 1 || len(terms) > 2 || len(terms) == 2 && slices.Contains(terms[1].Exp, 1) {
		return 0, 0, nil
	}
	value = new(big.Rat)
	if len(terms) == 2 {
		value.SetFrac(terms[1].Coef, terms[0].Coef).Neg(value)
	}
	return slices.Index(terms[0].Exp, 1), c.Signs, value
}

// bounds returns what the set's simple bounds say of count variables from first on.
func (s *constraintSet) bounds(first, count int) []interval {
	intervals := make([]interval, count)
	for _, c := range s.list {
		variable, signs, value := asBound(c)
		if value == nil || variable >= first+count {
			continue
		}
		i := &intervals[variable-first]
		if !signs.Has(-1) && (i.lo == nil || value.Cmp(i.lo) > 0) {
			i.lo = value
		}
		if !signs.Has(1) && (i.hi == nil || value.Cmp(i.hi) < 0) {
			i.hi = value
		}
	}
	return intervals
}

// addBounds adds constraints on the parameters, and warns of each closed bound that its own nearest
// float64 does not meet.
func (l *lowering) addBounds(set *constraintSet, constraints []poly.Constraint, at syntax.Pos) {
	for _, c := range constraints {
		set.add(c)
		variable, signs, value := asBound(c)
		if value == nil || !signs.Has(0) {
			continue
		}
		nearest, _ := value.Float64()
		if math.IsInf(nearest, 0) {
			continue
		}
		if side := new(big.Rat).SetFloat64(nearest).Cmp(value); !signs.Has(side) && len(l.warnings) < maxParams {
			l.warnings = append(l.warnings, l.source.Locate(at, fmt.Sprintf(
				"warning: the float64 %s is slightly %s this bound on %s, and so does not meet it; widen the bound if it should",
				strconv.FormatFloat(nearest, 'g', -1, 64), map[int]string{-1: "below", 1: "above"}[side], l.params[variable-l.firstParam].Name)))
		}
	}
}

// ranges returns the parameters with their typical ranges.
func (l *lowering) ranges(typicals []syntax.Typical) []Param {
	params := make([]Param, len(l.params))
	for i, bounds := range l.assumptions.bounds(l.firstParam, len(l.params)) {
		usual := defaultRange(bounds)
		if l.angleParams[l.params[i]] {
			usual = defaultAngleRange(bounds)
		}
		params[i] = Param{l.params[i].Name, usual.lo, usual.hi}
	}
	stated := map[*syntax.Decl]int{}
	for _, t := range typicals {
		l.beginStatement()
		decl, lo, hi := t.Name.Decl, l.rangeEnd(t.Lo, t.Name.Decl), l.rangeEnd(t.Hi, t.Name.Decl)
		switch {
		case decl.Kind != syntax.Param:
			l.fail(t.Name.Pos, "typical takes parameters only, and %s is %s; remove this line", decl.Name, decl.Kind.Noun())
		case stated[decl] > 0:
			l.fail(t.Name.Pos, "%s already has a typical range, from line %d; keep one of them", decl.Name, stated[decl])
		case l.failed:
		case !(interval{lo, hi}).isWide():
			l.fail(t.Lo.Start(), "the typical range of %s has no width; its lower end must be less than its upper end, as float64 too", decl.Name)
		default:
			stated[decl], params[l.slots[decl]-l.firstParam] = t.Name.Line, Param{decl.Name, lo, hi}
		}
	}
	return params
}

func (l *lowering) rangeEnd(e syntax.Expr, of *syntax.Decl) *big.Rat {
	value := l.value(e)
	end := value.constant()
	if c, ok := l.constantAngle(value); ok && end == nil && (l.angleParams[of] || of.Kind == syntax.Angle) {
		end = new(big.Rat).SetFloat64(c.nearest())
	}
	if end == nil || !isModest(end) {
		l.fail(e.Start(), "the end of a typical range must be a rational number no larger than 1e300; a rough value is enough")
	}
	return end
}

func isModest(x *big.Rat) bool {
	nearest, _ := x.Float64()
	return math.Abs(nearest) <= 1e300
}

// isWide reports whether both ends are there, and in order even when rounded to float64.
func (i interval) isWide() bool {
	if i.lo == nil || i.hi == nil {
		return false
	}
	lo, _ := i.lo.Float64()
	hi, _ := i.hi.Float64()
	return lo < hi
}

// defaultAngleRange returns the range between an angle parameter's bounds, or else one turn.
func defaultAngleRange(bounds interval) interval {
	halfTurn, turn := new(big.Rat).SetFloat64(math.Pi), new(big.Rat).SetFloat64(2*math.Pi)
	usual := interval{new(big.Rat).Neg(halfTurn), halfTurn}
	switch lo, hi := bounds.lo, bounds.hi; {
	case lo != nil && hi == nil && lo.Cmp(usual.lo) > 0:
		usual = interval{lo, turn.Add(lo, turn)}
	case lo == nil && hi != nil && hi.Cmp(usual.hi) < 0:
		usual = interval{turn.Sub(hi, turn), hi}
	case lo != nil && hi != nil:
		return defaultRange(bounds)
	}
	return defaultRange(usual)
}

// defaultRange returns the range between a parameter's bounds. Without two of them it returns the
// default one, clipped or moved to lie on the right side of the bound that there is.
func defaultRange(bounds interval) interval {
	if bounds.lo != nil && !isModest(bounds.lo) {
		bounds.lo = nil
	}
	if bounds.hi != nil && !isModest(bounds.hi) {
		bounds.hi = nil
	}
	usual := interval{big.NewRat(-defaultReach, 1), big.NewRat(defaultReach, 1)}
	switch lo, hi := bounds.lo, bounds.hi; {
	case bounds.isWide():
		return bounds
	case lo != nil && lo.Cmp(usual.hi) >= 0:
		return interval{lo, new(big.Rat).Add(lo, lo)}
	case lo != nil && lo.Sign() > 0:
		return interval{lo, new(big.Rat).Add(lo, usual.hi)}
	case lo != nil && lo.Cmp(usual.lo) > 0:
		return interval{lo, usual.hi}
	case lo == nil && hi != nil:
		mirrored := defaultRange(interval{lo: new(big.Rat).Neg(hi)})
		return interval{new(big.Rat).Neg(mirrored.hi), new(big.Rat).Neg(mirrored.lo)}
	}
	return usual
}
