package main

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/spelling"
)

// maxValueDigits limits the length of a parameter's value, and the size of its exponent.
const maxValueDigits = 10000

var errNotNumber = errors.New("is not a number; write it as -1.5, 2e-3 or 2/3")

// readPoint reads a value for each parameter from arguments of the form name=value, and returns the inner point. As in
// parseValue, a value that is NaN or infinite is nil; such a point is outside the domain.
func readPoint(m *analyze.Model, args []string, asFloat64 bool) ([]*big.Rat, error) {
	texts, err := byParam(m, args)
	problems := []error{err}
	point := make([]*big.Rat, len(m.UserParams()))
	var missing []string
	for i, p := range m.UserParams() {
		if text, given := texts[i]; !given {
			missing = append(missing, p.Name+"=VALUE")
		} else if point[i], err = parseInput(p, text, asFloat64); err != nil {
			problems = append(problems, fmt.Errorf("%s: %.40q %w", p.Name, text, err))
		}
	}
	if len(missing) > 0 {
		problems = append(problems, fmt.Errorf("%s: each parameter needs a value; add %s", m.File, strings.Join(missing, " ")))
	}
	return m.InnerPoint(point), errors.Join(problems...)
}

// byParam returns the texts of arguments of the form name=text, by the index of their parameter.
func byParam(m *analyze.Model, args []string) (map[int]string, error) {
	texts := map[int]string{}
	var problems []error
	for _, arg := range args {
		name, text, _ := strings.Cut(arg, "=")
		i, err := findParam(m, name)
		if _, repeated := texts[i]; err != nil {
			problems = append(problems, err)
		} else if repeated {
			problems = append(problems, fmt.Errorf("%s is given twice; keep one", name))
		} else {
			texts[i] = text
		}
	}
	return texts, errors.Join(problems...)
}

// findParam returns the index of a parameter, whose name may be spelled as in a model.
func findParam(m *analyze.Model, name string) (int, error) {
	names := m.UserNames()
	if i := slices.Index(names, name); i >= 0 {
		return i, nil
	}
	if found := spelling.Matches(names, name, spelling.Plain); len(found) == 1 {
		return found[0], nil
	}
	if len(names) == 0 {
		return -1, fmt.Errorf("%s has no parameters, so %q is none", m.File, name)
	}
	return -1, fmt.Errorf("%s has no parameter %q; its parameters are %s", m.File, name, strings.Join(names, ", "))
}

// parseInput is parseValue for a parameter. An angle may have pi or deg in it, and is rounded to a float64.
func parseInput(p analyze.Input, text string, asFloat64 bool) (*big.Rat, error) {
	value, err := parseValue(text, asFloat64 || p.Angle)
	if err != errNotNumber || len(text) > maxValueDigits {
		return value, err
	}
	switch radians, isAngle := analyze.ParseAngle(text); {
	case isAngle && p.Angle:
		return new(big.Rat).SetFloat64(radians), nil
	case isAngle:
		return nil, errors.New("is an angle, and the model does not use this parameter as one; write a number, such as 1.5708")
	case p.Angle:
		return nil, errors.New("is not an angle; write it in radians as 0.5 or pi/6, or as 30deg")
	}
	return nil, err
}

func finiteValue(p analyze.Input, text string) (*big.Rat, error) {
	value, err := parseInput(p, text, false)
	if err != nil {
		return nil, err
	}
	if value != nil {
		if nearest, _ := value.Float64(); !p.Angle || !math.IsInf(nearest, 0) {
			return value, nil
		}
	}
	return nil, errors.New("is not finite")
}

// parseValue reads a decimal, a hexadecimal float or p/q. It returns nil for NaN and infinities.
// With asFloat64, all but p/q are first rounded as a Go literal would be.
func parseValue(text string, asFloat64 bool) (*big.Rat, error) {
	text = strings.ReplaceAll(strings.TrimFunc(text, spelling.IsBlank), "−", "-")
	top, bottom, isFraction := strings.Cut(text, "/")
	if !isFraction {
		return parseLiteral(text, asFloat64)
	}
	num, numErr := parseLiteral(strings.TrimSpace(top), false)
	den, denErr := parseLiteral(strings.TrimSpace(bottom), false)
	switch {
	case numErr != nil:
		return nil, numErr
	case denErr != nil:
		return nil, denErr
	case num == nil || den == nil:
		return nil, errNotNumber
	case den.Sign() == 0:
		return nil, errors.New("divides by zero")
	}
	return num.Quo(num, den), nil
}

func parseLiteral(text string, asFloat64 bool) (*big.Rat, error) {
	if unsigned := strings.TrimLeft(text, "+-"); strings.EqualFold(unsigned, "nan") || unsigned == "∞" {
		return nil, nil
	}
	// ParseFloat settles the form: big.Rat alone would also take 0b1 and 0o7.
	nearest, err := strconv.ParseFloat(text, 64)
	switch {
	case errors.Is(err, strconv.ErrSyntax):
		return nil, errNotNumber
	case math.IsInf(nearest, 0) && (asFloat64 || err == nil):
		return nil, nil
	case asFloat64:
		return new(big.Rat).SetFloat64(nearest), nil
	}
	marks := "eE"
	if strings.ContainsAny(text, "xX") {
		marks = "pP"
	}
	exponent := 0.0
	if mark := strings.IndexAny(text, marks); mark >= 0 {
		exponent, _ = strconv.ParseFloat(text[mark+1:], 64)
	}
	if len(text) > maxValueDigits || math.Abs(exponent) > maxValueDigits {
		return nil, fmt.Errorf("is past the limit of %d digits", maxValueDigits)
	}
	value, ok := new(big.Rat).SetString(text)
	if !ok {
		return nil, errNotNumber
	}
	return value, nil
}
