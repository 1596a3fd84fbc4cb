package slp

import (
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/gen/internal/plan"
)

// A frame is the change of variables z = (x - centre)/2^scale, with the factors of the plan's values in z.
type frame struct {
	centre []float64
	scales []int
	values [][]plan.Value
}

func newFrame(p *plan.Plan, precision Precision, centred bool) frame {
	f := frame{centre: make([]float64, len(p.Box)), scales: make([]int, len(p.Box))}
	for i, r := range p.Box {
		if centred && max(-r.Lo, r.Hi) < math.Ldexp(1, precision.Emax) {
			f.centre[i] = precision.round(plan.Short(r.Lo/2+r.Hi/2, plan.CeilLog2(r.Hi-r.Lo)-4))
		}
		// Scaling costs a product, so it is left out unless powers could leave the precision's range.
		if scale := plan.CeilLog2(f.reach(r, i)); max(scale, -scale)*p.Degree() > precision.Emax/6 {
			f.scales[i] = scale
		}
	}
	for k := range p.Values {
		factors := p.Factors(k)
		for i, factor := range factors {
			factors[i] = factor.Centred(f.centre).Scaled(f.scales)
		}
		f.values = append(f.values, factors)
	}
	return f
}

// reach returns the largest distance from the centre to a typical value of parameter i.
func (f frame) reach(r plan.Range, i int) float64 { return max(f.centre[i]-r.Lo, r.Hi-f.centre[i]) }

// choices are the ways in which programs for one plan differ. None of them affects correctness.
type choices struct {
	frame     frame
	order     []int   // of the variables in Horner's rule
	widening  float64 // the program takes points up to this many times as far from the centre as typical ones
	doublings int     // if positive, it takes points 2^doublings times as far still, under bounds that grow
	pivots    [][]int // for each matrix, the order of its rows; nil keeps them
}

// variables returns z, with bounds for the program's box made stretch times as wide, and the limits on |z| there.
func (b *builder) variables(box plan.Box, c choices, stretch float64) (variables []bounded, limits []float64) {
	for i, r := range box {
		scale := c.frame.scales[i]
		limit := b.Precision.above(math.Ldexp(up(times(c.frame.reach(r, i), c.widening)), -scale)) * stretch
		// A scaled distance below the limit was so before its roundings too: they are monotonic.
		z := bounded{b.input(i), up(math.Ldexp(limit, scale)), b.Precision.tiny()} // a subnormal input may be read as zero
		if centre := c.frame.centre[i]; centre != 0 {
			z = b.rounded(b.add(z.signed, b.constant(-centre)), z.size, z.err)
		}
		if scale != 0 {
			z = b.product(z, b.coefficient(big.NewInt(1), big.NewInt(1), -scale))
		}
		variables, limits = append(variables, z), append(limits, b.Precision.round(limit))
	}
	return variables, limits
}

// checkedVariables is variables, with the checks that the point is in that box.
func (b *builder) checkedVariables(box plan.Box, c choices, stretch float64) []bounded {
	variables, limits := b.variables(box, c, stretch)
	for i, z := range variables {
		b.check(z.signed, Inside, limits[i])
	}
	return variables
}

// lower returns the program for a plan, or nil if its numbers do not fit the precision.
func lower(p *plan.Plan, precision Precision, c choices) *Program {
	if slices.ContainsFunc(c.frame.scales, func(scale int) bool { return max(scale, -scale) >= precision.Emax }) {
		return nil
	}
	b := newBuilder(precision, len(p.Box))
	b.Offset, b.Halvings = p.Offset, p.Halvings
	// With growth, the same ops are bounded twice: on the widest box, and on the program's own.
	widest := newHorner(b, b.checkedVariables(p.Box, c, math.Ldexp(1, c.doublings)), c.order)
	var own *horner
	var g *growth
	if c.doublings > 0 {
		variables, limits := b.variables(p.Box, c, 1)
		own, g = newHorner(b, variables, c.order), newGrowth(b, c.doublings, variables, limits)
	}
	var signs [][]signed // for each test and matrix, values whose product has the sign of it or its determinant
	for _, t := range p.Tests {
		value := widest.evaluate(c.frame.values[t.Value])
		if t.Assumed&plan.AnySign == 0 {
			return nil
		}
		checked, bound := value.signed, precision.above(value.err)
		if g != nil {
			checked, bound = g.shrunk(value.signed, own.evaluate(c.frame.values[t.Value]).err, value.err)
		}
		b.test(t, checked, bound)
		signs = append(signs, []signed{value.signed})
	}
	for k, m := range p.Matrices {
		if len(m.Entries) > maxMatrixSize {
			return nil
		}
		entries, order := widest.entries(m, c.frame), identity(len(m.Entries))
		if c.pivots != nil {
			order = c.pivots[k]
		}
		radii := radiiFor(entries, precision)
		squares := b.squares(radii)
		if g != nil {
			for i, near := range radiiFor(own.entries(m, c.frame), precision) {
				squares[i] = g.grown(near, radii[i])
			}
		}
		pivots, _ := b.inertia(func(i, j int) signed { return entries[i][j].signed }, squares, order)
		for _, pivot := range pivots {
			b.vote(m.Weight, pivot)
		}
		signs = append(signs, pivots)
	}
	for _, v := range p.Votes {
		var values []signed
		for _, test := range v.Tests {
			values = append(values, signs[test]...)
		}
		b.vote(v.Weight, values...)
	}
	return b.finish()
}

// test checks that a value is farther from zero than a bound, on a side that the test assumes.
func (b *builder) test(t plan.Test, value signed, bound float64) {
	switch t.Assumed & plan.AnySign {
	case poly.Positive:
		b.check(value, Above, bound)
	case poly.Negative:
		b.check(value, Below, -bound)
	default:
		b.check(value, Outside, bound)
	}
	for _, sign := range []int{-1, 1} {
		if x := b.real(value); t.Assumed.Has(sign) && !t.Needed.Has(sign) {
			b.Vetoes = append(b.Vetoes, Veto{x.ref, (sign < 0) != x.negated})
		}
	}
}

func (h *horner) entries(m plan.Matrix, f frame) [][]bounded {
	entries := make([][]bounded, len(m.Entries))
	for i, row := range m.Entries {
		entries[i] = make([]bounded, len(row))
		for j, e := range row[:i+1] {
			value := h.evaluate(f.values[e.Value])
			if e.Negated {
				value = value.neg()
			}
			entries[i][j], entries[j][i] = value, value
		}
	}
	return entries
}

func identity(n int) []int {
	order := make([]int, n)
	for i := range order {
		order[i] = i
	}
	return order
}

// A Step adds Rise to the count for arguments above After.
type Step struct {
	After float64
	Rise  int
}

// Staircase returns the program for one parameter whose count is first just above lo and changes by
// the steps, up to just below hi. It needs gradual underflow: then a difference has the exact sign.
func Staircase(lo, hi float64, first int, steps []Step) *Program {
	b := newBuilder(Double, 1)
	x := b.input(0)
	b.Offset = first
	b.check(x, Above, lo)
	b.check(x, Below, hi)
	for _, s := range steps {
		after := b.emit(Op{Code: Const, Value: s.After + 0}) // +0, so that equal zeros never differ by -0
		b.vote(s.Rise, signed{ref: b.emit(Op{Code: Sub, A: after, B: x.ref})})
	}
	return b.finish()
}
