// Package algebraic computes exactly with points whose coordinates are real algebraic numbers.
//
// A point is a tower: each coordinate is a root of a polynomial in itself and the earlier ones. A sign
// comes from interval arithmetic, and only a zero from algebra: from subresultants of the polynomials as
// they are, never reduced at the point. So a Ring can keep them, and all points share them.
package algebraic

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A Ring holds each polynomial of a computation once, with all that is known of it.
// It and its points are for one goroutine, and for use within Run.
type Ring struct {
	ctx   context.Context
	vars  int
	known map[uint64][]*Expr
	size  int
	pairs map[pairKey]*Pair
}

// failure carries an error up through the deep recursions of a Ring's users.
type failure struct{ err error }

// Run calls work with a new Ring. It cuts work short, and returns the error, if ctx ends or Check fails.
func Run(ctx context.Context, vars int, work func(*Ring)) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			f, ok := cause.(failure)
			if !ok {
				panic(cause)
			}
			err = f.err
		}
	}()
	work(&Ring{ctx: ctx, vars: vars, known: map[uint64][]*Expr{}, pairs: map[pairKey]*Pair{}})
	return nil
}

// Check ends Run if err is not nil or the context has ended.
func (r *Ring) Check(err error) {
	if err == nil {
		err = r.ctx.Err()
	}
	if err != nil {
		panic(failure{err})
	}
}

// await returns the result of a job on some polynomials. A product of long ones cannot be interrupted,
// so then the job runs aside, and is left to finish unheard if the context ends.
func await[T any](r *Ring, inputs []poly.Poly, job func() (T, error)) T {
	const short = 16 // terms
	var result T
	var err error
	if slices.ContainsFunc(inputs, func(p poly.Poly) bool { return len(p.Terms()) > short }) {
		result, err = parallel.Await(r.ctx, job)
	} else {
		result, err = job()
	}
	r.Check(err)
	return result
}

// Context returns the context of Run.
func (r *Ring) Context() context.Context { return r.ctx }

// Vars returns the number of variables.
func (r *Ring) Vars() int { return r.vars }

// An Expr is a polynomial of a Ring. Two that are equal and not constant are the same pointer.
type Expr struct {
	poly.Poly
	Main int // the first variable that it uses, which is the greatest; the number of variables if none

	ring    *Ring
	id      int
	degrees []int
	coeffs  map[int][]*Expr
	factors []*Expr
	roots   []*poly.Root // once hasRoots
	slopes  map[int]*Expr

	hasRoots bool
}

// Expr returns the Ring's copy of p.
func (r *Ring) Expr(p poly.Poly) *Expr {
	if p.IsConst() {
		return &Expr{Poly: p, Main: r.vars, ring: r}
	}
	var hash uint64
	for _, t := range p.Terms() {
		hash = hash*0x9e3779b97f4a7c15 + uint64(t.Coef.Bits()[0]) + uint64(t.Coef.Sign())
		for _, e := range t.Exp {
			hash = hash*31 + uint64(e)
		}
	}
	if i := slices.IndexFunc(r.known[hash], func(e *Expr) bool { return e.Equal(p) }); i >= 0 {
		return r.known[hash][i]
	}
	r.size++
	e := &Expr{Poly: p, ring: r, id: r.size, degrees: make([]int, r.vars), coeffs: map[int][]*Expr{}}
	for v := r.vars - 1; v >= 0; v-- {
		if e.degrees[v] = p.Degree(v); e.degrees[v] > 0 {
			e.Main = v
		}
	}
	r.known[hash] = append(r.known[hash], e)
	return e
}

// Compare orders polynomials as poly.Compare does, the simpler first.
func Compare(a, b *Expr) int { return poly.Compare(a.Poly, b.Poly) }

// Degree returns the degree in variable v, or 0 for any constant.
func (e *Expr) Degree(v int) int {
	if e.degrees == nil {
		return 0
	}
	return e.degrees[v]
}

// Uses reports whether variable v occurs.
func (e *Expr) Uses(v int) bool { return e.Degree(v) > 0 }

// IsUnivariate reports whether exactly one variable occurs.
func (e *Expr) IsUnivariate() bool {
	return e.degrees != nil && !slices.ContainsFunc(e.degrees[e.Main+1:], func(degree int) bool { return degree > 0 })
}

