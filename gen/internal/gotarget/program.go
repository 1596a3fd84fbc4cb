package gotarget

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rootgen/rootgen/gen/internal/slp"
	"github.com/rootgen/rootgen/gen/internal/table"
)

// An outcome writes what a tier does with a count that it has proved.
type outcome func(count jen.Code) jen.Code

// The strengths with which expressions bind.
const (
	additive = iota
	multiplicative
	atomic
)

// An expression is printed in its one use, unless it grows too long for a line.
type expression struct {
	code    jen.Code
	binding int
	width   int
}

const maxWidth = 64

// within returns the expression as an operand that must bind at least as strongly as stated. Go does not
// reorder floating-point operations, so the brackets fix each rounding.
func (e expression) within(binding int) jen.Code {
	if e.binding < binding {
		return jen.Parens(e.code)
	}
	return e.code
}

// literal prints a float64 in the fewest digits that read back as it.
func literal(x float64) string { return strconv.FormatFloat(x, 'g', -1, 64) }

// hexLiteral shows that a bound is a short binary number.
func hexLiteral(x float64) jen.Code {
	if text := literal(x); len(text) <= 8 {
		return jen.Op(text)
	}
	return jen.Op(strconv.FormatFloat(x, 'x', -1, 64))
}

// programStatements computes a program's values, and has the outcome if all its checks pass.
func programStatements(p *slp.Program, params []string, decided outcome) []jen.Code {
	var statements []jen.Code
	values, uses := make([]expression, len(p.Ops)), p.Uses()
	named := make([]bool, len(p.Ops))
	for _, c := range p.Checks {
		named[c.Value] = true
	}
	for i, op := range p.Ops {
		e := expressionOf(op, values, params)
		if len(op.Operands()) > 0 && (named[i] || uses[i] > 1 || e.width > maxWidth) {
			name := fmt.Sprintf("v%d", len(statements))
			statements = append(statements, jen.Id(name).Op(":=").Add(e.code))
			e = expression{jen.Id(name), atomic, len(name)}
		}
		values[i] = e
	}
	var passed []jen.Code
	for _, c := range p.Checks {
		passed = append(passed, condition(c, values[c.Value].code))
	}
	var body []jen.Code
	for _, v := range p.Vetoes {
		negative := jen.Qual("math", "Signbit").Call(values[v.Value].code)
		if !v.Negative {
			negative = jen.Op("!").Add(negative)
		}
		body = append(body, jen.If(negative).Block(decided(jen.Lit(0))))
	}
	body = append(body, tally(p, values, decided)...)
	return append(statements, jen.If(joined(passed, "&&", 3)).Block(body...))
}

func expressionOf(op slp.Op, values []expression, params []string) expression {
	switch op.Code {
	case slp.Input:
		return expression{jen.Id(params[op.A]), atomic, 2}
	case slp.Const:
		if op.Value < 0 {
			return expression{jen.Op(literal(op.Value)), additive, len(literal(op.Value))}
		}
		return expression{jen.Op(literal(op.Value)), atomic, len(literal(op.Value))}
	case slp.Abs:
		return expression{jen.Qual("math", "Abs").Call(values[op.A].code), atomic, values[op.A].width + 10}
	case slp.Sqrt:
		return expression{jen.Qual("math", "Sqrt").Call(values[op.A].code), atomic, values[op.A].width + 11}
	}
	a, b, binding := values[op.A], values[op.B], additive
	if op.Code == slp.Mul || op.Code == slp.Div {
		binding = multiplicative
	}
	if (op.Code == slp.Mul || op.Code == slp.Add) && b.binding <= binding && a.binding > binding {
		a, b = b, a
	}
	symbol := map[slp.Opcode]string{slp.Add: "+", slp.Sub: "-", slp.Mul: "*", slp.Div: "/"}[op.Code]
	return expression{jen.Add(a.within(binding)).Op(symbol).Add(b.within(binding + 1)), binding, a.width + b.width + 3}
}

