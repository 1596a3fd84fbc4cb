package tiers

import (
	"context"

	"github.com/rootgen/rootgen/gen/internal/planes"
)

// maxPlaneBoundaryTerms limits the boundary that a plane keeps for boxes that cross it.
const maxPlaneBoundaryTerms = 1000

// A Plane has tiers of its own, in its kept parameters. They have no planes: the list is flat.
type Plane struct {
	*planes.Plane
	*Tiers
}

func (c *chooser) addPlanes(ctx context.Context) error {
	built, bytes := map[*planes.Plane]*Tiers{}, c.limits.TableBytes-c.TableBytes()
	found, err := planes.Find(ctx, c.source, c.summary(), c.limits.LoopsOnly, func(p *planes.Plane) (planes.Tiers, error) {
		c.limits.Progress("special planes", planes.Progress(len(built)))
		limits := Limits{TableBytes: bytes / 3, BoundaryTerms: c.limits.BoundaryTerms, LoopsOnly: c.limits.LoopsOnly, Progress: func(string, float64) {}}
		on := newChooser(p.Source, limits)
		on.work /= 16
		err := run(ctx, on.findBoundary, on.addThresholds, on.addProgramAndLoops)
		if err == nil && on.cost > cliff*max(c.cost, 4*lookupCost) {
			err = on.addCells(ctx)
		}
		on.trim()
		built[p], bytes = on.Tiers, bytes-on.TableBytes()
		return on.summary(), err
	})
	for _, p := range found {
		if built[p] == nil {
			built[p] = &Tiers{}
		}
		c.Planes = append(c.Planes, Plane{p, built[p]})
	}
	return err
}

// trim drops what a plane can do without. Where its one plan for the loops fails all over, a plane inside takes over.
func (c *chooser) trim() {
	if c.Loops = c.Loops[:min(1, len(c.Loops))]; c.Thresholds != nil {
		c.Program = nil
	}
	if termsOf(c.Boundary) > maxPlaneBoundaryTerms {
		c.Boundary = nil
	}
}

func (t *Tiers) summary() planes.Tiers {
	summary := planes.Tiers{Program: t.Program, Complete: t.Thresholds != nil}
	if len(t.Loops) > 0 {
		summary.Loops = t.Loops[len(t.Loops)-1]
	}
	return summary
}
