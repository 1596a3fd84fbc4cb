package gen_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"strconv"
	"strings"
	"testing"
	"text/template"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen"
)

// A probedModule holds generated packages, and a command that runs testdata/probe on them.
type probedModule struct {
	t     testing.TB
	dir   string
	route analyze.Route
}

func newProbedModule(t testing.TB) probedModule {
	m := probedModule{t, t.TempDir(), analyze.Expanded}
	m.write("go.mod", []byte("module probing\n\ngo 1.23\n"))
	for _, name := range []string{"probe/probe.go", "probe/solve.go", "probe/planted.go", "probe/ties.go", "probe/timing.go"} {
		m.write(name, readFile(t, "testdata/"+name))
	}
	return m
}

func readFile(t testing.TB, path string) []byte {
	t.Helper()
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func corpusText(t testing.TB, name string) string {
	return string(readFile(t, "../analyze/testdata/corpus/"+name+".rrc"))
}

func generated(t testing.TB, text string, options gen.Options) (*analyze.Model, *gen.Output) {
	t.Helper()
	return generatedBy(t, analyze.Cheapest, text, options)
}

func generatedBy(t testing.TB, route analyze.Route, text string, options gen.Options) (*analyze.Model, *gen.Output) {
	t.Helper()
	model, err := analyze.Parse("model.rrc", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	result, err := analyze.AnalyzeBy(t.Context(), model, route)
	if err != nil {
		t.Fatal(err)
	}
	output, err := gen.Generate(t.Context(), result, options)
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return model, output
}

func (m probedModule) write(name string, data []byte) {
	path := filepath.Join(m.dir, name)
	if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
		m.t.Fatal(err)
	}
	if err := os.WriteFile(path, data, 0o644); err != nil {
		m.t.Fatal(err)
	}
}

var (
	pointTier = regexp.MustCompile(`func (rgCountByProgram|rgCountByLaterTiers)\(`)
	loopTier  = regexp.MustCompile(`func (rgCountByMinors|rgCountByMatrices)\(`)
	tableAxis = regexp.MustCompile(`Float64bits\(\(\w+ ?([-+]) ?([^ )]+)\) ?\* ?([^ )]+)\) \^`)
)

// add generates a package, with hooks into its tiers. They are judged by the solver or by the exact tier.
func (m probedModule) add(text string, options gen.Options, bySolver bool) {
	model, output := generatedBy(m.t, m.route, text, options)
	hooks := struct {
		Name, Box, Axes, Arguments, SolverData string
		Params                                 int
		PointTiers, LoopTiers                  []string
		Unexpanded, Line, Solve                bool
	}{Name: options.Package, Params: len(model.Params), Solve: options.Solve, Unexpanded: output.Files["unexpanded.go"] != nil,
		Line: bytes.Contains(output.Files["unexpanded.go"], []byte("func rgCountInFloats("))}
	for i, p := range model.Params {
		hooks.Box += fmt.Sprintf("{%s, %s},", p.Lo.FloatString(9), p.Hi.FloatString(9))
		hooks.Arguments += fmt.Sprintf("x[%d],", i)
	}
	for _, match := range tableAxis.FindAllSubmatch(output.Files["count.go"], len(model.Params)) {
		hooks.Axes += fmt.Sprintf("{-(%s%s), %s},", match[1], match[2], match[3])
	}
	if (hooks.Axes != "") != strings.Contains(output.Report, "certified cells") {
		m.t.Fatalf("the axes of %s's table are not found", hooks.Name)
	}
	for _, match := range pointTier.FindAllSubmatch(output.Files["tiers.go"], -1) {
		hooks.PointTiers = append(hooks.PointTiers, string(match[1]))
	}
	for _, match := range loopTier.FindAllSubmatch(output.Files["tiers.go"], -1) {
		hooks.LoopTiers = append(hooks.LoopTiers, string(match[1]))
	}
	if bySolver {
		hooks.SolverData = (&analyze.Result{Model: model}).ExactData()
	}
	var source bytes.Buffer
	if err := template.Must(template.ParseFiles("testdata/hooks.go.tmpl")).Execute(&source, hooks); err != nil {
		m.t.Fatal(err)
	}
	output.Files["hooks.go"] = source.Bytes()
	for name, data := range output.Files {
		m.write(filepath.Join(hooks.Name, name), data)
	}
}

// probe runs the named packages at so many points near boundaries each, with more arguments for go run.
func (m probedModule) probe(names []string, points int, env []string, flags ...string) (string, error) {
	return m.run("Check", names, points, env, flags...)
}

// run calls a function of package probe on each of the named packages.
func (m probedModule) run(function string, names []string, points int, env []string, flags ...string) (string, error) {
	var imports, hooks string
	for _, name := range names {
		imports, hooks = imports+strconv.Quote("probing/"+name)+"\n", hooks+name+".Hooks,"
	}
	m.write("main.go", fmt.Appendf(nil, `package main
import ("log"; "probing/probe"; %s)
func main() {
	for _, m := range []probe.Model{%s} {
		if err := probe.%s(m, %d); err != nil {
			log.Fatal(err)
		}
	}
}`, imports, hooks, function, points))
	run := exec.CommandContext(m.t.Context(), "go", append(append([]string{"run", "-trimpath"}, flags...), ".")...)
	run.Dir, run.Env = m.dir, append(append(os.Environ(), "GOWORK=off"), env...)
	output, err := run.CombinedOutput()
	return string(output), err
}

func TestEveryTierNearBoundaries(t *testing.T) {
	m := newProbedModule(t)
	// Between them: minors, matrices, blocks, vetoes, both kinds of table, and kernels that spill.
	names := []string{"arm2r", "pid", "quartic", "p3p", "between", "prionstable", "kuramoto3", "rpr3"}
	if testing.Short() {
		names = names[:3]
	}
	for _, name := range names {
		m.add(corpusText(t, name), gen.Options{Package: name, TableBytes: 32 << 10}, false)
	}
	m.add(corpusText(t, "cubicunit"), gen.Options{Package: "small", Optimize: "size"}, false)
	names = append(names, "small")

	check := func(t *testing.T, names []string, points int, env []string, flags ...string) {
		output, err := m.probe(names, points, env, flags...)
		if t.Log(output); err != nil || strings.Count(output, "points right") != len(names) {
			t.Error(err)
		}
	}
	t.Run("default", func(t *testing.T) { check(t, names, 10000, nil) })
	if testing.Short() {
		return
	}
	t.Run("fused", func(t *testing.T) {
		if cpu, _ := os.ReadFile("/proc/cpuinfo"); runtime.GOARCH != "amd64" || !bytes.Contains(cpu, []byte(" avx2")) {
			t.Skip("GOAMD64=v3 is not known to run here")
		}
		check(t, names[:4], 10000, []string{"GOAMD64=v3"}, "-tags=purego")
	})
	t.Run("arm64", func(t *testing.T) {
		if _, err := exec.LookPath("qemu-aarch64"); err != nil {
			t.Skip("qemu-aarch64 is not installed")
		}
		check(t, names[2:], 600, []string{"GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0"}, "-exec=qemu-aarch64")
	})
	t.Run("race", func(t *testing.T) {
		if cgo, _ := exec.Command("go", "env", "CGO_ENABLED").Output(); !bytes.HasPrefix(cgo, []byte("1")) {
			t.Skip("the race detector needs cgo")
		}
		check(t, []string{"rpr3"}, 1000, []string{"GOMAXPROCS=4"}, "-race")
	})
}

// The probe is only worth running if it notices a bound that is a thousand times too small.
func TestProbeCatchesShrunkenBounds(t *testing.T) {
	for _, mutation := range []struct{ file, pattern, replacement string }{
		{"count.go", `(v\d+ ?\* ?v\d+ > )(0x[\w.]+-\d+)`, "${1}1e-6*${2}"},
		{"runtime.go", `rgUnitRoundoff = `, "rgUnitRoundoff = 1e-3 * "},
	} {
		m := newProbedModule(t)
		// The boundary is a cone, so it reaches the edge of the box, where constant bounds are sharp.
		m.add("vars x\nparams a, b\nx^2 = a^3 - 7*a^2*b + 11*a*b^2 - 3*b^3\n", gen.Options{Package: "cubic"}, false)
		path := filepath.Join("cubic", mutation.file)
		m.write(path, regexp.MustCompile(mutation.pattern).ReplaceAll(readFile(t, filepath.Join(m.dir, path)), []byte(mutation.replacement)))
		if output, err := m.probe([]string{"cubic"}, 10000, nil); err == nil || !strings.Contains(output, "is wrong") {
			t.Errorf("smaller bounds in %s go unnoticed: %s", mutation.file, output)
		}
	}
}

// randomModel returns two sparse equations with parametric coefficients, and up to two other relations.
func randomModel(random *rand.Rand) string {
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	sum := func(monomials ...string) string {
		text := pick("a", "b", "1", "a - 2")
		for _, m := range monomials {
			text += pick(" + ", " - ") + pick("1", "2", "3", "a", "b", "(a + b)", "0") + "*" + m
		}
		return text
	}
	text := "vars x, y\nparams a, b\n" + pick("", "assume a > -3\n", "a*b < 5\n")
	text += pick("x^2", "a*x^2", "x^3") + " + " + sum("x*y", "y") + " = 0\n" + pick("y^2", "b*y^2", "x*y") + " + " + sum("x", "y") + " = 0\n"
	for range random.IntN(3) {
		text += pick("x", "y", "x*y") + pick(" < ", " <= ", " > ", " >= ", " != ") + sum("y") + "\n"
	}
	return text
}

func TestRandomModelsAgreeWithTheSolver(t *testing.T) {
	if testing.Short() {
		t.Skip("generates and builds six packages")
	}
	m, random := newProbedModule(t), rand.New(rand.NewPCG(11, 12))
	var names []string
	for i := range 6 {
		text := randomModel(random)
		names = append(names, "random"+strconv.Itoa(i))
		t.Logf("%s:\n%s", names[i], text)
		m.add(text, gen.Options{Package: names[i], TableBytes: (i%2*2 - 1) * 8 << 10}, true)
	}
	if output, err := m.probe(names, 1000, nil); err != nil {
		t.Error(output, err)
	}
}
