package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math/big"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/sheet"
	"github.com/rootgen/rootgen/runtime"
)

func newSolveCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "solve MODEL [name=value...]",
		Short: "List the real solutions at a point, to any number of digits",
		Long: `solve prints every real solution that meets the model's relations at a point,
with its multiplicity, and the number of complex solutions of the equations.
Each value is exact, or lies strictly inside the interval shown. Angles are in
radians: within their limits, or else above -pi and up to pi. The values given
are exact: 0.1 is 1/10. At a degenerate point it gives the dimension of the real
solutions, or lists them if they are finitely many.`,
		Example: `  rootgen solve arm.rrc px=1 py=2/3
  rootgen solve arm.rrc px=1 py=2/3 --digits 50 --json
  rootgen solve arm.rrc --csv targets.csv --degrees > postures.csv`,
		Args: modelAndPoint,
	}
	models := newModelReader(cmd)
	var options analyze.SolveOptions
	cmd.Flags().IntVar(&options.Digits, "digits", 15, fmt.Sprintf("significant digits of each value, up to %d", analyze.MaxDigits))
	cmd.Flags().BoolVar(&options.Degrees, "degrees", false, "give the unknown angles in degrees")
	cmd.Flags().BoolVar(&options.Exact, "exact", false, "also name each value by its minimal polynomial and Thom code")
	asFloat64 := cmd.Flags().Bool("float64", false, "round decimals to float64 first, as generated code gets them; p/q stays exact")
	asJSON := cmd.Flags().Bool("json", false, "print JSON, with each bound as a string")
	table := cmd.Flags().String("csv", "", "solve at each row of this `file`, or of standard input for -, and write a row for each solution")
	format := sheetFlags(cmd)
	var timeout time.Duration
	timeoutFlag(cmd, &timeout, 0)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		isTable := cmd.Flags().Changed("csv")
		switch {
		case options.Digits < 1 || options.Digits > analyze.MaxDigits:
			return usagef("--digits must be from 1 to %d", analyze.MaxDigits)
		case isTable && (*asJSON || options.Exact):
			return usagef("--csv writes decimals in columns; leave out --json and --exact")
		case *table == "-" && args[0] == "-":
			return usagef("the model and the CSV file cannot both be standard input")
		}
		m, err := models.model(args[0])
		if err != nil {
			return err
		}
		if isTable {
			return answerRows(cmd, *table, timeout, tableOptions{m, args[1:], *asFloat64, format}, solutionColumns(m), func(ctx context.Context) sheet.Answer {
				return func(point []*big.Rat) ([][]string, error) { return solutionRows(ctx, m, point, options) }
			})
		}
		point, err := readPoint(m, args[1:], *asFloat64)
		if err != nil {
			return err
		}
		job := startJob(cmd, timeout)
		solutions, err := analyze.SolveWith(job.ctx, m, point, options)
		var realSet *analyze.RealSet
		if errors.Is(err, runtime.ErrDegenerate) {
			realSet, err = analyze.SolveRealWith(job.ctx, m, point, options)
		}
		job.finish()

		report := solveReport{Status: "finite", Solutions: solutions}
		switch {
		case errors.Is(err, runtime.ErrDomain):
			report.Status = "domain"
		case realSet != nil:
			return printReport(cmd.OutOrStdout(), degenerateReport{"degenerate", realSet}, *asJSON)
		case err != nil:
			return failure(job, m.File, err)
		}
		return printReport(cmd.OutOrStdout(), report, *asJSON)
	}
	return cmd
}

// A solveReport is what solve prints. Solutions is nil unless Status is "finite".
type solveReport struct {
	Status string `json:"status"`
	*analyze.Solutions
}

func (r solveReport) String() string {
	if r.Solutions == nil {
		return r.Status + "\n"
	}
	return solutionsText(r.Solutions)
}

// A degenerateReport is what solve prints where the complex solutions are infinitely many.
type degenerateReport struct {
	Status string `json:"status"`
	*analyze.RealSet
}

func (r degenerateReport) String() string {
	if r.Dimension > 0 {
		return fmt.Sprintf("degenerate: infinitely many real solutions, of dimension %d; rootgen decompose describes them\n", r.Dimension)
	}
	return fmt.Sprintf("degenerate: %s; the equations have infinitely many complex solutions\n", solutionCount(len(r.Real), "real")) + listText(r.Real)
}

func printReport(w io.Writer, report fmt.Stringer, asJSON bool) error {
	if asJSON {
		encoder := json.NewEncoder(w)
		encoder.SetIndent("", "  ")
		return encoder.Encode(report)
	}
	_, err := io.WriteString(w, report.String())
	return err
}

func solutionsText(s *analyze.Solutions) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s; the equations have %s", solutionCount(len(s.Real), "real"), solutionCount(s.Complex, "complex"))
	if s.WithMultiplicity > s.Complex {
		fmt.Fprintf(&text, ", %d with multiplicity", s.WithMultiplicity)
	}
	return text.String() + "\n" + listText(s.Real)
}

func listText(solutions []analyze.Solution) string {
	var text strings.Builder
	for i, solution := range solutions {
		if fmt.Fprintf(&text, "\nsolution %d", i+1); solution.Multiplicity > 0 {
			fmt.Fprintf(&text, ", multiplicity %d", solution.Multiplicity)
		}
		text.WriteString("\n")
		for _, v := range solution.Values {
			if v.Imaginary == nil {
				text.WriteString(valueLine(v.Name, v.Interval))
			} else {
				text.WriteString(valueLine("re("+v.Name+")", v.Interval) + valueLine("im("+v.Name+")", *v.Imaginary))
			}
			for _, a := range v.Exact {
				text.WriteString(exactLine(a))
			}
		}
	}
	return text.String()
}

func solutionCount(n int, kind string) string {
	if n == 1 {
		return "1 " + kind + " solution"
	}
	return fmt.Sprintf("%d %s solutions", n, kind)
}

func exactLine(a analyze.Algebraic) string {
	if a.Thom == "" {
		return fmt.Sprintf("    %s is the root of %s\n", a.Of, a.Polynomial)
	}
	return fmt.Sprintf("    %s is the root of %s with Thom code %s\n", a.Of, a.Polynomial, a.Thom)
}

func valueLine(name string, i analyze.Interval) string {
	if i.Lo == i.Hi {
		return fmt.Sprintf("  %s = %s\n", name, i.Lo)
	}
	return fmt.Sprintf("  %s in [%s, %s]\n", name, i.Lo, i.Hi)
}
