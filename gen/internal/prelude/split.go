// Package prelude turns a long program into a [runtime.Prelude]: it splits off what lies outside the loops,
// packs those sums four to a batch, and finds the precisions that typical points need.
package prelude

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/program"
)

// maxTerms is the length of the longest sum of grid balls.
const maxTerms = 16

// A head is the steps of a routine that depend on no root, with the routine's numbers for their values.
type head struct {
	values    int
	inputs    map[int]int // the parameter that a value is
	constants []program.Step
	steps     []program.Step // sums and inverses
	guards    map[int]bool
	outputs   []int // the values that the rest reads
}

// split returns the head of a routine, and the rest, whose Input steps name a value of the head by its negative.
// The head takes all the guards that it can, which at worst declines more points.
func split(r program.Routine) (h *head, rest program.Routine) {
	h = &head{values: r.Values, inputs: map[int]int{}, guards: map[int]bool{}}
	h.constants = []program.Step{{Op: program.Constant, Const: big.NewRat(1, 1)}}
	inHead, leaves := map[int]bool{0: true}, map[int]program.Step{}
	loops, skipping := false, false
	var others []program.Step
	for _, s := range r.Steps {
		isFree := !skipping
		s.Uses(func(v int) { isFree = isFree && inHead[v] })
		switch {
		case s.Op == program.Input && isFree:
			h.inputs[s.Dest], leaves[s.Dest], inHead[s.Dest] = s.Index, s, true
		case s.Op == program.Constant && isFree:
			h.constants, leaves[s.Dest], inHead[s.Dest] = append(h.constants, s), s, true
		case (s.Op == program.Inverse && !s.Args[0].Negated || s.Op == program.Sum && len(s.Terms) > 0) && isFree:
			h.add(s)
			inHead[s.Dest] = true
		case s.Op == program.Guard && isFree && !loops:
			h.guards[s.Args[0].Value] = true
		default:
			skipping = s.Op == program.IfBelow || skipping && s.Op != program.End
			loops, others = loops || s.Op == program.Signs || s.Op == program.Roots, append(others, s)
		}
	}
	rest.Values = r.Values
	for _, s := range others {
		s.Uses(func(v int) {
			if leaf, ok := leaves[v]; ok && inHead[v] {
				rest.Steps = append(rest.Steps, leaf)
			} else if v != 0 && inHead[v] {
				rest.Steps, h.outputs = append(rest.Steps, program.Step{Op: program.Input, Dest: v, Index: -v}), append(h.outputs, v)
			}
			inHead[v] = false
		})
	}
	rest.Steps = append(rest.Steps, others...)
	return h, rest
}

// add splits a long sum into parts of about equal length.
func (h *head) add(s program.Step) {
	if n := len(s.Terms); n > maxTerms {
		parts, terms := (n+maxTerms-1)/maxTerms, s.Terms
		s.Terms = nil
		for part := range slices.Chunk(terms, (n+parts-1)/parts) {
			h.steps, s.Terms = append(h.steps, program.Step{Op: program.Sum, Dest: h.values, Terms: part}), append(s.Terms, program.Term{A: h.values})
			h.values++
		}
		h.add(s)
		return
	}
	h.steps = append(h.steps, s)
}
