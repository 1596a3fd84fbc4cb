package main

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
)

const plainText analyze.Language = "text"

// languages are those that formulas can be printed in. Each is its own flag's name.
var languages = []struct {
	name       analyze.Language
	usage      string
	extensions []string
}{
	{"latex", "print LaTeX", []string{".tex"}},
	{"matlab", "print a MATLAB or Octave function", []string{".m"}},
	{"python", "print a Python function", []string{".py"}},
	{"c", "print a C function", []string{".c", ".h"}},
}

// languageFlags adds --latex, --matlab, --python and --c, which exclude each other and the command's flags
// named in others. The function that it returns tells, once the command runs, which one was given, or plainText.
func languageFlags(cmd *cobra.Command, others ...string) func() (analyze.Language, error) {
	for _, language := range languages {
		cmd.Flags().Bool(string(language.name), false, language.usage)
	}
	return func() (analyze.Language, error) {
		isGiven := func(flag string) bool {
			given, _ := cmd.Flags().GetBool(flag) // false if there is none
			return given
		}
		chosen, rivals := plainText, slices.Clone(others)
		for _, language := range languages {
			if !isGiven(string(language.name)) {
				continue
			}
			if i := slices.IndexFunc(rivals, isGiven); i >= 0 {
				return "", usagef("--%s and --%s cannot both be printed; give one of them", rivals[i], language.name)
			}
			chosen, rivals = language.name, append(rivals, string(language.name))
		}
		return chosen, nil
	}
}

// languageOfFile returns the language that a file's extension stands for, or plainText.
func languageOfFile(path string) analyze.Language {
	for _, language := range languages {
		if slices.Contains(language.extensions, strings.ToLower(filepath.Ext(path))) {
			return language.name
		}
	}
	return plainText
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
