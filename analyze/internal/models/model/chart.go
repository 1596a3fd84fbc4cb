package model

import (
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// nearTurn is how near a whole turn a range of an angle parameter must be to count as one.
const nearTurn = 1e-9

// A Span is the values of an angle parameter that some comparisons allow. Its ends may be infinite.
type Span struct {
	Lo, Hi   float64
	excluded []float64 // strict ends, and what != leaves out
}

// Spans returns the span of each input: by the assumptions alone, and by the conditions too.
func Spans(m *Model) (assumed, kept []Span) {
	next := 0
	for _, in := range m.Inputs {
		next += in.Width()
		span := Span{Lo: math.Inf(-1), Hi: math.Inf(1)}
		if in.Compared {
			span = span.narrowed(m.Assumptions, next-1)
		}
		if assumed = append(assumed, span); in.Compared {
			span = span.narrowed(m.Conditions, next-1)
		}
		kept = append(kept, span)
	}
	return assumed, kept
}

func (s Span) narrowed(constraints []poly.Constraint, param int) Span {
	for _, c := range constraints {
		variable, signs, value := asBound(c)
		if value == nil || variable != param {
			continue
		}
		bound, _ := value.Float64()
		if !signs.Has(-1) {
			s.Lo = max(s.Lo, bound)
		}
		if !signs.Has(1) {
			s.Hi = min(s.Hi, bound)
		}
		if !signs.Has(0) {
			s.excluded = append(slices.Clip(s.excluded), bound)
		}
	}
	return s
}

// arc returns constraints, in vars variables, that hold at the halves (a, a + 1) of the span's angles.
func (s Span) arc(vars, a int) []poly.Constraint {
	// beyond is the sine of the half angle less the half of v, times a factor that is not zero.
	beyond := func(v float64) poly.Poly {
		half := Input{Angle: true}.inner(new(big.Rat).SetFloat64(v))
		cos, sin := new(big.Int).Mul(half[0].Num(), half[1].Denom()), new(big.Int).Mul(half[1].Num(), half[0].Denom())
		return poly.Var(vars, a+1).Scale(cos).Sub(poly.Var(vars, a).Scale(sin))
	}
	var constraints []poly.Constraint
	width := s.Hi - s.Lo
	switch {
	case width < 0:
		return []poly.Constraint{{Poly: poly.Int(vars, 1), Signs: poly.Negative}}
	case width > 2*math.Pi+nearTurn:
		return nil
	case width < 2*math.Pi-nearTurn:
		chord, middle := beyond(s.Lo).Mul(beyond(s.Hi)), slices.Repeat([]*big.Rat{new(big.Rat)}, vars)
		copy(middle[a:], Input{Angle: true}.inner(new(big.Rat).SetFloat64(s.Lo/2+s.Hi/2+math.Pi)))
		// The side to keep is not that of the point opposite the arc's middle.
		constraints = append(constraints, poly.Constraint{Poly: chord.Scale(big.NewInt(int64(chord.Sign(middle)))), Signs: nonPositive})
	}
	bothEnds := slices.Contains(s.excluded, s.Lo) && slices.Contains(s.excluded, s.Hi)
	for _, v := range s.excluded {
		if comesAgain := width >= 2*math.Pi-nearTurn && (v == s.Lo || v == s.Hi) && !bothEnds; s.Lo <= v && v <= s.Hi && !comesAgain {
			constraints = append(constraints, poly.Constraint{Poly: beyond(v), Signs: nonZero})
		}
	}
	return constraints
}

// withArcs returns the model with each comparison of an angle parameter's value restated for its half, so without its turns.
func withArcs(m *Model) *Model {
	result := *m
	assumed, kept := Spans(m)
	first := 0
	for i, in := range m.Inputs {
		if value := first + 2; in.Compared {
			compares := func(c poly.Constraint) bool { return c.Poly.Degree(value) > 0 }
			result.Assumptions = append(slices.DeleteFunc(slices.Clone(result.Assumptions), compares), assumed[i].arc(len(m.Params), first)...)
			if slices.ContainsFunc(m.Conditions, compares) {
				result.Conditions = append(slices.DeleteFunc(slices.Clone(result.Conditions), compares), kept[i].arc(len(m.Params), first)...)
			}
		}
		first += in.Width()
	}
	return &result
}

// restated returns a model with no Inputs. Each angle becomes the parameters that params returns, which
// are those of its inner ones from offset on. Before that, rewrite is given each relation and the angle's first variable.
func restated(m *Model, offset int, params func(Input) []Param, rewrite func(c poly.Constraint, a int) []poly.Constraint) *Model {
	result := &Model{File: m.File, Text: m.Text, Unknowns: m.Unknowns}
	var angles []int
	var to []int
	for _, in := range m.Inputs {
		own, at := []Param{in.Param}, len(result.Params)
		if in.Angle {
			own, at, angles = params(in), at-offset, append(angles, len(to))
		}
		to, result.Params = append(to, []int{at, at + 1, at + 2}[:in.Width()]...), append(result.Params, own...)
	}
	withArcs(m).rewriteInto(result, func(c poly.Constraint, first int) []poly.Constraint {
		parts := []poly.Constraint{c}
		for _, a := range angles {
			var next []poly.Constraint
			for _, part := range parts {
				next = append(next, rewrite(part, first+a)...)
			}
			parts = next
		}
		all := make([]int, first+len(to))
		for v := range all {
			if all[v] = v; v >= first {
				all[v] = first + to[v-first]
			}
		}
		for i := range parts {
			parts[i].Poly = parts[i].Poly.Rename(first+len(result.Params), all)
		}
		return parts
	})
	return result
}

// Chart returns a model with angle parameters in the tangents of their halves, so with one parameter for
// each of the user's. It leaves out only the odd multiples of π.
func Chart(m *Model) *Model {
	tangent := func(in Input) []Param {
		return []Param{{"tan(" + in.Name + "/2)", big.NewRat(-defaultReach, 1), big.NewRat(defaultReach, 1)}}
	}
	return restated(m, 1, tangent, func(c poly.Constraint, a int) []poly.Constraint {
		return []poly.Constraint{{Poly: c.Poly.At(a, big.NewRat(1, 1)), Signs: c.Signs}}
	})
}

// OnCircles returns a model with angle parameters in their cosines and sines, which it assumes to be on the unit circle.
func OnCircles(m *Model) *Model {
	both := func(in Input) []Param {
		return []Param{{"cos(" + in.Name + ")", big.NewRat(-1, 1), big.NewRat(1, 1)}, {"sin(" + in.Name + ")", big.NewRat(-1, 1), big.NewRat(1, 1)}}
	}
	result := restated(m, 0, both, inCosineAndSine)
	first, vars := 0, len(result.Params)
	for _, in := range m.Inputs {
		if in.Angle {
			circle := poly.Var(vars, first).Pow(2).Add(poly.Var(vars, first+1).Pow(2)).Sub(poly.Int(vars, 1))
			result.Assumptions = append(result.Assumptions, poly.Constraint{Poly: circle, Signs: poly.Zero})
		}
		first += min(2, in.Width())
	}
	return result
}

// inCosineAndSine restates a relation that is homogeneous in a half angle (a, a + 1), with 1 + cos for the
// first one's square, 1 - cos for the second's, and sin for their product. Only = and != can be of odd degree.
func inCosineAndSine(c poly.Constraint, a int) []poly.Constraint {
	vars, lead := c.Poly.Vars(), c.Poly.Terms()[0].Exp
	cos, sin, one := poly.Var(vars, a), poly.Var(vars, a+1), poly.Int(vars, 1)
	switch odd := (lead[a]+lead[a+1])%2 == 1; {
	case odd && c.Signs == poly.Zero:
		return append(inCosineAndSine(poly.Constraint{Poly: c.Poly.Mul(cos), Signs: c.Signs}, a), inCosineAndSine(poly.Constraint{Poly: c.Poly.Mul(sin), Signs: c.Signs}, a)...)
	case odd:
		c.Poly = c.Poly.Mul(c.Poly)
	}
	total := poly.Int(vars, 0)
	for i, byFirst := range c.Poly.Coeffs(a) {
		for j, rest := range byFirst.Coeffs(a + 1) {
			if !rest.IsZero() {
				total = total.Add(rest.Mul(one.Add(cos).Pow(i / 2)).Mul(one.Sub(cos).Pow(j / 2)).Mul(sin.Pow(i % 2)))
			}
		}
	}
	return []poly.Constraint{{Poly: total, Signs: c.Signs}}
}
