package factor

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

func randomInt(r *rand.Rand, bits int) *big.Int {
	c := big.NewInt(1 + r.Int64N(1<<min(bits, 60)))
	for c.BitLen() < bits-60 {
		c.Add(c.Lsh(c, 60), big.NewInt(r.Int64N(1<<60)))
	}
	if r.IntN(2) == 0 {
		c.Neg(c)
	}
	return c
}

// randomPoly has up to the given number of terms and total degree.
func randomPoly(r *rand.Rand, vars, degree, terms, bits int) poly.Poly {
	list := make([]poly.Term, terms)
	for i := range list {
		exp := make([]int, vars)
		left := degree
		for _, v := range r.Perm(vars) {
			exp[v] = r.IntN(left + 1)
			left -= exp[v]
		}
		list[i] = poly.Term{Coef: randomInt(r, bits), Exp: exp}
	}
	return poly.New(vars, list)
}

// eisenstein returns a polynomial that is irreducible by Eisenstein's criterion at 2.
func eisenstein(r *rand.Rand, vars, degree, terms, bits int) poly.Poly {
	x := r.IntN(vars)
	tail := randomPoly(r, vars, degree-1, terms, bits).Scale(big.NewInt(4)).Add(poly.Int(vars, 2))
	top := poly.Var(vars, x).Pow(degree)
	if y := r.IntN(vars); y != x { // a power of y is coprime to the tail, so the result stays primitive in x
		top = top.Mul(poly.Var(vars, y).Pow(r.IntN(3)))
	}
	return top.Scale(big.NewInt(1 + 2*r.Int64N(5))).Add(tail).Normal()
}

func expand(vars int, f poly.Factored) poly.Poly {
	product := poly.Int(vars, int64(f.Sign))
	for _, factor := range f.Factors {
		product = product.Mul(factor.Poly.Pow(factor.Power))
	}
	return product
}

func checkFactors(t *testing.T, want poly.Factored) {
	t.Helper()
	slices.SortFunc(want.Factors, func(a, b poly.Factor) int { return poly.Compare(a.Poly, b.Poly) })
	vars := want.Factors[0].Poly.Vars()
	p := expand(vars, want)
	got := Irreducible(p.Scale(big.NewInt(6)))
	if got.Sign != want.Sign || !slices.EqualFunc(got.Factors, want.Factors, func(a, b poly.Factor) bool {
		return a.Power == b.Power && a.Poly.Equal(b.Poly)
	}) {
		t.Fatalf("Irreducible(%v) = %v, want %v", p, got, want)
	}
	parts, radicalDegree := SquareFree(p), 0
	for _, part := range parts.Factors {
		radicalDegree += part.Poly.TotalDegree()
	}
	for _, f := range want.Factors {
		radicalDegree -= f.Poly.TotalDegree()
	}
	if radicalDegree != 0 || !expand(vars, parts).Equal(p) {
		t.Fatalf("SquareFree(%v) = %v", p, parts)
	}
}

func TestProductsOfIrreducibles(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		vars, want := 1+r.IntN(7), poly.Factored{Sign: 1 - 2*r.IntN(2)}
		for i := range 1 + r.IntN(3) {
			f := eisenstein(r, vars, 1+r.IntN(5), 1+r.IntN(4), 1+r.IntN(90))
			if i > 0 && r.IntN(5) == 0 {
				f = poly.Var(vars, r.IntN(vars))
			}
			if !slices.ContainsFunc(want.Factors, func(g poly.Factor) bool { return g.Poly.Equal(f) }) {
				want.Factors = append(want.Factors, poly.Factor{Poly: f, Power: 1 + r.IntN(5)/2})
			}
		}
		checkFactors(t, want)
	}
}

func TestGCD(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for range 200 {
		vars := 1 + r.IntN(6)
		common := randomPoly(r, vars, 5, 1+r.IntN(6), 1+r.IntN(150))
		a := randomPoly(r, vars, 4, 1+r.IntN(4), 5)
		b := a.Mul(randomPoly(r, vars, 3, r.IntN(3), 5)).Add(poly.Int(vars, 1)) // coprime to a
		want := common.Scale(big.NewInt(int64(common.Lead().Sign())))
		if got := GCD(a.Mul(common), b.Mul(common)); !got.Equal(want) {
			t.Fatalf("GCD of %v and %v, each times %v, is %v", a, b, common, got)
		}
	}
}

func TestUnluckyPrimes(t *testing.T) {
	x, y, product := poly.Var(2, 0), poly.Var(2, 1), big.NewInt(1)
	for i := range 4 {
		product.Mul(product, new(big.Int).SetUint64(zp.Prime(i).P))
	}
	a := x.Pow(2).Add(y.Pow(2)).Add(poly.Int(2, 1))
	b := a.Add(x.Mul(y).Scale(product)) // equal to a modulo the first primes
	c := x.Pow(3).Scale(product).Add(y.Pow(3).Scale(product)).Add(poly.Int(2, 1))
	if got := GCD(a.Mul(c), b.Mul(c)); !got.Equal(c) {
		t.Errorf("GCD = %v, want %v", got, c)
	}
	checkFactors(t, poly.Factored{Sign: 1, Factors: []poly.Factor{{Poly: a, Power: 1}, {Poly: b, Power: 2}, {Poly: c, Power: 1}}})
}

