package poles_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/forms/encode"
	"github.com/rootgen/rootgen/analyze/internal/forms/poles"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/runtime"
)

func parse(t *testing.T, relations string) *model.Model {
	t.Helper()
	m, err := model.Parse("poles.rrc", []byte("complex s\nparams a, b, c\n"+relations))
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// Small integers put roots on the boundary, on each other and at infinity all the time.
func TestPoleCountsAgreeWithRealAndImaginaryParts(t *testing.T) {
	equations := []string{
		"a*s + b = 0",
		"a*s^2 + b*s + c = 0",
		"s^3 + a*s^2 + b*s + 1 = 0",
		"s^4 + a*s^2 + b = 0",
		"s^4 + a*s + b = 0",
		"s*(s^2 + a)*(s + b) = 0",
		"(s + 1)*(s - a)^2*(s^2 + b*s + 1) = 0",
		"1 + a*(s + b)/(c*s*(s + 1)^2) = 0",
		"(s^2 - 1)*(s - a)/(s - 1) = 0",
	}
	regions := []string{
		"", "re(s) < 0", "re(s) >= 0", "re(s) != -1", "c*re(s) <= 1", "re(s) < -c", "im(s) > 0", "c*im(s) <= 0",
		"abs2(s) < 1", "abs2(s) >= 2", "abs2(s - 1) <= c^2", "abs2(s) < c", "abs2(s + 1) > -1", "abs2(s) > 0", "c*abs2(s) + re(s) >= b",
	}
	random := rand.New(rand.NewPCG(1, 1))
	analysed := 0
	for _, equation := range equations {
		for _, region := range regions {
			m := parse(t, equation+"\n"+region)
			if _, ok := poles.Detect(m); !ok {
				t.Fatalf("%s, %s is not seen as a pole count", equation, region)
			}
			counters := map[string]*runtime.Counter{"solver": runtime.NewCounter(encode.Problem(m, nil))}
			if analysis, ok := poles.Analyze(m); ok {
				counters["analysis"] = runtime.NewCounter(encode.Problem(m, analysis))
				analysed++
			}
			plain := *m
			plain.Unknowns = slices.Repeat([]model.Unknown{{Role: model.Real}}, 2)
			judge := runtime.NewCounter(encode.Problem(&plain, nil))
			for i := range 10 {
				point := make([]*big.Rat, 3)
				for v := range point {
					point[v] = big.NewRat(random.Int64N(5)-2, 1)
					if i%3 == 0 {
						point[v].SetFrac64(random.Int64N(41)-20, 7)
					}
				}
				want := fmt.Sprint(judge.Count(point))
				for name, counter := range counters {
					if got := fmt.Sprint(counter.Count(point)); got != want {
						t.Errorf("%s, %s at %v: the %s gives %s, want %s", equation, region, point, name, got, want)
					}
				}
			}
		}
	}
	if total := len(equations) * len(regions); analysed < total*9/10 {
		t.Errorf("only %d of %d models have the small analysis", analysed, total)
	}
}

// The coefficient is the first prime of a generator with the seed 1, 2.
func TestNoCoefficientIsAKnownPrime(t *testing.T) {
	if _, ok := poles.Analyze(parse(t, "s + 4364004562198069249*a = 0\nre(s) < 0")); !ok {
		t.Error("not analysed as a pole count")
	}
}

func TestOtherModelsAreNoPoleCounts(t *testing.T) {
	for _, relations := range []string{
		"s^2 + a*re(s) + b = 0",
		"s^2 + a = 0\nre(s) + im(s) < 0",
		"s^2 + a = 0\n-1 < re(s) < 0",
		"s^2 + a = 0\nre(s)^2 + 2*im(s)^2 < 1",
		"re(s^2) = a\nim(s^2) = b",
		"s^257 + a = 0", // the C target numbers rows in a byte
	} {
		if _, ok := poles.Analyze(parse(t, relations)); ok {
			t.Errorf("%q was taken for a pole count", relations)
		}
	}
}

func TestStabilityFormSplitsIntoEvenAndOddBlocks(t *testing.T) {
	analysis, _ := poles.Analyze(parse(t, "s^6 + a*s^5 + b*s^4 + c*s^3 + 2*s^2 + 3*s + 1 = 0\nre(s) < 0"))
	var shapes []string
	for _, f := range analysis.Forms {
		shapes = append(shapes, fmt.Sprint(f.Label, " ", len(f.Entries)))
	}
	if want := []string{"stability 3", "stability 3", "discriminant 5"}; !slices.Equal(shapes, want) {
		t.Errorf("got forms %q, want %q", shapes, want)
	}
}
