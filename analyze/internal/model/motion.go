package model

import (
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
)

// motion returns a rotation of 3 × 3 or a frame of 4 × 4.
func (l *lowering) motion(e *syntax.Call) matrix {
	args := e.Args
	switch e.Func {
	case "rotation":
		return l.rotation(e, args)
	case "pose":
		origin := column(l.value(args[0]), l.value(args[1]), l.value(args[2]))
		return l.frame(l.rotation(e, args[3:]), origin)
	case "frame":
		rotation, origin := l.matrix(args[0]), l.matrix(args[1])
		if rotation.rows != 3 || rotation.cols != 3 || len(origin.entries) != 3 {
			l.fail(e.Pos, "%s takes a 3 x 3 matrix and a 3 x 1 matrix, and here are %v and %v; write frame(Rz(q), [x; y; z]), with eye(3) for no turn", e.Spelling, rotation, origin)
		}
		return l.frame(rotation, origin)
	case "dh":
		theta := l.turn(l.value(args[0]), args[0])
		d, a := l.value(args[1]), l.value(args[2])
		rotation := l.matrixProduct(l.about(2, theta), l.about(0, l.turn(l.value(args[3]), args[3])))
		return l.frame(rotation, column(l.mul(a, theta.re), l.mul(a, theta.im), d))
	}
	return l.about(strings.IndexByte("xyz", e.Func[1]), l.turn(l.value(args[0]), args[0]))
}

// about returns the right-handed rotation about axis 0, 1 or 2.
func (l *lowering) about(axis int, turn pair) matrix {
	m, i, j := l.identity(3), (axis+1)%3, (axis+2)%3
	m.entries[3*i+i], m.entries[3*i+j] = turn.re, turn.im.neg()
	m.entries[3*j+i], m.entries[3*j+j] = turn.im, turn.re
	return m
}

// rotation returns that of a quaternion (w, v) of any length: ((w² - |v|²) I + 2 v vᵀ + 2 w [v]×)/(w² + |v|²).
func (l *lowering) rotation(e *syntax.Call, quaternion []syntax.Expr) matrix {
	w, v := l.value(quaternion[0]), column(l.value(quaternion[1]), l.value(quaternion[2]), l.value(quaternion[3]))
	length, two := l.sum(l.each(v, l.square).entries), l.integer(2)
	scale := l.reciprocal(l.add(l.square(w), length), e)
	return l.build(3, 3, func(i, j int) fraction {
		var rest fraction
		switch {
		case i == j:
			rest = l.sub(l.square(w), length)
		case j == (i+1)%3:
			rest = l.mul(two, l.mul(w, v.entries[3-i-j])).neg()
		default:
			rest = l.mul(two, l.mul(w, v.entries[3-i-j]))
		}
		return l.mul(l.add(l.mul(two, l.mul(v.entries[i], v.entries[j])), rest), scale)
	})
}

func (l *lowering) frame(rotation, origin matrix) matrix {
	return l.build(4, 4, func(i, j int) fraction {
		switch {
		case i == 3:
			return l.integer(int64(j / 3))
		case j == 3:
			return origin.entries[i]
		}
		return rotation.at(i, j)
	})
}
