package model

import (
	"slices"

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

// doubtCondition warns of a chain that has parameters and no unknown.
func (l *lowering) doubtCondition(chain []comparison) {
	varies := false
	for _, c := range chain {
		if c.needs.unknown != nil {
			return
		}
		varies = varies || slices.ContainsFunc(c.parts, func(part poly.Constraint) bool { return !l.isNumber(part.Poly) })
	}
	if varies {
		l.source.Doubtf(chain[0].at, "this relation has no unknown, so the count is 0 where it is false; write assume before it if such points are outside the domain")
	}
}
