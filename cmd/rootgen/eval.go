package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/sheet"
	"github.com/rootgen/rootgen/runtime"
)

func newEvalCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "eval MODEL [name=value...]",
		Short: "Count the real solutions at a point, or at each row of a CSV file",
		Long: `eval prints the exact number of distinct real solutions at a point: a count,
"domain" if an assume is false there, or "degenerate" if the equations have
infinitely many complex solutions. Values are exact: 0.1 is 1/10.`,
		Example: `  rootgen eval arm.rrc px=1 py=2/3
  rootgen eval arm.rrc --csv targets.csv --float64 > reach.csv`,
		Args: modelAndPoint,
	}
	models := newModelReader(cmd)
	asFloat64 := cmd.Flags().Bool("float64", false, "round decimals to float64 first, as generated code gets them; p/q stays exact")
	table := cmd.Flags().String("csv", "", "add a count column to this `file`, or to standard input for -; name=value fixes a parameter that has no column")
	format := sheetFlags(cmd)
	var timeout time.Duration
	timeoutFlag(cmd, &timeout, 0)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if *table == "-" && args[0] == "-" {
			return usagef("the model and the CSV file cannot both be standard input")
		}
		m, saved, err := models.modelOrSaved(args[0])
		if err != nil {
			return err
		}
		if cmd.Flags().Changed("csv") {
			return answerRows(cmd, *table, timeout, tableOptions{m, args[1:], *asFloat64, format}, []string{"count"}, func(ctx context.Context) sheet.Answer {
				return countCells(newCounter(ctx, m, saved))
			})
		}
		point, err := readPoint(m, args[1:], *asFloat64)
		if err != nil {
			return err
		}
		job := startJob(cmd, timeout)
		word, err := answer(func(point []*big.Rat) (int, error) { return analyze.NewEvaluator(m).CountContext(job.ctx, point) }, point)
		if job.finish(); err != nil {
			return failure(job, m.File, err)
		}
		_, err = fmt.Fprintln(cmd.OutOrStdout(), word)
		return err
	}
	return cmd
}

// failure explains the error of a job at one point.
func failure(j *job, file string, err error) error {
	if errors.Is(err, context.DeadlineExceeded) || errors.Is(err, context.Canceled) {
		return j.explain(file, err)
	}
	return fmt.Errorf("%s: %w", file, err)
}

// countCells gives each row of a CSV file its count.
func countCells(count counter) sheet.Answer {
	return func(point []*big.Rat) ([][]string, error) {
		word, err := answer(count, point)
		return [][]string{{word}}, err
	}
}

// A counter returns the count at a point, or one of runtime's errors. It is safe for concurrent use.
type counter func(point []*big.Rat) (int, error)

// answer returns the count at a point as eval prints it.
func answer(count counter, point []*big.Rat) (string, error) {
	if slices.Contains(point, nil) {
		return "domain", nil
	}
	n, err := count(point)
	switch {
	case errors.Is(err, runtime.ErrDomain):
		return "domain", nil
	case errors.Is(err, runtime.ErrDegenerate):
		return "degenerate", nil
	}
	return strconv.Itoa(n), err
}