// condition compares squares where it can: they stay in the floating-point unit, which math.Abs leaves.
// The square of such a bound is exact, and rounding is monotonic.
func condition(c slp.Check, value jen.Code) jen.Code {
	relation := map[slp.Comparison]string{slp.Above: ">", slp.Below: "<", slp.Outside: ">", slp.Inside: "<"}[c.Is]
	square := float64(c.Bound * c.Bound)
	switch {
	case c.Is == slp.Above || c.Is == slp.Below:
		return jen.Add(value).Op(relation).Add(hexLiteral(c.Bound))
	case square > 0x1p-1022 && square < math.MaxFloat64 && math.FMA(c.Bound, c.Bound, -square) == 0:
		return jen.Add(value).Op("*").Add(value).Op(relation).Add(hexLiteral(square))
	}
	return jen.Qual("math", "Abs").Call(value).Op(relation).Add(hexLiteral(c.Bound))
}

// tally adds up the votes without a branch.
func tally(p *slp.Program, values []expression, decided outcome) []jen.Code {
	if len(p.Votes) == 0 {
		return []jen.Code{decided(jen.Lit(p.Offset >> p.Halvings))}
	}
	statements := []jen.Code{jen.Id("total").Op(":=").Lit(p.Offset)}
	for _, v := range p.Votes {
		var bits []jen.Code
		for _, r := range v.Values {
			bits = append(bits, jen.Qual("math", "Float64bits").Call(values[r].code))
		}
		parity := joined(bits, "^", 4)
		if len(bits) > 1 {
			parity = jen.Parens(parity)
		}
		cast, assignment := jen.Int().Call(jen.Add(parity).Op(">>").Lit(63)), "+="
		if v.Weight < 0 {
			assignment = "-="
		}
		if weight := max(v.Weight, -v.Weight); weight != 1 {
			cast = jen.Lit(weight).Op("*").Add(cast)
		}
		statements = append(statements, jen.Id("total").Op(assignment).Add(cast))
	}
	if p.Halvings > 0 {
		return append(statements, decided(jen.Id("total").Op(">>").Lit(p.Halvings)))
	}
	return append(statements, decided(jen.Id("total")))
}

// joined puts an operator between the parts, with so many on a line.
func joined(parts []jen.Code, operator string, perLine int) jen.Code {
	all := jen.Add(parts[0])
	for i, part := range parts[1:] {
		if all.Op(operator); (i+1)%perLine == 0 {
			all.Line()
		}
		all.Add(part)
	}
	return all
}

// cellStatements looks a point up in a subdivision.
func cellStatements(t *table.Cells, suffix string, params []string, decided outcome) []jen.Code {
	var statements, coordinates, index []jen.Code
	for i, axis := range t.Axes {
		name, shift := fmt.Sprintf("v%d", i), jen.Op("-").Add(hexLiteral(axis.Origin))
		if axis.Origin < 0 {
			shift = jen.Op("+").Add(hexLiteral(-axis.Origin))
		}
		mapped := jen.Parens(jen.Id(params[i]).Add(shift)).Op("*").Add(hexLiteral(axis.Scale))
		statements = append(statements, jen.Id(name).Op(":=").Qual("math", "Float64bits").Call(mapped).Op("^").Op("0x3ff<<52"))
		coordinates = append(coordinates, jen.Id(name))
		top := jen.Id(name).Op(">>").Lit(52 - t.GridBits)
		if i > 0 {
			top.Op("<<").Lit(i * t.GridBits)
		}
		index = append(index, top)
	}
	inside := jen.Parens(joined(coordinates, "|", 3)).Op(">>").Lit(52).Op("==").Lit(0)
	node := jen.Id("cellGrid" + suffix).Index(jen.Parens(joined(index, "|", 3)).Op("&").Lit(len(t.Grid) - 1))
	if len(coordinates) == 2 {
		coordinates = append(coordinates, jen.Lit(0))
	}
	descend := jen.Id("cells" + suffix).Dot("descend").Call(append([]jen.Code{jen.Id("node")}, coordinates...)...)
	return append(statements, jen.If(inside).Block(
		jen.Id("node").Op(":=").Add(node),
		jen.If(jen.Id("node").Op("<").Id("undecidedCell")).Block(decided(jen.Int().Call(jen.Id("node")))),
		jen.If(jen.Id("total").Op(":=").Add(descend), jen.Id("total").Op("<").Id("undecidedCell")).Block(decided(jen.Id("total"))),
	))
}

// text prints statements for a template.
func text(statements []jen.Code) string {
	block := strings.TrimSpace(fmt.Sprintf("%#v", jen.Block(statements...)))
	return strings.TrimSpace(block[1 : len(block)-1])
}
