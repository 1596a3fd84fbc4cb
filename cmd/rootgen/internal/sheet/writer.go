package sheet

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"

	"github.com/rootgen/rootgen/cmd/rootgen/internal/disk"
)

// A writer writes the rows of a table with cells added. It is not encoding/csv's, which could not leave
// a cell as it is written.
type writer struct {
	table *Table
	out   *bufio.Writer
	start string // what precedes the next row
	err   error
}

func (t *Table) newWriter(stdout io.Writer) *writer {
	w := &writer{table: t, out: bufio.NewWriterSize(stdout, 64<<10)}
	if t.marked {
		w.start = "\ufeff" // by which Excel knows that the file is Unicode
	}
	return w
}

var (
	// A spreadsheet that splits at another delimiter would also start a cell there.
	formulaStart = regexp.MustCompile(`(?:^|[\n` + delimiters + `])\s*[-+=@]`)
	plainNumber  = regexp.MustCompile(`^[-+]?[\d.,]+(?:[eE][-+]?\d+)?$`)
)

func looksLikeFormula(cell string) bool {
	return strings.ContainsAny(cell, "-+=@") && !plainNumber.MatchString(cell) && formulaStart.MatchString(cell)
}

// write writes a row of the file, given as cells and as they are written there, and then our own cells.
func (w *writer) write(cells, written, added []string) {
	t, fields := w.table, make([]string, 0, len(cells)+len(added))
	for i, cell := range cells {
		switch {
		case !t.options.KeepBytes && !looksLikeFormula(cell):
			fields = append(fields, w.quoted(cell))
		case t.records.Comma != t.delimiter && !strings.HasPrefix(written[i], `"`): // a single column
			fields = append(fields, w.quoted(written[i]))
		default: // a space or a quote may be what keeps the cell from being a formula
			fields = append(fields, written[i])
		}
	}
	for _, cell := range added {
		if looksLikeFormula(cell) {
			cell = "'" + cell
		}
		if t.codec == carrier {
			cell, _ = carrier.NewDecoder().String(cell) // it takes any bytes
		}
		fields = append(fields, w.quoted(cell))
	}
	line := w.start + strings.Join(fields, string(t.delimiter))
	if w.start = ""; !t.options.KeepBytes {
		_, _ = w.out.WriteString(line + "\n") // flush reports any failure
	} else if encoded, err := t.codec.NewEncoder().String(line + cmp.Or(t.text.lineEnd, "\n")); err == nil {
		_, _ = w.out.WriteString(encoded)
	} else if w.err == nil {
		w.err = fmt.Errorf("%s: %.80q cannot be written in %s; drop --keep-bytes", t.name, line, t.stated)
	}
}

func (w *writer) quoted(cell string) string {
	if strings.ContainsAny(cell, "\"\n"+string(w.table.delimiter)) || strings.IndexFunc(cell, unicode.IsSpace) == 0 {
		return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
	}
	return cell
}

func (w *writer) flush() error { return cmp.Or(w.err, disk.Error("standard output", w.out.Flush())) }
