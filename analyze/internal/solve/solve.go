// Package solve finds a model's real solutions at one point, in certified intervals.
package solve

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/ball"
	"github.com/rootgen/rootgen/analyze/internal/forms/encode"
	"github.com/rootgen/rootgen/analyze/internal/forms/poles"
	"github.com/rootgen/rootgen/analyze/internal/model"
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

// A Value is that of a real unknown, of an angle within its limits or else in (-π, π], or of a complex unknown.
type Value struct {
	Name string `json:"name"`
	Interval
	Imaginary *Interval `json:"imaginary,omitempty"` // of a complex unknown, whose real part is Interval

	// Exact is there if asked for. It has a real unknown itself, an angle's cosine and sine, or a complex one's parts.
	Exact []Algebraic `json:"exact,omitempty"`
}

// An Interval is two neighbouring decimals with a number strictly between them, or that number twice.
type Interval struct {
	Lo string `json:"lo"`
	Hi string `json:"hi"`
}

// Options say how the values of solutions are given.
type Options struct {
	Digits  int  // significant ones
	Degrees bool // angles in degrees, not radians
	Exact   bool // each value also as a root of its minimal polynomial
}

// At returns the solutions at a point, to a positive number of digits.
// If there is no finite list, the error is runtime.ErrDomain or runtime.ErrDegenerate.
func At(ctx context.Context, m *model.Model, at []*big.Rat, options Options) (*Solutions, error) {
	hasAngles := slices.ContainsFunc(m.Unknowns, func(u model.Unknown) bool { return u.Role == model.Cosine })
	counter := runtime.NewCounter(encode.Problem(m, nil))
	r, err := runtime.RepresentationAt(ctx, counter, at, options.Exact || options.Degrees && hasAngles, progress.Of(ctx))
	if err != nil {
		return nil, err
	}
	result := &Solutions{Real: []Solution{}, Complex: r.Distinct, WithMultiplicity: r.WithMultiplicity}
	shared := &representation{Representation: r, ctx: ctx, factors: map[int][]poly.Poly{}, halfTurns: map[uint]ball.Ball{}}
	for i, root := range r.Real {
		progress.Report(ctx, "refining the solutions", i, len(r.Real))
		pt := &point{representation: shared, Options: options, root: root, precision: uint(options.Digits*10/3 + 64)}
		result.Real = append(result.Real, Solution{pt.values(m.Unknowns), root.Multiplicity})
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

func (pt *point) values(unknowns []model.Unknown) (values []Value) {
	for v, u := range unknowns {
		value, parts := Value{Name: u.Name}, []string{u.Name}
		switch u.Role {
		case model.Real:
			value.Interval = pt.coordinate(v)
		case model.Cosine:
			value.Interval, parts = pt.angle(v, u.Limits), []string{"cos(" + u.Name + ")", "sin(" + u.Name + ")"}
		case model.RealPart:
			value.Interval, value.Imaginary = pt.coordinate(v), new(pt.coordinate(v+1))
			parts = []string{"re(" + u.Name + ")", "im(" + u.Name + ")"}
		default:
			continue
		}
		for i := 0; pt.Exact && i < len(parts); i++ {
			value.Exact = append(value.Exact, pt.algebraic(v+i, parts[i]))
		}
		values = append(values, value)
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
