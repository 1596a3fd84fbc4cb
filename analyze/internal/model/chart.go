package model

import (
	"iter"
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// restated returns a model in other parameters, and with no Inputs. First rewrite is given each relation and the
// first variable of each angle. Then inner parameter i, if it is still used, becomes parameter to[i].
func restated(m *Model, params []Param, to []int, rewrite func(c poly.Constraint, a int) []poly.Constraint) *Model {
	result := &Model{File: m.File, Text: m.Text, Unknowns: m.Unknowns, Fixed: m.Fixed, Params: params}
	withArcs(m).rewriteInto(result, func(c poly.Constraint, first int) []poly.Constraint {
		parts := m.forEachAngle([]poly.Constraint{c}, func(c poly.Constraint, a int) []poly.Constraint { return rewrite(c, first+a) })
		all := make([]int, first+len(to))
		for v := range all {
			if all[v] = v; v >= first {
				all[v] = first + to[v-first]
			}
		}
		for i := range parts {
			parts[i].Poly = parts[i].Poly.Rename(first+len(params), all)
		}
		return parts
	})
	return result
}

// forEachAngle rewrites relations for one angle parameter after another, given the index of its first inner one.
func (m *Model) forEachAngle(relations []poly.Constraint, rewrite func(c poly.Constraint, a int) []poly.Constraint) []poly.Constraint {
	for _, angle := range m.angleInputs() {
		var next []poly.Constraint
		for _, c := range relations {
			next = append(next, rewrite(c, angle.first)...)
		}
		relations = next
	}
	return relations
}

// Chart returns a model with angle parameters in the tangents of their halves, so with one parameter for
// each of the user's. It leaves out only the odd multiples of π.
func Chart(m *Model) *Model {
	var params []Param
	var to []int
	for i, in := range m.Inputs {
		if in.Angle {
			in.Param = Param{"tan(" + in.Name + "/2)", big.NewRat(-defaultReach, 1), big.NewRat(defaultReach, 1)}
		}
		params, to = append(params, in.Param), append(to, slices.Repeat([]int{i}, in.Width())...)
	}
	return restated(m, params, to, func(c poly.Constraint, a int) []poly.Constraint {
		return []poly.Constraint{{Poly: c.Poly.At(a, big.NewRat(1, 1)), Signs: c.Signs}}
	})
}

// ChartPoint returns the point of Chart that values of UserParams stand for, or nil at an odd multiple of π.
func ChartPoint(m *Model, values []*big.Rat) []*big.Rat {
	point := slices.Clone(values)
	for i, in := range m.Inputs {
		if half := in.inner(values[i]); in.Angle && half[0].Sign() == 0 {
			return nil
		} else if in.Angle {
			point[i] = half[1].Quo(half[1], half[0])
		}
	}
	return point
}

// InRadians yields values of UserParams that come ever nearer a point of Chart, with the fewest binary digits first.
// Their angles are float64s, and meet all comparisons strictly.
func InRadians(m *Model, point []*big.Rat) iter.Seq[[]*big.Rat] {
	spans, comparisons := m.spans(), slices.DeleteFunc(slices.Concat(m.Assumptions, m.Conditions), func(c poly.Constraint) bool { return !m.comparesValue(c) })
	return func(yield func([]*big.Rat) bool) {
		for step, isLast := 1.0, false; !isLast; step /= 2 {
			values := slices.Clone(point)
			isLast = step < 0x1p-50
			for i, in := range m.Inputs {
				if tangent, _ := point[i].Float64(); in.Angle {
					angle := spans[i].turned(2 * math.Atan(tangent))
					near := spans[i].rounded(angle, step)
					if values[i] = new(big.Rat).SetFloat64(near); values[i] == nil {
						return
					}
					isLast = isLast && (angle == 0 || step < 0x1p-50*math.Abs(angle))
				}
			}
			inner := m.InnerPoint(values)
			fails := func(c poly.Constraint) bool { return c.Poly.Sign(inner) == 0 || !c.Holds(inner) }
			if !slices.ContainsFunc(comparisons, fails) && !yield(values) {
				return
			}
		}
	}
}

// OnCircles returns a model with angle parameters in their cosines and sines, which it assumes to be on the unit
// circle. They come before the other parameters, since a space falls into far fewer cells if the circles are cut first.
func OnCircles(m *Model) *Model {
	var params []Param
	angles, to := m.angleInputs(), make([]int, len(m.Params))
	for _, angle := range angles {
		for k, name := range cosineNames(angle.Name) {
			to[angle.first+k], params = len(params), append(params, Param{name, big.NewRat(-1, 1), big.NewRat(1, 1)})
		}
	}
	first := 0
	for _, in := range m.Inputs {
		if !in.Angle {
			to[first], params = len(params), append(params, in.Param)
		}
		first += in.Width()
	}
	result, vars := restated(m, params, to, inCosineAndSine), len(params)
	for k := range angles {
		circle := poly.Var(vars, 2*k).Pow(2).Add(poly.Var(vars, 2*k+1).Pow(2)).Sub(poly.Int(vars, 1))
		result.Assumptions = append(result.Assumptions, poly.Constraint{Poly: circle, Signs: poly.Zero})
	}
	return result
}
