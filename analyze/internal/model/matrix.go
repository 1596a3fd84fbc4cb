package model

import (
	"fmt"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
)

// entryWork is charged for each operation on an entry, beside the work on its terms.
const entryWork = 8

// A matrix is the value of an expression. It is immutable, and a scalar is one of 1 × 1.
type matrix struct {
	rows, cols int
	entries    []fraction // row by row
}

func scalar(f fraction) matrix { return matrix{1, 1, []fraction{f}} }

func column(entries ...fraction) matrix { return matrix{len(entries), 1, entries} }

func (m matrix) at(i, j int) fraction    { return m.entries[i*m.cols+j] }
func (m matrix) isScalar() bool          { return len(m.entries) == 1 }
func (m matrix) isVector() bool          { return m.rows == 1 || m.cols == 1 }
func (m matrix) sameShape(n matrix) bool { return m.rows == n.rows && m.cols == n.cols }

// String returns the shape, for messages.
func (m matrix) String() string {
	if m.isScalar() {
		return "a scalar"
	}
	return fmt.Sprintf("a %d x %d matrix", m.rows, m.cols)
}

// shapeAdvice ends a message about two shapes that should be the same.
func shapeAdvice(a, b matrix) string {
	switch {
	case a.rows == b.cols && a.cols == b.rows:
		return ", so transpose one with '"
	case a.isScalar() && b.rows == b.cols || b.isScalar() && a.rows == a.cols:
		return fmt.Sprintf(", so multiply the scalar by eye(%d)", max(a.rows, b.rows))
	}
	return ""
}

// build returns a matrix of the given entries. After an error they are all 1.
func (l *lowering) build(rows, cols int, entry func(i, j int) fraction) matrix {
	m := matrix{rows, cols, make([]fraction, rows*cols)}
	for k := range m.entries {
		if !l.failed && l.spend(int64(min(1, k)*entryWork)) {
			m.entries[k] = entry(k/cols, k%cols)
		} else {
			m.entries[k] = l.whole(l.one)
		}
	}
	return m
}

func (l *lowering) each(m matrix, f func(fraction) fraction) matrix {
	return l.build(m.rows, m.cols, func(i, j int) fraction { return f(m.at(i, j)) })
}

// zip combines matrices of one shape, or a scalar with each entry of the other.
func (l *lowering) zip(a, b matrix, f func(x, y fraction) fraction) matrix {
	return l.build(max(a.rows, b.rows), max(a.cols, b.cols), func(i, j int) fraction {
		return f(a.at(i%a.rows, j%a.cols), b.at(i%b.rows, j%b.cols))
	})
}

func (l *lowering) identity(n int) matrix {
	zero := l.integer(0)
	return l.build(n, n, func(i, j int) fraction {
		if i == j {
			return l.whole(l.one)
		}
		return zero
	})
}

func (l *lowering) matrixSum(e *syntax.Sum) matrix {
	terms := make([]matrix, len(e.Terms))
	for k, term := range e.Terms {
		if terms[k] = l.matrix(term.Expr); !terms[k].sameShape(terms[0]) {
			l.fail(term.Start(), "%v and %v cannot be added; they need one shape%s", terms[0], terms[k], shapeAdvice(terms[0], terms[k]))
		}
	}
	return l.build(terms[0].rows, terms[0].cols, func(i, j int) fraction {
		entries := make([]fraction, len(terms))
		for k, term := range terms {
			if entries[k] = term.at(i, j); e.Terms[k].Inverse {
				entries[k] = entries[k].neg()
			}
		}
		l.spend(int64(min(1, i+j) * len(terms)))
		return l.sum(entries)
	})
}

func (l *lowering) timesOperand(a matrix, operand syntax.Operand) matrix {
	b := l.matrix(operand.Expr)
	switch byEntries := operand.Elementwise || a.isScalar() || b.isScalar(); {
	case l.failed:
	case operand.Inverse && !operand.Elementwise && !b.isScalar():
		l.fail(operand.Start(), "%v cannot be divided by %v; multiply by its inv, or write ./ to divide by each entry", a, b)
	case !byEntries && a.cols != b.rows:
		l.fail(operand.Start(), "%v cannot be multiplied by %v; the first needs as many columns as the second has rows, and a column is written [x; y]", a, b)
	case !byEntries:
		return l.matrixProduct(a, b)
	case !l.fitByEntries(a, b, operand.Start()):
	case operand.Inverse:
		return l.zip(a, l.each(b, func(f fraction) fraction { return l.reciprocal(f, operand.Expr) }), l.mul)
	default:
		return l.zip(a, b, l.mul)
	}
	return scalar(l.whole(l.one))
}

func (l *lowering) fitByEntries(a, b matrix, at syntax.Pos) bool {
	if !a.isScalar() && !b.isScalar() && !a.sameShape(b) {
		l.fail(at, "%v and %v cannot be combined entry by entry; they need one shape%s", a, b, shapeAdvice(a, b))
	}
	return !l.failed
}

func (l *lowering) matrixProduct(a, b matrix) matrix {
	return l.build(a.rows, b.cols, func(i, j int) fraction {
		var terms []fraction
		for k := range a.cols {
			if x, y := a.at(i, k), b.at(k, j); !x.isZero() && !y.isZero() && l.spend(entryWork) {
				terms = append(terms, l.mul(x, y))
			}
		}
		if len(terms) == 0 {
			return l.integer(0)
		}
		return l.sum(terms)
	})
}

