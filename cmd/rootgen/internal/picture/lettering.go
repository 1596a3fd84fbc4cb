package picture

import (
	"fmt"
	"maps"
	"os"
	"regexp"
	"slices"
	"strings"
	"sync"

	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
)

// A lettering draws a line of text in any script. A letter that the built-in font lacks is taken from
// the first installed font that has it, or else is spelled as its code, <U+89D2>, so that no name is blank.
type lettering struct {
	text.Plain
	installed func() []string // the paths of fonts
	borrowed  map[rune]*glyph
}

func newLettering(installed func() []string) *lettering {
	plainFirst := func() []string {
		styled := regexp.MustCompile(`(?i)bold|black|light|thin|italic|oblique`)
		paths := installed()
		return append(slices.DeleteFunc(slices.Clone(paths), styled.MatchString), paths...)
	}
	return &lettering{text.Plain{Fonts: font.DefaultCache}, sync.OnceValue(plainFirst), map[rune]*glyph{}}
}

// A glyph is an outline at a size of emSize, with y downwards.
type glyph struct {
	outline sfnt.Segments
	advance fixed.Int26_6
}

const emSize = fixed.Int26_6(1024 << 6)

func glyphOf(f *sfnt.Font, r rune) *glyph {
	index, err := f.GlyphIndex(nil, r)
	if err != nil || index == 0 {
		return nil
	}
	outline, err := f.LoadGlyph(nil, index, emSize, nil)
	if err != nil {
		return nil
	}
	advance, _ := f.GlyphAdvance(nil, index, emSize, 0)
	return &glyph{outline, advance}
}

func glyphInFile(path string, r rune) *glyph {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer file.Close()
	fonts, err := sfnt.ParseCollectionReaderAt(file)
	if err != nil {
		return nil
	}
	first, err := fonts.Font(0)
	if err != nil {
		return nil
	}
	return glyphOf(first, r)
}

func (l *lettering) borrow(r rune) *glyph {
	if _, sought := l.borrowed[r]; !sought {
		l.borrowed[r] = nil
		for _, path := range l.installed() {
			if strings.Contains(path, "LastResort") { // macOS draws a box for every letter with it
				continue
			}
			if l.borrowed[r] = glyphInFile(path, r); l.borrowed[r] != nil {
				break
			}
		}
	}
	return l.borrowed[r]
}

// lacking returns the letters so far that no font has.
func (l *lettering) lacking() string {
	return string(slices.DeleteFunc(slices.Sorted(maps.Keys(l.borrowed)), func(r rune) bool { return l.borrowed[r] != nil }))
}

// glyphs returns those of a line, or nil if the built-in font has them all.
func (l *lettering) glyphs(line string, f font.Font) (glyphs []*glyph) {
	own := l.Fonts.Lookup(f, f.Size).Face
	if !slices.ContainsFunc([]rune(line), func(r rune) bool { return glyphOf(own, r) == nil }) {
		return nil
	}
	for _, r := range line {
		if g := glyphOf(own, r); g != nil {
			glyphs = append(glyphs, g)
		} else if g := l.borrow(r); g != nil {
			glyphs = append(glyphs, g)
		} else {
			for _, letter := range fmt.Sprintf("<%U>", r) {
				glyphs = append(glyphs, glyphOf(own, letter))
			}
		}
	}
	return glyphs
}

func scaled(x fixed.Int26_6, f font.Font) vg.Length { return f.Size * vg.Length(x) / vg.Length(emSize) }

// Box implements text.Handler.
func (l *lettering) Box(line string, f font.Font) (width, height, depth vg.Length) {
	width, height, depth = l.Plain.Box(line, f)
	if glyphs := l.glyphs(line, f); glyphs != nil {
		width = 0
		for _, g := range glyphs {
			width += scaled(g.advance, f)
		}
	}
	return width, height, depth
}

// Draw implements text.Handler.
func (l *lettering) Draw(c vg.Canvas, line string, style text.Style, at vg.Point) {
	glyphs := l.glyphs(line, style.Font)
	if glyphs == nil {
		l.Plain.Draw(c, line, style, at)
		return
	}
	c.Push()
	defer c.Pop()
	c.Translate(at)
	c.Rotate(style.Rotation)
	c.Translate(vg.Point{ // to where Plain starts its baseline
		X: style.Width(line) * vg.Length(style.XAlign),
		Y: style.Height(line)*vg.Length(style.YAlign) - l.Extents(style.Font).Ascent + style.Font.Size,
	})
	c.SetColor(style.Color)
	for _, g := range glyphs {
		c.Fill(g.path(style.Font))
		c.Translate(vg.Point{X: scaled(g.advance, style.Font)})
	}
}

func (g *glyph) path(f font.Font) (path vg.Path) {
	for _, segment := range g.outline {
		var p [3]vg.Point
		for i, arg := range segment.Args {
			p[i] = vg.Point{X: scaled(arg.X, f), Y: -scaled(arg.Y, f)}
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(p[0])
		case sfnt.SegmentOpLineTo:
			path.Line(p[0])
		case sfnt.SegmentOpQuadTo:
			path.QuadTo(p[0], p[1])
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(p[0], p[1], p[2])
		}
	}
	return path
}
