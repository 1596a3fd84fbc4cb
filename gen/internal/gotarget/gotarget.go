// Package gotarget prints an evaluator as a Go package that needs only the standard library.
package gotarget

import (
	"bytes"
	"context"
	"fmt"
	"text/template"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/program"
	"github.com/rootgen/rootgen/gen/internal/tiers"
	"github.com/rootgen/rootgen/templates"
)

// Input is all that a package is printed from.
type Input struct {
	Header     string // the first line of every file
	Package    string
	Firmware   bool
	ModelText  string
	ParamNames []string
	MaxCount   int
	ExactData  string
	Floats     *tiers.Tiers
	TierNames  []string // for the package's documentation
	Solved     []Solved // at least one

	Counting *Run             // on the unexpanded route, where Floats has only its Box
	Solving  *Run             // if the package is to solve
	Tracker  *program.Tracker // likewise
	Unknowns []analyze.Unknown
}

// A Solved point has the solver's answer, for the example and the self-test.
type Solved struct {
	At    []float64
	Count int
	Err   error
}

// Files returns the package's files by name. The Go ones are formatted and type-checked.
func Files(ctx context.Context, in Input) (map[string][]byte, error) {
	all, err := template.ParseFS(templates.Go, "go/*.tmpl")
	if err != nil {
		return nil, err
	}
	v := newView(in, "")
	render := func(name string) ([]byte, error) {
		var text bytes.Buffer
		err := all.ExecuteTemplate(&text, name+".tmpl", v)
		return text.Bytes(), err
	}
	// The user's names must not hide anything that the exported functions use.
	v.names = v.numbered(placeholder + "#")
	draft, err := render("count.go")
	if err == nil && in.Solving != nil {
		var more []byte
		more, err = render("solve.go")
		draft = append(draft, more...)
	}
	if err != nil {
		return nil, err
	}
	v.names = goNames(in.ParamNames, draft)

	files := map[string][]byte{}
	for _, name := range v.templateNames() {
		if files[name], err = render(name); err != nil {
			return nil, err
		}
	}
	if v.Params > 0 || !v.Firmware || v.Solving != nil {
		if files["data.go"], err = v.dataFile(); err != nil {
			return nil, err
		}
	}
	if err := finish(ctx, in, files); err != nil {
		return nil, fmt.Errorf("internal error: the generated package is not valid Go: %w", err)
	}
	return files, nil
}

func (v *view) templateNames() []string {
	names := []string{"count.go", "count_test.go", "example_test.go"}
	if v.Params > 0 && v.Counting == nil {
		names = append(names, "tiers.go")
	} else if v.Params > 0 {
		names = append(names, "unexpanded.go")
	}
	if v.Solving != nil {
		names = append(names, "solve.go", "solving.go", "solve_test.go")
	}
	if len(v.Planes) > 0 {
		names = append(names, "planes.go")
	}
	if !v.Firmware {
		names = append(names, "batch.go")
	}
	if len(v.Preludes()) > 0 {
		names = append(names, "prelude.go", "prelude_amd64.go", "prelude_amd64.s", "prelude_other.go")
	}
	if v.Kernel() {
		names = append(names, "kernel_amd64.go", "kernel_amd64.s", "kernel_arm64.go", "kernel_arm64.s", "kernel_other.go")
	}
	return names
}
