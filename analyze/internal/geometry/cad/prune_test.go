package cad

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

func randomSurface(random *rand.Rand, vars, degree, size int) poly.Poly {
	var terms []poly.Term
	for range 3 * vars {
		exp := make([]int, vars)
		for range random.IntN(degree + 1) {
			exp[random.IntN(vars)]++
		}
		terms = append(terms, poly.Term{Coef: big.NewInt(int64(random.IntN(2*size+1) - size)), Exp: exp})
	}
	return poly.New(vars, terms)
}

// unpruned returns the levels of the plain projection, in the same order of variables.
func unpruned(t *testing.T, levels []level, polys []poly.Poly) []level {
	plain := make([]level, len(levels))
	for i, l := range slices.Backward(levels) {
		polys = make(orthant, len(levels)).simplify(polys)
		plain[i].v = l.v
		plain[i].polys, _ = partition(polys, func(p poly.Poly) bool { return p.Degree(l.v) > 0 })
		if i > 0 {
			var err error
			if polys, err = (step{polys, l.v, i, new(budget)}).whole(t.Context()); err != nil {
				t.Fatal(err)
			}
		}
	}
	return plain
}

func TestPruningAndSkippingLoseNoSigns(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 3))
	var counts [3]int
	for round := range 24 {
		problem := Problem{Vars: 3 + round%3/2}
		for _, degree := range [][]int{{2, 2, 1, 1}, {1, 1, 1, 1, 1, 2}, {2, 1, 1, 1}}[round%3] {
			problem.Boundaries = append(problem.Boundaries, randomSurface(random, problem.Vars, degree, 1+round%2*4))
		}
		levels, err := project(t.Context(), problem, []int{obliqueFrom, 1}[round/2%2])
		if err != nil {
			t.Fatal(err)
		}
		polys, _, _ := problem.Factors(t.Context())
		var signs [3][]string
		for i, levels := range [][]level{unpruned(t, levels, polys), slices.Clone(levels), levels} {
			var mutex sync.Mutex
			seen := map[string]bool{}
			err := liftAll(t.Context(), levels, []float64{1e18, 1e18, 0}[i], func(points [][]*big.Rat) error {
				mutex.Lock()
				defer mutex.Unlock()
				for _, point := range points {
					seen[fmt.Sprint(signsAt(problem.Boundaries, point))] = true
				}
				counts[i] += len(points)
				return nil
			})
			if signs[i] = slices.Sorted(maps.Keys(seen)); err != nil || !slices.Equal(signs[i], signs[0]) {
				t.Fatalf("%v: way %d gives the signs %v, %v; the plain one gives %v", problem, i, signs[i], err, signs[0])
			}
		}
	}
	if counts[1] > counts[0]*2/3 || counts[2] > counts[1]*2/3 {
		t.Errorf("plain, pruned and skipping give %v points: too little is saved", counts)
	}
}

// Swapping y and z swaps the two orders, so only the oblique one shows which crossings are false.
func TestObliqueOrderPrunesSymmetricProblems(t *testing.T) {
	random, problem := rand.New(rand.NewPCG(8, 9)), Problem{Vars: 3}
	for range 3 {
		plane := poly.Int(3, 1)
		for v := range 3 {
			plane = plane.Add(poly.Var(3, v).Scale(big.NewInt(1 + random.Int64N(99))))
		}
		problem.Boundaries = append(problem.Boundaries, plane, plane.Rename(3, []int{0, 2, 1}))
	}
	var degrees [2]int
	for i, from := range []int{obliqueFrom, 1} {
		levels, err := project(t.Context(), problem, from)
		if err != nil || levels[0].v != 0 {
			t.Fatal(levels, err)
		}
		for _, degree := range levels[0].degrees {
			degrees[i] += degree
		}
	}
	// The 20 points in which three of the planes meet come in mirror pairs.
	if degrees[1] > 10 || degrees[0] <= 10 {
		t.Errorf("two orders and three leave the degrees %v", degrees)
	}
}

// TestValuesAvoidPrunedFactors has a surface whose outline pinches at the origin, where the simplest values are.
func TestValuesAvoidPrunedFactors(t *testing.T) {
	x, y, z := poly.Var(3, 0), poly.Var(3, 1), poly.Var(3, 2)
	for _, surface := range []poly.Poly{x.Mul(z).Sub(y), x.Mul(z.Pow(2)).Sub(y.Mul(z)).Add(x), z.Mul(x.Sub(y)).Sub(x.Mul(y))} {
		for _, order := range [][]int{{0, 1, 2}, {2, 0, 1}, {1, 2, 0}} {
			if seen := sampledSigns(t, Problem{Vars: 3, Boundaries: []poly.Poly{surface.Rename(3, order)}}); len(seen) != 2 {
				t.Errorf("%v: signs %v", surface.Rename(3, order), seen)
			}
		}
	}
}

