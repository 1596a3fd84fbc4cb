package zp

// Euclid's algorithm halves the degree at once from halveFrom on, and recurses down to halveBy.
const (
	halveFrom = 4000
	halveBy   = 400
)

// euclidSteps take a pair of polynomials to multiples of two consecutive remainders: each row holds the pair's cofactors.
type euclidSteps [2][2]Poly

// applied returns the steps times each of the pairs, given that no result is longer than length.
func (f Field) applied(s euclidSteps, length int, pairs ...[2]Poly) (results [2][2]Poly) {
	t := f.newTransform(length)
	var weights [2][2][]uint64
	for i, row := range s {
		weights[i] = [2][]uint64{t.weights(row[0], 1), t.weights(row[1], f.P-1)}
	}
	for k, pair := range pairs {
		a, b := t.values(pair[0]), t.values(pair[1])
		for i, w := range weights {
			results[i][k] = Trim(t.difference(w[0], a, w[1], b)[:length])
		}
	}
	return results
}

// after returns the remainders that the steps give. The quotients so far have the degree that a has lost.
func (f Field) after(s euclidSteps, a, b Poly) (Poly, Poly) {
	results := f.applied(s, len(a)-s[1][1].Degree(), [2]Poly{a, b})
	return results[0][0], results[1][0]
}

// halfGCD returns the steps from a and b, of lower degree, to the first remainder below half the degree of a.
// Quotients depend only on leading coefficients, so each half of the way needs only the upper halves.
func (f Field) halfGCD(a, b Poly) euclidSteps {
	half := len(a) / 2
	if len(a) < halveBy || b.Degree() < half {
		return f.stepsBelow(half, a, b)
	}
	s := f.halfGCD(a[half:], b[half:])
	if a, b = f.after(s, a, b); b.Degree() < half {
		return s
	}
	quotient, remainder := f.DivRem(a, b)
	for k := range 2 {
		s[0][k], s[1][k] = s[1][k], f.lessProduct(s[0][k], quotient, s[1][k])
	}
	if a, b = b, remainder; b.Degree() < half {
		return s
	}
	dropped := 2*half - a.Degree()
	later := f.halfGCD(a[dropped:], b[dropped:])
	return f.applied(later, len(later[1][1])+len(s[1][1])-1, [2]Poly{s[0][0], s[1][0]}, [2]Poly{s[0][1], s[1][1]})
}

// stepsBelow is halfGCD one step at a time. The cofactors ride along below each remainder's coefficients.
func (f Field) stepsBelow(half int, a, b Poly) euclidSteps {
	room := len(a) - half
	x, y := append(make(Poly, 2*room, 2*room+len(a)), a...), append(make(Poly, 2*room, 2*room+len(b)), b...)
	x[0], y[room] = 1, 1
	first, second := x, y // these keep their lengths
	for m := newMontgomery(f.P); y.Degree() >= half+2*room; x, y, first, second = y, x, second, first {
		x, _ = f.scaledRemainder(x, y, m)
	}
	return euclidSteps{{Trim(first[:room]), Trim(first[room : 2*room])}, {Trim(second[:room]), Trim(second[room : 2*room])}}
}

// shortened returns a pair with the gcd of a and b, whose second member is too short to be worth halving.
func (f Field) shortened(a, b Poly) (Poly, Poly) {
	for len(b) >= halveFrom && f.hasRoots(len(b)) {
		if a, b = b, f.Rem(a, b); len(b) >= halveFrom {
			a, b = f.after(f.halfGCD(a, b), a, b)
		}
	}
	return a, b
}
