package syntax

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// greekNames are Mathematica's names of the letters from α on. The final sigma has its place among them.
var greekNames = strings.Fields("Alpha Beta Gamma Delta CurlyEpsilon Zeta Eta Theta Iota Kappa Lambda Mu Nu Xi Omicron Pi Rho " +
	"FinalSigma Sigma Tau Upsilon CurlyPhi Chi Psi Omega")

var otherLetters = map[string]rune{"Epsilon": 'ϵ', "Phi": 'ϕ', "CurlyTheta": 'ϑ', "CurlyKappa": 'ϰ', "CurlyRho": 'ϱ', "CapitalEpsilon": 'Ε', "CapitalPhi": 'Φ', "ScriptL": 'ℓ'}

// namedLetter reads a letter written as \[Alpha], if code starts with one. Otherwise the size is 0.
func namedLetter(code string) (letter rune, size int) {
	rest, escaped := strings.CutPrefix(code, `\[`)
	if !escaped {
		return 0, 0
	}
	name, _, closed := strings.Cut(rest[:min(len(rest), 24)], "]")
	small, capital := strings.CutPrefix(name, "Capital")
	switch index := slices.Index(greekNames, small); {
	case !closed || index < 0 && otherLetters[name] == 0:
		return 0, 0
	case index < 0:
		letter = otherLetters[name]
	case capital:
		letter = unicode.ToUpper('α' + rune(index))
	default:
		letter = 'α' + rune(index)
	}
	return letter, len(`\[]`) + len(name)
}

func startsWithLetterName(code string) bool {
	_, size := namedLetter(code)
	return size > 0
}

// numberMarks match what may follow a number's digits: its precision, as in 1.5`20, and its exponent, as in 1.5*^-3.
var numberMarks = regexp.MustCompile("^(``?(\\d+\\.?\\d*)?)?(\\*\\^[-+]?\\d+)?")

func numberMarksSize(code string) int {
	if !strings.HasPrefix(code, "`") && !strings.HasPrefix(code, "*^") {
		return 0
	}
	return len(numberMarks.FindString(code))
}

// withoutNumberMarks returns a number in the plain spelling. Its digits count as they are written, whatever its precision.
func withoutNumberMarks(text string) string {
	mantissa, exponent, scaled := strings.Cut(text, "*^")
	if mantissa, _, _ = strings.Cut(mantissa, "`"); scaled {
		return mantissa + "e" + exponent
	}
	return mantissa
}
