package gotarget

import (
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"unicode"

	"github.com/dave/jennifer/jen"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/gen/internal/asm"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/gen/internal/tiers"
	"github.com/rootgen/rootgen/runtime"
)

// Sizes of programs, in arithmetic operations.
const (
	maxInlined      = 200 // repeated in Count and CountFast, which saves a call
	minPointKernel  = 400 // the kernel, with its fused products, is quicker even for one point
	minBatchByCells = 200 // a lookup is quicker than a lane of the kernel
)

// A view is what the templates see.
type view struct {
	Input
	*tiers.Tiers
	Params         int
	Loops          []loop
	BoundaryDegree int    // 0 if there is no table of the boundary
	Suffix         string // of the names that a plane's view declares
	Planes         []*planeView
	Crossed        []*planeView // those that are part of the boundary, which has them first
	boundary       []poly.Poly
	names          []string
}

// A loop is a plan for the runtime's loops, with the sizes of its scratch memory.
type loop struct {
	Name                    string
	Monomials, Values, Rows int
	plan                    *plan.Plan
}

func newView(in Input, suffix string) *view {
	v := &view{Input: in, Suffix: suffix, Tiers: in.Floats, Params: len(in.Floats.Box)}
	for i, p := range in.Floats.Loops {
		l := loop{"Matrices", 1 + v.Params + len(p.Monomials().Products), len(p.Values), 0, p}
		if len(p.Votes) > 0 || i+1 < len(in.Floats.Loops) {
			l.Name = "Minors"
		}
		l.Name += suffix
		for _, m := range p.Matrices {
			l.Rows = max(l.Rows, len(m.Entries))
		}
		v.Loops = append(v.Loops, l)
	}
	if v.Thresholds == nil {
		for _, p := range v.Boundary {
			v.BoundaryDegree = max(v.BoundaryDegree, p.TotalDegree())
		}
	}
	if v.BoundaryDegree > math.MaxUint8 {
		v.BoundaryDegree = 0
	}
	v.addPlanes()
	return v
}

// ModelLines returns the model's text with nothing left that a comment could not hold.
func (v *view) ModelLines() []string {
	return strings.Split(strings.Map(func(r rune) rune {
		if r == '\n' || r == '\t' || unicode.IsGraphic(r) {
			return r
		}
		return unicode.ReplacementChar
	}, strings.Trim(v.ModelText, "\n")), "\n")
}

// Each repeats a form for each parameter, with its number for #.
func (v *view) Each(form string) string { return strings.Join(v.numbered(form), ", ") }

func (v *view) numbered(form string) []string {
	parts := make([]string, v.Params)
	for i := range parts {
		parts[i] = strings.ReplaceAll(form, "#", strconv.Itoa(i))
	}
	return parts
}

// Arguments lists the parameters by name.
func (v *view) Arguments() string { return strings.Join(v.names, ", ") }

// List declares the parameters with a type.
func (v *view) List(typeName string) string {
	if v.Params == 0 {
		return ""
	}
	return v.Arguments() + " " + typeName
}

// Typical lists the ranges of the typical box.
func (v *view) Typical() string {
	var ranges []string
	for _, r := range v.Box {
		ranges = append(ranges, fmt.Sprintf("{%s, %s}", literal(r.Lo), literal(r.Hi)))
	}
	return strings.Join(ranges, ", ")
}

func (v *view) operations() int {
	if v.Program == nil {
		return 0
	}
	return v.Program.Arithmetic()
}

// Kernel reports whether the package has assembly.
func (v *view) Kernel() bool {
	return !v.Firmware && (v.Program != nil || v.Counting != nil && v.Counting.Lanes != nil)
}

func (v *view) laneCode() *asm.Code {
	if v.Program == nil {
		return v.Counting.Lanes
	}
	return asm.Lower(v.Program)
}

// PointKernel reports whether single points use it too.
func (v *view) PointKernel() bool { return v.Kernel() && v.operations() >= minPointKernel }

// BatchByCells reports whether batches use the subdivision.
func (v *view) BatchByCells() bool {
	return v.Cells != nil && (v.Program == nil || v.operations() >= minBatchByCells)
}

// BatchFallback names the function for points that a batch's quick pass leaves.
func (v *view) BatchFallback() string {
	if v.Kernel() && v.Thresholds == nil && v.Counting == nil {
		return "countAfterChunk"
	}
	return "Count"
}

// Grain returns the number of points that take long enough to be worth a goroutine.
func (v *view) Grain() int {
	if v.Counting != nil {
		return 1 + 100_000/(100+v.Counting.Cost)
	}
	if v.Program == nil || v.operations() >= minPointKernel {
		return 2048
	}
	return 32768
}

// AVX2 returns the kernel for amd64.
func (v *view) AVX2() asm.Kernel { return asm.AVX2(v.laneCode()) }

// NEON returns the kernel for arm64.
func (v *view) NEON() asm.Kernel { return asm.NEON(v.laneCode()) }

func returning(second string) outcome {
	return func(count jen.Code) jen.Code { return jen.Return(count, jen.Id(second)) }
}

// FirstTier returns the statements that open Count and CountFast, which return second with a count.
func (v *view) FirstTier(second string) string {
	switch {
	case v.Cells != nil:
		return text(cellStatements(v.Cells, v.Suffix, v.names, returning(second)))
	case v.Program == nil:
		return ""
	case v.Inlined():
		return text(programStatements(v.Program, v.names, returning(second)))
	}
	return fmt.Sprintf("if total, decided := countByProgram(%s); decided {\nreturn total, %s\n}", v.Arguments(), second)
}

// Inlined reports whether Count and CountFast hold the whole program.
func (v *view) Inlined() bool { return v.Cells == nil && v.operations() <= maxInlined }

// ProgramBody returns the statements of countByProgram.
func (v *view) ProgramBody() string {
	if v.operations() > tiers.MaxCompiled {
		return "// Without the kernel, a program of this size is left to the loops."
	}
	return text(programStatements(v.Program, v.numbered("x#"), returning("true")))
}

// CellsBody returns the lookup in a batch's loop.
func (v *view) CellsBody() string {
	return text(cellStatements(v.Cells, v.Suffix, v.numbered("x#"), func(count jen.Code) jen.Code {
		return jen.Id("counts").Index(jen.Id("i")).Op("=").Add(count).Line().Continue()
	}))
}

// Point lists the point's values.
func (s Solved) Point() string {
	values := make([]string, len(s.At))
	for i, x := range s.At {
		values[i] = literal(x)
	}
	return strings.Join(values, ", ")
}

// Want returns the count, or -1 if there is none.
func (s Solved) Want() int {
	if s.Err != nil {
		return -1
	}
	return s.Count
}

// Output returns what printing the results of Count gives.
func (s Solved) Output() string { return fmt.Sprint(s.Count, " ", s.Err) }

// Results returns the results of Count as Go.
func (s Solved) Results() string {
	switch {
	case errors.Is(s.Err, runtime.ErrDomain):
		return "0, ErrDomain"
	case s.Err != nil:
		return "0, ErrDegenerate"
	}
	return fmt.Sprint(s.Count, ", nil")
}

// Example returns the first solved point with the largest count.
func (v *view) Example() Solved {
	best := v.Solved[0]
	for _, s := range v.Solved {
		if s.Want() > best.Want() {
			best = s
		}
	}
	return best
}
