package analyze

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/rootgen/rootgen/runtime"
)

func TestUnexpandedRouteGivesTheCorpusAnswers(t *testing.T) {
	for i, name := range judgedNames(t) {
		if testing.Short() && i%8 != 0 {
			continue
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m, points := judgedModel(t, name)
			result, err := AnalyzeBy(t.Context(), m, Unexpanded)
			if err != nil {
				if _, refusal := Analyze(t.Context(), m); refusal == nil {
					t.Fatal(err)
				}
				return
			}
			code, random, declined := runtime.Interpreter(result.Program.Encode(false).Text()), 0, 0
			for _, p := range points {
				count, digits := code.CountRat(p.point, result.Program.Digits)
				if digits != 0 && (strconv.Itoa(count) != p.want || count > result.Program.MaxCount) {
					t.Errorf("at %v: got %d, want %s, at most %d", p.point, count, p.want, result.Program.MaxCount)
				}
				if p.kind == "random" && p.want != "domain" {
					if random++; digits == 0 {
						declined++
					}
				}
			}
			if 50*declined > random {
				t.Errorf("the program declines %d of %d random points", declined, random)
			}
		})
	}
}

func TestCheapestRoute(t *testing.T) {
	var coefficients, terms []string
	for k := range 11 {
		coefficients, terms = append(coefficients, fmt.Sprint("a", k)), append(terms, fmt.Sprintf("a%d*x^%[1]d", k))
	}
	dense := fmt.Sprintf("vars x\nparams %s\n%s = 0\n", strings.Join(coefficients, ", "), strings.Join(terms, " + "))
	if result, err := AnalyzeBy(t.Context(), modelFromText(t, dense), Cheapest); err != nil || result.Analysis != nil || result.Program.Complex != 10 {
		t.Errorf("a polynomial with 11 free coefficients gives %+v, %v", result, err)
	}
	for _, name := range []string{"quartic", "pid", "p3p"} {
		m, _ := judgedModel(t, name)
		if result, err := AnalyzeBy(t.Context(), m, Cheapest); err != nil || result.Analysis == nil {
			t.Errorf("%s is not expanded: %v", name, err)
		}
	}
}

func TestRoutesRefuseAlike(t *testing.T) {
	for text, want := range map[string]string{
		"vars x, y\nparams a\nx*y = a\n":                    "infinitely many complex solutions",
		"vars x, y\nparams a\nx^17 = a\ny^17 = x + y + a\n": "more than 256 complex solutions",
	} {
		for _, route := range []Route{Cheapest, Expanded, Unexpanded} {
			if _, err := AnalyzeBy(t.Context(), modelFromText(t, text), route); err == nil ||
				!strings.HasPrefix(err.Error(), "test.rrc:1:") || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", route, err, want)
			}
		}
	}
	if _, err := AnalyzeBy(t.Context(), modelFromText(t, "vars x\nx = 1\n"), "scenic"); err == nil {
		t.Error("an unknown route is taken")
	}
}
