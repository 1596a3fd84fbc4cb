package plan

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A Method says how a plan finds the signatures of the forms.
type Method int

// The methods.
const (
	ByMatrices Method = iota // decides wherever the forms are clearly non-singular
	ByMinors                 // for each form whose minors are small; declines also where a smaller minor is zero
)

// The grains for the two precisions. With the parameters divided by 2^Box.Scales(), every coefficient
// of every value of a plan is below 2^grain.
const (
	DoubleGrain = 32
	SingleGrain = 2
)

// maxVoters is the most tests that a plan with votes has: evaluators keep their signs in one word.
const maxVoters = 64

// HasMinors reports whether the two methods give different plans.
func (s *Source) HasMinors() bool {
	return slices.ContainsFunc(s.minors, func(minors []poly.Factored) bool { return minors != nil })
}

// Plan returns the plan of a method.
func (s *Source) Plan(method Method, grain int) *Plan {
	divisor := uint(s.Analysis.Divisor)
	if bits.OnesCount(divisor) != 1 {
		panic("plan: an analysis divides by a number that is no power of two")
	}
	b := &builder{
		plan:   &Plan{Box: s.Box, Offset: s.Analysis.Offset, Halvings: bits.TrailingZeros(divisor)},
		scales: s.Box.Scales(), grain: grain, values: map[string]int{}, paramSigns: make([]int, len(s.Box)),
	}
	for _, c := range s.Model.Assumptions {
		b.constrain(c, func(t *Test) *poly.Signs { return &t.Assumed })
	}
	for _, c := range s.Model.Conditions {
		b.constrain(c, func(t *Test) *poly.Signs { return &t.Needed })
	}
	b.learnParamSigns()
	for _, g := range s.Analysis.Guard {
		b.requireNonzero(g)
	}
	for i, form := range s.Analysis.Forms {
		if method == ByMinors && s.minors[i] != nil {
			b.addMinors(form.Weight, s.minors[i])
		} else {
			b.addMatrix(form)
		}
	}
	b.plan.mergeVotes()
	if s.OpenCounts != nil {
		b.plan.pruneByCounts(s.OpenCounts, b.essential)
	}
	b.plan.dropIdleTests(b.essential)
	if len(b.plan.Votes) > 0 && len(b.plan.Tests) > maxVoters {
		return s.Plan(ByMatrices, grain)
	}
	b.plan.reduceWeights()
	return b.plan
}

type builder struct {
	plan       *Plan
	scales     []int
	grain      int
	values     map[string]int
	essential  []bool // for each test: the count can change where it is zero
	paramSigns []int  // of the parameters whose signs the tests fix wherever the count matters, else 0
}

func (b *builder) value(v Value) int {
	key := fmt.Sprint(v.Shift, v.Poly)
	index, seen := b.values[key]
	if !seen {
		index = len(b.plan.Values)
		b.values[key], b.plan.Values = index, append(b.plan.Values, v)
	}
	return index
}

// test returns the test of p, which is in Normal form.
func (b *builder) test(p poly.Poly) int {
	value := b.value(Normalised(p, b.scales, b.grain))
	index := slices.IndexFunc(b.plan.Tests, func(t Test) bool { return t.Value == value })
	if index < 0 {
		index = len(b.plan.Tests)
		b.plan.Tests, b.essential = append(b.plan.Tests, Test{value, AnySign, AnySign}), append(b.essential, false)
	}
	return index
}

func (b *builder) constrain(c poly.Constraint, field func(*Test) *poly.Signs) {
	signs := c.Signs
	if c.Poly.Lead().Sign() < 0 {
		signs = signs.Flip()
	}
	index := b.test(c.Poly.Normal())
	*field(&b.plan.Tests[index]) &= signs
	b.essential[index] = true
}

// fixedSign returns the one sign of a test that leaves the count to the rest of the plan, or 0.
func (t Test) fixedSign() int {
	switch t.Assumed & t.Needed {
	case poly.Negative:
		return -1
	case poly.Positive:
		return 1
	}
	return 0
}

func (b *builder) learnParamSigns() {
	for _, t := range b.plan.Tests {
		if p := b.plan.Values[t.Value].Poly; len(p.Terms()) == 1 && p.TotalDegree() == 1 {
			b.paramSigns[slices.Index(p.Terms()[0].Exp, 1)] = t.fixedSign()
		}
	}
}

func (b *builder) requireNonzero(p poly.Poly) {
	if definiteSign(p, b.paramSigns) == 0 {
		index := b.test(p)
		b.essential[index] = true
	}
}

// addMinors uses Jacobi's rule: a form has a negative eigenvalue for each change of sign along 1 and
// its leading minors.
//
// Only the determinant's factors must be non-zero. Where they are, the signature is locally constant,
// so a factor of a smaller minor that no vote reads may vanish: points close by have the same count
// and cast the same votes.
func (b *builder) addMinors(weight int, minors []poly.Factored) {
	for _, f := range minors[len(minors)-1].Factors {
		b.requireNonzero(f.Poly)
	}
	if weight == 0 {
		return
	}
	previous := poly.Factored{Sign: 1}
	for _, minor := range minors {
		sign := minor.Sign * previous.Sign
		var odd []int
		for _, f := range slices.Concat(previous.Factors, minor.Factors) {
			if f.Power%2 == 0 {
				continue
			}
			known := definiteSign(f.Poly, b.paramSigns)
			if known == 0 {
				index := b.test(f.Poly)
				if known = b.plan.Tests[index].fixedSign(); known == 0 {
					odd, known = toggle(odd, index), 1
				}
			}
			sign *= known
		}
		b.plan.Offset += sign * weight
		b.plan.Votes = append(b.plan.Votes, Vote{-2 * sign * weight, odd})
		previous = minor
	}
}

// toggle adds x to a sorted set, or removes it.
func toggle(set []int, x int) []int {
	at, found := slices.BinarySearch(set, x)
	if found {
		return slices.Delete(set, at, at+1)
	}
	return slices.Insert(set, at, x)
}

func (b *builder) addMatrix(form analyze.Form) {
	shifts := rowShifts(form.Entries, b.scales, b.grain)
	matrix := Matrix{Weight: -2 * form.Weight}
	for i, row := range form.Entries {
		entries := make([]Entry, len(row))
		for j, p := range row {
			if entries[j].Negated = p.Lead().Sign() < 0; entries[j].Negated {
				p = p.Neg()
			}
			value := Value{Poly: p}
			if !p.IsZero() {
				value.Shift = -shifts[i] - shifts[j]
			}
			entries[j].Value = b.value(value)
		}
		matrix.Entries = append(matrix.Entries, entries)
	}
	b.plan.Offset += form.Weight * len(form.Entries)
	b.plan.Matrices = append(b.plan.Matrices, matrix)
}
