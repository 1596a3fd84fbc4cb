package notation

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"
)

// angleOf returns q if a variable is cos(q) or sin(q).
func angleOf(variable string) (angle string, ok bool) {
	if !strings.HasPrefix(variable, "cos(") && !strings.HasPrefix(variable, "sin(") {
		return "", false
	}
	return strings.CutSuffix(variable[len("cos("):], ")")
}

// Point writes name=text for each variable. After the cosine and the sine of an angle it adds the angle, in
// radians from -π to π, for which it takes numbers that are near the values.
func Point(variables, texts []string, near []*big.Rat) string {
	var parts []string
	for v, name := range variables {
		parts = append(parts, name+"="+texts[v])
		if angle, ok := angleOf(name); ok && v > 0 && variables[v-1] == "cos("+angle+")" {
			cos, _ := near[v-1].Float64()
			sin, _ := near[v].Float64()
			parts = append(parts, fmt.Sprintf("(%s~%.6g)", angle, math.Atan2(sin, cos)))
		}
	}
	return strings.Join(parts, " ")
}

// takeVariables gives a function an argument for each variable, but one angle for its cosine and its sine.
func (f *function) takeVariables(variables []string) {
	for _, variable := range variables {
		if angle, ok := angleOf(variable); ok {
			f.circular, variable = append(f.circular, variable), angle
		}
		if id := f.identifier(variable); !slices.Contains(f.arguments, id) {
			f.arguments = append(f.arguments, id)
		}
	}
}

// withCircular puts before the function's body the cosines and sines that it uses.
func (f *function) withCircular() {
	body := f.body.String()
	f.body.Reset()
	for _, variable := range f.circular {
		if angle, _ := angleOf(variable); slices.Contains(words(body), f.identifier(variable)) {
			call := variable[:len("cos(")] + f.identifier(angle) + ")"
			if f.language == Python {
				call = "Fraction(math." + call + ")"
			}
			f.assign(f.declared(variable), call)
		}
	}
	f.body.WriteString(body)
}
