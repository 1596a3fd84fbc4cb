package analyze_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
)

// fragileModel returns one whose equations, inequalities, divisors and roots lose terms on simple planes.
func fragileModel(random *rand.Rand) string {
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	c := func() string { return pick("a", "b", "c", "(a - b)", "(2*a + c - 1)", "b*c", "1", "(-2)") }
	relation := func() string { return pick(" < ", " <= ", " > ", " >= ", " != ") }
	text := "params a, b, c\n" + pick("", "", "assume "+c()+" + a"+relation()+"0\n", c()+" - b"+relation()+"0\n")
	switch random.IntN(4) {
	case 0:
		return text + "complex s\n" + c() + "*s^2 + " + c() + "*s + " + c() + " = 0\n" + c() + pick("*re(s)", "*abs2(s)") + relation() + c() + "\n"
	case 1:
		return text + "vars x\n" + c() + "*x + " + c() + "*sqrt(" + c() + pick("", "*x + 1") + ") = " + c() + "\n"
	case 2:
		return text + "vars x\n" + c() + "*x + " + c() + "/(" + c() + "*x + " + c() + ") = " + c() + "\n"
	}
	return text + "vars x, y\n" + c() + "*x^2 + " + c() + "*y = " + c() + "\n" + c() + "*x*y + " + c() + "*y = " + c() + "\n" +
		c() + "*x" + relation() + c() + "\n"
}

func TestPlanesAgreeWithTheSolver(t *testing.T) {
	random, rounds, compared := rand.New(rand.NewPCG(7, 8)), 300, 0
	if testing.Short() {
		rounds = 40
	}
	a, b, c, one := poly.Var(3, 0), poly.Var(3, 1), poly.Var(3, 2), poly.Int(3, 1)
	for range rounds {
		text := fragileModel(random)
		m, err := analyze.Parse("m.rrc", []byte(text))
		if err != nil {
			continue // a divisor that is always zero, say
		}
		solver := analyze.NewEvaluator(m)
		for _, p := range []struct {
			plane poly.Poly
			v     int
			lift  func(s, t int64) [3]int64 // from the halves of the kept values
		}{
			{b, 1, func(s, t int64) [3]int64 { return [3]int64{2 * s, 0, 2 * t} }},
			{a.Sub(b), 1, func(s, t int64) [3]int64 { return [3]int64{2 * s, 2 * s, 2 * t} }},
			{one.Sub(a).Sub(a).Sub(c), 0, func(s, t int64) [3]int64 { return [3]int64{2 - t, 2 * s, 2 * t} }},
		} {
			on, err := (&analyze.Result{Model: m}).OnPlane(t.Context(), p.plane, p.v)
			if err != nil {
				continue // degenerate all over it
			}
			evaluator := on.Evaluator()
			for range 12 {
				s, u := random.Int64N(9)-4, random.Int64N(9)-4
				quarters := p.lift(s, u)
				want, wantErr := solver.Count([]*big.Rat{big.NewRat(quarters[0], 4), big.NewRat(quarters[1], 4), big.NewRat(quarters[2], 4)})
				if got, err := evaluator.Count([]*big.Rat{big.NewRat(s, 2), big.NewRat(u, 2)}); got != want || err != wantErr {
					t.Fatalf("at %v quarters the plane gives %d, %v; want %d, %v\n%s", quarters, got, err, want, wantErr, text)
				}
				compared++
			}
		}
	}
	if compared < 24*rounds {
		t.Errorf("only %d points were compared", compared)
	}
}

func TestWhatIsNoPlaneIsRefused(t *testing.T) {
	m, err := analyze.Parse("m.rrc", []byte("vars x\nparams a, b\na*x = a*b\n"))
	if err != nil {
		t.Fatal(err)
	}
	a, b := poly.Var(2, 0), poly.Var(2, 1)
	for name, plane := range map[string]poly.Poly{"curved": a.Mul(b), "without a": b, "in other variables": poly.Var(3, 0), "degenerate": a} {
		if _, err := (&analyze.Result{Model: m}).OnPlane(t.Context(), plane, 0); err == nil {
			t.Errorf("a plane that is %s was taken", name)
		}
	}
}
