package resultant

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A plan lays a polynomial out for setting its axes one after another. At each stage the coefficients
// form dense runs in the next axis, and each run's value is one coefficient of the following stage.
// The last stage is the polynomial in v.
type plan struct {
	coefs   []*big.Int
	slots   []int   // of coefs in the first stage
	runs    [][]run // by axis
	sizes   []int   // by stage
	degrees []int   // by axis
	total   int     // the degree in the axes and v together
}

type run struct{ start, end, target int }

func (e *elimination) newPlan(p poly.Poly) *plan {
	k := len(e.axes)
	pl := &plan{runs: make([][]run, k), sizes: make([]int, k+1), degrees: make([]int, k)}
	type term struct {
		coef *big.Int
		exp  []int // by axis
		slot int
	}
	terms := make([]term, len(p.Terms()))
	for i, t := range p.Terms() {
		terms[i] = term{t.Coef, make([]int, k), t.Exp[e.v]}
		total := t.Exp[e.v]
		for axis, w := range e.axes {
			power := t.Exp[w] / e.steps[axis]
			terms[i].exp[axis], pl.degrees[axis], total = power, max(pl.degrees[axis], power), total+power
		}
		pl.total = max(pl.total, total)
	}
	pl.sizes[k] = p.Degree(e.v) + 1
	for axis := k - 1; axis >= 0; axis-- {
		lengths, starts := make([]int, pl.sizes[axis+1]), make([]int, pl.sizes[axis+1])
		for _, t := range terms {
			lengths[t.slot] = max(lengths[t.slot], t.exp[axis]+1)
		}
		for target, length := range lengths {
			if starts[target] = pl.sizes[axis]; length > 0 {
				pl.sizes[axis] += length
				pl.runs[axis] = append(pl.runs[axis], run{starts[target], pl.sizes[axis], target})
			}
		}
		for i, t := range terms {
			terms[i].slot = starts[t.slot] + t.exp[axis]
		}
	}
	for _, t := range terms {
		pl.coefs, pl.slots = append(pl.coefs, t.coef), append(pl.slots, t.slot)
	}
	return pl
}

// An evaluator takes the elimination's value at points modulo one prime.
type evaluator struct {
	field  zp.Field
	plans  []*plan
	stages [][][]uint64 // by input and stage
	powers [][]uint64   // by axis
	a, b   []uint64     // scratch
}

func (e *elimination) newEvaluator(f zp.Field) *evaluator {
	ev := &evaluator{field: f, plans: e.plans, powers: make([][]uint64, len(e.axes))}
	for _, pl := range e.plans {
		stages := make([][]uint64, len(pl.sizes))
		for stage, size := range pl.sizes {
			stages[stage] = make([]uint64, size)
		}
		for i, c := range f.FromInts(pl.coefs) {
			stages[0][pl.slots[i]] = c
		}
		for axis, degree := range pl.degrees {
			ev.powers[axis] = make([]uint64, max(len(ev.powers[axis]), degree+1))
		}
		ev.stages = append(ev.stages, stages)
	}
	return ev
}

// set gives an axis its value. The earlier axes must have theirs, and the later ones lose theirs.
func (ev *evaluator) set(axis int, x uint64) {
	f, powers, scalar := ev.field, ev.powers[axis], ev.field.Scalar(x)
	powers[0] = 1
	for k := 1; k < len(powers); k++ {
		powers[k] = f.MulScalar(powers[k-1], scalar)
	}
	for i, pl := range ev.plans {
		from, to := ev.stages[i][axis], ev.stages[i][axis+1]
		for _, r := range pl.runs[axis] {
			to[r.target] = f.InnerProduct(from[r.start:r.end], powers)
		}
	}
}

// fraction returns the value once all axes are set. Where a leading coefficient vanishes, den is 0.
func (ev *evaluator) fraction() (num, den uint64) {
	f, last := ev.field, len(ev.powers)
	ev.a = append(ev.a[:0], ev.stages[0][last]...)
	lead := zp.Poly(ev.a).Lead()
	if lead == 0 {
		return 0, 0
	}
	if len(ev.stages) == 2 {
		if ev.b = append(ev.b[:0], ev.stages[1][last]...); zp.Poly(ev.b).Lead() == 0 {
			return 0, 0
		}
		return f.ResultantFraction(ev.a, ev.b)
	}
	n := len(ev.a) - 1
	ev.b = slices.Grow(ev.b[:0], n)[:n]
	for k := range ev.b {
		ev.b[k] = f.Mul(ev.a[k+1], uint64(k+1))
	}
	num, den = f.ResultantFraction(ev.a, ev.b)
	return toDiscriminant(f, n, num, den, lead)
}

// toDiscriminant takes the resultant num/den of a polynomial of degree n and its derivative to the discriminant.
func toDiscriminant(f zp.Field, n int, num, den, lead uint64) (uint64, uint64) {
	if n&2 != 0 { // the sign (-1)^(n(n-1)/2)
		num = f.Neg(num)
	}
	return num, f.Mul(den, lead)
}

func (ev *evaluator) valueAt(point []uint64) (uint64, bool) {
	for axis, x := range point {
		ev.set(axis, x)
	}
	num, den := ev.fraction()
	return ev.field.Mul(num, ev.field.Inv(den)), den != 0
}
