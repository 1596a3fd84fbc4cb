package poles

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/hermite"
	"github.com/rootgen/rootgen/analyze/internal/model"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Analyze returns the analysis of a pole count, or false if the model needs the general method.
//
// Of the n distinct roots, let n₊, n₀ and n₋ be those where the region's polynomial is positive, zero
// and negative. Forms give the balance n₊ - n₋ and n₀, so that 2n₊ and 2n₋ are n - n₀ ± balance.
func Analyze(m *model.Model) (*hermite.Analysis, bool) {
	count, ok := Detect(m)
	if !ok || max(count.Poly.Degree(x), count.Excluded.Degree(x)) > hermite.MaxSolutions {
		return nil, false
	}
	b := &builder{params: len(m.Params), analysis: hermite.Analysis{Divisor: 2, MaxCount: count.Poly.Degree(x)}}
	p := b.simpleRoots(count.Poly, count.Excluded)
	n := p.Degree(x)
	has := func(sign int) int {
		if count.Region.Signs.Has(sign) {
			return 1
		}
		return 0
	}
	b.analysis.Complex, b.analysis.Offset = n, n*(has(1)+has(-1))
	b.balanceWeight, b.boundaryWeight = has(1)-has(-1), 2*has(0)-has(1)-has(-1)
	if n > 0 && !b.region(p, count.Region.Poly) {
		return nil, false
	}
	if n > 1 && !b.knownSimple {
		b.addForm("discriminant", 0, discriminantKernel(p), n-1)
	}
	slices.SortFunc(b.analysis.Guard, poly.Compare)
	b.analysis.Guard = slices.CompactFunc(b.analysis.Guard, poly.Poly.Equal)
	return &b.analysis, true
}

// A builder collects an analysis whose doubled count is Offset + balanceWeight × balance + boundaryWeight × n₀.
type builder struct {
	params                        int
	analysis                      hermite.Analysis
	balanceWeight, boundaryWeight int
	knownSimple                   bool // a form is singular wherever the discriminant is zero
}

// simpleRoots returns the part of p that has its roots, but not those of excluded, once at generic points.
func (b *builder) simpleRoots(p, excluded poly.Poly) poly.Poly {
	b.guard(coefficient(p, p.Degree(x)))
	p = distinctRoots(p, excluded)
	if n := p.Degree(x); n > 0 && excluded.Degree(x) > 0 {
		b.addForm("resultant with the divisors", 0, bezoutKernel(p, excluded), max(n, excluded.Degree(x)))
	}
	return p
}

func distinctRoots(p, excluded poly.Poly) poly.Poly {
	p = quotient(p, factor.GCD(p, p.Derivative(x)))
	return quotient(p, factor.GCD(p, excluded))
}

// Polynomial returns one whose roots, simple at generic points, include every solution of a model that
// IsPolynomial, wherever guard is not zero. Both have the model's variables.
func Polynomial(m *model.Model) (p, guard poly.Poly, ok bool) {
	if p, ok = equationOf(m); !ok {
		return p, p, false
	}
	excluded := poly.Int(p.Vars(), 1)
	if count, ok := Detect(m); ok {
		excluded = count.Excluded
	}
	return distinctRoots(p, excluded), coefficient(p, p.Degree(x)), true
}

// region adds the forms for the signs of g at the roots of p.
func (b *builder) region(p, g poly.Poly) bool {
	n, u := p.Degree(x), poly.Var(p.Vars(), x)
	one, two := poly.Int(p.Vars(), 1), big.NewInt(2)
	a, slope, d := coefficient(onRealAxis(g), 2), coefficient(onRealAxis(g), 1), coefficient(onRealAxis(g), 0)
	switch {
	case g.Degree(y) == 1: // conjugate roots balance each other
		b.guard(g.Coeffs(y)[1])
		b.addForm("real roots", b.boundaryWeight, bezoutKernel(p, p.Derivative(x)), n)
		b.knownSimple = true
	case g.Degree(x) == 0:
		b.addForm("region", n*b.balanceWeight, d, 1)
	case a.IsZero():
		b.guard(slope)
		b.halfPlane(p.Substitute(x, u.Sub(d), slope), n, one)
	default:
		// With u = 2ax + b and Δ = b² - 4ad, g has the sign of a(|u|² - Δ).
		b.guard(a)
		p = p.Substitute(x, u.Sub(slope), a.Scale(two))
		delta := slope.Mul(slope).Sub(a.Mul(d).Scale(big.NewInt(4)))
		b.guard(delta)
		radius, rational := squareRoot(delta)
		if !rational {
			return b.disc(p, delta, a)
		}
		// u = radius × (1 + w) / (1 - w) is outside the circle where re(w) > 0.
		b.halfPlane(p.Substitute(x, radius.Mul(one.Add(u)), one.Sub(u)), n, a)
	}
	return true
}

