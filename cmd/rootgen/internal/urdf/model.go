// Package urdf writes the model of a chain of joints in a robot's description.
//
// [Read] gives the tree of links. [Robot.Model] finds the path between two of them, restates each joint as
// exact motions, and prints their product.
package urdf

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Options are the flags of rootgen import.
type Options struct {
	Base, Tip string   // links; by default the root, and the only end that moves
	Hold      []string // JOINT or JOINT=VALUE
	Position  bool     // the tip's position is given, and not its attitude
	NoLimits  bool
	Exact     bool // take every number as it is written
}

// A Model is the text of a model file, and what its user should be told.
type Model struct {
	Text     string
	Summary  string
	Warnings []string
}

// Model returns the model of the postures that put the tip at a given pose.
func (r *Robot) Model(options Options) (*Model, error) {
	c, err := r.newChain(options)
	if err != nil {
		return nil, err
	}
	if err := c.checkFreedoms(); err != nil {
		return nil, err
	}
	sections := slices.DeleteFunc([][]string{c.declarations(), c.equation(), c.limitLines(), c.changeLines()}, func(lines []string) bool { return len(lines) == 0 })
	var text strings.Builder
	for _, lines := range sections {
		text.WriteString(strings.Join(lines, "\n") + "\n\n")
	}
	summary := fmt.Sprintf("%s %s, with parameters %s", counted(len(c.unknowns()), "joint"), c.span(), strings.Join(c.parameterNames(), ", "))
	return &Model{sealed(text.String()), summary, c.warnings}, nil
}

func (c *chain) parameterNames() []string {
	names := []string{"x", "y", "z"}
	if !c.Position {
		names = append(names, "qw", "qx", "qy", "qz")
	}
	for _, v := range c.parameters() {
		names = append(names, v.name)
	}
	return names
}

func (c *chain) declarations() []string {
	lines := []string{fmt.Sprintf("# The postures of %s that put %s at (x, y, z) in the frame of %s", shown(cmp.Or(c.Robot.name, "the robot")), shown(c.tip.name), shown(c.base.name))}
	if c.Position {
		lines[0] += "."
	} else {
		lines = []string{lines[0] + ",", "# turned by the quaternion (qw, qx, qy, qz), which may have any length."}
	}
	unknowns := map[bool][]string{}
	for _, v := range c.unknowns() {
		unknowns[v.turns()] = append(unknowns[v.turns()], v.name)
	}
	if lengths := unknowns[false]; len(lengths) > 0 {
		lines = append(lines, "vars "+strings.Join(lengths, ", "))
	}
	if angles := unknowns[true]; len(angles) > 0 {
		lines = append(lines, "angles "+strings.Join(angles, ", "))
	}
	lines = append(lines, "params "+strings.Join(c.parameterNames(), ", "))
	workspace := c.workspace()
	ranges := workspace[:]
	if !c.Position {
		lines = append(lines, "assume qw^2 + qx^2 + qy^2 + qz^2 > 0")
		ranges = append(ranges, slices.Repeat([][2]string{{"-1", "1"}}, 4)...)
	}
	for _, v := range c.parameters() {
		lo, hi := v.usualRange()
		ranges = append(ranges, [2]string{shortest(lo), shortest(hi)})
	}
	for i, name := range c.parameterNames() {
		lines = append(lines, fmt.Sprintf("typical %s <= %s <= %s", ranges[i][0], name, ranges[i][1]))
	}
	return lines
}

func shortest(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

// equation returns the product of the joints' frames, after the definitions that it needs.
func (c *chain) equation() []string {
	var writer frameWriter
	var rows [][2]string
	for _, s := range c.stages {
		if frames := writer.frames(s.motions); frames != "" {
			rows = append(rows, [2]string{frames + " *", c.about(s)})
		} else if s.moves() {
			writer.preamble = append(writer.preamble, "# "+c.about(s)+", adds no frame.")
		}
	}
	last := "[0; 0; 0; 1] = [x; y; z; 1]"
	if !c.Position {
		end := &rows[len(rows)-1][0]
		*end, last = strings.TrimSuffix(*end, "*")+"=", "pose(x, y, z, qw, qx, qy, qz)"
	}
	return slices.Concat(writer.preamble, commented(rows), []string{last})
}

// about says which joint a stage is.
func (c *chain) about(s stage) string {
	text := shown(s.name)
	switch own := c.variableOf(s.joint); {
	case !s.moves():
		text += ", fixed"
	case s.value.of == nil:
		text += ", held at " + s.value.String()
	case own == nil:
		text += fmt.Sprintf(", which mimics %s: %s", s.value.of.name, shown(s.value.of.joint.name))
	default:
		text = own.name + ": " + text
	}
	if s.upward {
		text += ", backwards"
	}
	return text
}

func (c *chain) limitLines() []string {
	if c.NoLimits {
		return []string{"# The joints' limits are left out."}
	}
	var rows [][2]string
	var wide []string
	for _, v := range c.variables {
		remark := shown(v.joint.name)
		if v.held {
			remark += ", else 0" // or every command would warn that it looks like an assume
		}
		switch {
		case v.value != nil || v.limits == nil:
		case !v.restricts():
			wide = append(wide, v.name)
		case v.held && v.turns(): // a parameter is a float64
			rows = append(rows, [2]string{shortest(v.limits.lo.float()) + " <= " + v.name + " <= " + shortest(v.limits.hi.float()), remark})
		default:
			rows = append(rows, [2]string{fmt.Sprintf("%s <= %s <= %s", v.limits.lo, v.name, v.limits.hi), remark})
		}
	}
	lines := commented(rows)
	if len(wide) > 0 {
		lines = append(lines, "# The limits of "+strings.Join(wide, ", ")+" span a whole turn or more, and so restrict nothing.")
	}
	return lines
}

func (c *chain) changeLines() (lines []string) {
	if len(c.changes) > 0 {
		lines = append(lines, "# These numbers of the file were taken as follows; --exact keeps them.")
	}
	for _, change := range c.changes {
		lines = append(lines, "#   "+change.String())
	}
	return lines
}

// commented returns lines of code with their comments, in one column where the code is not long.
func commented(rows [][2]string) (lines []string) {
	const widest = 64
	width := 0
	for _, row := range rows {
		if n := utf8.RuneCountInString(row[0]); n <= widest {
			width = max(width, n)
		}
	}
	for _, row := range rows {
		lines = append(lines, fmt.Sprintf("%-*s  # %s", width, row[0], row[1]))
	}
	return lines
}
