package plan

import (
	"math/bits"
	"slices"
)

// mergeVotes adds up the votes on the same tests, and drops those that cannot change the count.
func (p *Plan) mergeVotes() {
	slices.SortStableFunc(p.Votes, func(a, b Vote) int { return slices.Compare(a.Tests, b.Tests) })
	var merged []Vote
	for _, v := range p.Votes {
		if last := len(merged) - 1; last >= 0 && slices.Equal(merged[last].Tests, v.Tests) {
			merged[last].Weight += v.Weight
		} else {
			merged = append(merged, v)
		}
	}
	p.Votes = slices.DeleteFunc(merged, func(v Vote) bool { return v.Weight == 0 || len(v.Tests) == 0 })
}

// voters returns the tests that votes read, in rising order.
func (p *Plan) voters() []int {
	var voters []int
	for _, v := range p.Votes {
		voters = append(voters, v.Tests...)
	}
	slices.Sort(voters)
	return slices.Compact(voters)
}

// pruneByCounts stops reading tests that only tell apart patterns of signs whose counts do not occur.
//
// A point that the plan decides has the count of all points close by, among them points where the
// dropped tests are non-zero. Their pattern has a count that occurs on an open set.
func (p *Plan) pruneByCounts(counts []int, essential []bool) {
	const maxEnumerated, maxKept = 14, 4
	voters := p.voters()
	if len(p.Matrices) > 0 || len(voters) > maxEnumerated {
		return
	}
	totals := map[int]int{} // by pattern, whose bit k is set if voter k is negative
	for pattern := range 1 << len(voters) {
		total := p.total(func(test int) bool { return pattern>>slices.Index(voters, test)&1 == 1 })
		if total%(1<<p.Halvings) == 0 && slices.Contains(counts, total>>p.Halvings) {
			totals[pattern] = total >> p.Halvings
		}
	}
	kept, saved := 1<<len(voters)-1, false
	for k := len(voters) - 1; k >= 0; k-- {
		if fewer, same := forget(totals, k); same {
			totals, kept, saved = fewer, kept&^(1<<k), saved || !essential[voters[k]]
		}
	}
	if saved && bits.OnesCount(uint(kept)) <= maxKept {
		p.setVotes(totals, kept, voters)
	}
}

// total returns the offset plus the votes cast.
func (p *Plan) total(negative func(test int) bool) int {
	total := p.Offset
	for _, v := range p.Votes {
		cast := false
		for _, test := range v.Tests {
			cast = cast != negative(test)
		}
		if cast {
			total += v.Weight
		}
	}
	return total
}

// forget clears bit k of every pattern, and reports whether each then still has one count.
func forget(counts map[int]int, k int) (map[int]int, bool) {
	fewer := map[int]int{}
	for pattern, count := range counts {
		if other, seen := counts[pattern^1<<k]; seen && other != count {
			return nil, false
		}
		fewer[pattern&^(1<<k)] = count
	}
	return fewer, true
}

// setVotes writes a count for each pattern of the kept voters as its Walsh series: with m voters,
// 2^m count(x) = Σ_s c_s (-1)^|s∩x|, where c_s = Σ_x count(x) (-1)^|s∩x|.
func (p *Plan) setVotes(counts map[int]int, kept int, voters []int) {
	p.Votes, p.Offset, p.Halvings = nil, 0, bits.OnesCount(uint(kept))
	for subset := range kept + 1 {
		if subset&^kept != 0 {
			continue
		}
		coefficient := 0
		for pattern, count := range counts {
			coefficient += count * (1 - 2*(bits.OnesCount(uint(subset&pattern))&1))
		}
		vote := Vote{Weight: -2 * coefficient}
		for k, test := range voters {
			if subset>>k&1 == 1 {
				vote.Tests = append(vote.Tests, test)
			}
		}
		p.Offset, p.Votes = p.Offset+coefficient, append(p.Votes, vote)
	}
	p.mergeVotes()
}

// dropIdleTests removes the tests that are neither essential nor read, and the values left unused.
func (p *Plan) dropIdleTests(essential []bool) {
	var values []Value
	moved := map[int]int{}
	keep := func(value *int) {
		if _, seen := moved[*value]; !seen {
			moved[*value], values = len(values), append(values, p.Values[*value])
		}
		*value = moved[*value]
	}
	var tests []Test
	voters, renumbered := p.voters(), make([]int, len(p.Tests))
	for i, t := range p.Tests {
		if essential[i] || slices.Contains(voters, i) {
			keep(&t.Value)
			renumbered[i], tests = len(tests), append(tests, t)
		}
	}
	for _, v := range p.Votes {
		for k, test := range v.Tests {
			if test >= firstMatrix {
				v.Tests[k] = len(tests) + test - firstMatrix
			} else {
				v.Tests[k] = renumbered[test]
			}
		}
	}
	for _, m := range p.Matrices {
		for _, row := range m.Entries {
			for j := range row {
				keep(&row[j].Value)
			}
		}
	}
	p.Values, p.Tests = values, tests
}

// reduceWeights cancels the powers of two that the weights share with the divisor.
func (p *Plan) reduceWeights() {
	all := p.Offset | 1<<p.Halvings
	for _, v := range p.Votes {
		all |= v.Weight
	}
	for _, m := range p.Matrices {
		all |= m.Weight
	}
	common := bits.TrailingZeros(uint(all))
	p.Offset, p.Halvings = p.Offset>>common, p.Halvings-common
	for i := range p.Votes {
		p.Votes[i].Weight >>= common
	}
	for i := range p.Matrices {
		p.Matrices[i].Weight >>= common
	}
}
