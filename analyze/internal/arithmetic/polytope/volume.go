package polytope

import (
	"context"
	"errors"
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/support/progress"
)

// MixedVolume returns that of n supports in n dimensions, scaled so that it counts solutions.
//
// It follows the mixed cells of a random lifting by tropical homotopy (Jensen, 2016). It starts with n
// simplices, which have one cell, and replaces them by the supports one at a time. Floating point only
// orders the events on the way, within a bound on its error, so the result is exact.
func MixedVolume(ctx context.Context, supports []Support) (int64, error) {
	for seed := range uint64(8) {
		h, start := newHomotopy(ctx, supports, rand.New(rand.NewPCG(seed, 0)))
		if err := h.enter(start, 0, 1); !errors.Is(err, errTie) {
			return h.volume, err
		}
	}
	return 0, ErrTooLarge
}

var errTie = errors.New("two events are too close to order")

// In stage k, a homotopy lowers the points of support k from far above a simplex that holds them to far
// below it. The supports before it have replaced their simplices by then.
type homotopy struct {
	ctx    context.Context
	n      int
	points [][]point // for each support: the unit simplex, a multiple of it that holds the support, and the support
	reach  float64   // the degree of the largest simplex
	volume int64
	done   float64 // the share of the paths, where each fork halves its own
	ends   int
}

type point struct {
	exp    []int
	used   []int   // the places where exp is not zero
	height float64 // from 0 to maxHeight times reach
}

const maxHeight = 5

// A cell has an edge from each set of points, and one direction along which each edge is lowest in its set.
type cell struct {
	edges    [][2]int
	det      int64     // of the matrix whose rows go from each edge's first point to its second
	adjugate [][]int64 // by column
}

func newHomotopy(ctx context.Context, supports []Support, random *rand.Rand) (*homotopy, cell) {
	n := len(supports)
	h, start := &homotopy{ctx: ctx, n: n, points: make([][]point, n)}, cell{det: 1}
	for i, support := range supports {
		scale := 1 << bits.Len(uint(max(1, support.Degree())-1)) // a power of two scales heights exactly
		h.reach = max(h.reach, float64(scale))
		for k, exp := range slices.Concat(Simplex(n, 1), Simplex(n, scale), support) {
			p := point{exp: exp, height: random.Float64()}
			switch {
			case k > n && !h.isOwn(k):
				p.height = float64(scale) * h.points[i][k-n-1].height
			case k <= n && k != 0 && k != i+1:
				p.height += maxHeight - 1 // so that the one cell has the edge from the origin along axis i
			}
			for v, e := range exp {
				if e != 0 {
					p.used = append(p.used, v)
				}
			}
			h.points[i] = append(h.points[i], p)
		}
		start.edges, start.adjugate = append(start.edges, [2]int{0, i + 1}), append(start.adjugate, make([]int64, n))
		start.adjugate[i][i] = 1
	}
	return h, start
}

func (h *homotopy) isOwn(k int) bool { return k >= 2*(h.n+1) }

// active returns the range of the points of set i that take part in a stage.
func (h *homotopy) active(i, stage int) (from, to int) {
	switch {
	case i < stage:
		return 2 * (h.n + 1), len(h.points[i])
	case i == stage:
		return h.n + 1, len(h.points[i])
	}
	return 0, h.n + 1
}

// enter starts a stage with a cell of the one before. Scaling a simplex with its heights keeps the cells.
func (h *homotopy) enter(c cell, stage int, share float64) error {
	if stage == h.n {
		h.volume += max(c.det, -c.det)
		return h.end(share)
	}
	return h.follow(c, stage, stage, [2]int{c.edges[stage][0] + h.n + 1, c.edges[stage][1] + h.n + 1}, share)
}

// follow gives a cell another edge i, and follows it to its next event and beyond.
func (h *homotopy) follow(c cell, stage, i int, edge [2]int, share float64) error {
	c, ok := h.withEdge(c, i, edge)
	if !ok {
		return ErrTooLarge
	}
	i, k, err := h.nextEvent(c, stage)
	switch {
	case err != nil:
		return err
	case i < 0 && h.isOwn(min(c.edges[stage][0], c.edges[stage][1])):
		return h.enter(c, stage+1, share)
	case i < 0:
		return h.end(share)
	}
	// The other edges leave the direction one line to move on. Along it the three points have these places:
	// a at 0, b at length, and k at place.
	a, b, length := c.edges[i][0], c.edges[i][1], c.det
	place := dot(c.adjugate[i], h.points[i][k].exp) - dot(c.adjugate[i], h.points[i][a].exp)
	if length < 0 {
		length, place = -length, -place
	}
	// Where k is outside the edge, two cells merge, and the one whose k has the higher number goes on.
	switch {
	case 0 < place && place < length:
		if err := h.follow(c, stage, i, [2]int{a, k}, share/2); err != nil {
			return err
		}
		return h.follow(c, stage, i, [2]int{k, b}, share/2)
	case place == length || place > length && k > a:
		return h.follow(c, stage, i, [2]int{a, k}, share)
	case place == 0 || place < 0 && k > b:
		return h.follow(c, stage, i, [2]int{k, b}, share)
	}
	return h.end(share)
}

