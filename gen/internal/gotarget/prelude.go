package gotarget

import (
	"github.com/dave/jennifer/jen"

	"github.com/rootgen/rootgen/gen/internal/asm"
	"github.com/rootgen/rootgen/gen/internal/prelude"
)

// A preludeView is the ladder that serves to "count" or to "solve".
type preludeView struct {
	*prelude.Ladder
	Verb string
}

// Preludes returns those that the package has.
func (v *view) Preludes() (list []preludeView) {
	if v.Counting != nil && v.Counting.Prelude != nil {
		list = append(list, preludeView{v.Counting.Prelude, "count"})
	}
	if v.Solving != nil && v.Solving.Prelude != nil {
		list = append(list, preludeView{v.Solving.Prelude, "solve"})
	}
	return list
}

// GridSums returns the kernel that they share.
func (v *view) GridSums() asm.GridKernel {
	most := 0
	for _, p := range v.Preludes() {
		most = max(most, p.MaxLimbs)
	}
	return asm.GridSums(most)
}

func (v *view) declarePreludes(f *jen.File) {
	for _, p := range v.Preludes() {
		f.Comment(p.Verb + "Prelude is the same program, with its sums in batches of four. See preludeRun.")
		f.Var().Id(p.Verb + "Prelude").Op("=").Id("prelude").Values(jen.Dict{
			jen.Id("Steps"):     stringLines(p.Steps),
			jen.Id("Constants"): jen.Index().Float64().Add(list(p.Constants, literal)),
			jen.Id("MaxLimbs"):  jen.Lit(p.MaxLimbs),
			jen.Id("Registers"): jen.Lit(p.Registers),
			jen.Id("Rest"):      stringLines(string(p.Rest)),
		})
	}
}
