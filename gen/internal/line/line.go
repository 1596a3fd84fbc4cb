// Package line prints a routine of an unexpanded program as Go in float64, with a running error bound.
//
// Value n is vn, within rn of the exact one, and mn = |vn| + rn bounds both. So a product is off by at most
// ma rb + mb ra before it is rounded. The roundings of a sum's terms cost no operation of their own: each
// radius is padded by u|v| for every rounding that a term with this value meets, or by half that if the other
// factor is padded too. A sum's last rounding is charged to the sum, which may be far smaller than its terms.
// The factor boundSlack covers the roundings of the bound itself, and pairFloor all underflow. After an
// overflow a radius is infinite or NaN, and every comparison that uses it declines.
package line

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/analyze/program"
)

// A statement that defines a name is left out if nothing uses the name.
type statement struct{ defines, text string }

type constant struct {
	value float64
	exact bool
}

type printer struct {
	constants  map[int]constant
	inputs     map[int]bool
	zeros      map[int]bool
	pads       []float64 // by value, in units of u
	statements []statement
	loops      int
	inThePlane bool   // the roots are complex
	dead       string // the condition under which a test has failed, if one may have
}

// newPrinter fails on a constant that float64 cannot hold well.
func newPrinter(r program.Routine) (*printer, bool) {
	p := &printer{constants: map[int]constant{0: {1, true}}, inputs: map[int]bool{}, zeros: map[int]bool{}, pads: make([]float64, r.Values)}
	for _, s := range r.Steps {
		switch s.Op {
		case program.Input, program.Centre:
			p.inputs[s.Dest] = true
		case program.Constant:
			value, exact := s.Const.Float64()
			if p.constants[s.Dest] = (constant{value, exact}); value < 0x1p-400 || value > 0x1p400 {
				return nil, false
			}
		case program.Sum:
			p.zeros[s.Dest] = len(s.Terms) == 0
			p.padFactors(s.Terms)
		}
	}
	return p, true
}

// Body returns the statements of a function of point and solutions, which returns the routine's count and
// whether it is certain. It fails on a constant that float64 cannot hold well.
func Body(r program.Routine) (string, bool) {
	p, ok := newPrinter(r)
	if !ok {
		return "", false
	}
	p.emit("found := 0")
	for i, s := range r.Steps {
		p.step(s, i+1 < len(r.Steps) && r.Steps[i+1].Op != program.Found)
	}
	p.emit("%sreturn found, true", strings.Repeat("}\n", p.loops))
	return p.text(), true
}

func (p *printer) emit(format string, args ...any) {
	p.statements = append(p.statements, statement{text: fmt.Sprintf(format, args...)})
}

func (p *printer) define(letter string, v int, text string) {
	name := letter + strconv.Itoa(v)
	p.statements = append(p.statements, statement{name, name + " := " + text})
}

var names = regexp.MustCompile(`\b([vrm]|dead)\d+\b`)

func (p *printer) text() string {
	var lines []string
	used := map[string]bool{"": true}
	for _, s := range slices.Backward(p.statements) {
		if used[s.defines] {
			lines = append(lines, s.text)
			for _, name := range names.FindAllString(s.text, -1) {
				used[name] = true
			}
		}
	}
	slices.Reverse(lines)
	return strings.Join(lines, "\n")
}

func literal(x float64) string {
	text := strconv.FormatFloat(x, 'g', -1, 64)
	if !strings.ContainsAny(text, ".e") {
		text += ".0"
	}
	return text
}

// text keeps an exact constant exact. Between constants Go computes with the digits as they are written, and the
// shortest decimal that rounds to a float64 need not be equal to it.
func (c constant) text() string {
	text := literal(c.value)
	if written, _ := new(big.Rat).SetString(text); c.exact && written.Cmp(new(big.Rat).SetFloat64(c.value)) != 0 {
		return strconv.FormatFloat(c.value, 'x', -1, 64)
	}
	return text
}

func (p *printer) value(v int) string {
	if c, ok := p.constants[v]; ok {
		return c.text()
	}
	return "v" + strconv.Itoa(v)
}

func (p *printer) signed(a program.Operand) string {
	if a.Negated {
		return "-" + p.value(a.Value)
	}
	return p.value(a.Value)
}

func (p *printer) radius(v int) string {
	switch c, isConstant := p.constants[v]; {
	case c.exact:
		return "0"
	case isConstant:
		return literal(c.value * 0x1.1p-53)
	}
	return "r" + strconv.Itoa(v)
}

func (p *printer) estimate(a program.Operand) string {
	return fmt.Sprintf("{%s, %s}", p.signed(a), p.radius(a.Value))
}

