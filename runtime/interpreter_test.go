package runtime_test

import (
	"math"
	"math/big"
	"math/cmplx"
	"math/rand"
	"slices"
	"testing"

	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/runtime"
)

// A goal is what a program finds out about a polynomial.
type goal int

const (
	realCount goal = iota
	realRoots
	complexRoots
)

// rootFinder returns the program for a polynomial that is multiplied by the one parameter.
func rootFinder(poly []*big.Int, goal goal) runtime.Interpreter {
	const one, param, zero = 0, 1, 2
	r := program.Routine{Values: 3, Steps: []program.Step{{Op: program.Input, Dest: param}, {Op: program.Sum, Dest: zero}}}
	define := func(s program.Step) int {
		s.Dest, r.Values = r.Values, r.Values+1
		r.Steps = append(r.Steps, s)
		return s.Dest
	}
	pieces := []program.Piece{
		{Map: [4]program.Operand{{Value: zero}, {Value: one, Negated: true}, {Value: one}, {Value: zero}}},
		{Map: [4]program.Operand{{Value: zero}, {Value: one}, {Value: one}, {Value: zero}}},
	}
	for i, c := range poly {
		value := zero
		if c.Sign() != 0 {
			size := define(program.Step{Op: program.Constant, Const: new(big.Rat).SetInt(new(big.Int).Abs(c))})
			value = define(program.Step{Op: program.Sum, Terms: []program.Term{{A: size, B: param}}})
		}
		pieces[0].Coeffs = append(pieces[0].Coeffs, program.Operand{Value: value, Negated: c.Sign() < 0 != (i%2 == 1)})
		pieces[1].Coeffs = append(pieces[1].Coeffs, program.Operand{Value: value, Negated: c.Sign() < 0})
	}
	isolate, found := program.Step{Op: program.Isolate, Pieces: pieces}, program.Step{Op: program.Found}
	if goal == complexRoots {
		isolate.Index, isolate.Pieces = program.InThePlane, pieces[1:]
	}
	r.Steps = append(r.Steps, isolate)
	for _, op := range []program.Op{program.Roots, program.Imaginary}[:goal] {
		found.Index, found.Args = 1, append(found.Args, program.Operand{Value: define(program.Step{Op: op})})
	}
	r.Steps = append(r.Steps, found)
	always := program.Routine{Values: 1, Steps: []program.Step{{Op: program.Found, Index: 1}}}
	p := program.Program{Domain: always, Conditions: always, Parts: []program.Part{{Count: r}}}
	return runtime.Interpreter(p.Encode(false).Text())
}

func TestInterpreterFindsPlantedRoots(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	const cases = 100
	decidedAt := map[int]int{}
	for i := 0; i < cases; i++ {
		poly, roots := runtime.PlantedRoots(random, []int{3, 12, 30, 60}[i%4])
		for poly[0].Sign() == 0 { // a root at 0 is in neither piece
			poly, roots = poly[1:], slices.DeleteFunc(roots, func(x *big.Rat) bool { return x.Sign() == 0 })
		}
		if len(poly) < 3 {
			continue
		}
		counting, solving := rootFinder(poly, realCount), rootFinder(poly, realRoots)
		point, solutions := []float64{[]float64{1, -0.1, 1e300, 5e-324}[random.Intn(4)]}, make([]float64, len(poly))
		if n, digits := counting.Count(point, nil, nil, program.PairDigits, program.MaxDigits); digits != 0 && n != len(roots) {
			t.Fatalf("%v times %v has %d roots, not %d", point, poly, len(roots), n)
		}
		if n, digits := counting.CountRat([]*big.Rat{big.NewRat(1, 3)}, 0); digits != 0 && n != len(roots) {
			t.Fatalf("a third of %v has %d roots, not %d", poly, len(roots), n)
		}
		n, digits := solving.Count(point, nil, solutions, program.PairDigits, program.MaxDigits)
		if decidedAt[digits]++; digits == 0 {
			continue
		}
		slices.Sort(solutions[:n])
		if !slices.EqualFunc(solutions[:n], roots, func(got float64, root *big.Rat) bool {
			want, _ := root.Float64()
			return math.Abs(got-want) <= 0x1.6ap-41*max(1, math.Abs(want))
		}) {
			t.Fatalf("%v times %v has the roots %v, not %v", point, poly, roots, solutions[:n])
		}
	}
	if decidedAt[0] > cases/20 || len(decidedAt) < 4 {
		t.Errorf("the cases by the precision that decided them are %v", decidedAt)
	}
}

func TestInterpreterFindsPlantedComplexRoots(t *testing.T) {
	random := rand.New(rand.NewSource(2))
	const cases = 200
	decided := 0
	for i := 0; i < cases; i++ {
		poly, roots := runtime.PlantedComplexRoots(random, []int{2, 8, 24}[i%3])
		point, solutions := []float64{[]float64{1, -0.1, 1e300}[random.Intn(3)]}, make([]float64, 2*len(roots))
		n, digits := rootFinder(poly, complexRoots).Count(point, nil, solutions, program.PairDigits, 9)
		if digits == 0 {
			continue
		}
		decided++
		for _, root := range roots {
			isFound := false
			for k := 0; k < n; k++ {
				isFound = isFound || cmplx.Abs(complex(solutions[2*k], solutions[2*k+1])-root) <= 0x1p-40*max(1, cmplx.Abs(root))
			}
			if n != len(roots) || !isFound {
				t.Fatalf("%v times %v has the roots %v, not %v", point, poly, roots, solutions[:2*n])
			}
		}
	}
	if decided < cases/2 {
		t.Errorf("only %d cases were decided", decided)
	}
}

func integers(values ...int64) (poly []*big.Int) {
	for _, c := range values {
		poly = append(poly, big.NewInt(c))
	}
	return poly
}

func TestInterpreterDeclinesWhatItCannotProve(t *testing.T) {
	for name, c := range map[string]struct {
		poly         []*big.Int
		point, radii []float64
	}{
		"double root":        {integers(4, -12, 9), []float64{1}, nil},
		"root between parts": {integers(0, -1, 1), []float64{1}, nil},
		"zero polynomial":    {integers(-1, 0, 1), []float64{0}, nil},
		"box that holds it":  {integers(-1, 0, 1), []float64{1}, []float64{1}},
		"infinite parameter": {integers(-1, 0, 1), []float64{math.Inf(1)}, nil},
		"radius that is NaN": {integers(-1, 0, 1), []float64{1}, []float64{math.NaN()}},
	} {
		if n, digits := rootFinder(c.poly, realCount).Count(c.point, c.radii, nil, program.PairDigits, program.MaxDigits); digits != 0 {
			t.Errorf("%s: %d digits give the count %d", name, digits, n)
		}
	}
}

func TestInterpreterDoesNotAllocate(t *testing.T) {
	// The first needs cuts, and the second the large scratch and more than one page of registers.
	for _, poly := range [][]*big.Int{integers(1<<60-1, -1<<61, 1<<60), integers([]int64{0: -2, 30: 1}...)} {
		p, point, solutions := rootFinder(poly, realRoots), []float64{0.1}, make([]float64, 2)
		for _, digits := range []int{program.PairDigits, program.MaxDigits} {
			if allocations := testing.AllocsPerRun(2, func() {
				if n, _ := p.Count(point, nil, solutions, digits, digits); n != 2 {
					t.Errorf("%d digits find %d roots of %v", digits, n, poly)
				}
			}); allocations != 0 {
				t.Errorf("%d digits allocate %v times", digits, allocations)
			}
		}
	}
}
