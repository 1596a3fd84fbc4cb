// Package solve finds a model's real solutions at one point, in certified intervals.
package solve

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/forms/encode"
	"github.com/rootgen/rootgen/analyze/internal/forms/poles"
	"github.com/rootgen/rootgen/analyze/internal/models/model"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

// Solutions are the real solutions of a model at one point that meet all its relations.
type Solutions struct {
	Real []Solution `json:"real"` // in rising order of their values

	// The complex solutions of the equations alone: distinct ones, and all with their multiplicities.
	Complex          int `json:"complex"`
	WithMultiplicity int `json:"withMultiplicity"`
}

// A Solution has a value for each declared unknown, in the model's order.
type Solution struct {
	Values       []Value `json:"values"`
	Multiplicity int     `json:"multiplicity,omitempty"`
}

// A Value is that of a real unknown, of an angle in (-π, π], or of a complex unknown.
type Value struct {
	Name string `json:"name"`
	Interval
	Imaginary *Interval `json:"imaginary,omitempty"` // of a complex unknown, whose real part is Interval
}

// An Interval is two neighbouring decimals with a number strictly between them, or that number twice.
type Interval struct {
	Lo string `json:"lo"`
	Hi string `json:"hi"`
}

// At returns the solutions at a point, to a positive number of significant digits.
// If there is no finite list, the error is runtime.ErrDomain or runtime.ErrDegenerate.
func At(ctx context.Context, m *model.Model, at []*big.Rat, digits int) (*Solutions, error) {
	algebra, err := algebraAt(ctx, m, at)
	if err != nil {
		return nil, err
	}
	result := &Solutions{Real: []Solution{}, Complex: algebra.Distinct, WithMultiplicity: len(algebra.Traces)}
	if algebra.Distinct == 0 {
		return result, nil
	}
	r, err := represent(ctx, algebra)
	if err != nil {
		return nil, err
	}
	for _, f := range r.factors {
		roots, err := poly.RealRoots(ctx, f.Poly)
		if err != nil {
			return nil, err
		}
		for i, root := range roots {
			progress.Report(ctx, "refining the solutions", i, len(roots))
			pt := &point{ctx, root, f.Poly, r.denominator, uint(digits*10/3 + 64)}
			if meetsAll(pt, r.constraints, algebra.Constraints) {
				result.Real = append(result.Real, Solution{values(pt, m.Unknowns, r.unknowns, digits), f.Power})
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	if poles.IsPolynomial(m) {
		result.countAsRoots()
	}
	slices.SortStableFunc(result.Real, func(a, b Solution) int { return slices.CompareFunc(a.Values, b.Values, compareValues) })
	return result, nil
}

// algebraAt returns as soon as ctx ends. The solver, being that of generated packages, cannot be stopped and runs on.
func algebraAt(ctx context.Context, m *model.Model, at []*big.Rat) (*runtime.Algebra, error) {
	return parallel.Await(ctx, func() (*runtime.Algebra, error) {
		return runtime.AlgebraAt(runtime.NewCounter(encode.Problem(m, nil)), at)
	})
}

func meetsAll(pt *point, polys []poly.Poly, constraints []runtime.Operator) bool {
	for i, c := range constraints {
		if !c.Allows(pt.sign(polys[i])) {
			return false
		}
	}
	return true
}

func values(pt *point, unknowns []model.Unknown, polys []poly.Poly, digits int) (values []Value) {
	for i, u := range unknowns {
		switch u.Role {
		case model.Real:
			values = append(values, Value{Name: u.Name, Interval: pt.coordinate(polys[i], digits)})
		case model.Cosine:
			values = append(values, Value{Name: u.Name, Interval: pt.angle(polys[i], polys[i+1], digits)})
		case model.RealPart:
			values = append(values, Value{u.Name, pt.coordinate(polys[i], digits), new(pt.coordinate(polys[i+1], digits))})
		}
	}
	return values
}

// countAsRoots turns numbers for the real and imaginary parts of p(s) = 0 into those for s. The parts
// have a complex solution for each pair of roots, with the product of their multiplicities.
func (s *Solutions) countAsRoots() {
	root := func(n *int) { *n = int(new(big.Int).Sqrt(big.NewInt(int64(*n))).Int64()) }
	root(&s.Complex)
	root(&s.WithMultiplicity)
	for i := range s.Real {
		root(&s.Real[i].Multiplicity)
	}
}

func compareValues(a, b Value) int {
	ends := func(v Value) (ends []*big.Rat) {
		for _, part := range []*Interval{&v.Interval, v.Imaginary} {
			if part != nil {
				lo, _ := new(big.Rat).SetString(part.Lo)
				hi, _ := new(big.Rat).SetString(part.Hi)
				ends = append(ends, lo, hi)
			}
		}
		return ends
	}
	return slices.CompareFunc(ends(a), ends(b), (*big.Rat).Cmp)
}
