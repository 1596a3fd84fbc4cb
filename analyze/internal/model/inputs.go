package model

import (
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

// An Input is a parameter as a model's text has it. An angle, which is in radians, has two inner
// parameters: the direction of its half, as [runtime.HalfAngle] gives it. Polynomials are homogeneous in
// them. If it is compared with constants, its own value is a third.
type Input struct {
	Param
	Angle    bool `json:"angle,omitempty"`
	Compared bool `json:"compared,omitempty"`
}

// Width returns how many inner parameters the input has.
func (in Input) Width() int {
	switch {
	case in.Compared:
		return 3
	case in.Angle:
		return 2
	}
	return 1
}

// UserParams returns the parameters that users give values for: Inputs if there are any, and otherwise Params.
func (m *Model) UserParams() []Input {
	if m.Inputs != nil {
		return m.Inputs
	}
	inputs := make([]Input, len(m.Params))
	for i, p := range m.Params {
		inputs[i].Param = p
	}
	return inputs
}

// UserNames returns the names of UserParams.
func (m *Model) UserNames() []string {
	names := []string{}
	for _, in := range m.UserParams() {
		names = append(names, in.Name)
	}
	return names
}

// InnerPoint returns the values of Params, given those of UserParams. It first rounds an angle to a
// float64. A value that is not finite is nil, in both.
func (m *Model) InnerPoint(values []*big.Rat) []*big.Rat {
	if m.Inputs == nil {
		return values
	}
	point := make([]*big.Rat, 0, len(m.Params))
	for i, in := range m.Inputs {
		point = append(point, in.inner(values[i])...)
	}
	return point
}

func (in Input) inner(value *big.Rat) []*big.Rat {
	if !in.Angle || value == nil {
		return slices.Repeat([]*big.Rat{value}, in.Width())
	}
	v, _ := value.Float64()
	a, b := runtime.HalfAngle(v)
	return []*big.Rat{new(big.Rat).SetFloat64(a), new(big.Rat).SetFloat64(b), new(big.Rat).SetFloat64(v)}[:in.Width()]
}

func halfAngleNames(name string) []string {
	return []string{"cos(" + name + "/2)", "sin(" + name + "/2)"}
}

// innerParams returns the inner parameters of an input, with the ranges that its typical values fill.
func (in Input) innerParams() []Param {
	if !in.Angle {
		return []Param{in.Param}
	}
	names := halfAngleNames(in.Name)
	cos, sin := interval{new(big.Rat), big.NewRat(2, 1)}, interval{big.NewRat(-2, 1), big.NewRat(2, 1)}
	lo, _ := in.Lo.Float64()
	if hi, _ := in.Hi.Float64(); -math.Pi < lo && hi < math.Pi {
		from, to := in.inner(in.Lo), in.inner(in.Hi)
		ends := []*big.Rat{from[0], to[0]}
		if lo < 0 && 0 < hi {
			ends = append(ends, cos.hi)
		}
		if narrow := [...]interval{{slices.MinFunc(ends, (*big.Rat).Cmp), slices.MaxFunc(ends, (*big.Rat).Cmp)}, {from[1], to[1]}}; narrow[0].isWide() && narrow[1].isWide() {
			cos, sin = narrow[0], narrow[1]
		}
	}
	return []Param{{names[0], cos.lo, cos.hi}, {names[1], sin.lo, sin.hi}, in.Param}[:in.Width()]
}

// innerParams gives m its Params and Inputs, and returns the slot of each of the former.
func (l *lowering) innerParams(m *Model, params []Param) (slots []int) {
	m.Params = []Param{}
	for i, p := range params {
		slot := l.firstParam + i
		in, own := Input{Param: p}, []int{slot}
		if angle, ok := l.angles[slot]; ok {
			uses := func(c poly.Constraint) bool { return c.Poly.Degree(slot) > 0 }
			in.Angle, in.Compared = true, slices.ContainsFunc(slices.Concat(l.assumptions.list, l.conditions.list), uses)
			own = []int{angle.first, angle.first + 1, slot}[:in.Width()]
		}
		m.Params, slots = append(m.Params, in.innerParams()...), append(slots, own...)
		if len(l.angleParams) > 0 {
			m.Inputs = append(m.Inputs, in)
		}
	}
	return slots
}
