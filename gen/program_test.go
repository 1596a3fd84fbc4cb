package gen_test

import (
	"bytes"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen"
)

func TestUnexpandedRouteNearBoundaries(t *testing.T) {
	m := newProbedModule(t)
	m.route = analyze.Unexpanded
	// Between them: square roots, a counted and an enclosed polynomial, complex roots, and tests of each kind.
	names := []string{"arm2r", "quartic", "cusp3r", "pid", "hiddenroot"}
	if testing.Short() {
		names = names[:1]
	}
	for _, name := range names {
		m.add(corpusText(t, name), gen.Options{Package: name, Solve: true}, true)
	}
	check := func(t *testing.T, names []string, points int, env []string, flags ...string) {
		if output, err := m.probe(names, points, env, flags...); err != nil || strings.Count(output, "points right") != len(names) {
			t.Error(output, err)
		}
	}
	check(t, names, 600, nil)
	t.Run("arm64", func(t *testing.T) {
		if _, err := exec.LookPath("qemu-aarch64"); err != nil || testing.Short() {
			t.Skip("needs qemu-aarch64, and a long build")
		}
		readFile(t, filepath.Join(m.dir, "arm2r", "kernel_arm64.s"))
		check(t, names[:3], 100, []string{"GOOS=linux", "GOARCH=arm64", "CGO_ENABLED=0"}, "-exec=qemu-aarch64")
	})
}

func TestPlantedSolutionsComeBack(t *testing.T) {
	if testing.Short() {
		t.Skip("generates and builds large packages")
	}
	m, names := newProbedModule(t), []string{"ur5", "puma", "crx", "fivepoint"}
	m.route = analyze.Cheapest
	for _, name := range names {
		m.add(corpusText(t, "matrix/"+name+".matrix"), gen.Options{Package: name, Solve: true}, false)
	}
	if output, err := m.run("CheckPlanted", names, 4, nil); err != nil || strings.Count(output, "points right") != len(names) {
		t.Error(output, err)
	}
}

// Generate type-checks its output.
func TestSolutionFields(t *testing.T) {
	const text = "complex s\nangles q, θ\nvars x, X, 长\nparams dst, ok\ns = ok\nsin(q) = dst\ncos(θ) = 1/2\nx = 1\nX = 2\n长 = 3\n0 <= q <= 270 deg\n"
	_, output := generatedBy(t, analyze.Unexpanded, text, gen.Options{Package: "m", Solve: true})
	got := strings.Join(strings.Fields(string(output.Files["solve.go"])), " ")
	for _, want := range []string{
		"{ X float64 X_ float64 X长 float64 Q float64 // in radians, from 0 to 4.71238898038469 Θ float64 // in radians, from -π to π S complex128 }",
		"func Solve(dst []Solution, dst_, ok_ float64)",
	} {
		if !strings.Contains(got, want) {
			t.Errorf("want %s in\n%s", want, got)
		}
	}
}

func TestSolveIsAddedOnlyOnRequest(t *testing.T) {
	if testing.Short() {
		t.Skip("generates twelve packages")
	}
	for _, route := range []analyze.Route{analyze.Expanded, analyze.Unexpanded} {
		for _, options := range []gen.Options{{}, {Solve: true}, {Solve: true, Profile: "firmware", Optimize: "size"}} {
			options.Package = "m"
			for _, text := range []string{"vars x\nx^2 = 2\n", "angles q\nparams a\nsin(q + a) = 1/3\n"} {
				_, output := generatedBy(t, route, text, options)
				var all []byte
				for _, data := range output.Files {
					all = append(all, data...)
				}
				if bytes.Contains(all, []byte("func SolveFast(")) != options.Solve || bytes.Contains(all, []byte("func Solve(")) != (options.Solve && options.Profile == "") {
					t.Errorf("%s, %+v: wrong functions for\n%s", route, options, text)
				}
			}
		}
	}
}

// An eliminant has double roots where the model is symmetric in the other unknown, and loses its degree at a = 0.
func TestProgramsHaveSpecialPlanes(t *testing.T) {
	if testing.Short() {
		t.Skip("derives many programs")
	}
	const mirrored = "vars x, y\nparams a, b, c\nx^2 + y^2 = 4 + c\nx^4 + a*y^3 + b*x = 1\n"
	m := newProbedModule(t)
	m.route = analyze.Unexpanded
	_, output := generatedBy(t, m.route, mirrored, gen.Options{Package: "m"})
	if !strings.Contains(output.Report, " = 0: a program") {
		t.Errorf("no plane of mirror symmetry is found:\n%s", output.Report)
	}
	m.add(mirrored, gen.Options{Package: "mirrored", Solve: true}, true)
	m.add(corpusText(t, "quadratic"), gen.Options{Package: "quadratic", Solve: true}, true)
	if output, err := m.run("CheckTies", []string{"mirrored", "quadratic"}, 20, nil); err != nil {
		t.Error(output, err)
	}
}
