package hermite

import (
	"context"
	"encoding/binary"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A quotient is the algebra of polynomials in the unknowns modulo the equations, off the guard.
type quotient struct {
	*system
	generic *fibre
	guard   []poly.Poly
	ring    fractions // its divisors start with the guard
	rules   []rule
	basis   [][]int // monomials in the unknowns, in rising order; none if there is no solution
}

// An expansion is a polynomial in the unknowns whose coefficients are fractions.
type expansion struct {
	monomials [][]int // falling
	coefs     []fraction
}

// A rule says that a monomial equals a combination of smaller ones.
type rule struct {
	lead []int
	tail expansion
}

// byUnknowns returns the monomials of p in the unknowns, largest first, and their coefficients.
func (s *system) byUnknowns(p poly.Poly) (monomials [][]int, coefs []poly.Poly) {
	terms, order := slices.Clone(p.Terms()), groebner.Order{s.unknowns}
	slices.SortStableFunc(terms, func(a, b poly.Term) int { return order.Compare(b.Exp, a.Exp) })
	for len(terms) > 0 {
		monomial := terms[0].Exp[:s.unknowns]
		var coef []poly.Term
		for ; len(terms) > 0 && slices.Equal(terms[0].Exp[:s.unknowns], monomial); terms = terms[1:] {
			coef = append(coef, poly.Term{Coef: terms[0].Coef, Exp: terms[0].Exp[s.unknowns:]})
		}
		monomials, coefs = append(monomials, monomial), append(coefs, poly.New(s.params, coef))
	}
	return monomials, coefs
}

// newQuotient takes from a Gröbner basis the elements whose leading monomials in the unknowns are minimal.
// Wherever each such monomial has an element whose leading coefficient is not zero, those elements are a
// Gröbner basis of the system at that point (Kapur, Sun and Wang, ISSAC 2010).
//
// The first element for each monomial becomes its rule. Factors of its leading coefficient that are not in
// the guard cancel from the denominator of every normal form, since other elements serve on their zeros.
func newQuotient(ctx context.Context, generic *fibre, basis []poly.Poly) (*quotient, error) {
	s := generic.system
	var leads [][]int
	var chosen []poly.Poly
	var leadCoefs [][]poly.Poly
	for _, p := range basis { // by rising leading monomial, so divisors come first
		monomials, coefs := s.byUnknowns(p)
		at := slices.IndexFunc(leads, func(lead []int) bool { return groebner.Divides(lead, monomials[0]) })
		if at < 0 {
			leads, chosen, leadCoefs = append(leads, monomials[0]), append(chosen, p), append(leadCoefs, coefs[:1:1])
		} else if slices.Equal(leads[at], monomials[0]) {
			leadCoefs[at] = append(leadCoefs[at], coefs[0])
		}
	}
	guard, err := s.guardFor(ctx, leadCoefs)
	if err != nil {
		return nil, err
	}
	q := &quotient{system: s, generic: generic, guard: guard, ring: fractions{params: s.params, divisors: slices.Clone(guard)}, basis: groebner.Staircase(leads, s.unknowns, MaxSolutions)}
	for _, list := range leadCoefs {
		q.ring.divisors = append(q.ring.divisors, irreducibles(q.ring.from(list[0]).rest)...)
	}
	for _, p := range chosen {
		e := q.expand(p)
		divisor := e.coefs[0]
		divisor.rest = divisor.rest.Neg()
		for k := 1; k < len(e.coefs); k++ {
			e.coefs[k] = q.ring.quo(e.coefs[k], divisor)
		}
		q.rules = append(q.rules, rule{e.monomials[0], expansion{e.monomials[1:], e.coefs[1:]}})
	}
	slices.SortStableFunc(q.rules, func(a, b rule) int { return a.tail.size() - b.tail.size() })
	return q, nil
}

func (q *quotient) expand(p poly.Poly) expansion {
	monomials, coefs := q.byUnknowns(p)
	e := expansion{monomials: monomials}
	for _, c := range coefs {
		e.coefs = append(e.coefs, q.ring.from(c))
	}
	return e
}

func (e expansion) size() int {
	terms := 0
	for _, c := range e.coefs {
		terms += len(c.rest.Terms())
	}
	return terms
}

// A functional is a linear map from the quotient to fractions. It remembers its value at each monomial
// that it has met, so that a new one costs one rule. Once its context ends, its values are meaningless.
type functional struct {
	*quotient
	ctx    context.Context
	values map[string]fraction
}

func key(monomial []int) string {
	var text []byte
	for _, e := range monomial {
		text = binary.AppendUvarint(text, uint64(e))
	}
	return string(text)
}

// functional returns the linear map with the given values on the basis.
func (q *quotient) functional(ctx context.Context, values []fraction) *functional {
	l := &functional{q, ctx, map[string]fraction{}}
	for k, monomial := range q.basis {
		l.values[key(monomial)] = values[k]
	}
	return l
}

func (l *functional) at(monomial []int) fraction {
	value, known := l.values[key(monomial)]
	if known || l.ctx.Err() != nil {
		return value
	}
	r := l.rules[slices.IndexFunc(l.rules, func(r rule) bool { return groebner.Divides(r.lead, monomial) })]
	shift := slices.Clone(monomial)
	for v, e := range r.lead {
		shift[v] -= e
	}
	value = l.atMultiple(r.tail, shift)
	l.values[key(monomial)] = value
	return value
}

// atMultiple returns the value at e times a monomial.
func (l *functional) atMultiple(e expansion, monomial []int) fraction {
	values := make([]fraction, len(e.monomials))
	for k, m := range slices.Backward(e.monomials) {
		values[k] = l.at(added(m, monomial))
	}
	if l.ctx.Err() != nil {
		return fraction{}
	}
	return l.ring.dot(e.coefs, values)
}

// times returns the values at e times each basis element.
func (l *functional) times(e expansion) []fraction {
	values := make([]fraction, len(l.basis))
	for k, monomial := range l.basis {
		values[k] = l.atMultiple(e, monomial)
	}
	return values
}

// tracesAndProducts returns the trace of multiplication by each basis element, and the matrix of
// multiplication by each of polys. Both are read off the coordinate functionals, one on each core.
func (q *quotient) tracesAndProducts(ctx context.Context, polys []poly.Poly) (traces []fraction, products [][][]fraction, err error) {
	size := len(q.basis)
	expansions, diagonals := make([]expansion, len(polys)), square[fraction](size)
	for i, p := range polys {
		expansions[i], products = q.expand(p), append(products, make([][]fraction, size))
	}
	err = parallel.Each(ctx, size, func(j int) error {
		unit := make([]fraction, size)
		unit[j] = q.ring.one()
		coordinate := q.functional(ctx, unit)
		for k, monomial := range q.basis {
			diagonals[k][j] = coordinate.at(added(monomial, q.basis[j]))
		}
		for i, e := range expansions {
			products[i][j] = coordinate.times(e)
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, nil, err
	}
	traces, ones := make([]fraction, size), slices.Repeat([]fraction{q.ring.one()}, size)
	return traces, products, parallel.Each(ctx, size, func(k int) error {
		traces[k] = q.ring.dot(ones, diagonals[k])
		return nil
	})
}

// hermite returns the matrix whose entry i, j is the trace of b_i b_j times the product of weights.
func (q *quotient) hermite(ctx context.Context, traces []fraction, weights []poly.Poly) ([][]fraction, error) {
	l := q.functional(ctx, traces)
	for _, p := range weights {
		l = q.functional(ctx, l.times(q.expand(p)))
	}
	matrix := square[fraction](len(q.basis))
	for i, a := range q.basis {
		for j, b := range q.basis {
			matrix[i][j] = l.at(added(a, b))
		}
	}
	return matrix, ctx.Err()
}

func square[T poly.Poly | fraction | uint64 | int](size int) [][]T {
	matrix := make([][]T, size)
	for i := range matrix {
		matrix[i] = make([]T, size)
	}
	return matrix
}
