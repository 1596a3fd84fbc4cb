package gen

import (
	"context"
	"fmt"
	"math"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/gen/internal/asm"
	"github.com/rootgen/rootgen/gen/internal/gotarget"
	"github.com/rootgen/rootgen/gen/internal/line"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/gen/internal/planes"
	"github.com/rootgen/rootgen/gen/internal/prelude"
	"github.com/rootgen/rootgen/gen/internal/tiers"
	"github.com/rootgen/rootgen/runtime"
)

// completed adds to a result what it lacks: any analysis, or the program that solving needs on either route.
func completed(ctx context.Context, result *analyze.Result, options Options) (*analyze.Result, error) {
	ctx = analyze.WithProgress(ctx, options.Progress)
	switch {
	case result.Program != nil || result.Analysis != nil && !options.Solve:
		return result, nil
	case result.Analysis == nil:
		route := analyze.Cheapest
		if options.Lang == "c" {
			route = analyze.Compact
		}
		analysed, err := analyze.AnalyzeBy(ctx, result.Model, route)
		if err != nil {
			return nil, err
		}
		return completed(ctx, analysed, options)
	}
	both := *result
	if unexpanded, err := analyze.AnalyzeBy(ctx, result.Model, analyze.Unexpanded); err == nil {
		both.Program = unexpanded.Program
	} else { // a pole count may have too many complex solutions; the exact solver takes it
		both.Program = &program.Program{Params: len(result.Model.Params), Unknowns: len(result.Model.Unknowns)}
	}
	return &both, ctx.Err()
}

// planePrograms returns the special planes of the result's program, if it has one.
func planePrograms(ctx context.Context, result *analyze.Result, options Options) ([]*planes.Program, error) {
	if result.Program == nil || options.Optimize == "size" {
		return nil, nil
	}
	silent := analyze.WithProgress(ctx, func(string, float64) {})
	return planes.FindPrograms(silent, result, func(share float64) { options.Progress("programs for special planes", share) })
}

func generateProgramGo(ctx context.Context, result *analyze.Result, special []*planes.Program, solved []gotarget.Solved, options Options) (*Output, error) {
	options.Progress("printing", 0)
	p, input := result.Program, goInput(result, special, solved, options)
	run, share := newRun(result, special, false, options)
	input.Counting, input.MaxCount, input.Floats = run, p.MaxCount, &tiers.Tiers{Box: plan.TypicalBox(result.Model)}
	run.Prelude = newPrelude(result, false, options)
	if !input.Firmware && options.Optimize != "size" {
		run.Spares = sparePrograms(ctx, result)
	}
	if len(run.Lines) > 0 {
		input.TierNames = append(input.TierNames, fmt.Sprintf("straight line: about %s in float64, each with its error bound", counted(run.Cost, "product")))
	}
	if len(run.Lines) > 0 && !input.Firmware {
		var share float64
		if run.Lanes, share = newLanes(p, input.Floats.Box); run.Lanes != nil {
			input.TierNames = append(input.TierNames, fmt.Sprintf("in batches, that line in vectors: decides about %.0f%% of the typical box", 100*share))
		}
	}
	if run.Prelude != nil {
		input.TierNames = append(input.TierNames, fmt.Sprintf("vector kernel: the program's sums four at a time, from %d limbs of 43 bits, on amd64 with AVX2", run.Prelude.Rungs[0].Limbs))
	}
	if len(p.Parts) > 0 {
		input.TierNames = append(input.TierNames, fmt.Sprintf("program: about %s at rising precision; decides %s within the limit of CountFast", counted(run.Cost, "product"), share))
	}
	for _, plane := range special {
		input.TierNames = append(input.TierNames, fmt.Sprintf("where %s: a program of about %s", plane.Describe(input.ParamNames), counted(plane.Result.Program.Cost(), "product")))
	}
	if !input.Firmware {
		input.TierNames = append(input.TierNames, "solver: the equations at the point itself, modulo primes, for singular points")
	}
	files, err := gotarget.Files(ctx, input)
	if err != nil {
		return nil, err
	}
	return &Output{Files: files, Report: report(result.Model, p.Complex, p.MaxCount, input.TierNames)}, ctx.Err()
}

