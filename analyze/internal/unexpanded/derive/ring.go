package derive

import (
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
)

// A set holds variables, one bit each.
type set uint64

const maxVars = 64

func only(v int) set { return 1 << v }

func (s set) has(v int) bool { return s>>v&1 != 0 }

func (s set) list() (vars []int) {
	for ; s != 0; s &= s - 1 {
		vars = append(vars, bits.TrailingZeros64(uint64(s)))
	}
	return vars
}

// A monomial is an index into its ring's table. Monomial 0 is 1.
type monomial int32

type monomialEntry struct {
	exp    []int
	degree int
	vars   set
	hash   hash
}

// A hash is linear in a monomial's exponents, with random weights.
type hash [2]uint64

func (h hash) plus(other hash, times int) hash {
	return hash{h[0] + other[0]*uint64(times), h[1] + other[1]*uint64(times)}
}

type term struct {
	monomial
	coef tape.Value
}

// A polynomial in the unknowns has coefficients on the tape, none of them zero. It is never changed.
type polynomial []term

// A ring computes with polynomials, and records the arithmetic of their coefficients.
type ring struct {
	*tape.Tape
	params    []tape.Value // what the parameters of polynomials stand for
	weights   []hash
	monomials []monomialEntry
	byHash    map[hash]monomial
	idle      []*sum
}

func newRing(t *tape.Tape, params []tape.Value, vars int, random *rand.Rand) *ring {
	r := &ring{Tape: t, params: params, byHash: map[hash]monomial{}}
	for range vars {
		r.weights = append(r.weights, hash{random.Uint64(), random.Uint64()})
	}
	r.intern(nil)
	return r
}

// intern returns the monomial with these exponents, which may stop short.
func (r *ring) intern(exp []int) monomial {
	var e monomialEntry
	for v, k := range exp {
		if k > 0 {
			e.degree, e.vars, e.hash = e.degree+k, e.vars|only(v), e.hash.plus(r.weights[v], k)
		}
	}
	m, ok := r.byHash[e.hash]
	if !ok {
		e.exp, m = make([]int, len(r.weights)), monomial(len(r.monomials))
		copy(e.exp, exp)
		r.monomials, r.byHash[e.hash] = append(r.monomials, e), m
	}
	return m
}

func (r *ring) power(v, k int) monomial { return r.intern(append(make([]int, v), k)) }

func (r *ring) variable(v int) monomial { return r.power(v, 1) }

func (r *ring) combine(a, b monomial, f func(x, y int) int) monomial {
	exp := slices.Clone(r.monomials[a].exp)
	for v, y := range r.monomials[b].exp {
		exp[v] = f(exp[v], y)
	}
	return r.intern(exp)
}

func (r *ring) times(a, b monomial) monomial {
	if m, ok := r.byHash[r.monomials[a].hash.plus(r.monomials[b].hash, 1)]; ok {
		return m
	}
	return r.combine(a, b, func(x, y int) int { return x + y })
}

// over returns a/b, where b divides a.
func (r *ring) over(a, b monomial) monomial {
	if m, ok := r.byHash[r.monomials[a].hash.plus(r.monomials[b].hash, -1)]; ok {
		return m
	}
	return r.combine(a, b, func(x, y int) int { return x - y })
}

func (r *ring) lcm(a, b monomial) monomial {
	return r.combine(a, b, func(x, y int) int { return max(x, y) })
}

func (r *ring) divides(a, b monomial) bool {
	x, y := &r.monomials[a], &r.monomials[b]
	if x.vars&^y.vars != 0 {
		return false
	}
	for v, k := range x.exp {
		if k > y.exp[v] {
			return false
		}
	}
	return true
}

func (r *ring) degreeOf(m monomial) int { return r.monomials[m].degree }

func (r *ring) degree(p polynomial) (degree int) {
	for _, t := range p {
		degree = max(degree, r.degreeOf(t.monomial))
	}
	return degree
}

func (r *ring) support(p polynomial) (vars set) {
	for _, t := range p {
		vars |= r.monomials[t.monomial].vars
	}
	return vars
}

func (p polynomial) coefficient(m monomial) tape.Value {
	for _, t := range p {
		if t.monomial == m {
			return t.coef
		}
	}
	return tape.Zero
}

func constant(v tape.Value) polynomial {
	if v == tape.Zero {
		return nil
	}
	return polynomial{{0, v}}
}

// A sum gathers products by monomial, so that each coefficient becomes one node.
type sum struct {
	ring    *ring
	terms   [][]tape.Term // by monomial
	touched []monomial
}

func (r *ring) newSum() *sum {
	if n := len(r.idle); n > 0 {
		s := r.idle[n-1]
		r.idle = r.idle[:n-1]
		return s
	}
	return &sum{ring: r}
}

func (s *sum) addTerm(m monomial, a, b tape.Value) {
	for int(m) >= len(s.terms) {
		s.terms = append(s.terms, nil)
	}
	if len(s.terms[m]) == 0 {
		s.touched = append(s.touched, m)
	}
	s.terms[m] = append(s.terms[m], tape.Term{A: a, B: b})
}

// add adds the product of two polynomials.
func (s *sum) add(p, q polynomial) *sum {
	for _, a := range p {
		for _, b := range q {
			s.addTerm(s.ring.times(a.monomial, b.monomial), a.coef, b.coef)
		}
	}
	return s
}

// take removes a monomial from the sum, and returns its coefficient.
func (s *sum) take(m monomial) tape.Value {
	if int(m) >= len(s.terms) || len(s.terms[m]) == 0 {
		return tape.Zero
	}
	v := s.ring.Dot(s.terms[m]...)
	s.terms[m] = s.terms[m][:0]
	return v
}

// total returns the sum, which must not be used again.
func (s *sum) total() (p polynomial) {
	for _, m := range s.touched {
		if v := s.take(m); v != tape.Zero {
			p = append(p, term{m, v})
		}
	}
	s.touched, s.ring.idle = s.touched[:0], append(s.ring.idle, s)
	return p
}

func (r *ring) scaled(p polynomial, by tape.Value) polynomial {
	return r.newSum().add(p, constant(by)).total()
}

// substitute puts images[v] for each of the variables, by Horner's rule.
func (r *ring) substitute(p polynomial, vars set, images []polynomial) polynomial {
	if r.support(p)&vars == 0 {
		return p
	}
	list := vars.list()
	own := make([]polynomial, len(list))
	for i, v := range list {
		own[i] = images[v]
	}
	return r.homogenized(p, list, own, constant(tape.One), r.degreeIn(p, vars), nil)
}

// circle returns cos² + sin² - 1 for the angle whose cosine is variable c.
func (r *ring) circle(c int) polynomial {
	cos, sin := r.variable(c), r.variable(c+1)
	return polynomial{{r.times(cos, cos), tape.One}, {r.times(sin, sin), tape.One}, {0, tape.One.Neg()}}
}

// onCircles returns the sum with 1 - cos² for each sin² of the given angles.
func (s *sum) onCircles(cosines []int) polynomial {
	r := s.ring
	for _, c := range cosines {
		circle := r.circle(c)
		for i := 0; i < len(s.touched); i++ {
			if m := s.touched[i]; r.divides(circle[1].monomial, m) {
				v, rest := s.take(m), r.over(m, circle[1].monomial)
				s.addTerm(rest, v, tape.One)
				s.addTerm(r.times(rest, circle[0].monomial), v.Neg(), tape.One)
			}
		}
	}
	return s.total()
}
