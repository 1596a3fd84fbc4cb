// Package spelling compares names as people type them, in arguments and in headers.
package spelling

import (
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Matches returns the indices of the names that are the same as name once folded.
func Matches(names []string, name string, fold func(string) string) []int {
	var found []int
	for i := range names {
		if fold(names[i]) == fold(name) {
			found = append(found, i)
		}
	}
	return found
}

// Plain makes x1 of x₁, x[1] and " x1 ".
func Plain(name string) string {
	return strings.Map(func(r rune) rune {
		if r == '[' || r == ']' || IsBlank(r) {
			return -1
		}
		return r
	}, norm.NFKC.String(name))
}

// IsBlank reports whether r is a space or invisible.
func IsBlank(r rune) bool {
	return unicode.IsSpace(r) || r > unicode.MaxASCII && unicode.Is(unicode.Cf, r)
}
