package notation

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/rootgen/rootgen/analyze/poly"
)

// signature starts the first comment. By it, the commands know a file that they may replace.
const signature = "Written by rootgen."

// What a function returns in place of a count. The first two are those of generated C.
const (
	undecided      = -1
	outsideDomain  = -2
	infinitelyMany = -3
)

// comment returns sentences as a comment that nothing in them can end or continue.
func comment(language Language, indent string, sentences []string) string {
	mark := map[Language]string{LaTeX: "%", MATLAB: "%", Python: "#", C: "//"}[language]
	var text strings.Builder
	for _, sentence := range slices.Concat([]string{signature}, sentences) {
		sentence = strings.Map(func(r rune) rune {
			if !unicode.IsPrint(r) || r == '\\' || r == '?' { // ??/ is a backslash in C, and ^^M a line end in TeX
				return '_'
			}
			return r
		}, strings.ReplaceAll(sentence, "^^", "__"))
		fmt.Fprintf(&text, "%s%s %s\n", indent, mark, sentence)
	}
	return text.String()
}

// A function is one that is being written.
type function struct {
	*writer
	name      string
	arguments []string
	circular  []string // the variables that are the cosine or the sine of an argument
	body      strings.Builder
	hasMinors bool
}

func newFunction(language Language, name string, variables []string) *function {
	f := &function{writer: newWriter(language)}
	f.takeVariables(variables)
	f.name = f.identifier(" " + name) // the space tells it from a variable
	return f
}

// statement writes an expression between two texts, on as many lines as it needs.
func (f *function) statement(before, expression, after string) {
	const width = 100
	lines, joint := broken(expression, width, func(line string) int { return len(line) }), "\n        "
	if f.language == MATLAB {
		joint = " ..." + joint
	} else if f.language == Python && len(lines) > 1 {
		before, after = before+"(", ")"+after
	}
	f.body.WriteString("    " + before + strings.Join(lines, joint) + after + "\n")
}

func (f *function) assign(target, expression string) {
	f.statement(target+" = ", expression, map[Language]string{MATLAB: ";", C: ";"}[f.language])
}

func (f *function) declared(name string) string {
	return map[Language]string{C: "double "}[f.language] + f.identifier(name)
}

// assignSum adds up a long sum in parts, since compilers give out on very deep expressions.
func (f *function) assignSum(declared, target string, s Sum, shift int) {
	const termsAtOnce = 200
	f.assign(declared, f.shiftedSum(s[:min(len(s), termsAtOnce)], shift))
	for part := range slices.Chunk(s[min(len(s), termsAtOnce):], termsAtOnce) {
		f.assign(target, target+" + ("+f.shiftedSum(part, shift)+")")
	}
}

// shift returns the power of ten by which sums must be divided to stay well within the range of a double.
func (f *function) shift(sums ...Sum) int {
	const mostBits, keptDigits = 660, 100
	bits := 0
	for _, p := range slices.Concat(sums...) {
		bits = max(bits, p.coef.Num().BitLen())
	}
	if f.language == Python || bits <= mostBits {
		return 0
	}
	return bits*3/10 - keptDigits
}

func (f *function) returnIf(condition Formula, value int) {
	frame := map[Language][2]string{
		MATLAB: {"if ", "\n        result = %d;\n        return\n    end"},
		Python: {"if ", ":\n        return %d"},
		C:      {"if (", ")\n        return %d;"},
	}[f.language]
	if len(condition) > 0 {
		f.statement(frame[0], f.formula(condition), fmt.Sprintf(frame[1], value))
	}
}

func (f *function) define(d Definition) {
	switch {
	case d.Changes != nil:
		var tests []string
		for i, s := range d.Changes[1:] {
			tests = append(tests, fmt.Sprintf("((%s > 0) %s (%s > 0))", f.sum(d.Changes[i]), f.unequal, f.sum(s)))
		}
		f.assign(f.declared(d.Name), strings.Join(tests, " + "))
	case d.Matrix != nil:
		f.defineMatrix(d)
	default:
		f.assignSum(f.declared(d.Name), f.identifier(d.Name), d.Value, f.shift(d.Value))
	}
}

// defineMatrix takes a symmetric matrix.
func (f *function) defineMatrix(d Definition) {
	id, n, shift := f.identifier(d.Name), len(d.Matrix), f.shift(slices.Concat(d.Matrix...)...)
	entry := func(i, j int) string { return fmt.Sprintf("%s[%d][%d]", id, i, j) }
	minor := func(k int) string { return fmt.Sprintf("minor_sign(%s, %d)", id, k) }
	switch f.language {
	case MATLAB:
		entry = func(i, j int) string { return fmt.Sprintf("%s(%d, %d)", id, i+1, j+1) }
	case Python:
		f.assign(id, fmt.Sprintf("[[0] * %d for _ in range(%[1]d)]", n))
	case C:
		f.statement("double ", entry(n, n), ";")
		minor = func(k int) string { return fmt.Sprintf("minor_sign(%d, %s, %d)", n, id, k) }
	}
	for i, row := range d.Matrix {
		for j, s := range row {
			if j < i {
				f.assign(entry(i, j), entry(j, i))
			} else {
				f.assignSum(entry(i, j), entry(i, j), s, shift)
			}
		}
	}
	for _, k := range d.Sizes {
		f.assign(f.declared(Minor(d.Name, k)), minor(k))
	}
	f.hasMinors = true
}

