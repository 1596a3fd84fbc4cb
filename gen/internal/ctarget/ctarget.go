// Package ctarget prints an evaluator as C99 that needs no heap, recursion or mutable global.
//
// The double and the float function each run the straight-line program of their precision, and then
// the special planes and loops over the plan's tables for the points that it declines.
// The exact function reads the analysis.
package ctarget

import (
	"bytes"
	"context"
	"fmt"
	"math/big"
	"strings"
	"text/template"

	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/templates"
)

const (
	// smallShare is how near zero, as a share of its range, the smaller workspace lets a value come.
	smallShare = 1e-6
)

// A unit is the header and the source of one evaluator. Its exported members are for the templates.
type unit struct {
	Name, Prefix            string
	Model, Box              string // as lines of a comment
	Params                  []string
	MaxCount                int
	WorkSize, SmallWorkSize int
	Floats                  []floatFunction
	Exact                   *exactTables
}

// Files returns NAME.h and NAME.c, and a description of them for people. If small, it leaves out
// the straight-line programs.
func Files(ctx context.Context, source *plan.Source, name string, small bool) (files map[string][]byte, report string, err error) {
	m := source.Model
	u := &unit{
		Name: name, Prefix: strings.ToUpper(name), Model: comment(m.Text),
		Params: parameterNames(m.ParamNames()), MaxCount: source.Analysis.MaxCount,
	}
	var ranges []string
	for i, p := range m.Params {
		ranges = append(ranges, fmt.Sprintf("%s <= %s <= %s", shortDecimal(p.Lo), u.Params[i], shortDecimal(p.Hi)))
		u.Box = comment(strings.Join(ranges, "\n"))
	}
	u.Exact = newExactTables(source.Result, u.Prefix)
	u.WorkSize, u.SmallWorkSize = u.Exact.workspaceBytes(source.Result, 0), u.Exact.workspaceBytes(source.Result, smallShare)
	if u.Floats, err = newFloatFunctions(ctx, source, u.Prefix, small); err != nil {
		return nil, "", err
	}

	texts, files := template.Must(template.ParseFS(templates.C, "c/*")), map[string][]byte{}
	for file, part := range map[string]string{name + ".h": "header.h.tmpl", name + ".c": "source.c.tmpl"} {
		var text bytes.Buffer
		if err := texts.ExecuteTemplate(&text, part, u); err != nil {
			return nil, "", err
		}
		files[file] = text.Bytes()
	}
	return files, u.report(), nil
}

func shortDecimal(x *big.Rat) string { return new(big.Float).SetRat(x).Text('g', 15) }

// Signature declares the parameters with a type.
func (u *unit) Signature(cType string) string {
	if len(u.Params) == 0 {
		return "void"
	}
	return cType + " " + strings.Join(u.Params, ", "+cType+" ")
}

// Arguments lists the parameters in an initialiser, which cannot be empty.
func (u *unit) Arguments() string {
	if len(u.Params) == 0 {
		return "0"
	}
	return strings.Join(u.Params, ", ")
}

func (u *unit) report() string {
	var text strings.Builder
	for _, f := range u.Floats {
		fmt.Fprintf(&text, "%s_%s: %s\n", u.Name, f.Function, f.report())
	}
	fmt.Fprintf(&text, "%s_count_exact: %d bytes of polynomials; a workspace of %d bytes for the typical box, %d away from tiny values\n",
		u.Name, len(u.Exact.terms), u.WorkSize, u.SmallWorkSize)
	return text.String()
}
