package main

import (
	"context"
	"errors"
	"math/big"
	"strconv"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/runtime"
)

// solutionColumns names the cells of solutionRows.
func solutionColumns(m *analyze.Model) []string {
	columns := []string{"count", "solution", "multiplicity"}
	for _, u := range m.Unknowns {
		switch u.Role {
		case "real", "cos":
			columns = append(columns, u.Name)
		case "re", "im":
			columns = append(columns, string(u.Role)+"("+u.Name+")")
		}
	}
	return columns
}

// solutionRows returns a row for each solution at a point, or one with only the count if there is none to list.
func solutionRows(ctx context.Context, m *analyze.Model, point []*big.Rat, options analyze.SolveOptions) ([][]string, error) {
	digits := options.Digits
	options.Digits = min(digits+1, analyze.MaxDigits) // one more decides the rounding
	solutions, err := analyze.SolveWith(ctx, m, point, options)
	switch {
	case errors.Is(err, runtime.ErrDomain):
		return [][]string{{"domain"}}, nil
	case errors.Is(err, runtime.ErrDegenerate):
		return [][]string{{"degenerate"}}, nil
	case err != nil:
		return nil, err
	case len(solutions.Real) == 0:
		return [][]string{{"0"}}, nil
	}
	var rows [][]string
	for i, solution := range solutions.Real {
		row := []string{strconv.Itoa(len(solutions.Real)), strconv.Itoa(i + 1), strconv.Itoa(solution.Multiplicity)}
		for _, v := range solution.Values {
			if row = append(row, nearestDecimal(v.Interval, digits)); v.Imaginary != nil {
				row = append(row, nearestDecimal(*v.Imaginary, digits))
			}
		}
		rows = append(rows, row)
	}
	return rows, nil
}

// nearestDecimal rounds the middle of an interval. If that has one digit more, all of it rounds the same way.
func nearestDecimal(i analyze.Interval, digits int) string {
	lo, _ := new(big.Rat).SetString(i.Lo)
	hi, _ := new(big.Rat).SetString(i.Hi)
	middle := new(big.Float).SetPrec(uint(4*digits + 64)).SetRat(lo.Add(lo, hi))
	return middle.SetMantExp(middle, -1).Text('g', digits)
}
