package main

import (
	"bufio"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/big"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
)

// batchRows is how many rows are held at once, to be counted on all cores.
const batchRows = 256

type tableOptions struct {
	model     *analyze.Model
	fixed     []string // name=value
	asFloat64 bool
	decimal   string // auto, point or comma
}

// A row is the cells of a record with their point, and then its answer.
type row struct {
	cells  []string
	number int
	point  []*big.Rat
	answer string
	err    error
}

// A table is a sheet whose header has been matched with a model's parameters.
type table struct {
	*sheet
	tableOptions
	columns []int      // of each parameter; -1 if it is fixed
	base    []*big.Rat // the fixed values
	marks   decimalMarks
}

// evalTable copies a CSV file to standard output with a count column added.
func evalTable(cmd *cobra.Command, path string, options tableOptions, count counter) error {
	file, name, err := openInput(cmd, path)
	if err != nil {
		return err
	}
	defer file.Close()
	t, err := openTable(name, file, options)
	if err != nil {
		return err
	}
	out := csv.NewWriter(bufio.NewWriterSize(cmd.OutOrStdout(), 64<<10))
	out.Comma = t.delimiter
	header, countColumn := t.header, slices.Index(t.header, "count")
	if countColumn < 0 || slices.Contains(t.columns, countColumn) {
		header = append(slices.Clone(header), "count")
	} else {
		header = append(slices.Clone(header), freeName(header, "count"))
		fmt.Fprintf(cmd.ErrOrStderr(), "%s: warning: the file has a count column already; the new one is %s\n", name, header[len(header)-1])
	}
	_ = out.Write(header) // Error reports any failure
	out.Flush()
	for {
		rows, readErr := t.readBatch()
		countRows(rows, count)
		for _, r := range rows {
			if r.err != nil {
				readErr = fmt.Errorf("%s:%d: %w", name, r.number, r.err)
				break
			}
			_ = out.Write(append(r.cells, r.answer))
		}
		if out.Flush(); out.Error() != nil {
			return fileError("standard output", out.Error())
		}
		if readErr == io.EOF {
			return nil
		} else if readErr != nil {
			return readErr
		}
	}
}

// freeName returns name, with a number added if the header has it.
func freeName(header []string, name string) string {
	free := name
	for n := 2; slices.Contains(header, free); n++ {
		free = fmt.Sprint(name, n)
	}
	return free
}

func countRows(rows []row, count counter) {
	var group sync.WaitGroup
	workers := runtime.GOMAXPROCS(0)
	for first := range min(workers, len(rows)) {
		group.Go(func() {
			for i := first; i < len(rows); i += workers {
				rows[i].answer, rows[i].err = answer(count, rows[i].point)
			}
		})
	}
	group.Wait()
}

func openTable(name string, r io.Reader, options tableOptions) (*table, error) {
	m := options.model
	t := &table{tableOptions: options, columns: slices.Repeat([]int{-1}, len(m.Params)), base: make([]*big.Rat, len(m.Params))}
	fixed, err := byParam(m, options.fixed)
	if err != nil {
		return nil, err
	}
	var wanted []string
	for i, p := range m.Params {
		if text, ok := fixed[i]; !ok {
			wanted = append(wanted, p.Name)
		} else if t.base[i], err = parseValue(text, options.asFloat64); err != nil {
			return nil, fmt.Errorf("%s: %.40q %w", p.Name, text, err)
		}
	}
	if t.sheet, err = openSheet(name, r, wanted); err != nil {
		return nil, err
	}
	var problems []error
	for i, p := range m.Params {
		found := columnsNamed(t.header, p.Name, m.ParamNames())
		switch _, isFixed := fixed[i]; {
		case isFixed && len(found) > 0:
			problems = append(problems, t.errorf(found[0], "%s has a column as well as a value on the command line; keep one", p.Name))
		case isFixed:
		case len(found) == 0:
			problems = append(problems, t.errorf(0, "no column is named %s; the header is %.200q; add the column, or give %[1]s=VALUE", p.Name, strings.Join(t.header, string(t.delimiter))))
		case len(found) > 1:
			problems = append(problems, t.errorf(found[1], "columns %d and %d are both named %s; rename one", found[0]+1, found[1]+1, p.Name))
		default:
			t.columns[i] = found[0]
		}
	}
	if err := errors.Join(problems...); err != nil {
		return nil, err
	}
	t.marks = newDecimalMarks(options.decimal, t.delimiter == ';')
	t.lookForDecimalMark(0)
	return t, nil
}

// lookForDecimalMark looks at the rows that have been read ahead, after waiting for so many bytes.
func (t *table) lookForDecimalMark(bytes int) {
	for _, cells := range t.preview(bytes) {
		for _, column := range t.columns {
			if column >= 0 && column < len(cells) {
				t.marks.observe(cells[column])
			}
		}
	}
}

// readBatch returns the next rows, with the error that ended them if one did. It stops early where
// it would have to wait for input, so that a pipe gets its answers at once.
func (t *table) readBatch() ([]row, error) {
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
		rows = append(rows, row{cells: cells, number: t.line, point: point})
		if !t.hasMore() {
			break
		}
	}
	return rows, nil
}

func (t *table) point(cells []string) ([]*big.Rat, error) {
	point := slices.Clone(t.base)
	for i, column := range t.columns {
		if column < 0 {
			continue
		}
		plain, err := t.marks.plain(cells[column])
		if errors.Is(err, errAmbiguousMark) {
			t.lookForDecimalMark(previewBytes)
			plain, err = t.marks.plain(cells[column])
		}
		if err == nil {
			point[i], err = parseValue(plain, t.asFloat64)
		}
		if err != nil {
			return nil, t.errorf(column, "row %d, column %s: %.40q %v", t.line, t.model.Params[i].Name, cells[column], err)
		}
	}
	return point, nil
}
