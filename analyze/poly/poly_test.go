package poly

import (
	"encoding/json"
	"math/big"
	"math/rand/v2"
	"testing"
)

func randomPoly(rng *rand.Rand, vars, degree int) Poly {
	terms := make([]Term, rng.IntN(8))
	for i := range terms {
		terms[i] = Term{big.NewInt(rng.Int64N(41) - 20), make([]int, vars)}
		for v := range vars {
			terms[i].Exp[v] = rng.IntN(degree + 1)
		}
	}
	return New(vars, terms)
}

// Arithmetic on polynomials must agree with arithmetic on their values.
func TestArithmeticAgreesWithValues(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for round := range 300 {
		vars := []int{1, 3, 40}[round%3] // 40 variables overflow a packed key
		p, q := randomPoly(rng, vars, 3), randomPoly(rng, vars, 3)
		point := make([]*big.Rat, vars)
		for v := range point {
			point[v] = big.NewRat(rng.Int64N(19)-9, 1+rng.Int64N(4))
		}
		x, y := p.Eval(point), q.Eval(point)
		if p.Mul(q).Eval(point).Cmp(new(big.Rat).Mul(x, y)) != 0 || p.Sub(q).Eval(point).Cmp(new(big.Rat).Sub(x, y)) != 0 {
			t.Fatalf("product or difference of %v and %v is wrong at %v", p, q, point)
		}
		if at := p.At(0, point[0]); at.Sign(point) != x.Sign() ||
			!at.Equal(p.Substitute(0, Const(vars, point[0].Num()), Const(vars, point[0].Denom()))) {
			t.Fatalf("substitution in %v is wrong at %v", p, point)
		}
		if !FromCoeffs(vars, vars-1, p.Coeffs(vars-1)).Equal(p) {
			t.Fatalf("Coeffs loses part of %v", p)
		}
		if !p.Mul(q).Derivative(0).Equal(p.Derivative(0).Mul(q).Add(p.Mul(q.Derivative(0)))) {
			t.Fatalf("the product rule fails for %v and %v", p, q)
		}
		if q.IsConst() {
			continue
		}
		if got, ok := p.Mul(q).Div(q); !ok || !got.Equal(p) {
			t.Fatalf("(%v)*(%v) divides back to %v, %v", p, q, got, ok)
		}
		if _, ok := p.Mul(q).Add(Int(vars, 1)).Div(q); ok {
			t.Fatalf("%v divides a multiple of itself plus one", q)
		}
	}
}

func TestUsesFirstAgreesWithDegrees(t *testing.T) {
	const vars = 4
	rng := rand.New(rand.NewPCG(3, 4))
	for range 100 {
		p := randomPoly(rng, vars, 2)
		for v := range rng.IntN(vars + 1) {
			p = p.At(v, new(big.Rat))
		}
		want := false
		for n := range vars + 1 {
			if p.UsesFirst(n) != want || Int(vars, 0).UsesFirst(n) {
				t.Fatalf("UsesFirst(%d) is wrong for %v, or for zero", n, p)
			}
			want = want || n < vars && p.Degree(n) > 0
		}
	}
}

func TestText(t *testing.T) {
	p := Var(2, 1).Pow(2).Sub(Var(2, 0).Scale(big.NewInt(4))).Sub(Int(2, 1))
	if got := p.Format([]string{"c", "b"}); got != "b^2 - 4*c - 1" {
		t.Errorf("Format gives %q", got)
	}
	data, _ := json.Marshal(p)
	var back Poly
	if err := json.Unmarshal(data, &back); err != nil || !back.Equal(p) {
		t.Errorf("%s reads back as %v, %v", data, back, err)
	}
	for _, bad := range []string{`""`, `"2;1 2"`, `"1;x 1"`, `"1;1 -1"`, `3`} {
		if json.Unmarshal([]byte(bad), &back) == nil {
			t.Errorf("%s is accepted", bad)
		}
	}
}
