// Rootgen analyses a polynomial model with parameters once, and generates code that returns the
// exact number of its real solutions at any parameter value.
//
// With this model in quadratic.rrc,
//
//	vars x
//	params a, b, c
//	a*x^2 + b*x + c = 0
//
// the first command prints 2, and the second writes a Go package with a function Count(a, b, c):
//
//	rootgen eval quadratic.rrc a=1 b=3 c=2
//	rootgen gen quadratic.rrc -o quadratic
//
// Run `rootgen help` for the other commands. Results go to standard output, and progress and warnings
// to standard error. The exit status is 0 on success, 1 on bad input or a failed check, and 2 on bad usage.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"runtime/debug"

	"github.com/spf13/cobra"
)

func main() {
	os.Exit(run(context.Background(), os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func commands() []*cobra.Command {
	return []*cobra.Command{
		newClassifyCommand(),
		newGenCommand(),
		newEvalCommand(),
		newSolveCommand(),
		newPlotCommand(),
		newDecomposeCommand(),
		newImportCommand(),
		newEliminateCommand(),
		newBoundsCommand(),
	}
}

// run is the whole program, and returns its exit status.
func run(ctx context.Context, args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	root := &cobra.Command{
		Use:   "rootgen",
		Short: "Count the real solutions of a polynomial model, exactly",
		Long: `rootgen analyses a polynomial model with parameters once, and generates Go or C
that returns the exact number of its real solutions at any parameter value.`,
		Example: `  rootgen eval arm.rrc px=1 py=0.5
  rootgen gen arm.rrc -o arm`,
		Version:       version(),
		SilenceErrors: true,
		SilenceUsage:  true,
	}
	started := false // cobra's own errors, which are all of usage, come before a command starts
	for _, command := range commands() {
		action := command.RunE
		command.RunE = func(cmd *cobra.Command, args []string) error {
			started = true
			return action(cmd, args)
		}
		if command.ValidArgsFunction == nil {
			command.ValidArgsFunction = completeModel
		}
		root.AddCommand(command)
	}
	root.SetArgs(append([]string{}, args...)) // nil would mean os.Args
	root.SetIn(stdin)
	root.SetOut(stdout)
	root.SetErr(stderr)

	cmd, err := root.ExecuteContextC(ctx)
	if err == nil {
		return 0
	}
	if _, misused := errors.AsType[usageError](err); misused || !started {
		fmt.Fprintf(stderr, "%s: %v\nRun '%[1]s --help' for usage.\n", cmd.CommandPath(), err)
		return 2
	}
	fmt.Fprintln(stderr, err)
	return 1
}

// A usageError is a mistake in the command line that is one whatever the files hold.
type usageError struct{ error }

func usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
