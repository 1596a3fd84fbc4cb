package sheet

import (
	"bufio"
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/spelling"
)

const (
	previewBytes  = 64 << 10 // the header must start within these
	maxRecordSize = 1 << 20  // an unclosed quote would otherwise read the whole file into one cell
	delimiters    = ",;\t|"
)

// A reader reads the rows below the header of a CSV file, as spreadsheets save it.
type reader struct {
	name      string
	delimiter rune
	header    []string
	line      int // where the last record starts

	// The cells of the header and of the last record as they are written, with their quotes and spaces.
	writtenHeader, written []string

	*source
	text    *lineReader
	in      *bufio.Reader
	records *csv.Reader
	skipped int // lines above the header

	unread     bytes.Buffer // what records has taken from text, and not returned yet
	unreadLine int          // the number of lines before that
}

// openReader finds the header: the first line that, split by some delimiter, has all the wanted
// names. Failing that, it takes the line that has the most.
func openReader(name string, from *source, wanted []string) (*reader, error) {
	s := &reader{name: name, source: from, text: &lineReader{r: from.utf8}}
	s.in = bufio.NewReaderSize(s.text, previewBytes)
	var head []byte // up to the line after the one being judged
	bestScore, bestStart, candidates := -1, 0, delimiters
	for number := 0; len(head) < previewBytes && bestScore < scoreOfName*len(wanted); number++ {
		line, err := s.in.ReadString('\n')
		if err != nil && err != io.EOF {
			return nil, disk.Error(name, err)
		}
		if stated, ok := strings.CutPrefix(strings.Trim(line, "\"\n"), "sep="); ok && len(stated) == 1 && stated != "\"" {
			candidates = stated // Excel's way to name the delimiter
		} else {
			for _, delimiter := range candidates {
				if score := headerScore(s.meaning(line), delimiter, wanted); score > bestScore {
					bestScore, bestStart, s.delimiter, s.skipped = score, len(head), delimiter, number
				}
			}
		}
		if head = append(head, line...); err == io.EOF {
			break
		}
	}
	if bestScore < 0 {
		return nil, fmt.Errorf("%s:1:1: the file has no header; its first row must name the parameters", name)
	}
	if bytes.HasPrefix(head, []byte("PK\x03\x04")) || bytes.Contains(head[bestStart:], []byte{0}) {
		return nil, fmt.Errorf("%s:1:1: this is not a text file; save the sheet as CSV", name)
	}
	rest := io.MultiReader(bytes.NewReader(append(head[bestStart:], buffered(s.in)...)), s.text)
	s.in = bufio.NewReaderSize(io.TeeReader(rest, &s.unread), 2*previewBytes)
	s.records = newRecordReader(s.in, s.delimiter)
	header, err := s.next()
	if s.header, s.writtenHeader = header, s.written; len(header) == 1 {
		s.records.Comma = ';' // below a single name, a comma is a decimal one
	}
	return s, err
}

func buffered(in *bufio.Reader) []byte {
	data, _ := in.Peek(in.Buffered())
	return data
}

func newRecordReader(r io.Reader, delimiter rune) *csv.Reader {
	records := csv.NewReader(r)
	records.Comma, records.FieldsPerRecord, records.TrimLeadingSpace = delimiter, -1, delimiter != '\t' && delimiter != ' '
	return records
}

// A name in a header outweighs any number of other cells.
const scoreOfName = 1000

// headerScore says how well a line would do as the header, and is negative if it is empty.
func headerScore(line string, delimiter rune, wanted []string) int {
	records := newRecordReader(strings.NewReader(line), delimiter)
	records.LazyQuotes = true
	cells, _ := records.Read()
	if strings.TrimFunc(line, func(r rune) bool { return spelling.IsBlank(r) || strings.ContainsRune(delimiters+`"`, r) }) == "" {
		return -1
	}
	score := min(len(cells), scoreOfName-1)
	for _, name := range wanted {
		if len(columnsNamed(cells, name, wanted)) > 0 {
			score += scoreOfName
		}
	}
	return score
}

