package runtime

import (
	"math"
	"math/big"
	"slices"
)

// A workspace evaluates a problem's polynomials at one point, each when first needed, and keeps its
// integers' memory for the next point.
//
// Parameter v is mantissas[v] × 2^exponents[v] / denominator. Every value is the true one times
// denominator^degree / 2^lowest, which makes it an integer and changes no sign, signature or solution.
type workspace struct {
	*problem
	eliminator
	watch watcher

	mantissas   []big.Int
	exponents   []int
	denominator big.Int // odd and positive
	lowest      int     // the least exponent of two among the monomials

	powers                  [][]lazyInt // of each mantissa, then of the denominator
	monomialValues, results []lazyInt
	visit                   uint64 // counts points, so that moving forgets all values at once
	product, factor         big.Int
	form                    intMatrix

	last struct {
		valid bool
		point []float64
		count int
		err   error
	}
}

// A lazyInt holds a value for the point whose number is visit.
type lazyInt struct {
	visit uint64
	value big.Int
}

func newWorkspace(p *problem) *workspace {
	w := &workspace{
		problem:        p,
		mantissas:      make([]big.Int, p.params),
		exponents:      make([]int, p.params),
		powers:         make([][]lazyInt, p.params+1),
		monomialValues: make([]lazyInt, len(p.monomials)),
		results:        make([]lazyInt, len(p.coefficients)),
	}
	for v := range w.powers {
		w.powers[v] = make([]lazyInt, p.degree+1)
	}
	return w
}

func (w *workspace) checkFloats(point []float64) error {
	if len(point) != w.params {
		return errArity
	}
	for _, x := range point {
		if math.IsNaN(x) || math.IsInf(x, 0) {
			return ErrDomain
		}
	}
	return nil
}

func (w *workspace) moveToFloats(point []float64) {
	w.denominator.SetInt64(1)
	for v, x := range point {
		fraction, exponent := math.Frexp(x)
		w.mantissas[v].SetInt64(int64(fraction * (1 << 53)))
		w.exponents[v] = exponent - 53
	}
	w.arrive()
}

func (w *workspace) moveToRats(point []*big.Rat) error {
	if len(point) != w.params {
		return errArity
	}
	if slices.Contains(point, nil) {
		return ErrDomain
	}
	common := big.NewInt(1)
	for _, x := range point {
		common = lcm(common, x.Denom())
	}
	twos := common.TrailingZeroBits()
	w.denominator.Rsh(common, twos)
	for v, x := range point {
		w.mantissas[v].Mul(x.Num(), w.factor.Quo(common, x.Denom()))
		w.exponents[v] = -int(twos)
	}
	w.arrive()
	return nil
}

// arrive makes the mantissas odd and forgets the last point's values.
func (w *workspace) arrive() {
	for v := range w.mantissas {
		m := &w.mantissas[v]
		twos := m.TrailingZeroBits()
		if w.exponents[v] += int(twos); m.Rsh(m, twos).Sign() == 0 {
			w.exponents[v] = 0
		}
	}
	w.visit++
	w.lowest = math.MaxInt
	for _, m := range w.monomials {
		w.lowest = min(w.lowest, w.twos(m))
	}
}

func (w *workspace) twos(m monomial) (total int) {
	for v, e := range m {
		total += e * w.exponents[v]
	}
	return total
}

// stale reports whether x still has to be computed at this point, and counts on the caller to do so.
func (w *workspace) stale(x *lazyInt) bool {
	stale := x.visit != w.visit
	x.visit = w.visit
	return stale
}

func (w *workspace) power(v int, base *big.Int, k int) *big.Int {
	x := &w.powers[v][k]
	if w.stale(x) {
		if x.value.SetInt64(1); k > 0 {
			x.value.Mul(w.power(v, base, k-1), base)
		}
	}
	return &x.value
}

func (w *workspace) monomialAt(index int) *big.Int {
	x, m := &w.monomialValues[index], w.monomials[index]
	if w.stale(x) {
		x.value.Set(w.power(w.params, &w.denominator, w.degree-m.degree()))
		for v, e := range m {
			if e > 0 {
				x.value.Set(w.factor.Mul(&x.value, w.power(v, &w.mantissas[v], e)))
			}
		}
		x.value.Lsh(&x.value, uint(w.twos(m)-w.lowest))
	}
	return &x.value
}

// valueAt returns a coefficient's value, which is read-only and lasts until the workspace moves.
func (w *workspace) valueAt(index int) *big.Int {
	x := &w.results[index]
	if w.stale(x) {
		x.value.SetInt64(0)
		for _, t := range w.coefficients[index] {
			x.value.Add(&x.value, w.product.Mul(t.coef, w.monomialAt(t.monomial)))
		}
	}
	return &x.value
}

func (w *workspace) meets(conditions []condition) bool {
	for _, c := range conditions {
		if !c.signs.has(w.valueAt(c.coefficient).Sign()) {
			return false
		}
	}
	return true
}

// matrixAt returns the values of entries, in the memory of spare if that is enough.
func (w *workspace) matrixAt(spare intMatrix, entries [][]int) intMatrix {
	m := slices.Grow(spare[:0], len(entries))[:len(entries)]
	for i, row := range entries {
		m[i] = m[i][:0]
		for _, index := range row {
			m[i] = append(m[i], w.valueAt(index))
		}
	}
	return m
}

// specialise returns a positive multiple of f at the point.
func (w *workspace) specialise(f family) polynomial {
	var p polynomial
	for _, t := range f {
		if coef := w.valueAt(t.coefficient); coef.Sign() != 0 {
			p = append(p, intTerm{coef, t.exp})
		}
	}
	slices.SortFunc(p, func(a, b intTerm) int { return b.exp.compare(a.exp) })
	return p.primitive()
}

func (w *workspace) specialiseSystem(s familySystem) (equations []polynomial, constraints []constraint) {
	for _, f := range s.equations {
		equations = append(equations, w.specialise(f))
	}
	for _, c := range s.constraints {
		constraints = append(constraints, constraint{w.specialise(c.poly), c.signs})
	}
	return equations, constraints
}
