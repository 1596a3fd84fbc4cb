package model

import (
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// nearTurn is how near a whole turn a range of an angle parameter must be to count as one.
const nearTurn = 1e-9

// A span is the values of an angle parameter that some comparisons allow. Its ends may be infinite.
type span struct {
	lo, hi   float64
	excluded []float64 // strict ends, and what != leaves out
}

// spans returns for each input the values that the assumptions and the conditions allow.
func (m *Model) spans() (spans []span) {
	next := 0
	for _, in := range m.Inputs {
		s := span{lo: math.Inf(-1), hi: math.Inf(1)}
		if next += in.Width(); in.Compared {
			s = s.narrowed(slices.Concat(m.Assumptions, m.Conditions), next-1)
		}
		spans = append(spans, s)
	}
	return spans
}

func (s span) narrowed(constraints []poly.Constraint, param int) span {
	for _, c := range constraints {
		variable, signs, value := asBound(c)
		if value == nil || variable != param {
			continue
		}
		bound, _ := value.Float64()
		if !signs.Has(-1) {
			s.lo = max(s.lo, bound)
		}
		if !signs.Has(1) {
			s.hi = min(s.hi, bound)
		}
		if !signs.Has(0) {
			s.excluded = append(slices.Clip(s.excluded), bound)
		}
	}
	return s
}

// arc returns constraints, in vars variables, that hold at the halves (a, a + 1) of the span's angles.
func (s span) arc(vars, a int) []poly.Constraint {
	// beyond is the sine of the half angle less the half of v, times a factor that is not zero.
	beyond := func(v float64) poly.Poly {
		half := Input{Angle: true}.inner(new(big.Rat).SetFloat64(v))
		cos, sin := new(big.Int).Mul(half[0].Num(), half[1].Denom()), new(big.Int).Mul(half[1].Num(), half[0].Denom())
		return poly.Var(vars, a+1).Scale(cos).Sub(poly.Var(vars, a).Scale(sin))
	}
	var constraints []poly.Constraint
	width := s.hi - s.lo
	switch {
	case width < 0:
		return []poly.Constraint{{Poly: poly.Int(vars, 1), Signs: poly.Negative}}
	case width > 2*math.Pi+nearTurn:
		return nil
	case width < 2*math.Pi-nearTurn:
		chord, middle := beyond(s.lo).Mul(beyond(s.hi)), slices.Repeat([]*big.Rat{new(big.Rat)}, vars)
		copy(middle[a:], Input{Angle: true}.inner(new(big.Rat).SetFloat64(s.lo/2+s.hi/2+math.Pi)))
		// The side to keep is not that of the point opposite the arc's middle.
		constraints = append(constraints, poly.Constraint{Poly: chord.Scale(big.NewInt(int64(chord.Sign(middle)))), Signs: nonPositive})
	}
	bothEnds := slices.Contains(s.excluded, s.lo) && slices.Contains(s.excluded, s.hi)
	for _, v := range s.excluded {
		if comesAgain := width >= 2*math.Pi-nearTurn && (v == s.lo || v == s.hi) && !bothEnds; s.lo <= v && v <= s.hi && !comesAgain {
			constraints = append(constraints, poly.Constraint{Poly: beyond(v), Signs: nonZero})
		}
	}
	return constraints
}

// turned adds to an angle the fewest whole turns that put it in the span, or as near as rounding lets them.
func (s span) turned(angle float64) float64 {
	const turn = 2 * math.Pi
	turns := max(min(0, math.Floor((s.hi-angle+nearTurn)/turn)), math.Ceil((s.lo-angle-nearTurn)/turn))
	return angle + float64(turns*turn)
}

// rounded returns a multiple of step, a power of two, that is near v. If it can, it keeps off the span's ends and gaps.
func (s span) rounded(v, step float64) float64 {
	v = min(max(math.Round(v/step), math.Floor(s.lo/step)+1), math.Ceil(s.hi/step)-1) * step
	if slices.Contains(s.excluded, v) {
		v += step
	}
	return v
}

// comparesValue reports whether a constraint on the parameters compares the value of an angle.
func (m *Model) comparesValue(c poly.Constraint) bool {
	next := 0
	return slices.ContainsFunc(m.Inputs, func(in Input) bool {
		next += in.Width()
		return in.Compared && c.Poly.Degree(next-1) > 0
	})
}

// ValueConditions returns the conditions that compare an angle parameter with a constant. Chart and OnCircles,
// which cannot tell its turns apart, hold only where these do.
func ValueConditions(m *Model) []poly.Constraint {
	return slices.DeleteFunc(slices.Clone(m.Conditions), func(c poly.Constraint) bool { return !m.comparesValue(c) })
}

// withArcs returns the model that assumes, in place of all comparisons of angle parameters, the arcs that they leave.
func withArcs(m *Model) *Model {
	result := *m
	result.Assumptions = slices.DeleteFunc(slices.Clone(m.Assumptions), m.comparesValue)
	result.Conditions = slices.DeleteFunc(slices.Clone(m.Conditions), m.comparesValue)
	first := 0
	for i, s := range m.spans() {
		if m.Inputs[i].Compared {
			result.Assumptions = append(result.Assumptions, s.arc(len(m.Params), first)...)
		}
		first += m.Inputs[i].Width()
	}
	return &result
}
