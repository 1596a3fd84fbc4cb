package table

import (
	"context"
	"math"
	"math/big"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/gen/internal/plan"
)

// Undecided is the node of a cell without a count. All counts in a table are below it.
const Undecided = 31

// An Axis maps a parameter x to (x - Origin) × Scale. The table covers the values from 1 up to 2, and
// the 52 bits of their fraction are a point's coordinate.
type Axis struct{ Origin, Scale float64 }

// newAxis covers a range, and a little more, with short numbers.
func newAxis(r plan.Range) Axis {
	width := r.Hi - r.Lo
	bits := plan.CeilLog2(width)
	scale := plan.Short(0.98/width, -bits-8)
	return Axis{plan.Short(float64(r.Lo/2)+float64(r.Hi/2)-1.5/scale, bits-9), scale}
}

// value undoes the map, exactly.
func (a Axis) value(mapped *big.Rat) *big.Rat {
	x := new(big.Rat).Quo(mapped, new(big.Rat).SetFloat64(a.Scale))
	return x.Add(x, new(big.Rat).SetFloat64(a.Origin))
}

// Cells are a certified subdivision, packed as the runtime's cellTable reads it.
type Cells struct {
	Axes     []Axis
	GridBits int
	Grid     []uint16 // the first parameter changes fastest
	Blocks   []uint16
	Planes   []uint64

	regions *regions
}

// Options limit a subdivision.
type Options struct {
	Bytes  int
	Goal   float64 // an undecided share of the box that is small enough
	Work   float64 // in multiply-adds, so that no clock has a say
	Report func(share float64)
}

// NewCells subdivides a box of two or three parameters. The answer must be constant on every connected
// set where no polynomial of the boundary is zero. It returns nil if no table fits the limits.
func NewCells(ctx context.Context, box plan.Box, boundary []poly.Poly, count CountFunc, o Options) (*Cells, error) {
	t, degree := &Cells{}, 2
	for _, r := range box {
		t.Axes = append(t.Axes, newAxis(r))
	}
	for _, p := range boundary {
		degree = max(degree, p.TotalDegree())
	}
	// The grid takes a quarter of the bytes at most, and stays within a fast cache.
	for 8<<(len(box)*(t.GridBits+1)) <= min(o.Bytes, 1<<18) {
		t.GridBits++
	}
	if t.GridBits == 0 || degree >= maxDegree {
		return nil, nil
	}
	s := &subdivider{layout: newLayout(len(box), degree+1), gridBits: t.GridBits, maxWork: o.Work}
	for _, p := range boundary {
		s.exact = append(s.exact, t.onBox(s.layout, p))
	}
	root, ok, err := s.grow(ctx, o)
	if !ok || err != nil {
		return nil, err
	}
	t.regions = s.findRegions(root)
	if err := t.regions.countAll(ctx, func(at coordinates) (int, error) { return count(t.pointAt(at)) }); err != nil {
		return nil, err
	}
	t.pack(root)
	return t, nil
}

// onBox returns p in coordinates that run from -1 to 1 on the table's box.
func (t *Cells) onBox(l *layout, p poly.Poly) exactModel {
	m := l.exactModel(p)
	for i, axis := range t.Axes {
		centre := axis.value(big.NewRat(3, 2))
		radius := new(big.Rat).Sub(axis.value(big.NewRat(2, 1)), centre)
		den := new(big.Int).Mul(centre.Denom(), radius.Denom())
		den.Quo(den, new(big.Int).GCD(nil, nil, centre.Denom(), radius.Denom()))
		over := func(x *big.Rat) *big.Int { return new(big.Rat).Mul(x, new(big.Rat).SetInt(den)).Num() }
		m = l.substituted(m, i, over(centre), over(radius), den)
	}
	return m
}

// pack writes the grid, planes and blocks. Planes come first among the nodes, so they are numbered first.
func (t *Cells) pack(root *cell) {
	nodes := map[*cell]uint16{}
	root.eachLeaf(func(c *cell) {
		below, above := t.regions.countOf(c.regions[0]), t.regions.countOf(c.regions[1])
		switch {
		case c.undecided == 0:
			nodes[c] = uint16(below)
		case !c.hasPlane() || below == Undecided && above == Undecided:
			nodes[c] = Undecided
		default:
			p := c.plane
			packed := uint64(p.normal[0]&1023)<<54 | uint64(p.normal[1]&1023)<<44 | uint64(p.normal[2]&1023)<<34 |
				uint64(p.lo&4095)<<22 | uint64(p.hi&4095)<<10 | uint64(below<<5|above)
			t.Planes = append(t.Planes, packed)
			nodes[c] = uint16(Undecided + len(t.Planes))
		}
	})
	var nodeOf func(c *cell) uint16
	nodeOf = func(c *cell) uint16 {
		if c.children == nil {
			return nodes[c]
		}
		var block []uint16
		for _, child := range c.children {
			block = append(block, nodeOf(child))
		}
		t.Blocks = append(t.Blocks, block...)
		return uint16(Undecided + len(t.Planes) + len(t.Blocks)/len(block))
	}
	for index := range 1 << (len(t.Axes) * t.GridBits) {
		c := root
		for c.children != nil && c.depth < t.GridBits {
			corner := 0
			for axis := range t.Axes {
				corner |= (index >> ((axis+1)*t.GridBits - 1 - c.depth) & 1) << axis
			}
			c = c.children[corner]
		}
		t.Grid = append(t.Grid, nodeOf(c))
	}
}

// Count returns the count that the table has for a point.
func (t *Cells) Count(point []float64) (int, bool) {
	var at coordinates
	for i, axis := range t.Axes {
		if at[i] = math.Float64bits((point[i]-axis.Origin)*axis.Scale) ^ math.Float64bits(1); at[i]>>coordinateBits != 0 {
			return 0, false
		}
	}
	if i := t.regions.at(at); i >= 0 && t.regions.countOf(i) != Undecided {
		return t.regions.countOf(i), true
	}
	return 0, false
}

// Bytes returns the size of the table in a generated package.
func (t *Cells) Bytes() int { return 2*len(t.Grid) + 2*len(t.Blocks) + planeBytes*len(t.Planes) }
