package main

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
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
