package classify

import (
	"context"
	"math/big"
	"slices"
	"sync"
	"time"

	"github.com/rootgen/rootgen/analyze/internal/forms/encode"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

// inequalities returns the texts of the constraints' polynomials.
func inequalities(m *model.Model) []string {
	texts := []string{}
	for _, c := range m.Constraints {
		texts = append(texts, notation.Expanded(c.Poly, m.VariableNames()).String())
	}
	return texts
}

// sortSolutions fills in the regions' Solutions. Once ctx has ended, it has a moment more for as many as it can.
func sortSolutions(ctx context.Context, m *model.Model, regions []Region) {
	if len(m.Constraints) == 0 {
		return
	}
	const grace = 400 * time.Millisecond
	extended, cancel := context.WithCancel(context.Background())
	defer cancel()
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, cancel) })()

	type answer struct {
		region    int
		solutions map[string]int
	}
	sorter, answers, samples := &signSorter{model: m, counters: map[string]*runtime.Counter{}}, make(chan answer, len(regions)), slices.Clone(regions)
	go func() { // the solver cannot be interrupted, so it must be possible to leave it behind
		_ = parallel.Each(extended, len(samples), func(i int) error {
			answers <- answer{i, sorter.sort(extended, samples[i].Sample)}
			return nil
		})
	}()
	for range regions {
		select {
		case a := <-answers:
			regions[a.region].Solutions = a.solutions
		case <-extended.Done():
			return
		}
	}
}

// A signSorter sorts the real solutions at a point by the signs of the constraints. It counts the solutions
// of the model with the first few constraints set to one sign each and the others lifted, though a strict
// one still removes the solutions at which it is zero.
type signSorter struct {
	model    *model.Model
	mutex    sync.Mutex
	counters map[string]*runtime.Counter // by the signs that are set
}

var signMarks = map[rune]poly.Signs{'+': poly.Positive, '-': poly.Negative, '0': poly.Zero}

func (s *signSorter) counter(signs string) *runtime.Counter {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.counters[signs] == nil {
		m := *s.model
		m.Conditions, m.Constraints = nil, slices.Clone(m.Constraints)
		for i := range m.Constraints {
			if m.Constraints[i].Signs |= poly.Negative | poly.Positive; i < len(signs) {
				m.Constraints[i].Signs = signMarks[rune(signs[i])]
			}
		}
		s.counters[signs] = runtime.NewCounter(encode.Problem(&m, nil))
	}
	return s.counters[signs]
}

// sort returns the number of solutions for each string of signs that has any, or nil if it cannot tell.
func (s *signSorter) sort(ctx context.Context, point []*big.Rat) map[string]int {
	total, err := s.counter("").Count(point)
	if err != nil || total == 0 {
		return nil
	}
	cells := map[string]int{"": total}
	for _, c := range s.model.Constraints {
		marks, next := "+-", map[string]int{}
		if c.Signs.Has(0) {
			marks = "+-0"
		}
		for signs, left := range cells {
			for k := 0; left > 0; k++ {
				n := left // the last sign has all that remain
				if k < len(marks)-1 {
					if n, err = s.counter(signs + marks[k:k+1]).Count(point); err != nil || ctx.Err() != nil {
						return nil
					}
				}
				if left -= n; n > 0 {
					next[signs+marks[k:k+1]] = n
				}
			}
		}
		cells = next
	}
	return cells
}
