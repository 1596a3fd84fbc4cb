package classify

import (
	"context"
	"errors"
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/geometry/cad"
	"github.com/rootgen/rootgen/analyze/internal/geometry/critical"
	"github.com/rootgen/rootgen/analyze/internal/geometry/symmetric"
)

// samplePoints passes to visit, in batches and from any goroutine, a point in each connected component of
// the problem's open set. The batches must be the same in every run.
//
// The cylindrical decomposition gives the shorter samples, and is the quicker with up to four variables.
// Its cells multiply with each further one, so there it may cost only what the critical points would.
func samplePoints(ctx context.Context, problem cad.Problem, visit func(points [][]*big.Rat) error) error {
	if problem.Vars == 3 || problem.Vars == 4 {
		const hardDegree = 20 // below it the decomposition is quick as it is, and its samples are shorter
		if q, err := symmetric.NewQuotient(ctx, problem, hardDegree); err != nil {
			return err
		} else if q != nil {
			return q.Sample(ctx, visit)
		}
	}
	if problem.Vars <= 4 {
		return cad.Sample(ctx, problem, visit)
	}
	const negligible = 1 // second
	problem.Budget = negligible
	if err := cad.Sample(ctx, problem, visit); !errors.Is(err, cad.ErrOverBudget) {
		return err
	}
	cost, err := critical.Cost(ctx, problem)
	if err != nil {
		return err
	}
	problem.Budget = max(cost, negligible)
	if err := cad.Sample(ctx, problem, visit); !errors.Is(err, cad.ErrOverBudget) {
		return err
	}
	return critical.Sample(ctx, problem, visit)
}