// Coeffs returns the coefficients in variable v, the constant one first.
func (e *Expr) Coeffs(v int) []*Expr {
	if !e.Uses(v) {
		return []*Expr{e}
	}
	if e.coeffs[v] == nil {
		for _, c := range e.Poly.Coeffs(v) {
			e.coeffs[v] = append(e.coeffs[v], e.ring.Expr(c))
		}
	}
	return e.coeffs[v]
}

// Initial returns the leading coefficient in variable v.
func (e *Expr) Initial(v int) *Expr { return e.Coeffs(v)[e.Degree(v)] }

// Tail returns e without its leading term in variable v.
func (e *Expr) Tail(v int) *Expr {
	coeffs := e.Poly.Coeffs(v)
	return e.ring.Expr(poly.FromCoeffs(e.ring.vars, v, coeffs[:len(coeffs)-1]))
}

// Derivative returns the derivative in variable v.
func (e *Expr) Derivative(v int) *Expr {
	if e.slopes == nil {
		e.slopes = map[int]*Expr{}
	}
	if e.slopes[v] == nil {
		e.slopes[v] = e.ring.Expr(e.Poly.Derivative(v))
	}
	return e.slopes[v]
}

// Factors returns the distinct irreducible factors, the simpler first. A constant has none.
func (e *Expr) Factors() []*Expr {
	if e.factors == nil && !e.IsConst() {
		factored := await(e.ring, []poly.Poly{e.Poly}, func() (poly.Factored, error) { return factor.IrreducibleContext(e.ring.ctx, e.Poly) })
		factors := make([]*Expr, len(factored.Factors))
		for i, f := range factored.Factors {
			factors[i] = e.ring.Expr(f.Poly)
			factors[i].factors = factors[i : i+1 : i+1]
		}
		e.factors = factors
	}
	return e.factors
}

// realRoots returns the roots of a polynomial in one variable.
func (e *Expr) realRoots() []*poly.Root {
	if !e.hasRoots {
		roots, err := poly.RealRoots(e.ring.ctx, e.Poly)
		e.ring.Check(err)
		e.roots, e.hasRoots = roots, true
	}
	return e.roots
}

// IsDefinite reports whether e plainly has no real zero: it has one variable and no real root, or is a
// non-zero constant plus even monomials of the same sign.
func (e *Expr) IsDefinite() bool {
	if e.IsUnivariate() {
		return len(e.realRoots()) == 0
	}
	terms := e.Terms()
	for _, t := range terms {
		if t.Coef.Sign() != e.Lead().Sign() || slices.ContainsFunc(t.Exp, func(k int) bool { return k%2 != 0 }) {
			return false
		}
	}
	return len(terms) > 0 && slices.Max(append([]int{0}, terms[len(terms)-1].Exp...)) == 0
}

// linear returns the polynomial in normal form whose root in variable v is x.
func (r *Ring) linear(v int, x *big.Rat) *Expr {
	return r.Expr(poly.Var(r.vars, v).Scale(x.Denom()).Sub(poly.Const(r.vars, x.Num())))
}

// A Set is a set of irreducible polynomials, in an order that is the same in every run.
// A nil *Set ignores what is added to it.
type Set []*Expr

// Add inserts the irreducible e.
func (s *Set) Add(e *Expr) {
	if s == nil {
		return
	}
	if i, found := slices.BinarySearchFunc(*s, e, func(a, b *Expr) int { return a.id - b.id }); !found {
		*s = slices.Insert(*s, i, e)
	}
}

// AddFactors inserts the factors of es, but for those that plainly have no real zero.
func (s *Set) AddFactors(es ...*Expr) {
	if s == nil {
		return
	}
	for _, e := range es {
		for _, f := range e.Factors() {
			if !f.IsDefinite() {
				s.Add(f)
			}
		}
	}
}

// Sorted returns the members, the simpler first.
func (s Set) Sorted() []*Expr { return slices.SortedFunc(slices.Values(s), Compare) }

// Polys returns the polynomials of es.
func Polys(es []*Expr) []poly.Poly {
	polys := make([]poly.Poly, len(es))
	for i, e := range es {
		polys[i] = e.Poly
	}
	return polys
}

// A Constraint says that the sign of Expr is among Signs.
type Constraint struct {
	*Expr
	Signs poly.Signs
}

// Constraints returns the Ring's copy of cs.
func (r *Ring) Constraints(cs []poly.Constraint) []Constraint {
	result := make([]Constraint, len(cs))
	for i, c := range cs {
		result[i] = Constraint{r.Expr(c.Poly), c.Signs}
	}
	return result
}
