package cad

import (
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
)

// A wall is a polynomial in floating point, scaled so that no coefficient is above 1.
type wall struct {
	coefs   []float64
	exps    [][]int
	degrees []int
	total   int
}

func newWall(p poly.Poly) wall {
	w, bits := wall{total: p.TotalDegree()}, 0
	for v := range p.Vars() {
		w.degrees = append(w.degrees, p.Degree(v))
	}
	for _, t := range p.Terms() {
		bits = max(bits, t.Coef.BitLen())
	}
	for _, t := range p.Terms() {
		x := new(big.Float).SetInt(t.Coef)
		c, _ := x.SetMantExp(x, -bits).Float64()
		w.coefs, w.exps = append(w.coefs, c), append(w.exps, t.Exp)
	}
	return w
}

// A segment runs from a point, parallel to an axis, to another value of that coordinate.
// Its numbers are the nearest to exact ones.
type segment struct {
	point []float64
	axis  int
	to    float64
}

// isClear reports whether no wall is zero on the segment. It may fail to see that, but is never wrong.
func (s segment) isClear(walls []wall) bool {
	// Inputs that are zero or within 2^±reach keep a product of total of them within 2^±500.
	reach := 1
	for _, x := range append(slices.Clone(s.point), s.to) {
		if math.IsInf(x, 0) || math.IsNaN(x) {
			return false
		}
		_, e := math.Frexp(x)
		reach = max(reach, e, 1-e)
	}
	powers := make([][]float64, len(s.point))
	for _, w := range walls {
		if w.total*(reach+1) > 500 {
			return false
		}
		for v, x := range s.point {
			if powers[v] == nil {
				powers[v] = []float64{1}
			}
			for k := len(powers[v]); k <= w.degrees[v]; k++ {
				powers[v] = append(powers[v], powers[v][k-1]*x)
			}
		}
		if w.degrees[s.axis] > 0 && !w.keepsSign(s, powers) { // the others are not zero at the point
			return false
		}
	}
	return true
}

// keepsSign reports whether the wall's Bernstein coefficients on the segment surely have one sign.
//
// With x = (from + to t)/(1 + t), those are the coefficients of (1 + t)^n times the wall, which Horner's
// rule builds. The same steps on absolute values bound the sum of the sizes of each one's terms. A term
// suffers one rounding for its coefficient, two for each factor (the input's own and the product's), one for
// each term that it is added to, and at most four at each of Horner's n steps: fewer than
// r = terms + 6 total + 8 in all, so the error is below 2r × 2^-53 times that sum. Underflow adds at most
// 2^-1074 at each step, which later factors raise by less than 2^500: the floor 2^-500 covers it.
func (w wall) keepsSign(s segment, powers [][]float64) bool {
	n := w.degrees[s.axis]
	memory := make([]float64, 5*(n+1))
	line, lineSize, b, bSize, binomials := memory[:n+1], memory[n+1:2*n+2], memory[2*n+2:3*n+3], memory[3*n+3:4*n+4], memory[4*n+4:]
	for k, term := range w.coefs {
		for v, e := range w.exps[k] {
			if v != s.axis {
				term *= powers[v][e]
			}
		}
		e := w.exps[k][s.axis]
		line[e], lineSize[e] = line[e]+term, lineSize[e]+math.Abs(term)
	}
	from := s.point[s.axis]
	b[0], bSize[0], binomials[0] = line[n], lineSize[n], 1
	for step := 1; step <= n; step++ {
		for k := step; k >= 0; k-- {
			b[k], bSize[k] = b[k]*from, bSize[k]*math.Abs(from)
			if k > 0 {
				b[k], bSize[k] = b[k]+b[k-1]*s.to, bSize[k]+bSize[k-1]*math.Abs(s.to)
				binomials[k] += binomials[k-1]
			}
			b[k], bSize[k] = b[k]+binomials[k]*line[n-step], bSize[k]+binomials[k]*lineSize[n-step]
		}
	}
	relative := float64(len(w.coefs)+6*w.total+8) * 0x1p-52
	for k, c := range b {
		if math.Abs(c) <= relative*bSize[k]+0x1p-500 || c < 0 != (b[0] < 0) {
			return false
		}
	}
	return true
}

// nearest returns the float64 nearest to x, or NaN if that would lose more than a rounding.
func nearest(x *big.Rat) float64 {
	f, _ := x.Float64()
	if x.Sign() != 0 && math.Abs(f) < 0x1p-1000 {
		return math.NaN()
	}
	return f
}