// columnsNamed returns the columns of a parameter. Case matters only where it must: if a column has
// the very name, or another of the names differs from this one in case alone.
func columnsNamed(header []string, name string, names []string) []int {
	asWritten := func(cell string) string { return spelling.Plain(strings.TrimLeft(cell, "#% ")) } // NumPy writes "# a,b"
	anyCase := func(cell string) string { return strings.ToLower(asWritten(cell)) }
	if found := spelling.Matches(header, name, asWritten); len(found) > 0 || len(spelling.Matches(names, name, anyCase)) > 1 {
		return found
	}
	return spelling.Matches(header, name, anyCase)
}

// next returns the next row that is not empty, with as many cells as the header has.
func (s *reader) next() ([]string, error) {
	for {
		s.text.sinceRecord = 0
		start := s.records.InputOffset()
		cells, err := s.records.Read()
		if parseErr, ok := errors.AsType[*csv.ParseError](err); ok {
			return nil, fmt.Errorf("%s:%d:%d: %w; put the cell in quotes, and double the quotes inside it", s.name, s.skipped+parseErr.StartLine, parseErr.Column, parseErr.Err)
		} else if err == io.EOF {
			return nil, err
		} else if err != nil {
			return nil, fmt.Errorf("%s: after row %d: %w", s.name, s.line, err)
		}
		line, _ := s.records.FieldPos(0)
		s.line = s.skipped + line
		s.written = s.asWritten(string(s.unread.Next(int(s.records.InputOffset()-start))), len(cells))
		for _, last := range []*string{&cells[len(cells)-1], &s.written[len(cells)-1]} {
			*last = strings.TrimRight(*last, "\x1a") // the end-of-file mark of DOS
		}
		if i := slices.IndexFunc(cells, s.isUndecodable); i >= 0 {
			return nil, s.errorf(i, "row %d is not in %s; give another --encoding", s.line, s.stated)
		}
		filled := len(cells)
		for filled > 0 && strings.TrimFunc(s.meaning(cells[filled-1]), spelling.IsBlank) == "" {
			filled--
		}
		switch width := len(s.header); {
		case filled == 0:
		case s.header == nil:
			return cells, nil
		case filled > width:
			return nil, s.errorf(width, "row %d has %d cells, and the header %d; if it has decimal commas, quote them or separate cells by semicolons", s.line, filled, width)
		default:
			s.written = resized(s.written, width)
			return resized(cells, width), nil
		}
	}
}

func resized(cells []string, width int) []string {
	return append(cells, make([]string, max(0, width-len(cells)))...)[:width]
}

// asWritten cuts the text of the record that was just read at its delimiters.
func (s *reader) asWritten(text string, cells int) []string {
	lineStarts := []int{0}
	for line := range strings.Lines(text) {
		lineStarts = append(lineStarts, lineStarts[len(lineStarts)-1]+len(line))
	}
	written, end := make([]string, cells), len(strings.TrimSuffix(text, "\n"))
	for i := cells - 1; i >= 0; i-- {
		line, column := s.records.FieldPos(i) // past the spaces that open the cell
		start := lineStarts[line-1-s.unreadLine]
		if i > 0 {
			start = strings.LastIndexByte(text[:min(end, start+column-1)], byte(s.records.Comma)) + 1
		}
		written[i], end = text[start:end], start-1
	}
	s.unreadLine += len(lineStarts) - 1
	return written
}

// hasMore reports whether a line can be read without waiting.
func (s *reader) hasMore() bool { return slices.Contains(buffered(s.in), '\n') }

// preview returns the whole rows that have been read ahead, once there are size bytes of them or the
// file has ended, and leaves them to be read.
func (s *reader) preview(size int) [][]string {
	_, _ = s.in.Peek(size) // an error comes up again when the rows are read
	ahead := buffered(s.in)
	records := newRecordReader(bytes.NewReader(ahead[:bytes.LastIndexByte(ahead, '\n')+1]), s.records.Comma)
	var rows [][]string
	for cells, err := records.Read(); err == nil; cells, err = records.Read() {
		rows = append(rows, cells)
	}
	return rows
}

// errorf returns an error at a cell of the last record, as FILE:ROW:COLUMN.
func (s *reader) errorf(column int, format string, args ...any) error {
	return fmt.Errorf("%s:%d:%d: %s", s.name, s.line, column+1, fmt.Sprintf(format, args...))
}
