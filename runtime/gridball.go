package runtime

import "math"

// A gridBall is a scale, a radius and k limbs, in that order. The scale is a power of two from 1/maxGridScale to
// maxGridScale, and is the unit of the rest. With G = 2^43, limb i is a multiple of G^-(i+1); the first is at
// most 1 in size, and limb i at most 0.532 G^-i. The exact number is within the radius of a centre, from which the
// first j limbs differ by at most 0.54 G^-j, for each j from 1 to k. So a ball may be read at any lower precision.
// If the radius is infinite or NaN, the rest means nothing.
//
// All steps on limbs are exact operations of float64, and none depends on an exponent. That suits vector units.
type gridBall []float64

const (
	gridBits     = 43
	gridBase     = 1 << gridBits
	maxGridLimbs = 16
	maxGridTerms = 16
	maxGridScale = 0x1p320

	// maxGridGain limits how far a sum is shifted up after it has cancelled.
	maxGridGain = 0x1p30
)

// gridWeight returns G^-i.
func gridWeight(i int) float64 { return math.Float64frombits(uint64(1023-gridBits*i) << 52) }

// gridOffset returns a number whose last bit is that of limb i, and stays so within 256 G^-i of it.
func gridOffset(i int) float64 {
	return math.Float64frombits(uint64(1023+52-gridBits*(i+1))<<52 | 1<<51)
}

// splitProduct rounds xy to the grid of limb i, and returns the rest too.
func splitProduct(x, y float64, i int) (high, low float64) {
	high = math.FMA(x, y, gridOffset(i)) - gridOffset(i)
	return high, math.FMA(x, y, -high)
}

// powerAbove returns the least power of two above a positive normal number.
func powerAbove(x float64) float64 { return 2 * math.Float64frombits(math.Float64bits(x)&(0x7ff<<52)) }

// set needs two limbs, and fails on a number that is too large.
func (x gridBall) set(v float64) bool {
	clear(x)
	if math.Abs(v) < 1/maxGridScale {
		if x[0] = 1 / maxGridScale; v != 0 {
			x[1] = 1
		}
		return true
	}
	x[0] = powerAbove(math.Abs(v))
	x[2], x[3] = splitProduct(v, 1/x[0], 0)
	return x[0] <= maxGridScale
}

// least is positive only if it is a lower bound on the number's size, in units of the scale.
func (x gridBall) least() float64 { return math.Abs(x[2]) - float64((x[1]+1.0/gridBase)*boundSlack) }

// A gridTerm is sign × ab, where the sign is 1, -1 or 0.
type gridTerm struct {
	sign float64
	a, b gridBall
}

// sum is the twin of a generated package's kernel, which does the same in each of four lanes.
//
// The unit S exceeds the sum of the terms' scales, and a term's factor f <= 1/2 is its scale over S. The limbs of
// fa are put back on the grid, where each is at most 0.77 G^-i. Column m, at gridOffset(m), takes the products of limbs
// i and m - i rounded to its grid, and the exact rests of those in column m - 1. Each term adds under
// (0.91m + 0.63) G^-m to it, so 16 terms stay within 256 G^-m.
//
// In units of S G^-k, a term loses at most 0.5k in the roundings of the last column, 0.41(k - 1) in the products
// past it, 0.54 in the factors' own tails, and 1 in what shifting drops from a. That is less than k + 2.
func (x gridBall) sum(terms []gridTerm) {
	k, total, radius := len(x)-2, maxGridGain/maxGridScale, 0.0
	for _, t := range terms {
		total += math.Abs(t.a[0] * t.b[0] * t.sign)
	}
	unit := powerAbove(total * (1 + 0x1p-10))
	var columns, shifted [maxGridLimbs]float64
	for m := range columns[:k] {
		columns[m] = gridOffset(m)
	}
	for _, t := range terms {
		f, a, b := t.a[0]*t.b[0]*t.sign/unit, shifted[:copy(shifted[:k], t.a[2:])], t.b[2:][:k]
		spread := math.FMA(math.Abs(a[0])+1.0/gridBase+t.a[1], t.b[1], float64((math.Abs(b[0])+1.0/gridBase)*t.a[1]))
		radius = math.FMA(math.Abs(f), spread, radius) + float64(float64(k+2)*gridWeight(k))
		for ; f != 0 && math.Abs(f) < 1.0/gridBase; f, a[0] = f*gridBase, 0 {
			for i := k - 1; i > 0; i-- {
				a[i] = a[i-1] / gridBase
			}
		}
		rest := 0.0
		for i := range a {
			high, low := splitProduct(f, a[i], i)
			limb := high + rest
			rest, columns[k-1] = low, math.FMA(limb, b[k-1-i], columns[k-1])
			for m := k - 2; m >= i; m-- {
				before := columns[m]
				columns[m] = math.FMA(limb, b[m-i], before)
				columns[m+1] += math.FMA(limb, b[m-i], before-columns[m])
			}
		}
	}
	for m := range columns[:k] {
		columns[m] -= gridOffset(m)
	}
	// The gain leaves the centre below 1. A limb is then a rest of at most 1/2, and a carry of at most 2^8 2^30/G.
	size := powerAbove(math.Abs(columns[0]+columns[1]) + 0.5/maxGridGain)
	gain := 1 / size
	x[0], x[1], x[2] = unit*size, radius*gain*boundSlack, gain*columns[0]
	for m := 1; m < k; m++ {
		carry, rest := splitProduct(gain, columns[m], m-1)
		x[m+1], x[m+2] = x[m+1]+carry, rest
	}
	if !(unit <= maxGridScale) {
		x[1] = math.NaN()
	}
}

