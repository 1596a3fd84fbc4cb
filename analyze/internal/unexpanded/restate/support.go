package restate

import (
	"math/bits"
	"slices"
)

// groups returns the set of a monomial's unknown angles, followed by its other unknowns.
func (s *source) groups(k key) uint {
	set := k.angles() & s.moving
	for i, v := range s.plain {
		if s.rests[k>>32][v] > 0 {
			set |= 1 << (s.count(s.moving) + i)
		}
	}
	return set
}

// consequences returns, for each split and each set of unknowns, the combinations that use just those.
// It also returns those that may place one point: three in three unknowns.
func (s *source) consequences(splits [][]row) (distinct []row, points [][]row) {
	var all []row
	var sets []uint
	for set := uint(1); set < 1<<(s.count(s.moving)+len(s.plain)); set++ {
		sets = append(sets, set)
	}
	slices.SortStableFunc(sets, func(a, b uint) int { return bits.OnesCount(a) - bits.OnesCount(b) })
	for _, rows := range splits {
		if len(rows) == 0 {
			continue
		}
		found := s.thinned(s.bySupport(rows, sets))
		all = append(all, found...)
		for _, point := range s.triples(found, sets) {
			if !slices.ContainsFunc(points, func(other []row) bool { return slices.EqualFunc(point, other, sameRow) }) {
				points = append(points, point)
			}
		}
	}
	slices.SortStableFunc(all, bySize)
	for _, r := range all {
		if !slices.ContainsFunc(distinct, func(other row) bool { return sameRow(r, other) }) {
			distinct = append(distinct, r)
		}
	}
	return distinct, points
}

// sameRow reports whether two rows are equal but for their signs.
func sameRow(r, other row) bool {
	return slices.EqualFunc(r, other, func(a, b entry) bool {
		return a.key == b.key && a.coef.CmpAbs(b.coef) == 0 && a.coef.Sign()*r[0].coef.Sign() == b.coef.Sign()*other[0].coef.Sign()
	})
}

// triples returns the rows in each set of three unknowns, where there are three and they use them all.
func (s *source) triples(rows []row, sets []uint) (found [][]row) {
	supports := make([]uint, len(rows))
	for i, r := range rows {
		for _, e := range r {
			supports[i] |= s.groups(e.key)
		}
	}
	for _, set := range sets {
		var within []row
		var used uint
		for i, support := range supports {
			if support&^set == 0 {
				within, used = append(within, rows[i]), used|support
			}
		}
		if bits.OnesCount(set) == 3 && used == set && len(within) == 3 {
			found = append(found, within)
		}
	}
	return found
}

// bySupport returns, for each of the sets in turn, the combinations of rows that use just its unknowns and
// do not follow from those of its subsets.
func (s *source) bySupport(rows []row, sets []uint) (found []row) {
	// The monomials of each set of unknowns come down to a few independent columns.
	f, bySet := s.prime(), map[uint][]candidate{}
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
		for _, factors := range Kernel(len(rows), 1, s.random, s.prime, func(c *Conditions) { impose(c, outside) }) {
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
