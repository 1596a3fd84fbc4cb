package zp

// A Progression is the points first × ratio^i, at which interpolation is two triangular convolutions
// (Bostan and Schost, 2005). Its methods work in place on any prefix of the points.
//
// With q the ratio and u[i] = (q-1)(q²-1)...(q^i-1), Newton's j-th basis polynomial for first = 1 is
// q^(j(j-1)/2) u[i]/u[i-j] at q^i, and by the q-binomial theorem its coefficient of x^i is e[j-i] u[j]/u[i],
// where e[k] = (-1)^k q^(k(k-1)/2) / u[k] is also the series inverse to 1/u[k].
type Progression struct {
	Points []uint64

	field                   Field
	e, reversedE            []uint64
	before, between, behind []uint64 // the scalings around the two convolutions
}

// NewProgression prepares n points. It fails if they are not distinct.
func (f Field) NewProgression(first, ratio uint64, n int) (*Progression, bool) {
	vector := func() []uint64 { return make([]uint64, n) }
	g := &Progression{Points: vector(), field: f, e: vector(), before: vector(), between: vector(), behind: vector()}
	power, u, triangular, firstPower := uint64(1), uint64(1), uint64(1), uint64(1)
	for i := range n {
		if u == 0 || triangular == 0 || firstPower == 0 {
			return nil, false
		}
		g.Points[i], g.before[i], g.e[i], g.behind[i] = f.Mul(first, power), u, triangular, f.Mul(u, firstPower)
		triangular, power, firstPower = f.Mul(triangular, power), f.Mul(power, ratio), f.Mul(firstPower, first)
		u = f.Mul(u, f.Sub(power, 1))
	}
	f.InvertAll(g.before)
	f.InvertAll(g.behind)
	for i := range n {
		g.between[i] = f.Mul(g.e[i], g.before[i])
		if g.e[i] = g.between[i]; i&1 != 0 {
			g.e[i] = f.Neg(g.e[i])
		}
	}
	f.InvertAll(g.between)
	g.reversedE = reverse(g.e)
	return g, true
}

// ToNewton turns values into scaled Newton coefficients. Entry i depends only on those up to i.
func (g *Progression) ToNewton(v []uint64) {
	for i := range v {
		v[i] = g.field.Mul(v[i], g.before[i])
	}
	if g.isLong(v) {
		for i, c := range g.field.PolyMul(v, g.e[:len(v)])[:len(v)] {
			v[i] = g.field.Mul(c, g.between[i])
		}
		return
	}
	for i := len(v) - 1; i >= 0; i-- {
		v[i] = g.field.Mul(g.field.InnerProduct(v[:i+1], g.reversedE[len(g.e)-1-i:]), g.between[i])
	}
}

// ToMonomial turns what ToNewton gives into plain coefficients. Entry i depends only on those from i on.
func (g *Progression) ToMonomial(v []uint64) {
	if g.isLong(v) {
		for i, c := range g.field.PolyMul(v, g.reversedE[len(g.e)-len(v):])[len(v)-1:] {
			v[i] = g.field.Mul(c, g.behind[i])
		}
		return
	}
	for i := range v {
		v[i] = g.field.Mul(g.field.InnerProduct(v[i:], g.e), g.behind[i])
	}
}

// Interpolate returns the polynomial with the given values, in their memory.
func (g *Progression) Interpolate(values []uint64) Poly {
	g.ToNewton(values)
	g.ToMonomial(values)
	return Trim(values)
}

// Numerator returns the monic numerator, of at most the given degree, of a fraction with the given values, and the degree
// of its denominator. It is the only one if the two degrees add up to fewer than the values. It overwrites those.
func (g *Progression) Numerator(values []uint64, degree int) (numerator Poly, denominator int) {
	f, n := g.field, len(values)
	a := make(Poly, n, n+1) // x^n less what has the same values, which is zero at all the points
	for i := range a {
		a[i] = f.Neg(f.Pow(g.Points[i], uint64(n)))
	}
	g.Interpolate(a)
	a, b := append(a, 1), g.Interpolate(values)
	for m := newMontgomery(f.P); b.Degree() > degree; a, b = b, a {
		a, _ = f.scaledRemainder(a, b, m)
	}
	return f.Monic(b), n - a.Degree()
}

// isLong reports whether a whole product by the transform is quicker than the half that is needed.
func (g *Progression) isLong(v []uint64) bool { return g.field.canTransform(len(v)/4, 2*len(v)) }
