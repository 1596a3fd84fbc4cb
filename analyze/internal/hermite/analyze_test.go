package hermite_test

import (
	"context"
	"encoding/csv"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/poly"
)

const corpus = "../../testdata/corpus/"

func parse(t testing.TB, text string) *analyze.Model {
	t.Helper()
	m, err := analyze.Parse("m.rrc", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func corpusModel(t testing.TB, name string) *analyze.Model {
	t.Helper()
	text, err := os.ReadFile(corpus + name + ".rrc")
	if err != nil {
		t.Fatal(err)
	}
	return parse(t, string(text))
}

func analysed(t testing.TB, m *analyze.Model) *hermite.Analysis {
	t.Helper()
	a, err := hermite.Analyze(t.Context(), m)
	if err != nil {
		t.Fatalf("%s\n%v", m.Text, err)
	}
	return a
}

// leadingMinors returns the leading minors of a form at a point, as far as none is zero.
func leadingMinors(form hermite.Form, point []*big.Rat) []*big.Rat {
	var rows [][]*big.Rat
	for i, row := range form.Entries {
		rows = append(rows, nil)
		for _, p := range row[:i+1] {
			rows[i] = append(rows[i], p.Eval(point))
		}
	}
	minors := []*big.Rat{big.NewRat(1, 1)}
	for k := 0; k < len(rows) && rows[k][k].Sign() != 0; k++ {
		minors = append(minors, new(big.Rat).Mul(minors[k], rows[k][k]))
		for i := k + 1; i < len(rows); i++ {
			ratio := new(big.Rat).Quo(rows[i][k], rows[k][k])
			for j := k + 1; j <= i; j++ {
				rows[i][j].Sub(rows[i][j], new(big.Rat).Mul(ratio, rows[j][k]))
			}
		}
	}
	return minors[1:]
}

// formula returns the count by the forms, if the point is off the guard and no leading minor is zero.
func formula(t *testing.T, m *analyze.Model, a *hermite.Analysis, point []*big.Rat) (int, bool) {
	if slices.ContainsFunc(slices.Concat(m.Assumptions, m.Conditions), func(c poly.Constraint) bool { return !c.Holds(point) }) ||
		slices.ContainsFunc(a.Guard, func(g poly.Poly) bool { return g.Sign(point) == 0 }) {
		return 0, false
	}
	sum := a.Offset
	for _, form := range a.Forms {
		minors, previous := leadingMinors(form, point), 1
		if len(minors) < len(form.Entries) {
			return 0, false
		}
		for _, minor := range minors {
			sum, previous = sum+form.Weight*previous*minor.Sign(), minor.Sign()
		}
	}
	if sum%a.Divisor != 0 {
		t.Fatalf("%s\nat %v the formula gives %d/%d", m.Text, point, sum, a.Divisor)
	}
	return sum / a.Divisor, true
}

func TestCorpus(t *testing.T) {
	paths, _ := filepath.Glob(corpus + "*.rrc")
	if len(paths) == 0 {
		t.Fatal("no corpus")
	}
	for i, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".rrc")
		if strings.HasPrefix(name, "feedback") {
			continue // package poles is for these
		}
		if testing.Short() && i%8 != 1 {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := corpusModel(t, name)
			a := analysed(t, m)
			text, _ := os.ReadFile(corpus + name + ".csv")
			rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
			if err != nil {
				t.Fatal(err)
			}
			tried := map[string]int{}
			for _, row := range rows[1:] {
				answer, kind := row[len(row)-2], row[len(row)-1]
				if n, _ := strconv.Atoi(answer); n > a.MaxCount {
					t.Errorf("at %v the count is above MaxCount, %d", row, a.MaxCount)
				}
				point, short := corpusPoint(row[:len(m.Params)])
				if !short || kind != "grid" && tried[kind] >= 4 {
					continue
				}
				tried[kind]++
				if got, ok := formula(t, m, a, point); ok && strconv.Itoa(got) != answer {
					t.Errorf("at %v the formula gives %d", row, got)
				} else if ok {
					tried["decided"]++
				}
			}
			if tried["decided"] == 0 {
				t.Error("the formula decides no point")
			}
		})
	}
}

// corpusPoint reads float64 values and fractions, and says whether they are short enough for a quick test.
func corpusPoint(cells []string) (point []*big.Rat, short bool) {
	for _, cell := range cells {
		value, _ := new(big.Rat).SetString(cell)
		if x, err := strconv.ParseFloat(cell, 64); err == nil {
			value = new(big.Rat).SetFloat64(x)
		}
		if value == nil || value.Num().BitLen()+value.Denom().BitLen() > 200 {
			return nil, false
		}
		point = append(point, value)
	}
	return point, true
}

