package bounds

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/polytope"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
)

const (
	exhaustiveUpTo = 7       // unknowns, which have 877 partitions
	mostStates     = 1 << 14 // in the expansion of one number
)

// A grouping is a partition of the unknowns, with its multihomogeneous Bézout number.
type grouping struct {
	labels []int // unknowns with the same one are in a group
	number *big.Int
}

func (g grouping) groups() (groups [][]int) {
	place := map[int]int{}
	for v, label := range g.labels {
		if _, seen := place[label]; !seen {
			place[label], groups = len(groups), append(groups, nil)
		}
		groups[place[label]] = append(groups[place[label]], v)
	}
	return groups
}

// newGrouping finds the coefficient of Π a_j^(size of group j) in Π_i Σ_j (degree of equation i in group j) a_j.
// The number is nil if that is too much work.
func newGrouping(supports []polytope.Support, labels []int) grouping {
	g := grouping{labels: slices.Clone(labels)}
	groups, strides := g.groups(), []int{1}
	for j, group := range groups {
		if strides = append(strides, strides[j]*(len(group)+1)); strides[j+1] > mostStates {
			return g
		}
	}
	coefs := map[int]*big.Int{0: big.NewInt(1)} // by exponents, as the digits of a number
	for _, support := range supports {
		next := map[int]*big.Int{}
		for j, group := range groups {
			degree := big.NewInt(int64(degreeIn(support, group)))
			for state, c := range coefs {
				if raised := state + strides[j]; degree.Sign() > 0 && state/strides[j]%(len(group)+1) < len(group) {
					if next[raised] == nil {
						next[raised] = new(big.Int)
					}
					next[raised].Add(next[raised], new(big.Int).Mul(c, degree))
				}
			}
		}
		coefs = next
	}
	if g.number = coefs[strides[len(groups)]-1]; g.number == nil {
		g.number = new(big.Int)
	}
	return g
}

func degreeIn(support polytope.Support, group []int) (degree int) {
	for _, point := range support {
		sum := 0
		for _, v := range group {
			sum += point[v]
		}
		degree = max(degree, sum)
	}
	return degree
}

// or returns the better of two groupings, and the first of equals.
func (g grouping) or(other grouping) grouping {
	if other.number != nil && (g.number == nil || other.number.Cmp(g.number) < 0) {
		return other
	}
	return g
}

// bestGrouping tries all partitions of a few unknowns. With more, it descends from one group, from pairs as
// of cosines and sines, and from single unknowns. If ctx ends it returns the best so far.
func bestGrouping(ctx context.Context, supports []polytope.Support) grouping {
	n := len(supports)
	labels := make([]int, n)
	best := newGrouping(supports, labels)
	if n <= exhaustiveUpTo {
		var assign func(v, used int)
		assign = func(v, used int) {
			if v == n {
				best = best.or(newGrouping(supports, labels))
				return
			}
			for label := range used + 1 {
				labels[v] = label
				assign(v+1, max(used, label+1))
			}
		}
		assign(0, 0)
		return best
	}
	sizes := []int{n, 2, 1}
	for i, size := range sizes {
		progress.Report(ctx, "grouping the unknowns", i, len(sizes))
		for v := range labels {
			labels[v] = v / size
		}
		best = best.or(descend(ctx, supports, newGrouping(supports, labels)))
	}
	return best
}

// descend moves one unknown to another group, or joins two groups, for as long as that lowers the number.
func descend(ctx context.Context, supports []polytope.Support, g grouping) grouping {
	for g.number != nil {
		best, groups := g, g.groups()
		moves := slices.Clone(groups)
		for v := range g.labels {
			moves = append(moves, []int{v})
		}
		targets := []int{slices.Max(g.labels) + 1}
		for _, group := range groups {
			targets = append(targets, g.labels[group[0]])
		}
		for _, moved := range moves {
			for _, target := range targets {
				labels := slices.Clone(g.labels)
				for _, v := range moved {
					labels[v] = target
				}
				if ctx.Err() == nil {
					best = best.or(newGrouping(supports, labels))
				}
			}
		}
		if best.number == g.number {
			break
		}
		g = best
	}
	return g
}
