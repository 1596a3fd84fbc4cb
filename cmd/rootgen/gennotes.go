package main

import (
	"bufio"
	"bytes"
	"fmt"
	"go/build"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
	"github.com/rootgen/rootgen/gen"
)

// surprises returns a warning for each thing that writing the files will do, and that may not be meant.
func (g *generation) surprises(files map[string][]byte) (warnings []string) {
	warnf := func(format string, args ...any) {
		warnings = append(warnings, g.dir+": warning: "+fmt.Sprintf(format, args...))
	}
	if _, err := os.Stat(g.dir); err != nil && slices.Contains([]string{".c", ".h", ".go"}, strings.ToLower(filepath.Ext(g.dir))) {
		warnf("-o names a folder, so this is a new folder and not a file; the files inside it are named by gen")
	}
	if line := replacedLine(g.dir, files); line != "" && !g.hasWritten {
		advice := "another -o"
		if g.options.Lang == "c" {
			advice += " or --package"
		}
		warnf("this replaces the code of another model, or of an earlier form of this one, %s; to keep both, give each %s", line, advice)
	}
	present, _ := build.ImportDir(g.dir, 0) // it lists what it found even with an error
	switch {
	case len(present.CgoFiles) > 0:
	case g.options.Lang == "c" && len(present.GoFiles) > 0:
		warnf("this folder holds a Go package, and go build refuses C files there; give the C a folder of its own")
	case g.options.Lang == "go" && len(present.CFiles) > 0:
		warnf("this folder holds %s, and go build refuses C files in a package; give the Go a folder of its own", present.CFiles[0])
	}
	return warnings
}

// replacedLine names a line by which the model that a folder's files quote differs from that of the new
// ones, or returns "". Generated files do not name their model's file, so an edit looks like another model.
func replacedLine(dir string, files map[string][]byte) string {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		path, now := filepath.Join(dir, name), quotedModel(bytes.NewReader(files[name]))
		if len(now) == 0 || !disk.IsGenerated(path) {
			continue
		}
		file, err := os.Open(path)
		if err != nil {
			continue
		}
		before := quotedModel(file)
		file.Close()
		if line := firstNotIn(now, before); line != "" {
			return fmt.Sprintf("which had the line %.60q", line)
		} else if line := firstNotIn(before, now); line != "" {
			return fmt.Sprintf("which lacked the line %.60q", line)
		}
	}
	return ""
}

func firstNotIn(set, lines []string) string {
	if i := slices.IndexFunc(lines, func(line string) bool { return !slices.Contains(set, line) }); i >= 0 {
		return lines[i]
	}
	return ""
}

var quotedLine = regexp.MustCompile(`^(?://\t\|| \*     | \*$)(# The parameter \S+ is fixed at .*|[^#]*)`)

// quotedModel returns the lines of the model in a generated file's opening comment, without their comments
// other than those of --fix.
func quotedModel(r io.Reader) (lines []string) {
	const linesBeforeModel = 200 // at most, with the model's opening comments
	scanner := bufio.NewScanner(r)
	for n := 0; scanner.Scan() && (n < linesBeforeModel || len(lines) > 0); n++ {
		match := quotedLine.FindStringSubmatch(scanner.Text())
		if match == nil && len(lines) > 0 {
			break
		} else if match != nil && strings.TrimSpace(match[1]) != "" {
			lines = append(lines, strings.TrimSpace(match[1]))
		}
	}
	return lines
}

// howToCall shows the main functions of what was generated.
func howToCall(options gen.Options, params []string) string {
	count, solve, result := ".Count", ".Solve", "dst"
	if options.Lang == "c" {
		count, solve, result = "_count", "_solve", "out"
	} else if options.Profile == "firmware" {
		count, solve = ".CountFast", ".SolveFast"
	}
	call := func(function string, arguments ...string) string {
		return options.Package + function + "(" + strings.Join(append(arguments, params...), ", ") + ")"
	}
	if options.Solve {
		return "call " + call(count) + " or " + call(solve, result)
	}
	return "call " + call(count)
}