// halfPlane adds the forms for the signs of side × re(u) at the n roots of p, some of which may be at infinity.
func (b *builder) halfPlane(p poly.Poly, n int, side poly.Poly) {
	b.analysis.Offset += b.boundaryWeight * (n - p.Degree(x))
	p = withoutContent(p)
	mirrored := factor.GCD(p, negated(p)) // the roots on the axis, and pairs that balance each other
	if p = quotient(p, mirrored); p.Degree(x) > 0 {
		sum := poly.Var(p.Vars(), x).Add(poly.Var(p.Vars(), y))
		kernel := quotient(outer(negated(p), negated(p)).Sub(outer(p, p)), sum)
		b.addForm("stability", b.balanceWeight, kernel.Mul(side), p.Degree(x))
	}
	if k := mirrored.Degree(x); k > 0 {
		// Being even or odd, it is a real polynomial in t at u = it, up to a factor i.
		coeffs := mirrored.Coeffs(x)
		for j := k - 2; j >= 0; j -= 4 {
			coeffs[j] = coeffs[j].Neg()
		}
		onAxis := poly.FromCoeffs(p.Vars(), x, coeffs)
		b.addForm("roots on the boundary", b.boundaryWeight, bezoutKernel(onAxis, onAxis.Derivative(x)), k)
	}
}

// disc adds Schur and Cohn's form for the signs of side × (|u|² - delta) at the roots of p.
// It reports false if some roots always mirror each other.
func (b *builder) disc(p, delta, side poly.Poly) bool {
	p = withoutContent(p)
	n, u := p.Degree(x), poly.Var(p.Vars(), x)
	mirror := p.Substitute(x, delta, u)
	if delta.IsZero() || factor.GCD(p, mirror).Degree(x) > 0 {
		return false
	}
	if !delta.IsConst() || delta.Lead().Sign() > 0 {
		circle := outer(u, u).Sub(delta)
		kernel := quotient(outer(mirror, mirror).Sub(outer(p, p).Mul(delta.Pow(n))), circle)
		b.addForm("stability", b.balanceWeight, kernel.Mul(side), n)
	} else {
		b.addForm("region", n%2*b.balanceWeight, side, 1)
	}
	// Where delta < 0 the balance is n times the sign of side, but the form's signature only n mod 2 times.
	if n > 1 {
		b.addForm("region", n/2*b.balanceWeight, side, 1)
		b.addForm("region", -n/2*b.balanceWeight, side.Mul(delta), 1)
	}
	return true
}

// guard makes the analysis exclude the zeros of a polynomial in the parameters.
func (b *builder) guard(p poly.Poly) {
	for _, f := range factor.Irreducible(b.inParams(p)).Factors {
		b.analysis.Guard = append(b.analysis.Guard, f.Poly)
	}
}

// addForm adds the non-singular matrix of the coefficients of x^i y^j in kernel. It starts from the
// highest powers, which makes its leading minors subresultants, and so short.
func (b *builder) addForm(label string, weight int, kernel poly.Poly, size int) {
	entries := make(hermite.Matrix, size)
	for i := range entries {
		entries[i] = slices.Repeat([]poly.Poly{poly.Int(b.params, 0)}, size)
		for j, entry := range coefficient(kernel, size-1-i).Coeffs(y) {
			entries[i][size-1-j] = b.inParams(entry)
		}
	}
	b.analysis.AddForm(label, weight, entries)
}

func (b *builder) inParams(p poly.Poly) poly.Poly {
	to := make([]int, 2+b.params)
	for v := range to {
		to[v] = v - 2
	}
	return p.Rename(b.params, to)
}
