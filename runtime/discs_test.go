package runtime

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand"
	"slices"
	"testing"
)

// plantedComplexRoots returns a real polynomial whose roots are exact in float64. They come in clusters, and
// close to the real axis. A few are multiple.
func plantedComplexRoots(random *rand.Rand, spread int) (poly []*big.Int, roots []complex128) {
	draw := func() int64 { return int64(random.Intn(17)-8) << random.Intn(spread) }
	poly = []*big.Int{bigOne()}
	unit, re := int64(1)<<random.Intn(spread), int64(0)
	for count := 1 + random.Intn(8); len(roots) < count; {
		re = re*int64(random.Intn(2)) + draw()
		im, factor := draw()*int64(random.Intn(2)), []*big.Int{big.NewInt(-re), big.NewInt(unit)}
		root := complex(float64(re)/float64(unit), float64(im)/float64(unit))
		if roots = append(roots, root); im != 0 {
			factor, roots = timesPoly(factor, factor), append(roots, cmplx.Conj(root))
			factor[0].Add(factor[0], big.NewInt(im*im))
		}
		poly = timesPoly(poly, factor)
	}
	return poly, roots
}

func TestEachDiscHoldsOneRoot(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	const cases = 4000
	var worst worstRatio
	decided := 0
	for i := 0; i < cases; i++ {
		poly, roots := plantedComplexRoots(random, []int{2, 8, 24}[i%3])
		top := []int{0, 0, 0, 1024, 499, 250, -390, -1060}[random.Intn(8)]
		coeffs, discs := scaledEstimates(random, poly, top, []float64{0, 0, 0x1p-40, 0x1p-16}[random.Intn(4)]), make([]disc, len(roots))
		if !complexRoots(coeffs, make([]estimate, len(coeffs)), discs) {
			continue
		}
		decided++
		for _, d := range discs {
			inside := slices.DeleteFunc(slices.Clone(roots), func(root complex128) bool { return !(cmplx.Abs(root-d.centre) <= d.radius) })
			if _, im := d.parts(); len(inside) != 1 || math.Abs(imag(inside[0])-im.mid) > im.radius {
				t.Fatalf("%v has the roots %v, of which %v are in %v", coeffs, roots, inside, d)
			}
			worst.observe(cmplx.Abs(inside[0]-d.centre), d.radius)
		}
	}
	if worst.check(t, "discs"); decided < cases/4 {
		t.Errorf("only %d cases were decided", decided)
	}
}
