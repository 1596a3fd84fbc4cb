package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
)

// A formulaRequest is the flags of classify that ask for its formulas in another language.
type formulaRequest struct {
	cmd      *cobra.Command
	chosen   func() (analyze.Language, error)
	language analyze.Language
	path     string // "" for standard output
}

func newFormulaRequest(cmd *cobra.Command) *formulaRequest {
	return &formulaRequest{cmd: cmd, chosen: languageFlags(cmd, "json", "html")}
}

// prepare checks the flags before any work is done. If formulas are wanted, it takes over an -o that does not name JSON.
func (r *formulaRequest) prepare(output *string) (err error) {
	if r.language, err = r.chosen(); err != nil || r.language == plainText || hasExtension(*output, ".json") {
		return err
	}
	if r.path, *output = *output, ""; r.path == "" || r.path == "-" {
		r.path = ""
		return nil
	}
	if named := languageOfFile(r.path); isPage(r.path) || named != plainText && named != r.language {
		return usagef("--%s does not fit the name %s; change one of them", r.language, r.path)
	}
	return checkFormulaTarget(r.path)
}

// takesOutput reports whether the formulas are printed in place of the text.
func (r *formulaRequest) takesOutput() bool { return r.language != plainText && r.path == "" }

// write writes the formulas, if they are wanted.
func (r *formulaRequest) write(c *analyze.Classification, expand bool) error {
	if r.language == plainText {
		return nil
	}
	name := modelName(c.Model) + "_count"
	if r.language == "matlab" && r.path != "" { // which calls a function by the name of its file
		name = strings.TrimSuffix(filepath.Base(r.path), filepath.Ext(r.path))
	}
	text, err := c.Export(r.language, name, expand)
	switch isEmpty := len(c.Formulas) == 0 && !c.Complete; {
	case err != nil:
		return err
	case r.path == "":
		if isEmpty {
			fmt.Fprintf(r.cmd.ErrOrStderr(), "%s: warning: there are no formulas, as the classification is incomplete\n", c.Model.File)
		}
		_, err = io.WriteString(r.cmd.OutOrStdout(), text)
		return disk.Error("standard output", err)
	case isEmpty:
		fmt.Fprintf(r.cmd.ErrOrStderr(), "%s: warning: not written, as there are no formulas\n", r.path)
		return nil
	}
	return disk.WriteFile(r.path, []byte(text))
}

// checkFormulaTarget refuses, before any work is done, to replace a file that does not hold our formulas.
func checkFormulaTarget(path string) error {
	const signature, signedWithin = "Written by rootgen.", 1 << 12
	info, err := os.Stat(path)
	if errors.Is(err, os.ErrNotExist) {
		return nil
	} else if err == nil && info.IsDir() {
		return fmt.Errorf("%s: -o needs a file, not a folder", path)
	} else if err != nil || !info.Mode().IsRegular() || info.Size() == 0 {
		return disk.Error(path, err)
	}
	file, err := os.Open(path)
	if err != nil {
		return disk.Error(path, err)
	}
	defer file.Close()
	head, err := io.ReadAll(io.LimitReader(file, signedWithin))
	if err == nil && !bytes.Contains(head, []byte(signature)) {
		return fmt.Errorf("%s: this file does not hold formulas that rootgen wrote, so it is left as it is; choose another name for -o", path)
	}
	return disk.Error(path, err)
}
