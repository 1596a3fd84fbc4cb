package poly

import (
	"maps"
	"math/big"
	"math/bits"
	"slices"
)

// A packing numbers monomials in a mixed radix, so that keys add as monomials multiply and compare
// as they do. Entry v is one more than the largest exponent of variable v.
type packing []int

func (radix packing) fits() bool {
	size := uint64(1)
	for _, r := range radix {
		var over uint64
		if over, size = bits.Mul64(size, uint64(r)); over != 0 {
			return false
		}
	}
	return true
}

func (radix packing) keys(p Poly) []uint64 {
	keys := make([]uint64, len(p.terms))
	for i, t := range p.terms {
		for v, e := range t.Exp {
			keys[i] = keys[i]*uint64(radix[v]) + uint64(e)
		}
	}
	return keys
}

func (radix packing) exponents(key uint64) []int {
	exp := make([]int, len(radix))
	for v := len(radix) - 1; v >= 0; v-- {
		exp[v], key = int(key%uint64(radix[v])), key/uint64(radix[v])
	}
	return exp
}

// Mul returns p times q.
func (p Poly) Mul(q Poly) Poly {
	if len(p.terms) > len(q.terms) {
		p, q = q, p
	}
	switch len(p.terms) {
	case 0:
		return Poly{vars: max(p.vars, q.vars)}
	case 1:
		return q.mulTerm(p.terms[0])
	}
	radix := make(packing, p.vars)
	for v := range radix {
		radix[v] = p.Degree(v) + q.Degree(v) + 1
	}
	if !radix.fits() {
		half := len(p.terms) / 2
		return q.Mul(Poly{p.vars, p.terms[:half]}).Add(q.Mul(Poly{p.vars, p.terms[half:]}))
	}
	sums, product, qKeys := make(map[uint64]*big.Int, 2*len(q.terms)), new(big.Int), radix.keys(q)
	for i, pKey := range radix.keys(p) {
		for j, qKey := range qKeys {
			if total := sums[pKey+qKey]; total != nil {
				total.Add(total, product.Mul(p.terms[i].Coef, q.terms[j].Coef))
			} else {
				sums[pKey+qKey] = new(big.Int).Mul(p.terms[i].Coef, q.terms[j].Coef)
			}
		}
	}
	terms := make([]Term, 0, len(sums))
	for _, key := range slices.Backward(slices.Sorted(maps.Keys(sums))) {
		if c := sums[key]; c.Sign() != 0 {
			terms = append(terms, Term{c, radix.exponents(key)})
		}
	}
	return Poly{p.vars, terms}
}

func (p Poly) mulTerm(m Term) Poly {
	product := p.Scale(m.Coef)
	if sum(m.Exp) == 0 {
		return product
	}
	for i, t := range product.terms {
		exp := slices.Clone(t.Exp)
		for v, e := range m.Exp {
			exp[v] += e
		}
		product.terms[i].Exp = exp
	}
	return product
}

// Div returns p / q and true if the non-zero q divides p over the integers.
func (p Poly) Div(q Poly) (Poly, bool) {
	if p.IsZero() {
		return p, true
	}
	radix, room := make(packing, p.vars), make([]int, p.vars)
	for v := range radix {
		radix[v] = p.Degree(v) + 1
		if room[v] = radix[v] - 1 - q.Degree(v); room[v] < 0 {
			return Poly{}, false
		}
	}
	if !radix.fits() {
		return p.divUnpacked(q, room)
	}
	pending, qKeys := keyHeap(radix.keys(p)), radix.keys(q) // a falling list is already a heap
	rest := make(map[uint64]*big.Int, len(p.terms))
	for i, key := range pending {
		rest[key] = new(big.Int).Set(p.terms[i].Coef)
	}
	var terms []Term
	product := new(big.Int)
	for len(pending) > 0 {
		key := pending.popLargest()
		c := rest[key]
		delete(rest, key)
		if c.Sign() == 0 {
			continue
		}
		t, ok := divTerm(Term{c, radix.exponents(key)}, q.terms[0], room)
		if !ok {
			return Poly{}, false
		}
		terms = append(terms, t)
		for j := 1; j < len(qKeys); j++ {
			at := key - qKeys[0] + qKeys[j]
			total := rest[at]
			if total == nil {
				total = new(big.Int)
				rest[at] = total
				pending.push(at)
			}
			total.Sub(total, product.Mul(t.Coef, q.terms[j].Coef))
		}
	}
	return Poly{p.vars, terms}, true
}

func (p Poly) divUnpacked(q Poly, room []int) (Poly, bool) {
	var terms []Term
	for !p.IsZero() {
		t, ok := divTerm(p.terms[0], q.terms[0], room)
		if !ok {
			return Poly{}, false
		}
		terms, p = append(terms, t), p.Sub(q.mulTerm(t))
	}
	return Poly{p.vars, terms}, true
}

// divTerm returns a / b if that is a term whose exponents are at most room.
func divTerm(a, b Term, room []int) (Term, bool) {
	exp := make([]int, len(room))
	for v := range exp {
		if exp[v] = a.Exp[v] - b.Exp[v]; exp[v] < 0 || exp[v] > room[v] {
			return Term{}, false
		}
	}
	c, remainder := new(big.Int).QuoRem(a.Coef, b.Coef, new(big.Int))
	return Term{c, exp}, remainder.Sign() == 0
}

// keyHeap is a binary heap with its largest key first. container/heap would box every key.
type keyHeap []uint64

func (h *keyHeap) push(key uint64) {
	keys := append(*h, key)
	for i := len(keys) - 1; i > 0 && keys[(i-1)/2] < key; i = (i - 1) / 2 {
		keys[i], keys[(i-1)/2] = keys[(i-1)/2], key
	}
	*h = keys
}

func (h *keyHeap) popLargest() uint64 {
	keys, last := *h, len(*h)-1
	largest := keys[0]
	keys[0] = keys[last]
	for i, child := 0, 1; child < last; i, child = child, 2*child+1 {
		if child+1 < last && keys[child+1] > keys[child] {
			child++
		}
		if keys[i] >= keys[child] {
			break
		}
		keys[i], keys[child] = keys[child], keys[i]
	}
	*h = keys[:last]
	return largest
}