// randomModel favours what is rare in dense systems: shared and repeated factors, symmetries,
// vanishing leading coefficients, and more equations than unknowns.
func randomModel(random *rand.Rand) string {
	pick := func(choices ...string) string { return choices[random.IntN(len(choices))] }
	monomials := [][]string{{"x", "y", "1", "1"}, {"x", "y", "x*y", "x^2", "1"}, {"x^2", "y^2", "x*y", "1"}}[random.IntN(3)]
	pool := []string{"x", "y", "(x - y)", "(x + 1)", "(1 - x)", "(x - a)"}
	for range 4 {
		var terms []string
		for range 2 + random.IntN(2) {
			terms = append(terms, pick("1", "(-1)", "2", "(-3)", "a", "b", "(a - b)")+"*"+pick(monomials...))
		}
		sum := "(" + strings.Join(terms, " + ") + ")"
		pool = append(pool, sum, sum)
	}
	pool = append(pool, "(x^2 + y^2 - a)")
	product := func() string { return pick(pool...) + pick("", "*"+pick(pool...)) }
	text := "vars x, y\nparams a, b\n" + pick("", "assume a > 0\n", "assume b <= 0\n", "a + b != 1\n")
	for range 2 + random.IntN(8)/7 {
		text += product() + " = " + pick("0", "0", "0", "b", "1") + "\n"
	}
	for range random.IntN(4) {
		text += pick(product(), pick(pool...), "a*"+pick(pool...)) + pick(" > 0", " >= 0", " < 0", " <= 0", " != 0") + "\n"
	}
	return text
}

// checkAgainstSolver compares the formula, the algebra and MaxCount with the solver, mostly at small integers.
func checkAgainstSolver(t *testing.T, m *analyze.Model, a *hermite.Analysis, random *rand.Rand) (decided int) {
	t.Helper()
	solver, exact := analyze.NewEvaluator(m), (&analyze.Result{Model: m, Analysis: a}).Evaluator()
	for round := range 12 {
		var point []*big.Rat
		for range m.Params {
			if point = append(point, big.NewRat(random.Int64N(5)-2, 1)); round%3 == 0 {
				point[len(point)-1].SetFrac64(random.Int64N(61)-30, 11)
			}
		}
		want, wantErr := solver.Count(point)
		if got, err := exact.Count(point); got != want || !errors.Is(err, wantErr) || want > a.MaxCount {
			t.Fatalf("%s\nat %v: the algebra gives %d, %v and the solver %d, %v; MaxCount is %d", m.Text, point, got, err, want, wantErr, a.MaxCount)
		}
		if got, ok := formula(t, m, a, point); ok {
			if decided++; got != want || wantErr != nil {
				t.Fatalf("%s\nat %v: the formula gives %d and the solver %d, %v", m.Text, point, got, want, wantErr)
			}
		}
	}
	return decided
}

func TestRandomModels(t *testing.T) {
	random, decided := rand.New(rand.NewPCG(5, 6)), 0
	for range 200 {
		m, err := analyze.Parse("m.rrc", []byte(randomModel(random)))
		if err != nil {
			continue
		}
		a, err := hermite.Analyze(t.Context(), m)
		if err == nil {
			decided += checkAgainstSolver(t, m, a, random)
			continue
		}
		m.Assumptions, m.Conditions = nil, nil
		if _, solved := analyze.NewEvaluator(m).Count([]*big.Rat{big.NewRat(1013, 97), big.NewRat(-733, 89)}); solved == nil {
			t.Fatalf("%s\nis refused, but has finitely many solutions: %v", m.Text, err)
		}
	}
	if decided < 700 {
		t.Errorf("the formula decided only %d points", decided)
	}
}

