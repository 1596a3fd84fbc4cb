package poles

import (
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/poly"
)

// bezoutKernel returns (p(x) q(y) - q(x) p(y)) / (x - y). Its matrix is singular where p and q share
// a root, and for q = p' its signature is the number of real roots.
func bezoutKernel(p, q poly.Poly) poly.Poly {
	return quotient(outer(p, q).Sub(outer(q, p)), poly.Var(p.Vars(), x).Sub(poly.Var(p.Vars(), y)))
}

// discriminantKernel returns the Bézout kernel of the two derivatives of p made homogeneous.
// Its determinant is the discriminant, and it is one smaller than that of p and p'.
func discriminantKernel(p poly.Poly) poly.Poly {
	derivative := p.Derivative(x)
	return bezoutKernel(derivative, p.Scale(big.NewInt(int64(p.Degree(x)))).Sub(derivative.Mul(poly.Var(p.Vars(), x))))
}

// outer returns p(x) q(y).
func outer(p, q poly.Poly) poly.Poly {
	return p.Mul(poly.FromCoeffs(q.Vars(), y, q.Coeffs(x)))
}

// negated returns p(-x).
func negated(p poly.Poly) poly.Poly {
	return p.Substitute(x, poly.Var(p.Vars(), x).Neg(), poly.Int(p.Vars(), 1))
}

// withoutContent divides p by the common factor of its coefficients as a polynomial in x.
func withoutContent(p poly.Poly) poly.Poly {
	content := poly.Int(p.Vars(), 0)
	for _, c := range p.Coeffs(x) {
		content = factor.GCD(content, c)
	}
	return quotient(p, content)
}

func quotient(p, divisor poly.Poly) poly.Poly {
	q, ok := p.Div(divisor)
	if !ok {
		panic("poles: inexact division")
	}
	return q
}
