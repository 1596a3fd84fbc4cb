package model

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A square says that a slot is the square root of a number: the imaginary unit, or a surd. The surds
// √2 and √3 give the sine and cosine of every multiple of 15°.
type square struct {
	slot  int
	value int64
}

// reduced returns p with no power of such a slot. The result is zero only if its value is.
func (r *ring) reduced(p poly.Poly) poly.Poly {
	for _, s := range r.squares {
		if p.Degree(s.slot) < 2 {
			continue
		}
		terms := slices.Clone(p.Terms())
		for i, t := range terms {
			if k := t.Exp[s.slot]; k > 1 {
				factor := new(big.Int).Exp(big.NewInt(s.value), big.NewInt(int64(k/2)), nil)
				terms[i] = poly.Term{Coef: factor.Mul(factor, t.Coef), Exp: slices.Clone(t.Exp)}
				terms[i].Exp[s.slot] = k % 2
			}
		}
		p = poly.New(r.vars, terms)
	}
	return p
}

// afterProducts returns num/den for products of polynomials with no common factor. Reducing them may have made one.
func (r *ring) afterProducts(num, den poly.Poly) fraction {
	if len(r.squares) == 0 {
		return fraction{num, den}
	}
	return r.quotient(num, den)
}

// usesOnly reports whether each slot that p uses is allowed.
func usesOnly(p poly.Poly, allowed func(slot int) bool) bool {
	for _, t := range p.Terms() {
		for slot, k := range t.Exp {
			if k > 0 && !allowed(slot) {
				return false
			}
		}
	}
	return true
}

func (r *ring) hasSquare(slot int) bool {
	return slices.ContainsFunc(r.squares, func(s square) bool { return s.slot == slot })
}

// isNumber reports whether p has one value, wherever the unknowns and parameters are.
func (l *lowering) isNumber(p poly.Poly) bool {
	return usesOnly(p, func(slot int) bool { return slot == l.pi || l.hasSquare(slot) })
}

// rationalised clears a denominator that has only surds and the imaginary unit, by its conjugates.
func (r *ring) rationalised(f fraction) fraction {
	if f.den.IsConst() || !usesOnly(f.den, r.hasSquare) {
		return f
	}
	for _, s := range r.squares {
		if f.den.Degree(s.slot) > 0 {
			conjugate := f.den.Substitute(s.slot, poly.Var(r.vars, s.slot).Neg(), r.one)
			f = fraction{r.times(f.num, conjugate), r.times(f.den, conjugate)}
		}
	}
	return r.quotient(f.num, f.den)
}

// signOfNumber returns the sign of a real polynomial in surds.
func (r *ring) signOfNumber(p poly.Poly) int {
	for _, s := range r.squares {
		if p.Degree(s.slot) > 0 {
			even, odd := r.byRoot(p, s.slot, r.integer(s.value))
			first, second := r.signOfNumber(even.num), r.signOfNumber(odd.num)
			if first == 0 || first == second || r.exceeded != "" {
				return second
			}
			return first * r.signOfNumber(r.sub(r.square(even), r.mul(r.square(odd), r.integer(s.value))).num)
		}
	}
	return p.Lead().Sign()
}

// surd returns √n. Unlike a root that the text has, it becomes an unknown only if a relation is left with it.
func (l *lowering) surd(n int64, at syntax.Pos) fraction {
	index := l.rootIndex(l.integer(n), at, func() string { return strconv.FormatInt(n, 10) })
	if index < 0 {
		return l.integer(1)
	}
	slot := l.roots[index].slot
	if !l.hasSquare(slot) {
		l.squares = append(l.squares, square{slot, n})
	}
	return l.variable(slot)
}

// settleSurds drops each surd that is a factor of a part, and adds those that are left to what the comparison needs.
func (l *lowering) settleSurds(c *comparison) {
	for index, r := range l.roots {
		if !l.hasSquare(r.slot) {
			continue
		}
		used := slices.ContainsFunc(c.needs.divisors, func(i int) bool { return l.divisors[i].Degree(r.slot) > 0 }) ||
			slices.ContainsFunc(c.needs.roots, func(i int) bool { return l.roots[i].radicand.uses(r.slot) })
		for i, part := range c.parts {
			if part.Poly.Degree(r.slot) <= 0 {
				continue
			}
			if coeffs := part.Poly.Coeffs(r.slot); len(coeffs) == 2 && coeffs[0].IsZero() {
				c.parts[i].Poly = coeffs[1]
			} else {
				used = true
			}
		}
		if used {
			c.needs.include(needs{roots: []int{index}})
		}
	}
}
