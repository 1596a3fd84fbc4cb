package algebraic

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/rootgen/rootgen/analyze/poly"
)

var x, y, z = poly.Var(3, 2), poly.Var(3, 1), poly.Var(3, 0)

func number(c int64) poly.Poly { return poly.Int(3, c) }

func inRing(t *testing.T, work func(*Ring)) {
	t.Helper()
	if err := Run(t.Context(), 3, work); err != nil {
		t.Fatal(err)
	}
}

// roots takes any irreducible polynomial, and solves it for its main variable.
func roots(p *Point, f poly.Poly) []*Point {
	e := p.ring.Expr(f.Normal())
	return p.Roots(e, e.Main)
}

func TestSignsInATower(t *testing.T) {
	inRing(t, func(r *Ring) {
		huge := number(10).Pow(300)
		for i, a := range roots(r.Origin(), x.Pow(2).Sub(number(2))) {
			for j, b := range roots(a, y.Pow(2).Sub(number(3))) {
				for k, c := range roots(b, z.Pow(2).Sub(number(6))) {
					// z - xy is zero if an even number of the roots is negative, and otherwise 2z.
					want, difference := 2*k-1, z.Sub(x.Mul(y))
					if (i+j+k)%2 == 1 {
						want = 0
					}
					if got := c.Sign(r.Expr(difference)); got != want {
						t.Errorf("roots %d, %d, %d: z - xy has sign %d, want %d", i, j, k, got, want)
					}
					if got := c.Sign(r.Expr(difference.Mul(huge).Add(x))); want == 0 && got != 2*i-1 {
						t.Errorf("roots %d, %d, %d: 10^300 (z - xy) + x has sign %d", i, j, k, got)
					}
				}
			}
		}
	})
}

// Over x = √2, a product of known linear factors is hidden by adding a multiple of x² - 2.
func TestRootsOfHiddenProducts(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 60 {
		inRing(t, func(r *Ring) {
			vanishing := x.Pow(2).Sub(number(2))
			base := roots(r.Origin(), vanishing)[1]
			hide := func(p poly.Poly) poly.Poly { return p.Add(vanishing.Mul(y.Pow(random.IntN(9)).Add(number(3)))) }
			var lines []poly.Poly // by rising root, which is i/2 times √2
			f, g, inG := y.Pow(2).Add(number(1)).Pow(random.IntN(3)), number(1), []bool{}
			for i := int64(-2); i <= 2; i++ {
				line, inFirst, inSecond := y.Scale(big.NewInt(2)).Sub(x.Mul(number(i))), random.IntN(3), random.IntN(3)
				if f, g = f.Mul(line.Pow(inFirst)), g.Mul(line.Pow(inSecond)); inFirst > 0 {
					lines, inG = append(lines, line), append(inG, inSecond > 0)
				}
			}
			hidden, other := r.Expr(hide(f).Normal()), r.Expr(hide(g))
			if len(hidden.Factors()) != 1 {
				return
			}
			found := base.Roots(hidden, 1)
			if len(found) != len(lines) {
				t.Fatalf("%v has %d roots, want %d", hidden, len(found), len(lines))
			}
			for i, root := range found {
				if got := root.Sign(other) == 0; got != inG[i] {
					t.Fatalf("root %d of %v: %v is zero: %v", i, hidden, other, got)
				}
				for k, line := range lines {
					if got := root.Cmp(roots(base, line)[0]); got != min(1, max(-1, i-k)) {
						t.Fatalf("root %d of %v compares with that of %v as %d", i, hidden, line, got)
					}
				}
			}
		})
	}
}

func TestCoordinates(t *testing.T) {
	inRing(t, func(r *Ring) {
		p := r.Origin().With(2, big.NewRat(1, 2))
		p = roots(p, y.Pow(3).Sub(y.Scale(big.NewInt(2))).Add(x.Scale(big.NewInt(2))).Sub(number(1)))[2] // y(y² - 2) there
		p = roots(p, z.Mul(number(10).Pow(60)).Sub(y))[0]
		c := p.Coordinates(100)
		if c[2].Root != 0 || c[2].Lo.RatString() != "1/2" || c[1].Root != 2 || !c[1].Poly.Equal(y.Pow(2).Sub(number(2))) {
			t.Errorf("got %v", c)
		}
		square := z.Pow(2).Mul(number(10).Pow(120)).Sub(number(2))
		at := func(value *big.Rat) int { return square.Sign([]*big.Rat{value, value, value}) }
		if width := new(big.Rat).Quo(new(big.Rat).Sub(c[0].Hi, c[0].Lo), c[0].Lo); at(c[0].Lo) >= 0 || at(c[0].Hi) <= 0 || width.Cmp(new(big.Rat).SetFloat64(0x1p-100)) >= 0 {
			t.Errorf("√2/10^60 is not tightly within %v and %v", c[0].Lo, c[0].Hi)
		}
	})
}

func TestRunEndsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	err := Run(ctx, 3, func(r *Ring) {
		cancel()
		r.Expr(x.Pow(2).Sub(y.Pow(2))).Factors()
		t.Error("the work went on")
	})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
