package factor

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// split returns the irreducible factors of p, which is square-free and primitive in x.
//
// It factors the image of p at an integer point that keeps its degree in x. A factor of p whose image is
// irreducible is so itself, and by Hilbert's theorem nearly every point has only such images. If an
// irreducible image belongs to no factor, split starts again at a point from a wider range.
func (j *job) split(p poly.Poly, x int) []poly.Poly {
	var factors []poly.Poly
	for reach := int64(1 << 7); p.Degree(x) > 1 && !j.stopped(); reach = min(4*reach, 1<<60) {
		point := make([]*big.Int, p.Vars())
		for v := range point {
			point[v] = big.NewInt(reach + j.random.Int64N(reach))
		}
		line := integerLine(p, x, point)
		if line.lead().Sign() == 0 || !line.isSquareFreeModulo(j.nextField()) {
			continue
		}
		images := j.zassenhaus(line.primitive())
		slices.SortStableFunc(images, func(a, b dense) int { return len(a) - len(b) })
		for ; len(images) > 1; images = images[1:] {
			f, ok := j.liftFactor(p, x, point, images[0])
			if !ok {
				break
			}
			rest, ok := p.Div(f)
			if !ok {
				break
			}
			factors, p = append(factors, f), rest
		}
		if len(images) == 1 {
			break
		}
	}
	return append(factors, p)
}

// integerLine returns the coefficients in x, the leading one even if zero, of p at point.
func integerLine(p poly.Poly, x int, point []*big.Int) dense {
	powers := make([][]*big.Int, len(point))
	for v := range powers {
		powers[v] = []*big.Int{one}
		for k := 0; v != x && k < p.Degree(v); k++ {
			powers[v] = append(powers[v], new(big.Int).Mul(powers[v][k], point[v]))
		}
	}
	line, value := newDense(p.Degree(x)+1), new(big.Int)
	for _, t := range p.Terms() {
		value.Set(t.Coef)
		for v, e := range t.Exp {
			if v != x && e > 0 {
				value.Mul(value, powers[v][e])
			}
		}
		line[t.Exp[x]].Add(line[t.Exp[x]], value)
	}
	return line
}

// liftFactor returns a candidate for the factor of p whose image at start is a multiple of seed.
func (j *job) liftFactor(p poly.Poly, x int, start []*big.Int, seed dense) (poly.Poly, bool) {
	s := newShape(x, len(seed)-1, p)
	if s.y == none {
		return s.assemble([][]int{make([]int, p.Vars())}, seed), true
	}
	scaled, ok := j.recoverPoly(s, func(f zp.Field) sampler {
		b := branch{j, reduce(f, p), x, make([]uint64, len(start)), f.Monic(f.PolyFromInts(seed))}
		for v, c := range start {
			b.point[v] = f.FromInt(c)
		}
		return func(point []uint64) (plane, bool) {
			for v, value := range point {
				if v == x || v == s.y || s.degrees[v] == 0 || value == b.point[v] {
					continue
				}
				along, ok := b.along(v)
				if !ok {
					return nil, false
				}
				b.point[v], b.factor = value, f.Monic(along.at(f, value))
			}
			return b.along(s.y)
		}
	})
	if !ok {
		return poly.Poly{}, false
	}
	return quotient(scaled, j.content(scaled, x)), true
}

// A branch follows one factor of a polynomial modulo a prime from point to point, along the axes.
type branch struct {
	*job
	image
	x      int
	point  []uint64
	factor zp.Poly // monic; the factor's image at point
}

// along returns the factor in x and v, with the leading coefficient in x of the whole polynomial, by
// Hensel lifting. The first zero Taylor coefficient is taken for the end; if none comes, there is no factor.
func (b *branch) along(v int) (plane, bool) {
	f := b.field
	whole := b.plane(b.x, v, b.point).shift(f, b.point[v])
	top := len(whole[0]) - 1
	if whole[0][top] == 0 || b.factor.Degree() < 1 {
		return nil, false
	}
	g, h := []zp.Poly{b.factor}, []zp.Poly{f.Quo(whole[0], b.factor)}
	common, inverse, _ := f.ExtendedGCD(h[0], g[0])
	if common.Degree() > 0 {
		return nil, false
	}
	scaled := plane{f.PolyScale(g[0], whole[0][top])}
	for k := 1; k <= len(whole) && !b.stopped(); k++ {
		var miss zp.Poly
		if k < len(whole) {
			miss = zp.Trim(whole[k])
		}
		for i := 1; i < k; i++ {
			miss = f.PolySub(miss, f.PolyMul(g[i], h[k-i]))
		}
		g = append(g, f.Rem(f.PolyMul(f.Rem(miss, g[0]), inverse), g[0]))
		h = append(h, f.Quo(f.PolySub(miss, f.PolyMul(g[k], h[0])), g[0]))
		row := make([]uint64, len(g[0]))
		for i := range min(k+1, len(whole)) {
			f.AddMultiple(row, g[k-i], whole[i][top])
		}
		if len(zp.Trim(row)) == 0 {
			return scaled.shift(f, f.Neg(b.point[v])), true
		}
		scaled = append(scaled, row)
	}
	return nil, false
}
