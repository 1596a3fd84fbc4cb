package syntax

import (
	"slices"
	"strings"
)

// A statement is its tokens, closed by an endToken.
type statement []token

// split cuts tokens into statements.
func split(tokens []token) []statement {
	pairBrackets(tokens)
	var statements []statement
	var current statement
	openUntil, squareUntil, compares := 0, 0, false
	finish := func(at Pos) {
		if len(current) > 0 {
			current = append(current, token{Pos: at})
			pairBrackets(current)
			statements = append(statements, current)
		}
		current, openUntil, compares = nil, 0, false
	}
	for i := 0; i < len(tokens); i++ {
		switch t := tokens[i]; {
		case t.is(";", ":") && i >= squareUntil:
			finish(t.Pos)
		case t.kind != newlineToken:
			current, openUntil = append(current, t), max(openUntil, i+t.span)
			compares = compares || t.isComparison() || t.is(":=")
			if t.is("[") {
				squareUntil = max(squareUntil, i+t.span)
			}
		case len(current) > 0:
			last := current[len(current)-1]
			resumed := i+1 < len(tokens) && tokens[i+1].isOperator() && !compares && current.mayLackRelation()
			if i+1 == len(tokens) || !(i < openUntil || last.isOperator() || last.is(",") || resumed) {
				finish(t.Pos)
			}
		}
	}
	if len(current) > 0 {
		finish(current[len(current)-1].Pos)
	}
	return statements
}

// pairBrackets sets the span of opening brackets. One that is never closed holds no line open, so
// that it hides no error in the lines after it.
func pairBrackets(tokens []token) {
	var open []int
	for i, t := range tokens {
		switch tokens[i].span = 0; {
		case t.opens():
			open = append(open, i)
		case t.closes() && len(open) > 0:
			last := open[len(open)-1]
			tokens[last].span, open = i-last, open[:len(open)-1]
		}
	}
}

// mayLackRelation reports whether the statement, which has no comparison so far, is an unfinished
// relation: neither a declaration, nor a let, nor an Eq(a, b).
func (s statement) mayLackRelation() bool {
	if len(s) < 2 {
		return true
	}
	_, declares := declarationKind(s.keyword())
	if (declares || s.keyword() == "let") && s[1].kind == nameToken {
		return false
	}
	if s.keyword() == "assume" {
		s = s[1:]
	}
	return !(relationCalls[s.keyword()] != "" && len(s) > 1 && s[1].opens())
}

// keyword returns the first word in lower case.
func (s statement) keyword() string {
	if s[0].kind != nameToken {
		return ""
	}
	return strings.ToLower(s[0].text)
}

func (s statement) compares() bool { return slices.ContainsFunc(s, token.isComparison) }

func declarationKind(keyword string) (Kind, bool) {
	for kind := range Let {
		if keyword == kind.Keyword() {
			return kind, true
		}
	}
	return 0, false
}

// nameAt reads the name at s[i], with the index of x[1] joined on, and returns where it ends.
func (s statement) nameAt(i int) (name string, next int) {
	if s[i+1].is("[") && s[i+1].span == 2 && s[i+3].is("]") && digits(s[i+2].text) == len(s[i+2].text) {
		return s[i].text + s[i+2].text, i + 4
	}
	return s[i].text, i + 1
}