// bound defines the radius and the size of a value, from the errors that it inherits and its own roundings.
func (p *printer) bound(v int, spread []string, roundings float64) {
	if pad := p.pads[v] + roundings; pad > 0 {
		spread = append(spread, fmt.Sprintf("%s*unitRoundoff*math.Abs(v%d)", strconv.FormatFloat(pad, 'f', -1, 64), v))
	}
	if len(spread) == 0 {
		p.define("r", v, "0.0")
	} else {
		p.define("r", v, "("+strings.Join(spread, " + ")+")*boundSlack + pairFloor")
	}
	if p.inputs[v] {
		p.define("m", v, fmt.Sprintf("math.Abs(v%d)", v))
	} else {
		p.define("m", v, fmt.Sprintf("math.Abs(v%d) + r%[1]d", v))
	}
}

// ordered puts a constant or else an input second, since those have no radius.
func (p *printer) ordered(t program.Term) program.Term {
	_, first := p.constants[t.A]
	if _, second := p.constants[t.B]; !second && (first || p.inputs[t.A]) || t.A == 0 {
		t.A, t.B = t.B, t.A
	}
	return t
}

// roundings counts those that one of n terms meets before the sum's last, with those of its constants.
func (p *printer) roundings(t program.Term, n int) (count float64) {
	for _, v := range []int{t.A, t.B} {
		if c, ok := p.constants[v]; ok && !c.exact {
			count++
		}
	}
	if n == 1 {
		return count
	}
	if fraction, _ := math.Frexp(p.constants[t.B].value); fraction != 0.5 {
		count++
	}
	return count + float64(bits.Len(uint(n-1))-1)
}

func (p *printer) isExact(v int) bool { return p.inputs[v] || p.constants[v] != constant{} }

func (p *printer) padFactors(terms []program.Term) {
	for _, t := range terms {
		t = p.ordered(t)
		pad := p.roundings(t, len(terms))
		if !p.isExact(t.B) {
			pad /= 2
			p.pads[t.B] = max(p.pads[t.B], pad)
		}
		p.pads[t.A] = max(p.pads[t.A], pad)
	}
}

// pairwise adds terms, each with its sign, in a balanced tree.
func pairwise(terms []string, negated []bool) (text string, isNegated bool) {
	if len(terms) == 1 {
		return terms[0], negated[0]
	}
	half := (len(terms) + 1) / 2
	left, leftNegated := pairwise(terms[:half], negated[:half])
	right, rightNegated := pairwise(terms[half:], negated[half:])
	switch {
	case leftNegated == rightNegated:
		return "(" + left + " + " + right + ")", leftNegated
	case leftNegated:
		left, right = right, left
	}
	return "(" + left + " - " + right + ")", false
}

func (p *printer) sum(s program.Step) {
	if len(s.Terms) == 0 {
		p.define("v", s.Dest, "0.0")
		p.define("r", s.Dest, "0.0")
		p.define("m", s.Dest, "0.0")
		return
	}
	var terms, spread []string
	var negated []bool
	for _, t := range s.Terms {
		t = p.ordered(t)
		text, size, roundings := p.value(t.A), "", p.roundings(t, len(s.Terms))
		if _, isConstant := p.constants[t.B]; t.B != 0 && isConstant {
			text, size = p.value(t.B)+"*"+text, p.value(t.B)+"*"
		} else if t.B != 0 {
			text, size = text+"*"+p.value(t.B), fmt.Sprintf("m%d*", t.B)
		}
		terms, negated = append(terms, text), append(negated, t.Negated)
		switch c, isConstant := p.constants[t.A]; {
		case p.isExact(t.A) && roundings == 0:
		case isConstant: // Go takes the decimal itself, which may be one more rounding from the float64
			spread = append(spread, literal(c.value*p.constants[t.B].value*(roundings+2)*0x1p-53))
		case p.isExact(t.B):
			spread = append(spread, size+p.radius(t.A))
		case t.A == t.B:
			spread = append(spread, "2*"+size+p.radius(t.A))
		default:
			spread = append(spread, fmt.Sprintf("(m%d*r%d + m%[2]d*r%[1]d)", t.A, t.B))
		}
	}
	text, isNegated := pairwise(terms, negated)
	if isNegated {
		text = "-" + text
	} else if len(terms) > 1 {
		text = text[1 : len(text)-1]
	}
	p.define("v", s.Dest, text)
	p.bound(s.Dest, spread, 1)
}

const decline = "{\nreturn 0, false\n}"

func (p *printer) requireSign(v int) {
	if _, isConstant := p.constants[v]; !isConstant {
		p.emit("if !(math.Abs(v%d) > r%[1]d) %s", v, decline)
	}
}

