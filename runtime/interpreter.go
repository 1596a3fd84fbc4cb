package runtime

import (
	"math/big"
)

// An Interpreter is the text of a program that counts a model's solutions: sums of products, inverses, square
// roots, the roots of one polynomial, and tests of signs. It runs on balls that hold the exact values, and
// declines a point unless every sign that it needs is certain.
type Interpreter string

// Count runs the program at rising precision, from first to last digits of 28 bits, where 4 means double
// words and 32 is the most. It returns the precision that decided, or 0 if none did. It does not allocate.
//
// Unless radii is nil, the count holds on the whole box that they span around the point. A program that
// computes the solutions writes their unknowns to solutions, each to within 2^-40.5 max(1, |v|).
func (p Interpreter) Count(point, radii, solutions []float64, first, last int) (count, digits int) {
	return p.climb(&query{point: point, radii: radii, solutions: solutions}, nil, first, last)
}

// CountRat is Count at rational numbers, up to the highest precision.
func (p Interpreter) CountRat(point []*big.Rat, first int) (count, digits int) {
	floats, wides, allFloats := make([]float64, len(point)), make([]wideBall, len(point)), true
	for i, x := range point {
		if x == nil {
			return 0, 0
		}
		exact := false
		floats[i], exact = x.Float64()
		allFloats = allFloats && exact
	}
	if allFloats {
		return p.Count(floats, nil, nil, first, maxDigits)
	}
	for i, x := range point {
		if !wides[i].setRat(x) {
			return 0, 0
		}
	}
	return p.climb(&query{rationals: wides}, nil, max(first, pairDigits+1), maxDigits)
}

// setRat takes the quotient to more limbs than it keeps, with an error below one unit of the last.
func (x *wideBall) setRat(q *big.Rat) (inRange bool) {
	var limbs [maxLimbs + 2]uint64
	top, radius, sign := (q.Num().BitLen()-q.Denom().BitLen())/limbBits, 0.0, uint8(0)
	num, den := new(big.Int).Abs(q.Num()), new(big.Int).Set(q.Denom())
	if bits := limbBits * (len(limbs) - 1 - top); bits >= 0 {
		num.Lsh(num, uint(bits))
	} else {
		den.Lsh(den, uint(-bits))
	}
	if _, rest := num.QuoRem(num, den, new(big.Int)); rest.Sign() != 0 {
		radius = limbWeight(maxLimbs + 1)
	}
	for i, b := range num.FillBytes(make([]byte, len(limbs)*limbBits/8)) {
		limbs[8*i/limbBits] = limbs[8*i/limbBits]<<8 | uint64(b)
	}
	if q.Sign() < 0 {
		sign = 1
	}
	x.store(limbs[:], sign, int32(top), radius, maxLimbs)
	return -maxExponent < top && top < maxExponent
}

type query struct {
	point, radii []float64
	rationals    []wideBall // instead of those
	solutions    []float64
	prelude      *preludeRun // has the inputs that follow the point
	balls        []pairBall  // instead of those, for a program with one branch
}

// A machine is one run of a program at one precision.
type machine struct {
	registers
	query
	text     string
	width    int // characters a word
	found    int
	hopeless bool // a guard is exactly zero
	roots    rootRegisters
	factors  [2 * maxSumTerms]int32
}

const maxSumTerms = 64

func (p Interpreter) climb(q *query, t *trace, first, last int) (count, digits int) {
	if p == "" {
		return 0, 0
	}
	for i, x := range q.point {
		if x-x != 0 || q.radii != nil && q.radii[i]-q.radii[i] != 0 {
			return 0, 0
		}
	}
	last = min(last, maxDigits)
	for digits = min(first, maxDigits); ; digits = min(last, digits*3/2+2) {
		m := machine{query: *q, text: string(p), width: int(p[0] - '0')}
		m.digits, m.trace = digits, t
		used, _ := m.word(1)
		count, ok, hopeless := runOnPages(m, (int(used)+pageSize-1)/pageSize)
		if ok {
			return count, digits
		} else if hopeless || digits >= last {
			return 0, 0
		}
	}
}

