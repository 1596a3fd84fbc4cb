package runtime

import (
	"math"
	"math/rand"
	"testing"
)

func TestHalfAngleIsNearItsArgument(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	values := []float64{0, 5e-324, 0x1p-17, math.Nextafter(0x1p-17, 0), math.MaxFloat64}
	for _, right := range rightAngles {
		values = append(values, right, math.Nextafter(right, 0), math.Nextafter(right, 99), right/2)
	}
	for i := 0; i < 20000; i++ {
		values = append(values, 7*random.Float64(), math.Ldexp(random.Float64(), random.Intn(160)-30))
	}
	for _, v := range values {
		a, b := HalfAngle(v)
		sin, cos := math.Sincos(v / 2)
		// This is the sine of half the error, up to the library's own errors of about 2^-53.
		product := a * sin
		off := (math.FMA(b, cos, -product) - math.FMA(a, sin, -product)) / math.Hypot(a, b)
		if !(2*math.Abs(off) <= 0x1p-50*max(1, v)) || a < 0 {
			t.Fatalf("HalfAngle(%v) = %v, %v, which is off by %g", v, a, b, 2*off)
		}
		if c, d := HalfAngle(-v); c != a || d != -b {
			t.Fatalf("HalfAngle(±%v) = (%v, %v) and (%v, %v)", v, a, b, c, d)
		}
	}
}

func TestRightAnglesAreExact(t *testing.T) {
	const quarter = math.Pi / 2
	for k, v := range []float64{0, quarter, 2 * quarter, 3 * quarter, 4 * quarter, 5 * quarter, 6 * quarter, 7 * quarter, 8 * quarter} {
		a, b := HalfAngle(v)
		if exact := [...]bool{b == 0, a == b, a == 0, a == -b}[k%4]; !exact || a == 0 && b == 0 {
			t.Errorf("HalfAngle(%d π/2) = %v, %v", k, a, b)
		}
	}
	for _, v := range []float64{math.NaN(), math.Inf(-1)} {
		if a, _ := HalfAngle(v); math.Abs(a) <= math.MaxFloat64 {
			t.Errorf("HalfAngle(%v) is finite", v)
		}
	}
}

func BenchmarkHalfAngle(b *testing.B) {
	for i := 0; i < b.N; i++ {
		HalfAngle(float64(i&1023) / 100)
	}
}
