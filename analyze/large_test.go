package analyze

import (
	"bytes"
	"math/big"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/classify"
)

// The first row of each kind and answer has the folds, the singular poses and the extreme magnitudes.
func TestSolverAgreesWithTheLargeCorpus(t *testing.T) {
	paths, _ := filepath.Glob("testdata/corpus/large/*.csv")
	if len(paths) == 0 {
		t.Fatal("the corpus is missing")
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".csv")
		if testing.Short() && name != "ur5" && name != "jerk3" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			m, points := judgedModel(t, "large/"+name)
			solver, seen := NewEvaluator(m), map[string]bool{}
			for _, p := range points {
				if seen[p.kind+p.want] && !*everyRow {
					continue
				}
				seen[p.kind+p.want] = true
				if got := answerText(solver.Count(p.point)); got != p.want {
					t.Errorf("at %v (%s): got %s, want %s", p.point, p.kind, got, p.want)
				}
			}
		})
	}
}

func TestEvaluatorRunsTheProgramFirst(t *testing.T) {
	m, points := judgedModel(t, "large/gps4")
	result, err := AnalyzeBy(t.Context(), m, Unexpanded)
	if err != nil {
		t.Fatal(err)
	}
	e := result.Evaluator()
	checkRows(t, e, points)
	for _, p := range points {
		if _, ok := e.countByProgram(p.point); !ok && p.kind == "random" {
			t.Errorf("the program declines %v", p.point)
		}
	}
	if _, err := e.Count(points[0].point[1:]); err == nil {
		t.Error("a value is missing, and there is no error")
	}
}

func TestClassifyProbesWhatItCannotExpand(t *testing.T) {
	for name, want := range map[string][]int{"puma": {0, 8}, "ur5": {0, 2, 4, 6, 8}, "ccdface": {0, 1, 2, 3}} {
		if testing.Short() && name != "ccdface" {
			continue
		}
		m, _ := judgedModel(t, "large/"+name)
		c, err := Classify(t.Context(), m, ClassifyOptions{})
		if err != nil {
			t.Fatal(name, err)
		}
		if !slices.Equal(c.Counts, want) || c.Complete || c.Stopped != classify.TooLarge || c.CountsProved != (name != "puma") {
			t.Errorf("%s: got %+v", name, c.Findings)
		}
		// A sample on a boundary would have other counts on its two sides.
		solver := NewEvaluator(m)
		for _, r := range c.Regions {
			for _, side := range []int64{-1, 0, 1} {
				point := make([]*big.Rat, len(r.Sample))
				for v, x := range r.Sample {
					point[v] = new(big.Rat).Add(x, big.NewRat(side*int64(3+v*v*v), 1<<60))
				}
				if got, err := solver.Count(point); got != r.Count || err != nil {
					t.Errorf("%s: the count at %v is %d, %v, and not %d", name, point, got, err, r.Count)
				}
			}
		}
		if name == "puma" {
			continue
		}
		again, _ := Classify(t.Context(), m, ClassifyOptions{})
		first, _ := c.Save()
		if second, err := again.Save(); err != nil || !bytes.Equal(first, second) {
			t.Errorf("%s: a second run differs (%v)", name, err)
		}
	}
}

// BenchmarkSolver times a model's first random row, and that with every second value times 2^-1000.
func BenchmarkSolver(b *testing.B) {
	tiny := new(big.Rat).SetFloat64(0x1p-1000)
	for _, name := range []string{"p3p", "large/fivepoint", "large/puma", "large/ur5", "large/crx", "large/stewart", "large/general6r"} {
		m, points := judgedModel(b, name)
		solver, typical := NewEvaluator(m), points[slices.IndexFunc(points, func(p judgedPoint) bool { return p.kind == "random" })].point
		extreme := slices.Clone(typical)
		for v := 0; v < len(extreme); v += 2 {
			extreme[v] = new(big.Rat).Mul(extreme[v], tiny)
		}
		for i, point := range [][]*big.Rat{typical, extreme} {
			b.Run(filepath.Base(name)+[]string{"/typical", "/extreme"}[i], func(b *testing.B) {
				for b.Loop() {
					if _, err := solver.Count(point); err != nil {
						b.Fatal(err)
					}
				}
			})
		}
	}
}
