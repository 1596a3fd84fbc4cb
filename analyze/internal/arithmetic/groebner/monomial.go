package groebner

import (
	"math/rand/v2"
	"slices"
)

// A monomial is an index into a table.
type monomial = int32

// A table interns monomials. Each is a row that holds, block by block, the block's degree and then its
// exponents from the last variable to the first, so that rows add as monomials multiply and compare
// at their first difference.
type table struct {
	width    int
	slot     []int    // of each variable in a row
	isDegree []bool   // of each place in a row
	weights  []uint64 // a row's hash is linear, so a product's is a sum

	rows    []int32
	hashes  []uint64
	masks   []uint64 // a divisor's mask is a subset of its multiple's
	degrees []int
	buckets []monomial // open addressing; -1 is free
	scratch []int32
}

func newTable(order Order) *table {
	t := &table{buckets: slices.Repeat([]monomial{-1}, 256)}
	for _, size := range order {
		t.isDegree = append(append(t.isDegree, true), make([]bool, size)...)
		for v := range size {
			t.slot = append(t.slot, t.width+size-v)
		}
		t.width += size + 1
	}
	random := rand.NewPCG(1, 1)
	for range t.width {
		t.weights = append(t.weights, random.Uint64())
	}
	t.scratch = make([]int32, t.width)
	return t
}

func (t *table) row(m monomial) []int32 { return t.rows[int(m)*t.width : (int(m)+1)*t.width] }

func (t *table) exponents(m monomial) []int {
	exp := make([]int, len(t.slot))
	for v, at := range t.slot {
		exp[v] = int(t.row(m)[at])
	}
	return exp
}

func (t *table) fromExponents(exp []int) monomial {
	for v, at := range t.slot {
		t.scratch[at] = int32(exp[v])
	}
	return t.sumAndIntern()
}

func (t *table) lcm(a, b monomial) monomial {
	rowB := t.row(b)
	for i, e := range t.row(a) {
		t.scratch[i] = max(e, rowB[i])
	}
	return t.sumAndIntern()
}

func (t *table) mul(a, b monomial) monomial {
	rowB := t.row(b)
	for i, e := range t.row(a) {
		t.scratch[i] = e + rowB[i]
	}
	return t.intern(t.hashes[a] + t.hashes[b])
}

func (t *table) quo(a, b monomial) monomial {
	rowB := t.row(b)
	for i, e := range t.row(a) {
		t.scratch[i] = e - rowB[i]
	}
	return t.intern(t.hashes[a] - t.hashes[b])
}

func (t *table) divides(a, b monomial) bool {
	if t.masks[a]&^t.masks[b] != 0 {
		return false
	}
	rowB := t.row(b)
	for i, e := range t.row(a) {
		if e > rowB[i] {
			return false
		}
	}
	return true
}

func (t *table) compare(a, b monomial) int {
	rowB := t.row(b)
	for i, e := range t.row(a) {
		if d := int(e - rowB[i]); d != 0 {
			if t.isDegree[i] {
				return d
			}
			return -d
		}
	}
	return 0
}

// sumAndIntern fills in the block degrees of the scratch row and returns its monomial.
func (t *table) sumAndIntern() monomial {
	var hash uint64
	var degree int32
	for i := t.width - 1; i >= 0; i-- {
		if t.isDegree[i] {
			t.scratch[i], degree = degree, 0
		} else {
			degree += t.scratch[i]
		}
		hash += uint64(t.scratch[i]) * t.weights[i]
	}
	return t.intern(hash)
}

// intern returns the monomial of the scratch row, whose hash is given.
func (t *table) intern(hash uint64) monomial {
	at := t.home(hash)
	for ; t.buckets[at] >= 0; at = (at + 1) & (len(t.buckets) - 1) {
		if m := t.buckets[at]; t.hashes[m] == hash && slices.Equal(t.row(m), t.scratch) {
			return m
		}
	}
	var mask uint64
	degree, share := 0, max(1, 64/max(1, len(t.slot)))
	for v, place := range t.slot {
		e := int(t.scratch[place])
		degree += e
		mask |= (1<<min(e, share) - 1) << (v * share % 64)
	}
	m := monomial(len(t.hashes))
	t.buckets[at] = m
	t.rows, t.hashes = append(t.rows, t.scratch...), append(t.hashes, hash)
	t.masks, t.degrees = append(t.masks, mask), append(t.degrees, degree)
	if 2*len(t.hashes) > len(t.buckets) {
		t.grow()
	}
	return m
}

func (t *table) home(hash uint64) int { return int(hash>>33) & (len(t.buckets) - 1) }

func (t *table) grow() {
	t.buckets = slices.Repeat([]monomial{-1}, 4*len(t.buckets))
	for m, hash := range t.hashes {
		at := t.home(hash)
		for t.buckets[at] >= 0 {
			at = (at + 1) & (len(t.buckets) - 1)
		}
		t.buckets[at] = monomial(m)
	}
}
