package runtime

import (
	"math/big"
	"slices"
)

// witnessPrimes is the number of primes that must confirm what others have suggested.
const witnessPrimes = 2

// A modularImage is some polynomials with rational coefficients, modulo one prime.
type modularImage struct {
	primeField
	polys [][]uint64
}

// A ratPoly is integer coefficients, lowest first, over a positive denominator.
type ratPoly struct {
	coefs []*big.Int
	den   *big.Int
}

// A remainderTree combines residues modulo the primes of some images, by the Chinese remainder theorem.
type remainderTree struct {
	modulus     *big.Int
	left, right *remainderTree // nil for one prime
	primes      int
	sum, term   big.Int
}

func newRemainderTree(images []modularImage) *remainderTree {
	t := &remainderTree{modulus: new(big.Int).SetUint64(images[0].p), primes: len(images)}
	if half := len(images) / 2; half > 0 {
		t.left, t.right = newRemainderTree(images[:half]), newRemainderTree(images[half:])
		t.modulus.Mul(t.left.modulus, t.right.modulus)
	}
	return t
}

// combine returns the sum of each digit times the product of the other primes. It lasts until the next call.
func (t *remainderTree) combine(digits []uint64) *big.Int {
	if t.left == nil {
		return t.sum.SetUint64(digits[0])
	}
	t.sum.Mul(t.left.combine(digits[:t.left.primes]), t.right.modulus)
	return t.sum.Add(&t.sum, t.term.Mul(t.right.combine(digits[t.left.primes:]), t.left.modulus))
}

// A lifter recovers polynomials from their images. Its last images are witnesses: they take no part in
// finding a coefficient, and only accept or reject it.
type lifter struct {
	images    []modularImage
	cofactors []uint64       // for each of the others, the product of the rest of them modulo its prime
	tree      *remainderTree // of those, or nil
	inverses  []uint64       // of the cofactors
}

func (l *lifter) add(image modularImage) {
	if slices.ContainsFunc(l.images, func(old modularImage) bool { return old.p == image.p }) {
		return
	}
	l.images, l.tree = append(l.images, image), nil
	if len(l.images) <= witnessPrimes {
		return
	}
	next := &l.images[len(l.cofactors)]
	product := next.one
	for i := range l.cofactors {
		old := &l.images[i]
		l.cofactors[i] = old.product(l.cofactors[i], old.ofWord(next.p))
		product = next.product(product, next.ofWord(old.p))
	}
	l.cofactors = append(l.cofactors, product)
}

// advance appends to p as many coefficients of a polynomial as the images determine, and reports whether
// that is all. Each is sought as a fraction over the denominator so far, which mostly makes it an integer.
func (l *lifter) advance(p *ratPoly, index int) bool {
	n := len(l.cofactors)
	if n == 0 {
		return false
	}
	if l.tree == nil {
		l.tree, l.inverses = newRemainderTree(l.images[:n]), l.inverses[:0]
		for i, c := range l.cofactors {
			l.inverses = append(l.inverses, l.images[i].reciprocal(c))
		}
	}
	scales, digits := make([]uint64, len(l.images)), make([]uint64, n)
	for i := range scales {
		scales[i] = l.images[i].ofInt(p.den)
	}
	for k := len(p.coefs); k < len(l.images[0].polys[index]); k++ {
		for i := range digits {
			f := &l.images[i]
			digits[i] = f.element(wideSum{0, f.product(f.product(f.polys[index][k], scales[i]), l.inverses[i])})
		}
		num, den := shortFraction(new(big.Int).Mod(l.tree.combine(digits), l.tree.modulus), l.tree.modulus)
		if den == nil {
			return false
		}
		for i := n; i < len(l.images); i++ {
			if f := &l.images[i]; f.ofInt(num) != f.product(f.product(f.polys[index][k], scales[i]), f.ofInt(den)) {
				return false
			}
		}
		if den.BitLen() > 1 {
			p.den = new(big.Int).Mul(p.den, den)
			for _, c := range p.coefs {
				c.Mul(c, den)
			}
			for i := range scales {
				scales[i] = l.images[i].product(scales[i], l.images[i].ofInt(den))
			}
		}
		p.coefs = append(p.coefs, num)
	}
	return true
}

// shortFraction returns a fraction that is x modulo the modulus, and whose two parts together are far shorter
// than that, or nil. Euclid's algorithm meets such a fraction just before a quotient of that many bits.
func shortFraction(x, modulus *big.Int) (num, den *big.Int) {
	const margin = 40
	// Each remainder is its cofactor times x.
	r0, r1, s0, s1 := new(big.Int).Set(modulus), x, new(big.Int), bigOne()
	var t, u, word big.Int
	mix := func(x, y *big.Int, m [4]int64) {
		t.Mul(x, word.SetInt64(m[2]))
		x.Add(x.Mul(x, word.SetInt64(m[0])), u.Mul(y, word.SetInt64(m[1])))
		y.Add(&t, u.Mul(y, word.SetInt64(m[3])))
	}
	for r1.BitLen()+s1.BitLen()+margin > modulus.BitLen() {
		if r1.Sign() == 0 {
			return nil, nil
		}
		shift := uint(max(0, r0.BitLen()-62))
		if m := leadingSteps(t.Rsh(r0, shift).Int64(), u.Rsh(r1, shift).Int64()); m[1] != 0 {
			mix(r0, r1, m)
			mix(s0, s1, m)
			continue
		}
		t.QuoRem(r0, r1, &u)
		r0, r1, s0, s1 = r1, r0.Set(&u), s1, s0.Sub(s0, t.Mul(&t, s1))
	}
	if s1.Sign() < 0 {
		return r1.Neg(r1), s1.Neg(s1)
	}
	return r1, s1
}

// leadingSteps is Lehmer's: it returns the matrix of those steps of Euclid's algorithm that two numbers'
// leading bits determine. None of their quotients has over 32 bits.
func leadingSteps(x, y int64) [4]int64 {
	a, b, c, d := int64(1), int64(0), int64(0), int64(1)
	for y>>31 > 0 && y+c > 0 && y+d > 0 {
		q := (x + a) / (y + c)
		if q != (x+b)/(y+d) {
			break
		}
		a, b, c, d, x, y = c, d, a-q*c, b-q*d, y, x-q*y
	}
	return [4]int64{a, b, c, d}
}
