package planes

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rootgen/rootgen/analyze/poly"
)

// maxAddends limits an equation. One with longer coefficients has few floats on it.
const maxAddends = 8

// An Equation is linear in the parameters, and written so that floating-point arithmetic can test it exactly:
// the addends and the constant add up to zero.
type Equation struct {
	Poly     poly.Poly // in Normal form
	Addends  []Addend
	Constant float64
}

// An Addend is a parameter times a power of two or its negative, which only overflow can round.
type Addend struct {
	Param  int
	Weight float64
}

// newEquation reports false if few floats, or none, meet p = 0.
func newEquation(p poly.Poly) (Equation, bool) {
	e, common := Equation{Poly: p}, new(big.Int)
	for _, t := range p.Terms() {
		if t.Coef.BitLen() > 53 {
			return e, false
		}
		param := slices.Index(t.Exp, 1)
		if param < 0 {
			e.Constant = float64(t.Coef.Int64())
			continue
		}
		common.GCD(nil, nil, common, t.Coef)
		// The digits 1 and -1, no two of them neighbours, are the fewest.
		for rest, weight := t.Coef.Int64(), 1.0; rest != 0; rest, weight = rest/2, 2*weight {
			if rest&1 != 0 {
				digit := 2 - rest&3
				e.Addends, rest = append(e.Addends, Addend{param, float64(digit) * weight}), rest-digit
			}
		}
	}
	// An odd factor of all the weights does not divide the constant, and so no fraction over 2^k makes up for it.
	return e, len(e.Addends) <= maxAddends && int(common.TrailingZeroBits()) == common.BitLen()-1
}

// Test returns the equation as a condition in Go or C. Where one comparison will not do, call writes the call
// of a function that tells whether numbers add up to exactly zero.
func (e Equation) Test(param func(int) string, number func(float64) string, call func(addends []string) string) string {
	first := e.Addends[0]
	signed := func(weight float64, text string) string {
		if weight < 0 {
			return "-" + text
		}
		return text
	}
	switch {
	case len(e.Addends) == 1:
		return param(first.Param) + " == " + number(-e.Constant/first.Weight+0)
	case len(e.Addends) == 2 && e.Constant == 0 && first.Weight == 1 && math.Abs(e.Addends[1].Weight) == 1:
		return param(first.Param) + " == " + signed(-e.Addends[1].Weight, param(e.Addends[1].Param))
	}
	var addends []string
	for _, a := range e.Addends {
		text := param(a.Param)
		if size := math.Abs(a.Weight); size != 1 {
			text = number(size) + " * " + text
		}
		addends = append(addends, signed(a.Weight, text))
	}
	if e.Constant != 0 {
		addends = append(addends, number(e.Constant))
	}
	return call(addends)
}

// Params returns the parameters that the equation uses.
func (e Equation) Params() []int {
	var params []int
	for _, a := range e.Addends {
		params = append(params, a.Param)
	}
	return slices.Compact(params)
}

// Describe returns the plane's equations for people.
func (p *Plane) Describe(names []string) string {
	var parts []string
	for _, e := range p.Equations {
		if params := e.Params(); len(params) == 1 {
			parts = append(parts, names[params[0]]+" = "+strconv.FormatFloat(-e.Constant/e.Addends[0].Weight+0, 'g', -1, 64))
		} else {
			parts = append(parts, e.Poly.Format(names)+" = 0")
		}
	}
	return strings.Join(parts, " and ")
}

// solved returns the parameter that a linear polynomial is solved for: its last one.
func solved(p poly.Poly) int {
	v := p.Vars() - 1
	for p.Degree(v) < 1 {
		v--
	}
	return v
}

// moveOnto sets a point's solved parameter so that the linear polynomial p is zero.
func moveOnto(p poly.Poly, point []*big.Rat) {
	v := solved(p)
	point[v] = new(big.Rat)
	point[v] = new(big.Rat).Quo(p.Eval(point), new(big.Rat).SetInt(p.Derivative(v).Neg().Lead()))
}
