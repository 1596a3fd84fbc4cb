package factor

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

var one = big.NewInt(1)

// GCD returns the greatest common divisor of p and q over the integers, so with the common factor of
// their coefficients. Its leading coefficient is positive, unless both are zero.
func GCD(p, q poly.Poly) poly.Poly {
	g, _ := GCDContext(context.Background(), p, q)
	return g
}

// GCDContext is GCD for long runs. It fails only if ctx ends.
func GCDContext(ctx context.Context, p, q poly.Poly) (poly.Poly, error) {
	g := newJob(ctx).gcd(p, q)
	if err := ctx.Err(); err != nil {
		return poly.Poly{}, err
	}
	return g, nil
}

// gcd returns some common divisor even if the job is stopped.
func (j *job) gcd(p, q poly.Poly) poly.Poly {
	if p.IsZero() || q.IsZero() {
		sum := p.Add(q)
		return sum.Scale(big.NewInt(int64(sum.Lead().Sign())))
	}
	pLowest, qLowest := lowestExponents(p), lowestExponents(q)
	lowest := make([]int, len(pLowest))
	for v := range lowest {
		lowest[v] = min(pLowest[v], qLowest[v])
	}
	common := monomial(lowest).Scale(new(big.Int).GCD(nil, nil, p.Content(), q.Content()))
	if len(p.Terms()) == 1 || len(q.Terms()) == 1 {
		return common
	}
	p, q = quotient(p, monomial(pLowest)), quotient(q, monomial(qLowest))
	x := mainVariable(p, q)
	if x < 0 {
		return common
	}
	content := j.gcdOfAll(append(p.Coeffs(x), q.Coeffs(x)...)).Normal()
	return common.Mul(content).Mul(j.gcdOfPrimitiveParts(p, q, x))
}

// content returns the greatest common divisor of the coefficients of p in x.
func (j *job) content(p poly.Poly, x int) poly.Poly { return j.gcdOfAll(p.Coeffs(x)) }

// gcdOfAll starts with the shortest of ps, not all of which are zero, since the result is mostly a number.
func (j *job) gcdOfAll(ps []poly.Poly) poly.Poly {
	slices.SortStableFunc(ps, func(a, b poly.Poly) int { return len(a.Terms()) - len(b.Terms()) })
	g := poly.Int(ps[0].Vars(), 0)
	for _, p := range ps {
		if g = j.gcd(g, p); g.IsConst() && g.Lead().BitLen() == 1 {
			break
		}
	}
	return g
}

// gcdOfPrimitiveParts returns, in normal form, the product of the common factors of p and q that use x.
//
// An image that keeps the degree of p in x has a gcd of at least the true degree. So a common divisor
// of that degree, primitive in x, is the greatest.
func (j *job) gcdOfPrimitiveParts(p, q poly.Poly, x int) poly.Poly {
	for p.Degree(x) > 0 && q.Degree(x) > 0 && !j.stopped() {
		f := j.nextField()
		point := j.randomPoint(f, p.Vars())
		pImage := reduce(f, p).line(x, point)
		if pImage.Degree() < p.Degree(x) {
			continue
		}
		degree := f.GCD(pImage, reduce(f, q).line(x, point)).Degree()
		if degree == 0 {
			break
		}
		var scaled poly.Poly
		switch degree {
		case p.Degree(x):
			scaled = p
		case q.Degree(x):
			scaled = q
		default:
			var ok bool
			if scaled, ok = j.scaledGCD(p, q, x, degree); !ok {
				continue
			}
		}
		if g := quotient(scaled, j.content(scaled, x)).Normal(); divides(g, q) && divides(g, p) {
			return g
		}
	}
	return poly.Int(p.Vars(), 1)
}

func divides(divisor, p poly.Poly) bool {
	_, ok := p.Div(divisor)
	return ok
}

// scaledGCD recovers the multiple of the gcd whose leading coefficient in x is the gcd of those of p and q.
func (j *job) scaledGCD(p, q poly.Poly, x, degree int) (poly.Poly, bool) {
	lead := j.gcd(leadingCoefficient(p, x), leadingCoefficient(q, x))
	s := newShape(x, degree, p, q)
	return j.recoverPoly(s, func(f zp.Field) sampler {
		pImage, qImage, leadImage := reduce(f, p), reduce(f, q), reduce(f, lead)
		return func(point []uint64) (plane, bool) {
			pPlane, qPlane, leadPlane := pImage.plane(x, s.y, point), qImage.plane(x, s.y, point), leadImage.plane(x, s.y, point)
			return j.interpolate(f, s.yDegree(), nil, func(y uint64) ([]uint64, bool) {
				g := f.GCD(pPlane.at(f, y), qPlane.at(f, y))
				scaled := f.PolyScale(g, leadPlane.at(f, y).Lead())
				return scaled, scaled.Degree() == degree
			})
		}
	})
}
