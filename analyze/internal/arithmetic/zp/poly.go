package zp

import (
	"math/big"
	"slices"
)

// A Poly is a dense polynomial in one variable: entry k multiplies the k-th power. Its last entry is
// not zero, so the zero polynomial is empty. No operation changes its operands or shares memory with them.
type Poly []uint64

// Trim returns the polynomial with the given coefficients, in the same memory.
func Trim(coefs []uint64) Poly {
	for len(coefs) > 0 && coefs[len(coefs)-1] == 0 {
		coefs = coefs[:len(coefs)-1]
	}
	return coefs
}

// Degree returns the degree, or -1 for zero.
func (a Poly) Degree() int { return len(a) - 1 }

// Lead returns the leading coefficient, or 0 for zero.
func (a Poly) Lead() uint64 {
	if len(a) == 0 {
		return 0
	}
	return a[len(a)-1]
}

// PolyFromInts returns the image of the polynomial with the given coefficients, constant first.
func (f Field) PolyFromInts(coefs []*big.Int) Poly { return Trim(f.FromInts(coefs)) }

// PolyAdd returns a + b.
func (f Field) PolyAdd(a, b Poly) Poly {
	sum := padded(a, len(b))
	for k, c := range b {
		sum[k] = f.Add(sum[k], c)
	}
	return Trim(sum)
}

// PolySub returns a - b.
func (f Field) PolySub(a, b Poly) Poly {
	difference := padded(a, len(b))
	for k, c := range b {
		difference[k] = f.Sub(difference[k], c)
	}
	return Trim(difference)
}

// PolyScale returns c times a.
func (f Field) PolyScale(a Poly, c uint64) Poly {
	product := make(Poly, len(a))
	f.AddMultiple(product, a, c)
	return Trim(product)
}

// Monic returns a divided by its leading coefficient, or zero for zero.
func (f Field) Monic(a Poly) Poly { return f.PolyScale(a, f.Inv(a.Lead())) }

// PolyMul returns a times b.
func (f Field) PolyMul(a, b Poly) Poly {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	if f.canTransform(len(a), len(b)) {
		t := f.newTransform(len(a) + len(b) - 1)
		return t.difference(t.weights(a, 1), t.values(b), nil, nil)[:len(a)+len(b)-1]
	}
	product, reversed := make(Poly, len(a)+len(b)-1), reverse(b)
	for k := range product {
		from := max(0, k-len(b)+1)
		product[k] = f.InnerProduct(a[from:min(k+1, len(a))], reversed[len(b)-1-k+from:])
	}
	return product
}

// lessProduct returns a - bc. It is quick for a short b too.
func (f Field) lessProduct(a, b, c Poly) Poly {
	if len(b) > Width {
		return f.PolySub(a, f.PolyMul(b, c))
	}
	difference := padded(a, len(b)+len(c))
	for k, factor := range b {
		f.AddMultiple(difference[k:], c, f.Neg(factor))
	}
	return Trim(difference)
}

// DivRem returns the quotient and remainder of a by the non-zero b.
func (f Field) DivRem(a, b Poly) (quotient, remainder Poly) {
	if len(a) < len(b) {
		return nil, slices.Clone(a)
	}
	quotient = f.Quo(a, b)
	if f.canTransform(len(quotient), len(b)) || len(quotient) <= Width {
		return quotient, f.lessProduct(a, quotient, b)
	}
	remainder = make(Poly, len(b)-1)
	reversed := reverse(quotient)
	for k := range remainder {
		from := max(0, k-len(quotient)+1)
		remainder[k] = f.Sub(a[k], f.InnerProduct(b[from:k+1], reversed[len(quotient)-1-k+from:]))
	}
	return quotient, Trim(remainder)
}

// Quo returns the quotient of a by the non-zero b.
func (f Field) Quo(a, b Poly) Poly {
	if len(a) < len(b) {
		return nil
	}
	if n := len(a) - len(b) + 1; min(n, len(b)) >= 8*transformFrom && f.canTransform(n, n) {
		return reverse(f.PolyMul(reverse(a)[:n], f.seriesInverse(reverse(b), n))[:n])
	}
	quotient, below, inverse := make(Poly, len(a)-len(b)+1), reverse(b)[1:], f.Inv(b.Lead())
	for k := len(quotient) - 1; k >= 0; k-- {
		known := quotient[k+1 : min(len(quotient), k+len(b))]
		quotient[k] = f.Mul(f.Sub(a[k+len(below)], f.InnerProduct(known, below)), inverse)
	}
	return quotient
}

// Rem returns the remainder of a by the non-zero b.
func (f Field) Rem(a, b Poly) Poly {
	_, remainder := f.DivRem(a, b)
	return remainder
}

// PowMod returns a to the power k, modulo the non-zero m.
func (f Field) PowMod(a Poly, k *big.Int, m Poly) Poly {
	power := f.Rem(Poly{1}, m)
	for i := k.BitLen() - 1; i >= 0; i-- {
		if power = f.Rem(f.PolyMul(power, power), m); k.Bit(i) != 0 {
			power = f.Rem(f.PolyMul(power, a), m)
		}
	}
	return power
}

// Derivative returns the derivative of a.
func (f Field) Derivative(a Poly) Poly {
	derivative, k := make(Poly, max(0, len(a)-1)), uint64(0)
	for i := range derivative {
		k = f.Add(k, 1)
		derivative[i] = f.Mul(a[i+1], k)
	}
	return Trim(derivative)
}

// Eval returns the value of a at x.
func (f Field) Eval(a Poly, x uint64) uint64 {
	value, scalar := uint64(0), f.Scalar(x)
	for k := len(a) - 1; k >= 0; k-- {
		value = scalar.times(value, f.P) + a[k] // below 3P
	}
	return f.Reduce(0, value)
}

// padded returns a copy of a with at least n entries.
func padded(a Poly, n int) Poly {
	b := make(Poly, max(n, len(a)))
	copy(b, a)
	return b
}

func reverse(a []uint64) []uint64 {
	b := slices.Clone(a)
	slices.Reverse(b)
	return b
}
