package hermite

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Minor returns the leading principal minor of the given size, factored into irreducibles.
//
// known lists distinct irreducible polynomials that may divide it: the guard, and the factors of other
// minors. Their powers are found on a random line, and only the cofactor is interpolated. Minor
// returns false, quickly, if that has more than maxTerms terms, or if its degrees leave room for many
// times more.
func (f Form) Minor(ctx context.Context, size int, known []poly.Poly, maxTerms int) (poly.Factored, bool, error) {
	if size == 0 {
		return poly.Factored{Sign: 1}, true, nil
	}
	d := newDeterminant(f.Entries, size, known)
	cofactor, ok, err := d.cofactor(ctx, maxTerms)
	if !ok || err != nil {
		return poly.Factored{}, false, err
	}
	minor, err := factor.IrreducibleContext(ctx, cofactor)
	if err != nil {
		return poly.Factored{}, false, err
	}
	for k, p := range d.known {
		if d.powers[k] > 0 {
			minor.Factors = append(minor.Factors, poly.Factor{Poly: p, Power: d.powers[k]})
		}
	}
	slices.SortFunc(minor.Factors, func(a, b poly.Factor) int { return poly.Compare(a.Poly, b.Poly) })
	return minor, true, nil
}

// Determinants returns the determinant of each form, factored, or false if Minor declines one.
// Each is a multiple of the trace form's, so each passes its factors on to the next.
func (a *Analysis) Determinants(ctx context.Context, maxTerms int) ([]poly.Factored, bool, error) {
	known, determinants := slices.Clone(a.Guard), make([]poly.Factored, len(a.Forms))
	for i, form := range a.Forms {
		var ok bool
		var err error
		if determinants[i], ok, err = form.Minor(ctx, len(form.Entries), known, maxTerms); !ok {
			return nil, false, err
		}
		for _, f := range determinants[i].Factors {
			known = append(known, f.Poly)
		}
	}
	return determinants, true, nil
}

// hasFactor reports whether the irreducible p divides the determinant.
func (m Matrix) hasFactor(p poly.Poly) bool {
	d := newDeterminant(m, len(m), []poly.Poly{p})
	d.findPowers(context.Background())
	return d.powers[0] > 0
}

// A determinant is a leading minor on its way to being a product of known factors and a cofactor.
type determinant struct {
	size, vars int
	entries    []poly.Poly // the lower triangle, row by row
	known      []poly.Poly
	powers     []int
	plan       *evaluation // of the entries and then of the known factors
	random     *rand.Rand
}

func newDeterminant(m Matrix, size int, known []poly.Poly) *determinant {
	d := &determinant{size: size}
	for i := range size {
		d.entries = append(d.entries, m[i][:i+1]...)
	}
	for _, p := range d.entries {
		d.vars = max(d.vars, p.Vars())
	}
	for _, p := range known {
		if p = p.Normal(); !p.IsConst() && !slices.ContainsFunc(d.known, p.Equal) {
			d.known = append(d.known, p)
		}
	}
	all := slices.Concat(d.entries, d.known)
	d.plan, d.powers, d.random = newEvaluation(d.vars, all), make([]int, len(d.known)), groebner.Random(all)
	return d
}

// value returns the determinant, as a quotient, from the values of the entries. It overwrites them.
func (d *determinant) value(f zp.Field, values []uint64) (numerator, denominator uint64) {
	// Step k leaves the Schur complement times the product of the pivots so far. A pivot that is zero by
	// chance makes the denominator zero; the leading minors themselves are not.
	product, denominator := uint64(1), uint64(1)
	for k := range d.size - 1 {
		pivot := values[k*(k+1)/2+k]
		denominator, product = f.Mul(denominator, product), f.Mul(product, pivot)
		for i := k + 1; i < d.size; i++ {
			row := values[i*(i+1)/2:]
			for j, negated := k+1, f.Neg(row[k]); j <= i; j++ {
				hi, lo := bits.Mul64(pivot, row[j])
				hi2, lo2 := bits.Mul64(negated, values[j*(j+1)/2+k])
				lo, carry := bits.Add64(lo, lo2, 0)
				row[j] = f.Reduce(hi+hi2+carry, lo)
			}
		}
	}
	return values[len(d.entries)-1], denominator
}

