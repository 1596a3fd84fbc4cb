package syntax

import (
	"fmt"
	"slices"
	"strings"
)

// An arity is the least and the most arguments that a function takes.
type arity struct{ least, most int }

func (a arity) String() string {
	switch {
	case a.least != a.most:
		return fmt.Sprintf("%d or %d arguments", a.least, a.most)
	case a.least == 1:
		return "one argument"
	}
	return fmt.Sprintf("%d arguments", a.least)
}

type builtin struct {
	arity
	form        string // how it is called, for messages
	givesMatrix bool
	takesMatrix bool
	reserved    bool // if it is a declared name too, a bracket after it could mean two things
}

// builtins are the functions by their names in lower case.
var builtins = func() map[string]builtin {
	all := map[string]builtin{"diff": {arity: arity{2, 3}, form: "diff(e, x) or diff(e, x, n)"}}
	add := func(kind builtin, forms ...string) {
		for _, kind.form = range forms {
			name, _, _ := strings.Cut(kind.form, "(")
			count := 1 + strings.Count(kind.form, ",")
			kind.arity = arity{count, count}
			all[strings.ToLower(name)] = kind
		}
	}
	add(builtin{reserved: true}, "sin(q)", "cos(q)", "tan(q)", "sqrt(e)", "abs(e)", "abs2(e)", "re(e)", "im(e)", "Rational(p, q)", "Eq(a, b)")
	add(builtin{}, "conj(e)", "Ne(a, b)", "Lt(a, b)", "Le(a, b)", "Gt(a, b)", "Ge(a, b)")
	add(builtin{takesMatrix: true}, "det(A)", "trace(A)", "dot(u, v)", "norm(v)", "norm2(v)")
	add(builtin{givesMatrix: true}, "inv(A)", "eye(n)", "cross(u, v)", "Rx(q)", "Ry(q)", "Rz(q)", "rotation(w, x, y, z)",
		"frame(R, p)", "pose(x, y, z, qw, qx, qy, qz)", "dh(theta, d, a, alpha)", "Matrix(rows)")
	return all
}()

// spelled returns the declaration of the name at token i, with the index of x[1] joined on.
func (p *parser) spelled(i int) *Decl {
	name, _ := p.tokens.nameAt(i)
	return p.names[name]
}

// builtinAt returns the built-in function that token i names, unless the model has declared that name.
func (p *parser) builtinAt(i int) (builtin, bool) {
	t := p.tokens[i]
	if t.kind != nameToken || p.names[t.text] != nil || p.spelled(i) != nil {
		return builtin{}, false
	}
	function, ok := builtins[strings.ToLower(t.text)]
	return function, ok
}

func (p *parser) nameOrCall() Expr {
	t, after := p.peek(), p.tokens[p.next+1]
	lower, decl := strings.ToLower(t.text), p.names[t.text]
	function, isBuiltin := p.builtinAt(p.next)
	switch {
	case p.isAngleConstant(p.next):
		return p.angleConstant()
	case decl != nil && decl.Args != nil && (p.spelled(p.next) == nil || p.spelled(p.next) == decl):
		return p.application(decl)
	case decl != nil && decl == p.spelled(p.next) && builtins[lower].reserved && after.opens() && !(p.inRow && after.spaced):
		p.fail(t.Pos, "%s is a name as well as a function; write %[1]s*(...) for a product, or the function in another case", t.text)
	case !isBuiltin, !function.reserved && !after.opens():
		return p.name()
	case after.is("^") || after.kind == superscriptToken:
		p.fail(t.Pos, "the exponent goes after the argument; write %s(...)^2", t.text)
	case !after.opens():
		p.fail(t.Pos, "%s needs its argument in brackets; write %[1]s(...), or declare %[1]s if it is a name", t.text)
	case relationCalls[lower] != "":
		p.fail(t.Pos, "%s(a, b) is a relation, and cannot be part of an expression", t.text)
	case lower == "matrix":
		return p.matrixOfLists()
	case lower == "rational":
		args := p.arguments(p.take(), function.arity)
		return &Group{t.Pos, &Product{t.Pos, []Operand{{Expr: grouped(args[0])}, {Expr: grouped(args[1]), Inverse: true}}}}
	default:
		if lower == "sqrt" || lower == "abs" {
			p.file.RootCalls++
		}
		p.file.HasImaginary = p.file.HasImaginary || p.hasComplex && (lower == "conj" || lower == "dot")
		if function.takesMatrix && !p.file.HasMatrices {
			p.refuseSpacedLists(p.next + 1)
		}
		return &Call{t.Pos, lower, t.text, p.arguments(p.take(), function.arity)}
	}
	return zero(t.Pos)
}

// isDegree reports whether token i is the unit of angles.
func (p *parser) isDegree(i int) bool {
	t := p.tokens[i]
	isWord := t.kind == nameToken && (strings.EqualFold(t.text, "deg") || strings.EqualFold(t.text, "degree") || strings.EqualFold(t.text, "degrees"))
	return t.is("°") || isWord && p.names[t.text] == nil && p.spelled(i) == nil
}

