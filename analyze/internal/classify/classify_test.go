package classify_test

import (
	"bytes"
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/internal/classify"
	"github.com/rootgen/rootgen/analyze/internal/support/checkpoint"
)

// read parses a model, given as its text with ; for line ends, or as the name of one in the corpus.
func read(t testing.TB, source string) *analyze.Model {
	t.Helper()
	data, err := []byte(strings.ReplaceAll(source, ";", "\n")), error(nil)
	if !strings.Contains(source, " ") {
		if data, err = os.ReadFile("../../testdata/corpus/" + source + ".rrc"); err != nil {
			t.Fatal(err)
		}
	}
	m, err := analyze.Parse("model.rrc", data)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// classified checks the count at every sample against the solver, which knows nothing of the analysis.
func classified(ctx context.Context, t testing.TB, m *analyze.Model, options analyze.ClassifyOptions) *analyze.Classification {
	t.Helper()
	c, err := analyze.Classify(ctx, m, options)
	if err != nil {
		t.Fatalf("%s\n%v", m.Text, err)
	}
	solver := analyze.NewEvaluator(m)
	for _, region := range c.Regions {
		if want, err := solver.Count(region.Sample); err != nil || want != region.Count {
			t.Fatalf("%s\nat %v the count is %d (%v), not %d", m.Text, region.Sample, want, err, region.Count)
		}
	}
	return c
}

func TestNoRegionIsMissed(t *testing.T) {
	for _, test := range []struct {
		name, model string
		counts      []int
	}{
		{"speck", "speck", []int{0, 2}},
		{"speck in four parameters", "speck4", []int{0, 2, 4}},
		{"sliver", "vars x; params a, b; x^2 = (b - a^3)*(a^3 + 1e-40 - b)", []int{0, 2}},
		{"far away", "vars x; params a, b; x^2 + (a - 1e60)^2 + (b + a^2)^2 = 1e-60", []int{0, 2}},
		{"between asymptotes", "vars x; params a, b; x^2 + ((a - 77)^2 - 1e-30)*b^6 + 1 + a^8 = 0", []int{0, 2}},
		{"tangent boundaries", "vars x; params a, b; x^2 = 1 - a^2 - b^2; x^2 + b^2 + a^2 < b", []int{0}},
		{"nearly tangent", "vars x; params a, b; x^2 = 1 - a^2 - b^2; x^2 + b^2 + a^2 < b + 1e-30", []int{0, 2}},
		{"repeated factors", "vars x; params a, b; (x^2 - (a^2 + b^2 - 1)^3*(a - b)^2)^2*(x - 3)^3 = 0", []int{1, 3}},
		{"isolated point", "vars x; params a, b; x^2 + (a - b)^2 + (b - 1)^2 = 0", []int{0}},
		{"thin domain", "vars x; params a, b; assume 0 < a*b - 1 < 1e-20; x^2 = a", []int{0, 2}},
		{"domain without a count", "vars x; params a, b; assume a > b^2; x^2 = a", []int{2}},
		{"domain without interior", "vars x; params a, b; assume a = b; x^2 = a", []int{}},
		{"empty domain", "vars x; params a; assume a^2 < 0; x^2 = a", []int{}},
		{"condition", "vars x; params a, b; x^3 = a; a*b > 1e9", []int{0, 1}},
		{"equation among parameters", "vars x; params a, b; x^3 = a; a = b", []int{0}},
		{"guard only", "hiddenroot", []int{1}},
		{"no parameters", "noparams", []int{2}},
	} {
		c := classified(t.Context(), t, read(t, test.model), analyze.ClassifyOptions{})
		if !c.Complete || !c.CountsProved || !slices.Equal(c.Counts, test.counts) {
			t.Errorf("%s: counts %v, complete %v; want %v", test.name, c.Counts, c.Complete, test.counts)
		}
	}
}

func TestPrionHasThePublishedBoundary(t *testing.T) {
	// Chen, Davenport, May, Moreno Maza, Xia and Xiao (2013), the polynomial R1.
	const want = "100000*k2^8 + 1250000*k2^7 + 5410000*k2^6 + 8921000*k2^5 - 9161219950*k2^4" +
		" - 5038824999*k2^3 - 1665203348*k2^2 - 882897744*k2 + 1099528405056"
	c := classified(t.Context(), t, read(t, "prion"), analyze.ClassifyOptions{})
	if !slices.ContainsFunc(c.Polynomials, func(p classify.Polynomial) bool {
		return p.Role == classify.Determinant && p.Poly.Normal().Format(c.Params) == want
	}) {
		t.Errorf("got\n%s", c.Text(false))
	}
}

func TestPatternsKeepsOnlyThoseRealised(t *testing.T) {
	// The one region without real roots has three of the patterns of the quartic's minors.
	c := classified(t.Context(), t, read(t, "quartic"), analyze.ClassifyOptions{Patterns: true})
	var got []int
	for _, formula := range c.Formulas {
		got = append(got, len(formula.Clauses))
	}
	if !slices.Equal(got, []int{3, 3, 1}) {
		t.Errorf("got\n%s", c.Text(false))
	}
}

func TestSignConditions(t *testing.T) {
	c := classified(t.Context(), t, read(t, "vars x; params a; x*(x^2 - a) = 0; x >= 0; x + 1 > 0"), analyze.ClassifyOptions{})
	seen := map[string]bool{}
	for _, region := range c.Regions {
		seen[fmt.Sprint(region.Solutions)] = true
	}
	if want := map[string]bool{"map[0+:1]": true, "map[++:1 -+:1 0+:1]": true, "map[++:1 --:1 0+:1]": true}; !reflect.DeepEqual(seen, want) {
		t.Errorf("got %v, want %v", seen, want)
	}
}

func randomModel(rng *rand.Rand) string {
	sum := func(monomials ...string) string {
		text := fmt.Sprint(1 + rng.IntN(5))
		for _, monomial := range monomials {
			text += fmt.Sprintf(" + (%d)*%s", rng.IntN(7)-3, monomial)
		}
		return text
	}
	text := fmt.Sprintf("vars x, y; params a, b; x^2 = %s; y^2 = %s", sum("x*a", "y", "b"), sum("x", "a"))
	if rng.IntN(3) > 0 {
		text = fmt.Sprintf("vars x; params a, b; (%s)*x^3 = %s; x + %s %s 0", sum("a"), sum("x", "b*x", "a"), sum("b"), []string{"<", ">=", "!="}[rng.IntN(3)])
	}
	return text + []string{"", "; assume a > b", "; a*b < 2"}[rng.IntN(3)]
}

func TestSturmAgreesWithHermite(t *testing.T) {
	sources := []string{"quadratic", "circlehyperbola", "t2d22", "prion", "arm2r", "nonradical", "sharedfactor", "hiddenroot", "zerominor", "overdetermined", "noparams"}
	for rng := rand.New(rand.NewPCG(1, 1)); len(sources) < 25; {
		sources = append(sources, randomModel(rng))
	}
	for _, source := range sources {
		m := read(t, source)
		want := classified(t.Context(), t, m, analyze.ClassifyOptions{})
		got := classified(t.Context(), t, m, analyze.ClassifyOptions{Method: analyze.Sturm})
		if !got.Complete || !slices.Equal(got.Counts, want.Counts) {
			t.Errorf("%s: Sturm gives %v and Hermite %v", source, got.Counts, want.Counts)
		}
	}
}

// stoppedAt returns a context that ends once a phase contains the text.
func stoppedAt(t *testing.T, text string) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	t.Cleanup(cancel)
	return analyze.WithProgress(ctx, func(phase string, _ float64) {
		if strings.Contains(phase, text) {
			cancel()
		}
	})
}

