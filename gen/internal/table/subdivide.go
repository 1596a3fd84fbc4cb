package table

import (
	"cmp"
	"context"
	"math"
	"math/big"
	"runtime"
	"slices"

	"golang.org/x/sync/errgroup"
)

const (
	maxDepth   = 20
	planeBytes = 8
	// A plane that leaves more of its cell undecided than this is not worth its bytes.
	maxPlaneShare = 0.8
	// bigWork is what one multiply-add of big integers counts for.
	bigWork = 24
)

// A cell is a node of the subdivision: split, clear of all boundaries, cut by a plane, or undecided.
type cell struct {
	depth     int
	at        [3]int // among the cells of its depth
	children  []*cell
	undecided float64 // share of the cell: 0 if it is clear, 1 if it has no plane
	plane     plane
	regions   [2]int // of a leaf: the whole of a clear one is regions[0]

	// Of a leaf that is not clear: the models on its parent, or for the root on itself, of the
	// polynomials that may be zero on it.
	inherited []taylorModel
}

func (c *cell) hasPlane() bool { return c.children == nil && c.undecided > 0 && c.undecided < 1 }

// A subdivider splits the cells that leave the most volume undecided.
type subdivider struct {
	*layout
	exact         []exactModel // on the root
	gridBits      int
	leaves        []*cell // not clear
	bytes         int64
	nodes         int // planes and blocks
	work, maxWork float64
}

func (s *subdivider) volume(c *cell) float64 { return math.Ldexp(1, -s.params*c.depth) }

// grow splits every cell down to the grid, and then the worst ones until the undecided share of the box
// is below goal or a limit is met. It reports false if the grid itself is too much work.
func (s *subdivider) grow(ctx context.Context, o Options) (*cell, bool, error) {
	root := &cell{undecided: 1}
	for source, exact := range s.exact {
		root.inherited = append(root.inherited, s.rounded(source, exact))
	}
	s.leaves = []*cell{root}
	for range s.gridBits {
		batch := s.leaves
		if s.leaves = nil; s.work > s.maxWork/6 { // the next level costs several times all before it
			return nil, false, nil
		}
		if err := s.splitAll(ctx, batch); err != nil {
			return nil, false, err
		}
	}
	s.bytes = 2 << (s.params * s.gridBits)
	s.sortLeaves()
	for _, c := range s.leaves {
		if c.hasPlane() && !s.reserve(o.Bytes, 0, 1) {
			c.undecided = 1
		}
	}
	for len(s.leaves) > 0 && s.work < s.maxWork && s.sortLeaves() > o.Goal {
		o.Report(max(s.work/s.maxWork, float64(s.bytes)/float64(o.Bytes)))
		if grown, err := s.splitWorst(ctx, o.Bytes); !grown || err != nil {
			return root, true, err
		}
	}
	return root, true, nil
}

// sortLeaves puts the worst first, and returns the undecided share of the box.
func (s *subdivider) sortLeaves() (undecided float64) {
	// A cell without a plane gains less from a split than one whose band then thins.
	worth := func(c *cell) float64 { return min(c.undecided, 0.5) * s.volume(c) }
	slices.SortStableFunc(s.leaves, func(a, b *cell) int { return cmp.Compare(worth(b), worth(a)) })
	for _, c := range s.leaves {
		undecided += float64(c.undecided * s.volume(c))
	}
	return undecided
}

// reserve takes room for more blocks and planes, if there is any.
func (s *subdivider) reserve(budget, blocks, planes int) bool {
	bytes, nodes := s.bytes+int64(blocks<<(s.params+1)+planes*planeBytes), s.nodes+blocks+planes
	if bytes > int64(budget) || nodes > math.MaxUint16-Undecided {
		return false
	}
	s.bytes, s.nodes = bytes, nodes
	return true
}

