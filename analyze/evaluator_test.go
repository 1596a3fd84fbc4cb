package analyze

import (
	"encoding/csv"
	"errors"
	"flag"
	"math"
	"math/big"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

var everyRow = flag.Bool("every-row", false, "test the evaluators on all rows of the corpus, which takes minutes")

// A judgedPoint is a row of the corpus: a point, the independent answer there, and how it was chosen.
type judgedPoint struct {
	point      []*big.Rat
	want, kind string
}

func judgedModel(t testing.TB, name string) (*Model, []judgedPoint) {
	t.Helper()
	path := filepath.Join("testdata", "corpus", name)
	text, err := os.ReadFile(path + ".rrc")
	if err != nil {
		t.Fatal(err)
	}
	table, err := os.ReadFile(path + ".csv")
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(table))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var points []judgedPoint
	for _, row := range rows[1:] {
		p := judgedPoint{want: row[len(row)-2], kind: row[len(row)-1]}
		for _, cell := range row[:len(row)-2] {
			value, _ := new(big.Rat).SetString(cell)
			if x, err := strconv.ParseFloat(cell, 64); err == nil {
				value.SetFloat64(x)
			}
			p.point = append(p.point, value)
		}
		points = append(points, p)
	}
	return modelFromText(t, string(text)), points
}

func modelFromText(t testing.TB, text string) *Model {
	t.Helper()
	m, err := Parse("test.rrc", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// slowModels are left out of short runs.
var slowModels = strings.Fields("cardioid delta kuramoto4 ordering p3p t2d222s2 t2d33s2 t3d222 tdoa")

func judgedNames(t testing.TB) (names []string) {
	paths, _ := filepath.Glob("testdata/corpus/*.csv")
	if len(paths) == 0 {
		t.Fatal("the corpus is missing")
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".csv")
		if !testing.Short() || !slices.Contains(slowModels, name) {
			names = append(names, name)
		}
	}
	return names
}

// answerText spells a result as the corpus does.
func answerText(count int, err error) string {
	switch {
	case errors.Is(err, runtime.ErrDomain):
		return "domain"
	case errors.Is(err, runtime.ErrDegenerate):
		return "degenerate"
	case err != nil:
		return err.Error()
	}
	return strconv.Itoa(count)
}

// checkRows tests all grid points, where guards and boundaries are hit, and the first few of each other kind.
func checkRows(t *testing.T, e *Evaluator, points []judgedPoint) {
	seen := map[string]int{}
	for _, p := range points {
		if seen[p.kind]++; seen[p.kind] > 2 && p.kind != "grid" && !*everyRow {
			continue
		}
		if got := answerText(e.Count(p.point)); got != p.want {
			t.Errorf("at %v (%s): got %s, want %s", p.point, p.kind, got, p.want)
		}
	}
}

func TestSolverAgreesWithTheCorpus(t *testing.T) {
	for _, name := range judgedNames(t) {
		t.Run(name, func(t *testing.T) {
			m, points := judgedModel(t, name)
			checkRows(t, NewEvaluator(m), points)
		})
	}
}

func analysedEvaluator(t testing.TB, m *Model) *Evaluator {
	t.Helper()
	result, err := Analyze(t.Context(), m)
	if err != nil {
		t.Fatal(err)
	}
	return result.Evaluator()
}

func TestExactTierAgreesWithTheCorpus(t *testing.T) {
	for _, name := range judgedNames(t) {
		t.Run(name, func(t *testing.T) {
			m, points := judgedModel(t, name)
			checkRows(t, analysedEvaluator(t, m), points)
		})
	}
}

func TestSolverOnUnusualModels(t *testing.T) {
	for text, want := range map[string]string{
		"vars x\nx > 0":    "degenerate",
		"vars x, y\nx = 1": "degenerate",
		"vars x, y\nx*y = 0\nx*(x - 1) = 0\nx >= 0":  "degenerate",
		"vars x, y\nx*y = 0\nx*(x - 1) = 0\nx > 0":   "1",
		"vars x, y\nx*y = 0\nx != 0\ny != 0":         "0",
		"vars x, y\nx^2 + y^2 = 0":                   "degenerate",
		"vars x\nx = 1\nx = 2":                       "0",
		"vars x\n1 < 0":                              "0",
		"vars x, y, z\nx^20 = 2\ny^20 = 2\nz^20 = 2": "the equations have over 1024 complex solutions at these parameters, counted with multiplicity",
		"vars x\nx*(x^2 - 1)*(x^2 - 4)*(x^2 - 9) = 0\nx > -3\nx <= 2\nx != 1\nx^2 >= 1\nx^3 > -8\nx^2 - x < 7\n2*x != -4": "2",
	} {
		if got := answerText(NewEvaluator(modelFromText(t, text)).Count(nil)); got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}

func TestCountFloatIsCountAndSafeToShare(t *testing.T) {
	m, points := judgedModel(t, "quadratic")
	counter := analysedEvaluator(t, m).counter
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			for _, p := range points {
				var floats []float64
				for _, value := range p.point {
					x, _ := value.Float64()
					floats = append(floats, x)
				}
				for range 2 { // the second answer is remembered
					if got := answerText(counter.CountFloat(floats)); got != p.want && p.kind != "rational" {
						t.Errorf("at %v: got %s, want %s", floats, got, p.want)
					}
				}
			}
		})
	}
	group.Wait()
	for _, x := range []float64{math.NaN(), math.Inf(1), math.Inf(-1)} {
		if _, err := counter.CountFloat([]float64{1, x, 1}); !errors.Is(err, runtime.ErrDomain) {
			t.Errorf("at %v: %v", x, err)
		}
	}
	if _, err := counter.Count(make([]*big.Rat, 3)); !errors.Is(err, runtime.ErrDomain) {
		t.Errorf("at nil: %v", err)
	}
	if _, err := counter.Count(nil); err == nil {
		t.Error("a point with no values was taken")
	}
}

