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
	decimal   string // auto, point or comma
}

// evalTable copies a CSV file to standard output with a count column added.
func evalTable(cmd *cobra.Command, path string, options tableOptions, count counter) error {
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
	return table.Count(cmd.OutOrStdout(), cmd.ErrOrStderr(), func(point []*big.Rat) (string, error) { return answer(count, point) })
}

func (o tableOptions) forSheet() (sheet.Options, error) {
	options := sheet.Options{
		Params: o.model.ParamNames(), Fixed: map[int]*big.Rat{}, Decimal: o.decimal,
		Parse: func(_ int, text string) (*big.Rat, error) { return parseValue(text, o.asFloat64) },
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
