package runtime

import "slices"

// A tracedAlgebra is the polynomials modulo equations with finitely many solutions, in a basis of monomials
// that starts with 1. Its rows are normal forms: their columns are places in that basis, and their values
// come from a replay.
type tracedAlgebra struct {
	products [][]sparseRow // of each generator, a variable that is in the basis, with each basis element
	parents  []basisParent // of each basis element
	elements []sparseRow   // of the polynomials whose values are wanted
}

// A basisParent is an earlier basis element, and the generator that it is multiplied by.
type basisParent struct{ place, generator int }

// newTracedAlgebra finds the normal forms, given a Gröbner basis in the first variables of a run whose
// polynomial 0 is the constant 1. The wanted polynomials are those from one index up to another.
func newTracedAlgebra(run *f4Run, variables, limit, from, to int) (*tracedAlgebra, error) {
	basis, err := standardMonomials(run.leads(), len(run.scratch), variables, limit)
	if err != nil || len(basis) == 0 {
		return &tracedAlgebra{}, err
	}
	a, places := &tracedAlgebra{parents: make([]basisParent, len(basis))}, map[int32]int32{}
	for j, b := range basis {
		places[run.number(b)] = int32(j)
	}
	var multiples []f4Multiple
	for g := 0; g+1 < len(basis) && basis[g+1].degree() == 1; g++ {
		for j, b := range basis {
			product := run.number(b.times(basis[g+1]))
			multiples = append(multiples, f4Multiple{0, product})
			// The first generators have the fewest products outside the basis, and so are the cheapest.
			if child, ok := places[product]; ok && (g == 0 || a.parents[child] == basisParent{} && child > 1) {
				a.parents[child] = basisParent{j, g}
			}
		}
	}
	products := len(multiples)
	for poly := from; poly < to; poly++ {
		multiples = append(multiples, f4Multiple{poly: poly})
		if len(run.polys[poly].monomials) > 0 {
			multiples[len(multiples)-1].lead = run.lead(poly)
		}
	}
	forms, err := run.normalForms(multiples)
	if err != nil {
		return nil, err
	}
	for _, form := range forms {
		for k, mono := range form.columns {
			form.columns[k] = places[mono]
		}
	}
	for at := 0; at < products; at += len(basis) {
		a.products = append(a.products, forms[at:at+len(basis)])
	}
	a.elements = forms[products:]
	return a, nil
}

func (a *tracedAlgebra) normalForms() []sparseRow {
	forms := slices.Clone(a.elements)
	for _, products := range a.products {
		forms = append(forms, products...)
	}
	return forms
}

// A functional is a linear function on an algebra modulo a prime, given by its values on the basis.
type functional []uint64

func (r *rowReducer) apply(f functional, element sparseRow) uint64 {
	var sum wideSum
	values, p := r.values[element.at:][:len(element.columns)], r.p
	for k, c := range element.columns {
		sum = sum.plus(values[k], f[c], p)
	}
	return r.element(sum)
}

// addComposed adds to sum a multiple of the functional that multiplies by a generator and then applies f.
func (r *rowReducer) addComposed(sum, f functional, products []sparseRow, factor uint64) {
	for j, product := range products {
		sum[j] = r.sum(sum[j], r.product(factor, r.apply(f, product)))
	}
}

func newFunctionals(count, size int) []functional {
	list, values := make([]functional, count), make([]uint64, count*size)
	for i := range list {
		list[i] = values[i*size:][:size]
	}
	return list
}

// trace returns the functional that sums a polynomial's values over the solutions, with multiplicity. That is
// the sum over j of coordinate j of its product with basis element j, which Horner's rule gathers along the parents.
func (a *tracedAlgebra) trace(r *rowReducer) functional {
	sums := newFunctionals(len(a.parents), len(a.parents))
	for j := len(sums) - 1; j >= 0; j-- {
		if sums[j][j] = r.sum(sums[j][j], r.one); j > 0 {
			r.addComposed(sums[a.parents[j].place], sums[j], a.products[a.parents[j].generator], r.one)
		}
	}
	return sums[0]
}

// A linearForm has a coefficient for 1 and then for each generator, as the basis starts.
type linearForm []uint64

// powerTraces returns, for k below count, the functional that multiplies by t^k and takes the trace.
func (a *tracedAlgebra) powerTraces(r *rowReducer, trace functional, t linearForm, count int) []functional {
	powers := newFunctionals(count, len(trace))
	copy(powers[0], trace)
	for k := 1; k < count; k++ {
		for j := 0; t[0] != 0 && j < len(trace); j++ {
			powers[k][j] = r.product(t[0], powers[k-1][j])
		}
		for g, products := range a.products {
			if t[1+g] != 0 {
				r.addComposed(powers[k], powers[k-1], products, t[1+g])
			}
		}
	}
	return powers
}

// series applies each functional to an element.
func (r *rowReducer) series(powers []functional, element sparseRow) []uint64 {
	series := make([]uint64, len(powers))
	for k, f := range powers {
		series[k] = r.apply(f, element)
	}
	return series
}

// recurrence returns the monic polynomial, lowest coefficient first, of the shortest linear recurrence of a
// series, by Berlekamp and Massey's algorithm. For the traces of v t^k, where t tells the solutions apart, its
// roots are the values of t at those where v is not zero. It needs twice as many terms as there are of them.
func (f *primeField) recurrence(series []uint64) []uint64 {
	size := len(series) + 1
	current, previous, saved := make([]uint64, size), make([]uint64, size), make([]uint64, size)
	current[0], previous[0] = f.one, f.one
	length, previousLength, gap, scale := 0, 0, 1, f.one
	for n := range series {
		var sum wideSum
		for i, c := range current[:length+1] {
			sum = sum.plus(c, series[n-i], f.p)
		}
		if miss := f.element(sum); miss != 0 {
			copy(saved, current[:length+1])
			factor := f.product(miss, scale)
			for i, c := range previous[:previousLength+1] {
				current[i+gap] = f.difference(current[i+gap], f.product(factor, c))
			}
			if 2*length <= n {
				previous, saved = saved, previous
				length, previousLength, gap, scale = n+1-length, length, 0, f.reciprocal(miss)
			}
		}
		gap++
	}
	slices.Reverse(current[:length+1])
	return slices.Clone(current[:length+1])
}

// numerator returns the polynomial part of poly(T) times the sum of series[k] / T^(k+1). For the traces of
// v t^k, its value at a root of poly is that of v there, times the multiplicity and the derivative of poly.
func (f *primeField) numerator(poly, series []uint64) []uint64 {
	result := make([]uint64, len(poly)-1)
	for i := range result {
		var sum wideSum
		for k, c := range poly[i+1:] {
			sum = sum.plus(c, series[k], f.p)
		}
		result[i] = f.element(sum)
	}
	return result
}
