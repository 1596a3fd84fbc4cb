package report_test

import (
	"encoding/csv"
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
	"github.com/rootgen/rootgen/analyze/internal/classify"
	"github.com/rootgen/rootgen/runtime"
)

const (
	corpus   = "../../../testdata/corpus/"
	linear   = "vars x, y; params a, b, c, d, e, f; a*x + b*y = e; c*x + d*y = f"
	fraction = "vars x; params a, b, c; b*x + c + (c^2 - c)/(3*x - 1) = 0; x < a"
)

// What exported functions return in place of a count.
const (
	undecided = -1
	domain    = -2
)

// classified takes a model's text with ; for line ends, or the name of one in the corpus.
func classified(t *testing.T, source string, options analyze.ClassifyOptions) *analyze.Classification {
	t.Helper()
	data, err := []byte(strings.ReplaceAll(source, ";", "\n")), error(nil)
	if !strings.Contains(source, " ") {
		if data, err = os.ReadFile(corpus + source + ".rrc"); err != nil {
			t.Fatal(err)
		}
	}
	m, err := analyze.Parse("model.rrc", data)
	if err != nil {
		t.Fatal(err)
	}
	c, err := analyze.Classify(t.Context(), m, options)
	if err != nil || !c.Complete {
		t.Fatal(source, err)
	}
	return c
}

