package ctarget

import (
	"fmt"
	"strings"

	"github.com/rootgen/rootgen/gen/internal/slp"
)

// maxInlined is the longest expression that is written where it is used, not given a name.
const maxInlined = 60

// A line is a straight-line program as the body of a C function of the array x.
type line struct {
	format
	Suffix     string
	Operations int
	Statements []string

	params  []int // for each input, its place in x
	hasRoot bool
}

// An expression is C text, with how tightly it binds.
type expression struct {
	text    string
	binding int
}

const (
	sumBinding = iota
	productBinding
	atomBinding
)

// operand brackets e unless it binds at least as tightly as asked.
func (e expression) operand(binding int) string {
	if e.binding < binding {
		return "(" + e.text + ")"
	}
	return e.text
}

func newLine(p *slp.Program, f format, prefix, suffix string, params []int) *line {
	l := &line{format: f, Suffix: suffix, params: params, Operations: p.Arithmetic()}
	if p.Params == 0 || len(p.Ops) == 0 {
		l.say("(void)x;")
	}
	values, uses := make([]expression, len(p.Ops)), p.Uses()
	for i, op := range p.Ops {
		values[i] = l.operation(op, values)
		if op.Code != slp.Input && op.Code != slp.Const && (uses[i] > 1 || len(values[i].text) > maxInlined) {
			name := fmt.Sprint("v", len(l.Statements))
			l.say("const %s %s = %s;", f.Type, name, values[i].text)
			values[i] = expression{name, atomBinding}
		}
	}
	l.say("int sure = 1, total = %d;", p.Offset)
	for _, c := range p.Checks {
		value, relation := values[c.Value].text, ">"
		if c.Is == slp.Outside || c.Is == slp.Inside {
			value = f.Abs + "(" + value + ")"
		}
		if c.Is == slp.Below || c.Is == slp.Inside {
			relation = "<"
		}
		l.say("sure &= %s %s %s;", value, relation, f.literal(c.Bound))
	}
	// The checks prove the values non-zero, so comparing with zero reads the sign bit.
	for _, v := range p.Votes {
		var negatives []string
		for _, r := range v.Values {
			negatives = append(negatives, "("+values[r].text+" < 0)")
		}
		cast := strings.Join(negatives, " ^ ")
		if v.Weight != 1 && len(negatives) > 1 {
			cast = "(" + cast + ")"
		}
		l.say("total += %s;", strings.TrimPrefix(fmt.Sprintf("%d * %s", v.Weight, cast), "1 * "))
	}
	for _, v := range p.Vetoes {
		l.say("total *= (%s %s 0);", values[v.Value].text, map[bool]string{true: ">", false: "<"}[v.Negative])
	}
	l.say("return sure ? %s : %s_UNDECIDED;", strings.TrimSuffix(fmt.Sprint("total >> ", p.Halvings), " >> 0"), prefix)
	return l
}

func (l *line) say(format string, args ...any) {
	l.Statements = append(l.Statements, fmt.Sprintf(format, args...))
}

// operation keeps the program's order of evaluation: a right operand of equal binding is bracketed.
func (l *line) operation(op slp.Op, values []expression) expression {
	binary := func(sign string, binding int) expression {
		return expression{values[op.A].operand(binding) + sign + values[op.B].operand(binding+1), binding}
	}
	switch op.Code {
	case slp.Input:
		return expression{fmt.Sprintf("x[%d]", l.params[op.A]), atomBinding}
	case slp.Const:
		return expression{l.literal(op.Value), atomBinding}
	case slp.Add:
		return binary(" + ", sumBinding)
	case slp.Sub:
		return binary(" - ", sumBinding)
	case slp.Mul:
		return binary(" * ", productBinding)
	case slp.Div:
		return binary(" / ", productBinding)
	case slp.Abs:
		return expression{l.Abs + "(" + values[op.A].text + ")", atomBinding}
	case slp.Sqrt: // roots are in error bounds only, where more will do; the library's would bring errno
		l.hasRoot = true
		return expression{"root_" + l.Type + "(" + values[op.A].text + ")", atomBinding}
	}
	panic(fmt.Sprint("ctarget: unknown opcode ", op.Code))
}
