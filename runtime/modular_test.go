package runtime

import (
	"errors"
	"fmt"
	"math/big"
	"math/rand"
	"slices"
	"testing"
)

const (
	negative signSet = 1 << iota
	zero
	positive
)

// sumOfTerms returns the polynomial with the given coefficient and exponents in each term.
func sumOfTerms(terms ...[]int64) (p polynomial) {
	for _, t := range terms {
		exp := make(monomial, len(t)-1)
		for v, e := range t[1:] {
			exp[v] = int(e)
		}
		p = p.addMultiple(intTerm{big.NewInt(t[0]), exp}, polynomial{{bigOne(), make(monomial, len(exp))}})
	}
	return p
}

// specialSystem multiplies equations and constraints together from a few factors, so that multiple roots,
// curves of solutions and constraints that are zero at a root are all common.
func specialSystem(random *rand.Rand) pointSystem {
	s := pointSystem{unknowns: 1 + random.Intn(3), limit: maxQuotientSize}
	scale := []int64{1, 1, 1, 1 << 40}[random.Intn(4)]
	factors := make([]polynomial, 2+3*s.unknowns)
	for i := range factors {
		for k := 0; k < 2+s.unknowns; k++ {
			term := make([]int64, 1+s.unknowns)
			if term[0] = random.Int63n(7) - 3; random.Intn(4) == 0 {
				term[0] = term[0]*scale + 1
			}
			for degree := min(k, 1+random.Intn(5)/4); degree > 0; degree-- {
				term[1+random.Intn(s.unknowns)]++
			}
			factors[i] = factors[i].addProduct(sumOfTerms(term), polynomial{{bigOne(), make(monomial, s.unknowns)}})
		}
	}
	product := func(count int) polynomial {
		p := factors[random.Intn(len(factors))]
		for ; count > 1; count-- {
			p = polynomial{}.addProduct(p, factors[random.Intn(len(factors))])
		}
		return p
	}
	for count := s.unknowns + random.Intn(8)/7; count > 0; count-- {
		s.equations = append(s.equations, product(1+random.Intn(5-s.unknowns)))
	}
	for count := random.Intn(4); count > 0; count-- {
		s.constraints = append(s.constraints, constraint{product(1 + random.Intn(2)), []signSet{1, 3, 4, 5, 5, 6, 6}[random.Intn(7)]})
	}
	return s
}

// countWithPrimes runs the modular solver with some primes planted at the given places of its sequence.
func countWithPrimes(system pointSystem, planted map[int]uint64) (*modularSolver, int, error) {
	hashed := hashedPrimes(system.equations)
	s := &modularSolver{pointSystem: system, primes: func(i int) primeField {
		if p, ok := planted[i]; ok {
			return newPrimeField(p, hashed(i).salt)
		}
		return hashed(i)
	}}
	if err := s.start(); err != nil {
		return s, 0, err
	}
	solutions, err := s.realSolutions()
	return s, len(solutions), err
}

func TestModularSolverAgreesWithTheIntegers(t *testing.T) {
	random, met := rand.New(rand.NewSource(3)), map[string]int{}
	note := func(kind string, is bool) {
		if met[kind] += 0; is {
			met[kind]++
		}
	}
	var e eliminator
	for trial := 0; trial < 600; trial++ {
		system := specialSystem(random)
		want, wantErr := e.countOverIntegers(system.unknowns, system.equations, system.constraints, &workBudget{1 << 24})
		if wantErr == errOverBudget {
			continue
		}
		// So small a prime is often unlucky: for the recorded run, as a witness, or in the lift.
		planted := map[int]uint64{random.Intn(6) / 2 * 2: []uint64{3, 5, 7, 11, 101}[random.Intn(5)]}
		for _, primes := range []map[int]uint64{nil, planted} {
			s, got, err := countWithPrimes(system, primes)
			if got != want || err != wantErr {
				t.Fatalf("%v with primes %v: got %d, %v; want %d, %v", system, primes, got, err, want, wantErr)
			}
			if primes == nil {
				note("degenerate", err == ErrDegenerate)
				note("several", got > 1)
				note("multiple", s.distinct < len(s.algebra.parents))
				note("combined form", s.distinct > 1 && s.form >= len(s.algebra.products))
				note("zero constraint", s.distinct > 0 && slices.ContainsFunc(s.lengths[s.supportAt(0):], func(n int) bool { return n > 0 }))
				note("saturated", err == nil && !hasFinitelyMany(system))
			}
		}
	}
	for kind, count := range met {
		if count < 10 {
			t.Errorf("only %d systems were of the kind %q", count, kind)
		}
	}
}

func hasFinitelyMany(system pointSystem) bool {
	system.constraints = nil
	_, _, err := countWithPrimes(system, nil)
	return err == nil
}

