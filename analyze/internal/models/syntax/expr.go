package syntax

import (
	"math/big"
	"strconv"
	"strings"
)

// zero also stands in for an expression with an error.
func zero(at Pos) *Number { return &Number{Pos: at, Text: "0", Value: new(big.Rat)} }

func negated(at Pos, e Expr) Expr { return &Sum{at, []Operand{{Expr: e, Inverse: true}}} }

// nest counts one level of nesting until its result is called.
func (p *parser) nest() func() {
	if p.depth++; p.depth > MaxNesting {
		p.fail(p.peek().Pos, "brackets and signs are nested more than %d deep; name inner parts with let", MaxNesting)
	}
	return func() { p.depth-- }
}

// enter is nest for a bracket, in which spaces separate entries or do not.
func (p *parser) enter(inRow bool) func() {
	leave, outer := p.nest(), p.inRow
	p.inRow = inRow
	return func() {
		leave()
		p.inRow = outer
	}
}

func (p *parser) sum() Expr {
	sum := &Sum{Pos: p.peek().Pos}
	for first := true; first || p.peek().is("+", "-") && !p.signStartsEntry(); first = false {
		negative := p.peek().is("-")
		p.accept("+", "-")
		sum.Terms = append(sum.Terms, Operand{Expr: p.product(), Inverse: negative})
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
		case !t.startsOperand(), p.inRow && t.spaced && (t.onNewLine || !p.isDegree(p.next)):
			if len(product.Factors) == 1 {
				return last.Expr
			}
			return product
		case t.kind == numberToken:
			p.fail(t.Pos, "an operator is missing before %s; write * for a product or ^ for a power%s", brief(t.text), p.commaAdvice())
		case last.Inverse && !p.faulty:
			divisor, factor := brief(Format(last.Expr)), "(...)"
			if !t.opens() {
				factor = brief(t.text)
			}
			p.fail(t.Pos, "a product without a sign after a division could mean two things; write /%s*%s or /(%[1]s*%[2]s)", divisor, factor)
		}
		product.Factors = append(product.Factors, Operand{p.signed(p.power), t.is("/"), t.dotted})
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
	return negated(t.Pos, p.signed(operand))
}

func (p *parser) power() Expr {
	base := p.suffixed(p.primary())
	power := &Power{Pos: base.Start(), Base: base}
	switch t := p.peek(); {
	case p.accept("^"):
		power.Exponent, power.Elementwise = p.signed(p.exponent), t.dotted
	case t.kind == superscriptToken:
		power.Exponent = p.superscript()
	default:
		return base
	}
	result := p.suffixed(power)
	if t := p.peek(); t.is("^") || t.kind == superscriptToken {
		p.fail(t.Pos, "a power of a power could mean two things; write (a^b)^c or a^(b^c)")
	}
	return result
}

// exponent reads what follows ^. As in MATLAB, a transpose after it applies to the whole power.
func (p *parser) exponent() Expr {
	e := p.primary()
	if p.startsIndex() {
		return p.index(e)
	}
	return e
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
		return negated(t.Pos, exponent)
	}
	return exponent
}

func (p *parser) primary() Expr {
	switch t := p.peek(); {
	case t.kind == numberToken:
		return p.number()
	case t.kind == nameToken:
		return p.nameOrCall()
	case t.is("°"):
		return p.angleConstant()
	case t.is("[") && p.file.HasMatrices:
		return p.matrix()
	case t.opens():
		defer p.enter(false)()
		p.take()
		group := &Group{t.Pos, p.sum()}
		if !t.is("{") {
			p.refuseDecimalComma()
		}
		if p.peek().is(",") && t.span > 0 {
			p.fail(p.peek().Pos, "only square brackets make a list; write [a, b; c, d] for a matrix, and [a, b] = 0 for equations")
		}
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
