package gen_test

import (
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/gen"
)

// runMain writes generated packages and the body of a main function, and returns what that prints.
func runMain(t *testing.T, packages map[string]*gen.Output, body string) string {
	t.Helper()
	m, imports := newProbedModule(t), ""
	for name, output := range packages {
		for file, data := range output.Files {
			m.write(filepath.Join(name, file), data)
		}
		imports += strconv.Quote("probing/"+name) + "\n"
	}
	m.write("main.go", []byte("package main\nimport (\n\"fmt\"\n"+imports+")\nfunc main() {\n"+body+"}\n"))
	run := exec.CommandContext(t.Context(), "go", "run", "-trimpath", ".")
	run.Dir, run.Env = m.dir, append(os.Environ(), "GOWORK=off")
	output, err := run.CombinedOutput()
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return string(output)
}

func TestBoxesAcrossAndInPlanes(t *testing.T) {
	const (
		arm = "angles q1, q2\nparams px, py\ntypical -2 <= px, py <= 2\npx = cos(q1) + 0.75*cos(q1 + q2)\n" +
			"py = sin(q1) + 0.75*sin(q1 + q2)\ncos(q2) >= -1/2\nsin(q1) >= 0\n"
		// It has one root on both sides of a = b, and on that plane just where c is not zero.
		line = "vars x\nparams a, b, c\n(a - b)^2*x^3 + c^2*x = 1\n"
	)
	packages, body, want := map[string]*gen.Output{}, "", ""
	for name, options := range map[string]gen.Options{"full": {}, "small": {Profile: "firmware", Optimize: "size"}} {
		for model, text := range map[string]string{"arm": arm, "line": line, "pid": corpusText(t, "pid")} {
			if testing.Short() && name == "full" {
				continue
			}
			options.Package = model + name
			_, packages[options.Package] = generated(t, text, options)
		}
		for _, c := range []struct{ model, lo, hi, want string }{
			{"arm", "1.399, -0.001", "1.401, 0.001", "1 true"},
			{"arm", "-1.201, 0", "-1.199, 0.001", "1 true"},
			{"arm", "0.399, -0.001", "0.401, 0.001", "0 true"},
			{"arm", "1.3, 0", "1.4, 0", "1 true"},
			{"arm", "1.749, -0.001", "1.751, 0.001", "0 false"},
			{"line", "0.99, 0.99, 1", "1.01, 1.01, 1.01", "1 true"},
			{"line", "0.99, 0.99, 0", "1.01, 1.01, 0.01", "0 false"},
			{"pid", "1, -0.001, 1", "1.001, 0.001, 1.001", "0 false"}, // a pole crosses the axis
			{"pid", "1, 0, 1", "1.001, 0, 1.001", "1 true"},
		} {
			if packages[c.model+name] != nil {
				box := fmt.Sprintf("%s%s.CountWithin([...]float64{%s}, [...]float64{%s})", c.model, name, c.lo, c.hi)
				body, want = body+fmt.Sprintf("fmt.Print(%q, \" \")\nfmt.Println(%[1]s)\n", box), want+box+" "+c.want+"\n"
			}
		}
	}
	if got := runMain(t, packages, body); got != want {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}

var (
	reportedShare = regexp.MustCompile(`decides about ([\d.]+)% of the typical box`)
	laterTiers    = regexp.MustCompile(`return rgCountByLaterTiers\(.*\)`)
)

// The first tier, as compiled, must decide the share that gen reports, on boxes that floats barely resolve too.
func TestReportedSharesAreThoseOfTheCode(t *testing.T) {
	if testing.Short() {
		t.Skip("compiles five packages")
	}
	packages, body, claims := map[string]*gen.Output{}, "", []float64{}
	for k, c := range []struct {
		lo, hi     float64
		model      string
		tableBytes int
	}{
		{-9e-200, 9e-200, "x^3 + a*x^2 + b*x = a*b", 0},
		{-9e-200, 9e-200, "x^5 + a*x^4 + b*x^2 + a*b*x = b\nx > a", 16 << 10},
		{1e13 - 2, 1e13 + 2, "x^5 + (a - 1e13)*x^3 + (b - 1e13)*x = a - b\nx > a - 1e13", 16 << 10},
		{1e15 - 1, 1e15 + 1, "x^2 = (a - b)*(a + b - 2e15 - 0.5)", 0},
		{-1e300, 1e300, "x^2 = a^3 - b", 0},
	} {
		name := fmt.Sprint("m", k)
		_, output := generated(t, fmt.Sprintf("vars x\nparams a, b\ntypical %g <= a, b <= %g\n%s\n", c.lo, c.hi, c.model),
			gen.Options{Package: name, Profile: "firmware", TableBytes: c.tableBytes})
		output.Files["count.go"] = laterTiers.ReplaceAll(output.Files["count.go"], []byte("return 0, false"))
		packages[name], claims = output, append(claims, 0)
		if match := reportedShare.FindStringSubmatch(output.Report); match != nil {
			claims[k], _ = strconv.ParseFloat(match[1], 64)
		}
		body += fmt.Sprintf("share(%s.CountFast, %g, %g)\n", name, c.lo, c.hi)
	}
	shares := strings.Fields(runMain(t, packages, `share := func(count func(a, b float64) (int, bool), lo, hi float64) {
		decided := 0
		for k := range 10000 {
			a, b := float64(k*6181%10007)/10007, float64(k)/10000
			if _, ok := count(lo+a*(hi-lo), lo+b*(hi-lo)); ok {
				decided++
			}
		}
		fmt.Println(float64(decided) / 100)
	}
	`+body))
	t.Log("claimed", claims, "and measured", shares)
	for k, claim := range claims {
		if share, err := strconv.ParseFloat(shares[k], 64); err != nil || math.Abs(share-claim) > 1.5 {
			t.Errorf("the code decides %s%% of the box, but gen says\n%s", shares[k], packages[fmt.Sprint("m", k)].Report)
		}
	}
}
