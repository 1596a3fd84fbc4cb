package poly

import (
	"context"
	"math"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/support/parallel"
)

// A Root is a real algebraic number. All its methods are exact.
//
// They narrow the interval that it holds, so the roots of one call of RealRoots must not be used
// by two goroutines at once.
type Root struct {
	poly   *rootPoly // nil once the root is known to be rational, and then lo = hi
	lo, hi *big.Rat  // not roots of poly, and this is its only root between them; never changed in place
	signLo int       // of poly at lo
	leap   int       // the bits that the next secant step tries to gain
}

// A rootPoly is a square-free polynomial that remembers its common divisors with others.
type rootPoly struct {
	dense
	common map[*rootPoly]dense
}

// RationalRoot returns x as a Root.
func RationalRoot(x *big.Rat) *Root {
	x = new(big.Rat).Set(x)
	return &Root{lo: x, hi: x}
}

// RealRoots returns, in rising order and once each, the real numbers at which any of the polynomials
// is zero. Each must use one variable at most. Constants, zero too, are passed over.
func RealRoots(ctx context.Context, polys ...Poly) ([]*Root, error) {
	found := make([][]*Root, len(polys))
	err := parallel.Each(ctx, len(polys), func(i int) (err error) {
		if !polys[i].IsConst() {
			found[i], err = isolate(ctx, denseOf(polys[i]))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	roots := slices.Concat(found...)
	compare := func(a, b *Root) int {
		if ctx.Err() != nil {
			return 0
		}
		return a.Cmp(b)
	}
	slices.SortFunc(roots, compare)
	roots = slices.CompactFunc(roots, func(a, b *Root) bool { return compare(a, b) == 0 })
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return roots, nil
}

// Bounds returns lo < r < hi, or lo = r = hi. They are read-only.
func (r *Root) Bounds() (lo, hi *big.Rat) { return r.lo, r.hi }

// Refine narrows the bounds until they are at most 2^-bits apart.
func (r *Root) Refine(bits int) {
	for r.poly != nil && r.widthBits() > -bits {
		r.leap = min(r.leap, r.widthBits()+bits)
		r.narrow()
	}
}

// CmpRat returns the sign of r - x.
func (r *Root) CmpRat(x *big.Rat) int {
	switch {
	case r.poly == nil:
		return r.lo.Cmp(x)
	case x.Cmp(r.lo) <= 0:
		return 1
	case x.Cmp(r.hi) >= 0:
		return -1
	}
	x = new(big.Rat).Set(x)
	switch r.poly.sign(x) {
	case 0:
		r.poly, r.lo, r.hi = nil, x, x
		return 0
	case r.signLo:
		r.lo = x
		return 1
	}
	r.hi = x
	return -1
}

// Cmp returns the sign of r - s.
func (r *Root) Cmp(s *Root) int {
	const bitsBeforeGCD = 32 // most distinct roots part sooner
	for distinct := false; r != s; {
		switch {
		case s.poly == nil:
			return r.CmpRat(s.lo)
		case r.poly == nil:
			return -s.CmpRat(r.lo)
		case r.hi.Cmp(s.lo) <= 0:
			return -1
		case s.hi.Cmp(r.lo) <= 0:
			return 1
		case !distinct && max(r.widthBits(), s.widthBits()) < -bitsBeforeGCD:
			if distinct = !r.equals(s); !distinct {
				return 0
			}
		case r.widthBits() >= s.widthBits():
			r.narrow()
		default:
			s.narrow()
		}
	}
	return 0
}

// equals reports whether two roots with overlapping intervals are one: whether the common divisor
// of their polynomials, which has one simple root at most in the overlap, changes sign over it.
func (r *Root) equals(s *Root) bool {
	common, ok := r.poly.common[s.poly]
	if !ok {
		if common = r.poly.gcd(s.poly.dense); r.poly.common == nil {
			r.poly.common = map[*rootPoly]dense{}
		}
		r.poly.common[s.poly] = common
	}
	ends := []*big.Rat{r.lo, r.hi, s.lo, s.hi}
	slices.SortFunc(ends, (*big.Rat).Cmp)
	return common.sign(ends[1]) != common.sign(ends[2])
}

// Floor returns the largest float64 that is at most r, which may be -Inf, and whether it equals r.
func (r *Root) Floor() (x float64, exact bool) {
	// Bisect the float64 values themselves, numbered in their order.
	at := func(i int64) float64 { return math.Copysign(math.Float64frombits(uint64(max(i, -i))), float64(i)) }
	above := int64(math.Float64bits(math.Inf(1)))
	below := -above
	for below+1 < above {
		mid := below&above + (below^above)>>1
		switch r.CmpRat(new(big.Rat).SetFloat64(at(mid))) {
		case 0:
			return at(mid), true
		case 1:
			below = mid
		default:
			above = mid
		}
	}
	return at(below), false
}

// widthBits returns b such that the interval's width is between 2^(b-2) and 2^b.
func (r *Root) widthBits() int {
	width := new(big.Rat).Sub(r.hi, r.lo)
	return width.Num().BitLen() - width.Denom().BitLen() + 1
}

// narrow shrinks the interval by Abbott's quadratic refinement: it tries the cell of a binary grid that
// the secant points to, with a finer grid after each success, and bisects after a failure.
func (r *Root) narrow() {
	if r.leap >= 2 {
		cell := r.widthBits() - 2 - r.leap
		lo := floorTo(r.secant(), cell)
		if r.CmpRat(lo) > 0 && r.CmpRat(lo.Add(lo, powerOfTwo(cell))) < 0 {
			r.leap *= 2
			return
		}
		if r.leap = r.leap/2 - 1; r.poly == nil {
			return
		}
	}
	r.leap++
	mid := new(big.Rat).Add(r.lo, r.hi)
	r.CmpRat(floorTo(mid.Mul(mid, big.NewRat(1, 2)), r.widthBits()-4))
}

// secant estimates the root from the values at the interval's ends, to somewhat more than leap bits.
func (r *Root) secant() *big.Rat {
	precision := uint(r.leap + 16)
	float := func() *big.Float { return new(big.Float).SetPrec(precision) }
	value := func(x *big.Rat) *big.Float {
		scale := new(big.Int).Exp(x.Denom(), big.NewInt(int64(r.poly.degree())), nil)
		return float().Quo(float().SetInt(r.poly.scaledValue(x.Num(), x.Denom())), float().SetInt(scale))
	}
	atLo := value(r.lo)
	share := float().Quo(atLo, float().Sub(atLo, value(r.hi)))
	scaled, _ := share.SetMantExp(share, int(precision)).Int(nil)
	estimate := new(big.Rat).SetInt(scaled)
	estimate.Mul(estimate, powerOfTwo(-int(precision))).Mul(estimate, new(big.Rat).Sub(r.hi, r.lo))
	return estimate.Add(estimate, r.lo)
}

// floorTo rounds x down to a multiple of 2^k.
func floorTo(x *big.Rat, k int) *big.Rat {
	num, den := new(big.Int).Lsh(x.Num(), uint(max(0, -k))), new(big.Int).Lsh(x.Denom(), uint(max(0, k)))
	floor := new(big.Rat).SetInt(num.Div(num, den))
	return floor.Mul(floor, powerOfTwo(k))
}

func powerOfTwo(k int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(k, -k))))
	if k < 0 {
		power.Inv(power)
	}
	return power
}
