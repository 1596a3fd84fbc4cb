package gen

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen/internal/ctarget"
	"github.com/rootgen/rootgen/gen/internal/gotarget"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/runtime"
)

// generateWithAngles builds the evaluator in the inner parameters, and puts functions of the user's before it.
func generateWithAngles(ctx context.Context, result *analyze.Result, options Options) (*Output, error) {
	inner, m := *result, *result.Model
	// Counts on open sets of the user's parameters need not be all those of the inner ones, which are more.
	inner.Model, inner.OpenCounts, m.Params = &m, nil, slices.Clone(m.Params)
	first := 0
	for _, in := range m.Inputs {
		if in.Angle {
			m.Params[first].Name, m.Params[first+1].Name = in.Name+"_cos", in.Name+"_sin"
		}
		first += in.Width()
	}
	output, err := generate(ctx, &inner, options)
	if err != nil {
		return nil, err
	}
	if options.Lang == "c" {
		err = ctarget.WrapAngles(output.Files, options.Package, &m, output.allowsRounding)
	} else {
		layer := gotarget.AngleLayer{Header: "// " + notice, Package: options.Package, Inputs: m.Inputs, Inner: len(m.Params)}
		if layer.Example, err = exampleOf(&m); err == nil {
			err = layer.Wrap(output.Files)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("internal error: adding the angle parameters: %w", err)
	}
	output.Report = strings.Replace(output.Report, fmt.Sprintf(": %d parameters,", len(m.Params)),
		fmt.Sprintf(": %d inner parameters for %s,", len(m.Params), strings.Join(m.UserNames(), ", ")), 1)
	return output, ctx.Err()
}

// exampleOf solves at a typical point of the user's parameters, off the middle of their ranges and with few digits.
func exampleOf(m *analyze.Model) (example gotarget.Solved, err error) {
	for i, in := range m.Inputs {
		value := new(big.Rat).Sub(in.Hi, in.Lo)
		value.Add(in.Lo, value.Mul(value, big.NewRat(int64(55+3*(i%7)), 100)))
		nearest, _ := value.Float64()
		short, _ := strconv.ParseFloat(strconv.FormatFloat(nearest, 'g', 3, 64), 64)
		example.At = append(example.At, short)
	}
	example.Count, example.Err = analyze.NewEvaluator(m).Count(m.InnerPoint(plan.Rationals(example.At)))
	if errors.Is(example.Err, runtime.ErrDomain) || errors.Is(example.Err, runtime.ErrDegenerate) {
		return example, nil
	}
	return example, example.Err
}
