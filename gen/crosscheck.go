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
func crossCheck(ctx context.Context, result *analyze.Result, progress func(string, float64)) ([]gotarget.Solved, error) {
	analysed, solver := result.Evaluator(), analyze.NewEvaluator(result.Model)
	var solved []gotarget.Solved
	for i, point := range variedPoints(plan.TypicalBox(result.Model), analysed) {
		progress("checking against the solver", float64(i)/solvedPoints)
		want, wantErr := solver.CountContext(analyze.WithProgress(ctx, func(string, float64) {}), plan.Rationals(point))
		if wantErr != nil && !errors.Is(wantErr, runtime.ErrDomain) && !errors.Is(wantErr, runtime.ErrDegenerate) {
			return nil, wantErr
		}
		if got, err := analysed.Count(plan.Rationals(point)); got != want || err != wantErr {
			return nil, fmt.Errorf("%s: internal error: at %v the analysis gives %d, %v but the solver %d, %v; please report this model",
				result.Model.File, point, got, err, want, wantErr)
		}
		solved = append(solved, gotarget.Solved{At: point, Count: want, Err: wantErr})
	}
	return solved, nil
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
