package runtime

import (
	"math"
	"math/rand"
	"slices"
	"testing"
)

// Each round adds up the results of earlier ones. Few registers make terms cancel; far scales make them shift.
func TestKernelEqualsItsTwin(t *testing.T) {
	if !hasSumsKernel {
		t.Skip("this processor has no kernel")
	}
	random := rand.New(rand.NewSource(1))
	for run := 0; run < 600; run++ {
		limbs, used := 2+run%(maxGridLimbs-1), []int{1, 2, 100}[random.Intn(3)]
		point := make([]float64, used)
		for i := range point {
			point[i] = math.Ldexp([]float64{0, 1, random.NormFloat64(), random.NormFloat64()}[random.Intn(4)], random.Intn(1+run%5*80)*(1-2*random.Intn(2)))
		}
		var steps []byte
		register := func(i int) { steps = append(steps, byte('!'+i/94), byte('!'+i%94)) }
		for batch := 0; batch < 12; batch, used = batch+1, used+4 {
			terms := 1 + random.Intn(1+random.Intn(maxGridTerms))
			for steps = append(steps, byte('!'+terms)); terms > 0; terms-- {
				for i := 0; i < 8; i++ {
					register(random.Intn(used))
				}
				for i := 0; i < 4; i++ {
					steps = append(steps, ",-.,."[random.Intn(5)])
				}
			}
			for i := 0; i < 4; i++ {
				register(used + i)
			}
		}
		p := Prelude{Steps: string(steps) + "!?", MaxLimbs: maxGridLimbs, Registers: used}
		twin := p.start(point, make([]float64, p.Memory()), limbs)
		kernel := twin
		kernel.memory = slices.Clone(twin.memory)
		twin.plainSums()
		if read := sumsKernel(p.Steps, &kernel.memory[0], kernel.stride, limbs); p.Steps[read:] != twin.steps {
			t.Fatalf("the kernel leaves %q, and its twin %q", p.Steps[read:], twin.steps)
		}
		for i := 0; i < used; i++ {
			if got, want := kernel.ball(i), twin.ball(i); !slices.Equal(got, want) && !(math.IsNaN(got[1]) && math.IsNaN(want[1])) {
				t.Fatalf("run %d, register %d: got %x, want %x", run, i, got, want)
			}
		}
	}
}
