package ctarget

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/gen/internal/planes"
	"github.com/rootgen/rootgen/gen/internal/slp"
)

const (
	// maxLineOperations keeps a straight-line function to what compilers optimise in seconds.
	maxLineOperations = 6000
	// enoughShare is the share of typical points below which plain floats are too coarse for the loops.
	enoughShare = 0.99
)

// A floatFunction is the double or the float one. Its exported members are for the templates.
type floatFunction struct {
	format
	Line    *line // nil if the loops do all
	Plans   []*loopPlan
	Planes  []floatPlane
	Loops   *loops  // for the planes too
	decided float64 // by Line
}

// A floatPlane is a special plane in one format. Its functions take all the parameters, and read the kept ones.
type floatPlane struct {
	Where, Condition string
	Line             *line
	Plan             *loopPlan // nil for a single point, which has Count
	Count            int
}

// newFloatFunctions finds the planes by how the double function fails, and gives them to both.
func newFloatFunctions(ctx context.Context, source *plan.Source, prefix string, small bool) ([]floatFunction, error) {
	d, tiers, err := newFloatFunction(ctx, source, double, prefix, small)
	if err != nil {
		return nil, err
	}
	s, _, err := newFloatFunction(ctx, source, single, prefix, small)
	if err != nil {
		return nil, err
	}
	programs := map[*planes.Plane]*slp.Program{}
	found, err := planes.Find(ctx, source, tiers, small, func(p *planes.Plane) (tiers planes.Tiers, err error) {
		if !small {
			programs[p], err = bestProgram(ctx, p.Source, double)
		}
		_, loops := cheapestPlan(p.Source, double)
		return planes.Tiers{Program: programs[p], Loops: loops}, err
	})
	if err != nil {
		return nil, err
	}
	for _, p := range found {
		var program *slp.Program
		if programs[p] != nil && !s.Loops.roundedInputs {
			if program, err = bestProgram(ctx, p.Source, single); err != nil {
				return nil, err
			}
		}
		d.addPlane(p, programs[p], source.Model.ParamNames())
		s.addPlane(p, program, source.Model.ParamNames())
	}
	return []floatFunction{d, s}, nil
}

func newFloatFunction(ctx context.Context, source *plan.Source, f format, prefix string, small bool) (floatFunction, planes.Tiers, error) {
	function, all := floatFunction{format: f, Loops: newLoops(source.Box, f, prefix)}, make([]int, len(source.Box))
	for i := range all {
		all[i] = i
	}
	// Small factors are quicker and more accurate, but only matrices get past a zero minor.
	method, last := cheapestPlan(source, f)
	function.Plans = append(function.Plans, function.Loops.add(method, "", last, all))
	if method != "matrices" && !small {
		last = source.Plan(plan.ByMatrices, f.grain)
		function.Plans = append(function.Plans, function.Loops.add("matrices", "", last, all))
	}
	// The halves of angles reach the single function rounded, which only the plain loops' bounds allow for.
	if function.Loops.roundedInputs = f == single && source.Model.Inputs != nil; small && f == double || function.Loops.roundedInputs {
		return function, planes.Tiers{Loops: last}, nil
	}
	program, err := bestProgram(ctx, source, f)
	if f == single {
		function.Loops.InPairs = program == nil || program.Share(source.AssumedSample(1024, 2)) < enoughShare
	}
	if program != nil && !small {
		function.Line, function.decided = newLine(program, f, prefix, "", all), program.Share(source.StatedSample(4096, 2))
	}
	return function, planes.Tiers{Program: program, Loops: last}, err
}

func cheapestPlan(source *plan.Source, f format) (method string, p *plan.Plan) {
	minors, matrices := source.Plan(plan.ByMinors, f.grain), source.Plan(plan.ByMatrices, f.grain)
	if slp.FallbackCost(minors) < slp.FallbackCost(matrices) {
		return "minors", minors
	}
	return "matrices", matrices
}

// bestProgram returns nil if there is none that is worth printing.
func bestProgram(ctx context.Context, source *plan.Source, f format) (*slp.Program, error) {
	tuned, err := slp.Best(ctx, source, f.precision)
	if tuned == nil || tuned.Arithmetic() > maxLineOperations {
		return nil, err
	}
	tuned.Root = f.root
	return tuned.Program, nil
}

// addPlane leaves out a plane whose equations the format cannot hold. Rounded inputs only show that one is zero.
func (f *floatFunction) addPlane(p *planes.Plane, program *slp.Program, names []string) {
	var tame, tests []string
	for _, e := range p.Equations {
		if f.format == single && float64(float32(e.Constant)) != e.Constant || f.Loops.roundedInputs && len(e.Poly.Terms()) > 1 {
			return
		}
		for _, param := range e.Params() {
			if test := fmt.Sprintf("is_tame_%s(x[%d])", f.Type, param); !slices.Contains(tame, test) {
				tame = append(tame, test)
			}
		}
		tests = append(tests, e.Test(func(param int) string { return fmt.Sprintf("x[%d]", param) }, f.literal, func(addends []string) string {
			return fmt.Sprintf("cancels_%s(%d, (%[1]s[]){%[3]s})", f.Type, len(addends), strings.Join(addends, ", "))
		}))
	}
	added := floatPlane{Where: strings.TrimLeft(comment(p.Describe(names)), " *"), Condition: strings.Join(append(tests, tame...), " && "), Count: p.Count}
	suffix := fmt.Sprint("_on_plane_", len(f.Planes)+1)
	if p.Source != nil {
		method, loops := cheapestPlan(p.Source, f.format)
		added.Plan = f.Loops.add(method, suffix, loops, p.Kept)
	}
	if program != nil {
		added.Line = newLine(program, f.format, f.Loops.Prefix, suffix, p.Kept)
	}
	f.Planes = append(f.Planes, added)
}

// Lines lists the straight lines of the whole space and of the planes.
func (f floatFunction) Lines() []*line {
	lines := []*line{f.Line}
	for _, p := range f.Planes {
		lines = append(lines, p.Line)
	}
	return slices.DeleteFunc(lines, func(l *line) bool { return l == nil })
}

// NeedsRoot reports whether any code takes a square root.
func (f floatFunction) NeedsRoot() bool {
	return f.Loops.MaxSize > 0 || slices.ContainsFunc(f.Lines(), func(l *line) bool { return l.hasRoot })
}

// NeedsCancels reports whether any plane's test is more than a comparison.
func (f floatFunction) NeedsCancels() bool {
	return slices.ContainsFunc(f.Planes, func(p floatPlane) bool { return strings.Contains(p.Condition, "cancels_") })
}

// TameFloor is the least size at which every number is a multiple of the least normal one.
func (f floatFunction) TameFloor() string { return f.power(f.precision.Bits - f.precision.Emax) }

func (f floatFunction) report() string {
	var text strings.Builder
	if f.Line != nil {
		fmt.Fprintf(&text, "%d straight-line operations decide %.2f%% of typical points; then ", f.Line.Operations, 100*f.decided)
	}
	fmt.Fprintf(&text, "loops over %d coefficients", len(f.Loops.coefficients))
	if f.Loops.InPairs {
		fmt.Fprintf(&text, " in pairs of %ss", f.Type)
	}
	fmt.Fprintf(&text, ", in about %d bytes of tables", f.Loops.tableBytes())
	if len(f.Planes) > 0 {
		fmt.Fprintf(&text, "; special planes: %d", len(f.Planes))
	}
	return text.String()
}
