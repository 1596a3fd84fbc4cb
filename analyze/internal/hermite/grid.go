package hermite

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// A grid is the exponent vectors within a degree in each variable and a total degree. Taken as steps
// from a corner, they are also just enough points to interpolate a polynomial with those exponents.
type grid struct {
	exps   [][]int   // in rising lexicographic order
	next   [][]int32 // next[v][k] is the place of exps[k] with one more in variable v, or 0 if there is none
	degree int
}

// newGrid returns nil if there would be more than limit points.
func newGrid(degrees []int, degree, limit int) *grid {
	ways := make([]int, degree+1) // to have each total degree or less
	for k := range ways {
		ways[k] = 1
	}
	for _, d := range degrees {
		for k := degree; k > 0; k-- {
			ways[k] = min(total(ways[max(0, k-d):k+1]), limit+1)
		}
	}
	if degree < 0 || ways[degree] > limit {
		return nil
	}
	g := &grid{degree: degree}
	exp := make([]int, len(degrees))
	var walk func(v, left int)
	walk = func(v, left int) {
		if v == len(exp) {
			g.exps = append(g.exps, slices.Clone(exp))
			return
		}
		for exp[v] = 0; exp[v] <= min(left, degrees[v]); exp[v]++ {
			walk(v+1, left-exp[v])
		}
	}
	walk(0, degree)
	for v := range degrees {
		next, at := make([]int32, len(g.exps)), 0
		for k := range g.exps {
			copy(exp, g.exps[k])
			for exp[v]++; at < len(g.exps) && slices.Compare(g.exps[at], exp) < 0; {
				at++
			}
			if at < len(g.exps) && slices.Equal(g.exps[at], exp) {
				next[k] = int32(at)
			}
		}
		g.next = append(g.next, next)
	}
	return g
}

// interpolate turns the values at corner + exps[k] into the coefficients of the monomials exps[k].
// Newton's basis is triangular, so on such a grid it can be taken one variable at a time, provided
// that all the differences come before any change of basis.
func (g *grid) interpolate(f zp.Field, corner, values []uint64) {
	inverseFactorials := []uint64{1}
	for k := range g.degree {
		inverseFactorials = append(inverseFactorials, f.Mul(inverseFactorials[k], uint64(k+1)))
	}
	f.InvertAll(inverseFactorials)
	for v := range corner {
		g.eachLine(v, values, func(line []uint64) {
			for k := 1; k < len(line); k++ {
				for i := len(line) - 1; i >= k; i-- {
					line[i] = f.Sub(line[i], line[i-1])
				}
			}
			for k := range line {
				line[k] = f.Mul(line[k], inverseFactorials[k])
			}
		})
	}
	for v, start := range corner {
		var nodes []zp.Scalar
		for k := range g.degree {
			nodes = append(nodes, f.Scalar(f.Add(start, uint64(k))))
		}
		g.eachLine(v, values, func(line []uint64) {
			for k := len(line) - 2; k >= 0; k-- {
				for i := k; i < len(line)-1; i++ {
					line[i] = f.Sub(line[i], f.MulScalar(line[i+1], nodes[k]))
				}
			}
		})
	}
}

// eachLine applies change to the values along each line in the direction of variable v.
func (g *grid) eachLine(v int, values []uint64, change func(line []uint64)) {
	var line []uint64
	for start, exp := range g.exps {
		if exp[v] != 0 {
			continue
		}
		line = append(line[:0], values[start])
		for k := g.next[v][start]; k != 0; k = g.next[v][k] {
			line = append(line, values[k])
		}
		change(line)
		k := int32(start)
		for _, value := range line {
			values[k], k = value, g.next[v][k]
		}
	}
}
