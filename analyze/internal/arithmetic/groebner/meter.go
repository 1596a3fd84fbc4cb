package groebner

import (
	"context"
	"fmt"
	"sync/atomic"

	"github.com/rootgen/rootgen/analyze/internal/support/progress"
)

// quietEntries is the work, in entries of matrices, up to which a basis leaves its caller's phase on show.
const quietEntries = 1 << 16

// A meter reports how far a task is. Nothing tells how many steps F4 has left, so each is a phase of its
// own, whose share is that of the rows reduced. A nil meter reports nothing.
type meter struct {
	entries int // of all matrices so far
	steps   int
	phase   string
}

// startStep announces a matrix of the given degree, while so many pairs wait for later ones.
func (m *meter) startStep(ctx context.Context, degree, waiting int) {
	if m != nil {
		m.steps++
		m.start(ctx, fmt.Sprintf("Gröbner basis, step %d (degree %d, %d pairs waiting)", m.steps, degree, waiting))
	}
}

func (m *meter) start(ctx context.Context, phase string) {
	if m != nil {
		m.phase = phase
		m.report(ctx, 0, 1)
	}
}

// rowCounter returns a function to call, from any goroutine, as each row of a matrix is reduced.
func (m *meter) rowCounter(ctx context.Context, of *matrix) func() {
	if m == nil {
		return func() {}
	}
	m.entries += of.entries()
	var done atomic.Int64
	return func() { m.report(ctx, int(done.Add(1)), 2*len(of.rows)) } // by the reducers, then by each other
}

// lifted tells how many of the result's vectors are known, from so many primes.
func (m *meter) lifted(ctx context.Context, t *trace, primes, done, total int) {
	for _, s := range t.steps {
		m.entries += s.matrix.entries()
	}
	m.phase = fmt.Sprintf("Gröbner basis, lifting (%d primes)", primes)
	m.report(ctx, done, total)
}

func (m *meter) report(ctx context.Context, done, total int) {
	if m.entries > quietEntries {
		progress.Report(ctx, m.phase, done, total)
	}
}
