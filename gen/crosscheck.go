package gen

import (
	"context"
	"errors"
	"fmt"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen/internal/gotarget"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/gen/internal/tiers"
	"github.com/rootgen/rootgen/runtime"
)

const (
	solvedPoints  = 6
	checkedPoints = 24
)

// crossCheck compares the analysis, whose modular steps are probabilistic, with the solver, which shares
// none of them. It returns the solver's answers.
func crossCheck(ctx context.Context, source *plan.Source, progress func(string, float64)) ([]gotarget.Solved, error) {
	analysed, solver := source.Evaluator(), analyze.NewEvaluator(source.Model)
	var solved []gotarget.Solved
	for i, point := range variedPoints(source.Box, analysed) {
		progress("checking against the solver", float64(i)/solvedPoints)
		want, wantErr := countInTime(ctx, solver, point)
		if wantErr != nil && !errors.Is(wantErr, runtime.ErrDomain) && !errors.Is(wantErr, runtime.ErrDegenerate) {
			return nil, wantErr
		}
		if got, err := analysed.Count(plan.Rationals(point)); got != want || err != wantErr {
			return nil, fmt.Errorf("%s: internal error: at %v the analysis gives %d, %v but the solver %d, %v; please report this model",
				source.Model.File, point, got, err, want, wantErr)
		}
		solved = append(solved, gotarget.Solved{At: point, Count: want, Err: wantErr})
	}
	return solved, nil
}

// countInTime gives up waiting when the context ends, since the solver cannot be interrupted.
func countInTime(ctx context.Context, solver *analyze.Evaluator, point []float64) (int, error) {
	done := make(chan gotarget.Solved, 1)
	go func() {
		count, err := solver.Count(plan.Rationals(point))
		done <- gotarget.Solved{Count: count, Err: err}
	}()
	select {
	case answer := <-done:
		return answer.Count, answer.Err
	case <-ctx.Done():
		return 0, ctx.Err()
	}
}

// variedPoints returns typical points with few digits, and with as many different answers as it finds.
func variedPoints(box plan.Box, evaluator *analyze.Evaluator) [][]float64 {
	if len(box) == 0 {
		return [][]float64{{}}
	}
	var novel, repeated [][]float64
	seen := map[int]bool{}
	for _, point := range box.Sample(checkedPoints, 4) {
		point = box.Shortened(point)
		if count, err := evaluator.Count(plan.Rationals(point)); err == nil && !seen[count] {
			novel, seen[count] = append(novel, point), true
		} else {
			repeated = append(repeated, point)
		}
	}
	return append(novel, repeated...)[:solvedPoints]
}

// checkTiers compares the tables and the programs, whose minors were interpolated apart from the
// matrices, with the exact tier.
func checkTiers(t *tiers.Tiers, exact *analyze.Evaluator) error {
	var counters []func([]float64) (int, bool)
	if t.Cells != nil {
		counters = append(counters, t.Cells.Count)
	}
	if t.Program != nil {
		counters = append(counters, t.Program.Run)
	}
	points := t.Box.Sample(checkedPoints, 5)
	if t.Outer != nil {
		counters, points = append(counters, t.Outer.Count), append(points, t.Box.Widened(plan.Outskirts).Sample(checkedPoints, 5)...)
	}
	for _, p := range t.Planes {
		if p.Source == nil {
			continue
		}
		if err := checkTiers(p.Tiers, p.Evaluator()); err != nil {
			return err
		}
	}
	for _, point := range points {
		want, err := exact.Count(plan.Rationals(point))
		for _, count := range counters {
			if got, ok := count(point); ok && (err != nil || got != want) {
				return fmt.Errorf("internal error: at %v a floating-point tier gives %d but the exact one %d, %v; please report this model",
					point, got, want, err)
			}
		}
	}
	return nil
}
