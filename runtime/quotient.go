package runtime

import (
	"encoding/binary"
	"math/big"
	"slices"
)

// maxQuotientSize bounds the number of complex solutions, with multiplicity, that the solver takes on.
const maxQuotientSize = 1024

// A quotientRing is the polynomials modulo equations with finitely many complex solutions, as a vector space.
type quotientRing struct {
	width    int // the unknowns, then an inverse for each constraint whose zeros were removed
	groebner []polynomial
	basis    []monomial
	known    map[string]ratVector // normal forms of monomials
}

// A ratVector is integers over one positive denominator.
type ratVector struct {
	nums []*big.Int
	den  *big.Int
}

// newQuotientRing returns ErrDegenerate if the solutions are infinitely many even without the zeros of
// the strict constraints. It removes those of g by one more unknown z with z g = 1.
func newQuotientRing(unknowns int, equations []polynomial, constraints []constraint, budget *workBudget) (*quotientRing, error) {
	r := &quotientRing{width: unknowns, groebner: equations, known: map[string]ratVector{}}
	for {
		var err error
		if r.groebner, err = groebnerBasis(r.groebner, budget); err != nil {
			return nil, err
		}
		var leads []monomial
		for _, p := range r.groebner {
			leads = append(leads, p[0].exp)
		}
		if finitelyMany(leads, r.width) {
			r.basis, err = standardMonomials(leads, r.width, r.width, maxQuotientSize)
			return r, err
		}
		strict := slices.IndexFunc(constraints, func(c constraint) bool { return !c.signs.has(0) })
		if strict < 0 {
			return nil, ErrDegenerate
		}
		r.width++
		for i, p := range r.groebner {
			r.groebner[i] = p.widened(r.width)
		}
		r.groebner = append(r.groebner, constraints[strict].poly.inverted(r.width))
		constraints = constraints[strict+1:]
	}
}

// reducer returns an element of the Gröbner basis whose leading monomial divides m, or nil.
func (r *quotientRing) reducer(m monomial) polynomial {
	for _, p := range r.groebner {
		if p[0].exp.divides(m) {
			return p
		}
	}
	return nil
}

// normalForm returns the coordinates of a monomial, from those of smaller ones.
func (r *quotientRing) normalForm(m monomial) ratVector {
	var key []byte
	for _, e := range m {
		key = binary.AppendUvarint(key, uint64(e))
	}
	form, ok := r.known[string(key)]
	if ok {
		return form
	}
	switch p := r.reducer(m); {
	case p == nil:
		form = ratVector{newInts(len(r.basis)), bigOne()}
		place, _ := slices.BinarySearchFunc(r.basis, m, monomial.compare)
		form.nums[place].SetInt64(1)
	case slices.Equal(p[0].exp, m):
		form = r.coordinates(p[1:], new(big.Int).Neg(p[0].coef))
	default:
		v := slices.IndexFunc(m.over(p[0].exp), func(e int) bool { return e > 0 })
		smaller := r.normalForm(m.step(v, -1))
		var terms []intTerm
		for j, x := range smaller.nums {
			if x.Sign() != 0 {
				terms = append(terms, intTerm{x, r.basis[j].step(v, 1)})
			}
		}
		form = r.coordinates(terms, smaller.den)
	}
	r.known[string(key)] = form
	return form
}

// coordinates returns those of the sum of terms over a non-zero divisor, in lowest terms.
func (r *quotientRing) coordinates(terms []intTerm, divisor *big.Int) ratVector {
	forms := make([]ratVector, len(terms))
	for i, t := range terms {
		forms[i] = r.normalForm(t.exp)
	}
	sum := ratVector{newInts(len(r.basis)), commonDenominator(forms)}
	scale, product := new(big.Int), new(big.Int)
	for i, form := range forms {
		scale.Mul(terms[i].coef, product.Quo(sum.den, form.den))
		for j, x := range form.nums {
			sum.nums[j].Add(sum.nums[j], product.Mul(scale, x))
		}
	}
	common := new(big.Int).Abs(sum.den.Mul(sum.den, divisor))
	for _, x := range sum.nums {
		common.GCD(nil, nil, common, x)
	}
	if divisor.Sign() < 0 {
		common.Neg(common)
	}
	for _, x := range append(sum.nums, sum.den) {
		x.Quo(x, common)
	}
	return sum
}

// multiplication returns the matrix whose column j, over den, is p times basis element j.
func (r *quotientRing) multiplication(p polynomial) (m intMatrix, den *big.Int) {
	p = p.widened(r.width)
	columns := make([]ratVector, len(r.basis))
	for j, b := range r.basis {
		columns[j] = r.coordinates(polynomial{}.addMultiple(intTerm{bigOne(), b}, p), bigOne())
	}
	m, den = newIntMatrix(len(columns)), commonDenominator(columns)
	for j, column := range columns {
		scale := new(big.Int).Quo(den, column.den)
		for i, x := range column.nums {
			m[i][j].Mul(x, scale)
		}
	}
	return m, den
}

// traceForm returns a positive multiple of the matrix of the traces of products of basis elements.
func (r *quotientRing) traceForm() intMatrix {
	n := len(r.basis)
	products := make([]ratVector, 0, n*(n+1)/2)
	for i, a := range r.basis {
		for _, b := range r.basis[:i+1] {
			products = append(products, r.normalForm(a.times(b)))
		}
	}
	den, traces, form := commonDenominator(products), newInts(n), newIntMatrix(n)
	product := new(big.Int)
	for i, k := 0, 0; i < n; i++ {
		for j := 0; j <= i; j, k = j+1, k+1 {
			scale := form[i][j].Quo(den, products[k].den)
			if traces[i].Add(traces[i], product.Mul(scale, products[k].nums[j])); j < i {
				traces[j].Add(traces[j], product.Mul(scale, products[k].nums[i]))
			}
		}
	}
	// The trace of 1 is n × den, so what the traces share divides that and is mostly den's excess.
	common := new(big.Int)
	for _, t := range traces {
		common.GCD(nil, nil, common, t)
	}
	for _, t := range traces {
		t.Quo(t, common)
	}
	for i, k := 0, 0; i < n; i++ {
		for j := 0; j <= i; j, k = j+1, k+1 {
			sum := new(big.Int)
			for l, x := range products[k].nums {
				sum.Add(sum, product.Mul(x, traces[l]))
			}
			form[j][i] = form[i][j].Mul(form[i][j], sum)
		}
	}
	return form
}

func commonDenominator(vectors []ratVector) *big.Int {
	common, rem := bigOne(), new(big.Int)
	for i := len(vectors) - 1; i >= 0; i-- {
		if rem.Rem(common, vectors[i].den).Sign() != 0 {
			common = lcm(common, vectors[i].den)
		}
	}
	return common
}

func bigOne() *big.Int { return big.NewInt(1) }
