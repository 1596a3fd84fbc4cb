package ctarget

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/templates"
)

const angleNote = ` *
 * An angle parameter is in radians. Its value v stands for an angle with a rational sine and cosine, which is
 * within 2^-50 max(1, |v|) of v, and the count is exact for that angle. The double nearest k pi/2 stands for
 * exactly that, for |k| <= 8.
`

// An angleLayer is the functions of the user's parameters. Its exported members are for the template.
type angleLayer struct {
	Name         string
	RoundsHalves bool
	Wrappers     []wrapper

	model *analyze.Model
	users []string
}

type wrapper struct {
	Prototype  string
	Statements []string
	Unless     string // a macro that leaves it out, if any
}

// typicalBox matches the header's ranges of the parameters.
var typicalBox = regexp.MustCompile(`(typical box:\n \*\n)( \*     .*\n)+`)

// WrapAngles makes the finished files of an evaluator in a model's inner parameters into one in the user's. It hides
// each public function that takes the former last. Unless allowsRounding, NAME_countf has to work in double precision.
func WrapAngles(files map[string][]byte, name string, m *analyze.Model, allowsRounding bool) error {
	l := &angleLayer{Name: name, RoundsHalves: allowsRounding, model: m}
	header, source := string(files[name+".h"]), string(files[name+".c"])
	prototypes := regexp.MustCompile(`(?m)^int `+name+`_(\w+)\(([^;()]*)\);`).FindAllStringSubmatch(header, -1)
	taken := []string{name + "_half_angle_double", name + "_half_angle_float"}
	for _, prototype := range prototypes {
		taken = append(taken, name+"_inner_"+prototype[1])
		declared := strings.Split(prototype[2], ",")
		for _, leading := range declared[:max(0, len(declared)-len(m.Params))] {
			taken = append(taken, nameIn(leading))
		}
	}
	l.users = parameterNames(slices.Concat(taken, m.UserNames()))[len(taken):]
	for _, prototype := range prototypes {
		function, declared := prototype[1], strings.Split(prototype[2], ",")
		if len(declared) < len(m.Params) {
			continue
		}
		w := l.wrapper(function, declared[:len(declared)-len(m.Params)], strings.Fields(declared[len(declared)-1])[0])
		l.Wrappers, header = append(l.Wrappers, w), strings.Replace(header, "\n"+prototype[0], "\n"+w.Prototype+";", 1)
		source = regexp.MustCompile(`\b`+name+"_"+function+`\(`).ReplaceAllLiteralString(source, name+"_inner_"+function+"(")
		source = strings.ReplaceAll(source, "\nint "+name+"_inner_"+function+"(", "\nstatic int "+name+"_inner_"+function+"(")
	}
	if len(l.Wrappers) == 0 {
		return errors.New("the header has no function of the parameters")
	}
	var ranges []string
	for i, in := range m.Inputs {
		ranges = append(ranges, fmt.Sprintf("%s <= %s <= %s", shortDecimal(in.Lo), l.users[i], shortDecimal(in.Hi)))
	}
	header = typicalBox.ReplaceAllString(header, "${1}"+comment(strings.Join(ranges, "\n"))+"\n")
	if header = strings.Replace(header, " */\n#ifndef", angleNote+" */\n#ifndef", 1); !allowsRounding {
		header = regexp.MustCompile(`(?m)^/\*.*\*/\n(int `+name+`_countf\()`).ReplaceAllString(header, "/* The same for floats, in double precision. */\n$1")
	}
	text := bytes.NewBufferString(source)
	err := template.Must(template.ParseFS(templates.C, "c/angles.c.tmpl")).Execute(text, l)
	files[name+".h"], files[name+".c"] = []byte(header), text.Bytes()
	return err
}

// nameIn returns the name that a parameter's declaration gives.
func nameIn(declaration string) string {
	declaration, _, _ = strings.Cut(declaration, "[")
	return declaration[strings.LastIndexAny(declaration, " *")+1:]
}

// wrapper returns the function that takes the leading parameters, and then the user's in a C type.
func (l *angleLayer) wrapper(function string, leading []string, cType string) wrapper {
	var declared, arguments, statements []string
	for _, parameter := range leading {
		declared = append(declared, strings.TrimSpace(parameter))
		arguments = append(arguments, nameIn(parameter))
	}
	for _, user := range l.users {
		declared = append(declared, cType+" "+user)
	}
	w := wrapper{Prototype: fmt.Sprintf("int %s_%s(%s)", l.Name, function, strings.Join(declared, ", "))}
	if function == "count_exact" {
		w.Unless = strings.ToUpper(l.Name) + "_OMIT_EXACT"
	}
	if cType == "float" && !l.RoundsHalves {
		w.Statements = []string{fmt.Sprintf("(void)%s_inner_%s;", l.Name, function), fmt.Sprintf("return %s_count((double)%s);", l.Name, strings.Join(l.users, ", (double)"))}
		return w
	}
	for i, in := range l.model.Inputs {
		inner := []string{l.users[i]}
		if k := len(statements); in.Angle {
			statements = append(statements, fmt.Sprintf("%s_half_angle_%s(%s, values[%d]);", l.Name, cType, l.users[i], k))
			inner = []string{fmt.Sprintf("values[%d][0]", k), fmt.Sprintf("values[%d][1]", k), l.users[i]}
		}
		arguments = append(arguments, inner[:in.Width()]...)
	}
	w.Statements = slices.Concat([]string{fmt.Sprintf("%s values[%d][2];", cType, len(statements))}, statements,
		[]string{fmt.Sprintf("return %s_inner_%s(%s);", l.Name, function, strings.Join(arguments, ", "))})
	return w
}
