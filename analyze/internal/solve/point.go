package solve

import (
	"context"
	"math/big"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/ball"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

// A representation is what the solutions at one point share.
type representation struct {
	*runtime.Representation
	ctx     context.Context
	factors map[int][]poly.Poly // of the unknowns' eliminants, as far as they have been needed

	halfTurns map[uint]ball.Ball // π, by precision
}

// A point is one real solution. Once ctx is cancelled, its methods return soon and mean nothing.
type point struct {
	*representation
	Options
	root      runtime.Root
	precision uint
}

// enclose returns a ball around unknown v, and false if the precision gives none.
func (pt *point) enclose(v int) (ball.Ball, bool) {
	valueOf := func(p []*big.Int) (b ball.Ball) {
		b.Mid, b.Rad = pt.root.Enclose(p, int(pt.precision))
		return b
	}
	den := valueOf(pt.Denominator)
	if den.Sign() == 0 {
		return den, false
	}
	return ball.Quo(valueOf(pt.Unknowns[v]), den, pt.precision), true
}

// sign returns that of unknown v.
func (pt *point) sign(v int) int {
	for tested := false; pt.ctx.Err() == nil; pt.precision *= 2 {
		if value, ok := pt.enclose(v); ok && value.Sign() != 0 {
			return value.Sign()
		}
		if !tested && pt.equals(v, new(big.Rat)) {
			break
		}
		tested = true
	}
	return 0
}

// equals reports whether unknown v is exactly x.
func (pt *point) equals(v int, x *big.Rat) bool {
	difference := fromCoefs(pt.Unknowns[v]).Scale(x.Denom()).Sub(fromCoefs(pt.Denominator).Scale(x.Num()))
	common, err := factor.GCDContext(pt.ctx, fromCoefs(pt.Polynomial), difference)
	return err == nil && pt.root.IsRootOf(coefsOf(common))
}

// coordinate returns the digits of unknown v.
func (pt *point) coordinate(v int) Interval {
	return pt.bracket(pt.sign(v), func() (ball.Ball, bool) { return pt.enclose(v) }, func(x *big.Rat) bool { return pt.equals(v, x) })
}

// bracket raises the precision until a number of known sign lies between two neighbouring decimals, or equals one.
func (pt *point) bracket(sign int, enclose func() (ball.Ball, bool), equals func(*big.Rat) bool) Interval {
	for ; sign != 0 && pt.ctx.Err() == nil; pt.precision *= 2 {
		value, ok := enclose()
		if !ok || value.Sign() == 0 {
			continue
		}
		minus := ""
		if sign < 0 {
			value, minus = value.Times(-1), "-"
		}
		lo, hi := value.Bounds(pt.precision)
		below := truncate(hi, pt.Digits)
		bound := below.rat()
		switch {
		case bound.Cmp(lo) < 0 && sign > 0:
			return Interval{below.String(), below.next().String()}
		case bound.Cmp(lo) < 0:
			return Interval{minus + below.next().String(), minus + below.String()}
		case equals(bound.Mul(bound, big.NewRat(int64(sign), 1))):
			return Interval{minus + below.shortest().String(), minus + below.shortest().String()}
		}
	}
	return Interval{"0", "0"}
}
