package resultant

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

func randomPoly(rng *rand.Rand, vars, degree, terms int, size int64) poly.Poly {
	list := make([]poly.Term, terms)
	for i := range list {
		list[i] = poly.Term{Coef: big.NewInt(rng.Int64N(2*size+1) - size), Exp: make([]int, vars)}
		for range rng.IntN(degree + 1) {
			list[i].Exp[rng.IntN(vars)]++
		}
	}
	return poly.New(vars, list)
}

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// determinant expands by the first row.
func determinant(rows [][]poly.Poly) poly.Poly {
	if len(rows) == 1 {
		return rows[0][0]
	}
	sum := poly.Int(rows[0][0].Vars(), 0)
	for j, entry := range rows[0] {
		if entry.IsZero() {
			continue
		}
		var minor [][]poly.Poly
		for _, row := range rows[1:] {
			minor = append(minor, slices.Concat(row[:j], row[j+1:]))
		}
		sum = sum.Add(entry.Mul(determinant(minor)).Scale(big.NewInt(int64(1 - j%2*2))))
	}
	return sum
}

// subresultant is the definition: rows of shifts of p and q, with the polynomials themselves in the last column.
func subresultant(p, q poly.Poly, v, j int) poly.Poly {
	m, n := p.Degree(v), q.Degree(v)
	var rows [][]poly.Poly
	add := func(f poly.Poly, shifts int) {
		for shift := shifts - 1; shift >= 0; shift-- {
			shifted := f.Mul(poly.Var(p.Vars(), v).Pow(shift))
			coefs := append(shifted.Coeffs(v), slices.Repeat([]poly.Poly{poly.Int(p.Vars(), 0)}, m+n)...)[j+1 : m+n-j]
			slices.Reverse(coefs)
			rows = append(rows, append(coefs, shifted))
		}
	}
	add(p, n-j)
	add(q, m-j)
	return determinant(rows)
}

func TestAgainstDeterminants(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range 150 {
		vars := 1 + rng.IntN(4)
		p, q, v := randomPoly(rng, vars, 5, 5, 1<<40), randomPoly(rng, vars, 4, 4, 3), rng.IntN(vars)
		if p.Degree(v) < 1 || q.Degree(v) < 1 || p.Degree(v)+q.Degree(v) > 7 {
			continue
		}
		if got, want := must(Resultant(t.Context(), p, q, v)), subresultant(p, q, v, 0); !got.Equal(want) {
			t.Fatalf("resultant of %v and %v in x%d is %v, want %v", p, q, v, got, want)
		}
		if p.Degree(v) < q.Degree(v) {
			p, q = q, p
		}
		for j, got := range must(Subresultants(t.Context(), p, q, v)) {
			if want := subresultant(p, q, v, j); !got.Equal(want) {
				t.Fatalf("subresultant %d of %v and %v in x%d is %v, want %v", j, p, q, v, got, want)
			}
		}
		if n := p.Degree(v); n > 1 {
			got := must(Discriminant(t.Context(), p, v)).Mul(leading(p, v)).Scale(big.NewInt(int64(1 - n&2)))
			if want := must(Subresultants(t.Context(), p, p.Derivative(v), v))[0]; !got.Equal(want) {
				t.Fatalf("discriminant of %v in x%d is wrong", p, v)
			}
		}
	}
}

func radical(polys ...poly.Poly) poly.Poly {
	product, result := poly.Int(2, 1), poly.Int(2, 1)
	for _, p := range polys {
		product = product.Mul(p)
	}
	if product.IsZero() {
		return product
	}
	for _, f := range factor.SquareFree(product).Factors {
		result = result.Mul(f.Poly)
	}
	return result
}

func TestPartsHaveTheZerosOfTheWhole(t *testing.T) {
	rng, y := rand.New(rand.NewPCG(2, 2)), poly.Var(2, 1)
	for i := range 60 {
		// The crossings of the two factors give the discriminant a square part.
		a, b := randomPoly(rng, 2, 3, 8, 1<<uint(1+i)), randomPoly(rng, 2, 3, 8, 9)
		p, q := a.Mul(b), a.Add(b.Pow(2))
		if i%3 == 0 {
			p, q = p.Substitute(1, y.Pow(2), poly.Int(2, 1)), q.Substitute(1, y.Pow(2), poly.Int(2, 1))
		} else if i%10 == 1 {
			q = a
		}
		if p.Degree(1) < 1 {
			continue
		}
		got, want := must(DiscriminantParts(t.Context(), p, 1)), must(Discriminant(t.Context(), p, 1))
		if !radical(append(got, leading(p, 1))...).Equal(radical(want, leading(p, 1))) {
			t.Fatalf("the discriminant of %v has parts %v", p, got)
		}
		if got := must(ResultantParts(t.Context(), p, q, 1)); !radical(got...).Equal(radical(must(Resultant(t.Context(), p, q, 1)))) {
			t.Fatalf("the resultant of %v and %v has parts %v", p, q, got)
		}
	}
}

func TestCoefficientsThatFoolFixedPrimes(t *testing.T) {
	product := big.NewInt(1)
	for i := range 8 {
		product.Mul(product, new(big.Int).SetUint64(zp.Prime(i).P))
	}
	x, y := poly.Var(2, 0), poly.Var(2, 1)
	p, q := y.Pow(3).Add(x.Pow(2).Scale(product)).Add(x), y.Pow(2).Add(x)
	if got, want := must(Resultant(t.Context(), p, q, 1)), subresultant(p, q, 1, 0); !got.Equal(want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestStopsWhenCancelled(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := DiscriminantParts(ctx, randomPoly(rand.New(rand.NewPCG(3, 3)), 2, 9, 50, 99), 1); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

func BenchmarkDiscriminantParts(b *testing.B) {
	p := randomPoly(rand.New(rand.NewPCG(4, 4)), 2, 36, 5000, 1<<60)
	for b.Loop() {
		must(DiscriminantParts(b.Context(), p, 1))
	}
}
