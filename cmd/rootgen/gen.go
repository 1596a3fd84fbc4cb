package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/watch"
	"github.com/rootgen/rootgen/gen"
)

// A generation is one gen command, which --watch runs many times.
type generation struct {
	cmd     *cobra.Command
	models  *modelReader
	dir     string
	options gen.Options
	route   string
	timeout time.Duration
	check   bool
	verbose bool

	hasWritten bool // so what the folder holds is known to be this model's
}

func newGenCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "gen MODEL -o DIR",
		Short: "Generate a Go package, or C, that counts the real solutions",
		Long: `gen analyses a model, or reads a saved classification, and writes a standalone
evaluator into a folder. It leaves unchanged files untouched, removes generated
files that are no longer needed, and never overwrites a file that it did not write.`,
		Example: `  rootgen gen arm.rrc -o arm
  rootgen gen arm.rrc -o firmware --lang c --package arm --optimize size
  rootgen gen arm.rrc -o arm --check`,
		Args: oneModel,
	}
	g := &generation{cmd: cmd, models: newModelReader(cmd)}
	flags := cmd.Flags()
	flags.StringVarP(&g.dir, "output", "o", "", "the `folder` to write to, which is created if need be")
	flags.StringVar(&g.options.Package, "package", "", "the `name` of the Go package, or the prefix in C (default: from the folder)")
	choiceFlag(cmd, &g.options.Lang, "lang", "the language to write", "go", "c")
	choiceFlag(cmd, &g.options.Profile, "profile", "firmware leaves out the Go functions that allocate", "full", "firmware")
	choiceFlag(cmd, &g.options.Optimize, "optimize", "what to make small: time or code", "speed", "size")
	choiceFlag(cmd, &g.route, "route", "whether to expand the model in its parameters; auto goes by cost", "auto", "expanded", "unexpanded")
	flags.BoolVar(&g.options.Solve, "solve", false, "add functions that return the solutions themselves")
	flags.Var((*tableSize)(&g.options.TableBytes), "table-size", "the most that lookup tables may take, such as 64KiB; 0 for none (default 384KiB, or none for firmware and size)")
	flags.BoolVar(&g.check, "check", false, "write nothing, and fail if the folder is out of date")
	flags.BoolVarP(&g.verbose, "verbose", "v", false, "also print the evaluator's tiers, with their sizes")
	watching := flags.Bool("watch", false, "generate again whenever the model changes, until Ctrl-C")
	timeoutFlag(cmd, &g.timeout, 0)
	cobra.CheckErr(errors.Join(cmd.MarkFlagRequired("output"), cmd.MarkFlagDirname("output")))

	cmd.RunE = func(_ *cobra.Command, args []string) error {
		switch name := g.options.Package; {
		case g.dir == "":
			return usagef("-o needs a folder; write -o . for this one")
		case *watching && (g.check || args[0] == "-"):
			return usagef("--watch cannot go with --check, or with a model on standard input")
		case flags.Changed("package") && !isPackageName(name, g.options.Lang):
			return usagef("--package %q is not a valid name; try %s", name, packageNameFrom(name))
		case *watching:
			return watch.File(cmd.Context(), args[0], cmd.ErrOrStderr(), func(ctx context.Context) error {
				cmd.SetContext(ctx)
				return g.run(args[0])
			})
		}
		return g.run(args[0])
	}
	return cmd
}

func (g *generation) run(path string) error {
	m, result, err := g.models.modelOrSaved(path)
	if err != nil {
		return err
	}
	if _, err := disk.List(g.dir); err != nil { // before the analysis, which may be long
		return err
	}
	stderr := g.cmd.ErrOrStderr()
	for _, warning := range m.Warnings {
		fmt.Fprintln(stderr, warning)
	}
	options := g.options
	if options.Package == "" {
		options.Package = defaultPackage(g.dir, options.Lang)
	}

	job := startJob(g.cmd, g.timeout)
	defer job.finish()
	options.Progress = job.report
	if route := analyze.Route(g.route); result == nil || result.Analysis == nil || route == analyze.Unexpanded {
		if route == analyze.Cheapest && options.Lang == "c" {
			route = analyze.Compact
		}
		if result, err = analyze.AnalyzeBy(job.ctx, m, route); err != nil {
			return job.explain(m.File, err)
		}
	}
	output, err := gen.Generate(job.ctx, result, options)
	if err != nil {
		return job.explain(m.File, err)
	}

	var surprises []string
	update, err := disk.PlanUpdate(g.dir, output.Files)
	if err == nil && !g.check {
		surprises = g.surprises(output.Files)
		err = update.Apply() // the job still holds off Ctrl-C
		g.hasWritten = err == nil
	}
	job.finish()
	switch {
	case err != nil:
		return err
	case g.check:
		return update.Verdict()
	}
	if result.Analysis == nil && len(result.Program.Parts) == 0 {
		surprises = append(surprises, m.File+": warning: no fast way to count was found within the limits, so each point goes to the exact solver, "+
			"which takes milliseconds or more; --fix on some parameters may help")
	}
	if g.verbose {
		fmt.Fprintln(stderr, strings.TrimSpace(output.Report))
	}
	for _, warning := range surprises {
		fmt.Fprintln(stderr, warning)
	}
	route := analyze.Expanded
	if result.Analysis == nil {
		route = analyze.Unexpanded
	}
	fmt.Fprintf(stderr, "%s (%s route); %s\n", update.Summary(), route, howToCall(options, m.UserNames()))
	return nil
}

// A tableSize is a flag for gen.Options.TableBytes, where 0 is the default and a negative size is none.
type tableSize int

func (s *tableSize) Type() string   { return "size" }
func (s *tableSize) String() string { return strconv.Itoa(int(*s)) }

func (s *tableSize) Set(text string) error {
	var size byteSize
	if bytes, err := strconv.ParseUint(strings.TrimSuffix(text, "B"), 10, 64); err == nil {
		size = byteSize(bytes)
	} else if size.Set(text) != nil {
		size = math.MaxUint64
	}
	if size > 1<<30 {
		return errors.New("write a size from 0 to 1GiB, such as 64KiB")
	}
	if *s = tableSize(size); *s == 0 {
		*s = -1
	}
	return nil
}
