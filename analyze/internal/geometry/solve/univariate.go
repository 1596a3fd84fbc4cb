package solve

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/factor"
	"github.com/rootgen/rootgen/analyze/internal/support/progress"
	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/runtime"
)

// A representation is Rouillier's rational univariate one. The solutions correspond one to one to the
// roots of the factors, real to real, and a factor's power is their multiplicity. At a root, each
// unknown and constraint has the value of its polynomial over that of denominator.
type representation struct {
	factors               []poly.Factor
	denominator           poly.Poly
	unknowns, constraints []poly.Poly
}

// represent tries the last unknown plus k times the one before, plus k² times the next and so on,
// until that tells all solutions apart. Each pair of solutions rules out only a few k.
func represent(ctx context.Context, a *runtime.Algebra) (*representation, error) {
	for k := int64(0); ; k++ {
		powers, err := powersOf(ctx, linearForm(a.Unknowns, k))
		if err != nil {
			return nil, err
		}
		sums := traces(a.Traces, powers)
		characteristic, err := factor.SquareFreeContext(ctx, fromPowerSums(sums))
		if err != nil {
			return nil, err
		}
		squareFree := poly.Int(1, 1)
		for _, f := range characteristic.Factors {
			squareFree = squareFree.Mul(f.Poly)
		}
		if squareFree.Degree(0) < a.Distinct {
			continue
		}
		all := sums[:a.Distinct]
		for _, op := range slices.Concat(a.Unknowns, a.Constraints) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			all = append(all, traces(rowTimes(a.Traces, op), powers[:a.Distinct])...)
		}
		var polys []poly.Poly
		for series := range slices.Chunk(overCommonDenominator(all).nums, a.Distinct) {
			polys = append(polys, numerator(squareFree, series))
		}
		return &representation{characteristic.Factors, polys[0], polys[1:][:len(a.Unknowns)], polys[1+len(a.Unknowns):]}, nil
	}
}

// A vector is integers over one denominator.
type vector struct {
	nums []*big.Int
	den  *big.Int
}

func overCommonDenominator(values []*big.Rat) vector {
	v := vector{den: big.NewInt(1)}
	for _, x := range slices.Backward(values) {
		v.den.Mul(v.den, new(big.Rat).SetFrac(v.den, x.Denom()).Denom())
	}
	for _, x := range values {
		num := new(big.Int).Quo(v.den, x.Denom())
		v.nums = append(v.nums, num.Mul(num, x.Num()))
	}
	return v
}

func dot(a, b []*big.Int) *big.Int {
	sum, product := new(big.Int), new(big.Int)
	for i, x := range a {
		sum.Add(sum, product.Mul(x, b[i]))
	}
	return sum
}

// linearForm returns the rows of the matrix of a combination of the unknowns.
func linearForm(unknowns []runtime.Operator, k int64) []vector {
	rows := make([]vector, len(unknowns[0].Matrix))
	for i := range rows {
		row := make([]*big.Rat, len(rows))
		for j := range row {
			row[j] = new(big.Rat)
			for _, op := range unknowns {
				row[j].Add(row[j].Mul(row[j], big.NewRat(k, 1)), new(big.Rat).SetFrac(op.Matrix[i][j], op.Denominator))
			}
		}
		rows[i] = overCommonDenominator(row)
	}
	return rows
}

// powersOf returns the coordinates of an element's powers, from 0 to the dimension.
func powersOf(ctx context.Context, element []vector) ([]vector, error) {
	n := len(element)
	power := slices.Repeat([]*big.Rat{new(big.Rat)}, n)
	power[0] = big.NewRat(1, 1)
	powers := []vector{overCommonDenominator(power)}
	for k := range n {
		progress.Report(ctx, "separating the solutions", k, n)
		for i, row := range element {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			power[i] = row.times(powers[k])
		}
		powers = append(powers, overCommonDenominator(power))
	}
	return powers, nil
}

func (v vector) times(w vector) *big.Rat {
	return new(big.Rat).SetFrac(dot(v.nums, w.nums), new(big.Int).Mul(v.den, w.den))
}

// traces applies a linear functional, given by its values on the basis, to each element.
func traces(functional []*big.Rat, elements []vector) (values []*big.Rat) {
	row := overCommonDenominator(functional)
	for _, element := range elements {
		values = append(values, row.times(element))
	}
	return values
}

// rowTimes returns the functional that multiplies by op first.
func rowTimes(functional []*big.Rat, op runtime.Operator) []*big.Rat {
	columns := make([]vector, len(op.Matrix))
	for j := range columns {
		columns[j].den = op.Denominator
		for _, row := range op.Matrix {
			columns[j].nums = append(columns[j].nums, row[j])
		}
	}
	return traces(functional, columns)
}

// fromPowerSums returns the polynomial whose roots' k-th powers add up to sums[k], by Newton's identities.
func fromPowerSums(sums []*big.Rat) poly.Poly {
	coefs := []*big.Rat{big.NewRat(1, 1)} // highest first
	for k := 1; k < len(sums); k++ {
		sum := new(big.Rat)
		for i, c := range coefs {
			sum.Add(sum, new(big.Rat).Mul(c, sums[k-i]))
		}
		coefs = append(coefs, sum.Mul(sum, big.NewRat(-1, int64(k))))
	}
	var terms []poly.Term
	for i, c := range overCommonDenominator(coefs).nums {
		terms = append(terms, poly.Term{Coef: c, Exp: []int{len(coefs) - 1 - i}})
	}
	return poly.New(1, terms)
}

// numerator returns the polynomial part of f(T) times the sum of series[i] / T^(i+1). If series[i] is
// the trace of v u^i, its value at a root of f is that of v there, times f' and the multiplicity.
func numerator(f poly.Poly, series []*big.Int) poly.Poly {
	var terms []poly.Term
	for _, t := range f.Terms() {
		for i, s := range series[:t.Exp[0]] {
			terms = append(terms, poly.Term{Coef: new(big.Int).Mul(t.Coef, s), Exp: []int{t.Exp[0] - 1 - i}})
		}
	}
	return poly.New(1, terms)
}
