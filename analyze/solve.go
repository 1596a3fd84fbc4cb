package analyze

import (
	"cmp"
	"context"
	"fmt"
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/solve"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
)

type (
	// Solutions are a model's real solutions at one point, and the number of its complex ones.
	Solutions = solve.Solutions
	// A RealSet is the Dimension of a model's real solutions at one point, and their list if it is finite.
	RealSet = solve.RealSet
	// A Solution is a certified value for each unknown, and a multiplicity.
	Solution = solve.Solution
	// A Value is that of one unknown in a Solution.
	Value = solve.Value
	// An Interval is two neighbouring decimals with a number strictly between them, or that number twice.
	Interval = solve.Interval
	// An Algebraic is a real number named exactly, by its minimal Polynomial and its Thom code.
	Algebraic = solve.Algebraic
	// SolveOptions are the significant Digits of values, whether angles are in Degrees, and whether values are named Exact too.
	SolveOptions = solve.Options
)

// MaxDigits is the most significant digits that Solve gives.
const MaxDigits = 10000

// Solve returns every real solution that meets the model's relations at a point, given in the order of
// its parameters, to a number of significant digits. It fails where [Evaluator.Count] does, with the same error.
func Solve(ctx context.Context, m *Model, point []*big.Rat, digits int) (*Solutions, error) {
	return SolveWith(ctx, m, point, SolveOptions{Digits: digits})
}

// SolveWith is Solve with more options.
func SolveWith(ctx context.Context, m *Model, point []*big.Rat, options SolveOptions) (*Solutions, error) {
	if err := checkDigits(options.Digits); err != nil {
		return nil, err
	}
	return solve.At(ctx, restate.Lighter(m), point, options)
}

// SolveReal is Solve for degenerate points too, where infinitely many complex solutions may have any
// number of real ones among them. It is the slower, and gives no multiplicities.
func SolveReal(ctx context.Context, m *Model, point []*big.Rat, digits int) (*RealSet, error) {
	return SolveRealWith(ctx, m, point, SolveOptions{Digits: digits})
}

// SolveRealWith is SolveReal with more options.
func SolveRealWith(ctx context.Context, m *Model, point []*big.Rat, options SolveOptions) (*RealSet, error) {
	if err := cmp.Or(checkDigits(options.Digits), checkPoint(m, point)); err != nil {
		return nil, err
	}
	return solve.RealSetAt(ctx, restate.Lighter(m), point, options)
}

func checkDigits(digits int) error {
	if digits < 1 || digits > MaxDigits {
		return fmt.Errorf("the number of digits must be from 1 to %d", MaxDigits)
	}
	return nil
}
