package generated

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/rootgen/rootgen/generated/arm2r"
	"github.com/rootgen/rootgen/generated/p3p"
	"github.com/rootgen/rootgen/generated/pid"
	"github.com/rootgen/rootgen/generated/quartic"
)

// enough points that the processor cannot learn their branches.
const points = 1 << 15

// A point has the parameters of any of the examples.
type point [5]float64

func uniform(box ...[2]float64) []point {
	random, all := rand.New(rand.NewPCG(1, 2)), make([]point, points)
	for k := range all {
		for i, r := range box {
			all[k][i] = r[0] + (r[1]-r[0])*random.Float64()
		}
	}
	return all
}

// closeRoots returns quartics built from a random quadratic and two roots 1e-8 apart, real or complex.
func closeRoots() []point {
	all := uniform([2]float64{-2, 2}, [2]float64{-2, 2}, [2]float64{-2, 2})
	for k, x := range all {
		p, q, r, s := -2*x[0], x[0]*x[0]+float64(k%2*2-1)*0.25e-16, x[1], x[2]
		all[k] = point{p + r, q + s + p*r, p*s + q*r, q * s}
	}
	return all
}

// byFormula counts a monic quartic's real roots from its invariants, with no error control.
//
//go:noinline
func byFormula(x *point) int {
	a, b, c, d := x[0], x[1], x[2], x[3]
	sign := func(v float64) int { return int(math.Float64bits(v) >> 63) }
	quadratic := 12*d + b*b - 3*a*c
	cubic := b*(2*b*b-9*a*c-72*d) + 27*(c*c+a*a*d)
	spread := 3*a*a - 8*b
	mixed := sign(4*quadratic*quadratic*quadratic - cubic*cubic)
	return 2*mixed + 4*(sign(-spread)&sign(16*quadratic-spread*spread)&^mixed)
}

// byEigenvalues counts the real eigenvalues of the companion matrix.
func byEigenvalues(x *point) (count int) {
	var eigen mat.Eigen
	eigen.Factorize(mat.NewDense(4, 4, []float64{-x[0], -x[1], -x[2], -x[3], 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0}), mat.EigenNone)
	for _, value := range eigen.Values(nil) {
		if imag(value) == 0 {
			count++
		}
	}
	return count
}

func must(count int, err error) int {
	if err != nil {
		return -1
	}
	return count
}

func countQuartic(x *point) int { return must(quartic.Count(x[0], x[1], x[2], x[3])) }

func exactQuartic(x *point) int {
	value := func(i int) *big.Rat { return new(big.Rat).SetFloat64(x[i]) }
	return must(quartic.CountRat(value(0), value(1), value(2), value(3)))
}

func miscounts(count func(*point) int, all []point) (wrong int) {
	for k := range all {
		if count(&all[k]) != exactQuartic(&all[k]) {
			wrong++
		}
	}
	return wrong
}

// The benchmark is fair only if its rivals are right away from boundaries.
func TestQuarticCounters(t *testing.T) {
	typical, hard := uniform(quarticBox...)[:500], closeRoots()[:500]
	if wrong := miscounts(byFormula, typical) + miscounts(byEigenvalues, typical); wrong > 0 {
		t.Errorf("the formula and the eigenvalues miscount %d typical quartics", wrong)
	}
	if wrong := miscounts(countQuartic, typical) + miscounts(countQuartic, hard); wrong > 0 {
		t.Errorf("Count miscounts %d quartics", wrong)
	}
}

var quarticBox = [][2]float64{{-4, 4}, {-4, 4}, {-4, 4}, {-4, 4}}

var sink int

func timeEach(b *testing.B, count func(*point) int, all []point) {
	b.ResetTimer()
	total := 0
	for i := range b.N {
		total += count(&all[i&(len(all)-1)])
	}
	b.StopTimer()
	sink = total
}

func BenchmarkQuartic(b *testing.B) {
	for _, set := range []struct {
		name string
		all  []point
	}{{"uniform", uniform(quarticBox...)}, {"close", closeRoots()}} {
		for _, method := range []struct {
			name  string
			count func(*point) int
		}{{"Count", countQuartic}, {"formula", byFormula}, {"eigenvalues", byEigenvalues}} {
			wrong := miscounts(method.count, set.all)
			b.Run(set.name+"/"+method.name, func(b *testing.B) {
				timeEach(b, method.count, set.all)
				b.ReportMetric(100*float64(wrong)/points, "%wrong")
			})
		}
	}
}

