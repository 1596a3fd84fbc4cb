package gen

import (
	"context"
	"slices"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/runtime"
)

// sparePrograms returns further programs for CountWithin to try. A small pivot spoils a box, whose width no
// precision can lessen; but pivots in another order are mostly small at other points.
func sparePrograms(ctx context.Context, result *analyze.Result) (spares []string) {
	const (
		boxes, tolerated = 64, 1
		tries            = 10
		relativeRadius   = 0x1p-21
	)
	p, typical := result.Program, plan.TypicalBox(result.Model)
	radii := make([]float64, len(typical))
	for i, r := range typical {
		radii[i] = (r.Hi - r.Lo) * relativeRadius
	}
	provedBy := func(code string) func([]float64) bool {
		return func(centre []float64) bool {
			_, ok := runtime.Interpreter(code).CountWithin(centre, radii, p.Digits)
			return ok
		}
	}
	if p.Cost() > program.MaxLineTerms || len(p.Parts) == 0 {
		return nil
	}
	code := p.Encode(false).Text()
	left := slices.DeleteFunc(typical.Sample(boxes, 7), func(centre []float64) bool {
		_, digits := runtime.Interpreter(code).Count(centre, nil, nil, p.Digits, program.MaxDigits)
		return digits == 0 || provedBy(code)(centre)
	})
	if len(left) > boxes*7/8 || len(left) < boxes/16 {
		return nil
	}
	for seed := uint64(0); seed < tries && len(left) > tolerated && ctx.Err() == nil; seed++ {
		if other := result.Reordered(ctx, seed); other != nil {
			before, code := len(left), other.Encode(false).Text()
			if left = slices.DeleteFunc(left, provedBy(code)); len(left) < before {
				spares = append(spares, code)
			}
		}
	}
	return spares
}
