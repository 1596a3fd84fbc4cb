package main

import (
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/cmd/rootgen/internal/sheet"
)

type tableOptions struct {
	model     *analyze.Model
	fixed     []string // name=value
	asFloat64 bool
	format    *sheet.Format
}

// sheetFlags gives cmd the flags that say how a CSV file is written.
func sheetFlags(cmd *cobra.Command) *sheet.Format {
	format := &sheet.Format{}
	choiceFlag(cmd, &format.Decimal, "decimal", "the decimal mark of the CSV file", "auto", "point", "comma")
	cmd.Flags().Var(&format.Encoding, "encoding", "the code page of the CSV file, such as gbk or windows-1251 (default: Unicode, or else windows-1252)")
	cmd.Flags().BoolVar(&format.KeepBytes, "keep-bytes", false, "write the CSV file's cells in its own encoding and quoting, with its line ends")
	return format
}

// extendTable copies a CSV file to standard output with more columns.
func extendTable(cmd *cobra.Command, path string, options tableOptions, columns []string, cells sheet.Answer) error {
	file, name, err := openInput(cmd, path)
	if err != nil {
		return err
	}
	defer file.Close()
	reading, err := options.forSheet()
	if err != nil {
		return err
	}
	table, err := sheet.Open(name, file, reading)
	if err != nil {
		return err
	}
	return table.Extend(cmd.OutOrStdout(), cmd.ErrOrStderr(), columns, func(values []*big.Rat) ([][]string, error) {
		return cells(options.model.InnerPoint(values))
	})
}

func (o tableOptions) forSheet() (sheet.Options, error) {
	params := o.model.UserParams()
	options := sheet.Options{
		Params: o.model.UserNames(), Fixed: map[int]*big.Rat{}, Format: *o.format,
		Parse: func(i int, text string) (*big.Rat, error) { return parseInput(params[i], text, o.asFloat64) },
	}
	fixed, err := byParam(o.model, o.fixed)
	if err != nil {
		return options, err
	}
	for i, name := range options.Params {
		if text, ok := fixed[i]; ok {
			if options.Fixed[i], err = options.Parse(i, text); err != nil {
				return options, fmt.Errorf("%s: %.40q %w", name, text, err)
			}
		}
	}
	return options, nil
}
