package gen_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"math/big"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen"
)

// firmwareMain exits with 0 if each package agrees with its exact counts, decides most points and allocates nothing.
const firmwareMain = `package main

import (
	"os"
	"runtime"
%s)

type sample struct {
	p     [3]float64
	count int
}

func check(name string, fast func(a, b, c float64) (int, bool), within func(lo, hi [3]float64) (int, bool), samples []sample) {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	points, boxes := 0, 0
	for i, s := range samples {
		n, ok := fast(s.p[0], s.p[1], s.p[2])
		m, whole := within(s.p, [3]float64{s.p[0] + 1e-4, s.p[1] + 1e-4, s.p[2] + 1e-4})
		if ok && n != s.count || whole && m != s.count {
			println(name, "is wrong at sample", i)
			os.Exit(1)
		}
		if ok {
			points++
		}
		if whole {
			boxes++
		}
	}
	if runtime.ReadMemStats(&after); after.Mallocs > before.Mallocs || 2*points < len(samples) || 4*boxes < len(samples) {
		println(name, "decides", points, "points and", boxes, "boxes of", len(samples), "with", after.Mallocs-before.Mallocs, "allocations")
		os.Exit(1)
	}
}

func main() {
%s}
`

// firmwareSamples lists a model's corpus points, those beside boundaries among them, with their exact counts.
func firmwareSamples(t *testing.T, result *analyze.Result, table string) string {
	var text strings.Builder
	evaluator := result.Evaluator()
	for row := range strings.Lines(table) {
		var a, b, c float64
		if _, err := fmt.Sscanf(row, "%g,%g,%g,", &a, &b, &c); err != nil || math.IsInf(a+b+c, 0) {
			continue // the header, or fractions
		}
		count, err := evaluator.Count([]*big.Rat{new(big.Rat).SetFloat64(a), new(big.Rat).SetFloat64(b), new(big.Rat).SetFloat64(c)})
		if err != nil {
			count = -1
		}
		fmt.Fprintf(&text, "{[3]float64{%x, %x, %x}, %d},\n", a, b, c, count)
	}
	if text.Len() == 0 {
		t.Fatal("no samples")
	}
	return text.String()
}

func checkFirmwareSource(t *testing.T, name string, text []byte) {
	if strings.HasSuffix(name, "_test.go") {
		return
	}
	file, err := parser.ParseFile(token.NewFileSet(), name, text, 0)
	if err != nil || filepath.Ext(name) != ".go" {
		t.Fatalf("%s is not Go: %v", name, err)
	}
	ast.Inspect(file, func(node ast.Node) bool {
		if spec, ok := node.(*ast.ImportSpec); ok && spec.Path.Value != `"math"` && spec.Path.Value != `"math/bits"` {
			t.Errorf("%s imports %s", name, spec.Path.Value)
		}
		if _, ok := node.(*ast.GoStmt); ok {
			t.Errorf("%s starts a goroutine", name)
		}
		return true
	})
}

// writeFirmwareModule writes a module whose program checks two models' firmware packages, for speed and for size.
func writeFirmwareModule(t *testing.T) (dir string) {
	dir = t.TempDir()
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	var imports, calls string
	for _, name := range []string{"pid", "t3d22s2"} {
		text, err := os.ReadFile("../analyze/testdata/corpus/" + name + ".rrc")
		must(err)
		table, err := os.ReadFile("../analyze/testdata/corpus/" + name + ".csv")
		must(err)
		model, err := analyze.Parse(name+".rrc", text)
		must(err)
		result, err := analyze.Analyze(t.Context(), model)
		must(err)
		samples := firmwareSamples(t, result, string(table))
		for _, optimize := range []string{"speed", "size"} {
			pkg := name + optimize
			output, err := gen.Generate(t.Context(), result, gen.Options{Package: pkg, Profile: "firmware", Optimize: optimize})
			must(err)
			must(os.Mkdir(filepath.Join(dir, pkg), 0o777))
			for file, data := range output.Files {
				checkFirmwareSource(t, file, data)
				must(os.WriteFile(filepath.Join(dir, pkg, file), data, 0o666))
			}
			imports += fmt.Sprintf("\t\"firmware/%s\"\n", pkg)
			calls += fmt.Sprintf("check(%q, %[1]s.CountFast, %[1]s.CountWithin, []sample{\n%s})\n", pkg, samples)
		}
	}
	must(os.WriteFile(filepath.Join(dir, "go.mod"), []byte("module firmware\n\ngo 1.21\n"), 0o666))
	must(os.WriteFile(filepath.Join(dir, "main.go"), fmt.Appendf(nil, firmwareMain, imports, calls), 0o666))
	return dir
}

func TestFirmwareProfileOnArmAndWasm(t *testing.T) {
	if testing.Short() {
		t.Skip("builds for two more targets")
	}
	dir := writeFirmwareModule(t)
	goroot, err := exec.Command("go", "env", "GOROOT").Output()
	if err != nil {
		t.Fatal(err)
	}
	for _, target := range []struct {
		name        string
		env, runner []string
	}{
		{"arm", []string{"GOOS=linux", "GOARCH=arm", "GOARM=7"}, []string{"qemu-arm"}},
		{"wasm", []string{"GOOS=js", "GOARCH=wasm"}, []string{"node", filepath.Join(strings.TrimSpace(string(goroot)), "lib/wasm/wasm_exec_node.js")}},
	} {
		t.Run(target.name, func(t *testing.T) {
			if _, err := exec.LookPath(target.runner[0]); err != nil {
				t.Skipf("%s is not installed", target.runner[0])
			}
			program := filepath.Join(dir, target.name)
			build := exec.CommandContext(t.Context(), "go", "build", "-o", program, ".")
			build.Dir, build.Env = dir, append(append(os.Environ(), "GOWORK=off", "CGO_ENABLED=0"), target.env...)
			run := exec.CommandContext(t.Context(), target.runner[0], append(target.runner[1:], program)...)
			run.Env = []string{} // wasm has little room for an environment
			for _, cmd := range []*exec.Cmd{build, run} {
				if output, err := cmd.CombinedOutput(); err != nil {
					t.Fatalf("%v: %v\n%s", cmd.Args, err, output)
				}
			}
		})
	}
}
