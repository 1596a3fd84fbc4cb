package gen

import (
	"context"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen/internal/ctarget"
)

func generateC(ctx context.Context, result *analyze.Result, options Options) (*Output, error) {
	options.Progress("straight-line program", 0)
	files, report, err := ctarget.Files(ctx, result, ctarget.Options{Name: options.Package, Small: options.Optimize == "size", Solve: options.Solve})
	if err != nil {
		return nil, err
	}
	return &Output{Files: files, Report: report, allowsRounding: result.Model.Inputs != nil}, ctx.Err()
}
