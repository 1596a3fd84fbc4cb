package table

import (
	"math"
	"math/big"

	"github.com/rootgen/rootgen/analyze/poly"
)

// Each slab holds on a cube 2^-20 wider than its own, which has at least a quarter of a cell's width. A point's
// coordinates are rounded by less than 2^-27 of that quarter at maxDepth. On the wider cube a monomial of degree
// up to maxDegree is below slack, and the rest of slack covers the roundings of the bounds themselves.
const (
	maxDegree = 500
	slack     = 1 + 0x1p-10
)

// roundoff is twice the unit roundoff of float64.
const roundoff = 0x1p-52

// An exactModel is a positive multiple of a polynomial, in coordinates that run from -1 to 1 on a cell.
type exactModel struct {
	degree int
	coefs  []big.Int
}

func (l *layout) exactModel(p poly.Poly) exactModel {
	m := exactModel{p.TotalDegree(), make([]big.Int, l.sizes[p.TotalDegree()])}
	for _, t := range p.Terms() {
		var exp [3]int
		copy(exp[:], t.Exp)
		m.coefs[l.index[exp]].Set(t.Coef)
	}
	return m
}

// substituted puts (centre + radius × w)/den for the variable of an axis, and clears the denominator.
func (l *layout) substituted(m exactModel, axis int, centre, radius, den *big.Int) exactModel {
	dens, radii := powers(den, m.degree), powers(radius, m.degree)
	coefs, product := make([]big.Int, len(m.coefs)), new(big.Int)
	l.eachLine(axis, m.degree, func(line []int32) {
		for k, i := range line {
			coefs[i].Mul(&m.coefs[i], dens[m.degree-k])
		}
		for k, i := range line {
			for j := len(line) - 2; j >= k; j-- {
				coefs[line[j]].Add(&coefs[line[j]], product.Mul(centre, &coefs[line[j+1]]))
			}
			coefs[i].Set(product.Mul(&coefs[i], radii[k]))
		}
	})
	return exactModel{m.degree, coefs}
}

func powers(x *big.Int, degree int) []*big.Int {
	powers := []*big.Int{big.NewInt(1)}
	for k := range degree {
		powers = append(powers, new(big.Int).Mul(powers[k], x))
	}
	return powers
}

// A taylorModel is within err × slack of a positive multiple of a boundary polynomial on a cell, whose
// coordinates run from -1 to 1. Products are wrapped in float64() so that no machine fuses them.
type taylorModel struct {
	source int // which boundary polynomial
	degree int
	coefs  []float64
	norm   float64 // Σ |coefs|
	err    float64
}

// rounded returns the model of an exact one, scaled to coefficients below 1.
func (l *layout) rounded(source int, exact exactModel) taylorModel {
	bits := 0
	for i := range exact.coefs {
		bits = max(bits, exact.coefs[i].BitLen())
	}
	m := taylorModel{source: source, degree: exact.degree, coefs: make([]float64, len(exact.coefs))}
	for i := range m.coefs {
		c := new(big.Float).SetPrec(64).SetInt(&exact.coefs[i])
		m.coefs[i], _ = c.SetMantExp(c, -bits).Float64()
	}
	// The constant covers underflow here and in all halves of the cell: it stays in err, and
	// halving never enlarges an error.
	m.norm = sumOfSizes(m.coefs)
	m.err = float64(m.norm*roundoff) + 0x1p-900
	return l.truncated(m, closely)
}

// The shares of a model's norm that are negligible, if it is to be halved many times or only a few.
const (
	closely = 0x1p-44
	roughly = 0x1p-12
)

// truncated moves the highest degrees into the error while they are negligible.
func (l *layout) truncated(m taylorModel, negligible float64) taylorModel {
	m.norm = sumOfSizes(m.coefs)
	for allowed := float64(m.norm * negligible); m.degree > 2; m.degree-- {
		top := sumOfSizes(m.coefs[l.sizes[m.degree-1]:])
		if allowed -= top; allowed < 0 {
			break
		}
		m.coefs, m.err = m.coefs[:l.sizes[m.degree-1]], m.err+top
	}
	return m
}

// half returns the model on the lower or upper half of its cell along an axis: p((w ± 1)/2).
//
// Each new coefficient is a sum that nests at most degree+1 additions, and the magnitudes of all their
// terms add up to the old norm.
func (l *layout) half(m taylorModel, axis int, upper bool) taylorModel {
	step := -0.5
	if upper {
		step = 0.5
	}
	coefs, along := make([]float64, len(m.coefs)), make([]float64, m.degree+1)
	l.eachLine(axis, m.degree, func(line []int32) {
		for k, i := range line {
			along[k] = m.coefs[i]
		}
		scale := 1.0
		for k, i := range line {
			carried := along[len(line)-1]
			for j := len(line) - 2; j >= k; j-- {
				carried = along[j] + float64(step*carried)
				along[j] = carried
			}
			coefs[i], scale = along[k]*scale, scale/2
		}
	})
	m.coefs, m.err = coefs, m.err+float64(float64(m.degree+2)*roundoff*m.norm)
	return l.truncated(m, closely)
}

func sumOfSizes(coefs []float64) (sum float64) {
	for _, c := range coefs {
		sum += math.Abs(c)
	}
	return sum
}

// parts returns a model on each child of its cell.
func (l *layout) parts(m taylorModel) []taylorModel {
	parts := []taylorModel{m}
	for axis := range l.params {
		var lower, upper []taylorModel
		for _, part := range parts {
			lower, upper = append(lower, l.half(part, axis, false)), append(upper, l.half(part, axis, true))
		}
		parts = append(lower, upper...)
	}
	return parts
}

// splittingWork estimates the multiply-adds in a model's parts and their slabs.
func (l *layout) splittingWork(m taylorModel) float64 {
	return float64(int64(len(m.coefs)) * int64((m.degree+32)<<l.params) / 2)
}
