package restate

import (
	"math/bits"
	"slices"
)

// A chain of frames A1(q1) A2(q2) ... = T has the same solutions with a frame from either end moved to
// the other side. That is found here from the equations alone: the new ones are combinations of the old
// ones and of their products with the angle's cosine and sine.

// sides returns, for each angle, the set of those that share a term with it, directly or through others.
func (s *sheet) sides(rows []row) []uint {
	sides := make([]uint, len(s.cosines))
	for _, r := range rows {
		for _, e := range r {
			set := e.key.angles()
			if set == 0 || set&^sides[bits.TrailingZeros(set)] == 0 {
				continue
			}
			for angle, side := range sides {
				if set>>angle&1 != 0 {
					set |= side
				}
			}
			for angle := range sides {
				if set>>angle&1 != 0 {
					sides[angle] = set
				}
			}
		}
	}
	return sides
}

// multiples returns the rows, and their products with an angle's cosine and sine.
func multiples(rows []row, angle int) []candidate {
	candidates := make([]candidate, 3*len(rows))
	for i, r := range rows {
		candidates[i].kept = r
		for _, e := range r {
			candidates[len(rows)+2*i].times(e, angle, cosine, false)
			candidates[len(rows)+2*i+1].times(e, angle, sine, false)
		}
	}
	return candidates
}

// move returns equivalent rows in which an angle shares no term with the others of its side, or nil.
func (s *sheet) move(rows []row, angle int, side uint) []row {
	others := side &^ (1 << angle)
	if others == 0 {
		return nil
	}
	moved := s.combinations(multiples(rows, angle), len(rows), func(k key) bool { return k.of(angle) != 0 && k.angles()&others != 0 })
	// Rows that lack the angle come with their multiples, which say no more.
	without := s.independent(nil, s.combinations(plainCandidates(moved), 1, func(k key) bool { return k.of(angle) != 0 }))
	moved = append(without, s.independent(multiples(without, angle), moved)...)
	if len(moved) < len(rows) || len(moved) > 2*len(rows) || len(s.independent(multiples(moved, angle), rows)) > 0 {
		return nil
	}
	return moved
}

// independent returns those rows that are no combination of the given candidates and the rows before them.
func (s *sheet) independent(given []candidate, rows []row) (kept []row) {
	for i, isNew := range s.novelty(given, rows) {
		if isNew {
			kept = append(kept, rows[i])
		}
	}
	return kept
}

// novelty tells which rows independent returns. A row is left out only if two primes agree on that.
func (s *sheet) novelty(given []candidate, rows []row) []bool {
	all := append(slices.Clone(given), plainCandidates(rows)...)
	conditions, isNew := columns(all, func(key) bool { return true }), make([]bool, len(rows))
	for range 2 {
		c := newConditions(s.prime(), len(all), s.random)
		impose(c, conditions)
		for i, pivot := range c.rows[len(given):] {
			isNew[i] = isNew[i] || pivot != nil
		}
	}
	return isNew
}

func plainCandidates(rows []row) []candidate {
	candidates := make([]candidate, len(rows))
	for i, r := range rows {
		candidates[i].kept = r
	}
	return candidates
}

// weight estimates how hard rows are to solve: their degree, then their number of monomials in the angles.
func (s *sheet) weight(rows []row) int {
	degree, monomials := 0, 0
	for _, r := range rows {
		seen := map[uint32]bool{}
		for _, e := range r {
			seen[uint32(e.key)], degree = true, max(degree, s.count(e.key.angles()))
		}
		monomials += len(seen)
	}
	return degree<<20 + monomials
}

// maxSplits bounds the search. A chain of six frames has 21 splits.
const maxSplits = 40

// splits returns the rows and all that moves lead to, lightest first. They are told apart by the angles that have
// crossed, since two splits with the same sides may have the pose on either.
func (s *sheet) splits(rows []row) [][]row {
	found, crossed := [][]row{rows}, []uint{0}
	for i := 0; i < len(found) && len(found) < maxSplits; i++ {
		for angle, side := range s.sides(found[i]) {
			next := crossed[i] ^ 1<<angle
			if slices.Contains(crossed, next) {
				continue
			}
			if moved := s.move(found[i], angle, side); moved != nil {
				found, crossed = append(found, moved), append(crossed, next)
			}
		}
	}
	slices.SortStableFunc(found, func(a, b []row) int { return s.weight(a) - s.weight(b) })
	return found
}

// descend moves angles for as long as that lowers the degree.
func (s *sheet) descend(rows []row) (lighter []row) {
	for again := true; again; {
		again = false
		sides := s.sides(rows)
		for angle, side := range sides {
			if 2*bits.OnesCount(side) <= len(sides)+1 {
				continue
			}
			if moved := s.move(rows, angle, side); moved != nil && s.weight(moved) < s.weight(rows) {
				rows, lighter, again = moved, moved, true
				break
			}
		}
	}
	return lighter
}

// A Sum replaces an angle by its sum with another, or by their difference.
type Sum struct {
	Angle, Other int // the variables of their cosines
	Difference   bool
}

// summed rewrites rows in the new angle, and keeps the combinations that stay of degree one in each.
func (s *sheet) summed(rows []row, sum Sum, atLeast int) []row {
	angle, other := slices.Index(s.cosines, sum.Angle), slices.Index(s.cosines, sum.Other)
	candidates := make([]candidate, len(rows))
	for i, r := range rows {
		for _, e := range r {
			has := e.key.of(angle)
			if has == 0 {
				candidates[i].kept = append(candidates[i].kept, e)
				continue
			}
			// cos(a - b) = cos a cos b + sin a sin b, and sin(a - b) = sin a cos b - cos a sin b.
			candidates[i].times(e, other, cosine, false)
			candidates[i].times(entry{e.key.with(angle, has^3), e.coef}, other, sine, (has == sine) != sum.Difference)
		}
	}
	return s.combinations(candidates, atLeast, func(key) bool { return false })
}

// sums returns changes of angles that make the rows lighter, as parallel axes do.
func (s *sheet) sums(rows []row) (sums []Sum) {
	unknown := s.cosines[:s.count(s.moving)]
	for again := true; again; {
		again = false
		for _, angle := range unknown {
			for _, other := range unknown {
				for _, difference := range []bool{false, true} {
					sum := Sum{angle, other, difference}
					if angle == other || !s.mayShrink(rows, sum) {
						continue
					}
					if changed := s.summed(rows, sum, len(rows)); len(changed) == len(rows) && s.weight(changed) < s.weight(rows) {
						rows, sums, again = changed, append(sums, sum), true
					}
				}
			}
		}
	}
	return sums
}

// mayShrink is a quick test for a sum: a term with cos a cos b has its partner with sin a sin b.
func (s *sheet) mayShrink(rows []row, sum Sum) bool {
	angle, other, some := slices.Index(s.cosines, sum.Angle), slices.Index(s.cosines, sum.Other), false
	for _, r := range rows {
		for _, e := range r {
			if e.key.of(angle) != cosine || e.key.of(other) != cosine {
				continue
			}
			i, ok := slices.BinarySearchFunc(r, e.key.with(angle, sine).with(other, sine), func(e entry, k key) int { return int(int64(e.key - k)) })
			if !ok || r[i].coef.CmpAbs(e.coef) != 0 || (r[i].coef.Sign() == e.coef.Sign()) != sum.Difference {
				return false
			}
			some = true
		}
	}
	return some
}
