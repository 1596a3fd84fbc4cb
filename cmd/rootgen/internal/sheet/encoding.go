package sheet

import (
	"bufio"
	"bytes"
	"cmp"
	"errors"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/ianaindex"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"github.com/rootgen/rootgen/analyze"
)

// An Encoding is a flag that names a code page. The zero value names none.
type Encoding struct {
	name  string
	codec encoding.Encoding
}

// otherNames are those of Windows and Python that neither the web's list nor IANA's has.
var otherNames = map[string]string{
	"cp932": "shift_jis", "cp936": "gbk", "cp949": "euc-kr", "cp950": "big5", "cp874": "windows-874", "latin-1": "latin1", "utf-8-sig": "utf-8",
}

// String returns the name as it was given.
func (e *Encoding) String() string { return e.name }

// Type is what a command's help calls the value.
func (e *Encoding) Type() string { return "name" }

// Set looks a name up.
func (e *Encoding) Set(name string) error {
	known := cmp.Or(otherNames[strings.ToLower(name)], name)
	codec, _ := htmlindex.Get(known)
	if codec == nil {
		codec, _ = ianaindex.IANA.Encoding(known)
	}
	if codec == nil {
		return errors.New("write a name such as utf-8, windows-1250, windows-1251, gbk, big5, shift_jis or euc-kr")
	}
	*e = Encoding{name, codec}
	return nil
}

// A source is a file as UTF-8, with what it takes to write in its own encoding.
type source struct {
	utf8   io.Reader
	codec  encoding.Encoding // nil unless it is known, or the bytes are carried
	marked bool              // with a byte-order mark
	stated string            // the codec's name, if the user gave it
	stray  strayFinder
}

// carrier takes each byte beyond ASCII to a private character and back, whatever the code page.
var carrier = charmap.XUserDefined

var markedForms = []struct {
	mark  string
	codec encoding.Encoding
}{
	{"\xef\xbb\xbf", unicode.UTF8},
	{"\xff\xfe\x00\x00", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)},
	{"\x00\x00\xfe\xff", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)},
	{"\xff\xfe", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
	{"\xfe\xff", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
}

// newSource believes a byte-order mark first, then the user, and then the look of the bytes.
func newSource(r io.Reader, format Format) *source {
	in, s := bufio.NewReaderSize(r, previewBytes), &source{}
	_, _ = in.Peek(4) // an error comes up again when the text is read
	head := buffered(in)
	for _, form := range markedForms {
		if bytes.HasPrefix(head, []byte(form.mark)) {
			return &source{utf8: analyze.NewTextReader(in), codec: form.codec, marked: true}
		}
	}
	switch {
	case format.Encoding.codec != nil:
		s.codec, s.stated = format.Encoding.codec, format.Encoding.name
	case bytes.Count(head, []byte{0}) > len(head)/4: // UTF-16, or no text at all
		order := unicode.LittleEndian
		if bytes.IndexByte(head, 0)%2 == 0 {
			order = unicode.BigEndian
		}
		s.codec = unicode.UTF16(order, unicode.IgnoreBOM)
		s.utf8 = analyze.NewTextReader(in)
	case format.KeepBytes:
		s.codec = carrier
	default:
		s.utf8 = analyze.NewTextReader(io.TeeReader(in, &s.stray))
	}
	if s.utf8 == nil {
		s.utf8 = s.codec.NewDecoder().Reader(in)
	}
	return s
}

// meaning returns the text of a cell, which differs from the cell only if its bytes are carried.
func (s *source) meaning(cell string) string {
	if s.codec != carrier || len(cell) == utf8.RuneCountInString(cell) {
		return cell
	}
	text, _ := carrier.NewEncoder().String(cell) // it came from the decoder
	if !utf8.ValidString(text) {
		s.stray.found = true
		text, _ = charmap.Windows1252.NewDecoder().String(text)
	}
	return text
}

// isGuessed reports whether some bytes were read as Windows-1252 for want of anything better.
func (s *source) isGuessed() bool { return s.stray.found }

func (s *source) isUndecodable(cell string) bool {
	return s.stated != "" && strings.ContainsRune(cell, utf8.RuneError)
}

// A strayFinder notices bytes that are not UTF-8.
type strayFinder struct {
	cut   []byte // the start of a character
	found bool
}

func (f *strayFinder) Write(p []byte) (int, error) {
	text := append(f.cut, p...)
	for !f.found && utf8.FullRune(text) {
		r, size := utf8.DecodeRune(text)
		text, f.found = text[size:], r == utf8.RuneError && size == 1
	}
	if f.cut = nil; !f.found {
		f.cut = bytes.Clone(text)
	}
	return len(p), nil
}
