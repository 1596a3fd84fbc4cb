// Package ctarget prints an evaluator as C99 that needs no heap, recursion or mutable global.
//
// The double and the float function each run the straight-line program of their precision, and then
// the special planes and loops over the plan's tables for the points that it declines.
// The exact function reads the analysis. On the unexpanded route all three interpret the model's program
// instead, as the solving function always does. What the exact function cannot decide goes to a modular solver.
package ctarget

import (
	"bytes"
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"text/template"

	"github.com/rootgen/rootgen/analyze"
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
	Floats                  []floatFunction // nil on the unexpanded route
	Interpreter             *interpreter
	Solution                *solution
	Exact                   *exactTables
}

// Options say what to print.
type Options struct {
	Name  string
	Small bool // leaves out the straight-line programs
	Solve bool // needs the result's Program
}

// Files returns NAME.h and NAME.c, and a description of them for people.
func Files(ctx context.Context, result *analyze.Result, options Options) (files map[string][]byte, report string, err error) {
	m, name := result.Model, options.Name
	u := &unit{Name: name, Prefix: strings.ToUpper(name), Model: comment(m.Text), Params: parameterNames(m.ParamNames())}
	if options.Solve {
		u.Params = parameterNames(m.ParamNames(), "out", name+"_solution")
	}
	var ranges []string
	for i, p := range m.Params {
		ranges = append(ranges, fmt.Sprintf("%s <= %s <= %s", shortDecimal(p.Lo), u.Params[i], shortDecimal(p.Hi)))
		u.Box = comment(strings.Join(ranges, "\n"))
	}
	if u.Interpreter = newInterpreter(result, u.Prefix, options); options.Solve {
		u.Solution = newSolution(result, name, u.Prefix)
	}
	u.Exact = newExactTables(result, u.Prefix)
	u.WorkSize, u.SmallWorkSize = u.workspaceBytes(result, 0), u.workspaceBytes(result, smallShare)
	if result.Analysis == nil {
		u.MaxCount = result.Program.MaxCount
	} else {
		source, err := plan.NewSource(ctx, result)
		if err != nil {
			return nil, "", err
		}
		u.MaxCount = result.Analysis.MaxCount
		if u.Floats, err = newFloatFunctions(ctx, source, u.Prefix, options.Small); err != nil {
			return nil, "", err
		}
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

// MissingRoots returns the formats whose square root the interpreter needs, and no float function has.
func (u *unit) MissingRoots() []format {
	needed := []format{single}
	if slices.ContainsFunc(u.Interpreter.Kinds(), func(k ballKind) bool { return k.format == double }) {
		needed = append(needed, double)
	}
	return slices.DeleteFunc(needed, func(f format) bool {
		return slices.ContainsFunc(u.Floats, func(function floatFunction) bool { return function.format == f && function.NeedsRoot() })
	})
}

// A stack is what a function that runs the interpreter takes.
type stack struct {
	Macro string
	Bytes int

	function string
	ladder   ladder
}

func (u *unit) Stacks() (stacks []stack) {
	if u.Interpreter == nil {
		return nil
	}
	for _, l := range u.Interpreter.Ladders() {
		s := stack{function: l.Function, Bytes: l.stackBytes + 16*len(u.Params), ladder: l}
		if l.Solves {
			s.function, s.Bytes = "solve", s.Bytes+u.Solution.unknownBytes()
		}
		s.Macro = strings.ToUpper(s.function)
		stacks = append(stacks, s)
	}
	return stacks
}

func (u *unit) report() string {
	var text strings.Builder
	for _, f := range u.Floats {
		fmt.Fprintf(&text, "%s_%s: %s\n", u.Name, f.Function, f.report())
	}
	for _, s := range u.Stacks() {
		fmt.Fprintf(&text, "%s_%s: %s; at most %d bytes of stack\n", u.Name, s.function, s.ladder.report(), s.Bytes)
	}
	fmt.Fprintf(&text, "%s_count_exact: %d bytes of polynomials; a workspace of %d bytes for the typical box, %d away from tiny values\n",
		u.Name, len(u.Exact.terms), u.WorkSize, u.SmallWorkSize)
	return text.String()
}
