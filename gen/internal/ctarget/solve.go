package ctarget

import (
	"fmt"
	"strconv"

	"github.com/rootgen/rootgen/analyze"
)

// A solution is the type that the solving function fills. Its exported members are for the templates.
type solution struct {
	Name, Prefix         string
	Most, Unknowns       int
	Members              []string // declarations
	Fields               []field
	HasAngles, HasLimits bool
}

// A field is one double of a solution, with its value in terms of x, the real unknowns.
type field struct{ Name, Value string }

// newSolution lists vars, then angles, then complex unknowns.
func newSolution(result *analyze.Result, name, prefix string) *solution {
	unknowns := result.Model.Unknowns
	s := &solution{Name: name, Prefix: prefix, Most: max(1, result.Program.Complex), Unknowns: max(1, len(unknowns))}
	if len(result.Program.Parts) == 0 && result.Analysis != nil {
		s.Most = max(s.Most, result.Analysis.Complex)
	}
	var places []int
	var names []string
	for _, role := range []analyze.Role{"real", "cos", "re"} {
		for i, u := range unknowns {
			if u.Role == role {
				places, names = append(places, i), append(names, u.Name)
			}
		}
	}
	for k, member := range identifiers(names, "x", keywords) {
		i := places[k]
		first, second := fmt.Sprintf("x[%d]", i), fmt.Sprintf("x[%d]", i+1)
		switch u, angle := unknowns[i], fmt.Sprintf("angle_of(%s, %s)", first, second); {
		case u.Role == "re":
			s.add("struct { double re, im; } "+member+";", field{member + ".re", first}, field{member + ".im", second})
		case u.Role == "real":
			s.add("double "+member+";", field{member, first})
		case u.Limits == nil:
			s.add("double "+member+"; /* in radians, from -pi to pi */", field{member, angle})
		default:
			lo, hi := u.Limits.Lo, u.Limits.Hi
			s.add(fmt.Sprintf("double %s; /* in radians, from %s to %s */", member, strconv.FormatFloat(lo, 'g', -1, 64), strconv.FormatFloat(hi, 'g', -1, 64)),
				field{member, fmt.Sprintf("within_limits(%s, %s, %s)", angle, double.literal(lo), double.literal(hi))})
			s.HasLimits = true
		}
		s.HasAngles = s.HasAngles || unknowns[i].Role == "cos"
	}
	return s
}

func (s *solution) add(member string, fields ...field) {
	s.Members, s.Fields = append(s.Members, member), append(s.Fields, fields...)
}

// unknownBytes is the stack that the solutions take before they are converted.
func (s *solution) unknownBytes() int { return 8 * s.Most * s.Unknowns }