func exported(t *testing.T, c *analyze.Classification, language analyze.Language, name string, expand bool) string {
	t.Helper()
	text, err := c.Export(language, name, expand)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// A judged point has its count, or domain, from another source than the classification.
type judged struct {
	point     []*big.Rat
	want      int
	isGeneric bool // far from every boundary
}

// corpusPoints returns a few of each kind.
func corpusPoints(t *testing.T, name string) (points []judged) {
	ofEachKind := 4
	if testing.Short() {
		ofEachKind = 2
	}
	file, err := os.Open(corpus + name + ".csv")
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	rows, err := csv.NewReader(file).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	taken := map[string]int{}
	for _, row := range rows[1:] {
		answer, kind := row[len(row)-2], row[len(row)-1]
		want, err := strconv.Atoi(strings.Replace(answer, "domain", strconv.Itoa(domain), 1))
		if taken[kind+answer]++; err != nil || taken[kind+answer] > ofEachKind || kind == "scale" {
			continue
		}
		p := judged{want: want, isGeneric: kind == "random"}
		for _, cell := range row[:len(row)-2] {
			value, _ := new(big.Rat).SetString(cell)
			if x, err := strconv.ParseFloat(cell, 64); err == nil {
				value = new(big.Rat).SetFloat64(x)
			}
			p.point = append(p.point, value)
		}
		if !slices.Contains(p.point, nil) {
			points = append(points, p)
		}
	}
	return points
}

// solvedPoints asks the solver near the samples, and at small thirds, which are often on boundaries.
func solvedPoints(c *analyze.Classification) (points []judged) {
	rng, solver := rand.New(rand.NewPCG(2, 2)), analyze.NewEvaluator(c.Model)
	n := 100
	if testing.Short() {
		n = 40
	}
	for i := range n {
		p := judged{point: slices.Clone(c.Regions[i%len(c.Regions)].Sample), isGeneric: i < 20}
		for v, x := range p.point {
			if p.point[v] = big.NewRat(rng.Int64N(3)-1, 1+2*rng.Int64N(2)); p.isGeneric {
				near, _ := x.Float64()
				p.point[v].SetFloat64(near + math.Ldexp(rng.Float64()-0.5, -4*(i%2)))
			}
		}
		var err error
		if p.want, err = solver.Count(p.point); err == runtime.ErrDomain {
			p.want = domain
		} else if err != nil {
			continue
		}
		points = append(points, p)
	}
	return points
}

// randomModels have one parameter or two, and an inequality that may be closed.
func randomModels(n int) (sources []string) {
	rng := rand.New(rand.NewPCG(3, 3))
	for i := range n {
		params := [][]string{{"a"}, {"a", "b"}}[i%2]
		term := func() string {
			return fmt.Sprintf("(%d*%s + %d)", 1+rng.IntN(3), params[rng.IntN(len(params))], rng.IntN(7)-3)
		}
		sources = append(sources, fmt.Sprintf("vars x; params %s; %s*x^3 + x^2 = %s*x + %s; x %s %s",
			strings.Join(params, ", "), term(), term(), term(), []string{"<", ">=", "!="}[i%3], term()))
	}
	return sources
}

// A subject is a classification with points to try it at.
type subject struct {
	source string
	*analyze.Classification
	points []judged
}

func subjects(t *testing.T) (all []subject) {
	add := func(options analyze.ClassifyOptions, sources ...string) {
		for _, source := range sources {
			s := subject{source: source, Classification: classified(t, source, options)}
			if strings.Contains(source, " ") {
				s.points = solvedPoints(s.Classification)
			} else {
				s.points = corpusPoints(t, source)
			}
			all = append(all, s)
		}
	}
	add(analyze.ClassifyOptions{}, "pid", "cusp3r", "quadratic", "arm2r", "hiddenroot", "noparams", "prion", "vars x; params a; assume a^2 > 1/4; x^3 - 3*x = a*(a^2 - 2); x > a",
		"vars x; params P1, V1; x^5 + P1*x^2 + V1 = x; x > P1; x < 2 + V1; 3 > P1*V1",
		"vars x; params lambda, int, end, pow; assume 3*end >= 1; x^2 + lambda*x = int*pow^4; x < 1/3")
	add(analyze.ClassifyOptions{Boundaries: true}, "quadratic", "quartic")
	if !testing.Short() {
		add(analyze.ClassifyOptions{}, strings.Fields(`between bus2 circlehyperbola cubicunit discpoles evenpoles feedback5 kahan
			kuramoto3 lorenz nonradical nonrealroot noonburg overdetermined prionstable quartic reach sharedfactor speck
			t2d22 t2d22s2 t2d22s3 t2d32 wilhelm zerominor`)...)
		add(analyze.ClassifyOptions{Boundaries: true}, "arm2r", "circlehyperbola", "hiddenroot", "kuramoto3", linear, fraction)
		add(analyze.ClassifyOptions{Patterns: true}, "quartic", "zerominor")
		add(analyze.ClassifyOptions{Expand: true}, "t2d32")
		add(analyze.ClassifyOptions{}, randomModels(12)...)
		add(analyze.ClassifyOptions{Method: analyze.Sturm}, "t2d22", "sharedfactor")
	}
	return all
}

// check compares what a function returned. It may be undecided only on a boundary that it does not cover.
func (s subject) check(t *testing.T, form string, p judged, got int) {
	t.Helper()
	if got != p.want && (got != undecided || p.isGeneric || s.Boundaries != nil || p.want == domain) {
		t.Fatalf("%s in %s: at %v the count is %d, not %d\n%s", s.source, form, p.point, p.want, got, s.Text(false))
	}
}

func (s subject) isOnBoundary(point []*big.Rat) bool {
	return slices.ContainsFunc(s.Polynomials, func(p classify.Polynomial) bool {
		return p.Role != classify.MinorFactor && p.Poly.Sign(point) == 0
	})
}

// checkText reads the formulas of a text, which are those of the whole domain if it has such.
func (s subject) checkText(t *testing.T, form, text string, isWhole bool) {
	t.Helper()
	for _, p := range s.points {
		if p.want == domain || !isWhole && s.isOnBoundary(p.point) {
			continue
		}
		r := newReader(s.Params, p.point)
		got := r.counts(text)
		if !slices.Equal(got, []int{p.want}) && (isWhole || p.isGeneric || got != nil && !r.sawZero) {
			t.Fatalf("%s in %s: at %v the count is %d, not %v\n%s", s.source, form, p.point, p.want, got, text)
		}
	}
}

func TestFormulasReadBackGiveTheCount(t *testing.T) {
	all := subjects(t)
	t.Run("text and LaTeX", func(t *testing.T) {
		for _, s := range all {
			for _, expand := range []bool{false, true} {
				text, latex := s.Text(expand), exported(t, s.Classification, "latex", "", expand)
				if !expand && strings.Contains(text, "(see --expand)") {
					continue
				}
				open, whole, isWhole := strings.Cut(text, "On the whole domain")
				open, _, _ = strings.Cut(open, "At the samples")
				if expand || !isWhole {
					s.checkText(t, "text", open, false)
				}
				if isWhole {
					s.checkText(t, "text", whole, true)
				}
				s.checkText(t, "LaTeX", fromLaTeX(latex), isWhole)
			}
		}
	})
	t.Run("MATLAB", func(t *testing.T) {
		for _, s := range all {
			statements := fromMATLAB(exported(t, s.Classification, "matlab", "count", false))
			for _, p := range s.points {
				s.check(t, "MATLAB", p, run(statements, p.point))
			}
		}
	})
	t.Run("Python", func(t *testing.T) {
		program := ""
		for i, s := range all {
			program += exported(t, s.Classification, "python", fmt.Sprint("f", i), false)
			for _, p := range s.points {
				program += fmt.Sprintf("print(f%d(%s))\n", i, arguments(p, func(x *big.Rat) string { return "'" + x.String() + "'" }))
			}
		}
		checkOutput(t, all, "Python", false, output(t, map[string]string{"all.py": program}, "python3 all.py"))
	})
	t.Run("C", func(t *testing.T) {
		program, calls := "#include <stdio.h>\n", ""
		for i, s := range all {
			program += strings.ReplaceAll(exported(t, s.Classification, "c", fmt.Sprint("f", i), false), "minor_sign", fmt.Sprint("minor", i))
			for _, p := range s.points {
				if p.isGeneric {
					calls += fmt.Sprintf("printf(\"%%d\\n\", f%d(%s));\n", i, arguments(p, decimal))
				}
			}
		}
		files := map[string]string{"all.c": program + "int main(void) {\n" + calls + "}\n"}
		checkOutput(t, all, "C", true, output(t, files, "gcc -std=c99 -pedantic -Wall -Wextra -Werror all.c -lm -o all", "./all"))
	})
	t.Run("Octave", func(t *testing.T) {
		files := map[string]string{}
		for i, s := range all {
			files[fmt.Sprint("f", i, ".m")] = exported(t, s.Classification, "matlab", fmt.Sprint("f", i), false)
			for _, p := range s.points {
				if p.isGeneric {
					files["calls.m"] += fmt.Sprintf("disp(f%d(%s))\n", i, arguments(p, decimal))
				}
			}
		}
		checkOutput(t, all, "Octave", true, output(t, files, "octave-cli --quiet --norc calls.m"))
	})
}

func decimal(x *big.Rat) string {
	f, _ := x.Float64()
	return strconv.FormatFloat(f, 'e', -1, 64)
}

func arguments(p judged, spell func(*big.Rat) string) string {
	texts := make([]string, len(p.point))
	for i, x := range p.point {
		texts[i] = spell(x)
	}
	return strings.Join(texts, ", ")
}

// output runs commands beside some files, and returns the words that the last prints.
func output(t *testing.T, files map[string]string, commands ...string) (words []string) {
	if _, err := exec.LookPath(strings.Fields(commands[0])[0]); err != nil {
		t.Skip(err)
	}
	dir := t.TempDir()
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for _, command := range commands {
		var stderr strings.Builder
		cmd := exec.Command(strings.Fields(command)[0], strings.Fields(command)[1:]...)
		cmd.Dir, cmd.Stderr = dir, &stderr
		out, err := cmd.Output()
		if err != nil {
			t.Fatalf("%s: %v\n%s", command, err, &stderr)
		}
		words = strings.Fields(string(out))
	}
	return words
}

func checkOutput(t *testing.T, all []subject, form string, genericOnly bool, words []string) {
	for _, s := range all {
		for _, p := range s.points {
			if p.isGeneric || !genericOnly {
				got, err := strconv.Atoi(words[0])
				if words = words[1:]; err != nil {
					t.Fatal(err)
				}
				s.check(t, form, p, got)
			}
		}
	}
}
