package algebraic

import (
	"math/big"
	"slices"
)

// An enclosure is an open interval, in units of 2^-bits, that holds one root of a square-free polynomial.
type enclosure struct {
	lo, hi *big.Int
	bits   uint
	signLo int // of the polynomial just below the root
}

// isolate encloses the real roots of a square-free polynomial that is known only by balls, in rising order.
// It fails if they are too wide. (poly.RealRoots is the faster way where the coefficients are integers.)
//
// This is Descartes' rule on Bernstein coefficients. An uncertain sign at the end of an interval cannot be
// told from a root there, so the grid of bisection has an offset that changes with the precision.
func isolate(coefs []ball, bits uint) ([]enclosure, bool) {
	n := len(coefs) - 1
	if n < 0 || coefs[n].sign() == 0 {
		return nil, false
	}
	// Fujiwara's bound: all roots are below 2 max |c[n-k]/c[n]|^(1/k).
	reach, leadBits := 0, new(big.Int).Sub(new(big.Int).Abs(coefs[n].mid), coefs[n].rad).BitLen()
	for k := 1; k <= n; k++ {
		size := max(coefs[n-k].mid.BitLen(), coefs[n-k].rad.BitLen()) + 1
		reach = max(reach, (size-leadBits+k)/k)
	}
	width := new(big.Int).Lsh(one, bits+uint(reach)+2)
	offset := new(big.Int).Lsh(big.NewInt(int64(bits)*2654435761%(1<<31-1)|1), bits-34)
	shifted := slices.Clone(coefs)
	taylorShift(shifted, func(a, b ball) ball { return mulAdd(a, ball{offset, zero}, b, bits) })
	s := isolation{bits: bits}
	for _, side := range []int{-1, 1} {
		// Put side·2^(reach+2)·x for x, which brings the roots of this side between 0 and 1.
		b := make([]ball, n+1)
		for k, c := range shifted {
			up := uint(k*(reach+2)) + 32
			if b[n-k] = (ball{new(big.Int).Lsh(c.mid, up), new(big.Int).Lsh(c.rad, up)}); side < 0 && k%2 != 0 {
				b[n-k].mid.Neg(b[n-k].mid)
			}
		}
		taylorShift(b, func(a, b ball) ball { return ball{new(big.Int).Add(a.mid, b.mid), new(big.Int).Add(a.rad, b.rad)} })
		for k, binomial := 0, big.NewInt(1); k <= n; k++ {
			b[k] = quo(b[k], ball{binomial, zero}, 0)
			binomial.Quo(binomial.Mul(binomial, big.NewInt(int64(n-k))), big.NewInt(int64(k+1)))
		}
		from := new(big.Int).Sub(offset, width)
		if side > 0 {
			slices.Reverse(b)
			from = offset
		}
		if !s.search(b, from, width) {
			return nil, false
		}
	}
	return s.found, true
}

// taylorShift replaces x by x + c in place, given the step that returns ac + b.
func taylorShift(coefs []ball, step func(a, b ball) ball) {
	for from := range coefs {
		for k := len(coefs) - 2; k >= from; k-- {
			coefs[k] = step(coefs[k+1], coefs[k])
		}
	}
}

type isolation struct {
	bits  uint
	found []enclosure
}

// search takes the Bernstein coefficients of an interval, and owns them.
func (s *isolation) search(b []ball, from, width *big.Int) bool {
	n, changes := len(b)-1, 0
	if b[0].sign() == 0 || b[n].sign() == 0 || width.BitLen() < 8 {
		return false
	}
	for k := range n {
		if sign := b[k].sign(); sign == 0 || sign != b[k+1].sign() {
			changes++ // twice or more around an uncertain sign
		}
	}
	if changes == 1 {
		s.found = append(s.found, enclosure{from, new(big.Int).Add(from, width), s.bits, b[0].sign()})
	}
	if changes < 2 {
		return true
	}
	left := make([]ball, n+1)
	for i := range left {
		left[i] = ball{new(big.Int).Set(b[0].mid), new(big.Int).Set(b[0].rad)}
		for k, c := range b[:n-i] { // de Casteljau's averages; each rounding loses half a unit at most
			c.mid.Rsh(c.mid.Add(c.mid, b[k+1].mid), 1)
			c.rad.Add(c.rad.Rsh(c.rad.Add(c.rad, b[k+1].rad), 1), one)
		}
	}
	half := new(big.Int).Rsh(width, 1)
	return s.search(left, from, half) && s.search(b, new(big.Int).Add(from, half), half)
}

// narrow shrinks the enclosure as far as the balls of the polynomial allow, by Newton's interval method
// where the derivative keeps its sign and by cutting elsewhere. Their precision is at least its own.
func (e *enclosure) narrow(coefs []ball, bits uint) {
	e.lo, e.hi, e.bits = new(big.Int).Lsh(e.lo, bits-e.bits), new(big.Int).Lsh(e.hi, bits-e.bits), bits
	slopes := derivative(coefs)
	cut := func(x *big.Int, value ball) {
		if sign := value.sign(); sign == e.signLo {
			e.lo = x
		} else if sign != 0 {
			e.hi = x
		}
	}
	for {
		x := enclose(e.lo, e.hi)
		value := horner(coefs, ball{x.mid, zero}, bits)
		cut(x.mid, value)
		if slope := horner(slopes, x, bits); slope.sign() != 0 {
			step := quo(value, slope, bits)
			step = ball{step.mid.Sub(x.mid, step.mid), step.rad.Add(step.rad, one)}
			if lo := step.lo(); lo.Cmp(e.lo) > 0 {
				e.lo = lo
			}
			if hi := step.hi(); hi.Cmp(e.hi) < 0 {
				e.hi = hi
			}
		} else if value.sign() == 0 { // the root may be the very middle
			for _, quarter := range []*big.Int{enclose(e.lo, x.mid).mid, enclose(x.mid, e.hi).mid} {
				cut(quarter, horner(coefs, ball{quarter, zero}, bits))
			}
		}
		width := new(big.Int).Sub(e.hi, e.lo)
		if width.BitLen() < 8 || width.Sub(width, x.rad).Lsh(width, 1).Cmp(x.rad) > 0 { // less than a quarter is gone
			return
		}
	}
}

// ball returns the enclosure at a precision of at most its own.
func (e *enclosure) ball(bits uint) ball {
	hi := new(big.Int).Rsh(e.hi, e.bits-bits)
	return enclose(new(big.Int).Rsh(e.lo, e.bits-bits), hi.Add(hi, one))
}
