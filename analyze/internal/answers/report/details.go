package report

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/classify"
	"github.com/rootgen/rootgen/analyze/internal/notation"
)

// details returns what an expanded report adds to the sheet of the open regions.
func (s Source) details(sheet notation.Sheet) string {
	isDefined := func(name string) bool {
		return slices.ContainsFunc(sheet.Definitions, func(d notation.Definition) bool { return d.Name == name })
	}
	polynomials := func(roles ...classify.Role) (list []string) {
		for _, p := range s.Polynomials {
			switch {
			case !slices.Contains(roles, p.Role):
			case p.Name != p.Text && !isDefined(p.Name):
				list = append(list, notation.Definition{Name: p.Name, Value: notation.Expanded(p.Poly, sheet.Variables)}.String())
			case p.Role != classify.MinorFactor:
				list = append(list, p.Name)
			}
		}
		return list
	}
	boundaries := polynomials(classify.Determinant, classify.Condition)
	for _, matrix := range s.Matrices {
		n := len(matrix.Minors)
		if name := notation.Minor(matrix.Name, n); slices.Contains(matrix.Minors[n-1].OddFactors(), name) {
			boundaries = append(boundaries, "the determinant of "+matrix.Name+", which is not expanded")
		}
	}
	return paragraphs(
		section("Boundary:", boundaries),
		section("Boundary of the domain:", polynomials(classify.Assumption)),
		section("Guard (where the formulas are not proved):", polynomials(classify.Guard)),
		section("Other polynomials:", polynomials(classify.MinorFactor, classify.Relation)),
		section("At the samples, the real solutions of the equations alone have:", s.signConditions()),
	)
}

func section(title string, list []string) string {
	if len(list) == 0 {
		return ""
	}
	return title + "\n  " + strings.Join(list, "\n  ") + "\n"
}

// signConditions words the signs that the inequalities' polynomials take together, and defines the long ones.
func (s Source) signConditions() (list []string) {
	seen := map[string]int{}
	for _, region := range s.Regions {
		maps.Copy(seen, region.Solutions)
	}
	if len(seen) == 0 {
		return nil
	}
	var definitions []string
	names := slices.Clone(s.Inequalities)
	for i, text := range names {
		if len(text) > notation.InlineLength {
			names[i] = fmt.Sprint(notation.Prefix("G", s.Model.VariableNames()), len(definitions)+1)
			definitions = append(definitions, names[i]+" = "+text)
		}
	}
	for _, signs := range slices.Sorted(maps.Keys(seen)) {
		parts := make([]string, len(signs))
		for i, mark := range signs {
			parts[i] = names[i] + map[rune]string{'+': " > 0", '-': " < 0", '0': " = 0"}[mark]
		}
		list = append(list, strings.Join(parts, " and "))
	}
	return append(list, definitions...)
}