func (h *homotopy) end(share float64) error {
	const steps = 1 << 20
	if h.done, h.ends = h.done+share, h.ends+1; h.ends%256 == 0 {
		progress.Report(h.ctx, "mixed volume", int(h.done*steps), steps)
	}
	return h.ctx.Err()
}

// withEdge replaces row i of the cell's matrix. It fails if the numbers grow too large.
func (h *homotopy) withEdge(c cell, i int, edge [2]int) (cell, bool) {
	from, to := h.points[i][edge[0]].exp, h.points[i][edge[1]].exp
	next := cell{slices.Clone(c.edges), dot(c.adjugate[i], to) - dot(c.adjugate[i], from), slices.Clone(c.adjugate)}
	next.edges[i] = edge
	for j, column := range c.adjugate {
		along := dot(column, to) - dot(column, from)
		if isLarge(along) {
			return cell{}, false
		}
		if j == i || along == 0 && next.det == c.det {
			continue
		}
		next.adjugate[j] = make([]int64, h.n)
		for v, x := range column {
			next.adjugate[j][v] = (next.det*x - along*c.adjugate[i][v]) / c.det
		}
		if slices.ContainsFunc(next.adjugate[j], isLarge) {
			return cell{}, false
		}
	}
	return next, true
}

// nextEvent returns the first point, number k of set i, to come level with its set's edge, or -1 for none.
//
// Times the cell's volume, a point's height above the edge is gap + rate × time. The rate is an exact
// integer. Each term of the gap is a product of a height with exact integers, and suffers fewer than
// 2n + 8 roundings, those of the division by the rate included. So the error is below twice that
// number, times 2^-53, times the sum of the terms' sizes.
func (h *homotopy) nextEvent(c cell, stage int) (i, k int, err error) {
	sign, direction, drift, size := int64(1), make([]float64, h.n), make([]int64, h.n), 0.0
	if c.det < 0 {
		sign = -1
	}
	fall := func(set, k int) int64 {
		if set == stage && h.isOwn(k) {
			return 1
		}
		return 0
	}
	for set, edge := range c.edges {
		rise, falls := h.points[set][edge[1]].height-h.points[set][edge[0]].height, fall(set, edge[1])-fall(set, edge[0])
		for v, x := range c.adjugate[set] {
			direction[v], drift[v], size = direction[v]-float64(sign*x)*rise, drift[v]+sign*x*falls, size+math.Abs(float64(x))
		}
	}
	volume := sign * c.det
	slack := float64(2*h.n+8) * 0x1p-52 * 2 * maxHeight * h.reach * (float64(volume) + 2*size*h.reach)
	at := func(set, k int) (level float64, rate int64) {
		p := &h.points[set][k]
		level, rate = float64(volume)*p.height, -volume*fall(set, k)
		for _, v := range p.used {
			level, rate = level+direction[v]*float64(p.exp[v]), rate+drift[v]*int64(p.exp[v])
		}
		return level, rate
	}
	i, k = -1, -1
	earliest, latest, others := math.Inf(1), math.Inf(1), math.Inf(1) // bounds on the first time, and one below the rest
	for set, edge := range c.edges {
		edgeLevel, edgeRate := at(set, edge[0])
		for p, to := h.active(set, stage); p < to; p++ {
			level, rate := at(set, p)
			if rate >= edgeRate {
				continue
			}
			gap, speed := level-edgeLevel, float64(edgeRate-rate)
			if from := (gap - slack) / speed; from < earliest {
				i, k, others, earliest, latest = set, p, earliest, from, (gap+slack)/speed
			} else {
				others = min(others, from)
			}
		}
	}
	if i >= 0 && others <= latest {
		return 0, 0, errTie
	}
	return i, k, nil
}
