// Package eliminate finds the equations that are left in the last variables of a system when the first are
// eliminated: those of the closure of its complex solutions' projection.
package eliminate

import (
	"context"
	"errors"
	"fmt"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/koszul"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/polytope"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
	"github.com/rootgen/rootgen/analyze/internal/geometry/variety"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A Method is a way to eliminate. All give the same equations.
type Method string

// The methods. Cheapest chooses among the others.
const (
	Cheapest  Method = "auto"
	Sylvester Method = "sylvester"
	Macaulay  Method = "macaulay"
	Sparse    Method = "sparse"
	Groebner  Method = "groebner"
)

// Words returns the method for people to read.
func (m Method) Words() string {
	return map[Method]string{
		Sylvester: "Sylvester's resultant", Macaulay: "Macaulay's resultant", Sparse: "the sparse resultant", Groebner: "a Gröbner basis",
	}[m]
}

// A Product is distinct irreducible polynomials, in normal form and sorted. One without any is 1.
type Product []poly.Poly

// A Result is what is left, in the variables that were kept.
type Result struct {
	Equations  []Product // each is zero
	Method     Method    // that gave them; empty if there are none
	Extraneous int       // how many irreducible factors of a resultant were removed
	Setback    string    // why the method that was asked for did not serve
}

// A problem is a variety whose first n variables are to go.
type problem struct {
	variety.Variety
	n int
}

// What a cheap attempt may cost, and the most that a resultant's matrix may.
const (
	quickEntries   = 1 << 16
	quickColumns   = 400
	largestColumns = 2000
)

var (
	errNotSquare = errors.New("it needs one equation more than there are unknowns to eliminate, each with one of those")
	errNotAlone  = errors.New("one polynomial does not describe all that is left")
)

// run eliminates by a method, or by another if that one does not serve.
func (p problem) run(ctx context.Context, method Method) (Result, error) {
	progress.Report(ctx, "trying a point", 0, 1)
	if empty, err := p.Slice(p.n).IsEmpty(ctx); !empty || err != nil {
		return Result{}, err // there are solutions over a random point, and so over almost all
	}
	var err error
	if p.Variety, err = p.Pruned(ctx); err != nil {
		return Result{}, err
	}
	var result Result
	switch method {
	case Cheapest:
		return p.cheapest(ctx)
	case Groebner:
		return p.byBasis(ctx, groebner.MaxEntries)
	case Sylvester:
		result, err = p.bySylvester(ctx, false)
	default:
		result, err = p.byMatrix(ctx, largestColumns, method)
	}
	if why := setback(err); why != "" {
		result, err = p.cheapest(ctx)
		result.Setback = fmt.Sprintf("%s did not serve: %s", method.Words(), why)
	}
	return result, err
}

// setback words an error after which another method may do, and returns "" for any other.
func setback(err error) string {
	switch {
	case errors.Is(err, resultant.ErrZero):
		return "it vanishes identically"
	case errors.Is(err, resultant.ErrTooLarge), errors.Is(err, polytope.ErrTooLarge), errors.Is(err, groebner.ErrTooLarge):
		return "it is too large"
	case errors.Is(err, errNotSquare), errors.Is(err, errNotAlone), errors.Is(err, koszul.ErrUnlucky):
		return err.Error()
	}
	return ""
}

// cheapest tries the methods, each within a size at which it is quick, and then a basis of any size.
// Sizes count entries and degrees, so the choice is the same on every machine.
func (p problem) cheapest(ctx context.Context) (Result, error) {
	sylvester := func() (Result, error) { return p.bySylvester(ctx, true) }
	attempts := []func() (Result, error){
		func() (Result, error) { return p.byBasis(ctx, quickEntries) },
		func() (Result, error) { return p.byMatrix(ctx, quickColumns, Macaulay, Sparse) },
		sylvester,
	}
	if p.n == 1 {
		attempts = []func() (Result, error){sylvester}
	}
	for _, attempt := range attempts {
		if result, err := attempt(); setback(err) == "" {
			return result, err
		}
	}
	return p.byBasis(ctx, groebner.MaxEntries)
}

// isKept reports whether q uses none of the variables that are to go.
func (p problem) isKept(q poly.Poly) bool { return !q.UsesFirst(p.n) }

func (product Product) expanded(vars int) poly.Poly {
	whole := poly.Int(vars, 1)
	for _, f := range product {
		whole = whole.Mul(f)
	}
	return whole
}
