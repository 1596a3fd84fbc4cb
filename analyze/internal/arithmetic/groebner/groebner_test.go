package groebner

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// cancel returns the combination of p and q in which their terms a and b cancel at their least common multiple.
func cancel(p poly.Poly, a poly.Term, q poly.Poly, b poly.Term) poly.Poly {
	cofactor := func(own, other poly.Term) poly.Poly {
		exp := make([]int, len(own.Exp))
		for v := range exp {
			exp[v] = max(0, other.Exp[v]-own.Exp[v])
		}
		return poly.New(len(exp), []poly.Term{{Coef: other.Coef, Exp: exp}})
	}
	return p.Mul(cofactor(a, b)).Sub(q.Mul(cofactor(b, a))).Primitive()
}

// topReduced divides p by basis over the integers until its leading term is irreducible.
func topReduced(p poly.Poly, basis []poly.Poly, order Order) poly.Poly {
	for !p.IsZero() {
		lead := order.Lead(p)
		at := slices.IndexFunc(basis, func(g poly.Poly) bool { return Divides(order.Lead(g).Exp, lead.Exp) })
		if at < 0 {
			break
		}
		p = cancel(p, lead, basis[at], order.Lead(basis[at]))
	}
	return p
}

// buchberger is the textbook algorithm, as an independent way to the same ideal.
func buchberger(polys []poly.Poly, order Order) []poly.Poly {
	basis := slices.DeleteFunc(slices.Clone(polys), poly.Poly.IsZero)
	for i := 1; i < len(basis); i++ {
		for _, g := range basis[:i] {
			if rest := topReduced(cancel(basis[i], order.Lead(basis[i]), g, order.Lead(g)), basis, order); !rest.IsZero() {
				basis = append(basis, rest)
			}
		}
	}
	return basis
}

func randomPolys(random *rand.Rand, vars, count, terms int, size int64) []poly.Poly {
	polys := make([]poly.Poly, count)
	for i := range polys {
		list := make([]poly.Term, terms)
		for k := range list {
			list[k] = poly.Term{Coef: big.NewInt(random.Int64N(2*size+1) - size), Exp: make([]int, vars)}
			for range random.IntN(3) {
				list[k].Exp[random.IntN(vars)]++
			}
		}
		polys[i] = poly.New(vars, list)
	}
	return polys
}

func TestBasisAgreesWithBuchberger(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 150 {
		order := []Order{{3}, {2, 1}, {1, 2}}[round%3]
		polys := randomPolys(random, 3, 2+round%2, 3, []int64{2, 1e6}[round/6%2])
		got, err := Basis(t.Context(), polys, order)
		if err != nil {
			t.Fatal(err)
		}
		want := buchberger(polys, order)
		for _, pair := range [][2][]poly.Poly{{got, want}, {want, got}} {
			for _, p := range pair[0] {
				if !topReduced(p, pair[1], order).IsZero() {
					t.Fatalf("%v in order %v: got %v, want the ideal of %v", polys, order, got, want)
				}
			}
		}
		for i, p := range got {
			for j, g := range got {
				if i != j && slices.ContainsFunc(p.Terms(), func(term poly.Term) bool { return Divides(order.Lead(g).Exp, term.Exp) }) {
					t.Fatalf("%v in order %v: %v is not reduced by %v", polys, order, p, g)
				}
			}
		}
	}
}

// TestUnluckyPrimes has two lines that are parallel modulo one prime and equal modulo another,
// and offers each of those primes in each role.
func TestUnluckyPrimes(t *testing.T) {
	constant := func(f zp.Field) poly.Poly { return poly.Const(2, new(big.Int).SetUint64(f.P)) }
	x, y, one := poly.Var(2, 0), poly.Var(2, 1), poly.Int(2, 1)
	parallel, equal, alsoEqual := zp.Prime(0), zp.Prime(1), zp.Prime(2)
	both := constant(equal).Mul(constant(alsoEqual))
	line := x.Add(y).Add(one)
	polys := []poly.Poly{line, line.Add(both.Mul(constant(parallel).Mul(y).Add(one)))}
	want := []poly.Poly{constant(parallel).Mul(y).Add(one), constant(parallel).Mul(x.Add(one)).Sub(one)}
	for _, first := range [][]int{{0}, {1}, {3, 0}, {3, 1}, {0, 1}, {3, 4, 0}, {3, 4, 1, 2, 0}} {
		next := 10
		got, err := task{polys: polys, order: Order{2}, limit: MaxEntries}.basis(t.Context(), func() zp.Field {
			if next++; next-11 < len(first) {
				return zp.Prime(first[next-11])
			}
			return zp.Prime(next)
		})
		if err != nil || !slices.EqualFunc(got, want, poly.Poly.Equal) {
			t.Errorf("starting with primes %v: got %v, %v; want %v", first, got, err, want)
		}
	}
}

func TestSameBasisOnAnyNumberOfCores(t *testing.T) {
	polys := randomPolys(rand.New(rand.NewPCG(3, 4)), 6, 5, 25, 50)
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	want, _ := Basis(t.Context(), polys, Order{6})
	runtime.GOMAXPROCS(5)
	if got, err := Basis(t.Context(), polys, Order{6}); err != nil || len(got) < 10 || !slices.EqualFunc(got, want, poly.Poly.Equal) {
		t.Errorf("five cores give %d elements and %v, one gives %d", len(got), err, len(want))
	}
}

func TestLimits(t *testing.T) {
	polys := randomPolys(rand.New(rand.NewPCG(3, 4)), 6, 5, 25, 50)
	if _, err := Leads(t.Context(), polys, Order{6}, 100); !errors.Is(err, ErrTooLarge) {
		t.Errorf("with 100 entries: got %v", err)
	}
	ctx, stop := context.WithCancel(t.Context())
	stop()
	if _, err := Basis(ctx, polys, Order{6}); !errors.Is(err, context.Canceled) {
		t.Errorf("cancelled: got %v", err)
	}
}

func TestParametrise(t *testing.T) {
	// The solutions are the nine pairs of x = 0, 1, 2 and y = x - 1, x, x + 1, told apart by t = x + 10 y.
	x, y, form := poly.Var(3, 0), poly.Var(3, 1), poly.Var(3, 2)
	cubic := func(p poly.Poly) poly.Poly { return p.Pow(3).Sub(p) }
	polys := []poly.Poly{cubic(x.Sub(poly.Int(3, 1))), cubic(y.Sub(x)), form.Sub(x).Sub(y.Scale(big.NewInt(10)))}
	p, err := Parametrise(t.Context(), polys, []int{0, 1})
	if err != nil || p.Minimal.Degree(0) != 9 {
		t.Fatal(p, err)
	}
	for k := range int64(9) {
		want := []int64{k / 3, k/3 + k%3 - 1}
		at := []*big.Rat{big.NewRat(want[0]+10*want[1], 1)}
		for v, numerator := range p.Numerators {
			got := numerator.Eval(at)
			if p.Minimal.Sign(at) != 0 || got.Quo(got, p.Minimal.Derivative(0).Eval(at)).Cmp(big.NewRat(want[v], 1)) != 0 {
				t.Errorf("coordinate %d of %v is %v", v, want, got)
			}
		}
	}
	for name, polys := range map[string][]poly.Poly{
		"a curve":       polys[1:],
		"not separated": {polys[0], polys[1], form.Sub(y)},
		"double":        {x.Pow(2), y, form.Sub(x)},
	} {
		if _, err := Parametrise(t.Context(), polys, []int{0, 1}); !errors.Is(err, ErrNotSimple) {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
