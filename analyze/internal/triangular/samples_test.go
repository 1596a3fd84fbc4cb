package triangular

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A place gives rational values to a component's free variables, and 0 to the others.
type place []*big.Rat

// solutionsAbove counts the points of the component above a place.
func solutionsAbove(ring *algebraic.Ring, c Component, at place) (count int) {
	points := []*algebraic.Point{ring.Origin()}
	for v := vars - 1; v >= 0; v-- {
		points = flatMap(points, func(p *algebraic.Point) []*algebraic.Point {
			if i := slices.IndexFunc(c.Chain, func(l Link) bool { return l.Var == v }); i >= 0 {
				return p.Roots(ring.Expr(c.Chain[i].Poly), v)
			}
			return []*algebraic.Point{p.With(v, at[v])}
		})
	}
	for _, p := range points {
		if c.Contains(func(q poly.Poly) int { return p.Sign(ring.Expr(q)) }) {
			count++
		}
	}
	return count
}

// sees reports whether none of walls is zero on the segment between two places.
func sees(t *testing.T, walls []poly.Poly, from, to place) bool {
	if slices.ContainsFunc(walls, func(p poly.Poly) bool { return p.Sign(from)*p.Sign(to) <= 0 }) {
		return false
	}
	integer := func(a, b *big.Int) poly.Poly { return poly.Const(vars+1, new(big.Int).Mul(a, b)) }
	for _, wall := range walls {
		wall = wall.Rename(vars+1, []int{0, 1, 2})
		for v, x := range from {
			step := new(big.Rat).Sub(to[v], x)
			line := integer(step.Num(), x.Denom()).Mul(poly.Var(vars+1, vars)).Add(integer(x.Num(), step.Denom()))
			wall = wall.Substitute(v, line, integer(x.Denom(), step.Denom()))
		}
		roots, err := poly.RealRoots(t.Context(), wall)
		if err != nil {
			t.Fatal(err)
		}
		if slices.ContainsFunc(roots, func(r *poly.Root) bool { return r.CmpRat(new(big.Rat)) > 0 && r.CmpRat(big.NewRat(1, 1)) < 0 }) {
			return false
		}
	}
	return true
}

// pathToSample looks for a polygon from a place to that of a sample, within the component, and returns the
// sample's index or -1. It grows a tree by random steps of all lengths.
func pathToSample(t *testing.T, r *rand.Rand, c Component, from place, samples []place) int {
	const steps = 2000
	tree := []place{from}
	for i := 0; i < steps; i++ {
		next := from
		if i > 0 {
			parent, scale := tree[len(tree)-1-r.IntN(len(tree))/(1+r.IntN(4))], r.IntN(10)
			next = slices.Clone(parent)
			for _, v := range c.Free {
				next[v] = new(big.Rat).Add(parent[v], big.NewRat((r.Int64N(17)-8)<<scale, 1024))
			}
			if !sees(t, c.Fingerprint, parent, next) {
				continue
			}
			tree = append(tree, next)
		}
		if found := slices.IndexFunc(samples, func(s place) bool { return sees(t, c.Fingerprint, next, s) }); found >= 0 {
			return found
		}
	}
	return -1
}

// checkSamples joins points of each component to its samples. Along such a path the solutions are continuous
// and stay apart, so all above its end must be samples. It returns the number of paths.
func checkSamples(t *testing.T, r *rand.Rand, system []poly.Constraint, starts []place) (paths int) {
	d, err := Decompose(t.Context(), vars, system, Options{SampleBits: 8})
	if err != nil {
		t.Fatal(system, err)
	}
	for _, c := range d.Components {
		keepFree := func(value func(v int) *big.Rat) place {
			at := place{new(big.Rat), new(big.Rat), new(big.Rat)}
			for _, v := range c.Free {
				at[v] = value(v)
			}
			return at
		}
		samples := mapped(c.Samples, func(s []algebraic.Coordinate) place { return keepFree(func(v int) *big.Rat { return s[v].Lo }) })
		err := algebraic.Run(t.Context(), vars, func(ring *algebraic.Ring) {
			for _, start := range starts {
				start = keepFree(func(v int) *big.Rat { return start[v] })
				if slices.ContainsFunc(c.Fingerprint, func(p poly.Poly) bool { return p.Sign(start) == 0 }) {
					continue
				}
				want, got := solutionsAbove(ring, c, start), 0
				if want == 0 {
					continue
				}
				end := pathToSample(t, r, c, start, samples)
				for _, s := range samples {
					if end >= 0 && slices.CompareFunc(s, samples[end], (*big.Rat).Cmp) == 0 {
						got++
					}
				}
				if paths++; got != want {
					t.Fatalf("%v: %d solutions above %v are joined to %d samples:\n%s", system, want, start, got, d.Text([]string{"x0", "x1", "x2"}, 0, true))
				}
			}
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	return paths
}

// The formula's polynomial a*b + 2 is no border, and cuts off the part around a = -3/4, b = 3.
func TestPartCutOffByTheFormulaHasASample(t *testing.T) {
	x, b, a, two := poly.Var(vars, 0), poly.Var(vars, 1), poly.Var(vars, 2), poly.Int(vars, 2)
	system := []poly.Constraint{
		{Poly: x.Mul(x.Sub(two)).Sub(a), Signs: poly.Zero}, {Poly: x, Signs: poly.Positive}, {Poly: b.Mul(x).Sub(two), Signs: poly.Positive},
	}
	if checkSamples(t, rand.New(rand.NewPCG(1, 1)), system, []place{{new(big.Rat), big.NewRat(3, 1), big.NewRat(-3, 4)}}) == 0 {
		t.Error("the point is in no component")
	}
}

// randomSelection picks among the roots of a quadratic by two inequalities, so that its formulas often need
// polynomials beyond the border.
func randomSelection(r *rand.Rand) []poly.Constraint {
	small := func() poly.Poly { return poly.Int(vars, r.Int64N(5)-2) }
	x, b, a := poly.Var(vars, 0), poly.Var(vars, 1), poly.Var(vars, 2)
	side := func() poly.Signs { return []poly.Signs{poly.Negative, poly.Positive}[r.IntN(2)] }
	return []poly.Constraint{
		{Poly: x.Mul(x.Add(small())).Sub(a), Signs: poly.Zero},
		{Poly: x.Add(small()), Signs: side()},
		{Poly: b.Add(small()).Mul(x).Add(small()), Signs: side()},
	}
}

func TestRandomSystemsHaveASampleInEveryPart(t *testing.T) {
	seeds, paths := *systems, 0
	if testing.Short() {
		seeds /= 6
	}
	for seed := range seeds {
		r := rand.New(rand.NewPCG(uint64(seed), 2))
		starts := make([]place, 24)
		for i := range starts {
			for range vars {
				starts[i] = append(starts[i], big.NewRat(2*r.Int64N(32)-31, 8<<r.IntN(2)))
			}
		}
		paths += checkSamples(t, r, randomSystem(r), starts) + checkSamples(t, r, randomSelection(r), starts)
	}
	if paths < 20*seeds {
		t.Errorf("only %d paths were tried", paths)
	}
}
