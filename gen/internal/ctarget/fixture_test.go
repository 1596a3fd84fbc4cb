package ctarget_test

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/runtime"
)

const (
	corpus  = "../../../analyze/testdata/corpus/"
	example = "../../../generated/firmware/"

	undecided, outsideDomain, noSpace = -1, -2, -3
)

var strict = []string{"-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror"}

// A fixture is a folder with a model's m.c and m.h.
type fixture struct {
	*testing.T
	dir    string
	result *analyze.Result
	points [][]float64
}

func newFixture(t *testing.T, model []byte, optimize string) *fixture {
	t.Helper()
	return newFixtureBy(t, model, analyze.Expanded, gen.Options{Optimize: optimize})
}

func newFixtureBy(t *testing.T, model []byte, route analyze.Route, options gen.Options) *fixture {
	t.Helper()
	m, err := analyze.Parse("m.rrc", model)
	if err != nil {
		t.Fatal(err)
	}
	f := &fixture{T: t, dir: t.TempDir()}
	if f.result, err = analyze.AnalyzeBy(t.Context(), m, route); err != nil {
		t.Fatal(err)
	}
	options.Package, options.Lang = "m", "c"
	output, err := gen.Generate(t.Context(), f.result, options)
	if err != nil {
		t.Fatal(err)
	}
	for name, data := range output.Files {
		f.write(name, string(data))
	}
	return f
}

