package gen

import (
	"context"

	"github.com/rootgen/rootgen/gen/internal/ctarget"
	"github.com/rootgen/rootgen/gen/internal/plan"
)

func generateC(ctx context.Context, source *plan.Source, options Options) (*Output, error) {
	options.Progress("straight-line program", 0)
	files, report, err := ctarget.Files(ctx, source, options.Package, options.Optimize == "size")
	if err != nil {
		return nil, err
	}
	return &Output{Files: files, Report: report, allowsRounding: source.Model.Inputs != nil}, ctx.Err()
}
