package syntax

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	utf "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
	"golang.org/x/text/unicode/norm"
)

// NewReader returns r's text as UTF-8 without a byte-order mark. The encoding is told from the first
// read: UTF-8, UTF-16 or UTF-32 by a mark, UTF-16 by its zero bytes, and otherwise Windows-1252
// unless the bytes are mostly UTF-8.
func NewReader(r io.Reader) io.Reader {
	in := bufio.NewReaderSize(r, 64<<10)
	_, _ = in.Peek(4) // an error comes up again when the text is read
	head, _ := in.Peek(in.Buffered())
	return transform.NewReader(in, decoderFor(head))
}

func decoderFor(head []byte) transform.Transformer {
	starts := func(mark string) bool { return bytes.HasPrefix(head, []byte(mark)) }
	var zeros [2]int
	for i, b := range head {
		if b == 0 {
			zeros[i%2]++
		}
	}
	switch {
	case starts("\xff\xfe\x00\x00"), starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM).NewDecoder()
	case starts("\xff\xfe"), starts("\xfe\xff"), starts("\xef\xbb\xbf"):
		return utf.BOMOverride(transform.Nop)
	case zeros[1] > len(head)/4:
		return utf.UTF16(utf.LittleEndian, utf.IgnoreBOM).NewDecoder()
	case zeros[0] > len(head)/4:
		return utf.UTF16(utf.BigEndian, utf.IgnoreBOM).NewDecoder()
	case mostlyNotUTF8(head[:bytes.LastIndexAny(head, "\r\n")+1]): // whole lines, so that no character is cut
		return charmap.Windows1252.NewDecoder()
	}
	return lenientUTF8{}
}

// mostlyNotUTF8 weighs stray bytes against characters beyond ASCII, since some pairs of Windows-1252
// are valid UTF-8 by chance.
func mostlyNotUTF8(text []byte) bool {
	stray, valid := 0, 0
	for len(text) > 0 {
		r, size := utf8.DecodeRune(text)
		if text = text[size:]; size > 1 {
			valid++
		} else if r == utf8.RuneError {
			stray++
		}
	}
	return stray > 0 && stray >= valid
}

// lenientUTF8 copies UTF-8, and reads any other byte as Windows-1252.
type lenientUTF8 struct{ transform.NopResetter }

func (lenientUTF8) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		r, size := utf8.DecodeRune(src[read:])
		if r == utf8.RuneError && size == 1 {
			if !atEOF && !utf8.FullRune(src[read:]) {
				return written, read, transform.ErrShortSrc
			}
			r = charmap.Windows1252.DecodeByte(src[read])
		}
		if len(dst)-written < utf8.RuneLen(r) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}

// Decode returns a file's text with \n line ends and with no control or invisible character but
// tabs, so that it is safe to show and to quote.
func Decode(data []byte) string {
	decoded, _ := io.ReadAll(NewReader(bytes.NewReader(data))) // these decoders replace what they cannot read
	text := strings.ReplaceAll(strings.TrimSuffix(string(decoded), "\x1a"), "\r\n", "\n")
	return norm.NFC.String(strings.Map(func(r rune) rune {
		switch {
		case r == '\n', r == '\r', r == '\u0085', r == '\u2028', r == '\u2029':
			return '\n'
		case r == '\t':
			return r
		case unicode.IsSpace(r):
			return ' '
		case r == '\u2062': // the invisible product sign of MathML
			return '*'
		case unicode.Is(unicode.Cf, r):
			return -1
		case unicode.IsControl(r):
			return utf8.RuneError
		}
		return r
	}, text))
}
