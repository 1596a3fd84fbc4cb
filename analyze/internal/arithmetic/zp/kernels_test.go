package zp

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func narrowFields() []Field {
	return []Field{NewField(narrowBelow - 35), NewField(65537), NewField(7)}
}

// edgyResidues returns random ones, of which none, half or all are extreme.
func edgyResidues(random *rand.Rand, f Field, n int) []uint64 {
	list, kind := make([]uint64, n), random.IntN(4)
	for i := range list {
		list[i] = []uint64{random.Uint64N(f.P), []uint64{0, 1, f.P - 1, random.Uint64N(f.P)}[random.IntN(4)], f.P - 1, 0}[kind]
	}
	return list
}

func TestKernelsMatchTheirTwinsAndTheField(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 1500 {
		f, n := narrowFields()[round%3], random.IntN(5*Width)
		m, wrap := newMontgomery(f.P), f.Reduce(0, 1<<32)
		draw := func(n int) []uint64 { return edgyResidues(random, f, n) }
		a, b, c, x, y, z := draw(n), draw(n), draw(n), row(draw(Width), 0), row(draw(Width), 0), row(draw(Width), 0)
		got, twin := slices.Clone(a), make([]uint64, n)
		mix(m, got, got, b, c, x, y, z)
		mixPlain(m, twin, a, b, c, x, y, z)
		sum, inner := slices.Clone(a), uint64(0)
		f.AddMultiple(sum, b, x[0])
		for i := range n {
			want := f.Sub(f.Mul(x[i%Width], a[i]), f.Add(f.Mul(y[i%Width], b[i]), f.Mul(z[i%Width], c[i])))
			if got[i] != twin[i] || got[i] >= f.P || f.Mul(got[i], wrap) != want || sum[i] != f.Add(a[i], f.Mul(b[i], x[0])) {
				t.Fatalf("round %d: entry %d mixes to %d, and plainly to %d; the sum is %d", round, i, got[i], twin[i], sum[i])
			}
			inner = f.Add(inner, f.Mul(a[i], b[i]))
		}
		high, low := dot(a[:n/Width*Width], b)
		if h, l := dotPlain(a[:n/Width*Width], b); h != high || l != low || f.InnerProduct(a, b) != inner {
			t.Fatalf("round %d: the inner product of %v and %v is wrong", round, a, b)
		}
		twiddles := draw((1 + n%3) * Width)
		got = draw(2 * len(twiddles) * (1 + n%4))
		twin = slices.Clone(got)
		butterflies(m, got, twiddles, round%2 == 0)
		if butterfliesPlain(m, twin, twiddles, round%2 == 0); !slices.Equal(got, twin) || slices.Max(got) >= f.P {
			t.Fatalf("round %d: butterflies give %v, and plainly %v", round, got, twin)
		}
		rows := draw(n * Width)
		var weighed, plainly Lanes
		weigh(m, &weighed, a, rows, wrap)
		weighPlain(m, &plainly, a, rows, wrap)
		if weighed != plainly || slices.Max(weighed[:]) >= f.P || f.Mul(weighed[n%Width], wrap) != f.InnerProduct(a, lane(rows, n%Width)) {
			t.Fatalf("round %d: rows weigh %v, and plainly %v", round, weighed, plainly)
		}
	}
}

func lane(rows []uint64, i int) (p Poly) {
	for ; i < len(rows); i += Width {
		p = append(p, rows[i])
	}
	return p
}

func TestBatchedResultantsMatchSingleOnes(t *testing.T) {
	random, decided, all := rand.New(rand.NewPCG(3, 4)), 0, 0
	for round := range 600 {
		f := narrowFields()[round%3]
		batch := f.NewBatch()
		var plain, formed [2][]uint64
		for k := range plain {
			for range random.IntN(20) { // rows of zeros make the remainders skip degrees
				plain[k] = append(plain[k], edgyResidues(random, f, Width)...)
			}
			for range Width {
				plain[k] = append(plain[k], 1+random.Uint64N(f.P-1))
			}
			for _, c := range plain[k] {
				formed[k] = append(formed[k], batch.Form(c))
			}
		}
		num, den := batch.Resultants(formed[0], formed[1])
		for i := range Width {
			a, b := lane(plain[0], i), lane(plain[1], i)
			if want := f.Resultant(a, b); den[i] != 0 && f.Mul(want, den[i]) != num[i] {
				t.Fatalf("modulo %d, %v and %v give %d/%d, want %d", f.P, a, b, num[i], den[i], want)
			}
			decided, all = decided+int(min(1, den[i])), all+1
		}
	}
	if decided < all/2 {
		t.Errorf("only %d lanes of %d were decided", decided, all)
	}
}
