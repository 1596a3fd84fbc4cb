package notation

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Prefix returns a letter, with as many underscores as keep it and a number from being one of names.
func Prefix(letter string, names []string) string {
	for slices.ContainsFunc(names, func(name string) bool {
		digits, ok := strings.CutPrefix(name, letter)
		return ok && digits != "" && strings.Trim(digits, "0123456789") == ""
	}) {
		letter += "_"
	}
	return letter
}

// greek has the names of the letters from α to ω.
var greek = strings.Fields(`alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho
	varsigma sigma tau upsilon phi chi psi omega`)

func greekName(r rune) (string, bool) {
	switch {
	case 'α' <= r && r <= 'ω':
		return greek[r-'α'], true
	case 'Α' <= r && r <= 'Ω':
		return strings.ToUpper(greek[r-'Α'][:1]) + greek[r-'Α'][1:], true
	}
	return "", false
}

// reserved holds each language's keywords, the macros that C may have, and the names that our functions use.
var reserved = sync.OnceValue(func() map[Language]*regexp.Regexp {
	anyOf := func(words string) *regexp.Regexp {
		return regexp.MustCompile("^(" + strings.Join(strings.Fields(words), "|") + ")$")
	}
	return map[Language]*regexp.Regexp{
		MATLAB: anyOf(`break case catch classdef continue do else elseif end(if|for|while|function|switch)? for function global if
			otherwise parfor persistent return spmd switch try until while true false nargin nargout varargin varargout
			minor_sign sin cos tan result`),
		Python: anyOf(`False None True and as assert async await break class continue def del elif else except finally for from
			global if import in is lambda nonlocal not or pass raise return try while with yield
			Fraction map math minor_sign range`),
		C: anyOf(`alignas alignof asm auto bool break case char const constexpr continue default do double else enum extern false
			float for goto if inline int long nullptr register restrict return short signed sizeof static static_assert struct
			switch thread_local true typedef typeof typeof_unqual union unsigned void volatile while
			linux unix i386 errno math_errhandling NAN INFINITY MAXFLOAT (M|FP|HUGE|MATH)_\w*[^_] main minor_sign pow sin cos tan result`),
	}
})

// identifier returns the same ASCII identifier whenever it is given the same name, and never for another.
func (w *writer) identifier(name string) string {
	const longest = 56 // MATLAB has 63 characters
	if id, ok := w.identifiers[name]; ok {
		return id
	}
	var spelled strings.Builder
	for _, r := range name {
		switch letter, isGreek := greekName(r); {
		case isGreek:
			spelled.WriteString(letter)
		case !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_':
			spelled.WriteString(" ")
		case r < utf8.RuneSelf:
			spelled.WriteRune(r)
		default:
			fmt.Fprintf(&spelled, "u%04x", r)
		}
	}
	id := strings.Join(strings.Fields(spelled.String()), "_")
	if id == "" || !unicode.IsLetter(rune(id[0])) {
		id = "x" + id
	}
	for id = id[:min(len(id), longest)]; w.taken[id] || reserved()[w.language].MatchString(id); {
		id += "_"
	}
	if w.identifiers == nil {
		w.identifiers, w.taken = map[string]string{}, map[string]bool{}
	}
	w.identifiers[name], w.taken[id] = id, true
	return id
}

var tokens = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`[\pL_][\pL\pN_]*\(?|\^-?\d+|\S`) })

// typeset turns a name, or a short text of the model language that serves as one, into LaTeX without spaces.
func typeset(text string) string {
	var latex strings.Builder
	for _, token := range tokens().FindAllString(text, -1) {
		first, _ := utf8.DecodeRuneInString(token)
		switch function, isCall := strings.CutSuffix(token, "("); {
		case isCall && slices.Contains([]string{"sin", "cos", "tan"}, function):
			latex.WriteString(`\` + token)
		case isCall && function != "":
			latex.WriteString(`\operatorname{` + strings.ReplaceAll(function, "_", `\_`) + "}(")
		case first == '_' || unicode.IsLetter(first):
			latex.WriteString(typesetName(token))
		case first == '^' && token != "^":
			latex.WriteString("^{" + token[1:] + "}")
		case token == "*":
			latex.WriteString(`\,`)
		case token == "~":
			latex.WriteString(`\approx{}`)
		case strings.ContainsAny(token, `#$%&\^{}`):
			fmt.Fprintf(&latex, `\text{\char%d}`, first)
		default:
			latex.WriteString(token)
		}
	}
	return latex.String()
}

// typesetName makes a subscript of the last digits, or of what follows a first underscore.
func typesetName(name string) string {
	base, subscript, _ := strings.Cut(name, "_")
	if base == "" || subscript == "" || strings.Trim(subscript, "0123456789") == "" { // x_1 must not look like x1
		base = strings.TrimRight(name, "0123456789")
		subscript = name[len(base):]
	}
	if subscript == "" {
		return typesetWord(base)
	}
	return typesetWord(base) + "_{" + typesetWord(subscript) + "}"
}

func typesetWord(word string) string {
	var latex strings.Builder
	for _, r := range word {
		if letter, isGreek := greekName(r); isGreek && hasCommand(letter) {
			latex.WriteString(`{\` + letter + "}")
		} else if r >= utf8.RuneSelf {
			latex.WriteString(`\text{` + string(r) + "}")
		} else {
			latex.WriteString(strings.ReplaceAll(string(r), "_", `\_`))
		}
	}
	switch {
	case hasCommand(word):
		return `\` + word
	case utf8.RuneCountInString(word) == 1 || strings.Trim(word, "0123456789") == "":
		return latex.String()
	}
	return `\mathit{` + latex.String() + "}"
}

// hasCommand reports whether LaTeX knows a word as a Greek letter.
func hasCommand(word string) bool {
	return word != "omicron" && slices.Contains(greek, word) ||
		slices.Contains(strings.Fields("Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega"), word)
}
