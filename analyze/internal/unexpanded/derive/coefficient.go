package derive

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
	"github.com/rootgen/rootgen/analyze/poly"
)

// paramValues returns the values of the parameters of [model.OnCircles], given the model's own inputs.
func paramValues(t *tape.Tape, inputs []model.Input) []tape.Value {
	var angles, others []tape.Value
	next := 0
	for _, in := range inputs {
		if a := t.Param(next); in.Angle {
			b := t.Param(next + 1)
			scale, _ := t.Inv(t.Dot(product(a, a), product(b, b)))
			angles = append(angles, t.Mul(t.Dot(product(a, a), product(b.Neg(), b)), scale), t.Mul(t.Dot(product(a, b), product(a, b)), scale))
		} else {
			others = append(others, a)
		}
		next += in.Width()
	}
	return append(angles, others...)
}

// A coefficient is the polynomial in the parameters by which an equation multiplies one monomial.
type coefficient struct {
	monomial
	poly poly.Poly
}

// coefficients splits a polynomial in some unknowns, followed by the parameters.
func (r *ring) coefficients(p poly.Poly, unknowns int) (list []coefficient) {
	for terms := p.Terms(); len(terms) > 0; {
		exp := terms[0].Exp[:unknowns]
		var own []poly.Term
		for ; len(terms) > 0 && slices.Equal(terms[0].Exp[:unknowns], exp); terms = terms[1:] {
			own = append(own, poly.Term{Coef: terms[0].Coef, Exp: terms[0].Exp[unknowns:]})
		}
		list = append(list, coefficient{r.intern(exp), poly.New(p.Vars()-unknowns, own)})
	}
	return list
}

// unitOf returns a sum of squares that the parser probably multiplied an equation by, such as 1 + t² or the
// square of a quaternion, or else zero. Dividing by it again turns many coefficients into constants.
func (r *ring) unitOf(list []coefficient) (unit poly.Poly) {
	degree := 0
	for _, c := range list {
		p := c.poly.Normal()
		isSquare := func(t poly.Term) bool {
			return t.Coef.Sign() > 0 && !slices.ContainsFunc(t.Exp, func(e int) bool { return e%2 != 0 })
		}
		if d := r.degreeOf(c.monomial); d > degree && len(p.Terms()) > 1 && !slices.ContainsFunc(p.Terms(), func(t poly.Term) bool { return !isSquare(t) }) {
			unit, degree = p, d
		}
	}
	if slices.ContainsFunc(list, func(c coefficient) bool { return c.poly.IsConst() && r.degreeOf(c.monomial) >= degree }) {
		return poly.Poly{}
	}
	return unit
}

// recorded puts coefficients on the tape, each times a positive constant that keeps them near 1, and divided
// by unit unless that is zero.
func (r *ring) recorded(list []coefficient, unit poly.Poly) (p polynomial) {
	bits := 0
	for _, c := range list {
		bits = max(bits, largest(c.poly).BitLen())
	}
	// A power of ten undoes what cleared the model's decimals, so that equal values are found equal.
	scale := new(big.Rat).SetFrac(big.NewInt(1), new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(0, bits-1)*3/10)), nil))
	if i := slices.IndexFunc(list, func(c coefficient) bool { return c.poly.Content().BitLen() >= bits-2 }); i >= 0 {
		scale.SetFrac(big.NewInt(1), list[i].poly.Content())
	}
	inverse := tape.One
	if !unit.IsZero() {
		inverse, _ = r.Inv(r.inner(unit, big.NewRat(1, 1)))
	}
	for _, c := range list {
		var v tape.Value
		if quotient, ok := divided(c.poly, unit); ok {
			v = r.inner(quotient, scale)
		} else {
			factor, primitive := r.scaledInner(c.poly)
			v = r.Mul(r.Mul(primitive, inverse), r.Rat(factor.Mul(factor, scale)))
		}
		if v != tape.Zero { // it may be a multiple of an angle parameter's circle
			p = append(p, term{c.monomial, v})
		}
	}
	return p
}

func divided(p, unit poly.Poly) (poly.Poly, bool) {
	if unit.IsZero() {
		return p, true
	}
	return p.Div(unit)
}

func largest(p poly.Poly) *big.Int {
	return slices.MaxFunc(p.Terms(), func(a, b poly.Term) int { return a.Coef.CmpAbs(b.Coef) }).Coef
}

// inner records scale times a polynomial in the parameters.
func (r *ring) inner(p poly.Poly, scale *big.Rat) tape.Value {
	if p.IsZero() {
		return tape.Zero
	}
	factor, v := r.scaledInner(p)
	return r.Mul(v, r.Rat(factor.Mul(factor, scale)))
}

// scaledInner writes p as a constant times a value whose largest coefficient is 1, so that multiples of one
// polynomial share that value. It takes Horner's rule, with the most frequent parameter outermost.
func (r *ring) scaledInner(p poly.Poly) (*big.Rat, tape.Value) {
	factor := new(big.Rat).SetInt(largest(p))
	scale := new(big.Rat).Inv(factor)
	var products []tape.Term
	for terms := p.Terms(); len(terms) > 0; {
		uses := make([]int, p.Vars()+1)
		for _, t := range terms {
			for v, e := range t.Exp {
				uses[v] += min(e, 1)
			}
		}
		v := slices.Index(uses, slices.Max(uses))
		if uses[v] == 0 {
			products = append(products, tape.Term{A: r.Rat(new(big.Rat).Mul(scale, new(big.Rat).SetInt(terms[0].Coef))), B: tape.One})
			break
		}
		var with, without []poly.Term
		for _, t := range terms {
			if t.Exp[v] == 0 {
				without = append(without, t)
				continue
			}
			t.Exp = slices.Clone(t.Exp)
			t.Exp[v]--
			with = append(with, t)
		}
		terms, products = without, append(products, tape.Term{A: r.params[v], B: r.inner(poly.New(p.Vars(), with), scale)})
	}
	return factor, r.Dot(products...)
}
