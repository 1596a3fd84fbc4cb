package gen_test

import (
	"bytes"
	"context"
	"errors"
	"maps"
	"runtime"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen"
)

func TestOutputDoesNotDependOnThreads(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	_, one := generated(t, corpusText(t, "kuramoto3"), gen.Options{Package: "m"})
	runtime.GOMAXPROCS(5)
	_, five := generated(t, corpusText(t, "kuramoto3"), gen.Options{Package: "m"})
	if !maps.EqualFunc(one.Files, five.Files, bytes.Equal) {
		t.Error("one thread and five give different files")
	}
}

func TestGeneratedExamplesAreCurrent(t *testing.T) {
	names := []string{"arm2r", "pid", "quartic"}
	if !testing.Short() {
		names = append(names, "p3p", "ur5")
	}
	for _, name := range names {
		dir := "../generated/" + name + "/"
		_, output := generated(t, string(readFile(t, dir+name+".rrc")), gen.Options{Package: name, Solve: name == "ur5"})
		for file, data := range output.Files {
			if !bytes.Equal(readFile(t, dir+file), data) {
				t.Errorf("generated/%s/%s is stale: run go generate ./generated/...", name, file)
			}
		}
	}
}

// Generate type-checks its output, so a name that hid something would be an error or a missing underscore.
func TestParameterNamesHideNothing(t *testing.T) {
	_, output := generated(t, "vars x\nparams math, total, v0, int, type, dst, big, nil, lo, counter, dst_\n"+
		"x^2 = math*total + v0 + int + type + dst + big + nil + lo + counter + dst_\n", gen.Options{Package: "m"})
	const want = "func Count(math_, total_, v0_, int_, type_, dst_, big_, nil_, lo, counter, dst__ float64)"
	if !bytes.Contains(output.Files["count.go"], []byte(want)) {
		t.Errorf("want %s in\n%s", want, output.Files["count.go"])
	}
}

func TestModelsOfUnusualShape(t *testing.T) {
	for i, text := range []string{
		"vars x\nx^2 = 2\n",
		"vars x\nparams a, unused\nx = a\n",
		"vars x\nparams a, b\nx^2 = a\na = b\n",
		"vars x\nparams a, b\nassume a = b\nx^2 = a\n",
		"vars x\nparams a\nassume 1 < 0\nx^2 = a\n",
		"vars x\nparams a, b\ntypical 1e200 <= a <= 1e201\ntypical 1e-200 <= b <= 2e-200\nx^3 + a*x = b\n",
		"vars x\nparams a, b\nx^3 + 1e400*a*x = 1e-400*b\n",
		"vars x\nparams a, b\ntypical 1e39 <= a <= 2e39\nx^2 + a*x + b = 0\n",
		"vars x\nparams a, b\ntypical 1e9 <= a <= 1000000000.001\nx^2 = a^70 - b\n",
	} {
		if testing.Short() && i > 2 {
			break
		}
		for _, options := range []gen.Options{{Package: "m"}, {Package: "m", Profile: "firmware", Optimize: "size"}} {
			if _, output := generated(t, text, options); !bytes.Contains(output.Files["count.go"], []byte("func CountFast(")) {
				t.Errorf("no CountFast for\n%s", text)
			}
		}
		if _, output := generated(t, text, gen.Options{Package: "m", Lang: "c"}); !bytes.Contains(output.Files["m.c"], []byte("int m_countf(")) {
			t.Errorf("no m_countf for\n%s", text)
		}
	}
}

func quadratic(t *testing.T) *analyze.Result {
	model, err := analyze.Parse("quadratic.rrc", []byte(corpusText(t, "quadratic")))
	if err != nil {
		t.Fatal(err)
	}
	result, err := analyze.Analyze(t.Context(), model)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func TestRefusals(t *testing.T) {
	result := quadratic(t)
	for want, options := range map[string]gen.Options{
		"cannot name a Go package": {Package: "func"},
		"neither go nor c":         {Package: "m", Lang: "rust"},
	} {
		if _, err := gen.Generate(t.Context(), result, options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v gives %v", options, err)
		}
	}
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := gen.Generate(cancelled, result, gen.Options{Package: "m"}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled context gives %v", err)
	}
	result.Analysis.Offset += result.Analysis.Divisor
	if _, err := gen.Generate(t.Context(), result, gen.Options{Package: "m"}); err == nil || !strings.Contains(err.Error(), "but the solver") {
		t.Errorf("a wrong analysis gives %v", err)
	}
}
