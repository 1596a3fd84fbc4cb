// Package koszul computes the resultant of n+1 polynomials in n variables: Macaulay's, or the sparse one.
//
// The polynomials times the monomials of a slightly moved Minkowski sum of their Newton polytopes give the
// matrix of Canny and Emiris, or Macaulay's where the polytopes are simplices. Its minors are the resultant times
// extraneous factors. Those are minors of the relations f g - g f between its rows, over minors of the relations
// between these, and so on: the resultant is the determinant of that Koszul complex (Cayley; Gelfand, Kapranov and
// Zelevinsky, chapter 3). So it is found exactly at any point, and interpolated from there.
package koszul

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/polytope"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/resultant"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
)

// ErrUnlucky says that an interpolated resultant failed its check.
var ErrUnlucky = errors.New("the interpolation met an unlucky point")

const mostVariables = 10 // a complex has a part for each subset of the polynomials

// A Complex is the matrices that give a resultant.
type Complex struct {
	polys    []poly.Poly
	slots    [][]int // for each term of each polynomial, the number of the coefficient that it belongs to
	distinct int     // coefficients
	sizes    []int   // matrix k has sizes[k+1] rows and sizes[k] columns
	matrices [][]row
}

type row []entry

// An entry of a matrix is the coefficient of one monomial in one polynomial, or its negative.
type entry struct {
	column, slot int
	negated      bool
}

// Macaulay returns the complex of n+1 polynomials in their first n variables, taken as dense ones of their degrees.
// Its first matrix may have at most so many columns.
func Macaulay(ctx context.Context, polys []poly.Poly, columns int) (*Complex, error) {
	n := len(polys) - 1
	return newComplex(ctx, polys, columns, func(s polytope.Support) polytope.Support { return polytope.Simplex(n, s.Degree()) })
}

// Sparse is like Macaulay, for the monomials that each polynomial has and a constant term. With that term,
// the resultant is zero at solutions with a zero coordinate too.
func Sparse(ctx context.Context, polys []poly.Poly, columns int) (*Complex, error) {
	return newComplex(ctx, polys, columns, polytope.Support.WithOrigin)
}

func newComplex(ctx context.Context, polys []poly.Poly, columns int, hull func(polytope.Support) polytope.Support) (*Complex, error) {
	n := len(polys) - 1
	if n > mostVariables {
		return nil, polytope.ErrTooLarge
	}
	c := &Complex{polys: polys, slots: make([][]int, n+1), sizes: make([]int, n+2), matrices: make([][]row, n+1)}
	supports, hulls, firstSlot := make([]polytope.Support, n+1), make([]polytope.Support, n+1), make([]int, n+1)
	for i, p := range polys {
		supports[i], firstSlot[i] = polytope.NewSupport(n, p), c.distinct
		hulls[i], c.distinct = hull(supports[i]), c.distinct+len(supports[i])
		for _, t := range p.Terms() {
			c.slots[i] = append(c.slots[i], firstSlot[i]+place(supports[i], t.Exp[:n]))
		}
	}
	sum, err := polytope.NewSum(ctx, hulls, columns)
	if err != nil {
		return nil, err
	}
	// A subset of k polynomials has a row in matrix k-1, and a column in matrix k, for each point of the others' sum.
	points, first := make([]polytope.Support, 2<<n), make([]int, 2<<n)
	for subset := range uint(len(points)) {
		k := bits.OnesCount(subset)
		points[subset], first[subset] = sum.Points(subset), c.sizes[k]
		c.sizes[k] += len(points[subset])
		for _, point := range points[subset] {
			var r row
			for i, negated := 0, false; i <= n; i++ {
				if smaller := subset &^ (1 << i); smaller != subset {
					for at, exp := range supports[i] {
						r = append(r, entry{first[smaller] + place(points[smaller], polytope.Plus(point, exp)), firstSlot[i] + at, negated})
					}
					negated = !negated
				}
			}
			if k > 0 {
				c.matrices[k-1] = append(c.matrices[k-1], r)
			}
		}
	}
	return c, nil
}

func place(s polytope.Support, point []int) int {
	at, _ := slices.BinarySearchFunc(s, point, slices.Compare)
	return at
}

// Size returns the number of columns of the first matrix.
func (c *Complex) Size() int { return c.sizes[0] }

// Resultant returns the resultant up to its sign. It returns resultant.ErrZero in place of zero, and if the
// monomials are too few to have one.
func (c *Complex) Resultant(ctx context.Context) (poly.Poly, error) {
	n, vars, random := len(c.polys)-1, c.polys[0].Vars(), groebner.Random(c.polys)
	check := resultant.RandomLine(random, vars)
	minors, ok := c.chooseMinors(check.Field, c.coefficients(check.Field)(check.Direction))
	if !ok || c.Size() == 0 {
		return poly.Poly{}, resultant.ErrZero
	}
	// The resultant divides the first minor, whose rows bound its degrees, and generously its coefficients.
	degrees, length := make([]int, vars), 64
	for _, p := range c.polys {
		norm := new(big.Int)
		for _, t := range p.Terms() {
			norm.Add(norm, new(big.Int).Abs(t.Coef))
		}
		length += c.Size() * (norm.BitLen() + bits.Len(uint(c.Size())))
		for v := n; v < vars; v++ {
			degrees[v] = max(degrees[v], c.Size()*p.Degree(v))
		}
	}
	primes, values, expected := 0, 0, 0
	result, ok := factor.Recover(ctx, degrees, length, func(f zp.Field) func([]uint64) (uint64, bool) {
		coefficients := c.coefficients(f)
		primes, values, expected = primes+1, 0, values
		return func(point []uint64) (uint64, bool) {
			if values++; primes > 2 {
				progress.Report(ctx, fmt.Sprintf("resultant, prime %d", primes), values, expected)
			} else if values%64 == 1 { // the first finds the terms, and the second shows how many they are
				progress.Report(ctx, fmt.Sprintf("resultant, prime %d (%d values)", primes, values), 0, 1)
			}
			return determinant(f, minors, coefficients(point))
		}
	})
	if err := ctx.Err(); err != nil {
		return poly.Poly{}, err
	}
	want, defined := determinant(check.Field, minors, c.coefficients(check.Field)(check.Point))
	if clear(check.Direction); !ok || !defined || check.Restrict(result).Lead() != want {
		return poly.Poly{}, ErrUnlucky
	}
	return result, nil
}

// coefficients returns a function that gives them all at a point, whose first n coordinates it ignores.
func (c *Complex) coefficients(f zp.Field) func(point []uint64) []uint64 {
	n, residues := len(c.polys)-1, make([][]uint64, len(c.polys))
	for i, p := range c.polys {
		for _, t := range p.Terms() {
			residues[i] = append(residues[i], f.FromInt(t.Coef))
		}
	}
	return func(point []uint64) []uint64 {
		sums := make([]uint64, c.distinct)
		for i, p := range c.polys {
			for k, t := range p.Terms() {
				value := residues[i][k]
				for v, e := range t.Exp[n:] {
					if e > 0 {
						value = f.Mul(value, f.Pow(point[n+v], uint64(e)))
					}
				}
				sums[c.slots[i][k]] = f.Add(sums[c.slots[i][k]], value)
			}
		}
		return sums
	}
}
