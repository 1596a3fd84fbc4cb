package algebraic

import (
	"context"
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/ball"
)

var one = big.NewInt(1)

// An enclosure is an open interval, in units of 2^-bits, that holds one root of a square-free polynomial.
type enclosure struct {
	lo, hi *big.Int
	bits   uint
	signLo int // of the polynomial just below the root
}

// isolate encloses the real roots of a square-free polynomial that is known only by balls, in rising order.
// It fails if they are too wide.
//
// Balls cannot tell a root from a point of bisection, so those points get an offset that changes with the precision.
func isolate(ctx context.Context, coefs []ball.Ball, bits uint) ([]enclosure, bool) {
	offset := ball.OfInt(big.NewInt(int64(bits)*2654435761%(1<<31-1)|1), bits-34)
	brackets, ok := ball.Isolate(ctx, ball.Shifted(coefs, offset, bits), nil)
	found := make([]enclosure, len(brackets))
	for i, b := range brackets {
		// Rounded inwards, a bracket gains no root, and keeps its own if the signs at its ends still differ.
		lo, hi := ball.OfRat(b.Lo, bits).Add(offset).Hi(), ball.OfRat(b.Hi, bits).Add(offset).Lo()
		if lo.Cmp(hi) >= 0 || ball.Horner(coefs, ball.Exact(lo), bits).Sign() != b.SignLo || ball.Horner(coefs, ball.Exact(hi), bits).Sign() != -b.SignLo {
			return nil, false
		}
		found[i] = enclosure{lo, hi, bits, b.SignLo}
	}
	return found, ok
}

// narrow shrinks the enclosure as far as the balls of the polynomial allow, by Newton's interval method
// where the derivative keeps its sign and by cutting elsewhere. Their precision is at least its own.
func (e *enclosure) narrow(coefs []ball.Ball, bits uint) {
	e.lo, e.hi, e.bits = new(big.Int).Lsh(e.lo, bits-e.bits), new(big.Int).Lsh(e.hi, bits-e.bits), bits
	slopes := ball.Derivative(coefs)
	cut := func(x *big.Int, value ball.Ball) {
		if sign := value.Sign(); sign == e.signLo {
			e.lo = x
		} else if sign != 0 {
			e.hi = x
		}
	}
	for {
		x := ball.Between(e.lo, e.hi)
		value := ball.Horner(coefs, ball.Exact(x.Mid), bits)
		cut(x.Mid, value)
		if slope := ball.Horner(slopes, x, bits); slope.Sign() != 0 {
			step := ball.Quo(value, slope, bits)
			step = ball.Ball{Mid: x.Mid, Rad: one}.Sub(step)
			if lo := step.Lo(); lo.Cmp(e.lo) > 0 {
				e.lo = lo
			}
			if hi := step.Hi(); hi.Cmp(e.hi) < 0 {
				e.hi = hi
			}
		} else if value.Sign() == 0 { // the root may be the very middle
			for _, quarter := range []*big.Int{ball.Between(e.lo, x.Mid).Mid, ball.Between(x.Mid, e.hi).Mid} {
				cut(quarter, ball.Horner(coefs, ball.Exact(quarter), bits))
			}
		}
		width := new(big.Int).Sub(e.hi, e.lo)
		if width.BitLen() < 8 || width.Sub(width, x.Rad).Lsh(width, 1).Cmp(x.Rad) > 0 { // less than a quarter is gone
			return
		}
	}
}

// ball returns the enclosure at a precision of at most its own.
func (e *enclosure) ball(bits uint) ball.Ball {
	hi := new(big.Int).Rsh(e.hi, e.bits-bits)
	return ball.Between(new(big.Int).Rsh(e.lo, e.bits-bits), hi.Add(hi, one))
}