// splitWorst splits a tenth of the leaves, and reports whether they all found room.
func (s *subdivider) splitWorst(ctx context.Context, budget int) (bool, error) {
	batch := slices.Clone(s.leaves[:len(s.leaves)/10+1])
	s.leaves = s.leaves[len(batch):]
	freed := make([]int, len(batch))
	for i, c := range batch {
		if c.hasPlane() {
			freed[i] = 1
		}
	}
	if err := s.splitAll(ctx, batch); err != nil {
		return false, err
	}
	all := true
	for i, c := range batch {
		planes := -freed[i]
		for _, child := range c.children {
			if child.hasPlane() {
				planes++
			}
		}
		if !s.reserve(budget, 1, planes) {
			c.children, all = nil, false
		}
	}
	return all, nil
}

func (s *subdivider) splitAll(ctx context.Context, cells []*cell) error {
	var group errgroup.Group
	work, workers := make([]float64, len(cells)), runtime.GOMAXPROCS(0)
	for first := range workers {
		group.Go(func() error {
			for i := first; i < len(cells) && ctx.Err() == nil; i += workers {
				work[i] = s.split(cells[i])
			}
			return ctx.Err()
		})
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for i, c := range cells {
		s.work += work[i]
		for _, child := range c.children {
			if child.undecided > 0 && child.depth < maxDepth {
				s.leaves = append(s.leaves, child)
			}
		}
	}
	return nil
}

// split gives a cell its children, and returns the work that took.
func (s *subdivider) split(c *cell) (work float64) {
	c.children = make([]*cell, 1<<s.params)
	for corner := range c.children {
		child := &cell{depth: c.depth + 1}
		for axis := range s.params {
			child.at[axis] = 2*c.at[axis] + corner>>axis&1
		}
		c.children[corner] = child
	}
	slabs, finest := make([][]piece, len(c.children)), finestRadius
	switch {
	case c.depth+1 < s.gridBits: // the children will be split in any case
		finest = 1
	case c.depth < s.gridBits && s.work > s.maxWork/12: // nothing stops the grid's last level once it starts
		finest = 2 * finestRadius
	}
	for _, inherited := range c.inherited {
		own, cost := s.modelOn(c, inherited)
		work += cost
		for corner, part := range s.parts(own) {
			known := len(slabs[corner])
			slabs[corner], cost = s.pieces(slabs[corner], part, [3]float64{}, 1, finest)
			if work += cost; len(slabs[corner]) > known {
				c.children[corner].inherited = append(c.children[corner].inherited, own)
			}
		}
	}
	for corner, child := range c.children {
		if slabs[corner] == nil {
			continue
		}
		if child.plane, child.undecided = commonPlane(slabs[corner]); !(child.undecided < maxPlaneShare) {
			child.undecided = 1
		}
		child.undecided = max(child.undecided, 0x1p-20) // only a proof makes a cell clear
	}
	c.inherited = nil
	return work
}

// modelOn turns a model on a cell's parent into one on the cell. It starts again from the exact
// polynomial when errors would blunt the model.
func (s *subdivider) modelOn(c *cell, m taylorModel) (_ taylorModel, work float64) {
	for axis := 0; axis < s.params && c.depth > 0; axis++ {
		m = s.half(m, axis, c.at[axis]&1 == 1)
	}
	// The norm falls with depth and the error does not, so it pays to start again while cells are few.
	if m.err > math.Ldexp(m.norm, max(-38, -8-10*max(0, s.gridBits-c.depth))) {
		exact := s.exact[m.source]
		for axis := range s.params {
			exact = s.substituted(exact, axis, big.NewInt(int64(2*c.at[axis]+1-1<<c.depth)), big.NewInt(1), big.NewInt(1<<c.depth))
		}
		m, work = s.rounded(m.source, exact), bigWork*float64(len(exact.coefs))*float64(exact.degree+8)
	}
	m.coefs = slices.Clone(m.coefs) // lets go of the truncated part
	return m, work + s.splittingWork(m)
}
