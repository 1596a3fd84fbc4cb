// Package poles recognises models that count the roots of one real polynomial in a half-plane or
// disc, and analyses them by forms of the polynomial's degree ℓ, where real and imaginary parts would need ℓ².
package poles

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// The model's variables are the real part x, the imaginary part y, then the parameters.
// A polynomial in the complex unknown is written in x, and y serves as a second such unknown.
const x, y = 0, 1

// A Count is a model that asks for the distinct roots of Poly that are not roots of Excluded and lie in Region.
type Count struct {
	Poly, Excluded poly.Poly
	Divisors       []poly.Constraint // the model's constraints that Excluded stands for
	Region         poly.Constraint   // on a(x² + y²) + bx + d, or on a multiple of y
}

// Detect returns the model as a Count, if it is one.
func Detect(m *model.Model) (Count, bool) {
	p, ok := equationOf(m)
	if !ok {
		return Count{}, false
	}
	one := poly.Int(2+len(m.Params), 1)
	count := Count{Poly: p, Excluded: one, Region: poly.Constraint{Poly: one, Signs: poly.Positive}}
	regions := 0
	for _, c := range m.Constraints {
		if divisor, ok := divisorOf(c); ok {
			count.Excluded = count.Excluded.Mul(divisor)
			count.Divisors = append(count.Divisors, c)
			continue
		}
		if regions++; regions > 1 || !isLineOrCircle(c.Poly) {
			return Count{}, false
		}
		count.Region = c
	}
	return count, true
}

// IsPolynomial reports whether a model's equations are one real polynomial in one complex unknown.
func IsPolynomial(m *model.Model) bool {
	_, ok := equationOf(m)
	return ok
}

// equationOf returns the p with real coefficients whose real and imaginary parts are the model's equations.
func equationOf(m *model.Model) (poly.Poly, bool) {
	if len(m.Unknowns) != 2 || m.Unknowns[x].Role != model.RealPart || len(m.Equations) != 2 {
		return poly.Poly{}, false
	}
	re, im := m.Equations[0], m.Equations[1]
	if onRealAxis(re).IsZero() {
		re, im = im, re
	}
	p := onRealAxis(re)
	wantRe, wantIm := parts(p)
	return p, p.Degree(x) > 0 && wantRe.Equal(re) && wantIm.Normal().Equal(im.Normal())
}

// divisorOf returns the d with real coefficients for which a constraint says |d|² != 0,
// perhaps with a factor in the parameters.
func divisorOf(c poly.Constraint) (poly.Poly, bool) {
	if c.Signs != poly.Negative|poly.Positive {
		return poly.Poly{}, false
	}
	axis := onRealAxis(c.Poly)
	if axis.IsZero() {
		return poly.Poly{}, false
	}
	square := withoutContent(axis).Normal()
	d, ok := squareRoot(square)
	re, im := parts(d)
	content := quotient(axis, square)
	return d.Mul(content), ok && re.Mul(re).Add(im.Mul(im)).Mul(content).Equal(c.Poly)
}

func isLineOrCircle(g poly.Poly) bool {
	if g.Degree(x) == 0 && g.Degree(y) == 1 {
		return onRealAxis(g).IsZero()
	}
	axis, height := onRealAxis(g), poly.Var(g.Vars(), y)
	return axis.Degree(x) <= 2 && axis.Add(coefficient(axis, 2).Mul(height.Pow(2))).Equal(g)
}

// parts returns the real and imaginary parts of p at x + iy.
func parts(p poly.Poly) (re, im poly.Poly) {
	re, im = poly.Int(p.Vars(), 0), poly.Int(p.Vars(), 0)
	u, v := poly.Var(p.Vars(), x), poly.Var(p.Vars(), y)
	for _, c := range slices.Backward(p.Coeffs(x)) {
		re, im = re.Mul(u).Sub(im.Mul(v)).Add(c), re.Mul(v).Add(im.Mul(u))
	}
	return re, im
}

func onRealAxis(p poly.Poly) poly.Poly {
	if p.IsZero() {
		return p
	}
	return p.Coeffs(y)[0]
}

// coefficient returns that of x^k in p.
func coefficient(p poly.Poly, k int) poly.Poly {
	if k > p.Degree(x) {
		return poly.Int(p.Vars(), 0)
	}
	return p.Coeffs(x)[k]
}

// squareRoot returns a polynomial whose square is p, if p is not zero and there is one.
func squareRoot(p poly.Poly) (poly.Poly, bool) {
	if p.IsZero() {
		return p, false
	}
	root := poly.Const(p.Vars(), new(big.Int).Sqrt(p.Content()))
	for _, f := range factor.SquareFree(p).Factors {
		root = root.Mul(f.Poly.Pow(f.Power / 2))
	}
	return root, root.Mul(root).Equal(p)
}
