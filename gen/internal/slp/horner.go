package slp

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/gen/internal/plan"
)

// A horner evaluates polynomials by Horner's rule in several variables, and reuses any part that is a
// multiple of one that it has already evaluated.
type horner struct {
	*builder
	order  []int       // the variables, outermost first; nil takes the most frequent one at each step
	powers [][]bounded // powers[v][k] is variable v to the power k+1
	parts  map[uint64][]evaluated
}

// A part is some terms of a polynomial, in their order, divided by a monomial and times 2^shift.
type part struct {
	terms   []poly.Term
	divisor []int
	shift   int
}

type evaluated struct {
	part
	value bounded
}

func newHorner(b *builder, variables []bounded, order []int) *horner {
	h := &horner{builder: b, order: order, parts: map[uint64][]evaluated{}}
	for _, v := range variables {
		h.powers = append(h.powers, []bounded{v})
	}
	return h
}

func (h *horner) power(v, k int) bounded {
	for n := len(h.powers[v]) + 1; n <= k; n++ {
		h.powers[v] = append(h.powers[v], h.product(h.powers[v][n/2-1], h.powers[v][n-n/2-1]))
	}
	return h.powers[v][k-1]
}

// evaluate multiplies out the factors of a value.
func (h *horner) evaluate(factors []plan.Value) bounded {
	if factors[0].Poly.IsZero() {
		return bounded{signed: zero}
	}
	var product bounded
	for i, f := range factors {
		if value := h.evaluatePart(part{f.Poly.Terms(), make([]int, len(h.powers)), f.Shift}); i == 0 {
			product = value
		} else {
			product = h.product(product, value)
		}
	}
	return product
}

func (h *horner) evaluatePart(p part) bounded {
	lead := p.terms[0].Coef
	if slices.Equal(p.terms[0].Exp, p.divisor) {
		return h.coefficient(lead, big.NewInt(1), p.shift)
	}
	key := p.shape()
	for _, known := range h.parts[key] {
		// A single term is cheaper afresh, unless it is the very same one.
		if p.isMultipleOf(known.part) && (len(p.terms) > 1 || p.shift == known.shift && lead.CmpAbs(known.terms[0].Coef) == 0) {
			return h.product(h.coefficient(lead, known.terms[0].Coef, p.shift-known.shift), known.value)
		}
	}
	v := h.nextVariable(p)
	k, multiple, rest := p.split(v)
	result := h.product(h.evaluatePart(multiple), h.power(v, k))
	if len(rest.terms) > 0 {
		result = h.sum(result, h.evaluatePart(rest))
	}
	h.parts[key] = append(h.parts[key], evaluated{p, result})
	return result
}

func (h *horner) nextVariable(p part) int {
	uses := make([]int, len(p.divisor))
	for _, t := range p.terms {
		for v, e := range t.Exp {
			uses[v] += min(e-p.divisor[v], 1)
		}
	}
	for _, v := range h.order {
		if uses[v] > 0 {
			return v
		}
	}
	return slices.Index(uses, slices.Max(uses))
}

// split writes p as x^k multiple + rest, with rest free of x, which is variable v.
func (p part) split(v int) (k int, multiple, rest part) {
	multiple, rest = part{nil, slices.Clone(p.divisor), p.shift}, part{nil, p.divisor, p.shift}
	for _, t := range p.terms {
		if e := t.Exp[v] - p.divisor[v]; e == 0 {
			rest.terms = append(rest.terms, t)
		} else if multiple.terms = append(multiple.terms, t); k == 0 || e < k {
			k = e
		}
	}
	multiple.divisor[v] += k
	return k, multiple, rest
}

// shape is a hash of the monomials, and of the coefficients' signs relative to the first.
func (p part) shape() (hash uint64) {
	const multiplier = 0x9e3779b97f4a7c15
	for _, t := range p.terms {
		hash = hash*multiplier + uint64(t.Coef.Sign()*p.terms[0].Coef.Sign())
		for v, e := range t.Exp {
			hash = hash*multiplier + uint64(e-p.divisor[v])
		}
	}
	if len(p.terms) > 1 { // the ratio of two coefficients, to a few bits, keeps dense parts apart
		ratio := new(big.Float).SetPrec(24).Quo(new(big.Float).SetInt(p.terms[1].Coef), new(big.Float).SetInt(p.terms[0].Coef))
		exp := ratio.MantExp(ratio)
		digits, _ := ratio.SetMantExp(ratio, 24).Int64()
		hash = (hash*multiplier+uint64(digits))*multiplier + uint64(exp)
	}
	return hash
}

func (p part) isMultipleOf(q part) bool {
	var left, right big.Int
	return slices.EqualFunc(p.terms, q.terms, func(a, b poly.Term) bool {
		for v := range a.Exp {
			if a.Exp[v]-p.divisor[v] != b.Exp[v]-q.divisor[v] {
				return false
			}
		}
		return left.Mul(a.Coef, q.terms[0].Coef).Cmp(right.Mul(b.Coef, p.terms[0].Coef)) == 0
	})
}
