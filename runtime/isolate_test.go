package runtime

import (
	"math/big"
	"math/rand"
	"slices"
	"testing"
)

func timesPoly(a, b []*big.Int) []*big.Int {
	product := newInts(len(a) + len(b) - 1)
	for i, x := range a {
		for j, y := range b {
			product[i+j].Add(product[i+j], new(big.Int).Mul(x, y))
		}
	}
	return product
}

// plantedRoots returns a polynomial with known rational roots, and complex ones beside them. They come in
// clusters at all magnitudes, and many lie where cells end.
func plantedRoots(random *rand.Rand, spread int) (poly []*big.Int, roots []*big.Rat) {
	offset := func() *big.Rat {
		x, power := big.NewRat(int64(random.Intn(9)-4), int64(1+random.Intn(3))), new(big.Rat).SetInt(new(big.Int).Lsh(bigOne(), uint(random.Intn(spread))))
		if random.Intn(3) == 0 {
			return x.Mul(x, power)
		}
		return x.Quo(x, power)
	}
	poly, x := []*big.Int{big.NewInt(int64(1 - 2*random.Intn(2)))}, new(big.Rat)
	for count := 1 + random.Intn(6); len(roots) < count; {
		if random.Intn(3) == 0 {
			x = new(big.Rat)
		}
		if x = new(big.Rat).Add(x, offset()); slices.ContainsFunc(roots, func(r *big.Rat) bool { return r.Cmp(x) == 0 }) {
			continue
		}
		factor := []*big.Int{new(big.Int).Neg(x.Num()), x.Denom()}
		if roots, poly = append(roots, x), timesPoly(poly, factor); random.Intn(3) == 0 {
			pair := timesPoly(timesPoly(factor, factor), []*big.Int{new(big.Int).Lsh(bigOne(), uint(random.Intn(spread)))})
			pair[0].Add(pair[0], bigOne())
			poly = timesPoly(poly, pair)
		}
	}
	slices.SortFunc(roots, (*big.Rat).Cmp)
	return poly, roots
}

func TestIsolationFindsPlantedRoots(t *testing.T) {
	random := rand.New(rand.NewSource(6))
	for trial := 0; trial < 200; trial++ {
		poly, want := plantedRoots(random, []int{1, 4, 30, 400}[trial%4])
		roots, _ := isolateRoots(poly, nil)
		if len(roots) != len(want) {
			t.Fatalf("%v: got %d roots, want %v", poly, len(roots), want)
		}
		for i, root := range roots {
			for j, x := range want {
				if root.isRootOf([]*big.Int{new(big.Int).Neg(x.Num()), x.Denom()}) != (i == j) {
					t.Fatalf("%v: root %d is confused with %v", poly, i, x)
				}
			}
			// x³ - x has no rounding error to spare where it is zero.
			precision, x := 1+random.Intn(300), want[i]
			ball, value := root.enclose([]*big.Int{new(big.Int), big.NewInt(-1), new(big.Int), bigOne()}, precision), new(big.Rat).Mul(x, x)
			value.Sub(value.Mul(value, x), x).Mul(value, new(big.Rat).SetInt(new(big.Int).Lsh(bigOne(), uint(precision))))
			if value.Sub(value, new(big.Rat).SetInt(ball.mid)); value.Abs(value).Cmp(new(big.Rat).SetInt(ball.radius)) > 0 {
				t.Fatalf("%v: at %v, the ball %v misses the value", poly, x, ball)
			}
			if size := max(0, x.Num().BitLen()-x.Denom().BitLen()); ball.radius.BitLen() > 2*size+8 {
				t.Fatalf("at %v, the radius %v is too large", x, ball.radius)
			}
		}
	}
}

func TestIsolationLeapsToClusters(t *testing.T) {
	const gap = 20000 // bits; halving alone would take as many steps
	scale, poly := new(big.Int).Lsh(bigOne(), gap), []*big.Int{big.NewInt(-2), new(big.Int), bigOne()}
	for k := int64(0); k < 3; k++ {
		poly = timesPoly(poly, []*big.Int{new(big.Int).Sub(big.NewInt(k), scale), new(big.Int).Mul(scale, big.NewInt(3))})
	}
	steps := 0
	roots, _ := isolateRoots(poly, func(string, int, int) error { steps++; return nil })
	if len(roots) != 5 || steps > 200 {
		t.Errorf("%d roots in %d steps", len(roots), steps)
	}
}
