package resultant

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"sync/atomic"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/poly"
)

// ErrZero says that a polynomial has a repeated factor, or that two share one.
var ErrZero = errors.New("a resultant is identically zero")

// A Line is Point + t × Direction modulo a prime. On a random one, polynomials in many variables keep
// their degrees, their common factors and the powers of their factors, and become cheap to handle.
type Line struct {
	Field            zp.Field
	Point, Direction []uint64
}

// RandomLine returns a random line modulo a random prime.
func RandomLine(random *rand.Rand, vars int) Line {
	f := zp.RandomPrime(random)
	return Line{f, randomPoint(random, f, vars), randomPoint(random, f, vars)}
}

// Restrict returns p on the line.
func (l Line) Restrict(p poly.Poly) zp.Poly { return l.horner(p.Terms(), 0) }

// horner restricts terms that agree in the variables before v, leaving those variables out.
func (l Line) horner(terms []poly.Term, v int) (sum zp.Poly) {
	if len(terms) == 0 {
		return nil
	}
	if v == len(l.Point) {
		return zp.Trim([]uint64{l.Field.FromInt(terms[0].Coef)})
	}
	for e := terms[0].Exp[v]; e >= 0; e-- {
		n := 0
		for n < len(terms) && terms[n].Exp[v] == e {
			n++
		}
		sum = l.Field.PolyAdd(l.Field.PolyMul(sum, zp.Trim([]uint64{l.Point[v], l.Direction[v]})), l.horner(terms[:n], v+1))
		terms = terms[n:]
	}
	return sum
}

// A Shadow is the set of points over which the roots of one polynomial meet each other, or those of
// another: the zeros of a discriminant or a resultant. Its square-free parts can be looked at on a line,
// at the cost of one prime or less, before some are chosen to be computed.
type Shadow struct {
	Inputs []poly.Poly // one or two, which use V
	V      int
}

// deflated returns the elimination in the highest power of V that will do. Roots of that power meet where
// those of V do, but for those that meet at zero: then extra is the coefficient that is zero there.
func (s Shadow) deflated() (inputs, extra []poly.Poly) {
	step := exponentGCD(s.V, s.Inputs...)
	for _, p := range s.Inputs {
		inputs = append(inputs, deflate(p, s.V, step))
	}
	if step > 1 && len(inputs) == 1 {
		extra = inputs[0].Coeffs(s.V)[:1]
	}
	return inputs, extra
}

// sheared puts tv for v in polynomials of two variables t and v, if the total degrees within each differ only by
// multiples of some step, as under a central symmetry. Then they are polynomials in that power of t, which
// divides the degree of their elimination by the step, and changes it only by a power of t.
func sheared(inputs []poly.Poly, v int) []poly.Poly {
	others := otherVariables(v, inputs)
	if len(others) != 1 {
		return inputs
	}
	t, results := others[0], make([]poly.Poly, len(inputs))
	for i, p := range inputs {
		terms, lowest := slices.Clone(p.Terms()), p.TotalDegree()
		for _, term := range terms {
			lowest = min(lowest, term.Exp[t]+term.Exp[v])
		}
		for k := range terms {
			terms[k].Exp = slices.Clone(terms[k].Exp)
			terms[k].Exp[t] += terms[k].Exp[v] - lowest
		}
		results[i] = poly.New(p.Vars(), terms)
	}
	if exponentGCD(t, results...) > exponentGCD(t, inputs...) {
		return results
	}
	return inputs
}

// OnLine returns the shadow as polynomials that cost nothing to find, and the square-free parts of the
// rest on a line.
func (s Shadow) OnLine(ctx context.Context, line Line) (plain []poly.Poly, parts []zp.Part, err error) {
	inputs, plain := s.deflated()
	e := newElimination(s.V, inputs...)
	if len(e.axes) == 0 || len(inputs) == 1 && inputs[0].Degree(s.V) < 2 {
		return plain, nil, nil
	}
	onAxes := Line{Field: line.Field}
	for _, w := range e.axes {
		onAxes.Point, onAxes.Direction = append(onAxes.Point, line.Point[w]), append(onAxes.Direction, line.Direction[w])
	}
	whole, err := e.onLine(ctx, onAxes, e.steps)
	if err != nil {
		return nil, nil, err
	}
	rest, axes := withoutAxes(onAxes, whole)
	for _, axis := range axes {
		plain = append(plain, poly.Var(inputs[0].Vars(), e.axes[axis]))
	}
	return plain, line.Field.SquareFree(rest), nil
}

// onLine returns the result where each axis is the line's coordinate to a power.
func (e *elimination) onLine(ctx context.Context, line Line, powers []int) (zp.Poly, error) {
	p, q := e.plans[0], e.plans[len(e.plans)-1]
	m, n := e.inputs[0].Degree(e.v), e.inputs[len(e.inputs)-1].Degree(e.v)
	bound := 0
	for axis, step := range line.Direction {
		if step != 0 {
			bound += (m*q.degrees[axis] + n*p.degrees[axis]) * powers[axis]
		}
	}
	bound = min(bound, (m*q.total+n*p.total-m*n)*slices.Max(powers))
	if bound > maxLineDegree {
		return nil, ErrTooLarge
	}
	f := line.Field
	for ctx.Err() == nil {
		nodes, ok := f.NewProgression(e.random.Uint64N(f.P), e.random.Uint64N(f.P), bound+1)
		if !ok {
			continue
		}
		values, share := make([]uint64, bound+1), max(4096, bound/64)
		var unlucky atomic.Bool
		err := parallel.Each(ctx, bound/share+1, func(k int) error {
			ev, from, to := e.newEvaluator(f), k*share, min((k+1)*share, bound+1)
			move := func(t uint64) {
				for axis, x := range line.Point {
					ev.set(axis, f.Pow(f.Add(x, f.Mul(t, line.Direction[axis])), uint64(powers[axis])))
				}
			}
			if !ev.sample(ctx, values[from:to], nodes.Points[from:to], 0, move) {
				unlucky.Store(true)
			}
			return nil
		})
		if err != nil || unlucky.Load() {
			continue
		}
		if whole := nodes.Interpolate(values); len(whole) > 0 {
			return whole, nil
		}
		return nil, ErrZero
	}
	return nil, ctx.Err()
}

// maxLineDegree keeps each step on a line within minutes.
const maxLineDegree = 1 << 19

// withoutAxes divides the non-zero p by the line's coordinates as often as it can, and lists those that did.
func withoutAxes(line Line, p zp.Poly) (rest zp.Poly, axes []int) {
	for axis, step := range line.Direction {
		if step == 0 {
			continue
		}
		coordinate, degree := zp.Poly{line.Point[axis], step}, p.Degree()
		for coordinate[0] == 0 && p[0] == 0 { // the same as below, at no cost
			p = p[1:]
		}
		for quotient, remainder := line.Field.DivRem(p, coordinate); len(remainder) == 0; quotient, remainder = line.Field.DivRem(p, coordinate) {
			p = quotient
		}
		if p.Degree() < degree {
			axes = append(axes, axis)
		}
	}
	return p, axes
}