// leave ends the branch.
func (p *printer) leave() string {
	if p.loops == 0 {
		return "return found, true"
	}
	return "continue"
}

func (p *printer) step(s program.Step, rootsWanted bool) {
	var a program.Operand
	if len(s.Args) > 0 {
		a = s.Args[0]
	}
	switch s.Op {
	case program.Input:
		p.define("v", s.Dest, fmt.Sprintf("point[%d]", s.Index))
		p.bound(s.Dest, nil, 0)
	case program.Sum:
		p.sum(s)
	case program.Inverse: // 1/x - 1/a = (a - x)/ax
		p.requireSign(a.Value)
		p.define("v", s.Dest, "1 / "+p.signed(a))
		roundings := 1.0
		if c, ok := p.constants[a.Value]; ok && !c.exact { // Go divides by the decimal itself
			roundings++
		}
		p.bound(s.Dest, []string{fmt.Sprintf("%s/(math.Abs(%s)-%[1]s)*math.Abs(v%[3]d)", p.radius(a.Value), p.value(a.Value), s.Dest)}, roundings)
	case program.Guard:
		p.requireSign(a.Value)
	case program.Test:
		p.test(a, s.Signs)
	case program.Prune:
		if p.dead != "" {
			p.emit("if %s {\n%s\n}", p.dead, p.leave())
		}
		p.dead = ""
	case program.IfBelow:
		p.requireSign(a.Value)
		p.emit("if %s < 0 {", p.signed(a))
	case program.End:
		p.emit("%s\n}", p.leave())
	case program.Signs: // √x - √a = (x - a)/(√x + √a), and √x >= √a (1 - r/a)
		p.define("v", s.Dest, "math.Sqrt("+p.signed(a)+")")
		p.bound(s.Dest, []string{fmt.Sprintf("%s/(math.Abs(%s)-%[1]s/2)*v%[3]d/2", p.radius(a.Value), p.value(a.Value), s.Dest)}, 1)
		p.emit("for branch := 0; branch < 2; branch, v%d = branch+1, -v%[1]d {", s.Dest)
		p.loops++
	case program.Isolate:
		p.inThePlane = s.Index == program.InThePlane
		p.isolate(s.Pieces, rootsWanted)
	case program.Roots:
		if p.inThePlane {
			p.emit("for i := range discs {\nroot, imaginary := discs[i].parts()\n_, _ = root, imaginary")
		} else {
			p.emit("for _, root := range roots {\n_ = root")
		}
		p.define("v", s.Dest, "root.mid")
		p.bound(s.Dest, []string{"root.radius"}, 0)
		p.loops++
	case program.Imaginary:
		p.define("v", s.Dest, "imaginary.mid")
		p.bound(s.Dest, []string{"imaginary.radius"}, 0)
	case program.Centre: // the conversion rounds, so that no use of it is fused with a product
		p.define("v", s.Dest, "float64("+p.signed(a)+")")
		p.bound(s.Dest, nil, 0)
	case program.Accept:
		accurate, record := p.solution(s.Args)
		p.emit("if %s {\n%s\nfound++\n%s\n}", accurate, record, p.leave())
	case program.Found:
		p.found(s)
	}
}

func (p *printer) test(a program.Operand, signs poly.Signs) {
	p.requireSign(a.Value)
	var fails []string
	if p.dead != "" {
		fails = append(fails, p.dead)
	}
	if a.Negated {
		signs = signs.Flip()
	}
	if !signs.Has(-1) {
		fails = append(fails, p.value(a.Value)+" < 0")
	}
	if !signs.Has(1) {
		fails = append(fails, p.value(a.Value)+" > 0")
	}
	if len(fails) > 0 {
		p.define("dead", len(p.statements), strings.Join(fails, " || "))
		p.dead = p.statements[len(p.statements)-1].defines
	}
}

// solution returns the condition that the unknowns are accurate, and the statement that records them.
func (p *printer) solution(unknowns []program.Operand) (accurate, record string) {
	var tests, values []string
	for _, a := range unknowns {
		tests, values = append(tests, fmt.Sprintf("(estimate%s).isAccurate()", p.estimate(a))), append(values, p.signed(a))
	}
	return strings.Join(tests, " &&\n"), fmt.Sprintf("solutions[found] = solutionValues{%s}", strings.Join(values, ", "))
}

func (p *printer) found(s program.Step) {
	if p.dead != "" {
		p.emit("if !%s {", p.dead)
		defer p.emit("}")
	}
	if len(s.Args) > 0 {
		accurate, record := p.solution(s.Args)
		p.emit("if !(%s) %s\n%s", accurate, decline, record)
	}
	p.emit("found += %s", cmp.Or(strings.TrimPrefix(strconv.Itoa(s.Index), "0"), "isolated"))
}