// text returns the whole file. In C, the function has the given type, and may have one more argument.
func (f *function) text(notes []string, cType string, cArguments ...string) string {
	f.withCircular()
	arguments, body, minor := strings.Join(f.arguments, ", "), f.body.String(), ""
	if f.hasMinors {
		minor = minorFunctions[f.language]
	}
	switch f.language {
	case MATLAB:
		return fmt.Sprintf("function result = %s(%s)\n%s%send\n%s", f.name, arguments, comment(MATLAB, "    ", notes), body, minor)
	case Python:
		if arguments != "" {
			body = fmt.Sprintf("    [%s] = map(Fraction, [%[1]s])\n%s", arguments, body)
		}
		imports := "from fractions import Fraction\n"
		if f.circular != nil {
			imports = "import math\n" + imports
		}
		return fmt.Sprintf("%s%s%s\n\ndef %s(%s):\n%s", comment(Python, "", notes), imports, minor, f.name, arguments, body)
	}
	var typed []string
	used := words(body)
	for _, id := range f.arguments {
		if typed = append(typed, "double "+id); !slices.Contains(used, id) {
			body = "    (void)" + id + ";\n" + body
		}
	}
	if typed = append(typed, cArguments...); typed == nil {
		typed = []string{"void"}
	}
	return fmt.Sprintf("%s#include <math.h>\n%s\n%s %s(%s)\n{\n%s}\n", comment(C, "", notes), minor, cType, f.name, strings.Join(typed, ", "), body)
}

func words(code string) []string {
	return strings.FieldsFunc(code, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' })
}

func (f *function) finish(expression string) {
	if f.language == MATLAB {
		f.assign("result", expression)
	} else {
		f.statement("return ", expression, map[Language]string{C: ";"}[f.language])
	}
}

func (s Sheet) function(language Language) string {
	f, notes := newFunction(language, s.Name, s.Variables), slices.Clone(s.Notes)
	var outside, excluded Formula
	for _, c := range s.Domain {
		c.Signs ^= poly.Negative | poly.Zero | poly.Positive
		outside = append(outside, Clause{All: []Comparison{c}})
	}
	for _, sum := range s.Excluded {
		excluded = append(excluded, Clause{All: []Comparison{Against0(sum, poly.Zero)}})
	}
	for _, d := range s.Definitions {
		f.define(d)
	}
	f.returnIf(outside, outsideDomain)
	f.returnIf(excluded, undecided)
	results := fmt.Sprintf("The result is the count, or %d where the formulas do not tell it", undecided)
	if outside != nil {
		results += fmt.Sprintf(", or %d outside the domain", outsideDomain)
	}
	for _, c := range s.Cases {
		if c.Count == Infinite {
			c.Count, results = infinitelyMany, results+fmt.Sprintf(", or %d for infinitely many", infinitelyMany)
		}
		f.returnIf(c.Where, c.Count)
	}
	f.finish(fmt.Sprint(undecided))
	if notes = append(notes, results+"."); language != Python || f.circular != nil {
		notes = append(notes, "Rounding can make it wrong near a boundary, and overflow at extreme values. The code of rootgen gen is exact.")
	}
	return f.text(notes, "int")
}

func (e Equations) function(language Language) string {
	f, notes := newFunction(language, e.Name, e.Variables), e.Notes
	shift := f.shift(e.Sums...)
	if shift > 0 {
		notes = append(slices.Clip(notes), fmt.Sprintf("All is divided by 1e%d, to fit the range of a double.", shift))
	}
	values := make([]string, len(e.Sums))
	for i, s := range e.Sums {
		if language == C && len(e.Sums) != 1 {
			values[i] = fmt.Sprintf("result[%d]", i)
			f.assignSum(values[i], values[i], s, shift)
		} else {
			name := fmt.Sprint(" p", i+1)
			values[i] = f.identifier(name)
			f.assignSum(f.declared(name), values[i], s, shift)
		}
	}
	switch {
	case len(values) == 1:
		f.finish(values[0])
	case language == C:
		return f.text(notes, "void", "double result[]")
	default:
		f.finish("[" + strings.Join(values, ", ") + "]")
	}
	return f.text(notes, "double")
}
