package runtime

import (
	"math/bits"
	"slices"
	"strconv"
	"sync"
)

// A watcher hears that done of total steps of a phase are over, and stops the work by returning an error.
// It may be nil, and must be safe for concurrent use.
type watcher func(phase string, done, total int) error

func (w watcher) report(phase string, done, total int) error {
	if w == nil {
		return nil
	}
	return w(phase, done, total)
}

// A pointSystem is a model at one point, and what is asked about it.
type pointSystem struct {
	unknowns    int
	equations   []polynomial
	constraints []constraint
	limit       int  // on the number of complex solutions
	coordinates bool // whether the unknowns' values are wanted
	eliminants  bool // and for each a polynomial with those as its roots
}

// A modularSolver finds Rouillier's rational univariate representation of a system modulo primes, and lifts
// each of its polynomials when that is first needed.
//
// A linear form t tells the solutions apart. Polynomial 0 is monic and has its values as simple roots, so that
// real solutions match real roots. The others are named by the methods below.
type modularSolver struct {
	pointSystem
	watch  watcher
	primes primeSequence
	drawn  int

	recording *recording
	algebra   *tracedAlgebra
	distinct  int   // the number of complex solutions
	form      int   // names t
	lengths   []int // of the polynomials
	grain     int   // the primes that are worth a core

	lifter
	lifted   []ratPoly
	reducers sync.Pool
}

// numeratorAt names the numerator of an element: a constraint, or past those 1 and then each unknown. An
// element's value at a solution is that of its numerator at the root, over that of the numerator of 1.
func (s *modularSolver) numeratorAt(element int) int { return 1 + element }

// supportAt names the divisor of polynomial 0 whose roots are those where a constraint is not zero.
// It is left empty if that is all of them.
func (s *modularSolver) supportAt(constraint int) int {
	return 1 + len(s.algebra.elements) + constraint
}

// eliminantAt names the polynomial whose simple roots are the values of an unknown.
func (s *modularSolver) eliminantAt(unknown int) int {
	return s.supportAt(len(s.constraints) + unknown)
}

// newModularSolver returns ErrDegenerate as newQuotientRing does.
func newModularSolver(system pointSystem, watch watcher) (*modularSolver, error) {
	polys := slices.Clone(system.equations)
	for _, c := range system.constraints {
		polys = append(polys, c.poly)
	}
	s := &modularSolver{pointSystem: system, watch: watch, primes: hashedPrimes(polys)}
	return s, s.start()
}

// start records a run modulo one prime after another, until the witnesses confirm one.
func (s *modularSolver) start() error {
	for {
		s.drawn++
		first, verdict := s.learn(s.primes(s.drawn - 1))
		if verdict != nil && verdict != ErrDegenerate && verdict != errManySolutions {
			return verdict
		}
		s.grain, s.reducers = 1+1<<16/(1+s.cost()), sync.Pool{}
		witnesses, err := s.moreImages(witnessPrimes, true)
		if err != nil {
			return err
		}
		if len(witnesses) < witnessPrimes {
			continue
		}
		if verdict == nil && s.distinct > 0 {
			s.recording.prune(s.algebra.normalForms())
			s.lifted = make([]ratPoly, len(s.lengths))
			for _, image := range append([]modularImage{first}, witnesses...) {
				s.add(image)
			}
		}
		return verdict
	}
}

func (s *modularSolver) cost() int { return s.recording.cost() + 4*s.distinct*s.distinct*s.distinct }

// learn runs F4 modulo a prime and chooses t.
func (s *modularSolver) learn(f primeField) (modularImage, error) {
	one := polynomial{{bigOne(), make(monomial, s.unknowns)}}
	inputs, width := append([]polynomial{one}, s.equations...), s.unknowns
	for _, c := range s.constraints {
		if !c.signs.has(0) {
			width++
			inputs = append(inputs, c.poly.inverted(width))
		}
	}
	elements := len(inputs)
	for _, c := range s.constraints {
		inputs = append(inputs, c.poly)
	}
	if s.coordinates {
		inputs = append(inputs, one)
		for v := 0; v < s.unknowns; v++ {
			inputs = append(inputs, polynomial{{bigOne(), one[0].exp.step(v, 1)}})
		}
	}

	run := newF4Run(f, width, inputs, s.watch)
	s.recording, s.algebra, s.distinct, s.lengths = run.recording, &tracedAlgebra{}, 0, nil
	variables := s.unknowns
	for from, to := 1, 1+len(s.equations); ; from, to, variables = to, to+1, variables+1 {
		if err := run.extend(from, to); err != nil {
			return modularImage{}, err
		}
		if finitelyMany(run.leads(), variables) {
			break
		} else if to == elements {
			return modularImage{}, ErrDegenerate
		}
	}
	var err error
	if s.algebra, err = newTracedAlgebra(run, variables, s.limit, elements, len(inputs)); err != nil || len(s.algebra.parents) == 0 {
		return modularImage{}, err
	}
	r := &run.rowReducer
	trace := s.algebra.trace(r)
	s.distinct = s.valuesOf(r, trace, s.powerForm(r, r.salt))
	for s.form = 0; ; s.form++ {
		if err := s.watch.report("separating the solutions", s.form, s.form+len(s.algebra.products)); err != nil {
			return modularImage{}, err
		}
		if s.valuesOf(r, trace, s.separatingForm(r)) >= s.distinct {
			break
		}
	}
	image := s.image(r, trace)
	for _, p := range image.polys {
		s.lengths = append(s.lengths, len(p))
	}
	return image, nil
}

