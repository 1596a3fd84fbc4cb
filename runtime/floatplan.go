package runtime

import (
	"math"
	"math/bits"
)

// A floatPlan counts from the signs of some polynomials and the inertia of matrices of others. It tries
// each in float64, and again in double words if that is too coarse.
//
// The count is (offset + the weights of the votes cast and of the negative eigenvalues) >> halvings.
type floatPlan struct {
	valueTable
	tests    []floatTest
	votes    []floatVote
	matrices []floatMatrix
	offset   int
	halvings uint
}

// A floatTest is a polynomial that must be non-zero.
type floatTest struct {
	value int32
	// For a positive and a negative value: it is outside the domain; it makes the count 0.
	outside, vetoes [2]bool
}

// A floatVote is cast when an odd number of the tests in its set of bits are negative. The bits after
// those of the tests stand for the matrices' determinants.
type floatVote struct {
	weight int
	tests  uint64
}

// A floatMatrix is symmetric. It lists its lower triangle by rows: k for polynomial k, and ^k for its negative.
type floatMatrix struct {
	weight, size int
	entries      []int32
}

// A floatScratch is the zeroed memory of one evaluation, which the caller keeps on its stack.
type floatScratch struct {
	monomials, values []ball
	words             []uint8 // for each value: how many words it has been computed in
	matrix            []ball
	rows              []inertiaRow
}

type floatEvaluation struct {
	floatScratch
	point          []float64
	wide           bool // values stand for a whole box
	monomialsWords uint8
}

// count returns the count at a point if it can prove it. With radii, the count is proved for every point
// that is no farther from it in each parameter.
func (p *floatPlan) count(point, radii []float64, scratch floatScratch) (int, bool) {
	e := floatEvaluation{scratch, point, radii != nil, 1}
	if !p.setMonomials(e.monomials, point, false) || e.wide && !p.setSpreads(e.monomials, radii) {
		return 0, false
	}
	var negatives uint64
	for i, t := range p.tests {
		v := p.valueIn(&e, int(t.value), 1)
		if !(math.Abs(v.hi) > v.err) {
			v = p.valueIn(&e, int(t.value), 2)
		}
		sign := math.Float64bits(v.hi) >> 63
		if !(math.Abs(v.hi) > v.err) || t.outside[sign] {
			return 0, false
		}
		if t.vetoes[sign] {
			return 0, p.inDomain(&e, p.tests[i+1:])
		}
		negatives |= sign << i
	}
	total := p.offset
	for i := range p.matrices {
		m := &p.matrices[i]
		negative, ok := p.inertiaIn(&e, m, 1)
		if !ok {
			negative, ok = p.inertiaIn(&e, m, 2)
		}
		if !ok {
			return 0, false
		}
		total += m.weight * negative
		negatives |= uint64(negative&1) << (len(p.tests) + i)
	}
	for _, v := range p.votes {
		total += v.weight * (bits.OnesCount64(negatives&v.tests) & 1)
	}
	return total >> p.halvings, true
}

// inDomain reports whether it can prove the assumptions among the tests.
func (p *floatPlan) inDomain(e *floatEvaluation, tests []floatTest) bool {
	for _, t := range tests {
		if t.outside[0] || t.outside[1] {
			v := p.valueIn(e, int(t.value), 2)
			if !(math.Abs(v.hi) > v.err) || t.outside[math.Float64bits(v.hi)>>63] {
				return false
			}
		}
	}
	return true
}

// valueIn returns polynomial k in at least the given words. The slack in its err exceeds its low word
// wherever hi is about as small as err, so that comparing the two proves a sign.
func (p *floatPlan) valueIn(e *floatEvaluation, k int, words uint8) *ball {
	v := &e.values[k]
	if e.words[k] >= words {
		return v
	}
	if e.monomialsWords < words {
		e.monomialsWords = words
		p.setMonomials(e.monomials, e.point, true)
	}
	if e.words[k] = words; words == 1 {
		*v = p.value(k, e.monomials)
	} else {
		*v = p.preciseValue(k, e.monomials)
	}
	if e.wide {
		v.err += p.spread(k, e.monomials)
	}
	return v
}

func (p *floatPlan) inertiaIn(e *floatEvaluation, m *floatMatrix, words uint8) (negative int, ok bool) {
	entries := m.entries
	for i := 0; i < m.size; i++ {
		row := e.matrix[i*m.size:][:i+1]
		for j := range row {
			if k := int(entries[j]); k >= 0 {
				row[j] = *p.valueIn(e, k, words)
			} else {
				v := p.valueIn(e, ^k, words)
				row[j] = ball{v.negative(), v.err}
			}
			if words == 1 {
				row[j].err += math.Abs(row[j].lo)
			}
		}
		entries = entries[i+1:]
	}
	return negativeEigenvalues(e.matrix, e.rows[:m.size], words == 2)
}
