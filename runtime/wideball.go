package runtime

import "math"

// Wide numbers have signed digits in the base B = 2^28, from -B/2 to B/2. A column of 511 products of
// digits fits an int64.
const (
	digitBits = 28
	digitBase = 1 << digitBits
	maxDigits = 32

	// maxExponent keeps sums of exponents, in bits too, within an int32.
	maxExponent = 1 << 24

	// wideFloor is in each radius that is not zero, so that none underflows to zero.
	wideFloor = 0x1p-930
)

// A wideBall holds an exact number near the sum of digits[i] B^(exponent-i). Its radius and size, which
// bounds the number, are in units of B^exponent. Unless it is exactly zero, with size 0, its first digit is
// not zero or its radius is at least 1. So its size is over 0.49.
type wideBall struct {
	digits           [maxDigits]int32
	length, exponent int32
	radius, size     float64
}

type widePages [maxPages]*[pageSize]wideBall

func (p *widePages) at(register int32) *wideBall {
	return &p[register/pageSize&(maxPages-1)][register&(pageSize-1)]
}

// leading returns the centre in units of B^exponent, to within 2^-51 of itself if the first digit is not zero.
func (x *wideBall) leading() (mid float64) {
	for i := min(x.length, 3) - 1; i >= 0; i-- {
		mid = mid/digitBase + float64(x.digits[i])
	}
	return mid
}

// digitWeight returns B^-shift, or an upper bound once the shift is past all digits.
func digitWeight(shift int32) float64 {
	return math.Float64frombits(uint64(1023-digitBits*min(shift, maxDigits+3)) << 52)
}

// A tally is a sum under way: its column i has the weight B^(top+2-i), and its radius is in units of B^top.
type tally struct {
	columns [maxDigits + 3]int64
	used    int
	top     int32
	radius  float64
}

func (t *tally) carry() {
	for i := t.used - 1; i > 0; i-- {
		over := (t.columns[i] + digitBase/2) >> digitBits
		t.columns[i] -= over << digitBits
		t.columns[i-1] += over
	}
}

// round stores the sum with at most the given number of digits. Those that it drops come to less than 0.51
// units of the last that it keeps.
func (t *tally) round(x *wideBall, digits int) {
	t.carry()
	for t.used > 0 && t.columns[t.used-1] == 0 {
		t.used--
	}
	lead, radius := 0, t.radius/(digitBase*digitBase)
	if t.used == 0 && radius == 0 {
		x.length, x.exponent, x.radius, x.size = 0, 0, 0, 0
		return
	}
	for ; radius < 1 && (lead >= t.used || t.columns[lead] == 0); lead++ {
		radius *= digitBase
	}
	length := max(0, t.used-lead)
	if length > digits {
		length, radius = digits, radius+float64(0.51*digitWeight(int32(digits-1)))
	}
	for i := range x.digits[:length] {
		x.digits[i] = int32(t.columns[lead+i])
	}
	x.length, x.exponent, x.radius = int32(length), t.top+2-int32(lead), radius*boundSlack
	x.size = (math.Abs(x.leading()) + x.radius) * boundSlack
}

// set stores a finite estimate times B^exponent. Three digits hold a float64 that is no less than its radius.
func (x *wideBall) set(e estimate, exponent int32) {
	_, bits := math.Frexp(max(math.Abs(e.mid), e.radius))
	shift := (bits+40*digitBits)/digitBits - 40
	t := tally{used: 5, top: exponent + int32(shift)}
	rest := math.Ldexp(e.mid, -digitBits*shift)
	for i := 2; i < t.used; i++ {
		t.columns[i] = int64(rest)
		rest = (rest - float64(t.columns[i])) * digitBase
	}
	if e.radius > 0 {
		t.radius = math.Ldexp(e.radius, -digitBits*shift) + float64(math.Abs(rest)*digitWeight(3)) + wideFloor
	}
	t.round(x, maxDigits)
}

// reround copies a ball, with another radius and precision.
func (x *wideBall) reround(from *wideBall, radius float64, digits int) {
	t := tally{used: 2 + int(from.length), top: from.exponent, radius: radius}
	for i, d := range from.digits[:from.length] {
		t.columns[2+i] = int64(d)
	}
	t.round(x, digits)
}

// sum adds the products of pairs of registers, of which those before plusFrom are subtracted.
//
// It forms only the first k columns, and none far below the radius. A product that reaches past them loses
// at most maxDigits products of digits in each further column, and less than 1.01 times the first of those in all.
func (p *widePages) sum(dest int32, factors []int32, plusFrom, digits int) (inRange bool) {
	t := tally{top: math.MinInt32 / 2}
	for i := 0; i+1 < len(factors); i += 2 {
		if a, b := p.at(factors[i]), p.at(factors[i+1]); a.size != 0 && b.size != 0 {
			t.top = max(t.top, a.exponent+b.exponent)
		}
	}
	inexact := false
	for i := 0; i+1 < len(factors); i += 2 {
		a, b := p.at(factors[i]), p.at(factors[i+1])
		if spread := float64(a.size*b.radius) + float64(b.size*a.radius); spread != 0 {
			t.radius, inexact = t.radius+float64(spread*digitWeight(t.top-a.exponent-b.exponent)), true
		}
	}
	const loss = 1.01 * digitBase * digitBase / 4
	columns, cut := digits, 0
	for worth := t.radius / (64 * loss * float64(digits*len(factors))); columns > 1 && digitWeight(int32(columns-1)) < worth; {
		columns--
	}
	t.used = 2 + columns
	for i, pending := 0, 0; i+1 < len(factors); i += 2 {
		a, b := p.at(factors[i]), p.at(factors[i+1])
		if a.length > b.length {
			a, b = b, a
		}
		if a.length == 0 {
			continue
		}
		shift := int(t.top - a.exponent - b.exponent)
		if shift+int(a.length+b.length)-1 > columns {
			cut += int(a.length)
		}
		if pending += int(a.length); pending > 500 {
			t.carry()
			pending = int(a.length)
		}
		if shift < columns {
			addDigitProducts(t.columns[2+shift:t.used], a.digits[:a.length], b.digits[:b.length], i < plusFrom)
		}
	}
	if inexact || cut > 0 {
		t.radius += float64(float64(cut)*loss*digitWeight(int32(columns))) + wideFloor
	}
	t.round(p.at(dest), digits)
	return -maxExponent < p.at(dest).exponent && p.at(dest).exponent < maxExponent
}

func addDigitProducts(columns []int64, a, b []int32, negative bool) {
	for i, digit := range a[:min(len(a), len(columns))] {
		factor, row := int64(digit), columns[i:]
		if negative {
			factor = -factor
		}
		row = row[:min(len(row), len(b))]
		for j, d := range b[:len(row)] {
			row[j] += factor * int64(d)
		}
	}
}
