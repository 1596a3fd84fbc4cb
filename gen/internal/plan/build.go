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
	ByBlocks                 // without a form's last and largest row, where its determinant's sign is known
)

// The grains for the two precisions. With the parameters divided by 2^Box.Scales(), every coefficient
// of every value of a plan is below 2^grain.
const (
	DoubleGrain = 32
	SingleGrain = 2
)

// maxVoters is the most tests that a plan with votes has: evaluators keep their signs in one word.
const maxVoters = 64

// firstMatrix is the number that votes give the first matrix until the tests are all known.
const firstMatrix = 1 << 30

// HasMinors reports whether the plan ByMinors has any.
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
		plan: &Plan{
			Box: s.Box, Offset: s.Analysis.Offset, Halvings: bits.TrailingZeros(divisor), guard: s.Analysis.Guard, grain: grain,
		},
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
		} else if method != ByBlocks || i == 0 || !b.addBlock(form, s.determinants[i], s.determinants[0]) {
			b.addMatrix(form.Weight, form.Entries)
		}
	}
	b.plan.mergeVotes()
	if s.OpenCounts != nil {
		b.plan.pruneByCounts(s.OpenCounts, b.essential)
	}
	b.plan.dropIdleTests(b.essential)
	if len(b.plan.Votes) > 0 && len(b.plan.Tests)+len(b.plan.Matrices) > maxVoters {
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
		b.addSign(weight*minor.Sign*previous.Sign, oddFactors(previous, minor))
		previous = minor
	}
}

// addBlock finds the last term of Jacobi's rule from the determinants of the form and of its leading
// block. The former differs from that of the plan's first matrix only by factors that must be small.
func (b *builder) addBlock(form analyze.Form, determinant, first *poly.Factored) bool {
	last := len(form.Entries) - 1
	if determinant == nil || first == nil || last == 0 {
		return false
	}
	own := slices.DeleteFunc(slices.Clone(determinant.Factors), func(f poly.Factor) bool {
		return slices.ContainsFunc(first.Factors, func(g poly.Factor) bool { return g.Poly.Equal(f.Poly) })
	})
	odd, saving := oddFactors(*determinant, *first), 0
	for _, p := range form.Entries[last] {
		saving += len(p.Terms()) + last
	}
	for _, f := range own {
		saving -= len(f.Poly.Terms()) * (1 - f.Power%2)
	}
	for _, p := range odd {
		saving -= len(p.Terms())
	}
	if saving <= 0 {
		return false
	}
	for _, f := range own {
		b.requireNonzero(f.Poly)
	}
	if form.Weight != 0 {
		block := make([][]poly.Poly, last)
		for i := range block {
			block[i] = form.Entries[i][:last]
		}
		b.addMatrix(form.Weight, block)
		b.addSign(form.Weight*determinant.Sign*first.Sign, odd, firstMatrix, firstMatrix+len(b.plan.Matrices)-1)
	}
	return true
}

// oddFactors returns the factors that the product of a and b has to an odd power.
func oddFactors(a, b poly.Factored) []poly.Poly {
	var odd []poly.Poly
	for _, f := range slices.Concat(a.Factors, b.Factors) {
		if at := slices.IndexFunc(odd, f.Poly.Equal); f.Power%2 == 1 && at >= 0 {
			odd = slices.Delete(odd, at, at+1)
		} else if f.Power%2 == 1 {
			odd = append(odd, f.Poly)
		}
	}
	return odd
}

// addSign adds weight times the sign of a product of polynomials and of matrices' determinants.
func (b *builder) addSign(weight int, factors []poly.Poly, tests ...int) {
	for _, p := range factors {
		known := definiteSign(p, b.paramSigns)
		if known == 0 {
			index := b.test(p)
			if known = b.plan.Tests[index].fixedSign(); known == 0 {
				tests, known = append(tests, index), 1
			}
		}
		weight *= known
	}
	slices.Sort(tests)
	b.plan.Offset += weight
	b.plan.Votes = append(b.plan.Votes, Vote{-2 * weight, tests})
}

func (b *builder) addMatrix(weight int, polys [][]poly.Poly) {
	shifts := rowShifts(polys, b.scales, b.grain)
	matrix := Matrix{Weight: -2 * weight}
	for i, row := range polys {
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
	b.plan.Offset += weight * len(polys)
	b.plan.Matrices = append(b.plan.Matrices, matrix)
}
