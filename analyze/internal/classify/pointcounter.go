package classify

import (
	"context"
	"math"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/forms/encode"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/restate"
	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/runtime"
)

// A pointCounter counts at points by a model's program, or by the exact solver if it has none.
type pointCounter struct {
	model       *model.Model
	program     *program.Program
	interpreter runtime.Interpreter
	solver      *runtime.Counter
}

func newPointCounter(m *model.Model) pointCounter {
	return pointCounter{model: m, program: &program.Program{}, solver: runtime.NewCounter(encode.Problem(restate.Lighter(m), nil))}
}

func (c pointCounter) withProgram(ctx context.Context) (_ pointCounter, err error) {
	if c.program, err = unexpanded.Build(ctx, c.model); err == nil {
		c.interpreter = runtime.Interpreter(c.program.Encode(false).Text())
	}
	return c, err
}

// canProve reports whether hasAround rests on a proof. If not, it rests on the point being random.
func (c pointCounter) canProve() bool { return len(c.program.Parts) > 0 }

// affordable returns a number of points that take a few seconds.
func (c pointCounter) affordable() int {
	const work, most = 1 << 31, 1 << 17
	if !c.canProve() || c.program.Params == 0 {
		return 0
	}
	return int(min(most, work/(int64(1+c.program.Cost())*int64(c.program.Digits*c.program.Digits))))
}

// count returns false outside the domain, and on or very near a boundary.
func (c pointCounter) count(point []float64) (count int, ok bool) { return c.countWithin(point, 0) }

// hasAround reports whether a whole neighbourhood of a point has a count.
func (c pointCounter) hasAround(point []float64, count int) bool {
	if !c.canProve() {
		return true
	}
	// Any radius will do, and so small a one survives a long program.
	found, ok := c.countWithin(point, 0x1p-900)
	return ok && found == count
}

func (c pointCounter) countWithin(point []float64, radius float64) (count int, ok bool) {
	if slices.ContainsFunc(point, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
		return 0, false
	}
	if c.model.Inputs != nil {
		inner := c.model.InnerPoint(ratsOf(point))
		point = make([]float64, len(inner))
		for v, x := range inner {
			point[v], _ = x.Float64() // exactly
		}
	}
	if !c.canProve() {
		count, err := c.solver.CountFloat(point)
		return count, err == nil
	}
	var radii []float64
	if radius > 0 {
		radii = slices.Repeat([]float64{radius}, len(point))
	}
	count, digits := c.interpreter.Count(point, radii, nil, c.program.Digits, program.MaxDigits)
	return count, digits != 0
}

// possible returns the counts that degree and parity allow: solutions that are not real come in pairs.
func (c pointCounter) possible() (counts []int) {
	for count := range c.program.Complex + 1 {
		if (c.program.Complex-count)%2 == 0 || len(c.model.Constraints) > 0 || count == 0 && mayFail(c.model) {
			counts = append(counts, count)
		}
	}
	return counts
}
