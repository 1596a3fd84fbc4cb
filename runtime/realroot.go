package runtime

import "math/big"

// A realRoot is the one root of a square-free polynomial from lo / 2^scale to hi / 2^scale. Unless those
// are equal, neither is a root.
type realRoot struct {
	poly   []*big.Int
	lo, hi *big.Int
	scale  int // not negative
	signLo int // of poly at lo
	leap   int // the bits that the next secant step tries to gain
}

// newRealRoot returns the root from index × 2^exponent to (index + width) × 2^exponent.
func newRealRoot(poly []*big.Int, index *big.Int, width int64, exponent, signLo int) *realRoot {
	lo, hi, up := new(big.Int), big.NewInt(width), uint(max(0, exponent))
	return &realRoot{poly, lo.Lsh(index, up), hi.Lsh(hi.Add(hi, index), up), max(0, -exponent), signLo, 2}
}

// A fixedBall holds a number within radius of mid, in some unit.
type fixedBall struct{ mid, radius *big.Int }

// exceeds reports whether the middle is over 2^bits times the radius in size.
func (b fixedBall) exceeds(bits int) bool {
	return b.mid.CmpAbs(new(big.Int).Lsh(b.radius, uint(bits))) > 0
}

// hornerBall encloses the values of p from lo / 2^scale to hi / 2^scale, in units of 2^-precision.
//
// If a is within r of m, and x within w of lo, then a x is within r |x| + |m| w of m × lo. Rounding that
// bound and that product down loses less than one unit each.
func hornerBall(p []*big.Int, lo, hi *big.Int, scale, precision int) fixedBall {
	mid, radius, width, reach := new(big.Int), new(big.Int), new(big.Int).Sub(hi, lo), new(big.Int).Abs(lo)
	reach.Add(reach, width)
	var t, u big.Int
	for i, two := len(p)-1, big.NewInt(2); i >= 0; i-- {
		t.Add(t.Mul(radius, reach), u.Abs(u.Mul(mid, width)))
		if radius.Rsh(&t, uint(scale)); i < len(p)-1 {
			radius.Add(radius, two)
		}
		mid.Add(t.Rsh(t.Mul(mid, lo), uint(scale)), u.Lsh(p[i], uint(precision)))
	}
	return fixedBall{mid, radius}
}

// signAtDyadic returns the sign of p at x / 2^scale. With scale bits for each degree, nothing is rounded.
func signAtDyadic(p []*big.Int, x *big.Int, scale int) int {
	for precision := scale + 64; ; precision *= 4 {
		if value := hornerBall(p, x, x, scale, precision); value.exceeds(0) || precision >= scale*(len(p)-1) {
			return value.mid.Sign()
		}
	}
}

// isRootOf reports whether r is a root of a divisor of its polynomial.
func (r *realRoot) isRootOf(divisor []*big.Int) bool {
	return signAtDyadic(divisor, r.lo, r.scale)*signAtDyadic(divisor, r.hi, r.scale) <= 0
}

// enclose narrows the root to 2^-precision, and encloses the value of p there in that unit.
func (r *realRoot) enclose(p []*big.Int, precision int) fixedBall {
	for width := new(big.Int); width.Sub(r.hi, r.lo).Sign() > 0 && width.BitLen()+precision > r.scale; {
		r.narrow(width, min(r.leap, width.BitLen()+precision-r.scale))
	}
	return hornerBall(p, r.lo, r.hi, r.scale, precision)
}

// narrow is a step of Abbott's quadratic refinement. Of 2^depth equal parts it tries the one that the
// secant points to, and takes more parts after a success. After a failure it halves.
func (r *realRoot) narrow(width *big.Int, depth int) {
	atLo := hornerBall(r.poly, r.lo, r.lo, r.scale, r.scale+depth+64).mid
	atHi := hornerBall(r.poly, r.hi, r.hi, r.scale, r.scale+depth+64).mid
	total := atHi.Add(atHi.Abs(atHi), atLo.Abs(atLo))
	part := atLo.Quo(atLo.Lsh(atLo, uint(depth)), total.Add(total, bigOne()))
	lo, hi := new(big.Int).Lsh(r.lo, uint(depth)), new(big.Int)
	hi.Add(lo.Add(lo, part.Mul(part, width)), width)
	scale := r.scale + depth
	switch below, above := signAtDyadic(r.poly, lo, scale), signAtDyadic(r.poly, hi, scale); {
	case below == 0:
		hi = lo
	case above == 0:
		lo = hi
	case below != above:
		r.leap = max(r.leap, 2*depth)
	default:
		lo, hi, scale, r.leap = lo.Lsh(r.lo, 1), hi.Lsh(r.hi, 1), r.scale+1, max(1, depth/2)
		middle := new(big.Int).Add(r.lo, r.hi)
		sign := signAtDyadic(r.poly, middle, scale)
		if sign != -r.signLo {
			lo = middle
		}
		if sign != r.signLo {
			hi = middle
		}
	}
	twos := min(uint(scale), new(big.Int).Or(lo, hi).TrailingZeroBits())
	r.lo, r.hi, r.scale = new(big.Int).Rsh(lo, twos), new(big.Int).Rsh(hi, twos), scale-int(twos)
}
