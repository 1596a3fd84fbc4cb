package derive

import (
	"math/bits"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/unexpanded/tape"
)

// maxLaplace is the largest matrix of polynomials whose determinant is expanded by minors, which needs
// no division and rounds well.
const maxLaplace = 5

func negated(p polynomial) polynomial {
	p = slices.Clone(p)
	for i := range p {
		p[i].coef = p[i].coef.Neg()
	}
	return p
}

// minors returns a function that gives the minor of a matrix's last rows in a set of columns, on the
// circles of the given angles.
func (r *ring) minors(matrix [][]polynomial, cosines []int) func(columns uint) polynomial {
	known := map[uint]polynomial{0: constant(tape.One)}
	var minor func(uint) polynomial
	minor = func(columns uint) polynomial {
		p, ok := known[columns]
		if ok {
			return p
		}
		total, entries := r.newSum(), matrix[len(matrix)-bits.OnesCount(columns)]
		for rest := columns; rest != 0; rest &= rest - 1 {
			j := bits.TrailingZeros(rest)
			entry := entries[j]
			if bits.OnesCount(columns^rest)%2 == 1 {
				entry = negated(entry)
			}
			if len(entry) > 0 {
				total.add(entry, minor(columns&^(1<<j)))
			}
		}
		known[columns] = total.onCircles(cosines)
		return known[columns]
	}
	return minor
}

func (r *ring) determinant(matrix [][]polynomial) polynomial {
	return r.minors(matrix, nil)(1<<len(matrix) - 1)
}

// resultant returns that of two polynomials, given by their coefficients in rising order, of which leading ones
// may be zero. It is the determinant of Bézout's rows, followed by shifts of the shorter polynomial.
func (r *ring) resultant(f, g []polynomial) polynomial {
	if len(f) < len(g) {
		f, g = g, f
	}
	size, shift := len(f)-1, len(f)-len(g)
	raised := append(make([]polynomial, shift), g...)
	var matrix [][]polynomial
	for split := size; split > shift; split-- { // each one's part from split up, times the other's lower part
		entries := make([]polynomial, size)
		for j := range entries {
			total := r.newSum()
			for high := split; high <= size; high++ {
				if low := j + split - high; 0 <= low && low < split {
					bracket := r.newSum().add(raised[high], f[low]).add(negated(f[high]), raised[low]).total()
					total.add(bracket, constant(tape.One))
				}
			}
			entries[j] = total.total()
		}
		matrix = append(matrix, entries)
	}
	for i := range shift {
		matrix = append(matrix, slices.Concat(make([]polynomial, i), g, make([]polynomial, shift-1-i)))
	}
	return r.determinant(matrix)
}

// byPowers returns p's coefficients as a polynomial in variable v, up to at least the given power.
func (r *ring) byPowers(p polynomial, v, degree int) []polynomial {
	coeffs := make([]polynomial, max(degree, r.degreeIn(p, only(v)))+1)
	for _, t := range p {
		k := r.monomials[t.monomial].exp[v]
		coeffs[k] = append(coeffs[k], term{r.over(t.monomial, r.power(v, k)), t.coef})
	}
	return coeffs
}

// inPowers returns the polynomial in variable v with the given coefficients.
func (r *ring) inPowers(coeffs []tape.Value, v int) (p polynomial) {
	for k, c := range coeffs {
		if c != tape.Zero {
			p = append(p, term{r.power(v, k), c})
		}
	}
	return p
}

func (r *ring) degreeIn(p polynomial, vars set) (degree int) {
	list := vars.list()
	for _, t := range p {
		own := 0
		for _, v := range list {
			own += r.monomials[t.monomial].exp[v]
		}
		degree = max(degree, own)
	}
	return degree
}

// factorOut writes p as variable v times a quotient, plus a rest without v.
func (r *ring) factorOut(p polynomial, v int) (quotient, rest polynomial) {
	for _, t := range p {
		if r.monomials[t.monomial].vars.has(v) {
			quotient = append(quotient, term{r.over(t.monomial, r.variable(v)), t.coef})
		} else {
			rest = append(rest, t)
		}
	}
	return quotient, rest
}

// homogenized puts images[i]/den for the i-th of the variables, and multiplies by den to the given power,
// which is at least p's degree in them.
func (r *ring) homogenized(p polynomial, vars []int, images []polynomial, den polynomial, degree int, cosines []int) polynomial {
	if degree == 0 || len(p) == 0 {
		return p
	}
	total := r.newSum()
	for i, v := range vars {
		var with polynomial
		with, p = r.factorOut(p, v)
		total.add(r.homogenized(with, vars, images, den, degree-1, cosines), images[i])
	}
	return total.add(r.homogenized(p, vars, images, den, degree-1, cosines), den).onCircles(cosines)
}
