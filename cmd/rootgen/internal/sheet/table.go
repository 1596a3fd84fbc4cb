// Package sheet reads points from CSV files as spreadsheets save them, and adds columns of answers.
package sheet

import (
	"errors"
	"fmt"
	"io"
	"math/big"
	"runtime"
	"slices"
	"strings"
	"sync"
)

// batchRows is how many rows are held at once, to be counted on all cores.
const batchRows = 256

// A Format is what the user says of a file.
type Format struct {
	Decimal   string // auto, point or comma
	Encoding  Encoding
	KeepBytes bool // write in the file's own encoding, line ends and quoting
}

// Options say how the rows of a file become points.
type Options struct {
	Params []string
	Fixed  map[int]*big.Rat // the parameters that have a value already, and must have no column
	Format

	// Parse reads a cell, which has been given a decimal point and no separators of thousands.
	Parse func(param int, text string) (*big.Rat, error)
}

// A row is the cells of a record with their point, and then its answer.
type row struct {
	cells, written []string
	number         int
	point          []*big.Rat
	answers        [][]string
	err            error
}

// A Table is a sheet whose header has been matched with a model's parameters.
type Table struct {
	*reader
	options Options
	names   []string   // of the columns
	columns []int      // of each parameter; -1 if it is fixed
	base    []*big.Rat // the fixed values
	marks   decimalMarks
}

// An Answer returns the cells to add to the row of a point. The row is repeated for each set of cells,
// and stands once if there is none. Missing cells are left empty. It is called from several goroutines.
type Answer func(point []*big.Rat) ([][]string, error)

// Extend copies the table to stdout with more columns, whose cells answer gives.
func (t *Table) Extend(stdout, stderr io.Writer, columns []string, answer Answer) error {
	out := t.newWriter(stdout)
	out.write(t.header, t.writtenHeader, t.newNames(columns, stderr))
	if err := out.flush(); err != nil {
		return err
	}
	for warned := t.options.KeepBytes; ; {
		rows, readErr := t.readBatch()
		if !warned && t.isGuessed() {
			warned = true
			fmt.Fprintf(stderr, "%s: warning: the file is not in UTF-8, and is read as Windows-1252; name another code page with --encoding, or give --keep-bytes\n", t.name)
		}
		answerRows(rows, answer)
		for _, r := range rows {
			if r.err != nil {
				readErr = fmt.Errorf("%s:%d: %w", t.name, r.number, r.err)
				break
			}
			if len(r.answers) == 0 {
				r.answers = [][]string{nil}
			}
			for _, added := range r.answers {
				out.write(r.cells, r.written, t.marks.localised(resized(slices.Clip(added), len(columns))))
			}
		}
		if err := out.flush(); err != nil {
			return err
		}
		if readErr == io.EOF {
			return nil
		} else if readErr != nil {
			return readErr
		}
	}
}

// newNames returns the names of the added columns, with a number where the file has one already.
func (t *Table) newNames(columns []string, stderr io.Writer) []string {
	names := slices.Clone(columns)
	for i, name := range columns {
		if earlier := slices.Index(t.names, name); earlier >= 0 && !slices.Contains(t.columns, earlier) {
			names[i] = freeName(slices.Concat(t.names, names), name)
			fmt.Fprintf(stderr, "%s: warning: the file has a %s column already; the new one is %s\n", t.name, name, names[i])
		}
	}
	return names
}

// freeName returns name, with a number added if the header has it.
func freeName(header []string, name string) string {
	free := name
	for n := 2; slices.Contains(header, free); n++ {
		free = fmt.Sprint(name, n)
	}
	return free
}

func answerRows(rows []row, answer Answer) {
	var group sync.WaitGroup
	workers := runtime.GOMAXPROCS(0)
	for first := range min(workers, len(rows)) {
		group.Go(func() {
			for i := first; i < len(rows); i += workers {
				rows[i].answers, rows[i].err = answer(rows[i].point)
			}
		})
	}
	group.Wait()
}

// Open reads the header. The name is for messages.
func Open(name string, r io.Reader, options Options) (*Table, error) {
	t := &Table{options: options, columns: slices.Repeat([]int{-1}, len(options.Params)), base: make([]*big.Rat, len(options.Params))}
	var wanted []string
	for i, param := range options.Params {
		var isFixed bool
		if t.base[i], isFixed = options.Fixed[i]; !isFixed {
			wanted = append(wanted, param)
		}
	}
	var err error
	if t.reader, err = openReader(name, newSource(r, options.Format), wanted); err != nil {
		return nil, err
	}
	for _, cell := range t.header {
		t.names = append(t.names, t.meaning(cell))
	}
	var problems []error
	for i, param := range options.Params {
		found := columnsNamed(t.names, param, options.Params)
		switch _, isFixed := options.Fixed[i]; {
		case isFixed && len(found) > 0:
			problems = append(problems, t.errorf(found[0], "%s has a column as well as a value on the command line; keep one", param))
		case isFixed:
		case len(found) == 0:
			problems = append(problems, t.errorf(0, "no column is named %s; the header is %.200q; add the column, or give %[1]s=VALUE", param, strings.Join(t.names, string(t.delimiter))))
		case len(found) > 1:
			problems = append(problems, t.errorf(found[1], "columns %d and %d are both named %s; rename one", found[0]+1, found[1]+1, param))
		default:
			t.columns[i] = found[0]
		}
	}
	if len(problems) > 0 && t.isGuessed() {
		problems = append(problems, fmt.Errorf("%s is not in UTF-8, and was read as Windows-1252; for another code page give --encoding", name))
	}
	if err := errors.Join(problems...); err != nil {
		return nil, err
	}
	t.marks = newDecimalMarks(options.Decimal, t.delimiter == ';')
	t.lookForDecimalMark(0)
	return t, nil
}

// lookForDecimalMark looks at the rows that have been read ahead, after waiting for so many bytes.
func (t *Table) lookForDecimalMark(bytes int) {
	for _, cells := range t.preview(bytes) {
		for _, column := range t.columns {
			if column >= 0 && column < len(cells) {
				t.marks.observe(t.meaning(cells[column]))
			}
		}
	}
}

// readBatch returns the next rows, with the error that ended them if one did. It stops early where
// it would have to wait for input, so that a pipe gets its answers at once.
func (t *Table) readBatch() ([]row, error) {
	var rows []row
	for len(rows) < batchRows {
		cells, err := t.next()
		if err != nil {
			return rows, err
		}
		point, err := t.point(cells)
		if err != nil {
			return rows, err
		}
		rows = append(rows, row{cells: cells, written: t.written, number: t.line, point: point})
		if !t.hasMore() {
			break
		}
	}
	return rows, nil
}

func (t *Table) point(cells []string) ([]*big.Rat, error) {
	point := slices.Clone(t.base)
	for i, column := range t.columns {
		if column < 0 {
			continue
		}
		cell := t.meaning(cells[column])
		plain, err := t.marks.plain(cell)
		if errors.Is(err, errAmbiguousMark) {
			t.lookForDecimalMark(previewBytes)
			plain, err = t.marks.plain(cell)
		}
		if err == nil {
			point[i], err = t.options.Parse(i, plain)
		}
		if err != nil {
			return nil, t.errorf(column, "row %d, column %s: %.40q %v", t.line, t.options.Params[i], cell, err)
		}
	}
	return point, nil
}
