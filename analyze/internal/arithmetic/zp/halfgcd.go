package zp

// Euclid's algorithm halves the degree at once from halveFrom on, and recurses down to halveBy.
const (
	halveFrom = 6000
	halveBy   = 512
)

// euclidSteps take a pair of polynomials to two consecutive remainders: each row holds the pair's cofactors.
type euclidSteps [2][2]Poly

func (f Field) combination(row [2]Poly, a, b Poly) Poly {
	return f.PolyAdd(f.PolyMul(row[0], a), f.PolyMul(row[1], b))
}

// after returns the remainders that the steps give.
func (f Field) after(s euclidSteps, a, b Poly) (Poly, Poly) {
	return f.combination(s[0], a, b), f.combination(s[1], a, b)
}

// step divides a by b, which are the remainders that s gives, and returns the next ones. It overwrites a and s.
func (f Field) step(s *euclidSteps, a, b Poly) (Poly, Poly) {
	inverse, row := f.Neg(f.Inv(b.Lead())), s[0]
	for len(a) >= len(b) {
		shift, c := len(a)-len(b), f.Mul(a.Lead(), inverse)
		f.AddMultiple(a[shift:], b, c)
		a = Trim(a)
		for k, cofactor := range s[1] {
			for len(row[k]) < shift+len(cofactor) {
				row[k] = append(row[k], 0)
			}
			f.AddMultiple(row[k][shift:], cofactor, c)
		}
	}
	s[0], s[1] = s[1], [2]Poly{Trim(row[0]), Trim(row[1])}
	return b, a
}

// halfGCD returns the steps from a and b, of lower degree, to the first remainder below half the degree of a.
// Quotients depend only on leading coefficients, so each half of the way needs only the upper halves.
func (f Field) halfGCD(a, b Poly) euclidSteps {
	s, half := euclidSteps{{{1}, nil}, {nil, {1}}}, len(a)/2
	if b.Degree() < half {
		return s
	}
	if len(a) < halveBy {
		for a, b = padded(a, 0), padded(b, 0); b.Degree() >= half; {
			a, b = f.step(&s, a, b)
		}
		return s
	}
	s = f.halfGCD(a[half:], b[half:])
	if a, b = f.after(s, a, b); b.Degree() >= half {
		a, b = f.step(&s, a, b)
	}
	if b.Degree() < half {
		return s
	}
	dropped := 2*half - a.Degree()
	later := f.halfGCD(a[dropped:], b[dropped:])
	for k := range 2 {
		s[0][k], s[1][k] = f.after(later, s[0][k], s[1][k])
	}
	return s
}

// shortened returns a pair with the gcd of a and b, whose second member is too short to be worth halving.
func (f Field) shortened(a, b Poly) (Poly, Poly) {
	for from := halveFrom * f.schoolbookGain(); len(b) >= from && f.canTransform(len(a), len(b)); {
		if a, b = b, f.Rem(a, b); len(b) >= from {
			a, b = f.after(f.halfGCD(a, b), a, b)
		}
	}
	return a, b
}