// Two wedges seem to meet over the first four values that a gap of b offers, whatever a is.
func TestRetriesDoNotRepeatTheirValues(t *testing.T) {
	number := func(n int64) poly.Poly { return poly.Int(4, n) }
	a, b, c, d := poly.Var(4, 0), poly.Var(4, 1), poly.Var(4, 2), poly.Var(4, 3)
	shift, unit := number(1), gap{Value: new(big.Rat), Next: big.NewRat(1, 1)}
	for try := range maxTries {
		x := unit.value(try)
		shift = shift.Mul(b.Scale(x.Denom()).Sub(poly.Const(4, x.Num())))
	}
	across, up := c.Mul(number(1e9)).Sub(shift), d.Sub(number(10)).Mul(number(1e9))
	// Four lines cut the plane of c and d into 11 parts, for each sign of the last polynomial.
	seen := sampledSigns(t, Problem{Vars: 4, Boundaries: []poly.Poly{
		d.Sub(c), d.Add(c), up.Sub(across.Mul(number(2))), up.Add(across.Mul(number(3))), a.Pow(21).Sub(number(2)),
	}})
	if len(seen) < 2*11 {
		t.Errorf("only the signs %v", seen)
	}
}

// TestClearSegmentsAreClear puts roots within a few roundings of a segment's end, on either side.
func TestClearSegmentsAreClear(t *testing.T) {
	random, cleared := rand.New(rand.NewPCG(4, 5)), 0
	x, y := poly.Var(2, 0), poly.Var(2, 1)
	for range 2000 {
		end, other := big.NewRat(random.Int64N(2000)-1000, 1+random.Int64N(300)), big.NewRat(random.Int64N(200)-100, 7)
		margin := big.NewRat(random.Int64N(5)-2, 1<<(20+random.IntN(42)))
		root := new(big.Rat).Add(end, margin)
		p := x.Scale(root.Denom()).Sub(poly.Const(2, root.Num())).Mul(x.Sub(y).Pow(2).Add(poly.Int(2, 1)).Pow(random.IntN(3)))
		s := segment{point: []float64{nearest(new(big.Rat).Sub(end, big.NewRat(1, 30))), nearest(other)}, to: nearest(end)}
		if s.isClear([]wall{newWall(p)}) {
			if cleared++; margin.Sign() <= 0 {
				t.Fatalf("%v has a root at %v, within the segment that ends at %v", p, root, end)
			}
		}
	}
	if cleared < 200 {
		t.Errorf("only %d segments are seen to be clear", cleared)
	}
}

func TestBudget(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 7))
	problem := Problem{Vars: 5, Budget: 0.01}
	for range 4 {
		problem.Boundaries = append(problem.Boundaries, randomSurface(random, 5, 3, 9))
	}
	if points, err := Points(t.Context(), problem); !errors.Is(err, ErrOverBudget) {
		t.Errorf("got %d points, %v", len(points), err)
	}
}

func TestImagesHaveTheRootsOfTheProjection(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 5))
	for round := range 4 {
		vars := 3 + round%2
		long := randomSurface(random, vars, 3, 9).Add(poly.Var(vars, 0).Pow(3)).Scale(new(big.Int).Lsh(big.NewInt(1), 400))
		s := step{[]poly.Poly{long.Add(randomSurface(random, vars, 3, 9)), randomSurface(random, vars, 2, 9)}, 0, vars - 1, new(budget)}
		line := randomLine(s.polys)
		exact, images, err := s.modulo(t.Context(), line)
		if err != nil || len(images) == 0 {
			t.Fatalf("%v: no images: %v", s.polys, err)
		}
		whole, err := s.whole(t.Context())
		product := func(polys []poly.Poly) zp.Poly {
			all := zp.Poly{1}
			for _, p := range polys {
				all = line.Field.PolyMul(all, line.Restrict(p))
			}
			return line.Field.Monic(all)
		}
		if err != nil || !slices.Equal(product(append(exact, images...)), product(whole)) {
			t.Errorf("%v: the images differ from the projection: %v", s.polys, err)
		}
	}
}