func read(t *testing.T, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func absolute(path string) string {
	path, _ = filepath.Abs(path)
	return path
}

func needTools(t *testing.T, tools ...string) {
	t.Helper()
	for _, tool := range tools {
		if _, err := exec.LookPath(tool); err != nil {
			t.Skipf("%s is not installed", tool)
		}
	}
}

func skipIfShort(t *testing.T) {
	if testing.Short() {
		t.Skip("compiling takes seconds")
	}
}

func (f *fixture) write(name, text string) {
	if err := os.WriteFile(filepath.Join(f.dir, name), []byte(text), 0o666); err != nil {
		f.Fatal(err)
	}
}

// try returns a command's standard output or, if it fails, its standard error.
func (f *fixture) try(command ...[]string) (string, error) {
	args := slices.Concat(command...)
	cmd := exec.CommandContext(f.Context(), args[0], args[1:]...)
	cmd.Dir = f.dir
	var stderr strings.Builder
	cmd.Stderr = &stderr
	output, err := cmd.Output()
	if err != nil {
		return stderr.String(), err
	}
	return string(output), nil
}

func (f *fixture) run(command ...[]string) string {
	f.Helper()
	output, err := f.try(command...)
	if err != nil {
		f.Fatalf("%q: %v\n%.3000s", slices.Concat(command...), err, output)
	}
	return output
}

// addTypical adds uniform points of the typical box.
func (f *fixture) addTypical(n int) {
	f.points = append(f.points, plan.TypicalBox(f.result.Model).Sample(n, 7)...)
}

// addSpecial adds points whose values are all among the given ones. Few and small values make terms cancel.
func (f *fixture) addSpecial(n int, values ...float64) {
	random := rand.New(rand.NewPCG(1, 2))
	for range n {
		point := make([]float64, len(f.result.Model.Params))
		for v := range point {
			point[v] = values[random.IntN(len(values))]
		}
		f.points = append(f.points, point)
	}
}

// addHard adds the corpus's points and, for a few of those next to a boundary, others from one ulp to a
// sixteenth away. Then come special values and values of any size.
func (f *fixture) addHard(name string, edges int) {
	rows, err := csv.NewReader(bytes.NewReader(read(f.T, corpus+name+".csv"))).ReadAll()
	if err != nil {
		f.Fatal(err)
	}
	random := rand.New(rand.NewPCG(3, 4))
	for _, row := range rows[1:] {
		point := make([]float64, len(row)-2)
		for v := range point {
			point[v], _ = strconv.ParseFloat(row[v], 64)
		}
		f.points = append(f.points, point)
		if row[len(row)-1] != "edge" || edges == 0 {
			continue
		}
		edges--
		for bits := 4; bits <= 53; bits++ {
			moved := slices.Clone(point)
			for v := range moved {
				moved[v] *= 1 + math.Ldexp(random.NormFloat64(), -bits)
			}
			f.points = append(f.points, moved)
		}
	}
	specials := []float64{math.NaN(), math.Inf(-1), math.Copysign(0, -1), 5e-324, 1e-310, -1e-44, 1e-39, 1e-20, 1e19, -3e38, math.MaxFloat64}
	for i, point := range plan.TypicalBox(f.result.Model).Sample(2*len(specials), 8) {
		for v := range point {
			if v == i%len(point) || i > len(specials) && random.IntN(2) == 0 {
				point[v] = specials[i%len(specials)]
			}
		}
		f.points = append(f.points, point)
	}
}

// room returns which workspace the header promises to be enough: 0 for the small one, 1 for the other, 2 for neither.
func (f *fixture) room(point []float64) (room int) {
	for v, r := range plan.TypicalBox(f.result.Model) {
		if x := point[v]; !(r.Lo <= x && x <= r.Hi) {
			return 2
		} else if x != 0 && math.Abs(x) < 1e-6*max(-r.Lo, r.Hi) {
			room = 1
		}
	}
	return room
}

func singles(point []float64) []float64 {
	rounded := make([]float64, len(point))
	for v, x := range point {
		rounded[v] = float64(float32(x))
	}
	return rounded
}

func (f *fixture) writePoints() {
	list := func(point []float64) string {
		var text string
		for _, x := range point {
			text += strings.NewReplacer("+Inf", "INFINITY", "-Inf", "-INFINITY", "NaN", "NAN").Replace(fmt.Sprintf("%x, ", x))
		}
		return "{" + text + "0}"
	}
	var arguments string
	for v := range f.result.Model.Params {
		arguments += fmt.Sprintf(", p[%d]", v)
	}
	var text strings.Builder
	fmt.Fprintf(&text, "#include <math.h>\n#define ARGUMENTS(p) %s\n#define MORE_ARGUMENTS(p) %s\n", strings.TrimPrefix(arguments, ","), arguments)
	fmt.Fprintf(&text, "static const struct { double doubles[%d]; float floats[%[1]d]; int room; } points[] = {\n", len(f.result.Model.Params)+1)
	for _, point := range f.points {
		fmt.Fprintf(&text, "{%s, %s, %d},\n", list(point), list(singles(point)), f.room(point))
	}
	f.write("points.h", text.String()+"};\n")
}

// A verdict is what Go's exact code says at a point and at its nearest floats.
type verdict struct{ double, single int }

func (f *fixture) verdicts() (verdicts []verdict) {
	evaluator := f.result.Evaluator()
	judge := func(point []float64) int {
		var exact []*big.Rat
		for _, x := range point {
			exact = append(exact, new(big.Rat).SetFloat64(x))
		}
		switch count, err := evaluator.Count(exact); {
		case errors.Is(err, runtime.ErrDomain):
			return outsideDomain
		case err != nil:
			return undecided
		default:
			return count
		}
	}
	for _, point := range f.points {
		verdicts = append(verdicts, verdict{judge(point), judge(singles(point))})
	}
	return verdicts
}

// check compares the driver's output with the verdicts, and returns how many of the rounded points each float function decided.
func (f *fixture) check(build, output string, verdicts []verdict) (doubles, singles int) {
	f.Helper()
	lines := strings.Split(strings.TrimSpace(output), "\n")
	if len(lines) != len(verdicts) {
		f.Fatalf("%s: %d lines for %d points:\n%.2000s", build, len(lines), len(verdicts), output)
	}
	for i, want := range verdicts {
		var double, single, widened, exact, cramped int
		if _, err := fmt.Sscan(lines[i], &double, &single, &widened, &exact, &cramped); err != nil {
			f.Fatalf("%s: %q: %v", build, lines[i], err)
		}
		exactIsRight := exact == want.double || exact == noSpace && f.room(f.points[i]) == 2
		if !exactIsRight || cramped != exact && cramped != noSpace ||
			double != want.double && double != undecided || single != want.single && single != undecided ||
			widened != want.single && widened != undecided {
			f.Errorf("%s: at %v, want %+v; the double, float, widened, exact and cramped functions give %s", build, f.points[i], want, lines[i])
		}
		if widened != undecided {
			doubles++
		}
		if single != undecided {
			singles++
		}
	}
	return doubles, singles
}