// powerForm returns the first generator plus k times the second, plus k² times the third and so on.
// Each pair of solutions is confused by fewer values of k than there are generators.
func (s *modularSolver) powerForm(r *rowReducer, k uint64) linearForm {
	t := make(linearForm, 1+len(s.algebra.products))
	for g, power := 1, r.one; g < len(t); g, power = g+1, r.product(power, k) {
		t[g] = power
	}
	return t
}

// separatingForm returns t. The generators alone are tried first, since they give the shortest coefficients.
func (s *modularSolver) separatingForm(r *rowReducer) linearForm {
	generators := len(s.algebra.products)
	if s.form >= generators {
		return s.powerForm(r, r.ofWord(uint64(1+s.form-generators)))
	}
	t := make(linearForm, 1+generators)
	t[1+s.form] = r.one
	return t
}

// eliminant returns the polynomial whose simple roots are the values of a form at the solutions.
func (s *modularSolver) eliminant(r *rowReducer, trace functional, t linearForm) []uint64 {
	return r.recurrence(r.series(s.algebra.powerTraces(r, trace, t, 2*len(trace)), sparseRow{0, []int32{0}}))
}

func (s *modularSolver) valuesOf(r *rowReducer, trace functional, t linearForm) int {
	return len(s.eliminant(r, trace, t)) - 1
}

// image returns the polynomials modulo the prime of a replay.
func (s *modularSolver) image(r *rowReducer, trace functional) modularImage {
	powers := s.algebra.powerTraces(r, trace, s.separatingForm(r), max(1, 2*s.distinct))
	poly := r.recurrence(r.series(powers, sparseRow{0, []int32{0}}))
	polys := [][]uint64{poly}
	for _, element := range s.algebra.elements {
		polys = append(polys, r.numerator(poly, r.series(powers[:len(poly)-1], element)))
	}
	for c := range s.constraints {
		var support []uint64
		if s.lengths == nil || s.lengths[s.supportAt(c)] > 0 {
			if support = r.recurrence(r.series(powers, s.algebra.elements[c])); len(support) == len(poly) {
				support = nil
			}
		}
		polys = append(polys, support)
	}
	for v := 0; s.eliminants && v < s.unknowns; v++ {
		t, element := make(linearForm, 1+len(s.algebra.products)), s.algebra.elements[len(s.constraints)+1+v]
		for k, place := range element.columns { // a normal form has no higher degree than its polynomial
			t[place] = r.values[element.at+k]
		}
		polys = append(polys, s.eliminant(r, trace, t))
	}
	return modularImage{r.primeField, polys}
}

// replayed returns the image modulo a prime, and whether it has the recorded shape. A strict replay also
// tests everything that the recorded run found to be zero or equal.
func (s *modularSolver) replayed(r *rowReducer, strict bool) (modularImage, bool) {
	if ok := s.recording.replay(r, strict); !ok || len(s.algebra.parents) == 0 {
		return modularImage{}, ok
	}
	trace := s.algebra.trace(r)
	if strict && s.distinct < len(trace) && s.valuesOf(r, trace, s.powerForm(r, r.salt)) != s.distinct {
		return modularImage{}, false
	}
	image := s.image(r, trace)
	return image, len(image.polys[0]) == s.distinct+1 &&
		slices.EqualFunc(image.polys, s.lengths, func(p []uint64, length int) bool { return len(p) == length })
}

// moreImages draws some primes, and returns the images modulo those that follow the recording.
func (s *modularSolver) moreImages(count int, strict bool) ([]modularImage, error) {
	// How many primes a lift needs is not known beforehand, so each doubling is a phase.
	first, goal := s.drawn, max(64, 1<<bits.Len(uint(s.drawn+count)))
	phase := "lifting, up to " + strconv.Itoa(goal) + " primes"
	s.drawn += count
	images, good := make([]modularImage, count), make([]bool, count)
	err := onAllCores(count, s.grain, func(from, to int) error {
		r, _ := s.reducers.Get().(*rowReducer)
		if r == nil {
			r = &rowReducer{}
		}
		defer s.reducers.Put(r)
		for i := from; i < to; i++ {
			if err := s.watch.report(phase, first+(i-from)*count/(to-from), goal); err != nil {
				return err
			}
			r.primeField = s.primes(first + i)
			images[i], good[i] = s.replayed(r, strict)
		}
		return nil
	})
	kept := images[:0]
	for i, image := range images {
		if good[i] {
			kept = append(kept, image)
		}
	}
	return kept, err
}

// polynomialAt lifts a polynomial, with as many primes as that takes.
func (s *modularSolver) polynomialAt(index int) (ratPoly, error) {
	p := &s.lifted[index]
	if p.den == nil {
		if p.den = bigOne(); index > 0 && index < s.supportAt(0) {
			p.den = s.lifted[0].den // numerators share most of it
		}
	}
	for len(p.coefs) < s.lengths[index] && !s.advance(p, index) {
		images, err := s.moreImages(2*(1+len(s.images)/16), false)
		if err != nil {
			return ratPoly{}, err
		} else if len(images) == 0 {
			return ratPoly{}, errUnlucky
		}
		for _, image := range images {
			s.add(image)
		}
	}
	return *p, nil
}
