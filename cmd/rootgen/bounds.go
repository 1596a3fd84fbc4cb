package main

import (
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
)

func newBoundsCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "bounds MODEL",
		Short: "Bound the number of complex solutions",
		Long: `bounds prints Bézout's number, the best multihomogeneous one that it finds, the
mixed volume, and the true number of complex solutions at generic parameter values.
At the time limit or at Ctrl-C it prints those that it has.`,
		Example: `  rootgen bounds arm.rrc
  rootgen bounds cyclic7.ms --json`,
		Args: oneModel,
	}
	models := newModelReader(cmd)
	asJSON := cmd.Flags().Bool("json", false, "print JSON instead of text")
	var timeout time.Duration
	timeoutFlag(cmd, &timeout, time.Minute)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		m, err := models.model(args[0])
		if err != nil {
			return err
		}
		job := startJob(cmd, timeout)
		b, err := analyze.Bound(job.ctx, m)
		switch job.finish(); {
		case err != nil:
			return fmt.Errorf("%s: %w", m.File, err)
		case *asJSON:
			return printJSON(cmd, b)
		}
		_, err = io.WriteString(cmd.OutOrStdout(), b.Text())
		return disk.Error("standard output", err)
	}
	return cmd
}