func TestStoppedRunKeepsItsCounts(t *testing.T) {
	if testing.Short() {
		t.Skip("analyses two large models")
	}
	for _, test := range []struct {
		model, counts string
		proved        bool
	}{
		{"p3p", "0, 1, 2, 3, 4", true},            // four pairs of opposite solutions
		{"kuramoto4", "0, 2, 4, 6, 8, 10", false}, // parity also allows 12 and 14
	} {
		m := read(t, test.model)
		c := classified(stoppedAt(t, "so far: "+test.counts), t, m, analyze.ClassifyOptions{})
		if c.Complete || c.Stopped != classify.Interrupted || c.CountsProved != test.proved || c.Result().OpenCounts != nil ||
			!strings.HasPrefix(c.Text(false), "Counts: "+test.counts+", of") {
			t.Errorf("%s: got\n%s", test.model, c.Text(false))
		}
	}
}

func TestStoppedBeforeTheAnalysis(t *testing.T) {
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	if c := classified(ctx, t, read(t, "quartic"), analyze.ClassifyOptions{}); c.Complete || c.CountsProved || c.Stopped != classify.OutOfTime || c.Result() != nil {
		t.Errorf("got %+v", c.Findings)
	}
}

func TestMemoryLimit(t *testing.T) {
	if c := classified(t.Context(), t, read(t, "t3d33"), analyze.ClassifyOptions{Memory: 1 << 20}); c.Complete || c.Stopped != classify.OutOfMemory {
		t.Errorf("got\n%s", c.Text(false))
	}
}

func savedBytes(ctx context.Context, t *testing.T, m *analyze.Model) []byte {
	t.Helper()
	data, err := classified(ctx, t, m, analyze.ClassifyOptions{}).Save()
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestSameBytesOnAnyThreadCount(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, name := range []string{"t2d22s2", "pid"} {
		runtime.GOMAXPROCS(1)
		want := savedBytes(t.Context(), t, read(t, name))
		if runtime.GOMAXPROCS(5); !bytes.Equal(savedBytes(t.Context(), t, read(t, name)), want) {
			t.Errorf("%s differs", name)
		}
	}
}

func TestResumeGivesTheSameBytes(t *testing.T) {
	m, store := read(t, "t3d22"), checkpoint.Store{Dir: t.TempDir()} // it keeps even the quickest job
	keeping := func(ctx context.Context) context.Context {
		ctx, err := checkpoint.With(ctx, store)
		if err != nil {
			t.Fatal(err)
		}
		return ctx
	}
	if classified(keeping(stoppedAt(t, "sampling")), t, m, analyze.ClassifyOptions{}).Complete {
		t.Fatal("the first run was not stopped")
	}
	if kept, _ := filepath.Glob(filepath.Join(store.Dir, "*")); len(kept) < 3 {
		t.Fatalf("only %v were kept", kept)
	}
	resumed := analyze.WithProgress(keeping(t.Context()), func(phase string, _ float64) {
		if strings.Contains(phase, "Hermite") {
			t.Errorf("the phase %q ran again", phase)
		}
	})
	if !bytes.Equal(savedBytes(resumed, t, m), savedBytes(t.Context(), t, m)) {
		t.Error("the resumed run differs")
	}
}

func BenchmarkClassify(b *testing.B) {
	for _, name := range []string{"t2d22", "t2d32", "t2d222", "t2d33", "t2d33s2", "t3d22", "feedback8"} {
		b.Run(name, func(b *testing.B) {
			for m := read(b, name); b.Loop(); {
				if _, err := analyze.Classify(b.Context(), m, analyze.ClassifyOptions{}); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
