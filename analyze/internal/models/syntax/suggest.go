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

// otherFunctions says what to write in place of functions that other languages have.
var otherFunctions = map[string]string{
	"real": "re(...)", "imag": "im(...)", "conjugate": "conj(...)", "pow": "a^b", "power": "a^b",
	"transpose": "A.'", "ctranspose": "A'", "inverse": "inv(A)", "determinant": "det(A)", "tr": "trace(A)",
	"identity": "eye(n)", "identitymatrix": "eye(n)", "zeros": "0*eye(n), or the entries", "diag": "the entries, as in [a, 0; 0, b]",
	"derivative": "diff(e, x)", "sind": "sin(30 deg)", "cosd": "cos(30 deg)", "tand": "tan(30 deg)", "deg2rad": "30 deg", "radians": "30 deg",
	"rotx": "Rx(q)", "roty": "Ry(q)", "rotz": "Rz(q)",
}

// strayAdvice says what to write in place of signs that other languages have.
var strayAdvice = map[string]string{
	"=<": "write <=", "=>": "write >=", "->": "write = for an equation, and let f(u) = ... for a function",
	"//": "a comment starts with # or %", "/*": "a comment starts with # or %", "(*": "a comment starts with # or %",
	"||":  "all relations hold at once; write a model for each alternative",
	"|":   "write abs(e) for an absolute value",
	"√":   "write sqrt(e)",
	"...": "it continues a line, and only words may follow it; write out every term, or start a comment with %",
	"\\":  "write inv(A)*b to solve a system, and end a line with ... to continue it",
	".":   "write A.' for a transpose, and a function before its argument, as in det(A)",
	"@":   "write * for a product of matrices, and let f(u) = ... for a function",
	"`":   "a mark of precision must touch its number",
	"!":   "write != for \"is not equal to\"",

	"\ufffd": "the file has bytes that are not text; save it as UTF-8",
}

func (p *parser) unexpected(want string) {
	switch t := p.peek(); {
	case t.kind == strayToken && t.text == percentSign:
		p.fail(t.Pos, "this %% could be a percentage or start a comment; write 10/100 for 10%%, or put a space before a comment")
	case t.kind == strayToken && t.text == labelSign:
		p.fail(t.Pos, "this %% could be a label of Maple's or start a comment; name the label's expression with let, or put a space after the %%")
	case t.is(":"):
		p.fail(t.Pos, "there are no ranges with : in a model; write out each entry")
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
	case called && otherFunctions[lower] != "":
		return head + "write " + otherFunctions[lower]
	case called && utf8.RuneCountInString(name) > 1:
		return fmt.Sprintf("%s is neither a name nor a function here; the functions are sin, cos, tan, sqrt, abs, re, im, abs2, conj, diff and those of matrices. "+
			"Define a polynomial one with let, and pass any other function of parameters as a parameter", brief(name))
	case called:
		return head + "define a function as let " + name + "(u) = ..., or add it to vars or params for a product"
	case name == "T" && p.file.HasMatrices:
		return head + "write A' for a transpose, or add it to vars or params"
	case lower == "and":
		return head + "join relations by &&"
	case name == "I" && p.file.HasMatrices:
		return head + "write eye(n) for the identity and 1i for the imaginary unit, or add it to vars or params"
	case lower == "i" || name == "j":
		return head + "write 1i for the imaginary unit, in a model with a complex unknown, or add it to vars or params"
	}
	for _, decl := range p.file.Decls {
		if len(name) > 2 && len(name) < 40 && oneEditApart([]rune(name), []rune(decl.Name)) {
			return head + "did you mean " + decl.Name + "?"
		}
	}
	return head + "add it to vars or params, or define it with let"
}

// refuseNamedRelation refuses MATLAB's eq1 = a == b, which would read as a chain with a name that is not declared.
func (p *parser) refuseNamedRelation() {
	first := p.peek()
	if first.kind != nameToken || p.spelled(0) != nil || p.names[first.text] != nil || p.isAngleConstant(0) {
		return
	}
	if name, next := p.tokens.nameAt(0); p.tokens[next].is("=") && p.tokens[next+1:].compares() {
		p.reported[name] = true
		p.fail(first.Pos, "%s is not declared; if it just names this relation, drop it and its =, and otherwise add it to vars or params", brief(name))
	}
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
