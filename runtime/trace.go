package runtime

import "math"

// Balls forget that errors have common causes, and so overstate them by a few bits at each pivot. That is
// fatal on a box, whose width no precision can lessen. A trace remembers: it holds the error of each sum as a
// linear function of earlier errors, plus a remainder, and bounds it by following those back to their sources.
type trace struct {
	nodeOf *[maxPages * pageSize]int16 // by register: its node, negated if it is; or 0 if its error is not traced
	nodes  *[maxTraceNodes]traceNode   // from 1
	from   *[maxTraceEdges]int16
	slopes *[maxTraceEdges]float64

	last  int     // node
	total float64 // of the nodes' radii
}

// A traceNode's error is the sum over its edges of slope times the error of an earlier node, to within remainder.
type traceNode struct {
	remainder, weight float64
	end               int // of its edges, which start where those of the node before end
}

const (
	maxTraceNodes = 5 << 10
	maxTraceEdges = 16 << 10
)

// CountWithin is Count on a box. Where balls grow too wide, it tries again with a trace of their errors, which
// takes 330 KiB of stack and time in the square of the program's length.
func (p Interpreter) CountWithin(centre, radii []float64, first int) (count int, ok bool) {
	if count, digits := p.Count(centre, radii, nil, first, first); digits != 0 || p == "" || len(p) > 4*maxTraceEdges {
		return count, digits != 0
	}
	return p.countTraced(centre, radii)
}

//go:noinline
func (p Interpreter) countTraced(centre, radii []float64) (count int, ok bool) {
	var (
		nodeOf [maxPages * pageSize]int16
		nodes  [maxTraceNodes]traceNode
		from   [maxTraceEdges]int16
		slopes [maxTraceEdges]float64
	)
	t := trace{nodeOf: &nodeOf, nodes: &nodes, from: &from, slopes: &slopes}
	count, digits := p.climb(&query{point: centre, radii: radii}, &t, pairDigits, pairDigits)
	return count, digits != 0
}

// assign gives a register a new node, whose edges stop at end, if it is needed and there is room.
func (t *trace) assign(register int32, needed bool, remainder float64, end int) bool {
	if t.nodeOf[register] = 0; !needed || t.last+1 == maxTraceNodes {
		return false
	}
	t.last++
	t.nodeOf[register], t.nodes[t.last] = int16(t.last), traceNode{remainder: remainder, end: end}
	return true
}

// source records a ball whose error has nothing to do with any other's.
func (t *trace) source(register int32, radius float64) {
	t.assign(register, radius > 0, radius, t.nodes[t.last].end)
	t.total += radius
}

// sum is that of the pages, with a tighter radius.
//
// With centres a and b and errors d and e, a product is off by ae + bd + de. The remainder has de, the
// rounding of the centre, and 2^-36 of the sizes of ae and bd. That last covers the low words of the slopes,
// and the roundings in bound: a weight is a sum of at most 2^14 products, each of which is thus off by 2^-38.
func (t *trace) sum(p *pairPages, dest int32, factors []int32, plusFrom int) {
	start, remainder := t.nodes[t.last].end, pairFloor
	end := start
	for i, register := range factors {
		x, other, node := p.at(register), p.at(factors[i^1]), t.nodeOf[register]
		spread := other.size * x.radius
		if node != 0 && end < maxTraceEdges {
			if t.from[end], t.slopes[end] = max(node, -node), other.hi; (node < 0) != (i < plusFrom) {
				t.slopes[end] = -other.hi
			}
			end, spread = end+1, 0x1p-36*spread+x.radius*other.radius/2
		}
		remainder += spread + 0x1p-93*x.size*other.size
	}
	p.sum(dest, factors, plusFrom)
	x := p.at(dest)
	if t.assign(dest, end > start, remainder, end) {
		if radius := t.bound(); radius < x.radius {
			*x = newPairBall(x.doubleWord, radius)
		}
		t.total += x.radius
	}
}

// bound returns that of the last node's error. Going back, a node's weight is the slope of that error by its
// own, which is then replaced by its edges and its remainder. Underflow in the weights is charged to all radii.
func (t *trace) bound() float64 {
	bound := 0.0
	t.nodes[t.last].weight = 1
	for k := t.last; k > 0; k-- {
		n := &t.nodes[k]
		if weight := n.weight; weight != 0 {
			n.weight, bound = 0, bound+math.Abs(weight)*n.remainder
			for e := t.nodes[k-1].end; e < n.end; e++ {
				t.nodes[t.from[e]].weight += weight * t.slopes[e]
			}
		}
	}
	return (bound + (1+t.total)*pairFloor) * boundSlack
}