func (p *parser) isAngleConstant(i int) bool {
	t := p.tokens[i]
	return p.isDegree(i) || (strings.EqualFold(t.text, "pi") || t.text == "π") && p.names[t.text] == nil && p.spelled(i) == nil
}

func (p *parser) angleConstant() Expr {
	degree := p.isDegree(p.next)
	t := p.take()
	p.file.HasPi = true
	return &Constant{t.Pos, t.text, degree}
}

func (p *parser) application(function *Decl) Expr {
	t := p.take()
	switch after := p.peek(); {
	case after.is("'"):
		p.fail(after.Pos, "write diff(%s, %s) for a derivative", brief(function.Signature()), brief(function.Args[0].Name))
	case !after.opens():
		p.fail(t.Pos, "%s is a function, and needs its arguments; write %s", brief(t.text), brief(function.Signature()))
	default:
		return &Application{t.Pos, function, p.arguments(t, arity{len(function.Args), len(function.Args)})}
	}
	return zero(t.Pos)
}

// grouped brackets e unless it is a single operand.
func grouped(e Expr) Expr {
	switch e.(type) {
	case *Sum, *Product:
		return &Group{e.Start(), e}
	}
	return e
}

// arguments reads the brackets after a function's name, and always returns as many expressions as it takes.
func (p *parser) arguments(function token, want arity) []Expr {
	defer p.enter(false)()
	open := p.take()
	args := []Expr{p.sum()}
	for {
		if len(args) >= want.most {
			p.refuseDecimalComma()
		}
		if !p.accept(",") {
			break
		}
		args = append(args, p.sum())
	}
	if p.close(open); len(args) < want.least || len(args) > want.most {
		form := builtins[strings.ToLower(function.text)].form
		if decl := p.names[function.text]; decl != nil {
			form = brief(decl.Signature())
		}
		p.fail(function.Pos, "%s takes %s, and is given %d; write %s", brief(function.text), want, len(args), form)
		return slices.Repeat(args[:1], want.least)
	}
	return args
}

func (p *parser) name() Expr {
	t, joined := p.peek(), p.spelled(p.next)
	if whole := p.names[t.text]; p.file.HasMatrices && whole != nil && whole.Args == nil {
		if p.take(); p.inRow && p.peek().spaced {
			return &Name{Pos: t.Pos, Decl: whole}
		} else if p.startsIndex() && (whole.Kind >= Let || joined == nil) {
			entry := p.index(&Name{Pos: t.Pos, Decl: whole})
			if joined != nil && joined != whole && joined.Args == nil {
				entry.Otherwise = &Name{Pos: t.Pos, Decl: joined}
			}
			return entry
		}
		p.next--
	}
	name := p.takeName()
	after := p.peek()
	touching := after.is("(") && !after.spaced
	indexed := ""
	if touching && after.span == 2 && p.tokens[p.next+1].kind == numberToken {
		indexed = name + p.tokens[p.next+1].text
	}
	switch {
	case p.names[indexed] != nil:
		p.fail(t.Pos, "round brackets multiply, and do not index; write %s, or put * before the bracket", brief(indexed))
	case joined == nil:
		if p.faulty = true; !p.reported[name] && !p.source.Full() {
			p.reported[name] = true
			p.source.Errorf(t.Pos, "%s", p.undeclared(name, after.opens() && !after.spaced))
		}
		if touching && p.tokens.holdsComma(p.next) { // which would be another error
			p.next += after.span + 1
		}
	case joined.Args != nil:
		p.next--
		return p.application(joined)
	case after.is("[") && !after.spaced:
		p.fail(after.Pos, "an index is one whole number, as in x[1]; put * before the bracket for a product")
	case touching && joined.Kind >= Let && p.tokens.holdsComma(p.next):
		p.fail(t.Pos, "%s is no function; write %[1]s[i, j] for an entry, or define it as let %[1]s(u, v) = ...", brief(name))
	case touching && joined.Kind >= Let:
		return &Name{t.Pos, joined, p.loneOperand()}
	default:
		return &Name{Pos: t.Pos, Decl: joined}
	}
	return zero(t.Pos)
}

// loneOperand returns the one number or name in the bracket that comes next, or nil, and reads nothing.
func (p *parser) loneOperand() Expr {
	first, end := p.next+1, p.next+p.peek().span
	if end <= first {
		return nil
	}
	sign := ""
	if p.tokens[first].is("+", "-") && p.tokens[first+1].kind == numberToken {
		sign, first = p.tokens[first].text, first+1
	}
	switch t, next := p.tokens[first], p.tokens[first+1]; {
	case t.kind == numberToken && (first+1 == end || first+2 == end && (next.text == "i" || next.text == "j") && p.names[next.text] == nil):
		return &Number{Pos: t.Pos, Text: sign + t.text}
	case t.kind == nameToken && p.spelled(first) != nil:
		if _, after := p.tokens.nameAt(first); after == end {
			return &Name{Pos: t.Pos, Decl: p.spelled(first)}
		}
	}
	return nil
}