func TestManyModularFactors(t *testing.T) {
	x, y := poly.Var(2, 0), poly.Var(2, 1)
	for _, other := range []poly.Poly{poly.Int(2, 1), y.Pow(60)} {
		if got := Irreducible(x.Pow(60).Sub(other)); len(got.Factors) != 12 { // one for each divisor of 60
			t.Errorf("x^60 - %v has %d factors", other, len(got.Factors))
		}
	}
	// Swinnerton-Dyer's polynomial, with the roots ±√2 ± √3 ± √5 ± √7 ± √11, splits into quadratics at best.
	p := x
	for _, radicand := range []int64{2, 3, 5, 7, 11} {
		unit := poly.Int(2, 1)
		coeffs := p.Substitute(0, x.Add(y), unit).Mul(p.Substitute(0, x.Sub(y), unit)).Coeffs(1)
		p = poly.Int(2, 0)
		for k := 0; k < len(coeffs); k += 2 {
			p = p.Add(coeffs[k].Mul(poly.Int(2, radicand).Pow(k / 2)))
		}
	}
	checkFactors(t, poly.Factored{Sign: 1, Factors: []poly.Factor{{Poly: p, Power: 1}, {Poly: x.Pow(4).Add(poly.Int(2, 1)), Power: 1}}})
}

func TestMisleadingPoint(t *testing.T) {
	// At every point of the first range the image is x² - 1.
	x, y := poly.Var(2, 0), poly.Var(2, 1)
	vanishing := poly.Int(2, 1)
	for a := range int64(128) {
		vanishing = vanishing.Mul(y.Sub(poly.Int(2, 128+a)))
	}
	p := x.Pow(2).Sub(poly.Int(2, 1)).Add(vanishing)
	checkFactors(t, poly.Factored{Sign: 1, Factors: []poly.Factor{{Poly: p, Power: 1}}})
}

func TestConstants(t *testing.T) {
	for _, c := range []int64{-4, 0, 9} {
		p := poly.Int(2, c)
		if got := Irreducible(p); got.Sign != p.Lead().Sign() || len(got.Factors) != 0 {
			t.Errorf("Irreducible(%d) = %v", c, got)
		}
		if got := GCD(p, poly.Int(2, 0)); got.Lead().Int64() != max(c, -c) {
			t.Errorf("GCD(%d, 0) = %v", c, got)
		}
	}
}

// A fuse is a context that ends after it has been asked a number of times.
type fuse struct {
	context.Context
	left int
}

func (f *fuse) Err() error {
	if f.left--; f.left < 0 {
		return context.Canceled
	}
	return nil
}

func TestStoppingAnywhere(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	a, b := eisenstein(r, 3, 3, 4, 8), eisenstein(r, 3, 3, 4, 8)
	p := a.Mul(b).Mul(eisenstein(r, 3, 2, 2, 8).Pow(2))
	for left := 0; ; left++ {
		got, err := IrreducibleContext(&fuse{t.Context(), left}, p)
		if err == nil && len(got.Factors) == 3 {
			return
		}
		if !errors.Is(err, context.Canceled) {
			t.Fatalf("after %d checks: %v, %v", left, got, err)
		}
	}
}

func BenchmarkIrreducible(b *testing.B) {
	r := rand.New(rand.NewPCG(4, 4))
	for _, c := range []struct {
		name string
		p    poly.Poly
	}{
		{"bivariate54", randomPoly(r, 2, 54, 20000, 2000)},
		{"trivariate48", randomPoly(r, 3, 48, 200000, 1000)},
		{"univariate400", randomPoly(r, 1, 400, 8000, 1000)},
		{"bivariate36x18", randomPoly(r, 2, 36, 9000, 600).Mul(randomPoly(r, 2, 18, 3000, 300))},
		{"trivariate18x12", randomPoly(r, 3, 18, 20000, 300).Mul(randomPoly(r, 3, 12, 8000, 200))},
		{"univariate144x72", randomPoly(r, 1, 144, 3000, 1500).Mul(randomPoly(r, 1, 72, 2000, 700))},
		{"sparse10", randomPoly(r, 10, 8, 20, 20).Mul(randomPoly(r, 10, 8, 20, 20)).Mul(randomPoly(r, 10, 6, 8, 20).Pow(2))},
	} {
		b.Run(c.name, func(b *testing.B) {
			for b.Loop() {
				Irreducible(c.p)
			}
		})
	}
}
