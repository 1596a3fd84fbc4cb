package classify

import (
	"context"
	"math/big"
	"slices"
	"sync/atomic"

	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A shortcut finds signatures from the signs of leading minors, which is far quicker than elimination at each point.
// It is safe for concurrent use.
type shortcut struct {
	asked  atomic.Int64
	minors atomic.Pointer[sharedMinors] // nil until it pays
}

// From so many points on, it pays to expand minors of up to so many terms.
const (
	shortcutFrom  = 2000
	shortcutTerms = 4000
)

// expect takes note of more points to come, and expands the minors once they are many. Signatures do not depend on when.
func (s *shortcut) expect(ctx context.Context, points int, a *hermite.Analysis, known minors) {
	if asked := s.asked.Add(int64(points)); asked >= shortcutFrom && asked-int64(points) < shortcutFrom {
		quietly := progress.With(ctx, func(string, float64) {})
		if table, all, err := known.expand(quietly, a, false, shortcutTerms); all && err == nil {
			s.minors.Store(share(table))
		}
	}
}

// sharedMinors are expanded minors, with each factor listed once.
type sharedMinors struct {
	table   minors
	factors []poly.Poly
	places  [][][]int // among factors, of those of each minor of each form
}

func share(table minors) *sharedMinors {
	m := &sharedMinors{table: table, places: make([][][]int, len(table))}
	for i, form := range table {
		m.places[i] = make([][]int, len(form))
		for k, minor := range form {
			for _, f := range minor.Factors {
				at := slices.IndexFunc(m.factors, f.Poly.Equal)
				if at < 0 {
					at, m.factors = len(m.factors), append(m.factors, f.Poly)
				}
				m.places[i][k] = append(m.places[i][k], at)
			}
		}
	}
	return m
}

// signatures returns that of each form. It fails if the minors are not expanded, or one that matters is zero.
func (s *shortcut) signatures(point []*big.Rat) ([]int, bool) {
	m := s.minors.Load()
	if m == nil {
		return nil, false
	}
	signs, signatures := make([]int, len(m.factors)), make([]int, len(m.table))
	for i, form := range m.table {
		signOf := func(size int) int {
			if size == 0 {
				return 1
			}
			sign := form[size-1].Sign
			for k, at := range m.places[i][size-1] {
				if signs[at] == 0 {
					signs[at] = m.factors[at].Sign(point)
				}
				if sign *= signs[at]; form[size-1].Factors[k].Power%2 == 0 {
					sign *= signs[at]
				}
			}
			return sign
		}
		var ok bool
		if signatures[i], ok = jacobi(len(form), signOf); !ok {
			return nil, false
		}
	}
	return signatures, true
}

// jacobi returns the signature of a form, which has a negative eigenvalue for each change of sign along 1 and its
// leading minors. Between opposite signs there is one change whatever the minor there is, so it does not ask for that.
func jacobi(size int, signOf func(size int) int) (signature int, ok bool) {
	upper := signOf(size)
	for ; size >= 2 && upper != 0; size -= 2 {
		lower := signOf(size - 2)
		if lower == upper {
			middle := signOf(size - 1)
			if middle == 0 {
				return 0, false
			}
			signature += 2 * middle * upper
		}
		upper = lower
	}
	return signature + size*upper, upper != 0
}