func TestShapes(t *testing.T) {
	for _, c := range []struct{ name, text, want string }{
		{"mirror", "vars x, y\nparams a, b\nx^2 + y^2 = 1\na*x^2 + b*x*y = 1\nx > 0", "guard 2, forms [1×2], of 4"},
		{"interval", "vars x\nparams a, b\nx^3 + a*x + b = 0\n0 < x < 1", "guard 0, forms [1×3 -1×3], of 3"},
		{"inequation", "vars x\nparams a, b\nx^3 + a*x + b = 0\nx != 1", "guard 0, forms [1×3 0×1], of 3"},
		{"never zero", "vars x\nparams a, b\nx^3 + a*x + b = 0\nx^2 + 1 > 0", "guard 0, forms [1×3], of 3"},
		{"same at all solutions", "vars x\nparams a\nassume a > 0\nx^2 = a + 1\nx^2 > 1", "guard 0, forms [], of 2"},
		{"other elements serve", "angles p, q\nparams a, b\na = cos(p) + cos(q)\nb = sin(p) + sin(q)\nsin(p) > 0", "guard 2, forms [1×2 1×2], of 2"},
		{"sum of squares", "vars x\nparams a, b\na*(x - 1) = 0\nb*(x - 1) = 0\n(x - 1)*(x^2 - 2) = 0", "guard 1, forms [], of 1"},
		{"balanced", "vars x\nparams a\nx^3 = a", "guard 0, forms [], of 3"},
		{"curve removed", "vars x, y\nparams a\nx*(y - 1) = 0\nx*(x^2 + x - a) = 0\nx != 0", "guard 0, forms [1×2 0×1], of 2"},
		{"all removed", "vars x\nparams a\n(x - a)^2 = 0\nx > a", "guard 0, forms [], of 0"},
		{"equation in parameters", "vars x, y\nparams a\na = 1\nx*y = 1", "guard 1, forms [], of 0"},
	} {
		m := parse(t, c.text)
		a := analysed(t, m)
		var forms []string
		for _, form := range a.Forms {
			forms = append(forms, fmt.Sprintf("%d×%d", form.Weight, len(form.Entries)))
		}
		if got := fmt.Sprintf("guard %d, forms %v, of %d", len(a.Guard), forms, a.Complex); got != c.want {
			t.Errorf("%s: got %s, want %s", c.name, got, c.want)
		}
		checkAgainstSolver(t, m, a, rand.New(rand.NewPCG(7, 8)))
	}
}

func TestGuardIsSmall(t *testing.T) {
	for name, want := range map[string]string{
		"arm2r":      "l1; l2; px^2 + py^2",
		"hiddenroot": "a",
		"pnp3":       "u; v; u^2 + 1; v^2 + 1", // in the model's own order of unknowns it has v^2 - 1 too
	} {
		m := corpusModel(t, name)
		var guard []string
		for _, g := range analysed(t, m).Guard {
			guard = append(guard, g.Format(m.ParamNames()))
		}
		if got := strings.Join(guard, "; "); got != want {
			t.Errorf("%s: got %s, want %s", name, got, want)
		}
	}
}

func TestNoUnknowns(t *testing.T) {
	a := analysed(t, &analyze.Model{Params: parse(t, "vars x\nparams a\nx = a").Params})
	if a.Offset != 1 || a.Divisor != 1 || len(a.Forms)+len(a.Guard) != 0 || a.MaxCount != 1 {
		t.Errorf("got %+v, want the count 1 everywhere", a)
	}
}

func TestRefusals(t *testing.T) {
	var many strings.Builder
	for k := range 11 {
		fmt.Fprintf(&many, "x > a^%d\n", k)
	}
	for text, want := range map[string]string{
		"vars x\nvars y\nparams a\nx^2 = a":                           "m.rrc:2:6: y is free",
		"vars y\nvars x\nparams a\nx^2 = a\nx + y != 0":               "m.rrc:1:6: y is free",
		"vars x\nangles q\nparams a\nx = a":                           "m.rrc:2:8: q is free",
		"vars x, y\nparams a\nx^17 = a\ny^16 = x":                     "m.rrc:1:6: the equations have more than 256 complex solutions",
		"vars x\nparams a, b\nx^2 + x = b\n" + many.String():          "m.rrc:1:6: the inequalities need more than 1024 matrices",
		"vars x, y\nparams a\nx*(y - a) = 0\nx*(x - 1) = 0\nx >= 0.5": "m.rrc:1:9: y is free",
	} {
		if _, err := hermite.Analyze(t.Context(), parse(t, text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%s\ngot %v, want %s", text, err, want)
		}
	}
}

func TestSameBytesOnAnyNumberOfCores(t *testing.T) {
	m := corpusModel(t, "p3piso")
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want, _ := json.Marshal(analysed(t, m))
	runtime.GOMAXPROCS(7)
	if got, _ := json.Marshal(analysed(t, m)); !slices.Equal(got, want) {
		t.Error("the analysis depends on the number of cores")
	}
}

func TestCancellation(t *testing.T) {
	for _, phase := range []string{"Gröbner basis", "Hermite matrices"} {
		ctx, stop := context.WithCancel(t.Context())
		ctx = analyze.WithProgress(ctx, func(now string, _ float64) {
			if now == phase {
				stop()
			}
		})
		if _, err := analyze.Analyze(ctx, corpusModel(t, "kuramoto3")); !errors.Is(err, context.Canceled) {
			t.Errorf("cancelled in %s: got %v", phase, err)
		}
		stop()
	}
}

func BenchmarkAnalyze(b *testing.B) {
	for _, name := range []string{"p3p", "kuramoto4", "t2d33s2"} {
		m := corpusModel(b, name)
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				analysed(b, m)
			}
		})
	}
}
