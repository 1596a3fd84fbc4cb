package model

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
)

func (l *lowering) matrixFunction(e *syntax.Call) matrix {
	arg := e.Args[0]
	if e.Func == "eye" {
		n := l.smallInteger(arg, syntax.MaxMatrixSize)
		if n < 1 {
			l.fail(arg.Start(), "%s takes a whole number from 1 to the limit of %d rows and columns; check the size", e.Spelling, syntax.MaxMatrixSize)
		}
		return l.identity(max(n, 1))
	}
	m := l.matrix(arg)
	switch {
	case e.Func == "dot" || e.Func == "cross":
		return l.vectorProduct(e, m, l.matrix(e.Args[1]))
	case e.Func == "norm" || e.Func == "norm2":
		if !m.isVector() {
			l.fail(arg.Start(), "%s takes a row or a column, and this is %v; write trace(A'*A) for the sum of its squares", e.Spelling, m)
		}
		squared := l.sum(l.each(m, l.squaredModulus).entries)
		if e.Func == "norm" {
			return scalar(l.root(squared, e.Pos, arg, "norm2"))
		}
		return scalar(squared)
	case m.rows != m.cols:
		l.fail(arg.Start(), "%s takes a square matrix, and this is %v; write its rows as [a, b; c, d]", e.Spelling, m)
		return m
	case e.Func == "det":
		return scalar(l.determinant(m))
	case e.Func == "inv":
		return l.inverse(m, e)
	}
	return scalar(l.sum(l.build(m.rows, 1, func(i, _ int) fraction { return m.at(i, i) }).entries))
}

// vectorProduct takes rows and columns alike. As in MATLAB, dot conjugates its first argument, and cross gives a row if either is one.
func (l *lowering) vectorProduct(e *syntax.Call, u, v matrix) matrix {
	n := len(u.entries)
	if !u.isVector() || !v.isVector() || n != len(v.entries) || e.Func == "cross" && n != 3 {
		length := map[string]string{"dot": "of one length", "cross": "of three entries"}[e.Func]
		l.fail(e.Pos, "%s takes two vectors %s, and here are %v and %v; check their entries", e.Spelling, length, u, v)
		return u
	}
	if e.Func == "dot" {
		return scalar(l.sum(l.zip(l.each(column(u.entries...), l.conjugate), column(v.entries...), l.mul).entries))
	}
	return l.build(min(u.rows, v.rows), max(u.cols, v.cols), func(i, j int) fraction {
		next, last := (i+j+1)%3, (i+j+2)%3
		return l.sub(l.mul(u.entries[next], v.entries[last]), l.mul(u.entries[last], v.entries[next]))
	})
}

// inverse divides the adjugate of a square matrix, which comes from e, by its determinant.
func (l *lowering) inverse(m matrix, e syntax.Expr) matrix {
	determinant := l.determinant(m)
	if determinant.isZero() && l.withinLimits(e.Start()) {
		l.fail(e.Start(), "this matrix has no inverse, as its determinant is always zero; check it, or multiply it out")
	}
	scale, n := l.reciprocal(determinant, e), m.rows
	return l.build(n, n, func(i, j int) fraction {
		minor := matrix{rows: n - 1, cols: n - 1}
		for row := range n {
			if row != j {
				minor.entries = slices.Concat(minor.entries, m.entries[row*n:][:i], m.entries[row*n:][i+1:n])
			}
		}
		if (i+j)%2 == 1 {
			return l.mul(l.determinant(minor).neg(), scale)
		}
		return l.mul(l.determinant(minor), scale)
	})
}
