// Package derive finds a program that counts a model's solutions without expanding anything in the parameters.
//
// It solves the model once, on a tape, by linear steps, square roots and at most one elimination. Each step
// uses only consequences of the equations and records its pivots as guards, so off the guards no solution is
// lost. At the end every branch is checked to solve the equations for generic parameters, and by continuity it
// then does wherever no guard is zero.
package derive

import (
	"cmp"
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/analyze/program"
)

// The reasons for which a model has no program.
var (
	ErrInfinite = errors.New("infinitely many complex solutions at generic parameter values")
	ErrTooMany  = errors.New("too many complex solutions")
	ErrNotFound = errors.New("no elimination within the limits")
)

// maxParts bounds the splits by constraints that are zero at some solutions.
const maxParts = 16

// A Judge returns how long a part takes at typical points, where a term in float64 takes 1.
type Judge func(program.Part) int

type deriver struct {
	ctx        context.Context
	random     *rand.Rand
	statements []restate.Statement
	choose     func([]candidate) program.Part
	searches   int
}

// Parts returns the parts of a model's program. Where there are several ways, it takes judge's favourite.
func Parts(ctx context.Context, m *model.Model, judge Judge) ([]program.Part, error) {
	return partsBy(ctx, m, func(found []candidate) program.Part { return favourite(ctx, found, judge) })
}

func partsBy(ctx context.Context, m *model.Model, choose func([]candidate) program.Part) ([]program.Part, error) {
	progress.Report(ctx, "restating the model", 0, 1)
	d := &deriver{ctx: ctx, random: groebner.Random(m.Equations), choose: choose}
	m, imaginary := withoutImaginary(ctx, m)
	p := problem{model: m, inputs: m.UserParams(), habits: habits(m)}
	if m.Inputs != nil {
		p.model = model.OnCircles(m)
	}
	var angleParams []int
	for _, in := range p.inputs {
		if in.Angle {
			angleParams = append(angleParams, len(m.Unknowns)+2*len(angleParams))
		}
	}
	if d.statements = restate.Statements(p.model, angleParams); len(d.statements) == 0 {
		d.statements = []restate.Statement{{Systems: [][]poly.Poly{p.model.Equations}, Scale: poly.Int(len(m.Unknowns)+len(p.model.Params), 1)}}
	}
	p.constraints = p.model.Constraints
	parts, err := d.parts(p)
	if err == nil && imaginary > 0 {
		none := program.Routine{Values: 1}
		parts = append(parts, program.Part{Count: none, Solve: none, Degrees: []int{imaginary}})
	}
	return parts, err
}

// Tests returns the routine that counts 1 where all the constraints on the parameters hold.
func Tests(params int, constraints []poly.Constraint) program.Routine {
	var polys []poly.Poly
	for _, c := range constraints {
		polys = append(polys, c.Poly)
	}
	random := groebner.Random(polys)
	t := tape.New(params, nil, random)
	r := newRing(t, paramValues(t, make([]model.Input, params)), 0, random)
	p := plan{Tape: r.Tape}
	for _, c := range constraints {
		p.tests = append(p.tests, test{r.inner(c.Poly, new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Abs(largest(c.Poly)))), c.Signs})
	}
	return p.compile(nil)
}

func (d *deriver) parts(p problem) ([]program.Part, error) {
	if d.searches++; d.searches > maxParts || len(p.model.Unknowns)+len(p.nonZero) >= maxVars {
		return nil, ErrNotFound
	}
	var found []candidate
	work := 0
	for _, statement := range d.statements {
		// The further polynomials of a problem are in the model's own angles.
		if len(statement.Systems) == 0 || changedBy(statement, slices.Concat(p.zero, p.nonZero)...) {
			continue
		}
		s := newSearch(d.ctx, p, statement, d.random, len(found) > 0)
		s.run()
		switch work += s.Work; {
		case d.ctx.Err() != nil:
			return nil, d.ctx.Err()
		case s.vanishing >= 0:
			return d.split(p, s.vanishing)
		case len(found) > 0:
		case s.failure != solved:
			if strict := slices.IndexFunc(p.constraints, func(c poly.Constraint) bool { return !c.Signs.Has(0) && !p.isNonZero(c.Poly) }); strict >= 0 {
				return d.split(p, strict)
			}
			if s.failure == tooMany {
				return nil, ErrTooMany
			}
			return nil, ErrInfinite
		}
		if found = append(found, s.found...); s.towers > 0 && len(found) > 0 {
			break
		}
	}
	if len(found) == 0 {
		return nil, ErrNotFound
	}
	part := d.choose(found)
	part.Work = work
	if cases := d.inCases(p, part); cases != nil {
		return cases, nil
	}
	return []program.Part{part}, d.ctx.Err()
}

func (p problem) isNonZero(q poly.Poly) bool { return slices.ContainsFunc(p.nonZero, q.Equal) }

// split solves apart where a constraint's polynomial is not zero and, if the constraint allows that, where it is.
func (d *deriver) split(p problem, constraint int) ([]program.Part, error) {
	c, without := p.constraints[constraint], p
	without.nonZero = append(slices.Clip(p.nonZero), c.Poly)
	parts, err := d.parts(without)
	if err != nil || !c.Signs.Has(0) {
		return parts, err
	}
	p.zero, p.constraints = append(slices.Clip(p.zero), c.Poly), slices.Delete(slices.Clone(p.constraints), constraint, constraint+1)
	others, err := d.parts(p)
	return append(parts, others...), err
}

// A candidate is a part, with the number of special points that it declines.
type candidate struct {
	program.Part
	lost int
}

// favourite has the judge look at those with the fewest operations. A special point that one declines and
// another does not stands for a plane on which users wait for the exact solver, so it weighs heavily.
func favourite(ctx context.Context, found []candidate, judge Judge) program.Part {
	const (
		shortlist = 8
		lossTime  = 150 // of a special point, in the time of a term
		maxLosses = 8
	)
	fewest := slices.MinFunc(found, func(a, b candidate) int { return a.lost - b.lost }).lost
	weighed := func(c candidate, time int) int { return time + lossTime*min(c.lost-fewest, maxLosses) }
	cost := func(c candidate) int { return weighed(c, c.Count.Cost()+c.Solve.Cost()/4) }
	slices.SortStableFunc(found, func(a, b candidate) int { return cmp.Compare(cost(a), cost(b)) })
	chosen, least := found[0], 0
	for i, c := range found[:min(len(found), shortlist)] {
		if len(found) == 1 || cost(c) > 3*cost(found[0]) {
			break
		}
		progress.Report(ctx, "comparing programs", i, shortlist)
		if time := weighed(c, judge(c.Part)); i == 0 || time < least {
			chosen, least = c, time
		}
	}
	return chosen.Part
}

// habits guesses from the typical ranges: a parameter is often zero if it may be, and often like others with its range.
func habits(m *model.Model) []tape.Habit {
	list := make([]tape.Habit, len(m.Params))
	for i, p := range m.Params {
		list[i].Zero = p.Lo.Sign()*p.Hi.Sign() <= 0
		list[i].Peers = 1 + slices.IndexFunc(m.Params, func(q model.Param) bool { return p.Lo.Cmp(q.Lo) == 0 && p.Hi.Cmp(q.Hi) == 0 })
	}
	return list
}
