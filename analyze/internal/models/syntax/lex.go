package syntax

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

type tokenKind uint8

const (
	endToken         tokenKind = iota // of a statement
	nameToken                         // subscripts are plain digits in its text
	numberToken                       // as written
	superscriptToken                  // its text is an integer, perhaps signed
	symbolToken                       // in its plain spelling
	newlineToken
	strayToken // no part of the language
)

type token struct {
	Pos
	text   string
	kind   tokenKind
	spaced bool // a space or line end comes before it
	span   int  // for an opening bracket, how many tokens later it is closed; 0 if never
}

func (t token) is(symbols ...string) bool {
	for _, symbol := range symbols {
		if t.kind == symbolToken && t.text == symbol {
			return true
		}
	}
	return false
}

func (t token) isComparison() bool { return t.is("=", "!=", "<", "<=", ">", ">=") }
func (t token) isOperator() bool {
	return t.isComparison() || t.is("+", "-", "*", "/", "^", "&&", ":=")
}
func (t token) opens() bool  { return t.is("(", "[", "{") }
func (t token) closes() bool { return t.is(")", "]", "}") }

// spellings lists each other way to write a symbol, longer ones first. Those that stand for nothing
// are taken whole so that their error can name them.
var spellings = [...]struct{ written, plain string }{
	{"**", "^"}, {".^", "^"}, {".*", "*"}, {"./", "/"}, {"==", "="}, {"<>", "!="}, {"~=", "!="}, {"!=", "!="},
	{"<=", "<="}, {">=", ">="}, {":=", ":="}, {"&&", "&&"},
	{"=<", ""}, {"=>", ""}, {"||", ""}, {"//", ""}, {"/*", ""}, {"(*", ""}, {"->", ""}, {"...", ""},
	{"−", "-"}, {"–", "-"}, {"‐", "-"}, {"‑", "-"}, {"×", "*"}, {"·", "*"}, {"⋅", "*"}, {"∙", "*"}, {"∗", "*"},
	{"÷", "/"}, {"∕", "/"}, {"≤", "<="}, {"⩽", "<="}, {"≥", ">="}, {"⩾", ">="}, {"≠", "!="},
	{"&", "&&"}, {"∧", "&&"}, {":", ";"},
}

const (
	plainSymbols = "+-*/^=<>()[]{},;"
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
)

// lex splits text into tokens, without comments and without the line ends that "..." continues.
func lex(source *Source) []token {
	tokens := make([]token, 0, min(len(source.Text)/2, maxTokens+1))
	number := 0
	for line := range strings.Lines(source.Text) {
		number++
		if comment := strings.IndexAny(line, "#%"); comment >= 0 {
			line = line[:comment]
		}
		line = strings.TrimRight(line, " \t\n")
		code := strings.TrimSuffix(strings.TrimSuffix(line, "..."), "…")
		continued := len(code) < len(line)
		at, spaced := Pos{number, 1}, true
		for code != "" {
			if len(tokens) >= maxTokens {
				source.Errorf(at, "the model is past the limit of %d names, numbers and signs; name repeated parts with let", maxTokens)
				return nil
			}
			size := 1
			if code[0] == ' ' || code[0] == '\t' {
				spaced = true
			} else {
				t := token{Pos: at, spaced: spaced}
				t.kind, t.text, size = scan(code)
				tokens, spaced = append(tokens, t), false
			}
			at.Column += utf8.RuneCountInString(code[:size])
			code = code[size:]
		}
		if !continued && len(tokens) > 0 && tokens[len(tokens)-1].kind != newlineToken {
			tokens = append(tokens, token{Pos: at, kind: newlineToken})
		}
	}
	return tokens
}

// scan reads the token that code starts with, and returns its size in bytes.
func scan(code string) (kind tokenKind, text string, size int) {
	first, width := utf8.DecodeRuneInString(code)
	switch {
	case first == '_' || unicode.IsLetter(first):
		size = len(code) - len(strings.TrimLeftFunc(code, inName))
		return nameToken, plainName(code[:size]), size
	case digits(code) > 0 || first == '.' && digits(code[1:]) > 0:
		size = numberSize(code)
		return numberToken, code[:size], size
	case strings.ContainsRune(superscripts, first):
		size = len(code) - len(strings.TrimLeft(code, superscripts))
		return superscriptToken, strings.Map(lowerSuperscript, code[:size]), size
	}
	for _, s := range spellings {
		switch {
		case !strings.HasPrefix(code, s.written):
		case s.plain == "":
			return strayToken, s.written, len(s.written)
		default:
			return symbolToken, s.plain, len(s.written)
		}
	}
	if strings.ContainsRune(plainSymbols, first) {
		return symbolToken, code[:width], width
	}
	return strayToken, code[:width], width
}

func inName(r rune) bool {
	return r == '_' || unicode.IsLetter(r) || unicode.IsMark(r) || '0' <= r && r <= '9' || '₀' <= r && r <= '₉'
}

// plainName gives one spelling to names that look the same.
func plainName(name string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case '₀' <= r && r <= '₉':
			return r - '₀' + '0'
		case r == '\u00b5': // the micro sign of keyboards and Windows-1252
			return 'μ'
		}
		return r
	}, name)
}

func lowerSuperscript(r rune) rune {
	return rune("0123456789+-"[utf8.RuneCountInString(superscripts[:strings.IndexRune(superscripts, r)])])
}

// digits returns how many digits text starts with.
func digits(text string) int {
	n := 0
	for n < len(text) && '0' <= text[n] && text[n] <= '9' {
		n++
	}
	return n
}

func numberSize(code string) int {
	size := digits(code)
	// The point of 2.^x or 2.*x belongs to the operator, and those of 2... to no number.
	if rest := code[size:]; strings.HasPrefix(rest, ".") && (len(rest) == 1 || !strings.Contains("^*/.", rest[1:2])) {
		size += 1 + digits(rest[1:])
	}
	if size < len(code) && code[size]|0x20 == 'e' {
		exponent := size + 1
		if exponent < len(code) && (code[exponent] == '+' || code[exponent] == '-') {
			exponent++
		}
		if n := digits(code[exponent:]); n > 0 {
			size = exponent + n
		}
	}
	return size
}
