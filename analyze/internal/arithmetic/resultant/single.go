package resultant

import (
	"context"
	"errors"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A Chain gives the subresultants of two polynomials one at a time.
type Chain struct {
	p, q    poly.Poly // the first has the higher degree
	swapped bool
	v       int
	whole   []poly.Poly
}

// NewChain returns the chain of p and q in variable v. It computes nothing yet.
func NewChain(p, q poly.Poly, v int) *Chain {
	if p.Degree(v) < q.Degree(v) {
		return &Chain{p: q, q: p, swapped: true, v: v}
	}
	return &Chain{p: p, q: q, v: v}
}

// At returns the j-th subresultant, up to its sign, for j below both degrees.
// It is interpolated on its own, unless the whole chain is cheap or the interpolation is not.
func (c *Chain) At(ctx context.Context, j int) (poly.Poly, error) {
	const fewTerms = 12
	if c.whole == nil && c.q.Degree(c.v) > 2 && len(c.p.Terms()) > fewTerms {
		member := func(f zp.Field, a, b zp.Poly) zp.Poly { return subresultantModulo(f, a, b, nil, nil, j) }
		if s, err := newElimination(c.v, c.p, c.q).subresultant(ctx, j, j, member); !errors.Is(err, ErrTooLarge) {
			return s, err
		}
	}
	if c.whole == nil {
		whole, err := Subresultants(ctx, c.p, c.q, c.v)
		if err != nil {
			return poly.Poly{}, err
		}
		c.whole = whole
	}
	return c.whole[j], nil
}

// Cofactor returns, up to its sign, the b for which the subresultant before the j-th is ap + bq, with p and q
// as given to NewChain. The j-th must have degree j, from 1 to both degrees. Where it is the gcd, b is a
// multiple of p over it, and far shorter than their pseudo-quotient.
func (c *Chain) Cofactor(ctx context.Context, j int) (poly.Poly, error) {
	degree, first, second := c.p.Degree(c.v)-j, zp.Poly{}, zp.Poly{1}
	if c.swapped {
		degree, first, second = c.q.Degree(c.v)-j, second, first
	}
	member := func(f zp.Field, a, b zp.Poly) zp.Poly { return subresultantModulo(f, a, b, first, second, j-1) }
	return newElimination(c.v, c.p, c.q).subresultant(ctx, j-1, degree, member)
}

// A member gives the j-th subresultant of a and b modulo a prime, or one of its cofactors.
type member func(f zp.Field, a, b zp.Poly) zp.Poly

// subresultant interpolates a member of the given degree, and lifts it until a prime changes nothing.
func (e *elimination) subresultant(ctx context.Context, j, degree int, of member) (poly.Poly, error) {
	// The Sylvester matrix has n-j rows of p and m-j of q. For the total degree, give the variable the weight 1.
	p, q := e.plans[0], e.plans[1]
	m, n := e.inputs[0].Degree(e.v), e.inputs[1].Degree(e.v)
	degrees := make([]int, len(e.axes))
	for axis := range degrees {
		degrees[axis] = (n-j)*p.degrees[axis] + (m-j)*q.degrees[axis]
	}
	total := max(0, (n-j)*p.total+(m-j)*q.total-m*n+j*j+j)
	for axis := range degrees {
		degrees[axis] = min(degrees[axis], total)
	}
	g, err := newGrid(degrees, total)
	if err != nil {
		return poly.Poly{}, err
	}
	var lift zp.Lift
	for stable := false; !stable; {
		fields := e.nextPrimes(g)
		images, err := parallel.Map(ctx, len(fields), func(i int) ([]uint64, error) { return e.subresultantImage(ctx, g, fields[i], degree, of), nil })
		if err != nil {
			return poly.Poly{}, err
		}
		for i, image := range images {
			stable = stable || image != nil && lift.Add(fields[i], image)
		}
	}
	var coeffs []poly.Poly
	for coefs := range slices.Chunk(lift.Ints(), len(g.points)) {
		coeffs = append(coeffs, e.assemble(g, coefs))
	}
	return poly.FromCoeffs(e.inputs[0].Vars(), e.v, coeffs), nil
}

// subresultantImage returns the coefficients on the grid for each power of the variable, or nil if the
// prime is unlucky or ctx has ended.
func (e *elimination) subresultantImage(ctx context.Context, g *grid, f zp.Field, degree int, of member) []uint64 {
	nodes := nodesFor(f, g.degrees)
	if nodes == nil {
		return nil
	}
	ev, values := e.newEvaluator(f), make([]uint64, (degree+1)*len(g.points))
	for i, point := range g.points {
		g.moveTo(i, ev, nodes)
		a, b := zp.Poly(ev.stages[0][len(point)]), zp.Poly(ev.stages[1][len(point)])
		if a.Lead() == 0 || b.Lead() == 0 || i%256 == 0 && ctx.Err() != nil {
			return nil
		}
		for k, c := range of(f, a, b) {
			values[k*len(g.points)+i] = c
		}
	}
	for power := range slices.Chunk(values, len(g.points)) {
		if !g.interpolate(ctx, nodes, power) {
			return nil
		}
	}
	return values
}

// subresultantModulo follows Euclid's algorithm. If the remainder r of a by b is given any formal degree d
// from j on, the subresultant of a and b is ±lead(b)^(deg a - d) times that of b and r. At d = j that is
// r times its coefficient of the j-th power to the power deg b - j - 1.
//
// If the cofactors s and t of a and b are not nil, it returns that of the subresultant instead.
func subresultantModulo(f zp.Field, a, b, s, t zp.Poly, j int) zp.Poly {
	for scale, wantCofactor := uint64(1), s != nil; ; {
		quotient, r := f.DivRem(a, b)
		result, m, n := r, a.Degree(), b.Degree()
		if wantCofactor {
			result = f.PolySub(s, f.PolyMul(quotient, t))
		}
		if scale = f.Mul(scale, f.Pow(b.Lead(), uint64(m-max(j, r.Degree())))); (m-j)&(n-j)&1 != 0 {
			scale = f.Neg(scale)
		}
		switch {
		case r.Degree() > j:
			a, b, s, t = b, r, t, result
		case r.Degree() == j || n == j+1:
			return f.PolyScale(result, f.Mul(scale, f.Pow(r.Lead(), uint64(n-j-1))))
		default:
			return nil
		}
	}
}

// ZeroParts is ResultantParts of two inputs, or DiscriminantParts of one. Where the result is large and
// has several variables, it also splits that into square-free parts.
func ZeroParts(ctx context.Context, v int, inputs ...poly.Poly) ([]poly.Poly, error) {
	const smallResult = 24 // in total degree, roughly
	p, q := inputs[0], inputs[len(inputs)-1]
	switch {
	case len(otherVariables(v, inputs)) > 1 && min(p.Degree(v), q.Degree(v)) > 1 && p.TotalDegree()*q.TotalDegree() > smallResult:
		return Shadow{inputs, v}.all(ctx)
	case len(inputs) == 1:
		return DiscriminantParts(ctx, p, v)
	}
	return ResultantParts(ctx, p, q, v)
}

func (s Shadow) all(ctx context.Context) ([]poly.Poly, error) {
	vars := s.Inputs[0].Vars()
	plain, onLine, err := s.OnLine(ctx, RandomLine(newElimination(s.V, s.Inputs...).random, vars))
	if errors.Is(err, ErrZero) {
		return []poly.Poly{poly.Int(vars, 0)}, nil
	}
	if err != nil || len(onLine) == 0 {
		return plain, err
	}
	powers := make([]int, len(onLine))
	for i, part := range onLine {
		powers[i] = part.Power
	}
	parts, err := s.Parts(ctx, powers)
	return append(parts, plain...), err
}
