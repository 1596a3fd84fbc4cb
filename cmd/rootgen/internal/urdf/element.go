package urdf

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/unicode/norm"

	"github.com/rootgen/rootgen/analyze"
)

const (
	maxFileBytes = 8 << 20
	maxElements  = 200_000
	maxDepth     = 100
	keptDepth    = 3 // a robot, its joints, and their parts
)

// An element is an XML element with its place in the file.
type element struct {
	name       string
	attributes map[string]string
	children   []*element
	place      string // FILE:LINE:COLUMN
}

func (e *element) errorf(format string, args ...any) error {
	return fmt.Errorf("%s: %s", e.place, fmt.Sprintf(format, args...))
}

// part returns the child of a name. One that is missing has no attributes, so that each takes its default.
func (e *element) part(name string) (part *element, found bool, err error) {
	part = &element{name: name, place: e.place}
	for _, child := range e.children {
		if child.name != name {
			continue
		}
		if found && !maps.Equal(part.attributes, child.attributes) {
			return nil, true, child.errorf("this joint has another <%s> already; keep one", name)
		}
		part, found = child, true
	}
	return part, found, nil
}

// readElements returns the root element of an XML file.
func readElements(file string, r io.Reader) (*element, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxFileBytes+1))
	if err != nil {
		return nil, fmt.Errorf("%s: %w", file, err)
	} else if len(data) > maxFileBytes {
		return nil, fmt.Errorf("%s:1:1: the file is past the limit of %d MiB", file, maxFileBytes>>20)
	}
	decoder := xml.NewDecoder(bytes.NewReader(withoutComments(decode(data))))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // decode has done it
	open, count := []*element{{}}, 0
	for {
		line, column := decoder.InputPos()
		place := func() string { return fmt.Sprintf("%s:%d:%d", file, line, column) }
		token, err := decoder.Token()
		if err == io.EOF {
			return onlyChild(file, open[0])
		} else if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return nil, fmt.Errorf("%s: this is not well-formed XML: %s", place(), shown(syntax.Msg))
		} else if err != nil {
			return nil, fmt.Errorf("%s: %w", place(), err)
		}
		switch token := token.(type) {
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.StartElement:
			var e *element
			switch count++; {
			case count > maxElements:
				return nil, fmt.Errorf("%s: the file is past the limit of %d elements", place(), maxElements)
			case isXacro(token):
				return nil, fmt.Errorf("%s: %w", place(), errXacro)
			case len(open) > maxDepth:
				return nil, fmt.Errorf("%s: elements are nested past the limit of %d", place(), maxDepth)
			case len(open) <= keptDepth:
				if e, err = newElement(token, place()); err != nil {
					return nil, err
				}
				parent := open[len(open)-1]
				parent.children = append(parent.children, e)
			}
			open = append(open, e)
		}
	}
}

func onlyChild(file string, document *element) (*element, error) {
	switch len(document.children) {
	case 0:
		return nil, fmt.Errorf("%s:1:1: this is not a URDF file, which has a <robot> element", file)
	case 1:
		return document.children[0], nil
	}
	return nil, document.children[1].errorf("a URDF file has one <robot>, and nothing after it")
}

func newElement(token xml.StartElement, place string) (*element, error) {
	e := &element{name: token.Name.Local, attributes: make(map[string]string, len(token.Attr)), place: place}
	for _, attribute := range token.Attr {
		if attribute.Name.Space != "" {
			continue
		}
		if _, repeated := e.attributes[attribute.Name.Local]; repeated {
			return nil, e.errorf("<%s> has %s twice; keep one", shown(e.name), shown(attribute.Name.Local))
		}
		e.attributes[attribute.Name.Local] = plainName(attribute.Value)
	}
	return e, nil
}

// plainName makes one name of those that look the same.
func plainName(name string) string { return norm.NFC.String(strings.Join(strings.Fields(name), " ")) }

var errXacro = errors.New("this is a xacro file; expand it first, as in: xacro robot.urdf.xacro > robot.urdf")

// isXacro reports whether an element is one of xacro's, or has a substitution that bears on the joints.
// Expanded files often keep the namespace, and $(find ...) in the names of meshes.
func isXacro(token xml.StartElement) bool {
	if token.Name.Space == "xacro" || strings.Contains(token.Name.Space, "/xacro") && token.Name.Local != "robot" {
		return true
	}
	switch token.Name.Local {
	case "joint", "parent", "child", "origin", "axis", "limit", "mimic":
		for _, attribute := range token.Attr {
			if strings.Contains(attribute.Value, "${") || strings.Contains(attribute.Value, "$(") {
				return true
			}
		}
	}
	return false
}

var declaredEncoding = regexp.MustCompile(`^\s*<\?xml[^>]*encoding\s*=\s*["']([\w.:-]+)`)

// decode returns a file as UTF-8 with \n line ends. Editors change the encoding and leave the declaration,
// so that is believed only where the bytes do not show a form of Unicode.
func decode(data []byte) []byte {
	text := analyze.NewTextReader(bytes.NewReader(data))
	if match := declaredEncoding.FindSubmatch(data); match != nil && !utf8.Valid(data) {
		if declared, err := htmlindex.Get(string(match[1])); err == nil && !bytes.HasPrefix(bytes.ToLower(match[1]), []byte("utf")) {
			text = declared.NewDecoder().Reader(bytes.NewReader(data))
		}
	}
	data, _ = io.ReadAll(text) // these decoders replace what they cannot read
	data = bytes.ReplaceAll(bytes.TrimRight(data, "\x00\x1a"), []byte("\r\n"), []byte("\n"))
	return bytes.ReplaceAll(data, []byte("\r"), []byte("\n"))
}

// withoutComments blanks the comments, since ROS takes those with "--" inside, and encoding/xml does not.
func withoutComments(text []byte) []byte {
	for rest := text; ; {
		start := bytes.Index(rest, []byte("<!"))
		if start < 0 {
			return text
		}
		rest = rest[start:]
		switch {
		case bytes.HasPrefix(rest, []byte("<![CDATA[")):
			_, rest, _ = bytes.Cut(rest, []byte("]]>"))
		case bytes.HasPrefix(rest, []byte("<!--")):
			inside, after, closed := bytes.Cut(rest[len("<!--"):], []byte("-->"))
			if !closed {
				return text
			}
			for i, b := range inside {
				if b != '\n' {
					inside[i] = ' '
				}
			}
			rest = after
		default:
			rest = rest[len("<!"):]
		}
	}
}
