package runtime

import (
	"math/big"
	"slices"
)

// A simpleRoot is a real solution: a root of polynomial 0, and the sign of the derivative there.
type simpleRoot struct {
	*realRoot
	slope int
}

// realSolutions returns those that meet the constraints, by rising t.
func (s *modularSolver) realSolutions() (solutions []simpleRoot, err error) {
	if s.distinct == 0 {
		return nil, nil
	}
	poly, err := s.polynomialAt(0)
	if err != nil {
		return nil, err
	}
	roots, err := isolateRoots(poly.coefs, s.watch)
	if err != nil {
		return nil, err
	}
	for i, root := range roots {
		solution, meets := simpleRoot{root, 1 - 2*((len(roots)-1-i)%2)}, true
		for c := 0; c < len(s.constraints) && meets; c++ {
			sign, err := s.signAt(solution, c, func() error { return s.watch.report("testing the solutions", i, len(roots)) })
			if err != nil {
				return nil, err
			}
			meets = s.constraints[c].signs.has(sign)
		}
		if meets {
			solutions = append(solutions, solution)
		}
	}
	return solutions, nil
}

// signAt returns that of a constraint at a solution.
func (s *modularSolver) signAt(root simpleRoot, constraint int, stopped func() error) (int, error) {
	support, err := s.polynomialAt(s.supportAt(constraint))
	if err != nil || len(support.coefs) > 0 && !root.isRootOf(support.coefs) {
		return 0, err
	}
	numerator, err := s.polynomialAt(s.numeratorAt(constraint))
	for precision := 32; err == nil; precision, err = 2*precision, stopped() {
		if value := root.enclose(numerator.coefs, precision); value.exceeds(0) {
			return value.mid.Sign() * root.slope, nil
		}
	}
	return 0, err
}

// numerators returns those of 1 and of each unknown, and then the derivative of polynomial 0, over one denominator.
func (s *modularSolver) numerators() ([][]*big.Int, error) {
	var polys []ratPoly
	for element := len(s.constraints); element < len(s.algebra.elements); element++ {
		p, err := s.polynomialAt(s.numeratorAt(element))
		if err != nil {
			return nil, err
		}
		polys = append(polys, p)
	}
	derivative := ratPoly{newInts(s.distinct), s.lifted[0].den}
	for k, c := range derivative.coefs {
		c.Mul(s.lifted[0].coefs[k+1], big.NewInt(int64(k+1)))
	}
	polys = append(polys, derivative)
	common := bigOne()
	for _, p := range polys {
		common = lcm(common, p.den)
	}
	numerators := make([][]*big.Int, len(polys))
	for i, p := range polys {
		numerators[i] = newInts(len(p.coefs))
		scale := new(big.Int).Quo(common, p.den)
		for k, c := range p.coefs {
			numerators[i][k].Mul(c, scale)
		}
	}
	return numerators, nil
}

// quotients returns the value v of each numerator over a denominator that is not zero at r, within
// 2^-51 max(1, |v|), or ±Inf past the range of float64.
//
// Let n and d be the middles, and m the larger of 1 and |n/d|. With radii below 2^-56 m |d| and 2^-56 |d|,
// n/d is within 2^-54 m of v. Rounding it adds at most 2^-53 m. It is 0 instead only if n is within its radius.
func (r *realRoot) quotients(numerators [][]*big.Int, denominator []*big.Int) (values []float64) {
	const accuracy = 56
	for precision := 96; len(values) < len(numerators); precision *= 2 {
		d := r.enclose(denominator, precision)
		for d.exceeds(accuracy) && len(values) < len(numerators) {
			n, value := r.enclose(numerators[len(values)], precision), 0.0
			if !n.exceeds(accuracy) && !(fixedBall{d.mid, n.radius}).exceeds(accuracy) {
				break
			}
			if n.exceeds(0) {
				value, _ = new(big.Float).SetPrec(53).Quo(new(big.Float).SetInt(n.mid), new(big.Float).SetInt(d.mid)).Float64()
			}
			values = append(values, value)
		}
	}
	return values
}

// solve returns the solver at the current point, with the errors of count. It is nil if a relation in
// parameters alone is false.
func (w *workspace) solve(system pointSystem) (*modularSolver, error) {
	if !w.meets(w.assumptions) {
		return nil, ErrDomain
	}
	if !w.meets(w.conditions) {
		return nil, nil
	}
	system.unknowns, system.coordinates = w.unknowns, true
	system.equations, system.constraints = w.specialiseSystem(w.model)
	s, err := newModularSolver(system, w.watch)
	if err != nil && w.failsRootConditions() {
		return nil, nil
	}
	return s, err
}

// solveFloat returns the solutions that CountFloat counts, or its error. Each has a value v for every real
// unknown, within 2^-51 max(1, |v|) of the true one, or ±Inf past the range of float64. They are sorted by those.
func (c *Counter) solveFloat(point []float64) ([][]float64, error) {
	w := c.workspace()
	defer c.workspaces.Put(w)
	if err := w.checkFloats(point); err != nil {
		return nil, err
	}
	w.moveToFloats(point)
	s, err := w.solve(pointSystem{limit: maxQuotientSize})
	if s == nil || err != nil {
		return nil, err
	}
	roots, err := s.realSolutions()
	if len(roots) == 0 {
		return nil, err
	}
	numerators, err := s.numerators()
	if err != nil {
		return nil, err
	}
	solutions := make([][]float64, len(roots))
	for i, root := range roots {
		solutions[i] = root.quotients(numerators[1:][:w.unknowns], numerators[0])
	}
	slices.SortFunc(solutions, slices.Compare[[]float64])
	return solutions, nil
}
