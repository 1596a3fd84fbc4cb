package main

import (
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
)

func newClassifyCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "classify MODEL",
		Short: "List the possible counts, each with its formula and a sample point",
		Long: `classify tells which counts a model takes on open sets of parameter values, and
where. At the time limit, at Ctrl-C or at the memory limit it prints what it has,
marked incomplete. What -o saves can stand for the model in every command, and
spares gen the analysis.`,
		Example: `  rootgen classify arm.rrc
  rootgen classify arm.rrc --boundaries --latex
  rootgen classify arm.rrc --python -o arm.py
  rootgen classify arm.rrc --html -o arm.html
  rootgen classify arm.rrc -o arm.json --timeout 0 --checkpoint arm.work --memory 8GiB`,
		Args: oneModel,
	}
	models, flags := newModelReader(cmd), cmd.Flags()
	var options analyze.ClassifyOptions
	var timeout time.Duration
	var method string
	asJSON := flags.Bool("json", false, "print the saved format instead of text")
	output := flags.StringP("output", "o", "", "save the classification as JSON to this `file`; or write the page, LaTeX or code that is asked for")
	timeoutFlag(cmd, &timeout, time.Minute)
	choiceFlag(cmd, &method, "method", "sturm is far slower, and checks the default", string(analyze.Hermite), string(analyze.Sturm))
	flags.BoolVar(&options.Patterns, "patterns", false, "list only the sign patterns of the minors that occur")
	flags.BoolVar(&options.Boundaries, "boundaries", false, "count on the boundaries too, so that the formulas cover the whole domain")
	flags.BoolVar(&options.Expand, "expand", false, "print all boundaries and samples too, and every polynomial term by term")
	flags.StringVar(&options.Checkpoints, "checkpoint", "", "keep finished work in this `folder`, and resume from it")
	flags.Var((*byteSize)(&options.Memory), "memory", "stop before using this much memory, such as 500MB or 8GiB")
	page, formulas := newPageRequest(cmd), newFormulaRequest(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := formulas.prepare(output); err != nil {
			return err
		}
		if *output == "-" {
			*output, *asJSON = "", !page.wanted
		}
		m, err := models.model(args[0])
		if err != nil {
			return err
		}
		if err := page.prepare(m, output, *asJSON); err != nil {
			return err
		}
		if err := checkSaveTarget(*output); err != nil {
			return err
		}
		options.Method = analyze.Method(method)
		job := startJob(cmd, timeout)
		defer job.finish()
		c, err := analyze.Classify(job.ctx, m, options)
		if job.finish(); err != nil {
			return err
		}
		stdout := cmd.OutOrStdout()
		if page.takesOutput() || formulas.takesOutput() {
			stdout = io.Discard
		}
		err = printClassification(cmd, stdout, c, *output, *asJSON, options.Expand)
		return errors.Join(err, page.write(c, timeout, options.Expand), formulas.write(c, options.Expand))
	}
	return cmd
}

// checkSaveTarget refuses, before any work is done, a path whose file is not ours to replace.
func checkSaveTarget(path string) error {
	info, err := os.Stat(path)
	switch {
	case path == "" || errors.Is(err, os.ErrNotExist) && !os.IsPathSeparator(path[len(path)-1]):
		return nil
	case errors.Is(err, os.ErrNotExist), err == nil && info.IsDir():
		return fmt.Errorf("%s: -o needs a file, not a folder; write %s", path, filepath.Join(path, "model.json"))
	case err != nil || !info.Mode().IsRegular() || info.Size() == 0:
		return disk.Error(path, err)
	}
	data, err := os.ReadFile(path)
	if err == nil && !(analyze.IsSaved(data) && strings.Contains(string(data), `"regions"`)) {
		return fmt.Errorf("%s: this is not a saved classification, so it is left as it is; choose another name for -o", path)
	}
	return disk.Error(path, err)
}

// holdsComplete reports whether a file is a complete classification of the model, which may have taken hours.
func holdsComplete(path string, m *analyze.Model) bool {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return false
	}
	data, _ := os.ReadFile(path) // Load refuses what could not be read
	old, err := analyze.Load(path, data)
	return err == nil && old.OpenCounts != nil && old.Model.Text == m.Text
}

// printClassification prints even if it cannot save, so that the work is not lost.
func printClassification(cmd *cobra.Command, stdout io.Writer, c *analyze.Classification, path string, asJSON, expand bool) error {
	var saved []byte
	var saveErr, err error
	if asJSON || path != "" {
		if saved, err = c.Save(); err != nil {
			return err
		}
	}
	switch {
	case path != "" && c.Result() == nil:
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: warning: not written, as the analysis was not ready and no count was found\n", path)
	case path != "" && !c.Complete && holdsComplete(path, c.Model):
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: warning: left as it is, as it holds a complete classification of this model\n", path)
	case path != "":
		if saveErr = disk.WriteFile(path, saved); saveErr == nil && !asJSON {
			tellOfJSON(cmd.ErrOrStderr(), path)
		}
	}
	if asJSON {
		_, err = stdout.Write(saved)
	} else if stdout != io.Discard {
		_, err = io.WriteString(stdout, c.Text(expand))
	}
	return errors.Join(saveErr, disk.Error("standard output", err))
}

// tellOfJSON says what a saved file holds, if its name does not.
func tellOfJSON(stderr io.Writer, path string) {
	if hasExtension(path, ".json") {
		return
	}
	other := "for the report as text, redirect the output with >"
	if language := languageOfFile(path); language != plainText {
		other = fmt.Sprintf("for the formulas, remove it and add --%s", language)
	}
	fmt.Fprintf(stderr, "%s: note: -o wrote the saved classification, which is JSON; %s\n", path, other)
}

func hasExtension(path, extension string) bool {
	return strings.EqualFold(filepath.Ext(path), extension)
}

// A byteSize is a flag such as 500MB or 8GiB. A letter alone, as in 8G, is the binary unit.
type byteSize uint64

func (s *byteSize) String() string { return strconv.FormatUint(uint64(*s), 10) }
func (s *byteSize) Type() string   { return "size" }

func (s *byteSize) Set(text string) error {
	digits := strings.TrimRight(strings.ToLower(text), "kmgtib ")
	unit, known := map[string]float64{
		"k": 1 << 10, "kib": 1 << 10, "kb": 1e3, "m": 1 << 20, "mib": 1 << 20, "mb": 1e6,
		"g": 1 << 30, "gib": 1 << 30, "gb": 1e9, "t": 1 << 40, "tib": 1 << 40, "tb": 1e12,
	}[strings.TrimSpace(strings.ToLower(text)[len(digits):])]
	number, err := strconv.ParseFloat(digits, 64)
	if size := number * unit; text == "0" || known && err == nil && 0 <= size && size < 1<<62 {
		*s = byteSize(size)
		return nil
	}
	return errors.New("write a size with its unit, such as 500MB or 8GiB")
}
