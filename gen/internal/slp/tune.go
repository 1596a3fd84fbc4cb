package slp

import (
	"context"
	"math"
	"slices"

	"github.com/rootgen/rootgen/gen/internal/plan"
)

// maxTerms is the largest plan that is worth a straight-line program.
const maxTerms = 30000

// A Tuned program comes with its plan and the measurements that it was chosen by.
type Tuned struct {
	*Program
	Plan    *plan.Plan
	Decided float64 // share of the sample that it was tuned on
	Cost    float64 // expected arithmetic operations a typical point, those of the next tier included

	choices choices
}

// Best returns the program of least expected cost among those for a source's plans, or nil if none
// decides a useful share of the typical box. The choice is the same on every machine.
func Best(ctx context.Context, source *plan.Source, precision Precision) (*Tuned, error) {
	grain := plan.DoubleGrain
	if precision == Single {
		grain = plan.SingleGrain
	}
	plans := []*plan.Plan{source.Plan(plan.ByMatrices, grain)}
	t := tuner{precision: precision, points: source.Box.Sample(2048, 1), fallback: FallbackCost(plans[0])}
	if source.HasMinors() {
		plans = append(plans, source.Plan(plan.ByMinors, grain))
	}
	if blocks := source.Plan(plan.ByBlocks, grain); blocks.Terms() < plans[0].Terms() {
		plans = append(plans, blocks)
	}
	slices.SortStableFunc(plans, func(a, b *plan.Plan) int { return a.Terms() - b.Terms() })
	t.fallback = min(t.fallback, FallbackCost(plans[0]))
	var best *Tuned
	for _, p := range plans {
		for _, centred := range []bool{false, true} {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if best != nil && float64(p.Terms()) > 2*best.Cost {
				continue
			}
			if tuned := t.tune(p, centred); tuned != nil && (best == nil || tuned.Cost < best.Cost) {
				best = tuned
			}
		}
	}
	if best == nil || best.Cost >= t.fallback {
		return nil, nil
	}
	return t.addGrowth(best), nil
}

// addGrowth returns the program with growing bounds, if they pay when one point in outsideOdds is past the
// typical box, and add little to a typical point's cost.
func (t tuner) addGrowth(plain *Tuned) *Tuned {
	const outsideOdds, maxRise = 8, 1.25
	box := plain.Plan.Box
	outside := slices.Concat(box.Widened(plan.Outskirts).Sample(384, 1), box.Widened(4*plan.Outskirts).Sample(128, 1))
	cost := func(p *Tuned) float64 { return p.Cost + float64((1-p.Share(outside))*t.fallback/outsideOdds) }
	best, least := plain, cost(plain)
	for _, doublings := range []int{2, 4, 8} {
		c := plain.choices
		if c.doublings = doublings; c.widening >= 4*plan.Outskirts || len(box) > maxGrowthParams {
			break
		}
		if grown := t.measure(plain.Plan, c); grown != nil && grown.Cost < maxRise*plain.Cost && cost(grown) < least {
			best, least = grown, cost(grown)
		}
	}
	return best
}

// FallbackCost estimates the loops that take a point that the program declines, in straight-line operations.
func FallbackCost(p *plan.Plan) float64 {
	cost := 1000 + 24*p.Terms()
	for _, m := range p.Matrices {
		n := len(m.Entries)
		cost += 8*n*n*n + 60*n*n
	}
	return float64(cost)
}

type tuner struct {
	precision Precision
	points    [][]float64
	fallback  float64
}

// tune runs the passes, each of which settles one choice.
func (t tuner) tune(p *plan.Plan, centred bool) *Tuned {
	if p.Terms() > maxTerms || centred && denseTerms(p) > 2*maxTerms {
		return nil
	}
	c := choices{frame: newFrame(p, t.precision, centred), widening: 1}
	if centred && !slices.ContainsFunc(c.frame.centre, func(x float64) bool { return x != 0 }) {
		return nil
	}
	for _, pass := range []func(*plan.Plan, choices) choices{t.orderVariables, t.orderPivots, t.widenBox} {
		c = pass(p, c)
	}
	return t.measure(p, c)
}

// denseTerms bounds the number of terms after a change of centre.
func denseTerms(p *plan.Plan) float64 {
	total := 0.0
	for _, v := range p.Values {
		simplex, divisors := 1.0, 0.0
		for i := range p.Box {
			simplex = simplex * float64(v.Poly.TotalDegree()+i+1) / float64(i+1)
		}
		for _, term := range v.Poly.Terms() {
			count := 1.0
			for _, e := range term.Exp {
				count = float64(count * float64(e+1))
			}
			divisors += count
		}
		total += min(simplex, divisors)
	}
	return total
}

