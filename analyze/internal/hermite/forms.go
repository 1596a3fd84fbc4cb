package hermite

import (
	"context"
	"math/big"
	"slices"
	"strings"
	"sync/atomic"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// smallDeterminant is the most terms for which a determinant's factors beat its matrix as a condition.
const smallDeterminant = 400

// A builder gathers the forms of an analysis.
type builder struct {
	*quotient
	analysis *Analysis
	traces   []fraction
	probe    probe
	mirrored []bool

	conditions []Form // must be non-singular, and have no weight
}

// fill computes all of an analysis but its guard and MaxCount, for a quotient with solutions.
func fill(ctx context.Context, analysis *Analysis, q *quotient) error {
	const phase = "Hermite matrices"
	progress.Report(ctx, phase, 0, 1)
	b := &builder{quotient: q, analysis: analysis, probe: probe{field: zp.RandomPrime(q.random)}, mirrored: q.mirroredHalf()}
	for range q.params {
		b.probe.point = append(b.probe.point, q.random.Uint64N(b.probe.field.P))
	}
	var constraints []poly.Poly
	for _, c := range q.model.Constraints {
		constraints = append(constraints, c.Poly)
	}
	traces, times, err := q.tracesAndProducts(ctx, constraints)
	if err != nil {
		return err
	}
	b.traces = traces
	filters, err := q.filters(ctx, times)
	if err != nil {
		return err
	}
	products, err := q.indicator(filters)
	if err != nil {
		return err
	}
	blocks := make([][]block, len(products))
	var done atomic.Int64
	err = parallel.Each(ctx, 1+len(products), func(job int) (err error) {
		defer func() { progress.Report(ctx, phase, int(done.Add(1)), 1+len(products)) }()
		if job == 0 {
			return b.algebra(ctx, times)
		}
		var weights []poly.Poly
		for i, e := range products[job-1].powers {
			weights = append(weights, slices.Repeat([]poly.Poly{filters[i].poly}, e)...)
		}
		blocks[job-1], err = b.blocksOf(ctx, weights)
		return err
	})
	if err != nil {
		return err
	}
	b.weigh(filters, products, blocks)
	if err := b.requireNonzero(ctx, filters, products, blocks); err != nil {
		return err
	}
	return b.addConditions(ctx)
}

func (b *builder) blocksOf(ctx context.Context, weights []poly.Poly) ([]block, error) {
	h, err := b.hermite(ctx, b.traces, weights)
	if err != nil {
		return nil, err
	}
	return b.blocks(h, b.probe, b.mirrored), nil
}

// algebra fills in Algebra, with a test for each constraint in order, and Complex.
func (b *builder) algebra(ctx context.Context, times [][][]fraction) error {
	h, err := b.hermite(ctx, b.traces, nil)
	if err != nil {
		return err
	}
	order, _ := b.pivots(h, b.probe)
	trace, diagonal := b.cleared(h)
	b.analysis.Algebra, b.analysis.Complex = &Algebra{Trace: trace}, len(order)
	for i, c := range b.model.Constraints {
		b.analysis.Algebra.Tests = append(b.analysis.Algebra.Tests, Test{b.clearedProduct(times[i], diagonal), c.Signs})
	}
	return nil
}

// weigh turns the blocks of the products into forms, merging equal ones and folding constant ones.
func (b *builder) weigh(filters []filter, products []product, blocks [][]block) {
	a, divisor := b.analysis, big.NewInt(1)
	for _, p := range products {
		divisor = lcm(divisor, p.weight.Denom())
	}
	a.Divisor = int(divisor.Int64())
	var forms []Form
	for k, p := range products {
		weight := int(new(big.Rat).Mul(p.weight, new(big.Rat).SetInt(divisor)).Num().Int64())
		for _, part := range blocks[k] {
			if !part.balanced {
				forms = merged(forms, Form{label(filters, p.powers), weight * part.copies, part.entries})
			}
		}
	}
	for _, form := range forms {
		signature, constant := constantSignature(form.Entries)
		if !constant && len(form.Entries) == 1 && b.domain.signs(form.Entries[0][0], 0) == poly.Positive {
			signature, constant = 1, true
		}
		switch {
		case constant:
			a.Offset += form.Weight * signature
		case form.Weight == 0:
			b.conditions = append(b.conditions, form)
		default:
			a.Forms = append(a.Forms, form)
		}
	}
	common := gcd(a.Divisor, a.Offset)
	for _, form := range a.Forms {
		common = gcd(common, form.Weight)
	}
	a.Divisor, a.Offset = a.Divisor/common, a.Offset/common
	for i := range a.Forms {
		a.Forms[i].Weight /= common
	}
}

func gcd(a, b int) int {
	return int(new(big.Int).GCD(nil, nil, big.NewInt(int64(a)), big.NewInt(int64(b))).Int64())
}

// merged adds a form to a list, or its weight to that of one with the same or the opposite matrix.
func merged(forms []Form, form Form) []Form {
	for i, other := range forms {
		for _, sign := range []int{1, -1} {
			same := func(p, q poly.Poly) bool {
				return len(p.Terms()) == len(q.Terms()) && p.Equal(q.Scale(big.NewInt(int64(sign))))
			}
			if slices.EqualFunc(other.Entries, form.Entries, func(a, b []poly.Poly) bool { return slices.EqualFunc(a, b, same) }) {
				forms[i].Weight += sign * form.Weight
				return forms
			}
		}
	}
	return append(forms, form)
}

func label(filters []filter, powers []int) string {
	var parts []string
	for i, e := range powers {
		text := filters[i].label
		if total(powers) > 1 && strings.ContainsAny(text, " -") {
			text = "(" + text + ")"
		}
		parts = append(parts, slices.Repeat([]string{text}, e)...)
	}
	if len(parts) == 0 {
		return "1"
	}
	return strings.Join(parts, "*")
}

// requireNonzero makes sure that non-singular forms mean that no factor which a filter takes to be
// non-zero is zero at a solution. The rank of a product's matrix is the number of solutions at which it
// is not zero, so any product that is generically zero at none, and whose blocks are all kept, shows it.
func (b *builder) requireNonzero(ctx context.Context, filters []filter, products []product, blocks [][]block) error {
	var shown []poly.Poly
	for k, p := range products {
		rank := 0
		for _, part := range blocks[k] {
			if !part.balanced {
				rank += part.copies * len(part.entries)
			}
		}
		for i, f := range filters {
			if rank == b.analysis.Complex && p.powers[i] > 0 {
				shown = append(shown, irreducibles(f.poly)...)
			}
		}
	}
	for _, f := range filters {
		for _, h := range f.nonzero {
			if slices.ContainsFunc(shown, h.Equal) {
				continue
			}
			if shown = append(shown, h); b.degree(h) == 0 {
				b.conditions = append(b.conditions, Form{Label: f.label, Entries: Matrix{{b.inParams(h)}}})
				continue
			}
			parts, err := b.blocksOf(ctx, []poly.Poly{h})
			if err != nil {
				return err
			}
			for _, part := range parts {
				b.conditions = merged(b.conditions, Form{Label: f.label, Entries: part.entries})
			}
		}
	}
	return nil
}

// addConditions appends the forms without weight. One with a small determinant gives way to those of
// its factors that nothing else keeps from zero.
func (b *builder) addConditions(ctx context.Context) error {
	a := b.analysis
	var large []Form
	for _, form := range b.conditions {
		determinant, ok, err := form.Minor(ctx, len(form.Entries), b.guard, smallDeterminant)
		if err != nil {
			return err
		}
		if !ok {
			large = append(large, form)
		}
		for _, f := range determinant.Factors {
			divides := func(other Form) bool { return other.Entries.hasFactor(f.Poly) }
			if b.domain.signs(f.Poly, 0).Has(0) && !slices.ContainsFunc(b.guard, f.Poly.Equal) && !slices.ContainsFunc(a.Forms, divides) {
				a.Forms = append(a.Forms, Form{Label: form.Label, Entries: Matrix{{f.Poly}}})
			}
		}
	}
	a.Forms = append(a.Forms, large...)
	return nil
}
