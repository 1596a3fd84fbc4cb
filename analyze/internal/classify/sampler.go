package classify

import (
	"context"
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/cad"
)

// samplePoints passes to visit, in batches and from any goroutine, a point in each connected component of
// the problem's open set. The batches must be the same in every run.
func samplePoints(ctx context.Context, problem cad.Problem, visit func(points [][]*big.Rat) error) error {
	return cad.Sample(ctx, problem, visit)
}
