package runtime

import "math"

// Roots are isolated in float64 wherever that can prove them. Where it cannot, the interval is cut at the
// working precision, until the polynomial of each part is tame enough for float64.

// rootRegisters describes the registers of an isolation: the roots, then a stack of frames. A frame is a
// polynomial in u > 0 by rising powers, followed by the four numbers that map u to the unknown.
type rootRegisters struct {
	first, count, degree, current int32
	wanted                        bool // the roots themselves, and not just their number
}

const (
	maxZooms  = 100 // enough for the roots that rounding a singular point to float64 leaves
	maxDegree = 256
)

func (r rootRegisters) frameSize() int32 { return r.degree + 5 }

// isolate reads the first free register, the degree, whether the roots are wanted (1) or the complex ones (2), and the pieces.
func (m *machine) isolate(at int) (next int, ok bool) {
	var header [4]int32
	for i := range header {
		header[i], at = m.word(at)
	}
	m.roots = rootRegisters{first: header[0], degree: header[1], wanted: header[2] != 0}
	frame := m.roots.first + m.roots.degree
	for piece := int32(0); piece < header[3]; piece++ {
		for i := int32(0); i < m.roots.frameSize(); i++ {
			x, negated, next := m.operand(at)
			m.copy(frame+i, x, negated)
			at = next
		}
		if header[2] == 2 {
			return at, m.isolateComplex(frame)
		} else if !m.zoom(frame, 1, 2*splitAt) {
			return at, false
		}
	}
	return at, true
}

// zoom cuts at u = at. The middle of a right part is then near u = 2, and that of a left one near 1/2, so each cut
// gains a bit. Cuts at 1 would follow a root's continued fraction, whose terms may be huge.
func (m *machine) zoom(frame int32, depth int, at float64) bool {
	other := frame + m.roots.frameSize()
	for zooms := 0; zooms < maxZooms; zooms++ {
		changes := m.signChanges(frame)
		if changes <= 0 || changes == 1 && !m.roots.wanted {
			m.roots.count += int32(max(0, changes))
			return changes >= 0
		}
		before := m.roots.count
		if m.roots.degree <= 16 && m.shortRootsInFloats(frame) || m.roots.degree > 16 && m.longRootsInFloats(frame) {
			return true
		}
		if m.roots.count = before; depth == isolationDepth {
			return false
		}
		m.cut(frame, other, at)
		otherAt := splitAt
		if at = 4 * splitAt; m.signChanges(other) > m.signChanges(frame) {
			at, otherAt = otherAt, at
			for i := int32(0); i < m.roots.frameSize(); i++ {
				m.copy(valueRegister, frame+i, false)
				m.copy(frame+i, other+i, false)
				m.copy(other+i, valueRegister, false)
			}
		}
		if !m.zoom(other, depth+1, otherAt) {
			return false
		}
	}
	return false
}

// signChanges takes each coefficient on its own scale, so that none underflows.
func (m *machine) signChanges(frame int32) int {
	last, _ := m.sign(frame)
	if final, _ := m.sign(frame + m.roots.degree); last == 0 || final == 0 {
		return -1
	}
	changes := 0
	for i := int32(1); i <= m.roots.degree; i++ {
		if sign, certain := m.sign(frame + i); !certain || sign == -last {
			last, changes = -last, changes+1
		}
	}
	return changes
}

// cut puts u = s(1 + v) in one frame, and u = sv/(1 + v) in the other, which leaves out only u = s. That
// is no root if the constant coefficient of the first has a certain sign.
func (m *machine) cut(right, left int32, s float64) {
	degree := m.roots.degree
	m.set(scaleRegister, estimate{mid: s}, 0)
	m.copy(valueRegister, scaleRegister, false)
	for i := int32(1); i <= degree; i++ {
		m.multiply(right+i, right+i, valueRegister)
		m.multiply(valueRegister, valueRegister, scaleRegister)
	}
	m.multiply(right+degree+2, right+degree+2, scaleRegister)
	m.multiply(right+degree+4, right+degree+4, scaleRegister)
	for i := int32(0); i < m.roots.frameSize(); i++ {
		m.copy(left+i, right+i, false)
	}
	for _, poly := range [...]struct{ at, degree int32 }{{0, degree}, {degree + 1, 1}, {degree + 3, 1}} {
		up, down := right+poly.at, left+poly.at+poly.degree
		for i := int32(0); i < poly.degree; i++ {
			for j := poly.degree - 1; j >= i; j-- {
				m.multiplyAdd(up+j, up+j, oneRegister, up+j+1)
				m.multiplyAdd(down-j, down-j, oneRegister, down-j-1)
			}
		}
	}
}

