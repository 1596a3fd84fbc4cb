package runtime

import (
	"context"
	"math"
	"math/big"
)

// A Representation is the solutions of a model at one point, as the roots of one polynomial. Polynomials are
// given by their coefficients, lowest first, and are nil if Real is empty.
type Representation struct {
	// The complex solutions of the equations: distinct ones, and all with their multiplicities.
	Distinct, WithMultiplicity int

	Real []Root // those that are real and meet every relation

	Polynomial  []*big.Int   // has a simple root for each distinct complex solution
	Unknowns    [][]*big.Int // at a root, each over Denominator is the value of that unknown
	Denominator []*big.Int
	Eliminants  [][]*big.Int // if asked for: each unknown's values at the complex solutions are the simple roots of one
}

// A Root is a real root of a Representation's polynomial. It is not safe for concurrent use.
type Root struct {
	Multiplicity int // of its solution
	root         *realRoot
}

// Enclose returns the value of a polynomial at r to within a radius, both in units of 2^-bits. They close in as bits grows.
func (r Root) Enclose(poly []*big.Int, bits int) (mid, radius *big.Int) {
	ball := r.root.enclose(poly, bits)
	return ball.mid, ball.radius
}

// IsRootOf reports whether a divisor of the Representation's polynomial is zero at r.
func (r Root) IsRootOf(divisor []*big.Int) bool { return r.root.isRootOf(divisor) }

// RepresentationAt returns the solutions of a counter's model at a point, or the error that
// [Counter.CountContext] gives there. It takes ctx and progress as that does.
func RepresentationAt(ctx context.Context, c *Counter, point []*big.Rat, eliminants bool, progress func(phase string, share float64)) (*Representation, error) {
	w := c.workspace()
	defer c.workspaces.Put(w)
	if err := w.moveToRats(point); err != nil {
		return nil, err
	}
	w.watch = watchContext(ctx, progress)
	defer func() { w.watch = nil }()
	s, err := w.solve(pointSystem{limit: maxQuotientSize, eliminants: eliminants})
	if err != nil {
		return nil, err
	} else if s == nil {
		return &Representation{}, nil
	}
	return s.representation()
}

func (s *modularSolver) representation() (*Representation, error) {
	r := &Representation{Distinct: s.distinct, WithMultiplicity: len(s.algebra.parents)}
	roots, err := s.realSolutions()
	if err != nil {
		return nil, err
	} else if len(roots) == 0 {
		return r, nil
	}
	numerators, err := s.numerators()
	if err != nil {
		return nil, err
	}
	r.Polynomial, r.Denominator, r.Unknowns = s.lifted[0].coefs, numerators[0], numerators[1:][:s.unknowns]
	for _, root := range roots {
		multiplicity := 1.0
		if r.WithMultiplicity > r.Distinct {
			multiplicity = root.quotients(numerators[:1], numerators[1+s.unknowns])[0]
		}
		r.Real = append(r.Real, Root{int(math.Round(multiplicity)), root.realRoot})
	}
	for v := 0; s.eliminants && v < s.unknowns; v++ {
		p, err := s.polynomialAt(s.eliminantAt(v))
		if err != nil {
			return nil, err
		}
		r.Eliminants = append(r.Eliminants, p.coefs)
	}
	return r, nil
}
