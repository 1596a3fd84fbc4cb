package ctarget

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

var (
	identifier = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]*$`)
	// Macros, of the C library and of users, have capitals all through, or start like FP_ or M_.
	macroLike = regexp.MustCompile(`^([A-Z][A-Z0-9_]+|[A-Z]+_.*|I)$`)

	// The words of C and C++, and macros in small letters.
	keywords = strings.Fields(`alignas alignof and and_eq asm auto bitand bitor bool break case catch char char8_t
		char16_t char32_t class co_await co_return co_yield compl concept const const_cast consteval constexpr
		constinit continue decltype default delete do double dynamic_cast else enum explicit export extern false
		float for friend goto if inline int long mutable namespace new noexcept not not_eq nullptr operator or or_eq
		private protected public register reinterpret_cast requires restrict return short signed sizeof static
		static_assert static_cast struct switch template this thread_local throw true try typedef typeid typename
		typeof typeof_unqual union unsigned using virtual void volatile wchar_t while xor xor_eq
		complex errno far i386 imaginary linux math_errhandling mips near noreturn signgam sparc stderr stdin stdout sun unix size_t`)
	// The names that the public functions use.
	locals = strings.Fields(`count size solve_exactly values work`)

	// A header of one of these names would hide the standard one from anyone who passes -I.
	standardHeaders = strings.Fields(`assert complex ctype errno features fenv float inttypes limits locale math
		setjmp signal stdarg stdbool stddef stdint stdio stdlib string strings time wchar`)
)

// CheckName refuses a name that cannot start C identifiers and name a header.
func CheckName(name string) error {
	if !identifier.MatchString(name) {
		return fmt.Errorf("%q cannot start the names of C functions; choose a package name of ASCII letters, digits and _", name)
	}
	if slices.Contains(standardHeaders, strings.ToLower(name)) {
		return fmt.Errorf("%s.h would hide the C library's header; choose another package name", name)
	}
	return nil
}

// parameterNames returns distinct C names, as near to the model's as is safe, and other than those taken.
func parameterNames(params []string, taken ...string) []string {
	return identifiers(params, "p", slices.Concat(keywords, locals, taken))
}

// identifiers numbers, after a stem, the names that C cannot take.
func identifiers(params []string, stem string, reserved []string) []string {
	names := make([]string, len(params))
	for i, name := range params {
		if !identifier.MatchString(name) || strings.Contains(name, "__") || strings.HasPrefix(strings.ToLower(name), "decide_") {
			name = fmt.Sprint(stem, i+1)
		} else if macroLike.MatchString(name) {
			name = strings.ToLower(name)
		}
		for slices.Contains(reserved, name) || slices.Contains(names, name) || name != params[i] && slices.Contains(params, name) {
			name += "_"
		}
		names[i] = name
	}
	return names
}

// comment indents text inside a block comment, with nothing left in it that could end or open one, form
// a trigraph, or reorder the line on a screen.
func comment(text string) string {
	var result []rune
	previous := ' '
	for _, r := range text {
		if pair := string([]rune{previous, r}); pair == "*/" || pair == "/*" || pair == "??" {
			result = append(result, ' ')
		}
		if r != '\n' && r != '\t' && !unicode.IsGraphic(r) {
			r = ' '
		}
		result, previous = append(result, r), r
	}
	lines := strings.Split(strings.TrimSpace(string(result)), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimRightFunc(" *     "+line, unicode.IsSpace)
	}
	return strings.Join(lines, "\n")
}
