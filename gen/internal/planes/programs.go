package planes

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/runtime"
)

// The budgets of FindPrograms.
const (
	testProducts, leastTestProducts = 6_000_000, 2000 // of all tests of planes, and of each

	// Effort is estimated from counts of operations, and takes about a millisecond a unit.
	maxEffort, solverEffort, failureEffort = 14_000, 300, 7000

	maxPrograms, maxTies = 12, 3
	maxCodeBytes         = 600 << 10
)

func effortOf(p *program.Program) int {
	effort := 30 + min(p.Cost(), 4000)/4 // mostly in trying the candidates
	for _, part := range p.Parts {
		effort += part.Work / 3000
	}
	return effort
}

// A Program is a plane on which the unexpanded program declines every point, with one that is derived there.
type Program struct {
	*Plane
	Result *analyze.Result // in the kept parameters

	code runtime.Interpreter
}

type programFinder struct {
	whole *Program
	exact *analyze.Evaluator
	box   plan.Box
	seen  map[string]bool

	tests, effort, bytes int // that are left

	found    []*Program
	hopeless []*Plane // degenerate, or without a program; and so are taken the planes inside
}

// FindPrograms returns such planes, each before those that hold it. It tries one tie, then two, and then
// one more inside each plane that it has found.
func FindPrograms(ctx context.Context, result *analyze.Result, progress func(share float64)) ([]*Program, error) {
	if len(result.Program.Parts) == 0 {
		return nil, nil
	}
	whole, cost := &Plane{}, result.Program.Cost()
	for i := range result.Model.Params {
		whole.Kept = append(whole.Kept, i)
	}
	f := &programFinder{
		whole: newProgram(whole, result), exact: analyze.NewEvaluator(result.Model), box: plan.TypicalBox(result.Model), seen: map[string]bool{},
		tests: testProducts / max(leastTestProducts, cost), effort: maxEffort, bytes: maxCodeBytes,
	}
	single, double := ties(result.Model)
	all := slices.Concat(single, double)
	within := func(plane *Plane, ties []tie) {
		for _, t := range ties {
			if f.tests > 0 && f.effort > 0 && len(f.found) < maxPrograms && ctx.Err() == nil {
				progress(1 - float64(f.effort)/maxEffort)
				f.try(ctx, plane.tied(t))
			}
		}
	}
	pairs := func(ties []tie) {
		for i, t := range ties {
			if plane := whole.tied(t); plane != nil {
				within(plane, ties[:i])
			}
		}
	}
	within(whole, all)
	pairs(single)
	pairs(double[:min(len(double), 32)])
	for k := 0; k < len(f.found); k++ {
		if plane := f.found[k].Plane; len(plane.Equations) < maxTies {
			within(plane, all)
		}
	}
	slices.SortStableFunc(f.found, func(a, b *Program) int { return len(a.Kept) - len(b.Kept) })
	return f.found, ctx.Err()
}

func newProgram(plane *Plane, result *analyze.Result) *Program {
	return &Program{plane, result, runtime.Interpreter(result.Program.Encode(false).Text())}
}

// tied returns the plane inside p where a tie holds too, or nil if that is a single point or has few floats.
func (p *Plane) tied(t tie) *Plane {
	inside := &Plane{Equations: slices.Clone(p.Equations), Kept: slices.Clone(p.Kept)}
	for _, q := range t {
		for _, e := range inside.Equations {
			parts := e.Poly.Coeffs(solved(e.Poly))
			q = q.Substitute(solved(e.Poly), parts[0].Neg(), parts[1])
		}
		if q.IsZero() {
			continue
		}
		equation, ok := newEquation(q.Normal())
		inside.Equations, inside.Kept = append(inside.Equations, equation), slices.DeleteFunc(inside.Kept, func(v int) bool { return v == solved(q) })
		if !ok || len(inside.Kept) == 0 {
			return nil
		}
	}
	return inside
}

func (p *Plane) holds(point []*big.Rat) bool {
	return !slices.ContainsFunc(p.Equations, func(e Equation) bool { return e.Poly.Eval(point).Sign() != 0 })
}

// count runs the program at a point of the whole space, as far as CountFast would.
func (p *Program) count(point []*big.Rat) (int, bool) {
	if !p.holds(point) {
		return 0, false
	}
	kept := make([]float64, len(p.Kept))
	for i, param := range p.Kept {
		kept[i], _ = point[param].Float64()
	}
	first := p.Result.Program.Digits
	n, digits := p.code.Count(kept, nil, nil, first, program.FastLast(first))
	return n, digits != 0
}

// try derives a program for a plane whose points have a count that no program so far finds.
func (f *programFinder) try(ctx context.Context, plane *Plane) {
	if plane == nil || f.seen[plane.key()] {
		return
	}
	f.seen[plane.key()] = true
	f.tests--
	var points [][]*big.Rat
	for _, sample := range f.box.Sample(4*checkedPoints, 9) {
		var kept []float64
		for _, param := range plane.Kept {
			kept = append(kept, sample[param])
		}
		point := plane.lifted(plan.Rationals(kept))
		if len(points) == checkedPoints || slices.ContainsFunc(f.whole.Result.Model.Assumptions, func(c poly.Constraint) bool { return !c.Signs.Has(c.Poly.Eval(point).Sign()) }) {
			continue
		}
		decides := func(p *Program) bool { _, ok := p.count(point); return ok }
		if slices.ContainsFunc(f.hopeless, func(p *Plane) bool { return p.holds(point) }) || slices.ContainsFunc(f.found, decides) || decides(f.whole) {
			return
		}
		points = append(points, point)
	}
	if len(points) < checkedPoints {
		return
	}
	f.effort -= solverEffort
	if _, err := f.exact.CountContext(ctx, points[0]); err == nil {
		if p := f.derive(ctx, plane); p != nil && len(p.code) <= f.bytes && f.agrees(ctx, p, points) {
			f.found, f.bytes = append(f.found, p), f.bytes-len(p.code)
			return
		}
	}
	f.hopeless = append(f.hopeless, plane)
}

func (f *programFinder) derive(ctx context.Context, plane *Plane) *Program {
	m, kept := f.whole.Result.Model, slices.Clone(f.whole.Kept)
	for _, e := range plane.Equations {
		places := make([]int, len(f.whole.Kept))
		for place, param := range kept {
			places[param] = place
		}
		v := places[solved(e.Poly)]
		m, kept = analyze.ModelOnPlane(m, e.Poly.Rename(len(kept), places), v), slices.Delete(kept, v, v+1)
	}
	if len(m.Equations) == 0 {
		return nil
	}
	result, err := analyze.AnalyzeBy(ctx, m, analyze.Unexpanded)
	if err != nil || len(result.Program.Parts) == 0 {
		f.effort -= failureEffort
		return nil
	}
	f.effort -= effortOf(result.Program)
	return newProgram(plane, result)
}

// agrees reports whether a plane's program decides the points as the whole model's solver does.
func (f *programFinder) agrees(ctx context.Context, p *Program, points [][]*big.Rat) bool {
	return !slices.ContainsFunc(points, func(point []*big.Rat) bool {
		want, err := f.exact.CountContext(ctx, point)
		got, ok := p.count(point)
		return !ok || err != nil || got != want
	})
}
