package hermite

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// The limits of an analysis.
const (
	MaxSolutions = 256  // complex solutions at generic parameter values, with multiplicity
	MaxProducts  = 1024 // products of constraints, each of which has a matrix
)

// A refusal is a fault of the model, to be shown at an unknown's declaration.
type refusal struct {
	unknown int
	message string
}

func (r *refusal) Error() string { return r.message }

// ErrUnsolvable says that not even the equations at one point are within the limits.
var ErrUnsolvable = errors.New("the equations are too large to solve even at one point: lower their degrees, or split the model")

// A limit is a refusal that another route may not need.
type limit struct {
	error
	unsolvable bool
}

func (l limit) Unwrap() error { return l.error }

func (l limit) Is(target error) bool {
	return target == ErrOverBudget || target == ErrUnsolvable && l.unsolvable
}

// Analyze builds the analysis of a model. It refuses one that is degenerate at generic parameter
// values or beyond the limits.
func Analyze(ctx context.Context, m *model.Model) (*Analysis, error) {
	analysis, err := AnalyzeWithin(ctx, m, Unlimited)
	if _, located := errors.AsType[limit](err); !located && errors.Is(err, ErrOverBudget) {
		at := m.Unknowns[0]
		return nil, m.ErrorAt(at.Line, at.Column, err.Error()+": give some parameters fixed values, or lower their degrees")
	}
	return analysis, err
}

// AnalyzeWithin is Analyze, but gives up with ErrOverBudget.
func AnalyzeWithin(ctx context.Context, m *model.Model, budget Budget) (*Analysis, error) {
	analysis, err := analyze(ctx, m, budget)
	if r, ok := errors.AsType[*refusal](err); ok {
		at := m.Unknowns[r.unknown]
		located := m.ErrorAt(at.Line, at.Column, r.message)
		if errors.Is(err, ErrOverBudget) {
			return nil, limit{located, errors.Is(err, ErrUnsolvable)}
		}
		return nil, located
	}
	return analysis, err
}

func analyze(ctx context.Context, m *model.Model, budget Budget) (*Analysis, error) {
	progress.Report(ctx, "Gröbner basis", 0, 1)
	sys := newSystem(m)
	q, err := sys.quotient(ctx, budget.Entries)
	if _, refused := errors.AsType[*refusal](err); refused {
		// An equation among the parameters leaves the unknowns a say only where it holds.
		for _, c := range slices.Concat(m.Conditions, m.Assumptions) {
			if c.Signs == poly.Zero && !c.Poly.IsZero() {
				return &Analysis{Guard: irreducibles(c.Poly), Divisor: 1, MaxCount: sys.bezout()}, nil
			}
		}
	}
	if err != nil {
		return nil, err
	}
	analysis, err := q.analysisWithin(ctx, budget)
	if err != nil {
		return nil, err
	}
	if analysis, err = bestOrder(ctx, q, analysis); err != nil {
		return nil, err
	}
	return analysis, analysis.shrinkForms(ctx)
}

// quotient solves the system for generic parameters, with no more than so many entries in a matrix of F4.
func (s *system) quotient(ctx context.Context, entries int) (*quotient, error) {
	generic, err := s.genericFibre(ctx)
	if errors.Is(err, groebner.ErrTooLarge) {
		return nil, limit{&refusal{0, ErrUnsolvable.Error()}, true}
	}
	if err != nil {
		return nil, err
	}
	basis, err := s.basis(ctx, generic.removed, entries)
	if errors.Is(err, groebner.ErrTooLarge) {
		return nil, generic.overBudget("Gröbner basis")
	} else if err != nil {
		return nil, err
	}
	return newQuotient(ctx, generic, basis)
}

func (q *quotient) analysis(ctx context.Context) (*Analysis, error) {
	analysis := &Analysis{Guard: q.guard, Divisor: 1}
	if len(q.basis) > 0 {
		if err := fill(ctx, analysis, q); err != nil {
			return nil, err
		}
	}
	if analysis.MaxCount = analysis.Complex; len(q.guard) > 0 {
		analysis.MaxCount = q.maxCount(analysis.Complex)
	}
	return analysis, nil
}

// MaxCount bounds a model's finite counts at all parameter values, given its generic number of complex solutions.
func MaxCount(m *model.Model, complex int) int { return newSystem(m).maxCount(complex) }

// An isolated solution of at most as many equations as unknowns survives every small change of the
// parameters, and so does its distance from the other solutions and from the zeros of strict constraints.
func (s *system) maxCount(complex int) int {
	if len(s.equations) > s.unknowns {
		return s.bezout()
	}
	return complex
}

// Bezout bounds a model's finite counts by its degrees alone.
func Bezout(m *model.Model) int { return newSystem(m).bezout() }

// bezout bounds the number of isolated solutions at any parameter values.
func (s *system) bezout() int {
	if len(s.equations) < s.unknowns {
		return 0
	}
	degrees := make([]int, len(s.equations))
	for i, p := range s.equations {
		degrees[i] = s.degree(p)
	}
	slices.Sort(degrees)
	bound := int64(1)
	for _, d := range degrees[len(degrees)-s.unknowns:] {
		bound = min(bound*int64(d), math.MaxInt32)
	}
	return int(bound)
}

// irreducibles returns the distinct irreducible factors of the non-zero p.
func irreducibles(p poly.Poly) []poly.Poly {
	var polys []poly.Poly
	for _, f := range factor.Irreducible(p).Factors {
		polys = append(polys, f.Poly)
	}
	return polys
}
