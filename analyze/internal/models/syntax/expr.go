package syntax

import (
	"math/big"
	"slices"
	"strconv"
	"strings"
)

var functions = []string{"sin", "cos", "tan", "sqrt", "abs", "abs2", "re", "im", "rational", "eq"}

// zero also stands in for an expression with an error.
func zero(at Pos) Expr { return &Number{at, "0", new(big.Rat)} }

// nest counts one level of nesting until its result is called.
func (p *parser) nest() func() {
	if p.depth++; p.depth > MaxNesting {
		p.fail(p.peek().Pos, "brackets and signs are nested more than %d deep; name inner parts with let", MaxNesting)
	}
	return func() { p.depth-- }
}

func (p *parser) sum() Expr {
	sum := &Sum{Pos: p.peek().Pos}
	for first := true; first || p.peek().is("+", "-"); first = false {
		negative := p.peek().is("-")
		p.accept("+", "-")
		sum.Terms = append(sum.Terms, Operand{p.product(), negative})
	}
	if len(sum.Terms) == 1 && !sum.Terms[0].Inverse {
		return sum.Terms[0].Expr
	}
	return sum
}

func (p *parser) product() Expr {
	product := &Product{Pos: p.peek().Pos, Factors: []Operand{{Expr: p.signed(p.power)}}}
	for {
		t, last := p.peek(), product.Factors[len(product.Factors)-1]
		switch {
		case p.accept("*", "/"):
		case t.kind == numberToken:
			p.fail(t.Pos, "an operator is missing before %s; write * for a product or ^ for a power", brief(t.text))
		case t.kind != nameToken && !t.opens():
			if len(product.Factors) == 1 {
				return last.Expr
			}
			return product
		case last.Inverse && !p.faulty:
			divisor, factor := brief(Format(last.Expr)), "(...)"
			if t.kind == nameToken {
				factor = brief(t.text)
			}
			p.fail(t.Pos, "a product without a sign after a division could mean two things; write /%s*%s or /(%[1]s*%[2]s)", divisor, factor)
		}
		product.Factors = append(product.Factors, Operand{p.signed(p.power), t.is("/")})
	}
}

// signed reads an operand with any signs before it.
func (p *parser) signed(operand func() Expr) Expr {
	t := p.peek()
	if !p.accept("+", "-") {
		return operand()
	}
	defer p.nest()()
	if t.is("+") {
		return p.signed(operand)
	}
	return &Sum{t.Pos, []Operand{{p.signed(operand), true}}}
}

func (p *parser) power() Expr {
	base := p.primary()
	power := &Power{Pos: base.Start(), Base: base}
	switch t := p.peek(); {
	case p.accept("^"):
		power.Exponent = p.signed(p.primary)
	case t.kind == superscriptToken:
		power.Exponent = p.superscript()
	default:
		return base
	}
	if t := p.peek(); t.is("^") || t.kind == superscriptToken {
		p.fail(t.Pos, "a power of a power could mean two things; write (a^b)^c or a^(b^c)")
	}
	return power
}

func (p *parser) superscript() Expr {
	t := p.take()
	text, negative := strings.CutPrefix(t.text, "-")
	if !negative {
		text = strings.TrimPrefix(text, "+")
	}
	if text == "" || digits(text) < len(text) {
		p.fail(t.Pos, "a raised exponent must be one integer")
		return zero(t.Pos)
	}
	exponent := p.literal(t.Pos, text)
	if negative {
		return &Sum{t.Pos, []Operand{{exponent, true}}}
	}
	return exponent
}

func (p *parser) primary() Expr {
	switch t := p.peek(); {
	case t.kind == numberToken:
		return p.number()
	case t.kind == nameToken:
		return p.nameOrCall()
	case t.opens():
		defer p.nest()()
		p.take()
		group := &Group{t.Pos, p.sum()}
		p.refuseDecimalComma()
		p.close(t)
		return group
	default:
		p.unexpected("a number, a name or a bracket")
		return zero(t.Pos)
	}
}

func (p *parser) close(open token) {
	closer := map[string]string{"(": ")", "[": "]", "{": "}"}[open.text]
	switch {
	case p.accept(closer):
	case p.peek().kind == endToken || open.span == 0 && p.peek().isComparison():
		p.fail(open.Pos, "this %s is never closed; add its %s", open.text, closer)
	default:
		p.unexpected(closer + " to close the " + open.text + " at line " + strconv.Itoa(open.Line) + ", column " + strconv.Itoa(open.Column))
	}
}

