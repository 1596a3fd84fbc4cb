package table

import (
	"cmp"
	"context"
	"math/big"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

// coordinateBits is the width of a point's coordinates in the box.
const coordinateBits = 52

// maxCounted is how many connected sets of regions get an exact count. Smaller ones stay undecided.
const maxCounted = 1500

type coordinates [3]uint64

// A region is a clear cell, or one side of a plane in a cell. It is convex and meets no boundary, so
// the count is constant on it, and the same on any region that it touches.
type region struct {
	parent int // in the union-find forest
	volume float64
	inside *coordinates
	count  int
}

type regions struct {
	params int
	root   *cell
	all    []region
}

func (c *cell) eachLeaf(visit func(*cell)) {
	if c.children == nil {
		visit(c)
	}
	for _, child := range c.children {
		child.eachLeaf(visit)
	}
}

// findRegions numbers the regions and joins those that touch.
func (s *subdivider) findRegions(root *cell) *regions {
	r := &regions{params: s.params, root: root}
	root.eachLeaf(func(c *cell) {
		for side := range c.regions {
			c.regions[side] = len(r.all)
			r.all = append(r.all, region{parent: len(r.all), volume: (1 - c.undecided) * s.volume(c), count: Undecided})
		}
	})
	root.eachLeaf(func(c *cell) {
		if c.undecided < 1 {
			r.joinNeighbours(c)
		}
	})
	return r
}

// joinNeighbours probes across each face of a cell near each corner. Two points that are one unit apart
// lie in each other's margin, so their regions overlap.
func (r *regions) joinNeighbours(c *cell) {
	shift := coordinateBits - c.depth
	for corner := range 1 << r.params {
		var near coordinates
		for axis := range r.params {
			near[axis] = uint64(c.at[axis]*64+1+62*(corner>>axis&1)) << (shift - 6)
		}
		if here := r.at(near); here >= 0 && r.all[here].inside == nil {
			r.all[here].inside = &near
		}
		for axis := range r.params {
			lower, upper := near, near
			upper[axis] = uint64(c.at[axis]+corner>>axis&1) << shift
			if lower[axis] = upper[axis] - 1; upper[axis] == 0 || upper[axis]>>coordinateBits != 0 {
				continue
			}
			if a, b := r.at(lower), r.at(upper); a >= 0 && b >= 0 {
				r.all[r.find(a)].parent = r.find(b)
			}
		}
	}
}

// at returns the region of a point, or -1.
func (r *regions) at(point coordinates) int {
	c := r.root
	for c.children != nil {
		corner := 0
		for axis := range r.params {
			corner |= int(point[axis]>>(coordinateBits-1-c.depth)&1) << axis
		}
		c = c.children[corner]
	}
	if c.undecided == 0 {
		return c.regions[0]
	}
	var within [3]int
	for axis := range r.params {
		within[axis] = int(point[axis] >> (coordinateBits - 12 - c.depth) & 4095)
	}
	if side := c.plane.side(within); c.hasPlane() && side >= 0 {
		return c.regions[side]
	}
	return -1
}

func (r *regions) find(i int) int {
	for r.all[i].parent != i {
		r.all[i].parent = r.all[r.all[i].parent].parent
		i = r.all[i].parent
	}
	return i
}

// countOf returns the count on a region after countAll, or Undecided.
func (r *regions) countOf(i int) int { return r.all[r.find(i)].count }

// countAll counts once in each connected set, in its largest region.
func (r *regions) countAll(ctx context.Context, count func(coordinates) (int, error)) error {
	var bySize []int
	for i, each := range r.all {
		if each.inside != nil {
			bySize = append(bySize, i)
		}
	}
	slices.SortStableFunc(bySize, func(a, b int) int { return cmp.Compare(r.all[b].volume, r.all[a].volume) })
	var group errgroup.Group
	group.SetLimit(runtime.GOMAXPROCS(0))
	counted := map[int]bool{}
	for _, i := range bySize {
		set, inside := r.find(i), *r.all[i].inside
		if counted[set] || len(counted) == maxCounted {
			continue
		}
		counted[set] = true
		group.Go(func() error {
			if ctx.Err() != nil {
				return ctx.Err()
			}
			if n, err := count(inside); err == nil && n < Undecided {
				r.all[set].count = n
			}
			return nil
		})
	}
	return group.Wait()
}

// pointAt returns the parameters that have the given coordinates.
func (t *Cells) pointAt(at coordinates) []*big.Rat {
	point := make([]*big.Rat, len(t.Axes))
	for i, axis := range t.Axes {
		point[i] = axis.value(big.NewRat(int64(at[i])+1<<coordinateBits, 1<<coordinateBits))
	}
	return point
}