// BenchmarkExactTiers times the corpus's random points, those next to a boundary, and those on the guard.
func BenchmarkExactTiers(b *testing.B) {
	for _, name := range []string{"quadratic", "quartic", "arm2r", "pid", "rpr3", "t3d222", "p3p", "kuramoto4"} {
		m, points := judgedModel(b, name)
		result, err := Analyze(b.Context(), m)
		if err != nil {
			b.Fatal(err)
		}
		counter, byKind := result.Evaluator().counter, map[string][][]float64{}
		for _, p := range points {
			if slices.ContainsFunc(result.Analysis.Guard, func(g poly.Poly) bool { return g.Sign(p.point) == 0 }) {
				p.kind = "guard"
			}
			floats := make([]float64, len(p.point))
			for v, value := range p.point {
				floats[v], _ = value.Float64()
			}
			if p.want != "domain" {
				byKind[p.kind] = append(byKind[p.kind], floats)
			}
		}
		for _, kind := range []string{"random", "edge", "grid", "guard"} {
			if points := byKind[kind]; len(points) > 1 {
				b.Run(name+"/"+kind, func(b *testing.B) {
					b.ReportAllocs()
					for i := 0; b.Loop(); i++ {
						counter.CountFloat(points[i%len(points)])
					}
				})
			}
		}
	}
}

func TestFalseRelationsWithRootsOutrankDegeneracy(t *testing.T) {
	for _, c := range []struct {
		relations string
		b         int64
		isZero    bool
	}{
		{"a*x = 0\nsqrt(b) > c", 1, true},
		{"a*x = 0\nsqrt(b) > c", -1, true},
		{"a*x = 0\nsqrt(b) > c", 9, false},
		{"a*x = 0\nabs(b) > a + 2", 1, true},
		{"a*x = 0\nabs(b) > a + 2", -3, false},
		{"a*x = 0\nsqrt(c + sqrt(b)) = b - c", 4, false},
		{"a*x = 0\nsqrt(c + sqrt(b)) = b - c", 1, true},
		{"a*x/(sqrt(b) - 1) = 0", 1, true},
		{"a*x/(sqrt(b) - 1) = 0", 4, false},
		{"a*x = 0\nsqrt(b) + sqrt(x^2 + 1) < 0", 1, false},
	} {
		m := modelFromText(t, "vars x\nparams a, b, c\n"+c.relations)
		point := []*big.Rat{new(big.Rat), big.NewRat(c.b, 1), big.NewRat(2, 1)}
		n, err := NewEvaluator(m).Count(point)
		_, solveErr := Solve(t.Context(), m, point, 3)
		want := runtime.ErrDegenerate
		if c.isZero {
			want = nil
		}
		if n != 0 || !errors.Is(err, want) || !errors.Is(solveErr, want) {
			t.Errorf("%q at b = %d: got %d, %v and %v; want %v", c.relations, c.b, n, err, solveErr, want)
		}
	}
}
