package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

const (
	maxErrors  = 100 // past this the file is most likely no model at all
	maxDoubts  = 10
	shownWidth = 100 // characters of a line that a message shows
)

// A Source is a model's text with the errors found in it so far.
type Source struct {
	File string
	Text string

	problems []problem
	doubts   []problem
}

type problem struct {
	Pos
	message string
}

// Errorf records an error.
func (s *Source) Errorf(at Pos, format string, args ...any) {
	if s.Full() {
		return
	}
	if p := (problem{at, fmt.Sprintf(format, args...)}); !slices.Contains(s.problems, p) {
		s.problems = append(s.problems, p)
	}
}

// Doubtf records a warning of text that is sound, but may not mean what its author did.
func (s *Source) Doubtf(at Pos, format string, args ...any) {
	if p := (problem{at, "warning: " + fmt.Sprintf(format, args...)}); len(s.doubts) < maxDoubts && !slices.Contains(s.doubts, p) {
		s.doubts = append(s.doubts, p)
	}
}

// Doubts returns the recorded warnings, located.
func (s *Source) Doubts() []string {
	var all []string
	for _, p := range s.doubts {
		all = append(all, s.Locate(p.Pos, p.message))
	}
	return all
}

// Full reports whether there are so many errors that no more are recorded.
func (s *Source) Full() bool { return len(s.problems) >= maxErrors }

// Err returns the recorded errors in the order of the text, or nil.
func (s *Source) Err() error {
	slices.SortStableFunc(s.problems, func(a, b problem) int {
		return cmp.Or(a.Line-b.Line, a.Column-b.Column)
	})
	var all []error
	for _, p := range s.problems {
		all = append(all, errors.New(s.Locate(p.Pos, p.message)))
	}
	if s.Full() {
		all = append(all, fmt.Errorf("%s: stopped after %d errors", s.File, maxErrors))
	}
	return errors.Join(all...)
}

// Locate returns "FILE:LINE:COLUMN: message", then the line with a mark under the column.
func (s *Source) Locate(at Pos, message string) string {
	head := fmt.Sprintf("%s:%d:%d: %s", s.File, at.Line, at.Column, message)
	number := 0
	for line := range strings.Lines(s.Text) {
		if number++; number == at.Line {
			return head + excerpt(strings.TrimSuffix(line, "\n"), at.Column)
		}
	}
	return head
}

func excerpt(text string, column int) string {
	line := []rune(strings.ReplaceAll(text, "\t", " "))
	mark := max(0, min(column-1, len(line)))
	from := max(0, min(mark-shownWidth/2, len(line)-shownWidth))
	to := min(len(line), from+shownWidth)
	shown, indent := string(line[from:to]), mark-from
	if from > 0 {
		shown, indent = "..."+shown, indent+3
	}
	if to < len(line) {
		shown += "..."
	}
	return "\n    " + shown + "\n    " + strings.Repeat(" ", indent) + "^"
}

// brief shortens text that a message quotes.
func brief(text string) string {
	if runes := []rune(text); len(runes) > 40 {
		return string(runes[:37]) + "..."
	}
	return text
}