// leastLaneShare is where a vector kernel starts to pay: the points that it leaves begin again.
const leastLaneShare = 0.3

// newLanes returns the vector kernel for batches, if one pays, and the share of the box that it decides.
func newLanes(p *program.Program, box plan.Box) (*asm.Code, float64) {
	if len(p.Parts) == 0 || p.Params == 0 {
		return nil, 0
	}
	if code := line.Lanes(p); code != nil {
		if share := plan.Share(box.Sample(500, 6), code.Count); share > leastLaneShare {
			return code, share
		}
	}
	return nil, 0
}

// maxPlaneLineCost keeps a package small: a straight line takes far more bytes than the same program as data.
const maxPlaneLineCost = 1000

// newRun prepares the program for counting or for solving, and says what share of typical points it decides.
func newRun(result *analyze.Result, special []*planes.Program, solve bool, options Options) (run *gotarget.Run, share string) {
	p := result.Program
	run = &gotarget.Run{Code: p.Encode(solve).Text(), Cost: p.Cost(), Solutions: p.Complex, First: p.Digits}
	routines, corrected := []program.Routine{p.Domain, p.Conditions}, false
	for _, part := range p.Parts {
		switch {
		case !solve:
			routines = append(routines, part.Count)
		case len(part.Corrected.Steps) > 0:
			routines, corrected = append(routines, part.Corrected), true
		default:
			routines = append(routines, part.Solve)
		}
	}
	if solve && len(p.Parts) > 0 {
		run.First = p.SolveDigits
	}
	run.FastLast = program.FastLast(run.First)

	points := plan.TypicalBox(result.Model).Sample(min(1000, 20+2_000_000/(1+run.Cost)), 6)
	code, solutions, decided, tame := runtime.Interpreter(run.Code), make([]float64, p.Complex*p.Unknowns), 0, 0
	rough := code
	if corrected { // then the floats need only get the signs right
		rough = runtime.Interpreter(p.Encode(false).Text())
	}
	for _, point := range points {
		if _, digits := code.Count(point, nil, solutions, run.First, run.FastLast); digits != 0 {
			decided++
		}
		// Roundings in the parameters grow much as those of float64 would.
		radii := make([]float64, len(point))
		for i, x := range point {
			radii[i] = math.Abs(x) * 0x1p-53
		}
		if _, digits := rough.Count(point, radii, solutions, program.PairDigits, program.PairDigits); digits != 0 {
			tame++
		}
	}
	if options.Optimize != "size" && 4*tame > decided {
		run.Lines = lines(routines)
	}
	for _, plane := range special {
		own, _ := newRun(plane.Result, nil, solve, options)
		if own.Cost > maxPlaneLineCost {
			own.Lines = nil
		}
		run.Planes = append(run.Planes, gotarget.PlaneRun{Plane: plane.Plane, Run: own})
	}
	return run, fmt.Sprintf("%d of %d typical points", decided, len(points))
}

// newPrelude returns nil unless the package is to have the vector kernel for a long program.
func newPrelude(result *analyze.Result, solve bool, options Options) *prelude.Ladder {
	if options.Optimize == "size" || options.Profile == "firmware" || result.Analysis != nil {
		return nil
	}
	points := min(200, 8+400_000/(1+result.Program.Cost()))
	return prelude.New(result.Program, solve, plan.TypicalBox(result.Model).Sample(points, 6))
}

// lines prints all the routines, or none. One without a test that always counts 1 is left empty.
func lines(routines []program.Routine) (bodies []string) {
	terms := 0
	for i, r := range routines {
		if terms += r.Terms(); terms > program.MaxLineTerms {
			return nil
		}
		body, ok := line.Body(r)
		if !ok {
			return nil
		} else if i < 2 && len(r.Steps) == 1 && r.Steps[0].Op == program.Found {
			body = ""
		}
		bodies = append(bodies, body)
	}
	return bodies
}
