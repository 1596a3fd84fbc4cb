package runtime

import (
	"context"
	"errors"
	"math/big"
	"slices"
	"sync"
)

var (
	// ErrDomain reports that a value is NaN, infinite or nil, or that an assumption of the model fails.
	ErrDomain = errors.New("parameters are outside the model's domain")
	// ErrDegenerate reports that the equations have infinitely many complex solutions at the point.
	ErrDegenerate = errors.New("infinitely many complex solutions at these parameters")
)

// A failure is an error that can be a constant.
type failure string

func (f failure) Error() string { return string(f) }

const (
	errManySolutions = failure("the equations have over 1024 complex solutions at these parameters, counted with multiplicity")
	errLargeBasis    = failure("the equations' Gröbner basis needs too much memory at these parameters")
	errUnlucky       = failure("several primes were unlucky at these parameters, against all odds")
	errOverBudget    = failure("the allowance of work is spent")
	errArity         = failure("the number of values is not the model's number of parameters")
)

// A Counter counts a model's real solutions in exact arithmetic. It is safe for concurrent use.
type Counter struct {
	data       string
	decodeOnce sync.Once
	problem    *problem
	workspaces sync.Pool
}

// NewCounter returns the counter of an encoded model. It reads data only when first asked to count.
func NewCounter(data string) *Counter { return &Counter{data: data} }

// Count returns the number of distinct real solutions at a point, one value a parameter.
func (c *Counter) Count(point []*big.Rat) (int, error) {
	w := c.workspace()
	defer c.workspaces.Put(w)
	if err := w.moveToRats(point); err != nil {
		return 0, err
	}
	return w.count()
}

// CountContext is Count that stops with the error of ctx when that ends. Unless progress is nil, it hears each
// phase of the solver and the share of it that is done, from 0 to 1, often and from several goroutines.
func (c *Counter) CountContext(ctx context.Context, point []*big.Rat, progress func(phase string, share float64)) (int, error) {
	w := c.workspace()
	defer c.workspaces.Put(w)
	if err := w.moveToRats(point); err != nil {
		return 0, err
	}
	w.watch = watchContext(ctx, progress)
	defer func() { w.watch = nil }()
	return w.count()
}

func watchContext(ctx context.Context, progress func(phase string, share float64)) watcher {
	return func(phase string, done, total int) error {
		if progress != nil {
			progress(phase, min(1, float64(done)/float64(max(1, total))))
		}
		return ctx.Err()
	}
}

// CountFloat is Count at the rational numbers that the floats are.
func (c *Counter) CountFloat(point []float64) (int, error) {
	w := c.workspace()
	defer c.workspaces.Put(w)
	if err := w.checkFloats(point); err != nil {
		return 0, err
	}
	// A machine at rest asks about the same singular point cycle after cycle.
	if !w.last.valid || !slices.Equal(w.last.point, point) {
		w.moveToFloats(point)
		w.last.count, w.last.err = w.count()
		w.last.point, w.last.valid = append(w.last.point[:0], point...), true
	}
	return w.last.count, w.last.err
}

func (c *Counter) workspace() *workspace {
	if w, ok := c.workspaces.Get().(*workspace); ok {
		return w
	}
	c.decodeOnce.Do(func() { c.problem = decodeProblem(c.data) })
	return newWorkspace(c.problem)
}

// count answers at the current point by the cheapest method that is valid there.
func (w *workspace) count() (int, error) {
	if !w.meets(w.assumptions) {
		return 0, ErrDomain
	}
	if !w.meets(w.conditions) {
		return 0, nil
	}
	if w.analysed && w.meets(w.guard) {
		if count, ok := w.countByForms(); ok {
			return count, nil
		}
		if len(w.trace) > 0 {
			return w.countMeeting(w.specialiseAlgebra()), nil
		}
	}
	equations, constraints := w.specialiseSystem(w.model)
	if len(w.poles) > 0 {
		if p := w.specialise(w.poles[0]); len(p) > 0 {
			return w.countPoles(p, w.specialise(w.poles[1]), equations, constraints)
		}
	}
	count, err := w.countBySolving(equations, constraints)
	if err != nil && w.failsRootConditions() {
		return 0, nil
	}
	return count, err
}

// failsRootConditions reports whether a relation in parameters alone is false that the conditions cannot express.
func (w *workspace) failsRootConditions() bool {
	if len(w.rootConditions.equations) == 0 {
		return false
	}
	equations, constraints := w.specialiseSystem(w.rootConditions)
	count, err := w.countBySolving(equations, constraints)
	return count == 0 && err == nil
}

// countByForms sums weighted signatures, which gives the count if no form is singular.
func (w *workspace) countByForms() (count int, ok bool) {
	total := w.offset
	for _, f := range w.forms {
		w.form = w.matrixAt(w.form, f.entries)
		signature, rank := w.inertia(w.form)
		if rank < len(f.entries) {
			return 0, false
		}
		total += f.weight * signature
	}
	return total / w.divisor, true
}

func (w *workspace) specialiseAlgebra() (trace intMatrix, tests []signTest) {
	for _, t := range w.tests {
		tests = append(tests, signTest{w.matrixAt(nil, t.times), t.signs})
	}
	return w.matrixAt(nil, w.trace), tests
}

// countBySolving needs no analysis: it solves the equations at this one point, over the integers if that
// is little work, and otherwise modulo primes.
func (w *workspace) countBySolving(equations []polynomial, constraints []constraint) (int, error) {
	if mayBeSmall(equations) {
		count, err := w.countOverIntegers(w.unknowns, equations, constraints, &workBudget{integerAllowance})
		if err != errOverBudget {
			return count, err
		}
	}
	s, err := newModularSolver(pointSystem{unknowns: w.unknowns, equations: equations, constraints: constraints, limit: maxQuotientSize}, w.watch)
	if err != nil {
		return 0, err
	}
	solutions, err := s.realSolutions()
	return len(solutions), err
}

// integerAllowance is a few milliseconds of work.
const integerAllowance = 1_500_000

// mayBeSmall reports whether the allowance is worth spending. It hardly ever suffices if the product of the degrees is large.
func mayBeSmall(equations []polynomial) bool {
	const large = 512
	product := 1
	for _, p := range equations {
		if len(p) > 0 {
			product = min(large, product*p[0].exp.degree())
		}
	}
	return product < large
}

// countOverIntegers determines signs in the quotient algebra of the equations.
func (e *eliminator) countOverIntegers(unknowns int, equations []polynomial, constraints []constraint, budget *workBudget) (int, error) {
	ring, err := newQuotientRing(unknowns, equations, constraints, budget)
	if err != nil || len(ring.basis) == 0 {
		return 0, err
	}
	longest, n := bigOne(), len(ring.basis)
	for _, p := range ring.groebner {
		if longest.CmpAbs(p[0].coef) < 0 {
			longest = p[0].coef
		}
	}
	if !budget.spend(n*n*n, longest) {
		return 0, errOverBudget
	}
	var tests []signTest
	for _, c := range constraints {
		times, _ := ring.multiplication(c.poly)
		tests = append(tests, signTest{times, c.signs})
	}
	return e.countMeeting(ring.traceForm(), tests), nil
}