func (l *lowering) matrixPower(e *syntax.Power) matrix {
	base, exponent := l.matrix(e.Base), l.matrix(e.Exponent)
	switch k := exponent.entries[0].constant(); {
	case (e.Elementwise || base.isScalar() && exponent.isScalar()) && l.fitByEntries(base, exponent, e.Exponent.Start()):
		return l.zip(base, exponent, func(f, k fraction) fraction { return l.power(f, k, e) })
	case base.rows != base.cols || !exponent.isScalar():
		l.fail(e.Pos, "%v cannot be raised to %v; write .^ for the power of each entry, or norm2(v) for a squared length", base, exponent)
	case k == nil || !k.IsInt():
		l.fail(e.Exponent.Start(), "the exponent of a matrix is not an integer; write .^ for the power of each entry")
	case k.Num().CmpAbs(big.NewInt(maxDegree)) > 0:
		l.exceedDegree()
	default:
		if k.Sign() < 0 {
			base = l.inverse(base, e.Base)
		}
		power := l.identity(base.rows)
		for n := new(big.Int).Abs(k.Num()).Int64(); n > 0 && l.withinLimits(e.Pos); n-- {
			power = l.matrixProduct(power, base)
		}
		return power
	}
	return base
}

// blocks joins the entries of a square bracket.
func (l *lowering) blocks(e *syntax.Matrix) matrix {
	var whole matrix
	for _, row := range e.Rows {
		var lines [][]fraction
		for _, entry := range row {
			block := l.matrix(entry)
			if lines == nil {
				lines = make([][]fraction, block.rows)
			}
			if block.rows != len(lines) {
				l.fail(entry.Start(), "%v cannot stand beside %v; the blocks of a row need one height", block, shape(len(lines), len(lines[0])))
			} else if max(whole.rows+block.rows, len(lines[0])+block.cols) > syntax.MaxMatrixSize {
				l.fail(entry.Start(), tooManyRows, syntax.MaxMatrixSize)
			}
			if l.failed || !l.spend(int64(len(block.entries))) {
				return block
			}
			for i := range lines {
				lines[i] = append(lines[i], block.entries[i*block.cols:][:block.cols]...)
			}
		}
		if whole.rows > 0 && whole.cols != len(lines[0]) {
			l.fail(row[0].Start(), "%v cannot stand below %v; the rows need one width, and a space separates entries, as in [a -b]", shape(len(lines), len(lines[0])), whole)
			return whole
		}
		whole = matrix{whole.rows + len(lines), len(lines[0]), append(whole.entries, slices.Concat(lines...)...)}
	}
	return whole
}

const tooManyRows = "this matrix is past the limit of %d rows and columns; split it"

// shape returns a matrix that serves only in a message.
func shape(rows, cols int) matrix { return matrix{rows, cols, make([]fraction, rows*cols)} }

// smallInteger returns the value of e if it is an integer from 0 to most, and otherwise -1.
func (l *lowering) smallInteger(e syntax.Expr, most int) int {
	k := l.value(e).constant()
	if k == nil || !k.IsInt() || k.Sign() < 0 || k.Num().Cmp(big.NewInt(int64(most))) > 0 {
		return -1
	}
	return int(k.Num().Int64())
}

func (l *lowering) index(e *syntax.Index) matrix {
	if e.Otherwise != nil {
		if known := l.lets[e.Base.(*syntax.Name).Decl]; known != nil && !known.done { // as in let v = [v[1]; v[2]]
			return l.name(e.Otherwise)
		}
	}
	m, used := l.alone(e.Base)
	sizes := []int{m.rows, m.cols}
	switch {
	case m.isScalar() && e.Otherwise != nil:
		return l.name(e.Otherwise)
	case len(e.Indices) == 1 && !m.isVector():
		l.fail(e.Indices[0].Start(), "%v needs two indices; write A[i, j]", m)
	case len(e.Indices) == 1:
		sizes = []int{len(m.entries)}
	}
	offset := 0
	for k, index := range e.Indices {
		i := l.smallInteger(index, sizes[min(k, len(sizes)-1)])
		if i < 1 && m.isScalar() {
			l.fail(index.Start(), "a scalar has no such entry; declare the name with its index, or put * before the bracket for a product")
		} else if i < 1 {
			l.fail(index.Start(), "%v has no such entry; this index is a whole number from 1 to %d", m, sizes[k])
		}
		if l.failed {
			return m
		}
		offset = offset*sizes[k] + i - 1
	}
	entry := m.entries[offset]
	if len(used.roots) == 0 && l.freeOfUnknowns(entry) && !slices.ContainsFunc(used.divisors, func(i int) bool { return !l.inParams(l.divisors[i]) }) {
		used.unknown = nil
	}
	l.needs.include(used)
	return scalar(entry)
}

// freeOfUnknowns reports whether f has only parameters and numbers.
func (l *lowering) freeOfUnknowns(f fraction) bool {
	whole := func(decl *syntax.Decl) bool {
		return (decl.Kind == syntax.Angle || decl.Kind == syntax.Complex) && f.uses(l.slots[decl])
	}
	return l.inParams(f.num) && l.inParams(f.den) && l.spend(int64(len(l.file.Decls))) && !slices.ContainsFunc(l.file.Decls, whole)
}

func (l *lowering) transpose(e *syntax.Transpose) matrix {
	m := l.matrix(e.Inner)
	transposed := l.build(m.cols, m.rows, func(i, j int) fraction {
		if e.Conjugates {
			return l.conjugate(m.at(j, i))
		}
		return m.at(j, i)
	})
	if !l.file.HasMatrices && transposed.entries[0].equal(m.entries[0]) {
		l.fail(e.Mark, "' transposes, which leaves this scalar as it is; write diff(e, x) for a derivative, and only letters, digits and _ in a name")
	}
	return transposed
}
