package table

import "math"

// A slab holds all zeros of a polynomial on a cell: they satisfy lo <= normal·z <= hi.
type slab struct {
	normal [3]float64
	lo, hi float64
}

func (s slab) reach() float64 { return float64(sumOfSizes(s.normal[:]) * slack) }

// empty reports whether the slab misses the cell.
func (s slab) empty() bool { return s.lo > s.reach() || s.hi < -s.reach() }

// share estimates how much of the cell the slab takes.
func (s slab) share() float64 {
	if s.empty() {
		return 0
	}
	if s.reach() == 0 {
		return 1
	}
	below := func(height float64) float64 {
		t := float64((min(max(height/s.reach(), -1), 1) + 1) / 2)
		return float64(t * t * (3 - float64(2*t)))
	}
	return below(s.hi) - below(s.lo)
}

// thinnestSlab encloses the zeros of a model. The zeros of p are among those of p × (1 - tilt·z) for any
// tilt, and a good one cancels the second-order terms that do not bend the surface itself.
func (l *layout) thinnestSlab(m taylorModel) slab {
	best := l.slabOf(m, [3]float64{})
	if best.empty() || m.degree < 2 {
		return best
	}
	gradient, steepest := m.coefs[1:1+l.params], 0
	for axis, g := range gradient {
		if math.Abs(g) > math.Abs(gradient[steepest]) {
			steepest = axis
		}
	}
	second := func(axis int) float64 { return m.coefs[l.raised[axis][1+steepest]] }
	var straightening, levelling [3]float64
	along := second(steepest) / gradient[steepest]
	for axis, g := range gradient {
		straightening[axis] = (second(axis) - float64(g*along)) / gradient[steepest]
		levelling[axis] = g / m.coefs[0] / 2
	}
	straightening[steepest] = along
	for _, tilt := range [][3]float64{straightening, levelling} {
		if !best.empty() && sumOfSizes(tilt[:]) < 1 {
			if s := l.slabOf(m, tilt); s.empty() || s.share() < best.share() {
				best = s
			}
		}
	}
	return best
}

// slabOf bounds all terms of m × (1 - tilt·z) but the linear ones, for Σ|tilt| < 1. Each coefficient
// takes at most six roundings, and the factor is below 2 × slack.
func (l *layout) slabOf(m taylorModel, tilt [3]float64) slab {
	coefs := m.coefs
	if tilt != [3]float64{} {
		coefs = append(make([]float64, 0, l.sizes[m.degree+1]), m.coefs...)[:l.sizes[m.degree+1]]
		for axis := range l.params {
			for i, c := range m.coefs {
				coefs[l.raised[axis][i]] -= float64(tilt[axis] * c)
			}
		}
	}
	var s slab
	copy(s.normal[:], coefs[1:1+l.params])
	rise := float64(2*slack*m.err) + float64(16*roundoff*m.norm)
	fall := rise
	for i := 1 + l.params; i < len(coefs); i++ {
		c, exp := coefs[i], &l.exponents[i]
		if (exp[0]|exp[1]|exp[2])&1 == 1 {
			rise, fall = rise+math.Abs(c), fall+math.Abs(c)
		} else if c > 0 { // a square is never negative
			rise += c
		} else {
			fall -= c
		}
	}
	s.lo, s.hi = -coefs[0]-float64(rise*slack), -coefs[0]+float64(fall*slack)
	return s
}
