package model

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

func cosineNames(angle string) []string { return []string{"cos(" + angle + ")", "sin(" + angle + ")"} }

// CosineNames returns the variables in which reports write polynomials. They are Params, but with the cosine and
// the sine of each angle in place of the direction of its half.
func CosineNames(m *Model) []string {
	names := m.ParamNames()
	for _, angle := range m.angleInputs() {
		copy(names[angle.first:], cosineNames(angle.Name))
	}
	return names
}

// An angleInput has the index of its first inner parameter.
type angleInput struct {
	Input
	first int
}

func (m *Model) angleInputs() (angles []angleInput) {
	first := 0
	for _, in := range m.Inputs {
		if in.Angle {
			angles = append(angles, angleInput{in, first})
		}
		first += in.Width()
	}
	return angles
}

// CirclePoint returns the point of OnCircles that values of Inputs stand for.
func CirclePoint(m *Model, values []*big.Rat) []*big.Rat {
	var circles, others []*big.Rat
	for i, in := range m.Inputs {
		if !in.Angle {
			others = append(others, values[i])
			continue
		}
		half := in.inner(values[i])
		aa, bb, ab := new(big.Rat).Mul(half[0], half[0]), new(big.Rat).Mul(half[1], half[1]), new(big.Rat).Mul(half[0], half[1])
		norm := new(big.Rat).Add(aa, bb)
		circles = append(circles, aa.Quo(aa.Sub(aa, bb), norm), ab.Quo(ab.Add(ab, ab), norm))
	}
	return append(circles, others...)
}

// CosineAssumptions returns the assumptions in CosineNames.
func CosineAssumptions(m *Model) []poly.Constraint {
	return m.forEachAngle(m.Assumptions, inCosineAndSine)
}

// HalfTurns returns 1 + cos for each angle parameter, in CosineNames. Their zeros are what Chart leaves out.
func HalfTurns(m *Model) (polys []poly.Poly) {
	for _, angle := range m.angleInputs() {
		polys = append(polys, poly.Var(len(m.Params), angle.first).Add(poly.Int(len(m.Params), 1)))
	}
	return polys
}

// FromChart restates polynomials in the parameters of Chart in CosineNames. All are multiplied by one function,
// which is positive wherever Chart has a point.
func FromChart(m *Model, polys []poly.Poly) []poly.Poly {
	vars, to, next := len(m.Params), make([]int, len(m.Inputs)), 0
	for i, in := range m.Inputs {
		to[i], next = next+min(1, in.Width()-1), next+in.Width()
	}
	polys = slices.Clone(polys)
	for i, p := range polys {
		polys[i] = p.Rename(vars, to)
	}
	for _, angle := range m.angleInputs() {
		degree := 0
		for _, p := range polys {
			degree = max(degree, p.Degree(angle.first+1))
		}
		for i, p := range polys {
			terms := slices.Clone(p.Terms())
			for k, t := range terms {
				terms[k].Exp = slices.Clone(t.Exp)
				terms[k].Exp[angle.first] = degree + degree%2 - t.Exp[angle.first+1]
			}
			polys[i] = ofEvenDegree(poly.New(vars, terms), angle.first)
		}
	}
	return polys
}

// inCosineAndSine restates a relation that is homogeneous in a half angle (a, a + 1). Only = and != can be of odd degree.
func inCosineAndSine(c poly.Constraint, a int) []poly.Constraint {
	polys := []poly.Poly{c.Poly}
	switch lead, vars := c.Poly.Terms()[0].Exp, c.Poly.Vars(); {
	case (lead[a]+lead[a+1])%2 == 0:
	case c.Signs == poly.Zero:
		polys = []poly.Poly{c.Poly.Mul(poly.Var(vars, a)), c.Poly.Mul(poly.Var(vars, a+1))}
	default:
		polys[0] = c.Poly.Mul(c.Poly)
	}
	var parts []poly.Constraint
	for _, p := range polys {
		parts = append(parts, poly.Constraint{Poly: ofEvenDegree(p, a).Primitive(), Signs: c.Signs})
	}
	return parts
}

// ofEvenDegree restates a polynomial that is homogeneous of even degree in a half angle (a, a + 1), with 1 + cos
// for the first one's square, 1 - cos for the second's, and sin for their product.
func ofEvenDegree(p poly.Poly, a int) poly.Poly {
	vars := p.Vars()
	cos, sin, one, total := poly.Var(vars, a), poly.Var(vars, a+1), poly.Int(vars, 1), poly.Int(vars, 0)
	for i, byFirst := range p.Coeffs(a) {
		for j, rest := range byFirst.Coeffs(a + 1) {
			if !rest.IsZero() {
				total = total.Add(rest.Mul(one.Add(cos).Pow(i / 2).Mul(one.Sub(cos).Pow(j / 2)).Mul(sin.Pow(i % 2))))
			}
		}
	}
	return total
}
