package runtime

import "slices"

// A monomialTable numbers the monomials that F4 meets, so that each is stored and compared once.
type monomialTable struct {
	entries []monomialEntry
	buckets []int32 // the first entry of each chain, or -1
	weights []uint64
	scratch monomial
	spare   []int // memory for the next entries' exponents
}

type monomialEntry struct {
	exp    monomial
	hash   uint64 // linear in the exponents, so that a product's is a sum
	mask   uint64 // that of a divisor has no other bits
	degree int32
	next   int32 // in its chain
}

func newMonomialTable(width int) monomialTable {
	t := monomialTable{scratch: make(monomial, width)}
	for weight := uint64(1); len(t.weights) < width; {
		weight = (weight ^ weight>>29) * 0x9e3779b97f4a7c15
		t.weights = append(t.weights, weight)
	}
	t.rehash(64)
	return t
}

func (t *monomialTable) bucket(hash uint64) *int32 {
	return &t.buckets[int(hash>>34)&(len(t.buckets)-1)]
}

func (t *monomialTable) rehash(size int) {
	t.buckets = make([]int32, size)
	for i := range t.buckets {
		t.buckets[i] = -1
	}
	for i := range t.entries {
		first := t.bucket(t.entries[i].hash)
		t.entries[i].next, *first = *first, int32(i)
	}
}

// number returns that of a monomial, which it copies if it is new.
func (t *monomialTable) number(exp monomial) int32 {
	var hash uint64
	for v, e := range exp {
		hash += uint64(e) * t.weights[v]
	}
	return t.numberHashed(exp, hash)
}

// shifted returns the number of m × to / from.
func (t *monomialTable) shifted(m, from, to int32) int32 {
	a, b, c := &t.entries[m], &t.entries[from], &t.entries[to]
	exp, down, up := t.scratch[:len(a.exp)], b.exp[:len(a.exp)], c.exp[:len(a.exp)]
	for v, e := range a.exp {
		exp[v] = e - down[v] + up[v]
	}
	return t.numberHashed(exp, a.hash-b.hash+c.hash)
}

func (t *monomialTable) numberHashed(exp monomial, hash uint64) int32 {
	first := t.bucket(hash)
	for m := *first; m >= 0; m = t.entries[m].next {
		if t.entries[m].hash == hash && slices.Equal(t.entries[m].exp, exp) {
			return m
		}
	}
	if len(t.spare) < len(exp) {
		t.spare = make([]int, len(exp)*(16+len(t.entries)/2))
	}
	kept, m := t.spare[:copy(t.spare, exp):len(exp)], int32(len(t.entries))
	t.entries = append(t.entries, monomialEntry{kept, hash, exp.mask(), int32(exp.degree()), *first})
	t.spare, *first = t.spare[len(exp):], m
	if len(t.entries) > len(t.buckets) {
		t.rehash(4 * len(t.buckets))
	}
	return m
}

// mask gives each variable a share of the bits, and sets as many of those as its exponent.
func (m monomial) mask() (mask uint64) {
	share := 64 / max(1, len(m))
	for v, e := range m {
		mask |= (1<<min(e, max(1, share)) - 1) << (v * max(1, share) % 64)
	}
	return mask
}

func (t *monomialTable) isDivisor(a, b int32) bool {
	return t.entries[a].mask&^t.entries[b].mask == 0 && t.entries[a].exp.divides(t.entries[b].exp)
}

// order is monomial.compare.
func (t *monomialTable) order(a, b int32) int {
	x, y := &t.entries[a], &t.entries[b]
	order := int(x.degree - y.degree)
	for v := len(x.exp) - 1; v >= 0 && order == 0; v-- {
		order = y.exp[v] - x.exp[v]
	}
	return order
}

// finitelyMany reports whether a Gröbner basis in some first variables has finitely many solutions: whether
// a power of each is among its leading monomials.
func finitelyMany(leads []monomial, variables int) bool {
	for v := 0; v < variables; v++ {
		if !slices.ContainsFunc(leads, func(m monomial) bool { return m[v] == m.degree() }) {
			return false
		}
	}
	return true
}

// standardMonomials returns, in rising order, those in some first variables that none of leads divides.
func standardMonomials(leads []monomial, width, variables, limit int) (basis []monomial, err error) {
	offer := func(m monomial) {
		if !slices.ContainsFunc(leads, func(lead monomial) bool { return lead.divides(m) }) {
			basis = append(basis, m)
		}
	}
	offer(make(monomial, width))
	for v := 0; v < variables; v++ {
		for i := 0; i < len(basis); i++ {
			if offer(basis[i].step(v, 1)); len(basis) > limit {
				return nil, errManySolutions
			}
		}
	}
	slices.SortFunc(basis, monomial.compare)
	return basis, nil
}
