package runtime

import "math/big"

// An Algebra is the polynomials modulo a model's equations at one point, in a basis that starts with 1.
// Its dimension is the number of complex solutions with multiplicity. The solutions are computed from it.
type Algebra struct {
	Traces   []*big.Rat // of multiplication by each basis element
	Distinct int        // the number of distinct complex solutions

	Unknowns, Constraints []Operator
}

// An Operator is multiplication by an unknown, or by a positive multiple of a constraint's polynomial.
type Operator struct {
	Matrix      [][]*big.Int // column j, over Denominator, is the product with basis element j
	Denominator *big.Int
	Allows      func(sign int) bool // nil for an unknown
}

// AlgebraAt returns the algebra of a counter's model at a point, or the error that Count gives there.
// It has dimension zero if a relation in parameters alone is false.
func AlgebraAt(c *Counter, point []*big.Rat) (*Algebra, error) {
	w := c.workspace()
	defer c.workspaces.Put(w)
	if err := w.moveToRats(point); err != nil {
		return nil, err
	}
	if !w.meets(w.assumptions) {
		return nil, ErrDomain
	}
	if !w.meets(w.conditions) {
		return &Algebra{}, nil
	}
	equations, constraints := w.specialiseSystem(w.model)
	ring, err := newQuotientRing(w.unknowns, equations, constraints, nil)
	if err != nil && w.failsRootConditions() {
		return &Algebra{}, nil
	} else if err != nil {
		return nil, err
	}
	a, form := &Algebra{}, ring.traceForm()
	_, a.Distinct = w.inertia(form)
	for _, row := range form { // the trace of 1 is the dimension
		trace := new(big.Rat).SetFrac(row[0], form[0][0])
		a.Traces = append(a.Traces, trace.Mul(trace, big.NewRat(int64(len(form)), 1)))
	}
	for v := 0; v < w.unknowns; v++ {
		matrix, den := ring.multiplication(polynomial{{bigOne(), make(monomial, w.unknowns).step(v, 1)}})
		a.Unknowns = append(a.Unknowns, Operator{Matrix: matrix, Denominator: den})
	}
	for _, c := range constraints {
		matrix, den := ring.multiplication(c.poly)
		a.Constraints = append(a.Constraints, Operator{matrix, den, c.signs.has})
	}
	return a, nil
}
