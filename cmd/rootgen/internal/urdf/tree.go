package urdf

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const maxChain = 200 // joints

// A Robot is a tree of links. Of its joints, only those that a model needs are read further.
type Robot struct {
	file, name string
	links      []*link // in the file's order
	linkNamed  map[string]*link
	jointNamed map[string]*joint
}

type link struct {
	name  string
	above *joint
	below []*joint
}

type joint struct {
	*element
	name, kind    string
	parent, child *link
}

func (j *joint) moves() bool { return j.kind != "fixed" }
func (j *joint) turns() bool { return j.kind == "revolute" || j.kind == "continuous" }

// Read reads a URDF file in any encoding. The name file is for messages.
func Read(file string, r io.Reader) (*Robot, error) {
	root, err := readElements(file, r)
	if err != nil {
		return nil, err
	}
	if root.name != "robot" {
		return nil, root.errorf("this is not a URDF file: it starts with <%s>, not <robot>", shown(root.name))
	}
	robot := &Robot{file: file, name: root.attributes["name"], linkNamed: map[string]*link{}, jointNamed: map[string]*joint{}}
	for _, e := range root.children {
		if name := e.attributes["name"]; e.name == "link" && name != "" {
			robot.link(name)
		} else if e.name == "joint" {
			if err := robot.addJoint(e); err != nil {
				return nil, err
			}
		}
	}
	if len(robot.jointNamed) == 0 {
		return nil, root.errorf("the robot has no joints")
	}
	return robot, robot.checkForLoops()
}

func (r *Robot) link(name string) *link {
	if r.linkNamed[name] == nil {
		r.linkNamed[name] = &link{name: name}
		r.links = append(r.links, r.linkNamed[name])
	}
	return r.linkNamed[name]
}

func (r *Robot) addJoint(e *element) error {
	j := &joint{element: e, name: e.attributes["name"], kind: e.attributes["type"]}
	if j.name == "" {
		return e.errorf("this joint has no name")
	} else if r.jointNamed[j.name] != nil {
		return e.errorf("two joints are named %s; rename one", shown(j.name))
	}
	var ends [2]*link
	for i, end := range []string{"parent", "child"} {
		part, _, err := e.part(end)
		if err != nil {
			return err
		} else if part.attributes["link"] == "" {
			return part.errorf(`joint %s needs <%s link="..."/>`, shown(j.name), end)
		}
		ends[i] = r.link(part.attributes["link"])
	}
	if j.parent, j.child = ends[0], ends[1]; j.child.above != nil {
		return e.errorf("link %s is the child of both %s and %s; URDF has no closed loops", shown(j.child.name), shown(j.child.above.name), shown(j.name))
	}
	r.jointNamed[j.name], j.child.above, j.parent.below = j, j, append(j.parent.below, j)
	return nil
}

func (r *Robot) roots() []*link {
	return slices.DeleteFunc(slices.Clone(r.links), func(l *link) bool { return l.above != nil })
}

// movingJointsTo returns the links below the given ones, each with the number of moving joints on the way.
func movingJointsTo(from ...*link) map[*link]int {
	counts := map[*link]int{}
	for _, l := range from {
		counts[l] = 0
	}
	for queue := slices.Clone(from); len(queue) > 0; queue = queue[1:] {
		for _, j := range queue[0].below {
			if counts[j.child] = counts[j.parent]; j.moves() {
				counts[j.child]++
			}
			queue = append(queue, j.child)
		}
	}
	return counts
}

func (r *Robot) checkForLoops() error {
	rooted := movingJointsTo(r.roots()...)
	for _, l := range r.links {
		if _, ok := rooted[l]; !ok {
			return l.above.errorf("the parents of link %s go round in a loop; URDF has no closed loops", shown(l.name))
		}
	}
	return nil
}

func (r *Robot) findLink(name string) (*link, error) {
	if l := r.linkNamed[plainName(name)]; l != nil {
		return l, nil
	}
	return nil, fmt.Errorf("%s has no link %s; its links are %s", r.file, shown(name), linkNames(r.links))
}

// base returns the link of a name, or for none the root.
func (r *Robot) base(name string) (*link, error) {
	if name != "" {
		return r.findLink(name)
	}
	roots := slices.DeleteFunc(r.roots(), func(l *link) bool { return len(l.below) == 0 })
	if len(roots) > 1 {
		return nil, fmt.Errorf("%s: the links are in several trees; choose with --base among %s", r.file, linkNames(roots))
	}
	return roots[0], nil
}

// tip returns the link of a name, or for none the only end that moves against the base.
func (r *Robot) tip(name string, base *link) (*link, error) {
	if name != "" {
		return r.findLink(name)
	}
	top := base
	for len(base.below) == 0 && top.above != nil && !top.above.moves() { // a frame beside the arm's foot
		top = top.above.parent
	}
	counts := movingJointsTo(top)
	tips := slices.DeleteFunc(slices.Clone(r.links), func(l *link) bool { return len(l.below) > 0 || counts[l] == 0 })
	switch len(tips) {
	case 0:
		return nil, fmt.Errorf("%s: no link below %s moves; choose another --base, or give --tip", r.file, shown(base.name))
	case 1:
		return tips[0], nil
	}
	slices.SortStableFunc(tips, func(a, b *link) int { return cmp.Compare(counts[b], counts[a]) })
	lines := make([]string, len(tips))
	for i, l := range tips {
		lines[i] = fmt.Sprintf("%s (%s)", shown(l.name), counted(counts[l], "joint"))
	}
	return nil, fmt.Errorf("%s has several possible tips; choose one with --tip:\n  %s", r.file, listed(lines, "\n  "))
}

// A crossing is a joint on the way from one link to another.
type crossing struct {
	*joint
	upward bool // from its child to its parent
}

func (r *Robot) path(base, tip *link) ([]crossing, error) {
	ancestry := func(l *link, upward bool) (path []crossing, root *link) {
		for ; l.above != nil; l = l.above.parent {
			path = append(path, crossing{l.above, upward})
		}
		return path, l
	}
	up, baseRoot := ancestry(base, true)
	down, tipRoot := ancestry(tip, false)
	if baseRoot != tipRoot {
		return nil, fmt.Errorf("%s: no joints lead from %s to %s", r.file, shown(base.name), shown(tip.name))
	}
	for len(up) > 0 && len(down) > 0 && up[len(up)-1].joint == down[len(down)-1].joint {
		up, down = up[:len(up)-1], down[:len(down)-1]
	}
	if len(up)+len(down) > maxChain {
		return nil, fmt.Errorf("%s: the chain from %s to %s is past the limit of %d joints", r.file, shown(base.name), shown(tip.name), maxChain)
	}
	slices.Reverse(down)
	return append(up, down...), nil
}

// shown returns a file's text as it may stand in a comment or a message: short, and on one line.
func shown(text string) string {
	const most = 80
	if runes := []rune(text); len(runes) > most {
		text = string(runes[:most]) + "…"
	}
	if text == "" || strings.ContainsFunc(text, func(r rune) bool { return !unicode.IsPrint(r) }) {
		return strconv.Quote(text)
	}
	return text
}

func listed(items []string, separator string) string {
	const most = 40
	if len(items) > most {
		items = append(items[:most:most], fmt.Sprintf("and %d more", len(items)-most))
	}
	return strings.Join(items, separator)
}

func linkNames(links []*link) string {
	names := make([]string, len(links))
	for i, l := range links {
		names[i] = shown(l.name)
	}
	return listed(names, ", ")
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}
