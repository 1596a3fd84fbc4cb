package runtime

import (
	"errors"
	"math"
	"math/big"
	"slices"
	"sync"
)

var (
	// ErrDomain reports that a value is NaN, infinite or nil, or that an assumption of the model fails.
	ErrDomain = errors.New("parameters are outside the model's domain")
	// ErrDegenerate reports that the equations have infinitely many complex solutions at the point.
	ErrDegenerate = errors.New("infinitely many complex solutions at these parameters")

	errTooLarge = errors.New("the equations are too large to solve exactly at these parameters")
	errArity    = errors.New("the number of values is not the model's number of parameters")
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

// CountFloat is Count at the rational numbers that the floats are.
func (c *Counter) CountFloat(point []float64) (int, error) {
	w := c.workspace()
	defer c.workspaces.Put(w)
	if len(point) != w.params {
		return 0, errArity
	}
	for _, x := range point {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return 0, ErrDomain
		}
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
	count, err := w.countBySolving(w.unknowns, equations, constraints)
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
	count, err := w.countBySolving(w.unknowns, equations, constraints)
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

// countBySolving needs no analysis: it builds the quotient algebra of the equations at this one point.
func (e *eliminator) countBySolving(unknowns int, equations []polynomial, constraints []constraint) (int, error) {
	ring, err := newQuotientRing(unknowns, equations, constraints)
	if err != nil || len(ring.basis) == 0 {
		return 0, err
	}
	var tests []signTest
	for _, c := range constraints {
		times, _ := ring.multiplication(c.poly)
		tests = append(tests, signTest{times, c.signs})
	}
	return e.countMeeting(ring.traceForm(), tests), nil
}
