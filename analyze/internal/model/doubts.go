package model

import (
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
	"github.com/rootgen/rootgen/analyze/poly"
)

// refuseFalseCall refuses a let that is followed by a bracket as a function or an array would be. The bracket would multiply it.
func (l *lowering) refuseFalseCall(e *syntax.Name, value matrix) {
	if e.Touches == nil || l.failed {
		return
	}
	name := e.Decl.Name
	arg, isName := e.Touches.(*syntax.Name)
	if !value.isScalar() && !isName {
		l.fail(e.Pos, "round brackets multiply, and do not index; write %s[i] or %[1]s[i, j] for an entry, or put * before the bracket", name)
	}
	if e.Decl.Kind != syntax.Let {
		return
	}
	for _, unknown := range l.unknownsIn(e.Decl) {
		if !isName || arg.Decl.Name == unknown.Name {
			l.fail(e.Pos, "%s(%s) could be %[1]s at that value, or a product; write %[1]s alone, or define it as let %[1]s(%[3]s) = ..., or put * before the bracket",
				name, syntax.Format(e.Touches), unknown.Name)
		}
	}
}

// unknownsIn returns the unknowns that a let names, itself or through others.
func (l *lowering) unknownsIn(let *syntax.Decl) []*syntax.Decl {
	var unknowns []*syntax.Decl
	seen := map[*syntax.Decl]bool{}
	for pending := []syntax.Expr{let.Body}; len(pending) > 0 && l.spend(1); {
		e := pending[len(pending)-1]
		pending = append(pending[:len(pending)-1], syntax.Parts(e)...)
		var decl *syntax.Decl
		switch e := e.(type) {
		case *syntax.Name:
			decl = e.Decl
		case *syntax.Application:
			decl = e.Decl
		}
		if decl == nil || seen[decl] {
			continue
		}
		if seen[decl] = true; decl.Kind < syntax.Param {
			unknowns = append(unknowns, decl)
		} else if decl.Body != nil {
			pending = append(pending, decl.Body)
		}
	}
	return unknowns
}

// doubtRealArgument warns of re or im of unknowns that cannot be complex.
func (l *lowering) doubtRealArgument(e *syntax.Call) {
	if name, ok := e.Args[0].(*syntax.Name); ok && name.Decl.Kind == syntax.Var {
		l.source.Doubtf(e.Pos, "%s is a real unknown, so its imaginary part is 0; declare it with complex to count complex solutions", name.Decl.Name)
	} else if len(l.complexes) == 0 {
		l.source.Doubtf(e.Pos, "all unknowns are real, so this imaginary part is 0; declare one with complex to count complex solutions")
	}
}

// doubtCondition warns of a chain that has no unknown, and reads like an assumption.
func (l *lowering) doubtCondition(chain []comparison) {
	doubtful := false
	for _, c := range chain {
		if c.needs.unknown != nil {
			return
		}
		doubtful = doubtful || slices.ContainsFunc(c.parts, l.readsLikeAssumption)
	}
	if doubtful && !l.saysElseZero(chain[0].at.Line) {
		l.source.Doubtf(chain[0].at, "this relation has no unknown, so the count is 0 where it is false; write assume before it if such points are outside the domain, or else the comment # else 0 after it")
	}
}

// saysElseZero reports whether a line ends in the comment by which its author confirms a condition.
func (l *lowering) saysElseZero(line int) bool {
	if l.lines == nil {
		l.lines = strings.Split(l.source.Text, "\n")
	}
	text := strings.TrimSpace(l.lines[line-1])
	return strings.ContainsAny(text, "#%") && strings.HasSuffix(text, "else 0")
}

// readsLikeAssumption picks a bound on one parameter, an order of two, the sign of a sum of squares, and an equation,
// which makes the count 0 almost everywhere. Any other relation is taken to be meant.
func (l *lowering) readsLikeAssumption(c poly.Constraint) bool {
	used := 0
	for slot := l.firstParam; slot < l.vars; slot++ {
		if c.Poly.Degree(slot) > 0 {
			used++
		}
	}
	isOrder := c.Poly.TotalDegree() == 1 && len(c.Poly.Terms()) == 2
	return used == 1 || used > 1 && (isOrder || c.Signs == poly.Zero || l.evidentSigns(c.Poly, nil)&nonZero != nonZero)
}
