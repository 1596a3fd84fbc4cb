package gotarget

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"regexp"
	"slices"
	"strings"
	"text/template"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/runtime"
	"github.com/rootgen/rootgen/templates"
)

// An AngleLayer makes a package in a model's inner parameters into one in the user's, some of which are angles.
// It works on finished files, whichever route made them.
type AngleLayer struct {
	Header, Package string
	Inputs          []analyze.Input
	Inner           int    // how many parameters the package has
	Example         Solved // in the user's parameters
}

const angleNote = `//
// An angle parameter is in radians. Its float64 value v stands for an angle with a rational sine and cosine, which is
// within 2^-50 max(1, |v|) of v, and the count is exact for that angle. The float64 nearest kπ/2 stands for exactly
// that, for |k| ≤ 8. A *big.Rat is first rounded to a float64.
`

// Wrap hides each exported function that takes the inner parameters last, and adds one that takes the user's.
func (l AngleLayer) Wrap(files map[string][]byte) error {
	fset, parsed := token.NewFileSet(), map[string]*ast.File{}
	w, hidden := &wrapping{AngleLayer: l}, map[string]bool{}
	edits := map[string][]edit{}
	delete(files, "example_test.go")
	for _, name := range slices.Sorted(maps.Keys(files)) {
		if !strings.HasSuffix(name, ".go") {
			continue
		}
		file, err := parser.ParseFile(fset, name, files[name], parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return err
		}
		if parsed[name] = file; file.Doc != nil {
			edits[name] = append(edits[name], edit{file.Package, file.Package, angleNote})
		}
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok && f.Recv == nil && f.Name.IsExported() && !strings.HasSuffix(name, "_test.go") && w.add(f) {
				if hidden[f.Name.Name] = true; f.Doc != nil {
					doc := fmt.Sprintf("// %s is [%s] with each angle as the direction of its half.", innerName(f.Name.Name), f.Name.Name)
					edits[name] = append(edits[name], edit{f.Doc.Pos(), f.Doc.End(), doc})
				}
			}
		}
	}
	for name, file := range parsed {
		members := memberNames(file)
		ast.Inspect(file, func(node ast.Node) bool {
			if id, ok := node.(*ast.Ident); ok && hidden[id.Name] && !members[id] {
				edits[name] = append(edits[name], edit{id.Pos(), id.End(), innerName(id.Name)})
			}
			return true
		})
		if len(edits[name]) > 0 {
			var err error
			if files[name], err = format.Source(edited(files[name], file.FileStart, edits[name])); err != nil {
				return err
			}
		}
	}
	return w.addFiles(files, hidden["Count"])
}

func innerName(exported string) string { return prefixed("inner" + exported) }

// An edit replaces a part of a file.
type edit struct {
	from, to token.Pos
	text     string
}

func edited(text []byte, start token.Pos, edits []edit) []byte {
	slices.SortFunc(edits, func(a, b edit) int { return int(b.from - a.from) })
	for _, e := range edits {
		text = slices.Concat(text[:e.from-start], []byte(e.text), text[e.to-start:])
	}
	return text
}

// A wrapping gathers the wrappers. Its exported members are for the template.
type wrapping struct {
	AngleLayer
	Wrappers  []string
	Uses      struct{ Rat, Batch bool }
	HalfAngle string
}

type parameter struct{ name, goType string }

func parametersOf(list *ast.FieldList) (all []parameter) {
	if list == nil {
		return nil
	}
	for _, field := range list.List {
		if len(field.Names) == 0 {
			all = append(all, parameter{"", types.ExprString(field.Type)})
		}
		for _, name := range field.Names {
			all = append(all, parameter{name.Name, types.ExprString(field.Type)})
		}
	}
	return all
}

func declared(parameters []parameter) string {
	parts := make([]string, len(parameters))
	for i, p := range parameters {
		if parts[i] = p.name; p.name == "" || i+1 == len(parameters) || parameters[i+1].goType != p.goType {
			parts[i] = strings.TrimSpace(p.name + " " + p.goType)
		}
	}
	return strings.Join(parts, ", ")
}

func namesOf(parameters []parameter) (names []string) {
	for _, p := range parameters {
		names = append(names, p.name)
	}
	return names
}

