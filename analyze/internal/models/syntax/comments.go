package syntax

import (
	"regexp"
	"strings"
)

// The texts of the stray tokens that stand for a % which may not start a comment.
const (
	percentSign = "10%"
	labelSign   = "%1"
)

// A blockComment follows the lines from %{ to %}, which nest as in MATLAB.
type blockComment struct{ depth, line int }

// holds reports whether the next line of the text is part of a block comment.
func (b *blockComment) holds(line string, number int) bool {
	switch mark := strings.TrimSpace(line); {
	case mark == "%{":
		if b.depth++; b.depth == 1 {
			b.line = number
		}
	case mark == "%}" && b.depth > 0:
		b.depth--
	default:
		return b.depth > 0
	}
	return true
}

func cutComment(line string) (code, comment string) {
	if start := strings.IndexAny(line, "#%"); start >= 0 {
		return line[:start], line[start:]
	}
	return line, ""
}

var hyphenatedWord = regexp.MustCompile(`\pL\pL+(-\pL\pL+)+`)

// cutContinuation removes a closing "...", with any words after it. One that an operator or a comma
// follows may stand for terms that are left out, and stays in the code to be refused.
func cutContinuation(line string) (code string, continued bool) {
	line = strings.TrimRight(line, " \t\n")
	start := strings.Index(line, "...")
	if single := strings.Index(line, "…"); single >= 0 && (start < 0 || single < start) {
		start = single
	}
	if start < 0 {
		return line, false
	}
	if strings.HasPrefix(line[start:], "....") && start > 0 && digits(line[start-1:]) > 0 { // the first point is a number's
		start++
	}
	for words := hyphenatedWord.ReplaceAllString(strings.TrimLeft(line[start:], ".…"), " "); words != ""; {
		kind, text, size := scan(words)
		if t := (token{kind: kind, text: text}); t.isOperator() || t.is(",") {
			return line, false
		}
		words = words[size:]
	}
	return line[:start], true
}

// doubtfulComment returns the text of a stray token if a comment, which follows tokens and may be
// touching the last, could be a percentage or one of Maple's labels instead.
func doubtfulComment(tokens []token, comment string, touching bool) string {
	text, isPercent := strings.CutPrefix(comment, "%")
	if !isPercent || len(tokens) == 0 {
		return ""
	}
	last := tokens[len(tokens)-1]
	if next := strings.TrimSpace(text); last.kind == numberToken && touching && next != "" {
		if kind, symbol, _ := scan(next); (token{kind: kind, text: symbol}).isOperator() {
			return percentSign
		}
	}
	if last.kind == newlineToken {
		last, touching = tokens[len(tokens)-2], false
	}
	if digits(text) > 0 && (last.isOperator() || last.opens() || last.is(",") && touching) {
		return labelSign
	}
	return ""
}