// The scratch comes in two sizes, since clearing the larger takes longer than most isolations.

//go:noinline
func (m *machine) shortRootsInFloats(frame int32) bool {
	var scratch [(isolationDepth + 1) * 17]estimate
	var brackets [16]bracket
	return m.rootsInFloats(frame, scratch[:], brackets[:])
}

//go:noinline
func (m *machine) longRootsInFloats(frame int32) bool {
	var scratch [(isolationDepth + 1) * (maxDegree + 1)]estimate
	var brackets [maxDegree]bracket
	return m.rootsInFloats(frame, scratch[:], brackets[:])
}

func (m *machine) rootsInFloats(frame int32, scratch []estimate, brackets []bracket) bool {
	coeffs := scratch[:m.roots.degree+1]
	m.centreExponents(frame)
	for i := range coeffs {
		coeffs[i], _ = m.rounded(frame + int32(i))
	}
	if !m.roots.wanted {
		brackets = nil
	}
	n, ok := positiveRoots(coeffs, scratch[len(coeffs):], brackets)
	if !m.roots.wanted {
		m.roots.count += int32(n)
		return ok
	}
	for i, floor := 0, 0.0; i < n && ok; i++ {
		root, enclosed := enclose(coeffs, brackets[i], &floor)
		ok = enclosed && m.polish(frame, root) && m.storeRoot(frame, root.inverted)
	}
	return ok
}

// centreExponents divides a wide polynomial by a power of the base, so that float64 can hold it.
func (m *machine) centreExponents(frame int32) {
	if m.digits == pairDigits {
		return
	}
	top := m.wides.at(frame).exponent
	for i := frame; i <= frame+m.roots.degree; i++ {
		if c := m.wides.at(i); c.size != 0 {
			top = max(top, c.exponent)
		}
	}
	for i := frame; i <= frame+m.roots.degree; i++ {
		m.wides.at(i).exponent -= top
	}
}

// polish leaves the root in pointRegister, by Newton's method with the enclosure's slope. While the point
// stays within twice the enclosure's radius, the mean value theorem bounds its distance from the root.
func (m *machine) polish(frame int32, root enclosure) bool {
	lead, direction := frame+m.roots.degree, int32(-1)
	if root.inverted {
		lead, direction = frame, 1
	}
	m.set(pointRegister, estimate{mid: root.mid}, 0)
	for moved, steps := 0.0, 0; moved <= 1.5*root.radius; steps++ {
		m.copy(valueRegister, lead, false)
		for i := int32(1); i <= m.roots.degree; i++ {
			m.multiplyAdd(valueRegister, valueRegister, pointRegister, lead+i*direction)
		}
		// The true step is the residual over a slope that is within drift of the known one.
		value, own := m.rounded(valueRegister)
		step, _ := value.over(estimate{-root.slope, math.Abs(root.slope) * root.drift * boundSlack})
		m.set(stepRegister, step, 0)
		m.multiplyAdd(pointRegister, pointRegister, oneRegister, stepRegister)
		if value.size()*(root.drift+0x1p-50) <= own || value.size() < 0x1p-900 || steps == 4*m.digits {
			return true
		}
		m.dropRadius(pointRegister)
		moved += math.Abs(step.mid)
	}
	return false
}

func (m *machine) storeRoot(frame int32, inverted bool) bool {
	dest, mapping, flip := m.roots.first+m.roots.count, frame+m.roots.degree+1, int32(0)
	if inverted {
		flip = 1
	}
	m.multiplyAdd(valueRegister, mapping+3-flip, pointRegister, mapping+2+flip)
	if !m.invert(inverseRegister, valueRegister) {
		return false
	}
	m.multiplyAdd(dest, mapping+1-flip, pointRegister, mapping+flip)
	m.multiply(dest, dest, inverseRegister)
	m.roots.count++
	return true
}
