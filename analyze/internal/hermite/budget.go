package hermite

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync/atomic"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/poly"
)

// ErrOverBudget says that a model's forms are too large to expand within a Budget.
var ErrOverBudget = errors.New("too large to expand in the parameters")

// overBudget names the part that is too large, which the number of solutions says little about.
func (f *fibre) overBudget(part string) error {
	return fmt.Errorf("the equations have %d complex solutions, but their %s is %w", f.solutions, part, ErrOverBudget)
}

// A Budget limits an analysis by sizes and counts of operations, so that it ends alike on every machine.
type Budget struct {
	Solutions int   // complex ones at generic parameter values, with multiplicity
	Entries   int   // of a matrix of F4
	Products  int64 // of two words, in all multiplications of polynomials on the way to the forms
	Bytes     int   // of the forms and the algebra, written out
}

// Moderate runs out within a second or two, and keeps the forms within 1 MiB.
var Moderate = Budget{Solutions: 48, Entries: 1 << 18, Products: 1 << 23, Bytes: 1 << 20}

// Generous is for models that have no other route. It runs out within a minute or so.
var Generous = Budget{Solutions: MaxSolutions, Entries: 1 << 23, Products: 1 << 29, Bytes: 1 << 26}

// Unlimited keeps only the limits on solutions and on the memory of F4.
var Unlimited = Budget{Solutions: MaxSolutions, Entries: groebner.MaxEntries, Products: math.MaxInt64, Bytes: math.MaxInt}

// A meter counts products, and stops the work when they pass its limit. The total does not depend on
// the order of the jobs, so neither does the outcome. A nil meter allows everything.
type meter struct {
	spent atomic.Int64
	limit int64
	stop  context.CancelCauseFunc
}

// allows charges for the product of p and q.
func (m *meter) allows(p, q poly.Poly) bool {
	if m == nil || m.spent.Add(words(p)*words(q)) <= m.limit {
		return true
	}
	m.stop(ErrOverBudget)
	return false
}

// words returns the size of p in words of 64 bits, with four exponents to a word.
func words(p poly.Poly) (count int64) {
	for _, t := range p.Terms() {
		count += int64((t.Coef.BitLen()+63)/64 + len(t.Exp)/4)
	}
	return count
}

// analysisWithin is analysis, unless that passes the budget.
func (q *quotient) analysisWithin(ctx context.Context, budget Budget) (*Analysis, error) {
	if len(q.basis) > budget.Solutions {
		return nil, q.generic.overBudget("trace form")
	}
	metered, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	q.ring.meter = &meter{limit: budget.Products, stop: stop}
	analysis, err := q.analysis(metered)
	if context.Cause(metered) == ErrOverBudget || err == nil && bytesOf(analysis) > budget.Bytes {
		return nil, q.generic.overBudget("trace form")
	}
	return analysis, err
}

// bytesOf estimates the polynomials of an analysis as text: a term takes its coefficient in base 36, and a monomial's number.
func bytesOf(a *Analysis) (count int) {
	add := func(m Matrix, symmetric bool) {
		for i, row := range m {
			if symmetric {
				row = row[:i+1]
			}
			for _, p := range row {
				for _, t := range p.Terms() {
					count += 5 + t.Coef.BitLen()/5
				}
			}
		}
	}
	for _, form := range a.Forms {
		add(form.Entries, true)
	}
	if a.Algebra != nil {
		add(a.Algebra.Trace, true)
		for _, test := range a.Algebra.Tests {
			add(test.Times, false)
		}
	}
	return count
}
