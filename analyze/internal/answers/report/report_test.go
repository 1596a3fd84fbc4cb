package report_test

import (
	"flag"
	"math/big"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/internal/classify"
	"github.com/rootgen/rootgen/analyze/internal/geometry/cad"
	"github.com/rootgen/rootgen/analyze/internal/geometry/signtable"
	"github.com/rootgen/rootgen/analyze/poly"
)

var update = flag.Bool("update", false, "rewrite the golden files")

func compareGolden(t *testing.T, name, got string) {
	t.Helper()
	if *update {
		if err := os.WriteFile("testdata/"+name, []byte(got), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	if want, err := os.ReadFile("testdata/" + name); err != nil || strings.ReplaceAll(string(want), "\r\n", "\n") != got {
		t.Errorf("%s: %v; got\n%s", name, err, got)
	}
}

func TestGoldenReports(t *testing.T) {
	const mostLines = 20
	for _, test := range []struct {
		name, source string
		boundaries   bool
	}{
		{"pid", "pid", false}, {"cusp3r", "cusp3r", false}, {"arm2r", "arm2r", false}, {"noonburg", "noonburg", false},
		{"quadratic", "quadratic", false}, {"linear", linear, false},
		{"quadratic-boundaries", "quadratic", true}, {"linear-boundaries", linear, true},
	} {
		text := classified(t, test.source, analyze.ClassifyOptions{Boundaries: test.boundaries}).Text(false)
		if compareGolden(t, test.name+".txt", text); strings.Count(text, "\n") > mostLines {
			t.Errorf("%s has more than %d lines", test.name, mostLines)
		}
	}
}

func TestGoldenForms(t *testing.T) {
	c := classified(t, "pid", analyze.ClassifyOptions{})
	compareGolden(t, "pid-expand.txt", c.Text(true))
	for language, extension := range map[analyze.Language]string{"latex": "tex", "matlab": "m", "python": "py", "c": "c"} {
		compareGolden(t, "pid."+extension+".txt", exported(t, c, language, "pid_count", false))
	}
	if _, err := c.Export("fortran", "f", false); err == nil {
		t.Error("an unknown language was taken")
	}
}

func TestCountsWithoutFormulas(t *testing.T) {
	c := classified(t, "quadratic", analyze.ClassifyOptions{})
	c.Analysis, c.Findings = nil, analyze.Findings{Stopped: classify.TooLarge, Counts: c.Counts, Complex: 2, Regions: c.Regions}
	compareGolden(t, "sampled.txt", c.Text(false)+"\n"+exported(t, c, "latex", "", false)+"\n"+exported(t, c, "c", "f", false))
}

// TestEveryClauseHasAPoint asks for the points of each clause without any budget.
func TestEveryClauseHasAPoint(t *testing.T) {
	for _, source := range []string{"pid", "cusp3r", "quartic", "kuramoto3", "feedback5", "circlehyperbola", "noonburg", "lorenz", "t2d22", fraction} {
		c := classified(t, source, analyze.ClassifyOptions{})
		for _, formula := range c.Formulas {
			for _, clause := range formula.Clauses {
				problem := cad.Problem{Vars: len(c.Params), Domain: slices.Clone(c.Model.Assumptions)}
				for _, s := range clause.Signs {
					if i := slices.IndexFunc(c.Polynomials, func(p classify.Polynomial) bool { return p.Name == s.Name }); i >= 0 {
						problem.Domain = append(problem.Domain, poly.Constraint{Poly: c.Polynomials[i].Poly, Signs: signtable.Of(s.Sign)})
					}
				}
				if points, err := cad.Points(t.Context(), problem); err != nil || len(points) == 0 {
					t.Errorf("%s: no point meets %v (%v)", source, clause.Signs, err)
				}
			}
		}
	}
}

func TestCellsStayBesideTheFormulas(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a second")
	}
	b := classified(t, linear, analyze.ClassifyOptions{Boundaries: true}).Boundaries
	if len(b.Formulas) != 3 || len(b.Cells) <= len(b.Strata) {
		t.Fatalf("%d formulas, %d strata and %d cells", len(b.Formulas), len(b.Strata), len(b.Cells))
	}
	cells := *b
	cells.Strata = b.Cells
	for i := range 729 {
		var point []*big.Rat
		for rest := i; len(point) < 6; rest /= 3 {
			point = append(point, big.NewRat(int64(rest%3-1), 1))
		}
		want, _ := b.Count(point)
		if got, ok := cells.Count(point); !ok || got != want {
			t.Fatalf("at %v the cells give %d, and the formulas %d", point, got, want)
		}
	}
}
