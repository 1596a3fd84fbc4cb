package ctarget_test

import (
	"math"
	"slices"
	"testing"
)

func TestFloatFunctionsDecideOnPlanes(t *testing.T) {
	skipIfShort(t)
	needTools(t, "gcc")
	// The leading coefficient is zero on three planes: one for each way to test for them.
	model := []byte("vars x\nparams a, b, c\na*(b - c)*(3*a - 2*b + 1)*x^3 + x^2 + b*x = c + a\n")
	for optimize, build := range map[string]string{"speed": "gcc -O1 -DFLUSH_TO_ZERO" + fusing(), "size": "gcc -O0"} {
		f := newFixture(t, model, optimize)
		f.addTypical(60)
		for k, p := range f.points {
			for v := range p {
				p[v] = math.Round(p[v]*1024) / 1024
			}
			switch k % 3 {
			case 0:
				p[0] = 0
			case 1:
				p[1] = p[2]
			case 2:
				p[1] = (3*p[0] + 1) / 2
			}
		}
		f.writePoints()
		if singles := f.runOnHost(build, f.verdicts()); singles < len(f.points)-1 {
			t.Errorf("%s: the float function decides %d of %d points", optimize, singles, len(f.points))
		}

		// Beside a plane there is one more root, far away. A processor that flushes must not take the point for one on it.
		for k, p := range slices.Clone(f.points) {
			beside := slices.Clone(p)
			switch tiny := []float64{5e-324, -1e-310, 1e-45, -1e-39, 0x1p-60}[k%5]; k % 3 {
			case 0:
				beside[0] = tiny
			case 1:
				beside[1], beside[2] = tiny, 2*tiny
			case 2:
				beside[0], beside[1] = tiny, 0.5
			}
			f.points = append(f.points, beside)
		}
		f.writePoints()
		f.runOnHost(build, f.verdicts())
	}
}
