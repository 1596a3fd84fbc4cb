package derive

import (
	"cmp"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
)

// Users sit on special points: a coordinate is zero, or the tool points straight down. A guard that is zero
// there for no reason sends them all to the exact solver, so steps are ranked by how many such points they lose.

// A step is one way to give values to an unknown or an angle.
type step struct {
	take func(*state) bool // reports whether it could
	lost int               // the special points that are lost after it
	risk int
}

func bySafety(a, b step) int { return cmp.Or(a.lost-b.lost, a.risk-b.risk) }

// loss returns the special points that lie on the guards so far.
func (s *state) loss() tape.Loss {
	for ; s.probed < len(s.guards) && len(s.guards) <= maxProbedGuards; s.probed++ {
		s.lost = s.Lost(s.lost, s.guards[s.probed], true, tape.Probes)
	}
	return s.lost
}

// maxProbedGuards keeps long eliminations from being repeated at each special point.
const maxProbedGuards = 200

// assessed returns those ways to take a square root that work. A zero radicand loses nothing, since the
// solutions are multiple there, whichever way is taken.
func (s *state) assessed(ways []func(*state) bool) (steps []step) {
	for _, way := range ways {
		s.try(func(s *state) {
			if way(s) {
				steps = append(steps, step{way, s.loss().Count(), sometimes + 1})
			}
		})
	}
	return steps
}

// lostBy returns the special points at which a plan probably declines to give the unknowns.
func (s *state) lostBy(p plan, unknowns []tape.Value) tape.Loss {
	loss := s.lostAt(tape.Loss{}, slices.Concat(p.guards, p.ends(), p.witnesses))
	for level := range s.Levels() {
		loss = s.Lost(loss, s.Slope(level+1), true, tape.Probes)
	}
	for _, v := range unknowns {
		loss = s.Lost(loss, v, false, tape.Probes)
	}
	return loss
}

// lostAt adds to a loss the special points at which one of the values is zero.
func (s *state) lostAt(loss tape.Loss, values []tape.Value) tape.Loss {
	for _, v := range values {
		loss = s.Lost(loss, v, true, tape.Probes)
	}
	return loss
}
