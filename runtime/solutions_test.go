package runtime_test

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/runtime"
)

func counterOf(t testing.TB, text string) *runtime.Counter {
	t.Helper()
	m, err := analyze.Parse("test.rrc", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	return runtime.NewCounter((&analyze.Result{Model: m}).ExactData())
}

func TestSolveFloatGivesKnownValues(t *testing.T) {
	const circle = "angles q\nparams a\nassume a > -2\ncos(q) = a"
	inf, tiny := math.Inf(1), math.SmallestNonzeroFloat64
	for _, c := range []struct {
		model string
		a     float64
		want  [][]float64
		err   error
	}{
		{circle, 0.5, [][]float64{{0.5, -math.Sqrt(0.75)}, {0.5, math.Sqrt(0.75)}}, nil},
		{circle, -1, [][]float64{{-1, 0}}, nil},
		{circle, 1 - 0x1p-53, [][]float64{{1, -0x1p-26}, {1, 0x1p-26}}, nil},
		{circle, 1 + 0x1p-52, nil, nil},
		{circle, -3, nil, runtime.ErrDomain},
		{circle, math.NaN(), nil, runtime.ErrDomain},
		{"vars x\nparams a\na*x = 0", 0, nil, runtime.ErrDegenerate},
		{"vars x\nparams a\na*x = 0\na > 0", 0, nil, nil},
		{"vars x\nparams a\na*x = 0\nsqrt(a) > 1", 0, nil, nil},
		{"vars x, y\nparams a\na^2*x^2 = 1\ny = 3*a*x", tiny, [][]float64{{-inf, -3}, {inf, 3}}, nil},
		{"vars x, y\nparams a\n(x^2 - a)^2 = 0\ny^2 = a\nx + y >= 0", 2, [][]float64{{-math.Sqrt2, math.Sqrt2}, {math.Sqrt2, -math.Sqrt2}, {math.Sqrt2, math.Sqrt2}}, nil},
		{"vars x, y\nparams a\nx*y = 0\nx*(x - a) = 0\nx != 0", 1e300, [][]float64{{1e300, 0}}, nil},
		{"complex s\nparams a\n(s + a)^2*(s^2 + 4)*(s - 1) = 0\nre(s) <= 0", 3, [][]float64{{-3, 0}, {0, -2}, {0, 2}}, nil},
		{"complex s\nparams a\n(s^2 + a)*(s + 1)/(s + 1) = 0", 9, [][]float64{{0, -3}, {0, 3}}, nil},
	} {
		counter := counterOf(t, c.model)
		got, err := runtime.SolveFloat(counter, []float64{c.a})
		near := func(x, y float64) bool { return x == y || math.Abs(x-y)/max(1, math.Abs(y)) <= 0x1p-50 }
		if err != c.err || !slices.EqualFunc(got, c.want, func(x, y []float64) bool { return slices.EqualFunc(x, y, near) }) {
			t.Errorf("%q at %v: got %v, %v; want %v, %v", c.model, c.a, got, err, c.want, c.err)
		}
		if count, err := counter.CountFloat([]float64{c.a}); count != len(c.want) || err != c.err {
			t.Errorf("%q at %v: the count is %d, %v", c.model, c.a, count, err)
		}
	}
}

func TestAlgebraAndRepresentationAgree(t *testing.T) {
	counter, point := counterOf(t, "vars x, y\nparams a\nx^2*(x - a) = 0\ny^2 = x*y"), []*big.Rat{big.NewRat(2, 3)}
	algebra, err := runtime.AlgebraAt(counter, point)
	if err != nil {
		t.Fatal(err)
	}
	r, err := runtime.RepresentationAt(context.Background(), counter, point, false, nil)
	if err != nil {
		t.Fatal(err)
	}
	var multiplicities []int
	for _, root := range r.Real {
		multiplicities = append(multiplicities, root.Multiplicity)
	}
	slices.Sort(multiplicities)
	if algebra.Distinct != 3 || r.Distinct != 3 || len(algebra.Traces) != 6 || r.WithMultiplicity != 6 || !slices.Equal(multiplicities, []int{1, 1, 4}) {
		t.Errorf("got %+v and %+v", algebra, r)
	}
}

func TestCountContextReportsAndStops(t *testing.T) {
	counter := counterOf(t, "vars x, y\nx^7 + y^6 = 3*x*y + 1\nx^5*y + y^7 = x + 5")
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if _, err := counter.CountContext(ctx, nil, func(string, float64) { cancel() }); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
	if _, err := counter.Count(nil); err != nil {
		t.Errorf("the next count fails: %v", err)
	}
}
