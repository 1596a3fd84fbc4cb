package urdf

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

// A frameWriter writes motions as frames, and collects the lines that must come before them.
type frameWriter struct {
	preamble []string
	tilts    []string // the rotations named tilt1, tilt2, ...
}

// frames writes a product with as few frames as can be: each takes some shifts, and then some turns.
func (w *frameWriter) frames(motions []motion) string {
	var frames []string
	for len(motions) > 0 {
		var shifts, turns []string
		for ; len(motions) > 0 && motions[0].kind != turning; motions = motions[1:] {
			shifts = append(shifts, displacement(motions[0]))
		}
		for ; len(motions) > 0 && motions[0].kind == turning; motions = motions[1:] {
			turns = append(turns, w.rotation(motions[0]))
		}
		if len(shifts) == 0 {
			shifts = []string{origin.String()}
		}
		frames = append(frames, fmt.Sprintf("frame(%s, %s)", cmp.Or(strings.Join(turns, "*"), "eye(3)"), added(shifts...)))
	}
	return strings.Join(frames, " * ")
}

func displacement(m motion) string {
	if m.kind == shifting {
		return m.shift.String()
	}
	text := m.by.String()
	if strings.Contains(text, " ") {
		text = "(" + text + ")"
	}
	if text += "*" + m.axis.along.String(); m.axis.length != "1" {
		text += "/" + m.axis.length
	}
	return text
}

func (w *frameWriter) rotation(m motion) string {
	if letter := m.axis.letter(); letter != "" {
		return fmt.Sprintf("R%s(%s)", letter, m.by)
	}
	tilt := m.axis.fromZ()
	if !slices.Contains(w.tilts, tilt) {
		w.tilts = append(w.tilts, tilt)
		w.preamble = append(w.preamble, fmt.Sprintf("let tilt%d = %s  # turns the z axis to %s", len(w.tilts), tilt, m.axis.along))
	}
	return fmt.Sprintf("tilt%d*Rz(%s)*tilt%[1]d'", slices.Index(w.tilts, tilt)+1, m.by)
}
