// Package tiers chooses, by a cost model that reads no clock, the floating-point tiers of an evaluator.
package tiers

import (
	"context"
	"math"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/gen/internal/slp"
	"github.com/rootgen/rootgen/gen/internal/table"
)

// Limits say what an evaluator may spend.
type Limits struct {
	TableBytes    int  // 0 for no table
	BoundaryTerms int  // in the boundary polynomials, which the table and boxes need
	LoopsOnly     bool // no straight-line program
	Blocks        bool // the loops can run a plan.ByBlocks
	Progress      func(phase string, share float64)
}

// Tiers come before the exact ones, in this order. Any of them may be missing.
type Tiers struct {
	Box        plan.Box
	Cells      *table.Cells
	Program    *slp.Program
	Thresholds *table.Thresholds // if there are any, nothing is left for loops
	Loops      []*plan.Plan      // the last decides the most

	Boundary []poly.Poly // nil if too large; the answer is constant on a box where none is zero

	// Shares of a sample of the typical box that each decides by itself.
	CellsShare, ProgramShare float64
}

const (
	// lookupCost is the time of a lookup in a subdivision, in straight-line operations.
	lookupCost = 40
	// maxSteps is the most thresholds that are quicker to compare with than to search.
	maxSteps = 12
	// The loops index monomials in 16 bits and keep them on the stack.
	maxLoopTerms, maxLoopMonomials = 400_000, 30_000
)

// Choose runs the passes, each of which adds a tier if it pays.
func Choose(ctx context.Context, source *plan.Source, count table.CountFunc, limits Limits) (*Tiers, error) {
	c := chooser{&Tiers{Box: source.Box}, source, count, limits, 0}
	if len(source.Box) == 0 {
		return c.Tiers, nil
	}
	for _, pass := range []func(context.Context) error{c.findBoundary, c.addThresholds, c.addProgramAndLoops, c.addCells} {
		if err := pass(ctx); err != nil {
			return nil, err
		}
	}
	return c.Tiers, nil
}

type chooser struct {
	*Tiers
	source *plan.Source
	count  table.CountFunc
	limits Limits
	cost   float64 // of a typical point in the tiers so far
}

func (c *chooser) findBoundary(context.Context) error {
	boundary, small := c.source.Boundary()
	terms := 0
	for _, p := range boundary {
		terms += len(p.Terms())
	}
	if small && terms <= c.limits.BoundaryTerms {
		c.Boundary = boundary
	}
	return nil
}

func (c *chooser) addThresholds(ctx context.Context) error {
	if len(c.Box) != 1 || c.Boundary == nil || c.limits.TableBytes == 0 {
		return nil
	}
	t, err := table.NewThresholds(ctx, c.Boundary, c.count)
	if err != nil || t.Bytes() > c.limits.TableBytes {
		return err
	}
	c.Thresholds = t
	// The ranges about the typical box, as far as they all have counts, are a program of comparisons.
	first := t.Index(c.Box[0].Lo/2 + c.Box[0].Hi/2)
	last := first
	for first > 0 && t.Counts[first-1] != table.NoCount && t.Ends[first-1] >= c.Box[0].Lo {
		first--
	}
	for last+1 < len(t.Ends) && t.Counts[last+1] != table.NoCount && t.Ends[last] < c.Box[0].Hi {
		last++
	}
	if c.limits.LoopsOnly || last-first > maxSteps || t.Counts[t.Index(c.Box[0].Lo/2+c.Box[0].Hi/2)] == table.NoCount {
		return nil
	}
	lo, steps := -math.MaxFloat64, []slp.Step{}
	if first > 0 {
		lo = t.Ends[first-1]
	}
	for i := first; i < last; i++ {
		steps = append(steps, slp.Step{After: t.Ends[i], Rise: t.Counts[i+1] - t.Counts[i]})
	}
	c.Program = slp.Staircase(lo, t.Ends[last], t.Counts[first], steps)
	c.ProgramShare = c.Program.Share(c.Box.Sample(4096, 2))
	return nil
}

func (c *chooser) addProgramAndLoops(ctx context.Context) error {
	if c.Thresholds != nil {
		return nil
	}
	matrices := c.source.Plan(plan.ByMatrices, plan.DoubleGrain)
	c.cost = slp.FallbackCost(matrices)
	// Minors and blocks are quicker and more accurate, but only whole matrices get past a zero minor.
	methods := []plan.Method{plan.ByMinors}
	if c.limits.Blocks {
		methods = append(methods, plan.ByBlocks)
	}
	for _, method := range methods {
		if p := c.source.Plan(method, plan.DoubleGrain); slp.FallbackCost(p) < 0.9*c.cost && fitsLoops(p) {
			c.Loops, c.cost = []*plan.Plan{p}, slp.FallbackCost(p)
		}
	}
	if fitsLoops(matrices) && (c.Loops == nil || !c.limits.LoopsOnly) {
		c.Loops = append(c.Loops, matrices)
	}
	if c.limits.LoopsOnly {
		return nil
	}
	c.limits.Progress("straight-line program", 0)
	tuned, err := slp.Best(ctx, c.source, slp.Double)
	if tuned != nil {
		c.Program, c.cost = tuned.Program, tuned.Cost
		c.ProgramShare = c.Program.Share(c.Box.Sample(4096, 2))
	}
	return err
}

func fitsLoops(p *plan.Plan) bool {
	return p.Terms() <= maxLoopTerms && len(p.Monomials().Products) <= maxLoopMonomials
}

func (c *chooser) addCells(ctx context.Context) error {
	if len(c.Box) < 2 || len(c.Box) > 3 || c.Boundary == nil || c.limits.TableBytes == 0 || c.cost < 3*lookupCost {
		return nil
	}
	cells, err := table.NewCells(ctx, c.Box, c.Boundary, c.count, table.Options{
		Bytes:  c.limits.TableBytes,
		Goal:   lookupCost / c.cost / 32,
		Report: func(share float64) { c.limits.Progress("table", share) },
	})
	if cells == nil {
		return err
	}
	decided, points := 0, c.Box.Sample(1<<14, 3)
	for _, point := range points {
		if _, ok := cells.Count(point); ok {
			decided++
		}
	}
	if share := float64(decided) / float64(len(points)); share*c.cost > 2*lookupCost {
		c.Cells, c.CellsShare = cells, share
	}
	return nil
}
