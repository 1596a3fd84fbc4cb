package prelude

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/program"
)

const lanes = 4

// A batch is one inverse, or sums that do not depend on one another.
type batch []*program.Step

func (b batch) length() (terms int) {
	for _, s := range b {
		terms = max(terms, len(s.Terms))
	}
	return terms
}

// schedule takes first the step with the longest way still to go, and fills its batch with urgent sums of like
// length. So the steps that need the most precision come early.
func (h *head) schedule() (batches []batch) {
	heights, missing, readers := make([]int, h.values), make([]int, h.values), make([][]*program.Step, h.values)
	computed := make([]bool, h.values)
	var ready []*program.Step
	for i := range h.steps {
		s := &h.steps[i]
		s.Uses(func(v int) {
			if computed[v] {
				missing[s.Dest], readers[v] = missing[s.Dest]+1, append(readers[v], s)
			}
		})
		if computed[s.Dest] = true; missing[s.Dest] == 0 {
			ready = append(ready, s)
		}
	}
	for _, s := range slices.Backward(h.steps) {
		s.Uses(func(v int) { heights[v] = max(heights[v], heights[s.Dest]+1) })
	}
	take := func(b batch, penalty func(*program.Step) int) batch {
		best, least := -1, 0
		for i, s := range ready {
			if len(b) > 0 && s.Op != program.Sum {
				continue
			}
			if score := penalty(s) - heights[s.Dest]; best < 0 || score < least {
				best, least = i, score
			}
		}
		if best >= 0 {
			b, ready = append(b, ready[best]), slices.Delete(ready, best, best+1)
		}
		return b
	}
	for len(ready) > 0 {
		b := take(nil, func(*program.Step) int { return 0 })
		for lane := 1; lane < lanes && b[0].Op == program.Sum; lane++ {
			const levelsPerTerm = 8 // how much less urgent a sum may be, to leave one term less idle
			length := b.length()
			b = take(b, func(s *program.Step) int { return levelsPerTerm * max(length-len(s.Terms), lane*(len(s.Terms)-length)) })
		}
		for _, s := range b {
			for _, reader := range readers[s.Dest] {
				if missing[reader.Dest]--; missing[reader.Dest] == 0 {
					ready = append(ready, reader)
				}
			}
		}
		batches = append(batches, b)
	}
	return batches
}
