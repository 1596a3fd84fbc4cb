package analyze

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/strata"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

var boundaryModels = flag.Int("boundary-models", 60, "how many random models to count on their boundaries")

// boundariesOf spares the tests the classification of the open regions. The analysis may be nil.
func boundariesOf(t testing.TB, m *Model, a *Analysis) *Boundaries {
	t.Helper()
	b, err := findBoundaries(t.Context(), &Classification{Model: m, Analysis: a}, 0)
	if err != nil || !b.Complete {
		t.Fatal(b, err)
	}
	return b
}

// countsAt returns the distinct counts of the strata that hold at a point.
func countsAt(b *Boundaries, point []*big.Rat) string {
	var counts []string
	for _, s := range b.Locate(point) {
		counts = append(counts, strconv.Itoa(s.Count))
	}
	return strings.Join(slices.Compact(counts), " and ")
}

func TestBoundariesAgreeWithTheCorpus(t *testing.T) {
	tested := 0
	for _, name := range judgedNames(t) {
		m, points := judgedModel(t, name)
		if len(m.Params) > 2 && name != "quadratic" && name != "quartic" && name != "arm2r" {
			continue
		}
		result, err := Analyze(t.Context(), m)
		if err != nil {
			t.Fatal(name, err)
		}
		if result.Analysis.Complex > 6 || testing.Short() && result.Analysis.Complex > 3 {
			continue
		}
		tested++
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			b := boundariesOf(t, m, result.Analysis)
			for _, p := range points {
				if p.kind == "scale" || p.want == "domain" || p.want == "degenerate" {
					continue
				}
				if got := countsAt(b, p.point); got != p.want {
					t.Errorf("at %v (%s): got %q, want %s", p.point, p.kind, got, p.want)
				}
			}
		})
	}
	if tested == 0 || tested < 25 && !testing.Short() {
		t.Errorf("only %d models were tested", tested)
	}
}

// countAtSample counts by the solver, for which it makes the parameters unknowns that the sample pins down.
func countAtSample(m *Model, b *Boundaries, s Stratum) (int, error) {
	n, vars := len(m.Unknowns), len(m.Unknowns)+len(m.Params)
	pinned := &Model{Unknowns: slices.Concat(m.Unknowns, slices.Repeat([]model.Unknown{{Role: model.Real}}, len(m.Params)))}
	add := func(p poly.Poly, signs poly.Signs) {
		if signs == poly.Zero {
			pinned.Equations = append(pinned.Equations, p)
		} else {
			pinned.Constraints = append(pinned.Constraints, poly.Constraint{Poly: p, Signs: signs})
		}
	}
	for _, c := range m.AllRelations() {
		add(c.Poly, c.Signs)
	}
	for i, x := range s.Sample {
		minus := func(x *big.Rat) poly.Poly { return poly.Var(vars, n+i).Scale(x.Denom()).Sub(poly.Const(vars, x.Num())) }
		if x.Root == 0 {
			add(minus(x.Lo), poly.Zero)
			continue
		}
		for _, p := range b.Polynomials {
			if p.Name == x.Polynomial {
				add(p.Poly.Rename(vars, []int{n, n + 1}), poly.Zero)
			}
		}
		add(minus(x.Lo), poly.Positive)
		add(minus(x.Hi), poly.Negative)
	}
	return NewEvaluator(pinned).Count(nil)
}

func randomBoundaryModel(r *rand.Rand) string {
	sum := func(names string) string {
		terms := []string{strconv.Itoa(r.IntN(5) - 2)}
		for range 2 + r.IntN(2) {
			terms = append(terms, fmt.Sprintf("%d*%c*%c", []int{-1, 1, 2}[r.IntN(3)], names[r.IntN(len(names))], (names + "11")[r.IntN(len(names)+2)]))
		}
		return strings.Join(terms, " + ")
	}
	relation := func() string { return []string{"=", "!=", "<", "<=", ">", ">="}[r.IntN(6)] }
	text := fmt.Sprintf("vars x, y\nparams a, b\n%s = x^2\n%s = y\n%s %s x\n", sum("xyab"), sum("xyab"), sum("xyb"), relation())
	if extra := r.IntN(6); extra < 2 {
		text += fmt.Sprintf("%s%s %s 0\n", []string{"assume ", ""}[extra], sum("ab"), relation())
	}
	return text
}

func TestBoundariesAgreeWithTheSolver(t *testing.T) {
	if testing.Short() {
		t.Skip("classifies dozens of models")
	}
	irrational := 0
	for seed := range *boundaryModels {
		text := randomBoundaryModel(rand.New(rand.NewPCG(uint64(seed), 2)))
		m, err := Parse("random.rrc", []byte(text))
		if err != nil {
			continue // an assumption that never holds
		}
		var analysis *Analysis
		if result, err := Analyze(t.Context(), m); err == nil && seed%2 == 0 {
			analysis = result.Analysis
		}
		b, solver := boundariesOf(t, m, analysis), NewEvaluator(m)
		for i := range int64(49) {
			point := []*big.Rat{big.NewRat(i/7-3, 2), big.NewRat(i%7-3, 1)}
			want, err := solver.Count(point)
			if errors.Is(err, runtime.ErrDegenerate) {
				set, _ := SolveReal(t.Context(), m, point, 1)
				if want, err = len(set.Real), nil; set.Dimension > 0 {
					want = Infinite
				}
			}
			if got := countsAt(b, point); err == nil && got != strconv.Itoa(want) {
				t.Fatalf("%sat %v: got %q, want %d", text, point, got, want)
			}
		}
		for _, s := range b.Strata {
			if b.isShort(s) {
				irrational++
				if want, err := countAtSample(m, b, s); err == nil && want != s.Count {
					t.Fatalf("%sat the sample of %q: got %d, want %d", text, s.Formula, s.Count, want)
				}
			}
		}
	}
	if irrational < 30 {
		t.Errorf("only %d irrational samples were tried", irrational)
	}
}

// isShort reports whether the sample is irrational, and yet quick work for the solver.
func (b *Boundaries) isShort(s Stratum) bool {
	degree := 1
	for _, p := range b.Polynomials {
		if slices.ContainsFunc(s.Sample, func(x strata.Number) bool { return x.Polynomial == p.Name }) {
			degree *= p.Poly.TotalDegree()
		}
	}
	return 1 < degree && degree <= 4
}

func TestBoundariesOutOfTime(t *testing.T) {
	m, _ := judgedModel(t, "quadratic")
	ctx, cancel := context.WithTimeout(t.Context(), 0)
	defer cancel()
	c, err := Classify(ctx, m, ClassifyOptions{Boundaries: true})
	if err != nil || c.Boundaries.Complete || !strings.HasSuffix(c.Text(false), "No counts on the boundaries (incomplete: out of time).\n") {
		t.Fatal(c, err)
	}
}

func BenchmarkBoundaries(b *testing.B) {
	for _, name := range []string{"quadratic", "quartic", "prionstable", "cardioid", "kuramoto3", "cusp3r", "t2d22", "t2d22s3", "t2d32", "feedback5"} {
		m, _ := judgedModel(b, name)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				if c, err := Classify(b.Context(), m, ClassifyOptions{Boundaries: true}); err != nil || !c.Boundaries.Complete {
					b.Fatal(err)
				}
			}
		})
	}
}
