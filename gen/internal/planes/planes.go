// Package planes finds the planes in a model's parameters on which its floating-point tiers decline every
// point, and analyses the model anew on each. docs/planes.md has the method.
package planes

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/gen/internal/slp"
)

// A Plane is where some linear equations in the parameters hold, with the model's analysis there.
type Plane struct {
	*plan.Source            // in the kept parameters; nil if there are none
	Equations    []Equation // each is solved for a parameter that the later ones lack
	Kept         []int      // the parameters that are left
	Count        int        // if none is left
}

// Tiers are what an evaluator has for the whole space or for a plane.
type Tiers struct {
	Program  *slp.Program // or nil
	Loops    *plan.Plan   // the last resort, or nil
	Complete bool         // nothing inside needs more
}

// A Builder makes the tiers of a plane that has parameters left.
type Builder func(*Plane) (Tiers, error)

// The budget, in the terms of a plan.
const (
	overhead = 30 // a plane's code besides its terms

	// The planes may have this many times the terms of the whole space, and spareTerms more. Those that are
	// inside others or miss the typical box come last, and stop at one time.
	firstTimes, spareTerms = 5, 400

	maxAnalyses   = 32
	checkedPoints = 3
)

// Find returns the planes, each before those that hold it, and calls build for them. If small, it takes only
// those of one equation that meet the typical box.
func Find(ctx context.Context, source *plan.Source, tiers Tiers, small bool, build Builder) ([]*Plane, error) {
	whole := &Plane{Source: source}
	for i := range source.Box {
		whole.Kept = append(whole.Kept, i)
	}
	if tiers.Complete || len(whole.Kept) == 0 {
		return nil, nil
	}
	f := finder{whole: whole, exact: source.Evaluator(), build: build, seen: map[string]bool{}}
	first, size := whole.failing(tiers), whole.terms()
	for _, c := range first {
		if !c.typical {
			f.waiting = append(f.waiting, c)
		} else if err := f.try(ctx, c, firstTimes*size+spareTerms); err != nil {
			return nil, err
		}
	}
	for k := 0; k < len(f.waiting) && !small; k++ {
		if err := f.try(ctx, f.waiting[k], size+spareTerms); err != nil {
			return nil, err
		}
	}
	slices.SortStableFunc(f.found, func(a, b *Plane) int { return len(a.Kept) - len(b.Kept) })
	return f.found, nil
}

type finder struct {
	whole   *Plane
	exact   *analyze.Evaluator
	build   Builder
	seen    map[string]bool
	spent   int
	waiting []candidate
	found   []*Plane
}

// try adds a candidate if it is new, has an analysis, and fits the budget.
func (f *finder) try(ctx context.Context, c candidate, budget int) error {
	v, params := solved(c.plane), len(f.whole.Kept)
	equation, ok := newEquation(c.plane.Rename(params, c.parent.Kept))
	p := &Plane{Equations: append(slices.Clone(c.parent.Equations), equation), Kept: slices.Delete(slices.Clone(c.parent.Kept), v, v+1)}
	if !ok || f.spent+overhead > budget || len(f.seen) == maxAnalyses || f.seen[p.key()] {
		return nil
	}
	f.seen[p.key()] = true
	if len(p.Kept) == 0 {
		if count, err := f.exact.Count(p.lifted(nil)); err == nil {
			p.Count, f.found = count, append(f.found, p)
		}
		return nil
	}
	result, err := c.parent.OnPlane(ctx, c.plane, v)
	if err != nil {
		return ctx.Err() // a plane that is degenerate or too large is left to the exact tiers
	}
	if p.Source, err = plan.NewSource(ctx, result); err != nil {
		return err
	}
	terms := p.terms()
	if f.spent+terms > budget {
		return nil
	}
	if err := f.check(p); err != nil {
		return err
	}
	tiers, err := f.build(p)
	if f.spent, f.found = f.spent+terms, append(f.found, p); err == nil && !tiers.Complete {
		f.waiting = append(f.waiting, p.failing(tiers)...)
	}
	return err
}

func (p *Plane) terms() int {
	return overhead + min(p.Plan(plan.ByMatrices, plan.DoubleGrain).Terms(), p.Plan(plan.ByMinors, plan.DoubleGrain).Terms())
}

// lifted returns the point of the plane that has the given values for the kept parameters.
func (p *Plane) lifted(kept []*big.Rat) []*big.Rat {
	point := slices.Repeat([]*big.Rat{new(big.Rat)}, len(p.Kept)+len(p.Equations))
	for i, param := range p.Kept {
		point[param] = kept[i]
	}
	for _, e := range slices.Backward(p.Equations) {
		moveOnto(e.Poly, point)
	}
	return point
}

// key tells planes apart by one arbitrary point of each, however their equations are written.
func (p *Plane) key() string {
	unit := slices.Repeat(plan.Box{{Lo: 0, Hi: 1}}, len(p.Kept))
	return fmt.Sprint(p.lifted(plan.Rationals(unit.Sample(1, 8)[0])))
}

// check compares a plane's analysis, whose modular steps are probabilistic, with the whole model's exact tiers.
func (f *finder) check(p *Plane) error {
	own := p.Evaluator()
	for _, point := range p.Box.Sample(checkedPoints, 9) {
		kept := plan.Rationals(p.Box.Shortened(point))
		want, wantErr := f.exact.Count(p.lifted(kept))
		if got, err := own.Count(kept); got != want || err != wantErr {
			return fmt.Errorf("%s: internal error: at %v the analysis of a plane gives %d, %v but the whole model %d, %v; please report this model",
				p.Model.File, p.lifted(kept), got, err, want, wantErr)
		}
	}
	return nil
}

// Progress returns the share of the search that is done at least, once so many planes are built.
func Progress(built int) float64 { return float64(built) / maxAnalyses }
