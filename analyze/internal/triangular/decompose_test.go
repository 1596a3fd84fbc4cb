package triangular

import (
	"context"
	"flag"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/algebraic"
	"github.com/rootgen/rootgen/analyze/poly"
)

var systems = flag.Int("systems", 120, "how many random systems to decompose")

const vars = 3

// randomPoly has a few terms of degree 2 at most in the variables less their values at centre, where it is zero.
func randomPoly(r *rand.Rand, centre []int64) poly.Poly {
	p := poly.Int(vars, 0)
	for range 1 + r.IntN(3) {
		term := poly.Int(vars, []int64{-2, -1, 1, 1}[r.IntN(4)])
		for range 1 + r.IntN(2) {
			v := r.IntN(vars)
			term = term.Mul(poly.Var(vars, v).Sub(poly.Int(vars, centre[v])))
		}
		p = p.Add(term)
	}
	return p
}

// randomSystem has all six relations. Its polynomials meet at one point, and some share factors or repeat one.
func randomSystem(r *rand.Rand) []poly.Constraint {
	centre := []int64{r.Int64N(2), r.Int64N(2), r.Int64N(2)}
	shared := randomPoly(r, centre)
	var system []poly.Constraint
	for i, equations := 0, r.IntN(4); i < equations || i == 0 || i < 4 && r.IntN(2) == 0; i++ {
		c := poly.Constraint{Poly: randomPoly(r, centre), Signs: poly.Zero}
		switch r.IntN(8) {
		case 0:
			c.Poly = c.Poly.Mul(shared)
		case 1:
			c.Poly = c.Poly.Pow(2)
		case 2, 3:
			c.Poly = c.Poly.Sub(poly.Int(vars, 1))
		}
		if i >= equations {
			c.Signs = poly.Signs(1 + r.IntN(6))
		}
		system = append(system, c)
	}
	return system
}

// visitPoints calls visit at points whose every coordinate is a small integer or a root of one of polys.
// It takes a few such values at each step.
func visitPoints(r *rand.Rand, p *algebraic.Point, v int, polys []*expr, visit func(*algebraic.Point)) {
	if v < 0 {
		visit(p)
		return
	}
	var next []*algebraic.Point
	for _, e := range polys {
		if e.Main == v {
			next = append(next, p.Roots(e, v)...)
		}
	}
	r.Shuffle(len(next), func(i, j int) { next[i], next[j] = next[j], next[i] })
	next = append(next[:min(4, len(next))], p.With(v, big.NewRat(r.Int64N(2), 1)), p.With(v, big.NewRat(r.Int64N(9)-4, 2)))
	for _, q := range next {
		visitPoints(r, q, v-1, polys, visit)
	}
}

func holds(constraints []poly.Constraint, sign func(poly.Poly) int) bool {
	return !slices.ContainsFunc(constraints, func(c poly.Constraint) bool { return !c.Signs.Has(sign(c.Poly)) })
}

// checkUnion compares a system with its decomposition at points on its hypersurfaces, their crossings, their
// folds and the components' borders. It counts the solutions that it saw by the dimension of their component.
func checkUnion(t *testing.T, r *rand.Rand, system []poly.Constraint, d Decomposition, seen []int) {
	err := algebraic.Run(t.Context(), vars, func(ring *algebraic.Ring) {
		var given algebraic.Set
		for _, c := range system {
			given.AddFactors(ring.Expr(c.Poly))
		}
		polys := project(given, 1, false)
		for _, c := range d.Components {
			for _, p := range append(mapped(c.Chain, func(l Link) poly.Poly { return l.Poly }), c.Fingerprint...) {
				polys.AddFactors(ring.Expr(p))
			}
		}
		visitPoints(r, ring.Origin(), vars-1, polys, func(p *algebraic.Point) {
			sign := func(q poly.Poly) int { return p.Sign(ring.Expr(q)) }
			want := holds(system, sign)
			i := slices.IndexFunc(d.Components, func(c Component) bool { return c.Contains(sign) })
			isDeferred := want && slices.ContainsFunc(d.Deferred, func(list []poly.Constraint) bool { return holds(list, sign) })
			if got := i >= 0 || isDeferred; got != want {
				t.Fatalf("%v at %v: solution %v, in the decomposition %v:\n%s", system, p.Coordinates(10), want, got, d.Text([]string{"x0", "x1", "x2"}, 0, true))
			}
			if i >= 0 {
				seen[len(d.Components[i].Free)]++
			}
		})
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestRandomSystemsAreTheUnionOfTheirComponents(t *testing.T) {
	seen := make([]int, vars+1)
	for seed := range *systems {
		r := rand.New(rand.NewPCG(uint64(seed), 1))
		system := randomSystem(r)
		d, err := Decompose(t.Context(), vars, system, Options{SampleBits: 8, Lazy: seed%4 == 0})
		if err != nil || seed%4 != 0 && d.Deferred != nil {
			t.Fatalf("%v: %v, deferred %v", system, err, d.Deferred)
		}
		if slices.ContainsFunc(d.Components, func(c Component) bool { return len(c.Samples) == 0 }) {
			t.Fatalf("%v has an empty component", system)
		}
		checkUnion(t, r, system, d, seen)
	}
	if slices.Min(seen) < 20 {
		t.Errorf("too few solutions were tried; by dimension: %v", seen)
	}
}

// A fuse is a context that ends after it has been asked a number of times.
type fuse struct {
	context.Context
	left *atomic.Int64
}

func (f fuse) Err() error {
	if f.left.Add(-1) < 0 {
		return context.Canceled
	}
	return nil
}

func TestNothingIsLostWhereverItStops(t *testing.T) {
	x, y, z, one := poly.Var(vars, 0), poly.Var(vars, 1), poly.Var(vars, 2), poly.Int(vars, 1)
	system := []poly.Constraint{
		{Poly: y.Mul(x.Pow(2)).Add(z.Mul(x)).Sub(y), Signs: poly.Zero},
		{Poly: x.Add(y).Sub(one), Signs: poly.Zero | poly.Negative},
	}
	r, seen := rand.New(rand.NewPCG(3, 3)), make([]int, vars+1)
	for patience := int64(0); ; patience += 1 + patience/4 {
		ctx := fuse{t.Context(), new(atomic.Int64)}
		ctx.left.Store(patience)
		d, err := Decompose(ctx, vars, system, Options{})
		if (err == nil) != (d.Deferred == nil) {
			t.Fatalf("after %d checks: %v, with %d systems deferred", patience, err, len(d.Deferred))
		}
		if checkUnion(t, r, system, d, seen); err == nil {
			return
		}
	}
}