// onLine returns the determinant and the known factors on a random line: along axis, or in any
// direction if that is -1.
func (d *determinant) onLine(ctx context.Context, axis int) (f zp.Field, det zp.Poly, known []zp.Poly) {
	degree := poly.Poly.TotalDegree
	if axis >= 0 {
		degree = func(p poly.Poly) int { return p.Degree(axis) }
	}
	rowDegrees := make([]int, d.size)
	for i := range d.size {
		for j := range i + 1 {
			e := degree(d.entries[i*(i+1)/2+j])
			rowDegrees[i], rowDegrees[j] = max(rowDegrees[i], e), max(rowDegrees[j], e)
		}
	}
	bound := total(rowDegrees)
	for _, p := range d.known {
		bound = max(bound, degree(p))
	}
	f = zp.RandomPrime(d.random)
	point, direction := make([]uint64, d.vars), make([]uint64, d.vars)
	for v := range point {
		if point[v] = d.random.Uint64N(f.P); axis < 0 || v == axis {
			direction[v] = d.random.Uint64N(f.P)
		}
	}
	at := d.plan.modulo(f)
	nodes, samples := make([]uint64, bound+1), make([][]uint64, 1+len(d.known))
	for k := range nodes {
		if ctx.Err() != nil {
			return f, nil, nil
		}
		for v, x := range point {
			at.set(v, x)
			point[v] = f.Add(x, direction[v])
		}
		values := at.values()
		for i, value := range values[len(d.entries):] {
			samples[1+i] = append(samples[1+i], value)
		}
		numerator, denominator := d.value(f, values)
		nodes[k], samples[0] = uint64(k), append(samples[0], f.Mul(numerator, f.Inv(denominator)))
	}
	for i, p := range d.known {
		n := degree(p) + 1
		known = append(known, f.Interpolate(nodes[:n], samples[1+i][:n]))
	}
	return f, f.Interpolate(nodes, samples[0]), known
}

// findPowers sets the powers of the known factors, and returns the total degree of the cofactor.
func (d *determinant) findPowers(ctx context.Context) int {
	f, det, known := d.onLine(ctx, -1)
	for k, p := range known {
		for quotient, rest := f.DivRem(det, p); len(rest) == 0 && len(det) > 0; quotient, rest = f.DivRem(det, p) {
			det = quotient
			d.powers[k]++
		}
	}
	return det.Degree()
}

func (d *determinant) cofactor(ctx context.Context, maxTerms int) (poly.Poly, bool, error) {
	degree := d.findPowers(ctx)
	if d.size == 1 && ctx.Err() == nil {
		rest := d.entries[0]
		for k, p := range d.known {
			rest, _ = rest.Div(p.Pow(d.powers[k]))
		}
		return rest, len(rest.Terms()) <= maxTerms, nil
	}
	degrees := make([]int, d.vars)
	for v := range degrees {
		_, det, _ := d.onLine(ctx, v)
		degrees[v] = det.Degree()
		for k, p := range d.known {
			degrees[v] -= d.powers[k] * p.Degree(v)
		}
	}
	if err := ctx.Err(); err != nil {
		return poly.Poly{}, false, err
	}
	grid := newGrid(degrees, degree, max(min(maxTerms, maxGrid/sparseness)*sparseness, cheapGrid))
	if grid == nil {
		return poly.Poly{}, false, nil
	}
	var lift zp.Lift
	for stable := false; !stable; {
		f := zp.RandomPrime(d.random)
		if lift.Modulus().Sign() != 0 && f.FromInt(lift.Modulus()) == 0 {
			continue
		}
		coefs, err := d.image(ctx, f, grid)
		if err != nil {
			return poly.Poly{}, false, err
		}
		if len(slices.DeleteFunc(slices.Clone(coefs), func(c uint64) bool { return c == 0 })) > maxTerms {
			return poly.Poly{}, false, nil
		}
		stable = coefs != nil && lift.Add(f, coefs)
	}
	terms := make([]poly.Term, len(grid.exps))
	for k, c := range lift.Ints() {
		terms[k] = poly.Term{Coef: c, Exp: grid.exps[k]}
	}
	return poly.New(d.vars, terms), true, nil
}

// A grid may have sparseness times the terms that its polynomial may have, within these limits.
const (
	sparseness = 16
	cheapGrid  = 1 << 14
	maxGrid    = 1 << 22
)

// image returns the cofactor's coefficients modulo a prime, or nil if a divisor was zero by chance.
func (d *determinant) image(ctx context.Context, f zp.Field, g *grid) ([]uint64, error) {
	corner := make([]uint64, d.vars)
	for v := range corner {
		corner[v] = d.random.Uint64N(f.P)
	}
	values, divisors := make([]uint64, len(g.exps)), make([]uint64, len(g.exps))
	const chunk = 512
	shared := d.plan.modulo(f)
	err := parallel.Each(ctx, (len(values)+chunk-1)/chunk, func(job int) error {
		at := shared.fresh()
		for k := job * chunk; k < min(len(values), (job+1)*chunk); k++ {
			moved := k == job*chunk
			for v, e := range g.exps[k] {
				if moved = moved || e != g.exps[k-1][v]; moved {
					at.set(v, f.Add(corner[v], uint64(e)))
				}
			}
			entries := at.values()
			values[k], divisors[k] = d.value(f, entries)
			for i, e := range d.powers {
				divisors[k] = f.Mul(divisors[k], f.Pow(entries[len(d.entries)+i], uint64(e)))
			}
		}
		return nil
	})
	if err != nil || slices.Contains(divisors, 0) {
		return nil, err
	}
	f.InvertAll(divisors)
	for k, inverse := range divisors {
		values[k] = f.Mul(values[k], inverse)
	}
	g.interpolate(f, corner, values)
	return values, nil
}
