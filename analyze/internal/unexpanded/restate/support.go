package restate

import (
	"math/bits"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// groups returns the set of a monomial's angles, followed by its other unknowns.
func (s *source) groups(k key) uint {
	set, next := k.angles(), len(s.cosines)
	for v := 0; v < s.unknowns; v++ {
		if slices.Contains(s.cosines, v) {
			v++
			continue
		}
		if s.rests[k>>32][v] > 0 {
			set |= 1 << next
		}
		next++
	}
	return set
}

// consequences returns, for each split and each set of unknowns, the combinations that use just those.
func (s *source) consequences(splits [][]row) (all []row) {
	var sets []uint
	for set := uint(1); set < 1<<(s.unknowns-len(s.cosines)); set++ {
		sets = append(sets, set)
	}
	slices.SortStableFunc(sets, func(a, b uint) int { return bits.OnesCount(a) - bits.OnesCount(b) })
	for _, rows := range splits {
		if len(rows) > 0 {
			all = append(all, s.bySupport(rows, sets)...)
		}
	}
	slices.SortStableFunc(all, bySize)
	var distinct []row
	for _, r := range all {
		if !slices.ContainsFunc(distinct, func(other row) bool {
			return slices.EqualFunc(r, other, func(a, b entry) bool {
				return a.key == b.key && a.coef.CmpAbs(b.coef) == 0 && a.coef.Sign()*r[0].coef.Sign() == b.coef.Sign()*other[0].coef.Sign()
			})
		}) {
			distinct = append(distinct, r)
		}
	}
	return distinct
}

// bySupport returns, for each of the sets in turn, the combinations of rows that use just its unknowns and
// do not follow from those of its subsets.
func (s *source) bySupport(rows []row, sets []uint) (found []row) {
	// The monomials of each set of unknowns come down to a few independent columns.
	f, bySet := zp.RandomPrime(s.random), map[uint][]candidate{}
	for i, r := range rows {
		for _, e := range r {
			set := s.groups(e.key)
			if bySet[set] == nil {
				bySet[set] = make([]candidate, len(rows))
			}
			bySet[set][i].kept = append(bySet[set][i].kept, e)
		}
	}
	needed := map[uint][][]entry{}
	for _, set := range sets {
		needed[set] = impose(newConditions(f, len(rows), s.random), columns(bySet[set], func(key) bool { return true }))
	}
	var supports []uint
	var vectors [][]uint64
	for _, set := range sets {
		c, within := newConditions(f, len(rows), s.random), newConditions(f, len(rows), s.random)
		var outside [][]entry
		for _, other := range sets {
			if other&^set != 0 {
				outside = append(outside, impose(c, needed[other])...)
			}
		}
		for i, support := range supports {
			if support&^set == 0 {
				within.Require(vectors[i])
			}
		}
		if within.rank == c.Free() {
			continue
		}
		for _, factors := range Kernel(len(rows), 1, s.random, func(c *Conditions) { impose(c, outside) }) {
			vector, summands := make([]uint64, len(rows)), make([]summand, len(rows))
			for i, factor := range factors {
				vector[i], summands[i] = f.FromInt(factor), summand{rows[i], factor}
			}
			if within.Require(vector) {
				found, supports, vectors = append(found, sumOf(summands)), append(supports, set), append(vectors, vector)
			}
		}
	}
	return found
}
