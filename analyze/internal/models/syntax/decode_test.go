package syntax

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEncodingsGiveTheSameText(t *testing.T) {
	for _, text := range []string{"# degré – 2\nx²×² = µ\n", "vars x # é", strings.Repeat("# plain\n", 10000) + "x³ = 1 # é"} {
		for name, e := range map[string]encoding.Encoding{
			"UTF-8":             unicode.UTF8,
			"UTF-8 with a mark": unicode.UTF8BOM,
			"UTF-16LE":          unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
			"UTF-16BE":          unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
			"bare UTF-16LE":     unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
			"bare UTF-16BE":     unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
			"UTF-32LE":          utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
			"Windows-1252":      charmap.Windows1252,
		} {
			data, err := e.NewEncoder().Bytes([]byte(text))
			if got := Decode(data); err != nil || got != text {
				t.Errorf("%s: got %.60q, %v; want %.60q", name, got, err, text)
			}
		}
	}
}

func TestOneStrayByteSpoilsNoOtherCharacter(t *testing.T) {
	if got, want := Decode([]byte("# degr\xe9\nθ² = 1\n")), "# degré\nθ² = 1\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestReaderJoinsCharactersAcrossReads(t *testing.T) {
	const text = "θ₁ ≥ 0\n"
	if got, err := io.ReadAll(NewReader(iotest.OneByteReader(strings.NewReader(text)))); err != nil || string(got) != text {
		t.Errorf("got %q, %v; want %q", got, err, text)
	}
}

func TestDecodeLeavesNothingThatHidesText(t *testing.T) {
	if got, want := Decode([]byte("# a\u202eb\x1b[2J\ufeff\fc\r\r\n\x1a")), "# ab\ufffd[2J c\n\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}