// runOnPages takes the machine by value, which is what keeps the pages that it points to on the stack.
func runOnPages(m machine, missing int) (count int, ok, hopeless bool) {
	switch {
	case missing == 0 && m.digits != pairDigits && m.tally == nil:
		return runWithTally(m)
	case missing == 0:
		count, ok = m.runProgram()
		return count, ok && !m.overflow, m.hopeless
	case m.digits == pairDigits:
		return runOnPairPage(m, missing-1)
	}
	return runOnWidePage(m, missing-1)
}

//go:noinline
func runOnPairPage(m machine, index int) (count int, ok, hopeless bool) {
	var page [pageSize]pairBall
	m.pairs[index] = &page
	return runOnPages(m, index)
}

//go:noinline
func runOnWidePage(m machine, index int) (count int, ok, hopeless bool) {
	var page [pageSize]wideBall
	m.wides[index] = &page
	return runOnPages(m, index)
}

//go:noinline
func runWithTally(m machine) (count int, ok, hopeless bool) {
	var t tally
	m.tally = &t
	return runOnPages(m, 0)
}

// word returns the number at a place in the text, in base 94 from "!", and the next place.
func (m *machine) word(at int) (int32, int) {
	w := int32(m.text[at])*94 + int32(m.text[at+1]) - 95*'!'
	if m.width == 3 {
		return w*94 + int32(m.text[at+2]) - '!', at + 3
	}
	return w, at + 2
}

// block reads a length in words, and returns where the block that follows starts and ends.
func (m *machine) block(at int) (start, end int) {
	high, at := m.word(at)
	low, at := m.word(at)
	return at, at + m.width*int(high<<13+low)
}

// operand reads a register and whether it is negated.
func (m *machine) operand(at int) (register int32, negated bool, next int) {
	register, at = m.word(at)
	flag, at := m.word(at)
	return register, flag != 0, at
}

// runProgram runs the routines: that of the domain, that of the relations in parameters alone, and the parts.
func (m *machine) runProgram() (count int, ok bool) {
	m.set(oneRegister, estimate{mid: 1}, 0)
	for routine, at := 0, 1+m.width; at < len(m.text); routine++ {
		start, end := m.block(at)
		if at = end; !m.run(start, end, alive) {
			return 0, false
		}
		if routine < 2 {
			if m.found == 0 {
				m.hopeless = routine == 0
				return 0, routine == 1
			}
			m.found = 0
		}
	}
	return m.found, true
}

// The steps, as package program numbers and describes them.
const (
	inputStep = iota
	constantStep
	sumStep
	inverseStep
	guardStep
	testStep
	pruneStep
	ifBelowStep
	endStep
	signsStep
	isolateStep
	rootsStep
	foundStep
	imaginaryStep
)

// A fate is what the tests so far say of a branch.
type fate int

const (
	dead fate = iota
	unsure
	alive
)

// run takes one branch from a step to its end, and reports whether all was certain.
func (m *machine) run(at, end int, branch fate) bool {
	for at < end {
		var step, dest, a int32
		if step, at = m.word(at); step <= inverseStep || step == signsStep || step == rootsStep || step == imaginaryStep {
			dest, at = m.word(at)
		}
		negated, ok := false, true
		switch step {
		case inputStep:
			a, at = m.word(at)
			m.input(dest, a)
		case constantStep:
			at = m.constant(dest, at)
		case sumStep:
			at = m.readSum(dest, at)
		case inverseStep:
			a, negated, at = m.operand(at)
			if ok = m.nonZeroSign(a, false) != 0 && m.invert(dest, a); negated {
				m.copy(dest, dest, true)
			}
		case guardStep:
			a, _, at = m.operand(at)
			ok = m.nonZeroSign(a, false) != 0
		case testStep:
			at, branch = m.test(at, branch)
		case pruneStep:
			if branch == dead {
				return true
			}
		case ifBelowStep:
			a, negated, at = m.operand(at)
			start, past := m.block(at)
			sign := m.nonZeroSign(a, negated)
			if ok, at = sign != 0, start; sign > 0 {
				at = past
			}
		case endStep:
			return true
		case signsStep:
			a, negated, at = m.operand(at)
			if m.copy(valueRegister, a, negated); !m.squareRoot(dest, valueRegister) || !m.run(at, end, branch) {
				return false
			}
			m.copy(dest, dest, true)
		case isolateStep:
			if at, ok = m.isolate(at); ok && m.roots.count == 0 {
				return true
			}
		case rootsStep:
			for i := int32(0); i < m.roots.count && ok; i++ {
				m.roots.current = i
				m.copy(dest, m.roots.first+i, false)
				ok = m.run(at, end, branch)
			}
			return ok
		case imaginaryStep:
			m.copy(dest, m.roots.imaginary(m.roots.current), false)
		case foundStep:
			// After an overflow the registers are stale, and could give more branches than solutions has room for.
			return branch == dead || branch == alive && !m.overflow && m.record(at)
		}
		if !ok {
			return false
		}
	}
	return true
}

