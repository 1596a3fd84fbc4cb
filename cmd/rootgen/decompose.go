package main

import (
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
	"github.com/rootgen/rootgen/runtime"
)

func newDecomposeCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "decompose MODEL [name=value...]",
		Short: "Describe the whole real solution set by triangular systems",
		Long: `decompose splits the real solutions, in the unknowns and the parameters together,
into components of every dimension. In each, some variables are free within an
open region, and the others follow one at a time, each from one equation. With a
value for every parameter it does so for that point. At the time limit or at
Ctrl-C it prints what it has, and lists what is left.`,
		Example: `  rootgen decompose arm.rrc --lazy
  rootgen decompose arm.rrc px=0 py=0 --samples --json`,
		Args: modelAndPoint,
	}
	models, flags := newModelReader(cmd), cmd.Flags()
	var options analyze.DecomposeOptions
	var timeout time.Duration
	flags.BoolVar(&options.Lazy, "lazy", false, "give only the top dimension, and list what is deferred")
	flags.BoolVar(&options.Samples, "samples", false, "give a point in every connected part of the solution set")
	asJSON := flags.Bool("json", false, "print JSON instead of text")
	expand := flags.Bool("expand", false, "print every polynomial and every sample point, however long")
	timeoutFlag(cmd, &timeout, time.Minute)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		m, err := models.model(args[0])
		if err == nil && len(args) > 1 {
			options.At, err = readPoint(m, args[1:], false)
		}
		if err != nil {
			return err
		}
		job := startJob(cmd, timeout)
		d, err := analyze.Decompose(job.ctx, m, options)
		switch job.finish(); {
		case errors.Is(err, runtime.ErrDomain):
			return fmt.Errorf("%s: the point is outside the domain; give finite values that meet every assume", m.File)
		case err != nil:
			return fmt.Errorf("%s: %w", m.File, err)
		case *asJSON:
			return printJSON(cmd, d)
		}
		_, err = io.WriteString(cmd.OutOrStdout(), d.Text(*expand))
		return disk.Error("standard output", err)
	}
	return cmd
}
