// Package polytope works with Newton polytopes: their mixed volume, and the lattice points of their sums.
package polytope

import (
	"errors"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// ErrTooLarge refuses polytopes with too many points, or whose volumes pass 2^31.
var ErrTooLarge = errors.New("the Newton polytopes are too large")

// A Support is a set of exponent vectors. It stands for their convex hull.
type Support [][]int

// NewSupport returns the exponents that the first n variables have in the terms of polys, sorted.
func NewSupport(n int, polys ...poly.Poly) Support {
	var s Support
	for _, p := range polys {
		for _, t := range p.Terms() {
			s = append(s, t.Exp[:n])
		}
	}
	return s.distinct()
}

// Simplex returns the corners of all exponents up to a degree: the origin, and then one on each axis.
func Simplex(n, degree int) Support {
	s := Support{make([]int, n)}
	for v := range n {
		s = append(s, make([]int, n))
		s[1+v][v] = degree
	}
	return s
}

// WithOrigin returns the support, which is not empty, with that of a constant term.
func (s Support) WithOrigin() Support {
	return append(Support{make([]int, len(s[0]))}, s...).distinct()
}

// Degree returns the largest sum of a point's entries.
func (s Support) Degree() (degree int) {
	for _, point := range s {
		sum := 0
		for _, e := range point {
			sum += e
		}
		degree = max(degree, sum)
	}
	return degree
}

func (s Support) distinct() Support {
	slices.SortFunc(s, slices.Compare)
	return slices.CompactFunc(s, slices.Equal)
}

// limit bounds the integers that are multiplied, so that a difference of two products fits an int64.
const limit = 1 << 31

func isLarge(x int64) bool { return x <= -limit || x >= limit }

func dot(a []int64, b []int) (sum int64) {
	for v, e := range b {
		sum += a[v] * int64(e)
	}
	return sum
}
