package factor

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A shape bounds a polynomial that is to be recovered: dense in x and y, sparse in the other variables.
type shape struct {
	x, y    int
	degrees []int // by variable; exact for x
	bits    int   // of a coefficient
}

// newShape bounds a divisor of all of ps, of the given degree in x, times a divisor of the leading
// coefficient of each cofactor. Its Mahler measure is at most that of any p, so at most p's Euclidean
// norm, and no coefficient exceeds the measure times 2 to the sum of the degrees.
func newShape(x, degree int, ps ...poly.Poly) shape {
	s := shape{x: x, y: none, degrees: make([]int, ps[0].Vars())}
	for _, t := range ps[0].Terms() {
		s.bits = max(s.bits, t.Coef.BitLen())
	}
	s.bits += bits.Len(uint(len(ps[0].Terms())))
	for v := range s.degrees {
		s.degrees[v] = ps[0].Degree(v)
		s.bits += s.degrees[v]
		for _, p := range ps[1:] {
			s.degrees[v] = min(s.degrees[v], p.Degree(v))
		}
		if v != x && s.degrees[v] > s.yDegree() {
			s.y = v
		}
	}
	s.degrees[x] = degree
	return s
}

func (s shape) yDegree() int {
	if s.y == none {
		return 0
	}
	return s.degrees[s.y]
}

func (s shape) width() int { return (s.degrees[s.x] + 1) * (s.yDegree() + 1) }

// A sampler returns the wanted polynomial in x and y where the other variables are set as in point.
// It fails at unlucky points and primes.
type sampler func(point []uint64) (plane, bool)

// Recover finds a polynomial from its values modulo primes, in time that depends on its number of terms. It takes
// bounds on its degrees and on the bits of its coefficients. The result is only likely to be right, so check it.
// It fails if a value does, or if ctx ends.
func Recover(ctx context.Context, degrees []int, bits int, values func(zp.Field) func(point []uint64) (uint64, bool)) (poly.Poly, bool) {
	vars := len(degrees) // and one more, of degree 0, to be dense in
	p, ok := newJob(ctx).recoverPoly(shape{vars, none, append(slices.Clone(degrees), 0), bits}, func(f zp.Field) sampler {
		at := values(f)
		return func(point []uint64) (plane, bool) {
			value, ok := at(point[:vars])
			return plane{{value}}, ok
		}
	})
	same := make([]int, vars)
	for v := range same {
		same[v] = v
	}
	return p.Rename(vars, same), ok
}

// recoverPoly finds a polynomial from its samplers by Zippel's method, and lifts it until a prime
// changes nothing. The result is only likely to be right.
func (j *job) recoverPoly(s shape, samplerFor func(zp.Field) sampler) (poly.Poly, bool) {
	var lift zp.Lift
	var support [][]int
	for lift.Modulus().BitLen() <= s.bits+1 {
		f := j.nextField()
		r := recovery{j, s, f, samplerFor(f)}
		var residues []uint64
		var ok bool
		if point := j.randomPoint(f, len(s.degrees)); support == nil {
			support, residues, ok = r.findSupport(point)
		} else {
			residues, ok = r.onSupport(support, point, len(point))
		}
		if !ok {
			return poly.Poly{}, false
		}
		if lift.Add(f, residues) {
			break
		}
	}
	p := s.assemble(support, lift.Ints())
	return p, p.Degree(s.x) == s.degrees[s.x]
}

// assemble builds the polynomial that has, for each monomial of support, a dense block of coefs.
func (s shape) assemble(support [][]int, coefs []*big.Int) poly.Poly {
	var terms []poly.Term
	for i, c := range coefs {
		if c.Sign() == 0 {
			continue
		}
		exp, within := slices.Clone(support[i/s.width()]), i%s.width()
		if exp[s.x] = within % (s.degrees[s.x] + 1); s.y != none {
			exp[s.y] = within / (s.degrees[s.x] + 1)
		}
		terms = append(terms, poly.Term{Coef: c, Exp: exp})
	}
	return poly.New(len(s.degrees), terms)
}

// A recovery interpolates modulo one prime.
type recovery struct {
	*job
	shape
	field  zp.Field
	sample sampler
}

// findSupport frees one variable after the other from its value in point. It returns the monomials in
// the variables other than x and y, and their blocks of coefficients.
func (r recovery) findSupport(point []uint64) (support [][]int, blocks []uint64, ok bool) {
	support = [][]int{make([]int, len(point))}
	if blocks, ok = r.onSupport(support, point, 0); !ok {
		return nil, nil, false
	}
	for v, degree := range r.degrees {
		if v == r.x || v == r.y || degree == 0 {
			continue
		}
		byPower, ok := r.interpolate(r.field, degree, &sample{point[v], blocks}, func(value uint64) ([]uint64, bool) {
			point[v] = value
			return r.onSupport(support, point, v)
		})
		if !ok {
			return nil, nil, false
		}
		before := support
		support, blocks = nil, nil
		for power, row := range byPower {
			for i, exp := range before {
				if block := row[i*r.width():][:r.width()]; len(zp.Trim(block)) > 0 {
					exp = slices.Clone(exp)
					exp[v] = power
					support, blocks = append(support, exp), append(blocks, block...)
				}
			}
		}
	}
	return support, blocks, len(support) > 0
}

// onSupport returns the blocks of the monomials of support, which are in the variables before free,
// where the later variables are set as in point.
//
// At the k-th power of a random point, the value is the sum of the blocks times the k-th powers of their
// monomials' values: a transposed Vandermonde system.
func (r recovery) onSupport(support [][]int, point []uint64, free int) ([]uint64, bool) {
	f, base, nodes := r.field, r.randomPoint(r.field, free), make([]uint64, len(support))
	for i, exp := range support {
		nodes[i] = 1
		for v, value := range base {
			nodes[i] = f.Mul(nodes[i], f.Pow(value, uint64(exp[v])))
		}
	}
	point = append(slices.Clone(base), point[free:]...)
	values := newPlane(r.width(), len(support))
	for i := range support {
		rows, ok := r.sample(point)
		if !ok || r.stopped() {
			return nil, false
		}
		for k, row := range rows {
			for e, c := range row {
				values[k*(r.degrees[r.x]+1)+e][i] = c
			}
		}
		for v := range base {
			point[v] = f.Mul(point[v], base[v])
		}
	}
	blocks := make([]uint64, 0, len(support)*r.width())
	for i, basis := range f.LagrangeBasis(nodes) {
		scale := f.Mul(basis.Weight, f.Inv(nodes[i]))
		for _, value := range values {
			blocks = append(blocks, f.Mul(scale, f.InnerProduct(basis.Poly, value)))
		}
		if r.stopped() {
			return nil, false
		}
	}
	return blocks, true
}