// add writes the wrapper of a function, if that takes the parameters: one by one, or as the corners of a box.
func (w *wrapping) add(f *ast.FuncDecl) bool {
	all, results, n := parametersOf(f.Type.Params), parametersOf(f.Type.Results), w.Inner
	if len(all) < 2 {
		return false
	}
	goType, taken := all[len(all)-1].goType, n
	isBox := goType == fmt.Sprintf("[%d]float64", n)
	if isBox {
		taken = 2
	}
	if len(all) < taken || slices.ContainsFunc(all[len(all)-taken:], func(p parameter) bool { return p.goType != goType }) {
		return false
	}
	leading := all[:len(all)-taken]
	outer, arguments, body := slices.Clone(leading), namesOf(leading), ""
	users, halves := w.names(slices.Concat(namesOf(leading), namesOf(results), []string{"lo", "hi"}))
	if isBox {
		corner := fmt.Sprintf("[%d]float64", len(w.Inputs))
		outer, arguments = append(outer, parameter{"lo", corner}, parameter{"hi", corner}), append(arguments, "innerLo", "innerHi")
		body = w.boxBody()
	} else {
		for i, in := range w.Inputs {
			inner := []string{users[i]}
			if in.Angle {
				inner = []string{halves[2*i], halves[2*i+1], users[i]}
				body += w.halving(in, goType, inner[0], inner[1], users[i])
			}
			outer, arguments = append(outer, parameter{users[i], goType}), append(arguments, inner[:in.Width()]...)
		}
	}
	doc := orderSentence.ReplaceAllLiteralString(strings.TrimSpace(f.Doc.Text()), "The order in lo and hi is "+strings.Join(users, ", ")+".")
	w.Wrappers = append(w.Wrappers, fmt.Sprintf("// %s\nfunc %s(%s) (%s) {\n%sreturn %s(%s)\n}", strings.ReplaceAll(doc, "\n", "\n// "),
		f.Name.Name, declared(outer), declared(results), body, innerName(f.Name.Name), strings.Join(arguments, ", ")))
	return true
}

// halving returns the statement that sets a and b to the half of v.
func (w *wrapping) halving(in analyze.Input, goType, a, b, v string) string {
	switch {
	case goType == "[]float64":
		w.Uses.Batch = true
		return fmt.Sprintf("%s, %s := rgHalfAngles(%s)\n", a, b, v)
	case goType != "*big.Rat":
		return fmt.Sprintf("%s, %s := rgHalfAngle(%s)\n", a, b, v)
	}
	if w.Uses.Rat = true; in.Compared {
		return fmt.Sprintf("%s, %s, %s := rgHalfAngleRat(%[3]s)\n", a, b, v)
	}
	return fmt.Sprintf("%s, %s, _ := rgHalfAngleRat(%s)\n", a, b, v)
}

var orderSentence = regexp.MustCompile(`The order in lo and hi is [^.]*\.`)

// names returns a Go name for each of the user's parameters, and two for the half of each. None is among taken.
func (w *wrapping) names(taken []string) (users, halves []string) {
	names := slices.DeleteFunc(taken, func(name string) bool { return name == "" })
	first := len(names)
	for _, in := range w.Inputs {
		names = append(names, in.Name)
	}
	for _, in := range w.Inputs {
		names = append(names, in.Name+"Cos", in.Name+"Sin")
	}
	names = goNames(names, nil)[first:]
	return names[:len(w.Inputs)], names[len(w.Inputs):]
}

func (w *wrapping) boxBody() string {
	body, k := fmt.Sprintf("var innerLo, innerHi [%d]float64\n", w.Inner), 0
	for i, in := range w.Inputs {
		if in.Angle {
			body += fmt.Sprintf("innerLo[%d], innerLo[%d], innerHi[%[1]d], innerHi[%[2]d] = rgHalfAngleBox(lo[%[3]d], hi[%[3]d])\n", k, k+1, i)
		}
		if k += in.Width(); !in.Angle || in.Compared {
			body += fmt.Sprintf("innerLo[%d], innerHi[%[1]d] = lo[%[2]d], hi[%[2]d]\n", k-1, i)
		}
	}
	return body
}

// halfAngleNames matches what runtime/angle.go declares.
var halfAngleNames = regexp.MustCompile(`\b(HalfAngle|rightAngles|turnOf|halfOfRest)\b`)

// addFiles writes the wrappers, with their own copy of the runtime's HalfAngle, and an example of the user's call.
func (w *wrapping) addFiles(files map[string][]byte, hasCount bool) error {
	source, err := runtime.Source.ReadFile("angle.go")
	if err != nil {
		return err
	}
	_, declarations, _ := strings.Cut(string(source), "\n)\n")
	w.HalfAngle = halfAngleNames.ReplaceAllStringFunc(declarations, prefixed)
	all, err := template.ParseFS(templates.Go, "go/angles.go.tmpl", "go/example_test.go.tmpl")
	if err != nil {
		return err
	}
	var wrappers, example bytes.Buffer
	if err := all.ExecuteTemplate(&wrappers, "angles.go.tmpl", w); err != nil {
		return err
	}
	if err := all.ExecuteTemplate(&example, "example_test.go.tmpl", exampleView{w.Header, w.Package, !hasCount, w.Example}); err != nil {
		return err
	}
	if files["angles.go"], err = format.Source(wrappers.Bytes()); err != nil {
		return err
	}
	files["example_test.go"], err = format.Source(example.Bytes())
	return err
}

type exampleView struct {
	Header, Package string
	Firmware        bool
	Example         Solved
}
