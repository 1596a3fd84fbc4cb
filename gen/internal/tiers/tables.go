package tiers

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/gen/internal/table"
)

// cliff is how many times a typical point's cost another point may have before it is worth a table of its own.
const cliff = 6

// TableBytes returns the size of all the tables.
func (t *Tiers) TableBytes() (bytes int) {
	if t.Cells != nil {
		bytes += t.Cells.Bytes()
	}
	if t.Outer != nil {
		bytes += t.Outer.Bytes()
	}
	if t.Thresholds != nil {
		bytes += t.Thresholds.Bytes()
	}
	for _, p := range t.Planes {
		bytes += p.TableBytes()
	}
	return bytes
}

func (c *chooser) tableOptions(phase string, bytes int, work, missCost float64) table.Options {
	return table.Options{Bytes: bytes, Work: work, Goal: lookupCost / missCost / 32, Report: func(share float64) { c.limits.Progress(phase, share) }}
}

// addCells leaves a third of the bytes for the outside and the planes.
func (c *chooser) addCells(ctx context.Context) error {
	if len(c.Box) < 2 || len(c.Box) > 3 || c.Boundary == nil || c.limits.TableBytes == 0 || c.cost < 3*lookupCost {
		return nil
	}
	cells, err := table.NewCells(ctx, c.Box, c.Boundary, c.count, c.tableOptions("table", c.limits.TableBytes/3*2, c.work, c.cost))
	if cells == nil {
		return err
	}
	if share := plan.Share(c.source.StatedSample(1<<14, 3), cells.Count); share*c.cost > 2*lookupCost {
		c.Cells, c.CellsShare, c.cost = cells, share, lookupCost+float64((1-share)*c.cost)
	}
	return nil
}

// addOuter covers the rest of the space, where the cells have left the other tiers far behind.
func (c *chooser) addOuter(ctx context.Context) error {
	if c.Cells == nil {
		return nil
	}
	points := slices.DeleteFunc(c.Box.Widened(plan.Outskirts).Sample(4096, 3), func(point []float64) bool {
		_, ok := c.Cells.Count(point)
		return ok || !c.source.MayAssume(plan.Rationals(point))
	})
	if len(points) < 512 {
		return nil
	}
	cost := c.loopsCost
	if c.Program != nil {
		cost = float64(c.Program.Arithmetic()) + float64((1-c.Program.Share(points[:512]))*c.loopsCost)
	}
	if cost < cliff*max(c.cost, 4*lookupCost) {
		return nil
	}
	bytes := min(c.limits.TableBytes-c.Cells.Bytes(), c.limits.TableBytes/2) / 4 * 3
	outer, err := table.NewOuter(ctx, c.Box, c.Boundary, c.count, c.tableOptions("table of the outside", bytes, c.work, cost))
	if outer == nil {
		return err
	}
	if share := plan.Share(points, outer.Count); share > 0.5 {
		c.Outer, c.OuterShare = outer, share
	}
	return nil
}
