package planes

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/gen/internal/plan"
)

// samplePoints is how many points show whether a plane meets a box, and whether a program fails on it.
const samplePoints = 48

// A candidate is a plane inside another one, or inside the whole space, on which that one's tiers fail.
type candidate struct {
	parent  *Plane
	plane   poly.Poly // in the parent's parameters
	typical bool      // it meets the typical box
}

// failing returns the planes inside p on which its tiers fail, the simplest first.
func (p *Plane) failing(tiers Tiers) []candidate {
	boundary := p.KnownBoundary()
	if tiers.Program == nil && tiers.Loops != nil {
		for _, t := range tiers.Loops.Tests {
			boundary = append(boundary, tiers.Loops.Values[t.Value].Poly)
		}
	}
	usualShare := 0.0
	if tiers.Program != nil {
		usualShare = tiers.Program.Share(p.Box.Sample(4*samplePoints, 6))
	}
	var found []candidate
	for _, plane := range p.linearPolynomials() {
		fails := slices.ContainsFunc(boundary, func(b poly.Poly) bool { _, divides := b.Div(plane); return divides })
		points := p.sampleOn(plane, p.Box)
		if !fails && len(points) > 0 && usualShare > 0 {
			fails = tiers.Program.Share(points) < usualShare/4
		}
		if fails && (len(points) > 0 || len(p.sampleOn(plane, p.Box.Widened(plan.Outskirts))) > 0) {
			found = append(found, candidate{p, plane, len(points) > 0})
		}
	}
	return found
}

// linearPolynomials lists where machines often sit, and then the linear factors that the analysis has met.
func (p *Plane) linearPolynomials() []poly.Poly {
	var list []poly.Poly
	params := len(p.Box)
	for i := range params {
		list = append(list, poly.Var(params, i))
	}
	for i := range params {
		for j := range i {
			list = append(list, poly.Var(params, j).Sub(poly.Var(params, i)))
		}
	}
	factors := slices.Concat(p.KnownBoundary(), p.Factors())
	slices.SortStableFunc(factors, func(a, b poly.Poly) int { return len(a.Terms()) - len(b.Terms()) })
	for _, f := range factors {
		if f.TotalDegree() == 1 && !slices.ContainsFunc(list, f.Equal) {
			list = append(list, f)
		}
	}
	return list
}

// sampleOn returns points of a box that are on a plane but for rounding, and meet the assumed inequalities.
func (p *Plane) sampleOn(plane poly.Poly, box plan.Box) (points [][]float64) {
	v := solved(plane)
	for _, point := range box.Sample(samplePoints, 7) {
		exact := plan.Rationals(point)
		moveOnto(plane, exact)
		point[v], _ = exact[v].Float64()
		if box[v].Lo <= point[v] && point[v] <= box[v].Hi && p.MayAssume(exact) {
			points = append(points, point)
		}
	}
	return points
}
