package syntax

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"
)

// nearKeywords are what other systems, and guesses, call the declarations.
var nearKeywords = map[string]Kind{
	"var": Var, "variable": Var, "variables": Var, "unknown": Var, "unknowns": Var, "syms": Var,
	"angle": Angle, "param": Param, "parameter": Param, "parameters": Param,
}

// strayAdvice says what to write in place of signs that other languages have.
var strayAdvice = map[string]string{
	"=<": "write <=", "=>": "write >=", "->": "write = for an equation",
	"//": "a comment starts with # or %", "/*": "a comment starts with # or %", "(*": "a comment starts with # or %",
	"||":  "all relations hold at once; write a model for each alternative",
	"|":   "write abs(e) for an absolute value",
	"√":   "write sqrt(e)",
	"...": "it continues a line only at the line's end; write out every term",
	"\\":  "end a line with ... to continue it",
	"'":   "a name has letters, digits and _ only",
	"°":   "angles have no unit, and are unknowns only",
	"!":   "write != for \"is not equal to\"",

	"\ufffd": "the file has bytes that are not text; save it as UTF-8",
}

func (p *parser) unexpected(want string) {
	switch t := p.peek(); {
	case t.kind == strayToken && strayAdvice[t.text] != "":
		p.fail(t.Pos, "%s is not part of the model language; %s", t.text, strayAdvice[t.text])
	case t.kind == strayToken:
		first, _ := utf8.DecodeRuneInString(t.text)
		p.fail(t.Pos, "%s (%U) is not part of the model language; remove it, or start a comment with #", t.text, first)
	case t.kind == endToken:
		p.fail(t.Pos, "the statement ends too soon; add %s", want)
	case t.closes() && p.depth == 0:
		p.fail(t.Pos, "this %s closes no bracket; remove it or add the opening one", t.text)
	default:
		p.refuseDecimalComma()
		p.fail(t.Pos, "unexpected %s; write %s here", brief(t.text), want)
	}
}

// undeclared returns the message for a name that is not declared; called says that a bracket follows.
func (p *parser) undeclared(name string, called bool) string {
	head := brief(name) + " is not declared; "
	lower := strings.ToLower(name)
	if factors := p.asProduct(name); factors != nil {
		return head + "did you mean " + strings.Join(factors, "*") + "?"
	}
	for _, decl := range p.file.Decls {
		if plain := strings.ReplaceAll(lower, "_", ""); plain == strings.ReplaceAll(strings.ToLower(decl.Name), "_", "") {
			return head + "did you mean " + brief(decl.Name) + "?"
		}
	}
	switch {
	case called && (lower == "real" || lower == "imag"):
		return head + "write " + lower[:2] + "(...)"
	case called && (lower == "pow" || lower == "power"):
		return head + "write a^b"
	case called && utf8.RuneCountInString(name) > 1:
		return fmt.Sprintf("%s is neither a name nor a function here; the functions are sin, cos, tan, sqrt, abs, re, im and abs2, "+
			"and any other function of parameters can be passed as a parameter", brief(name))
	case lower == "pi" || name == "π":
		return head + "numbers are rational, so pass it as a parameter or give its digits with let"
	case lower == "and":
		return head + "join relations by &&"
	case lower == "i":
		return head + "there is no imaginary unit, so use re(...) and im(...), or add it to vars or params"
	}
	for _, decl := range p.file.Decls {
		if len(name) > 2 && len(name) < 40 && oneEditApart([]rune(name), []rune(decl.Name)) {
			return head + "did you mean " + decl.Name + "?"
		}
	}
	return head + "add it to vars or params, or define it with let"
}

// asProduct splits a short name into declared ones, or returns nil.
func (p *parser) asProduct(name string) []string {
	if len(name) > 40 {
		return nil
	}
	splits := make([][]string, len(name)+1) // of each prefix
	splits[0] = []string{}
	for end := range splits {
		for start := range end {
			if splits[end] == nil && splits[start] != nil && p.names[name[start:end]] != nil {
				splits[end] = append(slices.Clone(splits[start]), name[start:end])
			}
		}
	}
	return splits[len(name)]
}

// oneEditApart reports whether adding, dropping or changing a letter, or swapping two, makes a into b.
func oneEditApart(a, b []rune) bool {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for len(a) > 0 && len(b) > 0 && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return max(len(a), len(b)) == 1 || len(a) == 2 && len(b) == 2 && a[0] == b[1] && a[1] == b[0]
}