func (t tuner) measure(p *plan.Plan, c choices) *Tuned {
	program := lower(p, t.precision, c)
	if program == nil {
		return nil
	}
	decided := program.Share(t.points)
	return &Tuned{program, p, decided, float64(program.Arithmetic()+2*len(program.Checks)) + float64((1-decided)*t.fallback), c}
}

// orderVariables takes the order of Horner's rule that needs the fewest operations.
func (t tuner) orderVariables(p *plan.Plan, c choices) choices {
	size := func(order []int) int {
		trial := c
		trial.order = order
		if program := lower(p, t.precision, trial); program != nil {
			return program.Arithmetic()
		}
		return math.MaxInt
	}
	if order, least := improve(identity(len(p.Box)), 20000/(p.Terms()+200), size); least < size(nil) {
		c.order = order
	}
	return c
}

// orderPivots takes for each matrix the order of rows that the certificate passes most easily in.
func (t tuner) orderPivots(p *plan.Plan, c choices) choices {
	for _, m := range p.Matrices {
		n := len(m.Entries)
		samples, radii := t.sampleEntries(p, m, c)
		order, _ := improve(identity(n), min(300, 1000000/(n*n*n+100)), func(order []int) int {
			b := newBuilder(t.precision, n*n)
			_, total := b.inertia(func(i, j int) signed { return b.input(i*n + j) }, b.squares(radii), order)
			values, penalty := make([]float64, len(b.Ops)), 0
			for _, sample := range samples {
				b.compute(sample, values)
				penalty += nearFailure(values[total.ref])
			}
			return penalty
		})
		c.pivots = append(c.pivots, order)
	}
	return c
}

// nearFailure grows from 0 to 16 as a certificate's total nears and passes 1. It is smoother than a
// count of failures, so a small sample can rank orders.
func nearFailure(total float64) int {
	if !(total < 16) {
		return 16
	}
	_, exp := math.Frexp(total)
	return max(0, exp+12)
}

// sampleEntries returns a matrix, row after row, at some typical points, and the radii of its errors.
func (t tuner) sampleEntries(p *plan.Plan, m plan.Matrix, c choices) (samples [][]float64, radii []float64) {
	b := newBuilder(t.precision, len(p.Box))
	entries := newHorner(b, b.checkedVariables(p.Box, c, 1), c.order).entries(m, c.frame)
	values := make([]float64, len(b.Ops))
	for _, point := range t.points[:384] {
		b.compute(point, values)
		var sample []float64
		for _, e := range slices.Concat(entries...) {
			switch {
			case e.signed == zero:
				sample = append(sample, 0)
			case e.negated:
				sample = append(sample, -values[e.ref])
			default:
				sample = append(sample, values[e.ref])
			}
		}
		samples = append(samples, sample)
	}
	return samples, radiiFor(entries, t.precision)
}

// widenBox lets the program take points far outside the typical box, if its bounds, made 16 times
// looser still, would decide the whole sample: then widening costs typical points nothing.
func (t tuner) widenBox(p *plan.Plan, c choices) choices {
	for _, widening := range []float64{2, 4, 16, 256} {
		trial := c
		trial.widening = widening
		program := lower(p, t.precision, trial)
		if program == nil {
			break
		}
		for i, check := range program.Checks {
			if check.Is == Below && check.Bound > 0 {
				program.Checks[i].Bound /= 16
			} else if check.Is != Inside {
				program.Checks[i].Bound *= 16
			}
		}
		if slices.ContainsFunc(t.points, func(point []float64) bool { _, ok := program.Run(point); return !ok }) {
			break
		}
		c = trial
	}
	return c
}

// improve moves one element at a time while that lowers the cost, trying at most budget orders.
func improve(order []int, budget int, cost func([]int) int) ([]int, int) {
	least := cost(order)
	for improved := true; improved && least > 0; {
		improved = false
		for distance := 1; distance < len(order); distance++ {
			for from := range order {
				for _, to := range []int{from - distance, from + distance} {
					if to < 0 || to >= len(order) || to == from-1 {
						continue
					}
					if budget--; budget < 0 {
						return order, least
					}
					trial := slices.Insert(slices.Delete(slices.Clone(order), from, from+1), to, order[from])
					if c := cost(trial); c < least {
						order, least, improved = trial, c, true
					}
				}
			}
		}
	}
	return order, least
}
