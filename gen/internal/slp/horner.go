package slp

import (
	"encoding/binary"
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
	parts  map[string]part
}

// A part is an evaluated polynomial with its exact leading coefficient.
type part struct {
	value bounded
	lead  *big.Rat
}

func newHorner(b *builder, variables []bounded, order []int) *horner {
	h := &horner{builder: b, order: order, parts: map[string]part{}}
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

func (h *horner) evaluate(value plan.Value) bounded {
	p := value.Poly
	if p.IsZero() {
		return bounded{signed: zero}
	}
	lead, _ := value.Coef(p.Lead()).Rat(nil)
	if p.IsConst() {
		return h.coefficient(lead)
	}
	key := shapeOf(p)
	if known, seen := h.parts[key]; seen {
		// A single term is cheaper afresh, unless it is the very same one.
		if ratio := new(big.Rat).Quo(lead, known.lead); len(p.Terms()) > 1 || ratio.IsInt() && ratio.Num().BitLen() == 1 {
			return h.product(h.coefficient(ratio), known.value)
		}
	}
	v := h.nextVariable(p)
	k, multiple, rest := splitByVariable(p, v)
	result := h.product(h.evaluate(plan.Value{Poly: multiple, Shift: value.Shift}), h.power(v, k))
	if !rest.IsZero() {
		result = h.sum(result, h.evaluate(plan.Value{Poly: rest, Shift: value.Shift}))
	}
	h.parts[key] = part{result, lead}
	return result
}

func (h *horner) nextVariable(p poly.Poly) int {
	uses := make([]int, p.Vars())
	for _, t := range p.Terms() {
		for v, e := range t.Exp {
			uses[v] += min(e, 1)
		}
	}
	for _, v := range h.order {
		if uses[v] > 0 {
			return v
		}
	}
	return slices.Index(uses, slices.Max(uses))
}

// splitByVariable writes p as x^k multiple + rest, with rest free of x, which is variable v.
func splitByVariable(p poly.Poly, v int) (k int, multiple, rest poly.Poly) {
	var with, without []poly.Term
	k = p.Degree(v)
	for _, t := range p.Terms() {
		if t.Exp[v] == 0 {
			without = append(without, t)
		} else {
			k, with = min(k, t.Exp[v]), append(with, poly.Term{Coef: t.Coef, Exp: slices.Clone(t.Exp)})
		}
	}
	for _, t := range with {
		t.Exp[v] -= k
	}
	return k, poly.New(p.Vars(), with), poly.New(p.Vars(), without)
}

// shapeOf is the same for two polynomials exactly when one is a multiple of the other.
func shapeOf(p poly.Poly) string {
	var key []byte
	for _, t := range p.Normal().Terms() {
		digits := t.Coef.Bytes()
		key = append(binary.AppendVarint(key, int64(len(digits)*t.Coef.Sign())), digits...)
		for _, e := range t.Exp {
			key = binary.AppendUvarint(key, uint64(e))
		}
	}
	return string(key)
}
