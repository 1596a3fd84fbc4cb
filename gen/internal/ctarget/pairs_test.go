package ctarget_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"strings"
	"testing"
)

// sextic is too ill-conditioned on its box for plain floats.
const sextic = "vars x\nparams a, b, c, d, e, f\ntypical -8 <= a, b, c, d, e, f <= 8\nx^6 + a*x^5 + b*x^4 + c*x^3 + d*x^2 + e*x + f = 0\n"

func pairsFixture(t *testing.T) *fixture {
	needTools(t, "gcc")
	f := newFixture(t, []byte(sextic), "size")
	if !strings.Contains(string(read(t, f.dir+"/m.c")), "multiply_add(dividend") {
		t.Fatal("the model no longer gets matrices in pairs of floats")
	}
	return f
}

// edgeStep returns c, its low part, a, its low part and x, with extreme digits and sizes. Half the steps cancel.
func edgeStep(random *rand.Rand) [5]float64 {
	number := func() float64 {
		digits := []int64{1 << 23, 1<<24 - 1, 1<<23 + 0xfff, 1<<23 + 1, 1<<23 + random.Int64N(1<<23), 1<<23 + random.Int64N(1<<23), 0}[random.IntN(7)]
		exp := []int{0, 0, 0, 1, -12, -24, 60, -60, -104, -118, -126, -140, 127}[random.IntN(13)]
		return float64(float32(math.Ldexp(float64(digits*(1-2*random.Int64N(2))), exp-23)))
	}
	low := func(x float64) float64 {
		return float64(float32(x * 0x1p-24 * []float64{0, 1, -1, 2*random.Float64() - 1}[random.IntN(4)]))
	}
	c, a, x := number(), number(), number()
	if random.IntN(2) == 0 && math.Abs(a*x) < math.MaxFloat32 {
		c = float64(float32(-a * x))
	}
	return [5]float64{c, low(c), a, low(a), x}
}

func TestStepsInPairsKeepTheirBounds(t *testing.T) {
	f, random := pairsFixture(t), rand.New(rand.NewPCG(1, 2))
	steps, rows := make([][5]float64, 6000), new(strings.Builder)
	for i := range steps {
		steps[i] = edgeStep(random)
		fmt.Fprintf(rows, "{%s},\n", strings.ReplaceAll(strings.Trim(fmt.Sprintf("%x", steps[i]), "[]"), " ", ", "))
	}
	f.write("steps.h", "static const volatile float rows[][5] = {\n"+rows.String()+"};\n")
	exact := func(value, low float64) *big.Rat {
		sum := new(big.Rat).SetFloat64(value)
		return sum.Add(sum, new(big.Rat).SetFloat64(low))
	}
	for _, build := range []string{"gcc -O2 -DFLUSH_TO_ZERO" + fusing(), "gcc -O0 -ffp-contract=off"} {
		f.run(words(build), strict, []string{"-DM_OMIT_EXACT", "-I.", absolute("testdata/pairs.c"), "-lm", "-o", "pairs"})
		output, worst := strings.NewReader(f.run(words("./pairs"))), 0.0
		for _, s := range steps {
			var bits [3]uint32
			if _, err := fmt.Fscan(output, &bits[0], &bits[1], &bits[2]); err != nil {
				t.Fatal(err)
			}
			float := func(k int) float64 { return float64(math.Float32frombits(bits[k])) }
			value, low, bound := float(0), float(1), float(2)*0x1p-24
			if (value+low+bound)*0 != 0 { // no comparison accepts an overflow
				continue
			}
			want := exact(s[2], s[3])
			want.Add(want.Mul(want, exact(s[4], 0)), exact(s[0], s[1]))
			err, _ := want.Abs(want.Sub(want, exact(value, low))).Float64()
			c, product := math.Abs(s[0]), math.Abs(s[2]*s[4])
			promised := 0x1p-48*(20*c+46*product) + 0x1p-95*(1+math.Abs(s[2])+math.Abs(s[4])) // to the inertia certificate
			if worst = max(worst, err/bound); err > bound*(1+0x1p-20) || err > promised || math.Abs(low) > 0x1p-24*math.Abs(value)+0x1p-100 {
				t.Fatalf("%s: %x gives %x + %x, which errs by %g; its bound is %g", build, s, value, low, err, bound)
			}
		}
		if worst < 0.25 {
			t.Errorf("%s: no error exceeds %g of its bound", build, worst)
		}
	}
}

// At a double root the matrix is singular, and any count that the certificate passes is wrong.
func TestPairsDeclineDoubleRoots(t *testing.T) {
	skipIfShort(t)
	f, random := pairsFixture(t), rand.New(rand.NewPCG(3, 4))
	const typical = 100
	f.addTypical(typical)
	for range 150 {
		coefs := []float64{1}
		for range 4 {
			coefs = append(coefs, float64(random.IntN(2001)-1000)/64)
		}
		root := float64(random.IntN(61)-30) / 4
		for range 2 {
			coefs = append(coefs, 0)
			for k := len(coefs) - 1; k > 0; k-- {
				coefs[k] -= root * coefs[k-1]
			}
		}
		f.points = append(f.points, coefs[1:])
	}
	f.writePoints()
	build := "gcc -O1 -DFLUSH_TO_ZERO" + fusing()
	if singles := f.runOnHost(build, f.verdicts()); singles < typical*99/100 {
		t.Errorf("the float function decides %d points", singles)
	}
}
