package main

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
)

func newEliminateCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "eliminate MODEL [--keep x,y]",
		Short: "Find the polynomial that is left when unknowns are eliminated",
		Long: `eliminate removes the unknowns from the equations, but for those to keep, and prints
what is left in these and the parameters: a coupler curve, an implicit equation, or
the one polynomial to which a mechanism reduces. It is factored, and has no
extraneous factor. A kept angle appears as the tangent of its half.`,
		Example: `  rootgen eliminate fourbar.rrc --keep x,y
  rootgen eliminate arm.rrc --keep q2 --latex`,
		Args: oneModel,
	}
	models, flags := newModelReader(cmd), cmd.Flags()
	models.expectsSurplus = true
	var options analyze.EliminateOptions
	var timeout time.Duration
	flags.StringSliceVar(&options.Keep, "keep", nil, "the unknowns to keep, as `x,y`")
	choiceFlag(cmd, &options.Method, "method", "all give the same result; auto chooses by cost", "auto", "sylvester", "macaulay", "sparse", "groebner")
	asJSON := flags.Bool("json", false, "print JSON instead of text")
	chosenLanguage := languageFlags(cmd, "json")
	timeoutFlag(cmd, &timeout, time.Minute)

	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		language, err := chosenLanguage()
		if err != nil {
			return err
		}
		m, err := models.model(args[0])
		if err != nil {
			return err
		}
		for i, name := range options.Keep {
			options.Keep[i] = strings.TrimSpace(name)
		}
		job := startJob(cmd, timeout)
		e, err := analyze.Eliminate(job.ctx, m, options)
		if job.finish(); err != nil {
			return job.explain(m.File, fmt.Errorf("%s: %w", m.File, err))
		}
		if *asJSON {
			return printJSON(cmd, e)
		}
		text, err := e.Write(language)
		if err != nil {
			return fmt.Errorf("%s: %w", m.File, err)
		}
		_, err = io.WriteString(cmd.OutOrStdout(), text)
		return disk.Error("standard output", err)
	}
	return cmd
}

// printJSON writes a value to standard output, indented, and with < and > as they are.
func printJSON[T any](cmd *cobra.Command, value T) error {
	encoder := json.NewEncoder(cmd.OutOrStdout())
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return disk.Error("standard output", encoder.Encode(value))
}
