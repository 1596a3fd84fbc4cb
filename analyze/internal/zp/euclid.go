package zp

import "slices"

// reduceInPlace overwrites a with its remainder by the non-zero b.
func (f Field) reduceInPlace(a, b Poly) Poly {
	inverse := f.Neg(f.Inv(b.Lead()))
	for len(a) >= len(b) {
		f.AddMultiple(a[len(a)-len(b):], b, f.Mul(a.Lead(), inverse))
		a = Trim(a)
	}
	return a
}

// GCD returns the monic greatest common divisor of a and b, or zero if both are zero.
func (f Field) GCD(a, b Poly) Poly {
	a, b = slices.Clone(a), slices.Clone(b)
	for len(b) > 0 {
		a, b = b, f.reduceInPlace(a, b)
	}
	return f.Monic(a)
}

// ExtendedGCD returns the monic greatest common divisor g, and s and t of least degree with sa + tb = g.
func (f Field) ExtendedGCD(a, b Poly) (g, s, t Poly) {
	s, nextS, t, nextT := Poly{1}, Poly(nil), Poly(nil), Poly{1}
	for len(b) > 0 {
		quotient, remainder := f.DivRem(a, b)
		a, b = b, remainder
		s, nextS = nextS, f.PolySub(s, f.PolyMul(quotient, nextS))
		t, nextT = nextT, f.PolySub(t, f.PolyMul(quotient, nextT))
	}
	inverse := f.Inv(a.Lead())
	return f.PolyScale(a, inverse), f.PolyScale(s, inverse), f.PolyScale(t, inverse)
}

// Resultant returns the determinant of the Sylvester matrix of a and b, or 0 if either is zero.
func (f Field) Resultant(a, b Poly) uint64 {
	if len(a) == 0 || len(b) == 0 {
		return 0
	}
	a, b = slices.Clone(a), slices.Clone(b)
	product := uint64(1)
	for b.Degree() > 0 {
		m, n := a.Degree(), b.Degree()
		if a, b = b, f.reduceInPlace(a, b); len(b) == 0 {
			return 0
		}
		if product = f.Mul(product, f.Pow(a.Lead(), uint64(m-b.Degree()))); m&n&1 != 0 {
			product = f.Neg(product)
		}
	}
	return f.Mul(product, f.Pow(b[0], uint64(a.Degree())))
}

// A Part is a monic square-free polynomial, not constant, to a positive power.
type Part struct {
	Poly  Poly
	Power int
}

// SquareFree returns the pairwise coprime parts whose product is the monic multiple of a, by rising power.
func (f Field) SquareFree(a Poly) []Part {
	if a.Degree() < 1 {
		return nil
	}
	// Musser's algorithm, which unlike Yun's is right for powers above P.
	var parts []Part
	rest := f.GCD(a, f.Derivative(a))
	radical := f.Quo(f.Monic(a), rest)
	for power := 1; radical.Degree() > 0; power++ {
		higher := f.GCD(rest, radical)
		if part := f.Quo(radical, higher); part.Degree() > 0 {
			parts = append(parts, Part{part, power})
		}
		radical, rest = higher, f.Quo(rest, higher)
	}
	if rest.Degree() > 0 { // a P-th power
		p := int(f.P)
		root := make(Poly, rest.Degree()/p+1)
		for k := range root {
			root[k] = rest[k*p]
		}
		for _, part := range f.SquareFree(root) {
			parts = append(parts, Part{part.Poly, part.Power * p})
		}
		slices.SortFunc(parts, func(a, b Part) int { return a.Power - b.Power })
	}
	return parts
}
