package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
)

// maxInputBytes keeps a wrong file name from filling the memory. A saved classification can be
// large; analyze.Parse has a far lower limit for models.
const maxInputBytes = 512 << 20

// A modelReader reads a command's MODEL argument.
type modelReader struct {
	cmd    *cobra.Command
	params []string
	fix    []string

	expectsSurplus bool // more equations than unknowns are no cause for a warning
}

// newModelReader gives cmd the flags --params and --fix.
func newModelReader(cmd *cobra.Command) *modelReader {
	r := &modelReader{cmd: cmd}
	cmd.Flags().StringSliceVar(&r.params, "params", nil, "the parameters among the variables of an msolve file, as `a,b`")
	cmd.Flags().StringSliceVar(&r.fix, "fix", nil, "make a parameter a constant, as `name=value`")
	return r
}

// model reads the model at path, where "-" is standard input.
func (r *modelReader) model(path string) (*analyze.Model, error) {
	m, _, err := r.modelOrSaved(path)
	return m, err
}

// modelOrSaved reads a model or a saved classification, and prints its warnings. Only the latter comes
// with a result, and only if no parameter is fixed.
func (r *modelReader) modelOrSaved(path string) (*analyze.Model, *analyze.Result, error) {
	m, result, err := r.read(path)
	if err != nil {
		return nil, nil, err
	}
	for _, doubt := range m.Doubts {
		fmt.Fprintln(r.cmd.ErrOrStderr(), doubt)
	}
	if result == nil && !r.expectsSurplus && (!takesPoint(r.cmd) || isQuickToCheck(m)) {
		ctx, stop := context.WithTimeout(r.cmd.Context(), checkLimit)
		defer stop()
		if warning := analyze.TooManyEquations(ctx, m); warning != "" {
			fmt.Fprintln(r.cmd.ErrOrStderr(), warning)
		}
	}
	return m, result, nil
}

// checkLimit is the most time that a check for too many equations may take.
const checkLimit = 3 * time.Second

func takesPoint(cmd *cobra.Command) bool { return cmd.ValidateArgs([]string{"model", "a=1"}) == nil }

// isQuickToCheck picks the models that a command for one point checks for too many equations. That costs as much as
// solving once, so it is only for small ones, and for those whose parameters are plain coefficients, as a rotation's entries are.
func isQuickToCheck(m *analyze.Model) bool {
	n := len(m.Unknowns)
	for _, p := range m.Equations {
		for _, t := range p.Terms() {
			degree := 0
			for _, e := range t.Exp[n:] {
				degree += e
			}
			if degree > 1 {
				return n <= 6
			}
		}
	}
	return true
}

func (r *modelReader) read(path string) (*analyze.Model, *analyze.Result, error) {
	m, result, err := r.readFile(path)
	if err == nil && len(r.fix) > 0 {
		m, err = r.fixed(m)
		return m, nil, err
	}
	return m, result, err
}

func (r *modelReader) readFile(path string) (*analyze.Model, *analyze.Result, error) {
	file, name, err := openInput(r.cmd, path)
	if err != nil {
		return nil, nil, err
	}
	defer file.Close()
	data, err := io.ReadAll(io.LimitReader(file, maxInputBytes))
	if err != nil {
		return nil, nil, disk.Error(name, err)
	}
	if analyze.IsSaved(data) {
		if len(r.params) > 0 {
			return nil, nil, fmt.Errorf("%s: a saved classification has its parameters already; drop --params", name)
		}
		result, err := analyze.Load(name, data)
		if err != nil {
			return nil, nil, err
		}
		return result.Model, result, nil
	}
	m, err := analyze.Parse(name, data, r.params...)
	return m, nil, err
}

// openInput opens a file, or standard input for "-", and returns its name for messages.
func openInput(cmd *cobra.Command, path string) (io.ReadCloser, string, error) {
	if path == "-" {
		return io.NopCloser(cmd.InOrStdin()), "stdin", nil
	}
	file, err := os.Open(path)
	return file, path, disk.Error(path, err)
}

// oneModel accepts the argument MODEL alone.
func oneModel(cmd *cobra.Command, args []string) error {
	if len(args) > 1 {
		return fmt.Errorf("give one model file, not %s", strings.Join(args, " and "))
	}
	return modelAndPoint(cmd, args)
}

// modelAndPoint accepts MODEL followed by arguments of the form name=value.
func modelAndPoint(_ *cobra.Command, args []string) error {
	if len(args) == 0 {
		return errors.New("give a model file")
	}
	for _, arg := range args[1:] {
		if name, _, ok := strings.Cut(arg, "="); !ok || name == "" {
			return fmt.Errorf("%q is not name=value; write a=1, with no spaces", arg)
		}
	}
	return nil
}

// completeModel offers model files to the shell, and then the parameters that still lack a value,
// if the command takes a point.
func completeModel(cmd *cobra.Command, args []string, _ string) ([]cobra.Completion, cobra.ShellCompDirective) {
	if len(args) == 0 {
		return []cobra.Completion{"rrc", "ms", "json"}, cobra.ShellCompDirectiveFilterFileExt
	}
	var names []cobra.Completion
	params, _ := cmd.Flags().GetStringSlice("params")
	fix, _ := cmd.Flags().GetStringSlice("fix")
	if args[0] != "-" && takesPoint(cmd) {
		if m, _, err := (&modelReader{cmd: cmd, params: params, fix: fix}).read(args[0]); err == nil {
			given := " " + strings.Join(args[1:], " ")
			for _, name := range m.UserNames() {
				if !strings.Contains(given, " "+name+"=") {
					names = append(names, name+"=")
				}
			}
		}
	}
	return names, cobra.ShellCompDirectiveNoFileComp | cobra.ShellCompDirectiveNoSpace
}

// A choice is a flag that takes one of a few words.
type choice struct {
	value   *string
	allowed []string
}

// choiceFlag gives cmd a flag that takes one of the allowed words, the first by default.
func choiceFlag(cmd *cobra.Command, value *string, name, usage string, allowed ...string) {
	*value = allowed[0]
	cmd.Flags().Var(choice{value, allowed}, name, usage)
	cobra.CheckErr(cmd.RegisterFlagCompletionFunc(name, cobra.FixedCompletions(allowed, cobra.ShellCompDirectiveNoFileComp)))
}

func (c choice) String() string { return *c.value }
func (c choice) Type() string   { return strings.Join(c.allowed, "|") }

func (c choice) Set(word string) error {
	for _, allowed := range c.allowed {
		if strings.EqualFold(word, allowed) {
			*c.value = allowed
			return nil
		}
	}
	return errors.New("write " + strings.Join(c.allowed, " or "))
}
