package analyze

import (
	"encoding/csv"
	"errors"
	"flag"
	"math/big"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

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

func judgedNames(t testing.TB) (names []string) {
	paths, _ := filepath.Glob("testdata/corpus/*.csv")
	if len(paths) == 0 {
		t.Fatal("the corpus is missing")
	}
	for _, path := range paths {
		names = append(names, strings.TrimSuffix(filepath.Base(path), ".csv"))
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
