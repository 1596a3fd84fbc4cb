package report_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/runtime"
)

var angleModels = []struct {
	source string
	counts []int
}{
	{"language/arm3r", []int{0, 2}},
	{"vars x; params a, b; x^2 = sin(a - b); x > cos(b)", []int{0, 1, 2}},
	{"vars x; params h, a; assume -pi <= a <= 7; 0.5 <= a < 2; x^2 + h = sin(a); x > cos(a)", []int{0, 1, 2}},
	{"vars x; params a; assume 0 <= a <= 2*pi; x^2 = cos(a)", []int{0, 2}},
	{"vars x; params a; assume 3 < a < 4; x^2 = tan(a)", []int{0, 2}},
	{"vars x; params a; assume 10 < a < 12; assume a != 11; x^2 = -sin(a)", []int{2}},
	// The count is 0 only a turn away from where it is 1.
	{"vars x; params h, a; assume 0 < a < 7; assume h > sin(a); a < 6.5; x = cos(a)", []int{0, 1}},
	{"vars x; params a; a = 1; x = cos(a)", []int{0}},
}

func solvedAt(t *testing.T, m *analyze.Model, values []*big.Rat) int {
	t.Helper()
	count, err := analyze.NewEvaluator(m).Count(m.InnerPoint(values))
	if err == runtime.ErrDomain {
		return domain
	} else if err != nil {
		t.Fatal(err)
	}
	return count
}

func TestAngleParametersAreSampledInRadians(t *testing.T) {
	for _, model := range angleModels {
		c := classified(t, model.source, analyze.ClassifyOptions{})
		if !slices.Equal(c.Counts, model.counts) || !slices.Equal(c.Params, c.Model.UserNames()) {
			t.Errorf("%s has the counts %v in %v", model.source, c.Counts, c.Params)
		}
		saved, err := c.Save()
		if err != nil {
			t.Fatal(err)
		}
		loaded, err := analyze.Load("saved.json", saved)
		if err != nil {
			t.Fatal(err)
		}
		for _, r := range c.Regions {
			again, _ := loaded.Evaluator().Count(loaded.Model.InnerPoint(r.Sample))
			if want := solvedAt(t, c.Model, r.Sample); want != r.Count || again != want {
				t.Errorf("%s at %v has the count %d, not %d or %d", model.source, r.Sample, want, r.Count, again)
			}
		}
	}
}

func TestACountBetweenTwoFloatsIsNotClaimed(t *testing.T) {
	m, err := analyze.Parse("m.rrc", []byte("vars x\nparams a\nx^2 = 1e-80 - (3*sin(a) - 1)^2"))
	if err != nil {
		t.Fatal(err)
	}
	c, err := analyze.Classify(t.Context(), m, analyze.ClassifyOptions{})
	if err != nil || c.Complete || !slices.Equal(c.Counts, []int{0}) || !strings.Contains(c.Text(false), "too thin") {
		t.Fatal(err, c.Text(false))
	}
}

func TestFormulasInAngleParametersGiveTheCount(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 3))
	var all []subject
	models := angleModels
	if testing.Short() {
		models = models[2:4]
	}
	for _, model := range models {
		for _, boundaries := range []bool{false, true} {
			s := subject{source: model.source, Classification: classified(t, model.source, analyze.ClassifyOptions{Boundaries: boundaries})}
			for i := range 60 {
				p := judged{point: slices.Clone(s.Regions[i%len(s.Regions)].Sample), isGeneric: true}
				for v, x := range p.point {
					near, _ := x.Float64()
					p.point[v] = new(big.Rat).SetFloat64(near + math.Ldexp(rng.Float64()-0.5, rng.IntN(7)-2))
				}
				p.want = solvedAt(t, s.Model, p.point)
				if s.points = append(s.points, p); boundaries && p.want != domain {
					got, _ := s.Boundaries.Count(p.point)
					s.check(t, "strata", p, got)
				}
			}
			all = append(all, s)
		}
	}
	python, c, calls := "", "#include <stdio.h>\n", ""
	for i, s := range all {
		python += exported(t, s.Classification, "python", fmt.Sprint("f", i), false)
		c += exported(t, s.Classification, "c", fmt.Sprint("f", i), false)
		for _, p := range s.points {
			python += fmt.Sprintf("print(f%d(%s))\n", i, arguments(p, decimal))
			calls += fmt.Sprintf("printf(\"%%d\\n\", f%d(%s));\n", i, arguments(p, decimal))
		}
	}
	t.Run("Python", func(t *testing.T) {
		checkOutput(t, all, "Python", true, output(t, map[string]string{"all.py": python}, "python3 all.py"))
	})
	t.Run("C", func(t *testing.T) {
		files := map[string]string{"all.c": c + "int main(void) {\n" + calls + "}\n"}
		checkOutput(t, all, "C", true, output(t, files, "gcc -std=c99 -pedantic -Wall -Wextra -Werror all.c -lm -o all", "./all"))
	})
}

func TestBoundariesCoverHalfATurn(t *testing.T) {
	c := classified(t, "vars x; params a; x^2 = 1 + cos(a)", analyze.ClassifyOptions{Boundaries: true})
	if n, ok := c.Boundaries.Count([]*big.Rat{new(big.Rat).SetFloat64(math.Pi)}); n != 1 || !ok || !slices.Equal(c.Counts, []int{2}) {
		t.Error(n, ok, c.Text(false))
	}
}
