package cad

import (
	"errors"
	"math"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// ErrOverBudget says that a decomposition would cost more than its Problem allows.
var ErrOverBudget = errors.New("the cylindrical decomposition is over its budget")

// A budget adds up estimates, in seconds of one core, before the work is done. They need only be right
// within a factor of ten or so: where the methods differ, they differ by far more.
type budget struct{ limit, spent float64 }

func (b *budget) spend(seconds float64) error {
	if b.spent += seconds; b.limit > 0 && b.spent > b.limit {
		return ErrOverBudget
	}
	return nil
}

// sketchingCost counts a value of each input at each point of a line.
func sketchingCost(shadows []resultant.Shadow) (seconds float64) {
	for _, s := range shadows {
		p, q := s.Inputs[0], s.Inputs[len(s.Inputs)-1]
		seconds += 1e-4 + 1e-8*float64(p.TotalDegree()*q.TotalDegree())*float64(len(p.Terms())+len(q.Terms()))
	}
	return seconds
}

// partsCost counts each term that a part may have, times its degree for the number of primes.
func partsCost(parts []zp.Part, vars int) (seconds float64) {
	for _, part := range parts {
		degree, terms := float64(part.Poly.Degree()), 1.0
		for k := 1.0; k <= float64(vars); k++ {
			terms *= (degree + k) / k
		}
		seconds += 2e-6 * terms * degree
	}
	return seconds
}

// liftingCost counts the cells, where a polynomial has about the square root of its degree in real roots.
func liftingCost(levels []level) float64 {
	cells := 1.0
	for _, l := range levels {
		gaps := 1.0
		for _, degree := range l.degrees {
			gaps += math.Sqrt(float64(degree))
		}
		cells *= gaps
	}
	return 1e-5 * cells
}
