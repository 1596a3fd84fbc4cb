package groebner

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// ErrNotSimple says that a system's solutions are not finitely many, simple, and distinct in the last variable.
var ErrNotSimple = errors.New("the last variable does not parametrise the solutions")

// maxPoints is the most solutions of a parametrisation: its cost grows as their fourth power.
const maxPoints = 1 << 12

// A Parametrisation is a rational univariate representation of a system's solutions. There is one for each
// root of the square-free Minimal, and its coordinates are Numerators over the derivative of Minimal there.
type Parametrisation struct {
	Minimal    poly.Poly
	Numerators []poly.Poly
}

// Parametrise returns the given coordinates of a system's solutions as functions of its last variable.
func Parametrise(ctx context.Context, polys []poly.Poly, coordinates []int) (Parametrisation, error) {
	t, nextPrime := newTask(polys, Order{polys[0].Vars()}, MaxEntries)
	t.coordinates = append([]int{}, coordinates...)
	learned, vectors, err := t.solve(ctx, nextPrime)
	if err != nil {
		return Parametrisation{}, err
	}
	coefs, size := vectors[0], len(learned.multiplication.next)
	take := func(n int) poly.Poly {
		terms := make([]poly.Term, n)
		for k := range terms {
			terms[k] = poly.Term{Coef: new(big.Int).Set(coefs[k]), Exp: []int{n - 1 - k}}
		}
		coefs = coefs[n:]
		return poly.New(1, terms)
	}
	p := Parametrisation{Minimal: take(size + 1)}
	for range coordinates {
		p.Numerators = append(p.Numerators, take(size))
	}
	return p, nil
}

// A multiplication is the shape of the matrix that multiplies by the last variable, on the monomials that
// the basis leaves, of which 1 is the first.
type multiplication struct {
	next        []int     // for each, the place of its multiple among them, or -1-k for normal form k
	places      [][]int32 // of the terms of each normal form
	coordinates int       // how many of the normal forms, at the start, are those of coordinates
	onlyMinimal bool
}

// multiply is the last step for a parametrisation. It needs the reduced basis.
func (run *f4) multiply(ctx context.Context, coordinates []int) error {
	vars, leads := len(run.slot), run.trace.leads()
	if FreeVariable(leads, 0, vars) >= 0 {
		return ErrNotSimple
	}
	variable := func(v int) monomial {
		exp := make([]int, vars)
		exp[v] = 1
		return run.fromExponents(exp)
	}
	stairs, place := Staircase(leads, vars, maxPoints), map[monomial]int{}
	if len(stairs) > maxPoints {
		return ErrTooLarge
	}
	for k, exp := range stairs {
		place[run.fromExponents(exp)] = k
	}
	var rows []product
	for _, v := range coordinates {
		rows = append(rows, product{0, variable(v)})
	}
	m := &multiplication{coordinates: len(coordinates)}
	for _, exp := range stairs {
		multiple := run.mul(run.fromExponents(exp), variable(vars-1))
		k, inside := place[multiple]
		if !inside {
			k, rows = -1-len(rows), append(rows, product{0, multiple})
		}
		m.next = append(m.next, k)
	}
	known := len(run.supports)
	if err := run.step(ctx, nil, rows, normalForms); err != nil {
		return err
	}
	for _, support := range run.supports[known:] {
		places := make([]int32, len(support))
		for k, term := range support {
			places[k] = int32(place[term])
		}
		m.places = append(m.places, places)
	}
	run.trace.multiplication = m
	return nil
}

// parametrise returns one vector with the monic minimal polynomial and the numerators, highest powers first.
//
// For a random linear form l and the last variable t, the series of l(x t^i) in 1/t is a fraction over the
// minimal polynomial, whose numerator is x times that for 1, modulo it (Bostan, Salvy and Schost, 2003).
func (m *multiplication) parametrise(ctx context.Context, f zp.Field, forms [][]uint64) [][]uint64 {
	size, random := len(m.next), rand.New(rand.NewPCG(f.P, 0))
	if size == 0 {
		return [][]uint64{{1}}
	}
	rows := make([][]uint64, len(forms))
	for k, values := range forms {
		rows[k] = make([]uint64, size)
		for i, at := range m.places[k] {
			rows[k][at] = values[i]
		}
	}
	form, moved, series := make([]uint64, size), make([]uint64, size), make([][]uint64, 1+m.coordinates)
	for k := range form {
		form[k] = random.Uint64N(f.P)
	}
	for i := range 2 * size {
		if series[0] = append(series[0], form[0]); ctx.Err() != nil {
			return nil
		}
		for j := 0; j < m.coordinates && i < size; j++ {
			series[1+j] = append(series[1+j], f.InnerProduct(rows[j], form))
		}
		for k, next := range m.next {
			if next >= 0 {
				moved[k] = form[next]
			} else {
				moved[k] = f.InnerProduct(rows[-1-next], form)
			}
		}
		form, moved = moved, form
	}
	minimal := recurrence(f, series[0])
	if m.onlyMinimal {
		return [][]uint64{minimal}
	}
	if minimal.Degree() != size || f.GCD(minimal, f.Derivative(minimal)).Degree() > 0 {
		return nil
	}
	numerator := func(terms []uint64) zp.Poly {
		coefs := make([]uint64, size)
		for k := range coefs {
			coefs[k] = f.InnerProduct(minimal[k+1:], terms)
		}
		return zp.Trim(coefs)
	}
	_, inverse, _ := f.ExtendedGCD(numerator(series[0]), minimal)
	scale := f.Rem(f.PolyMul(inverse, f.Derivative(minimal)), minimal)
	var vector []uint64 // backwards
	for _, terms := range slices.Backward(series[1:]) {
		coefs := f.Rem(f.PolyMul(numerator(terms), scale), minimal)
		vector = append(append(vector, coefs...), make([]uint64, size-len(coefs))...)
	}
	vector = append(vector, minimal...)
	slices.Reverse(vector)
	return [][]uint64{vector}
}

// recurrence returns the monic polynomial of least degree that annihilates a sequence of twice that length
// or more, by Euclid's algorithm stopped halfway.
func recurrence(f zp.Field, terms []uint64) zp.Poly {
	a, b := make(zp.Poly, len(terms)+1), slices.Clone(terms)
	a[len(terms)] = 1
	slices.Reverse(b)
	previous, cofactor := zp.Poly(nil), zp.Poly{1}
	for rest := zp.Trim(b); 2*rest.Degree() >= len(terms); {
		quotient, remainder := f.DivRem(a, rest)
		a, rest, previous, cofactor = rest, remainder, cofactor, f.PolySub(previous, f.PolyMul(quotient, cofactor))
	}
	return f.Monic(cofactor)
}
