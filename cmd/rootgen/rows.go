package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"math/big"
	"os"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"
	"golang.org/x/term"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/sheet"
)

// answerRows is extendTable within a time limit. The answers come from start, whose context ends with the work.
// It shows progress, unless the number of rows is unknown or they themselves appear on a terminal.
func answerRows(cmd *cobra.Command, path string, timeout time.Duration, options tableOptions, columns []string, start func(context.Context) sheet.Answer) error {
	ctx, report := cmd.Context(), func() {}
	out, _ := cmd.OutOrStdout().(*os.File)
	if rows := linesIn(path) - 1; rows > 0 && (out == nil || !term.IsTerminal(int(out.Fd()))) {
		job := startJob(cmd, 0)
		defer job.finish()
		var done atomic.Int64
		ctx = analyze.WithProgress(job.ctx, func(string, float64) {})
		report = func() { job.report("answering the rows", min(1, float64(done.Add(1))/float64(rows))) }
	}
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	if timeout != 0 {
		ctx, stop = context.WithTimeout(ctx, timeout)
		defer stop()
	}
	answer := start(ctx)
	return extendTable(cmd, path, options, columns, func(point []*big.Rat) (cells [][]string, err error) {
		if err = ctx.Err(); err == nil {
			cells, err = answer(point)
			report()
		}
		switch {
		case errors.Is(err, context.DeadlineExceeded):
			err = fmt.Errorf("out of time after %v, with the rows above this one written; raise --timeout", timeout)
		case errors.Is(err, context.Canceled):
			err = errors.New("interrupted, with the rows above this one written")
		}
		return cells, err
	})
}

// linesIn returns the number of lines in a regular file, or 0 for anything else.
func linesIn(path string) (lines int) {
	if info, err := os.Stat(path); path == "-" || err != nil || !info.Mode().IsRegular() {
		return 0
	}
	file, err := os.Open(path)
	if err != nil {
		return 0
	}
	defer file.Close()
	for scanner := bufio.NewScanner(file); scanner.Scan(); {
		lines++
	}
	return lines
}
