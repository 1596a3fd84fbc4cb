package gotarget

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/gen/internal/planes"
)

// A planeView is what the templates see of a special plane. Its own parameters are the kept ones.
type planeView struct {
	*view
	planeText
	isCrossed bool
}

// A planeText writes a plane in Go.
type planeText struct {
	Plane      *planes.Plane
	paramNames []string
}

func (v *view) addPlanes() {
	var crossed []poly.Poly
	for i, p := range v.Tiers.Planes {
		in := v.Input
		in.Floats = p.Tiers
		on := &planeView{view: newView(in, fmt.Sprint("OnPlane", i+1)), planeText: planeText{p.Plane, v.ParamNames}}
		if first := p.Equations[0].Poly; len(p.Equations) == 1 && v.BoundaryDegree > 0 && slices.ContainsFunc(v.Boundary, first.Equal) {
			on.isCrossed, v.Crossed, crossed = true, append(v.Crossed, on), append(crossed, first)
		} else if !on.HoldsBoxes() {
			on.BoundaryDegree = 0
		}
		v.Planes = append(v.Planes, on)
	}
	rest := slices.DeleteFunc(slices.Clone(v.Boundary), func(p poly.Poly) bool { return slices.ContainsFunc(crossed, p.Equal) })
	v.boundary = append(crossed, rest...)
}

// Where describes the plane in a comment.
func (v planeText) Where() string { return v.Plane.Describe(v.paramNames) }

// HoldsBoxes reports whether the plane only fixes some parameters, so that a box with both ends on it lies in it.
func (v planeText) HoldsBoxes() bool {
	return len(v.Plane.Kept) > 0 && !slices.ContainsFunc(v.Plane.Equations, func(e planes.Equation) bool { return len(e.Params()) > 1 })
}

// CountsBoxes reports whether the plane needs a countOnBox.
func (v *planeView) CountsBoxes() bool { return v.isCrossed || v.HoldsBoxes() }

// Condition tests whether a point is on the plane. Its parameters have a form, with their number for #.
func (v planeText) Condition(form string) string {
	var tests []string
	for _, e := range v.Plane.Equations {
		tests = append(tests, e.Test(func(param int) string { return strings.ReplaceAll(form, "#", fmt.Sprint(param)) }, literal,
			func(addends []string) string { return "cancels(" + strings.Join(addends, ", ") + ")" }))
	}
	return strings.Join(tests, " && ")
}

// EachKept repeats a form for each kept parameter, with its number in the whole model for #.
func (v planeText) EachKept(form string) string {
	var parts []string
	for _, param := range v.Plane.Kept {
		parts = append(parts, strings.ReplaceAll(form, "#", fmt.Sprint(param)))
	}
	return strings.Join(parts, ", ")
}

// Corner lists the corner of the box from lo to hi at which side times the plane's polynomial is largest.
func (v *planeView) Corner(side int) string {
	p := v.Plane.Equations[0].Poly
	ends := make([]string, p.Vars())
	for i := range ends {
		if ends[i] = fmt.Sprintf("lo[%d]", i); side*p.Derivative(i).Lead().Sign() > 0 {
			ends[i] = fmt.Sprintf("hi[%d]", i)
		}
	}
	return strings.Join(ends, ", ")
}

// Lookup returns the statements that try the plane's cells.
func (v *planeView) Lookup() string {
	return text(cellStatements(v.Cells, v.Suffix, v.numbered("x#"), returning("true")))
}
