package factor

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// none stands for the second variable of a polynomial that has only one.
const none = -1

func (j *job) nextField() zp.Field {
	j.primes++
	return zp.Prime(j.primes - 1)
}

func (j *job) randomPoint(f zp.Field, vars int) []uint64 {
	point := make([]uint64, vars)
	for v := range point {
		point[v] = j.random.Uint64N(f.P)
	}
	return point
}

// An image is a polynomial modulo a prime.
type image struct {
	field    zp.Field
	terms    []poly.Term
	residues []uint64
	degrees  []int
}

func reduce(f zp.Field, p poly.Poly) image {
	m := image{f, p.Terms(), make([]uint64, len(p.Terms())), make([]int, p.Vars())}
	for i, t := range m.terms {
		m.residues[i] = f.FromInt(t.Coef)
		for v, e := range t.Exp {
			m.degrees[v] = max(m.degrees[v], e)
		}
	}
	return m
}

// line returns the polynomial in x that is left when the other variables are set as in point.
func (m image) line(x int, point []uint64) zp.Poly { return zp.Trim(m.plane(x, none, point)[0]) }

// plane returns the polynomial in x and y that is left when the other variables are set as in point.
func (m image) plane(x, y int, point []uint64) plane {
	f, powers, rows := m.field, make([][]uint64, len(point)), 1
	for v, degree := range m.degrees {
		if v == y {
			rows = degree + 1
		} else if v != x {
			powers[v] = append(make([]uint64, 0, degree+1), 1)
			for k := range degree {
				powers[v] = append(powers[v], f.Mul(powers[v][k], point[v]))
			}
		}
	}
	result := newPlane(rows, m.degrees[x]+1)
	for i, t := range m.terms {
		value, row := m.residues[i], result[0]
		for v, e := range t.Exp {
			if v == y {
				row = result[e]
			} else if v != x && e > 0 {
				value = f.Mul(value, powers[v][e])
			}
		}
		row[t.Exp[x]] = f.Add(row[t.Exp[x]], value)
	}
	return result
}

// A plane is a polynomial in y whose coefficients are vectors of one length, mostly polynomials in x.
// It has at least one row, and row k multiplies the k-th power of y.
type plane [][]uint64

func newPlane(rows, width int) plane {
	return slices.Collect(slices.Chunk(make([]uint64, rows*width), width))
}

// at returns the value at y, without its last entries if they are zero.
func (p plane) at(f zp.Field, y uint64) zp.Poly {
	value, power := make([]uint64, len(p[0])), uint64(1)
	for _, row := range p {
		f.AddMultiple(value, row, power)
		power = f.Mul(power, y)
	}
	return zp.Trim(value)
}

// shift replaces y by y + offset, in place.
func (p plane) shift(f zp.Field, offset uint64) plane {
	for from := range p {
		for k := len(p) - 2; k >= from; k-- {
			f.AddMultiple(p[k], p[k+1], offset)
		}
	}
	return p
}

// A sample is the value of a plane at one point.
type sample struct {
	at    uint64
	value []uint64
}

// interpolate finds a plane of at most the given degree by Newton's method, from a known sample if
// there is one and from values at random points, until it predicts one. It may overwrite the values.
func (j *job) interpolate(f zp.Field, degree int, known *sample, value func(y uint64) ([]uint64, bool)) (plane, bool) {
	var result plane
	for nodes := (zp.Poly{1}); len(result) <= degree; known = nil {
		if known == nil {
			known = &sample{at: j.random.Uint64N(f.P)}
			var ok bool
			if known.value, ok = value(known.at); !ok || j.stopped() {
				return nil, false
			}
		}
		miss := known.value
		if len(result) > 0 {
			if f.AddMultiple(miss, result.at(f, known.at), f.P-1); len(zp.Trim(miss)) == 0 {
				break
			}
		}
		result = append(result, make([]uint64, len(miss)))
		scale := f.Inv(f.Eval(nodes, known.at))
		for k, c := range nodes {
			f.AddMultiple(result[k], miss, f.Mul(c, scale))
		}
		nodes = f.PolyMul(nodes, zp.Poly{f.Neg(known.at), 1})
	}
	return result, true
}
