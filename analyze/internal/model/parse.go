package model

import (
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/models/syntax"
)

// Parse reads a model file, or an msolve file whose parameters are params. Its error lists all that
// is wrong with the text.
func Parse(file string, data []byte, params ...string) (*Model, error) {
	if len(data) > syntax.MaxFileBytes {
		return nil, fmt.Errorf("%s:1:1: the file is past the limit of %d MiB for a model; name repeated parts with let", file, syntax.MaxFileBytes>>20)
	}
	source := &syntax.Source{File: file, Text: syntax.Decode(data)}
	if isMsolve(source) {
		tree := syntax.ParseMsolve(source, params)
		if _, err := lower(source, tree); err != nil { // so that errors show the file's own lines
			return nil, err
		}
		source.Text = syntax.Print(tree)
	} else if len(params) > 0 {
		return nil, fmt.Errorf("%s: only an msolve file takes its parameters from outside; this model declares them with params", file)
	}
	return lower(source, syntax.Parse(source))
}

// ParseAngle reads a constant angle, such as 30 deg or -3*pi/4, and returns the nearest float64, which may be infinite.
func ParseAngle(text string) (radians float64, ok bool) {
	source := &syntax.Source{Text: syntax.Decode([]byte(text))}
	e, file := syntax.ParseConstant(source)
	if source.Err() != nil || !file.HasPi || strings.ContainsAny(text, "#%") {
		return 0, false
	}
	l := newLowering(source, file, layout{})
	l.addSlots()
	angle, ok := l.constantAngle(l.value(e))
	return angle.nearest(), ok && !l.failed && !l.outgrown
}

func isMsolve(source *syntax.Source) bool {
	if strings.ContainsAny(source.Text, "=<>") {
		return false
	}
	return strings.EqualFold(filepath.Ext(source.File), ".ms") || regexp.MustCompile(`^\s*\S.*\n\s*\d+\s*\n`).MatchString(source.Text)
}

// ErrorAt returns a refusal that names a place in the model's text and shows its line.
func (m *Model) ErrorAt(line, column int, message string) error {
	source := syntax.Source{File: m.File, Text: m.Text}
	return errors.New(source.Locate(syntax.Pos{Line: line, Column: column}, message))
}
