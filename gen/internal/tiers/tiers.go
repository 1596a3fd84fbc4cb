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
	TableBytes    int  // of all tables together; 0 for none
	BoundaryTerms int  // in the boundary polynomials, which the table and boxes need
	LoopsOnly     bool // no straight-line program
	Kernel        bool // there is assembly, which takes a program of any size
	Progress      func(phase string, share float64)
}

// Tiers come before the exact ones, in this order. Any of them may be missing.
type Tiers struct {
	Box        plan.Box
	Cells      *table.Cells
	Outer      *table.Outer // only with Cells
	Planes     []Plane
	Program    *slp.Program
	Thresholds *table.Thresholds // if there are any, nothing is left for loops
	Loops      []*plan.Plan      // the last decides the most

	Boundary []poly.Poly // nil if too large; the answer is constant on a box where none is zero

	// The shares that each decides by itself, on points that it was not tuned on: of the typical box as
	// the model states it, and for Outer of what the box's outskirts have beyond Cells.
	CellsShare, ProgramShare, OuterShare float64
}

// MaxCompiled is the most operations of a program in plain Go: a larger function stalls the compiler.
const MaxCompiled = 6000

const (
	// tableWork bounds the time spent on the table of the typical box, in multiply-adds.
	tableWork = 6e9
	// lookupCost is the time of a lookup in a subdivision, in straight-line operations.
	lookupCost = 40
	// maxSteps is the most thresholds that are quicker to compare with than to search.
	maxSteps = 12
	// The loops index monomials in 16 bits and keep them on the stack.
	maxLoopTerms, maxLoopMonomials = 400_000, 30_000
)

// Choose runs the passes, each of which adds a tier if it pays.
func Choose(ctx context.Context, source *plan.Source, limits Limits) (*Tiers, error) {
	c := newChooser(source, limits)
	if len(source.Box) == 0 {
		return c.Tiers, nil
	}
	return c.Tiers, run(ctx, c.findBoundary, c.addThresholds, c.addProgramAndLoops, c.addCells, c.addOuter, c.addPlanes)
}

func run(ctx context.Context, passes ...func(context.Context) error) error {
	for _, pass := range passes {
		if err := pass(ctx); err != nil {
			return err
		}
	}
	return nil
}

type chooser struct {
	*Tiers
	source *plan.Source
	count  table.CountFunc
	limits Limits
	work   float64 // for the table of the typical box

	cost, loopsCost float64 // of a typical point in the tiers so far, and in the loops
}

func newChooser(source *plan.Source, limits Limits) *chooser {
	return &chooser{Tiers: &Tiers{Box: source.Box}, source: source, count: source.Evaluator().Count, limits: limits, work: tableWork}
}

func (c *chooser) findBoundary(context.Context) error {
	if boundary, small := c.source.Boundary(); small && termsOf(boundary) <= c.limits.BoundaryTerms {
		c.Boundary = boundary
	}
	return nil
}

func termsOf(polys []poly.Poly) (terms int) {
	for _, p := range polys {
		terms += len(p.Terms())
	}
	return terms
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
	c.ProgramShare = c.Program.Share(c.source.StatedSample(4096, 2))
	return nil
}

func (c *chooser) addProgramAndLoops(ctx context.Context) error {
	if c.Thresholds != nil {
		return nil
	}
	matrices := c.source.Plan(plan.ByMatrices, plan.DoubleGrain)
	c.cost = slp.FallbackCost(matrices)
	// Minors and blocks are quicker and more accurate, but only whole matrices get past a zero minor.
	for _, method := range []plan.Method{plan.ByMinors, plan.ByBlocks} {
		if p := c.source.Plan(method, plan.DoubleGrain); slp.FallbackCost(p) < 0.9*c.cost && fitsLoops(p) {
			c.Loops, c.cost = []*plan.Plan{p}, slp.FallbackCost(p)
		}
	}
	if fitsLoops(matrices) && (c.Loops == nil || !c.limits.LoopsOnly) {
		c.Loops = append(c.Loops, matrices)
	}
	if c.loopsCost = c.cost; c.limits.LoopsOnly {
		return nil
	}
	c.limits.Progress("straight-line program", 0)
	tuned, err := slp.Best(ctx, c.source, slp.Double)
	if tuned != nil && (c.limits.Kernel || tuned.Arithmetic() <= MaxCompiled) {
		c.Program, c.cost = tuned.Program, tuned.Cost
		c.ProgramShare = c.Program.Share(c.source.StatedSample(4096, 2))
	}
	return err
}

func fitsLoops(p *plan.Plan) bool {
	return p.Terms() <= maxLoopTerms && len(p.Monomials().Products) <= maxLoopMonomials
}
