package derive

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
)

// An elimination loses more digits than the model itself does: where two solutions nearly share the last unknown,
// say. Newton's method wins them back, and can be written as an identity. For a solution x and any point m,
//
//	0 = F(x) = F(m) + S(x, m)(x - m),
//
// where S holds divided differences. So x = m - S⁻¹F(m). If m is the centre of x's ball, F(m) is small and has only
// its own roundings for error, so the radius of x in S hardly matters.

// maxNewton is the most unknowns and angles that get such a step. Minors solve for them, without pivots.
const maxNewton = 5

// A correction is an unknown as a sum of its centre and a small step.
type correction struct{ centre, step tape.Value }

// newton returns a correction for each unknown's value, or nil unless the model has as many equations as unknowns.
func (s *state) newton(values []tape.Value) []correction {
	var moving []int // the real unknowns, and the cosines
	centres := slices.Clone(values)
	for v := range values {
		if slices.ContainsFunc(s.surds, func(surd restate.Surd) bool { return surd.Var == v }) {
			continue
		}
		if centres[v] = s.Centre(values[v], s.random); !slices.Contains(s.cosines, v-1) {
			moving = append(moving, v)
		}
	}
	if len(s.model.Equations) != len(values) || len(values) < 2 || len(moving) > maxNewton {
		return nil
	}
	// The step of each unknown is base + τ × heading, with one τ for an angle: its circle fixes the part along the radius.
	base, heading := make([]tape.Value, len(values)), make([]tape.Value, len(values))
	for _, v := range moving {
		if heading[v] = tape.One; slices.Contains(s.cosines, v) {
			residual, slopes := s.slopes(s.circle(v), values, centres)
			inverse, _ := s.Inv(s.Dot(product(slopes[v], slopes[v]), product(slopes[v+1], slopes[v+1])))
			excess := s.Mul(residual.Neg(), inverse)
			base[v], base[v+1], heading[v], heading[v+1] = s.Mul(excess, slopes[v]), s.Mul(excess, slopes[v+1]), slopes[v+1].Neg(), slopes[v]
		}
	}
	var matrix [][]tape.Value
	for _, equation := range s.model.Equations {
		list := s.coefficients(equation, s.unknowns)
		residual, slopes := s.slopes(s.recorded(list, s.unitOf(list)), values, centres)
		var entries []tape.Value
		for _, v := range moving {
			terms := []tape.Term{product(slopes[v], heading[v])}
			if slices.Contains(s.cosines, v) {
				terms = append(terms, product(slopes[v+1], heading[v+1]))
			}
			entries = append(entries, s.Dot(terms...))
		}
		known := []tape.Term{product(residual.Neg(), tape.One)}
		for v := range values {
			known = append(known, product(slopes[v].Neg(), base[v]))
		}
		if slices.Max(entries) != tape.Zero { // or else it is a circle, or a surd's
			matrix = append(matrix, append(entries, s.Dot(known...)))
		}
	}
	if len(matrix) != len(moving) {
		return nil
	}
	results, _, ok := s.Solve(matrix)
	if !ok {
		return nil
	}
	corrections := make([]correction, len(values))
	for v := range values {
		corrections[v].centre = centres[v]
		if i := slices.IndexFunc(moving, func(w int) bool { return w == v || w == v-1 && slices.Contains(s.cosines, w) }); i >= 0 {
			corrections[v].step = s.Dot(product(base[v], tape.One), product(results[i][0], heading[v]))
		}
	}
	return corrections
}

// slopes returns p(m), and values with p(x) - p(m) = Σ slopes[v] (x[v] - m[v]). By Horner's rule, p = v q + r gives
// p(x) - p(m) = (x[v] - m[v]) q(m) + x[v] (q(x) - q(m)) + r(x) - r(m).
func (r *ring) slopes(p polynomial, x, m []tape.Value) (value tape.Value, slopes []tape.Value) {
	var total []tape.Term
	terms := make([][]tape.Term, len(x))
	for _, v := range r.support(p).list() {
		var q polynomial
		q, p = r.factorOut(p, v)
		if len(q) == 0 {
			continue
		}
		inner, innerSlopes := r.slopes(q, x, m)
		total, terms[v] = append(total, product(inner, m[v])), append(terms[v], product(inner, tape.One))
		for w, slope := range innerSlopes {
			terms[w] = append(terms[w], product(slope, x[v]))
		}
	}
	for _, own := range terms {
		slopes = append(slopes, r.Dot(own...))
	}
	return r.Dot(append(total, product(p.coefficient(0), tape.One))...), slopes
}
