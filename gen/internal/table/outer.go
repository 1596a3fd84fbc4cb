package table

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/gen/internal/plan"
)

// Outer has certified cells for all the space outside a box, as the runtime's outerTable reads them.
//
// With z = (x - Centre) × Scale, the box is about |z_i| <= 1. Chart k is for the points whose largest |z_i| is
// the k-th. Its coordinates, from -1 to 1, are w = 1/z_k in place k and z_i w in the others.
type Outer struct {
	Centres, Scales []float64
	Charts          []*Cells // with equal axes
}

// NewOuter is NewCells for the outside of the box. The charts share the options' bytes and work.
func NewOuter(ctx context.Context, box plan.Box, boundary []poly.Poly, count CountFunc, o Options) (*Outer, error) {
	t, params := &Outer{}, len(box)
	for _, r := range box {
		bits := plan.CeilLog2(r.Hi - r.Lo)
		t.Centres = append(t.Centres, plan.Short(float64(r.Lo/2)+float64(r.Hi/2), bits-9))
		t.Scales = append(t.Scales, plan.Short(2/(r.Hi-r.Lo), -bits-8))
	}
	o.Bytes, o.Work = o.Bytes/params, o.Work/float64(params)
	for k := range params {
		// The two sides of w = 0 are opposite ends of the space, so no region may span it.
		inChart := []poly.Poly{poly.Var(params, k)}
		for _, p := range boundary {
			if p = t.inChart(p, k); !p.IsConst() { // z_k itself is zero nowhere in its chart
				inChart = append(inChart, p)
			}
		}
		chart, err := NewCells(ctx, slices.Repeat(plan.Box{{Lo: -1, Hi: 1}}, params), inChart,
			func(at []*big.Rat) (int, error) { return count(t.pointAt(at, k)) }, o)
		if chart == nil {
			return nil, err
		}
		t.Charts = append(t.Charts, chart)
	}
	return t, nil
}

// axis returns the map from parameter i to z_i.
func (t *Outer) axis(i int) Axis { return Axis{t.Centres[i], t.Scales[i]} }

// inChart returns a multiple of p by a power of w, in the coordinates of chart k.
func (t *Outer) inChart(p poly.Poly, k int) poly.Poly {
	params := p.Vars()
	for i := range params {
		centre, step := new(big.Rat).SetFloat64(t.Centres[i]), new(big.Rat).SetFloat64(t.Scales[i])
		step.Inv(step)
		num := poly.Var(params, i).Scale(step.Num()).Scale(centre.Denom()).Add(poly.Const(params, centre.Num()).Scale(step.Denom()))
		p = p.Substitute(i, num, poly.Const(params, centre.Denom()).Scale(step.Denom())).Primitive()
	}
	terms, degree := slices.Clone(p.Terms()), p.TotalDegree()
	for n, term := range terms {
		exp := slices.Clone(term.Exp)
		exp[k] = degree
		for _, e := range term.Exp {
			exp[k] -= e
		}
		terms[n].Exp = exp
	}
	return poly.New(params, terms)
}

// pointAt returns the parameters that have the given coordinates in chart k.
func (t *Outer) pointAt(at []*big.Rat, k int) []*big.Rat {
	point := make([]*big.Rat, len(at))
	for i := range at {
		z := new(big.Rat).Inv(at[k])
		if i != k {
			z.Mul(z, at[i])
		}
		point[i] = t.axis(i).value(z)
	}
	return point
}

// Count returns the count that the table has for a point.
func (t *Outer) Count(point []float64) (int, bool) {
	z, k := make([]float64, len(point)), 0
	for i, x := range point {
		if z[i] = (x - t.Centres[i]) * t.Scales[i]; math.Abs(z[i]) > math.Abs(z[k]) {
			k = i
		}
	}
	w := 1 / z[k]
	z[k] = 1
	for i := range z {
		z[i] *= w
	}
	return t.Charts[k].Count(z)
}

// Bytes returns the size of the table in a generated package.
func (t *Outer) Bytes() (bytes int) {
	for _, chart := range t.Charts {
		bytes += chart.Bytes()
	}
	return bytes
}