var examples = []struct {
	name   string
	box    [][2]float64
	count  func(*point) int
	batch  func([]int, *[5][]float64) error
	within func(lo, hi *point) (int, bool)
	// Each moves a point, whose values are multiples of 1/1024, onto a boundary or the guard.
	singular, guard func(*point)
}{
	{
		"quartic", quarticBox, countQuartic,
		func(dst []int, x *[5][]float64) error { return quartic.CountBatch(dst, x[0], x[1], x[2], x[3]) },
		func(lo, hi *point) (int, bool) { return quartic.CountWithin([4]float64(lo[:4]), [4]float64(hi[:4])) },
		func(x *point) { x[2], x[3] = -4-3*x[0]-2*x[1], 3+2*x[0]+x[1] }, nil, // a double root at 1
	},
	{
		"arm2r", [][2]float64{{0.25, 2}, {0.25, 2}, {-3, 3}, {-3, 3}},
		func(x *point) int { return must(arm2r.Count(x[0], x[1], x[2], x[3])) },
		func(dst []int, x *[5][]float64) error { return arm2r.CountBatch(dst, x[0], x[1], x[2], x[3]) },
		func(lo, hi *point) (int, bool) { return arm2r.CountWithin([4]float64(lo[:4]), [4]float64(hi[:4])) },
		func(x *point) { x[0], x[1], x[2], x[3] = 5*x[0], 5*x[1], 3*(x[0]+x[1]), 4*(x[0]+x[1]) }, // stretched out
		func(x *point) { x[2], x[3] = 0, 0 },
	},
	{
		"pid", [][2]float64{{-2, 5}, {-2, 20}, {-0.5, 0.5}},
		func(x *point) int { return must(pid.Count(x[0], x[1], x[2])) },
		func(dst []int, x *[5][]float64) error { return pid.CountBatch(dst, x[0], x[1], x[2]) },
		func(lo, hi *point) (int, bool) { return pid.CountWithin([3]float64(lo[:3]), [3]float64(hi[:3])) },
		func(x *point) { x[1] = 0 }, func(x *point) { x[2] = -1 },
	},
	{
		"p3p", [][2]float64{{0.25, 2}, {0.25, 2}, {0, 1.99}, {0, 1.99}, {0, 1.99}},
		func(x *point) int { return must(p3p.Count(x[0], x[1], x[2], x[3], x[4])) },
		func(dst []int, x *[5][]float64) error { return p3p.CountBatch(dst, x[0], x[1], x[2], x[3], x[4]) },
		func(lo, hi *point) (int, bool) { return p3p.CountWithin(*lo, *hi) },
		func(x *point) { x[0], x[1] = x[0]*x[0], 1+x[0]*x[0]-x[0]*x[3] }, // a solution with A = 0
		func(x *point) { x[2] = 0 },
	},
}

func BenchmarkExamples(b *testing.B) {
	for _, e := range examples {
		all := uniform(e.box...)
		b.Run(e.name+"/Count", func(b *testing.B) { timeEach(b, e.count, all) })
		b.Run(e.name+"/CountBatch", func(b *testing.B) {
			var columns [5][]float64
			for _, x := range all {
				for i := range columns {
					columns[i] = append(columns[i], x[i])
				}
			}
			for dst := make([]int, points); b.Loop(); {
				if err := e.batch(dst, &columns); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N)/points, "ns/op")
		})
		b.Run(e.name+"/CountWithin", func(b *testing.B) {
			proved, hi := 0, new(point)
			timeEach(b, func(lo *point) int {
				for i, r := range e.box {
					hi[i] = lo[i] + (r[1]-r[0])/1000
				}
				n, ok := e.within(lo, hi)
				if ok {
					proved++
				}
				return n
			}, all)
			b.ReportMetric(100*float64(proved)/float64(b.N), "%proved")
		})
		b.Run(e.name+"/ulp-from-boundary", func(b *testing.B) {
			timeEach(b, e.count, moved(all, func(x *point) { e.singular(x); x[1] += 0x1p-49 }))
		})
		b.Run(e.name+"/on-boundary", func(b *testing.B) { timeEach(b, e.count, moved(all, e.singular)) })
		if e.guard != nil {
			b.Run(e.name+"/on-guard", func(b *testing.B) { timeEach(b, e.count, moved(all, e.guard)) })
			b.Run(e.name+"/resting-on-guard", func(b *testing.B) { timeEach(b, e.count, moved(all[:1], e.guard)) })
		}
	}
}

func moved(all []point, move func(*point)) []point {
	result := make([]point, len(all))
	for k, x := range all {
		for i := range x {
			result[k][i] = math.Round(1024*x[i]) / 1024
		}
		move(&result[k])
	}
	return result
}