func TestUnluckyPrime(t *testing.T) {
	const p = 1<<61 - 1
	type terms = [][]int64
	for name, c := range map[string]struct {
		equations  []terms
		constraint terms // which must be positive
		want       string
	}{
		"loses a solution":           {[]terms{{{p, 2}, {1, 1}}}, nil, "2 <nil>"},
		"loses the only solution":    {[]terms{{{p, 1}, {1, 0}}}, nil, "1 <nil>"},
		"merges two solutions":       {[]terms{{{1, 2}, {-p, 1}}}, nil, "2 <nil>"},
		"finds a solution":           {[]terms{{{1, 1}}, {{1, 1}, {p, 0}}}, nil, "0 <nil>"},
		"finds a curve":              {[]terms{{{1, 1, 0}, {1, 0, 1}}, {{1, 1, 0}, {p + 1, 0, 1}}}, nil, "1 <nil>"},
		"loses a curve":              {[]terms{{{p, 1, 1}, {1, 0, 0}}}, nil, fmt.Sprint(0, ErrDegenerate)},
		"makes a constraint zero":    {[]terms{{{1, 2}, {-1, 1}}}, terms{{1, 1}, {p, 0}}, "2 <nil>"},
		"confuses the first unknown": {[]terms{{{1, 2, 0}, {-1, 1, 0}}, {{1, 0, 2}, {-p, 0, 1}}}, nil, "4 <nil>"},
	} {
		system := pointSystem{unknowns: len(c.equations[0][0]) - 1, limit: maxQuotientSize}
		for _, equation := range c.equations {
			system.equations = append(system.equations, sumOfTerms(equation...))
		}
		if c.constraint != nil {
			system.constraints = []constraint{{sumOfTerms(c.constraint...), positive}}
		}
		// The first witness is fooled too in the second case.
		for _, planted := range []map[int]uint64{{0: p}, {0: p, 1: p}, {2: p}, {3: p}} {
			if _, count, err := countWithPrimes(system, planted); fmt.Sprint(count, err) != c.want {
				t.Errorf("a prime that %s, at %v: got %d, %v; want %s", name, planted, count, err, c.want)
			}
		}
		if _, count, err := countWithPrimes(system, map[int]uint64{0: p, 1: p, 2: p}); fmt.Sprint(count, err) == c.want {
			t.Errorf("the prime is lucky where it %s", name)
		}
	}
}

func TestWatcherStopsEveryPhase(t *testing.T) {
	system := pointSystem{unknowns: 2, limit: maxQuotientSize,
		equations:   []polynomial{sumOfTerms([]int64{1, 2, 0}, []int64{-1 << 62, 0, 1}), sumOfTerms([]int64{1, 0, 2}, []int64{-3, 1, 0}, []int64{-1, 0, 0})},
		constraints: []constraint{{sumOfTerms([]int64{1, 1, 1}), negative | zero}},
	}
	stop := errors.New("stop")
	for allowed := 0; ; allowed++ {
		heard := 0
		s, err := newModularSolver(system, func(string, int, int) error {
			if heard++; heard > allowed {
				return stop
			}
			return nil
		})
		if err == nil {
			_, err = s.realSolutions()
		}
		if heard <= allowed && allowed > 10 {
			return
		} else if err != stop || heard != allowed+1 {
			t.Fatalf("told to stop at report %d, it made %d and returned %v", allowed+1, heard, err)
		}
	}
}

func TestWordPrimes(t *testing.T) {
	random := rand.New(rand.NewSource(4))
	candidates := []uint64{3215031751, 341550071728321, 3825123056546413051} // strong pseudoprimes to the first bases
	for len(candidates) < 3000 {
		candidates = append(candidates, random.Uint64()>>(2+random.Intn(30))|1<<31|1)
	}
	for _, n := range candidates {
		if isWordPrime(n) != new(big.Int).SetUint64(n).ProbablyPrime(0) {
			t.Errorf("%d is misjudged", n)
		}
	}
	a, b := hashedPrimes([]polynomial{sumOfTerms([]int64{1, 1})}), hashedPrimes([]polynomial{sumOfTerms([]int64{-1, 1})})
	if a(0).p == a(1).p || a(0).p == b(0).p || a(0).p>>61 != 1 {
		t.Errorf("the primes %d, %d and %d do not follow the input", a(0).p, a(1).p, b(0).p)
	}
}

func TestLiftRecoversFractionsFromFewPrimes(t *testing.T) {
	random, primes := rand.New(rand.NewSource(5)), hashedPrimes(nil)
	number := func(bits int) *big.Int {
		x := new(big.Int).Rand(random, new(big.Int).Lsh(bigOne(), uint(bits)))
		return x.Add(x, bigOne())
	}
	for trial := 0; trial < 100; trial++ {
		numBits, denBits := random.Intn(2000), random.Intn(3)*random.Intn(1000)
		den, want := number(denBits), make([]*big.Rat, 4)
		for k := range want {
			want[k] = new(big.Rat).SetFrac(number(numBits), den)
			want[k].Mul(want[k], big.NewRat(int64(random.Intn(5)-2), int64(1+k)))
		}
		var l lifter
		got := ratPoly{den: bigOne()}
		for i := 0; !l.advance(&got, 0); i++ {
			image := modularImage{primes(i), [][]uint64{nil}}
			for _, x := range want {
				image.polys[0] = append(image.polys[0], image.product(image.ofInt(x.Num()), image.reciprocal(image.ofInt(x.Denom()))))
			}
			if l.add(image); i > (numBits+denBits)/61+2+witnessPrimes {
				t.Fatalf("%d primes are too few for %d bits over %d", i, numBits, denBits)
			}
		}
		for k, x := range want {
			if new(big.Rat).SetFrac(got.coefs[k], got.den).Cmp(x) != 0 {
				t.Fatalf("got %v over %v, want %v", got.coefs, got.den, want)
			}
		}
	}
}