func (p *parser) number() Expr {
	t := p.take()
	if e := strings.IndexAny(t.text, "eE"); e >= 0 {
		name := t.text[e:]
		if sign := strings.IndexAny(name, "+-"); sign >= 0 {
			name = name[:sign]
		} else if next := p.peek(); next.kind == nameToken && !next.spaced && p.names[name+next.text] != nil {
			name += next.text
		}
		if decl := p.names[name]; decl != nil && decl != p.defining && (decl.Kind == Let || !p.constant) {
			mantissa := brief(t.text[:e])
			p.fail(t.Pos, "%s could mean two things, since %s is a name; write %s*10^%s or %[3]s*%[5]s",
				brief(t.text), brief(name), mantissa, brief(t.text[e+1:]), brief(t.text[e:]))
		}
	}
	return p.literal(t.Pos, t.text)
}

func (p *parser) literal(at Pos, text string) Expr {
	mantissa, exponent, scaled := strings.Cut(strings.ToLower(text), "e")
	scale, err := strconv.Atoi(exponent)
	if len(mantissa) > maxDigits || scaled && (err != nil || scale > maxDigits || scale < -maxDigits) {
		p.fail(at, "%s is past the limit of %d digits for a number; rescale the model", brief(text), maxDigits)
		return zero(at)
	}
	if p.digits += max(scale, -scale); p.digits > MaxFileBytes {
		p.fail(at, "written out, the model's numbers are past the limit of %d MiB; rescale the model", MaxFileBytes>>20)
		return zero(at)
	}
	value, _ := new(big.Rat).SetString(text) // the lexer has checked the form
	return &Number{at, text, value}
}

func (p *parser) nameOrCall() Expr {
	t, after := p.peek(), p.tokens[p.next+1]
	function := strings.ToLower(t.text)
	spelled, _ := p.tokens.nameAt(p.next)
	switch {
	case !slices.Contains(functions, function), p.names[spelled] != nil && (spelled != t.text || !after.opens()):
		return p.name()
	case p.names[t.text] != nil:
		p.fail(t.Pos, "%s is a name as well as a function; write %[1]s*(...) for a product, or the function in another case", t.text)
	case after.is("^") || after.kind == superscriptToken:
		p.fail(t.Pos, "the exponent goes after the argument; write %s(...)^2", t.text)
	case !after.opens():
		p.fail(t.Pos, "%s needs its argument in brackets; write %[1]s(...), or declare %[1]s if it is a name", t.text)
	case function == "eq":
		p.fail(t.Pos, "%s(a, b) is a relation, and cannot be part of an expression", t.text)
	case function == "rational":
		args := p.arguments(p.take(), 2)
		return &Group{t.Pos, &Product{t.Pos, []Operand{{grouped(args[0]), false}, {grouped(args[1]), true}}}}
	default:
		if function == "sqrt" || function == "abs" {
			p.file.RootCalls++
		}
		return &Call{t.Pos, function, t.text, p.arguments(p.take(), 1)[0]}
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

// arguments reads the brackets after a function's name, and always returns want expressions.
func (p *parser) arguments(function token, want int) []Expr {
	defer p.nest()()
	open := p.take()
	args := []Expr{p.sum()}
	for {
		if len(args) >= want {
			p.refuseDecimalComma()
		}
		if !p.accept(",") {
			break
		}
		args = append(args, p.sum())
	}
	if p.close(open); len(args) != want {
		p.fail(function.Pos, "%s takes %s", function.text, [...]string{1: "one argument", 2: "two arguments"}[want])
		return slices.Repeat(args[:1], want)
	}
	return args
}

func (p *parser) name() Expr {
	at, name := p.peek().Pos, p.takeName()
	decl, after := p.names[name], p.peek()
	indexed := ""
	if after.is("(") && after.span == 2 && !after.spaced && p.tokens[p.next+1].kind == numberToken {
		indexed = name + p.tokens[p.next+1].text
	}
	switch {
	case p.names[indexed] != nil:
		p.fail(at, "round brackets multiply, and do not index; write %s, or put * before the bracket", brief(indexed))
	case decl == nil:
		if p.faulty = true; !p.reported[name] && !p.source.Full() {
			p.reported[name] = true
			p.source.Errorf(at, "%s", p.undeclared(name, after.opens() && !after.spaced))
		}
	case after.is("[") && !after.spaced:
		p.fail(after.Pos, "an index is one whole number, as in x[1]; put * before the bracket for a product")
	default:
		return &Name{at, decl}
	}
	return zero(at)
}