func (m *machine) input(dest, index int32) {
	switch {
	case m.prelude != nil && int(index) >= len(m.point):
		m.setGrid(dest, m.prelude.ball(int(index)))
	case m.rationals != nil:
		x := &m.rationals[index]
		m.wides.at(dest).reround(x, x.radius, limbsFor(m.digits))
	case m.radii != nil:
		m.set(dest, estimate{m.point[index], m.radii[index]}, 0)
	default:
		m.set(dest, estimate{mid: m.point[index]}, 0)
	}
}

// constant reads an integer: its number of digits, how many are given, and those, in three words each.
func (m *machine) constant(dest int32, at int) int {
	length, at := m.word(at)
	given, at := m.word(at)
	digits := m.factors[:given]
	for i := range digits {
		var digit, part int32
		for k := 0; k < 3; k++ {
			part, at = m.word(at)
			digit = digit<<10 + part
		}
		digits[i] = digit - digitBase/2
	}
	m.setInteger(dest, digits, length)
	return at
}

// readSum reads the number of terms, the number of those that are subtracted, and the factors.
func (m *machine) readSum(dest int32, at int) int {
	terms, at := m.word(at)
	minus, at := m.word(at)
	factors := m.factors[:2*terms]
	if m.width == 2 { // as word does, but without its checks
		for rest, text := factors, m.text[at:]; len(rest) >= 2 && len(text) >= 4; rest, text = rest[2:], text[4:] {
			rest[0], rest[1] = int32(text[0])*94+int32(text[1])-95*'!', int32(text[2])*94+int32(text[3])-95*'!'
		}
		at += 2 * len(factors)
	} else {
		for i := range factors {
			factors[i], at = m.word(at)
		}
	}
	m.sum(dest, factors, 2*int(minus))
	return at
}

// nonZeroSign returns 0 unless the sign is certainly another.
func (m *machine) nonZeroSign(x int32, negated bool) int {
	sign, certain := m.sign(x)
	if m.hopeless = certain && sign == 0; negated {
		return -sign
	}
	return sign
}

func (m *machine) test(at int, branch fate) (int, fate) {
	signs, at := m.word(at)
	x, negated, at := m.operand(at)
	sign, certain := m.sign(x)
	if negated {
		sign = -sign
	}
	switch {
	case !certain:
		return at, min(branch, unsure)
	case !signSet(signs).has(sign):
		return at, dead
	}
	return at, branch
}

// record counts a live branch, and writes its unknowns if the program has them.
func (m *machine) record(at int) bool {
	weight, at := m.word(at)
	unknowns, at := m.word(at)
	for i := 0; i < int(unknowns); i++ {
		x, negated, next := m.operand(at)
		if m.balls != nil {
			m.copy(valueRegister, x, negated)
			m.balls[i], at = *m.pairs.at(valueRegister), next
			continue
		}
		e, _ := m.rounded(x)
		if at = next; negated {
			e.mid = -e.mid
		}
		if m.solutions[m.found*int(unknowns)+i] = e.mid; !e.isAccurate() || e.mid-e.mid != 0 {
			return false
		}
	}
	if weight == 0 {
		weight = m.roots.count
	}
	m.found += int(weight)
	return true
}
