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
	text      string
	kind      tokenKind
	spaced    bool // a space or line end comes before it
	onNewLine bool // a line end that no ... continues comes before it
	dotted    bool // it is .*, ./ or .^
	span      int  // for an opening bracket, how many tokens later it is closed; 0 if never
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
func (t token) startsOperand() bool {
	return t.kind == nameToken || t.kind == numberToken || t.opens() || t.is("°")
}
func (t token) opens() bool  { return t.is("(", "[", "{") }
func (t token) closes() bool { return t.is(")", "]", "}") }

// spellings lists each other way to write a symbol, longer ones first. Those that stand for nothing
// are taken whole so that their error can name them.
var spellings = [...]struct{ written, plain string }{
	{".'", ".'"}, {"’", "'"}, {"′", "'"}, {"**", "^"}, {".^", "^"}, {".*", "*"}, {"./", "/"}, {"==", "="}, {"<>", "!="}, {"~=", "!="}, {"!=", "!="},
	{"<=", "<="}, {">=", ">="}, {":=", ":="}, {"&&", "&&"},
	{"=<", ""}, {"=>", ""}, {"||", ""}, {"//", ""}, {"/*", ""}, {"(*", ""}, {"->", ""}, {"...", ""},
	{"−", "-"}, {"–", "-"}, {"‐", "-"}, {"‑", "-"}, {"×", "*"}, {"·", "*"}, {"⋅", "*"}, {"∙", "*"}, {"∗", "*"},
	{"÷", "/"}, {"∕", "/"}, {"≤", "<="}, {"⩽", "<="}, {"≥", ">="}, {"⩾", ">="}, {"≠", "!="},
	{"&", "&&"}, {"∧", "&&"},
	{`\[Equal]`, "="}, {`\[NotEqual]`, "!="}, {`\[LessEqual]`, "<="}, {`\[GreaterEqual]`, ">="},
	{`\[Times]`, "*"}, {`\[And]`, "&&"}, {`\[Degree]`, "°"}, {`\[Transpose]`, ".'"},
}

const (
	plainSymbols = "+-*/^=<>()[]{},;:'°"
	superscripts = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻"
)

// lex splits text into tokens, without comments and without the line ends that "..." continues.
func lex(source *Source) []token {
	tokens := make([]token, 0, min(len(source.Text)/2, maxTokens+1))
	var block blockComment
	number, onNewLine := 0, true
	for line := range strings.Lines(source.Text) {
		if number++; block.holds(line, number) {
			continue
		}
		code, comment := cutComment(line)
		touching := !strings.HasSuffix(code, " ") && !strings.HasSuffix(code, "\t")
		code, continued := cutContinuation(code)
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
				t := token{Pos: at, spaced: spaced, onNewLine: onNewLine, dotted: code[0] == '.'}
				t.kind, t.text, size = scan(code)
				tokens, spaced, onNewLine = append(tokens, t), false, false
			}
			at.Column += utf8.RuneCountInString(code[:size])
			code = code[size:]
		}
		if continued {
			continue
		}
		if stray := doubtfulComment(tokens, comment, touching); stray != "" {
			sign := Pos{number, 1 + utf8.RuneCountInString(line[:len(line)-len(comment)])}
			tokens = append(tokens, token{Pos: sign, kind: strayToken, text: stray})
		}
		if onNewLine = true; len(tokens) > 0 && tokens[len(tokens)-1].kind != newlineToken {
			tokens = append(tokens, token{Pos: at, kind: newlineToken})
		}
	}
	if block.depth > 0 {
		source.Errorf(Pos{block.line, 1}, "this %%{ is never closed; add a line with %%} alone")
	}
	return tokens
}

// scan reads the token that code starts with, and returns its size in bytes.
func scan(code string) (kind tokenKind, text string, size int) {
	first, width := utf8.DecodeRuneInString(code)
	switch {
	case first == '_' || unicode.IsLetter(first) || startsWithLetterName(code):
		text, size = scanName(code)
		return nameToken, text, size
	case digits(code) > 0 || first == '.' && digits(code[1:]) > 0:
		size = numberSize(code)
		if !strings.ContainsAny(code[:size], "eE") {
			size += numberMarksSize(code[size:])
		}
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

func scanName(code string) (name string, size int) {
	var spelled strings.Builder
	for {
		end := len(code) - len(strings.TrimLeftFunc(code[size:], inName))
		spelled.WriteString(code[size:end])
		letter, width := namedLetter(code[end:])
		if size = end + width; width == 0 {
			return plainName(spelled.String()), size
		}
		spelled.WriteRune(letter)
	}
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
	if rest := code[size:]; strings.HasPrefix(rest, ".") && (len(rest) == 1 || !strings.Contains("^*/.", rest[1:2]) || strings.HasPrefix(rest, ".*^")) {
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
