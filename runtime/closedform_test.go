package runtime

import (
	"cmp"
	"math/big"
	"math/rand"
	"slices"
	"testing"
)

var identityMap = [4]estimate{{}, {mid: 1}, {mid: 1}, {}}

func TestFewRootsAreRightOrDeclined(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	var worst worstRatio
	var enclosed [5]int // by the number of real roots
	for i := 0; i < 40000; i++ {
		poly, roots := plantedRoots(random, []int{2, 6, 30, 60}[i%4])
		if len(poly) != 4 && len(poly) != 5 {
			continue
		}
		var coeffs [5]estimate
		top := []int{0, 0, 0, 99, 170, 1020, -130, -180, -1060}[random.Intn(9)]
		copy(coeffs[:], scaledEstimates(random, poly, top, []float64{0, 0, 0x1p-40, 0x1p-16}[random.Intn(4)]))
		bothSides := random.Intn(2) == 0
		found, ok := appendFewRoots(nil, &coeffs, len(poly)-1, &identityMap, bothSides)
		if !ok {
			continue
		}
		enclosed[len(roots)]++
		if roots = slices.DeleteFunc(roots, func(x *big.Rat) bool { return x.Sign() < 0 && !bothSides }); len(found) != len(roots) {
			t.Fatalf("%v has the roots %v, not %v", coeffs, roots, found)
		}
		slices.SortFunc(found, func(a, b estimate) int { return cmp.Compare(a.mid, b.mid) })
		for k, root := range roots {
			if worst.observeBall(found[k].exact(), long(0).SetRat(root)); worst > 1 || root.Sign() == 0 {
				t.Fatalf("%v has the root %v, not %v", coeffs, root, found[k])
			}
		}
	}
	if worst.check(t, "roots"); slices.Min(enclosed[1:]) < 200 {
		t.Errorf("too few of some kind were enclosed: %v", enclosed[1:])
	}
}

func TestFewRootsDeclineARootAtInfinity(t *testing.T) {
	coeffs := [5]estimate{{mid: -2}, {}, {}, {mid: 1}}
	for degree, want := range map[int]bool{3: true, 4: false} {
		if _, ok := appendFewRoots(nil, &coeffs, degree, &identityMap, true); ok != want {
			t.Errorf("u³ - 2 as of degree %d: decided is %v", degree, ok)
		}
	}
}

// (u² - 1)((u - 3)² + e) has four real roots for e < 0, which its radius allows.
func TestPairMustBeComplexThroughoutTheRadii(t *testing.T) {
	for radius, want := range map[float64]bool{0: true, 0x1p-19: false} {
		const e = 0x1p-20
		c := [5]estimate{{-9 - e, radius}, {mid: 6}, {8 + e, radius}, {mid: -6}, {mid: 1}}
		if i, j := invariants(c[0].mid, c[1].mid, c[2].mid, c[3].mid, c[4].mid, -1); hasOnePair(&c, i, j) != want {
			t.Errorf("with radius %v, want %v", radius, want)
		}
	}
}