// invert is long division of a power of two u by a, which is not x. It fails unless a is certainly not zero.
//
// The columns hold u - qa exactly for the quotient q so far, but for the products of limbs past them, which come to
// under 0.3k G^-k. The tests keep each column within 2^53 steps of its grid. For the exact a, u/a - q = (u - qa)/a.
func (x gridBall) invert(a gridBall) bool {
	k, limbs, least := len(x)-2, a[2:], a.least()
	if !(least > 0 && math.Abs(limbs[0]) > 1/maxGridGain) {
		return false
	}
	var columns [maxGridLimbs + 1]float64
	u, guess, most := powerAbove(math.Abs(limbs[0])-1.0/gridBase)/2, 1/(limbs[0]+limbs[1]), 1.0
	columns[0] = u
	for j := 0; j < k; j++ {
		q := math.FMA(columns[j]+columns[j+1], guess, gridOffset(j)) - gridOffset(j)
		for m := j; m < k; m++ {
			high, low := splitProduct(q, limbs[m-j], m)
			columns[m], columns[m+1] = columns[m]-high, columns[m+1]-low
		}
		weight := gridWeight(j + 1)
		if !(math.Abs(q) <= most && math.Abs(columns[j]) <= 64*weight) {
			return false
		}
		x[2+j], columns[j+1], most = q, columns[j+1]+columns[j], 0.532*weight
	}
	x[0] = 1 / (u * a[0])
	x[1] = (math.Abs(columns[k]) + float64(float64(k+1)*gridWeight(k)) + float64((math.Abs(x[2])+1.0/gridBase)*a[1])) / least * boundSlack
	return x[0] <= maxGridScale
}

// setGrid stores a grid ball in a register. Double words take three limbs, with one rounding.
func (r *registers) setGrid(dest int32, x gridBall) {
	scale, limbs := x[0], x[2:]
	if !(x[1] < 1) {
		r.set(dest, estimate{radius: scale * (2 + x[1]) * boundSlack}, 0)
		return
	}
	if r.digits == pairDigits {
		centre := twoSum(limbs[0], limbs[1])
		if len(limbs) > 2 {
			centre.lo += limbs[2]
		}
		radius := (x[1] + gridWeight(min(3, len(limbs))) + float64(unitRoundoff*math.Abs(centre.lo))) * boundSlack
		r.setPair(dest, newPairBall(twoSum(centre.hi*scale, centre.lo*scale), radius*scale))
		return
	}
	const bias = 20 // keeps places positive
	power := int(math.Float64bits(scale)>>52) - 1023 + bias*limbBits
	top, column := (power-gridBits)/limbBits, 0
	for i, limb := range limbs {
		place := power - gridBits*(i+1)
		column = top - place/limbBits
		c := &r.tally.sides[math.Float64bits(limb)>>63][column]
		*c = c.add(uint64(int64(math.Abs(limb)/gridWeight(i+1))), 1<<(place%limbBits))
	}
	radius := (x[1] + gridWeight(len(limbs))) * math.Float64frombits(uint64(1023+power-top*limbBits)<<52)
	r.tally.round(r.wides.at(dest), column+1, int32(top-bias), radius, limbsFor(r.digits))
}
