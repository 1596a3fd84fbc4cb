package gotarget

import (
	"go/scanner"
	"go/token"
	"strings"
	"unicode"
)

// placeholder starts the parameters' names in a draft of the exported functions.
const placeholder = "draftParameter"

// goNames turns the parameters' names into distinct Go names that the exported functions do not use.
func goNames(names []string, draft []byte) []string {
	taken := namesBesideParameters(draft)
	taken["_"] = true
	result := make([]string, len(names))
	for i, name := range names {
		name = identifier(name)
		if !token.IsIdentifier(name + "_") {
			name = "p" + name
		}
		if looksPrefixed.MatchString(name) { // no name of the package's own ends so
			name += "_"
		}
		for taken[name] || token.IsKeyword(name) {
			name += "_"
		}
		result[i], taken[name] = name, true
	}
	return result
}

// identifier replaces what Go does not allow within a name.
func identifier(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return r
		}
		return '_'
	}, name)
}

// namesBesideParameters returns the identifiers in the functions that take the parameters one by one.
func namesBesideParameters(draft []byte) map[string]bool {
	var s scanner.Scanner
	s.Init(token.NewFileSet().AddFile("", -1, len(draft)), draft, nil, 0)
	taken, previous := map[string]bool{}, token.ILLEGAL
	var used []string
	takesParameters := false
	for {
		_, tok, word := s.Scan()
		if tok == token.FUNC || tok == token.EOF {
			for _, name := range used {
				taken[name] = taken[name] || takesParameters
			}
			used, takesParameters = nil, false
		}
		switch {
		case tok == token.EOF:
			return taken
		case tok == token.IDENT && previous != token.PERIOD:
			used, takesParameters = append(used, word), takesParameters || strings.HasPrefix(word, placeholder)
		}
		previous = tok
	}
}
