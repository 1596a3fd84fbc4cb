package gen

import (
	"fmt"
	"strings"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/gen/internal/tiers"
)

// tierNames describes each tier in a line.
func tierNames(source *plan.Source, t *tiers.Tiers, firmware bool) []string {
	var names []string
	if len(t.Box) == 0 {
		names = append(names, "constant: the model has no parameters")
	}
	if t.Cells != nil {
		names = append(names, fmt.Sprintf("table: %d bytes of certified cells; decides about %.2f%% of the typical box",
			t.Cells.Bytes(), 100*t.CellsShare))
	}
	if t.Outer != nil {
		names = append(names, fmt.Sprintf("table: %d bytes of cells outside the typical box; decides about %.2f%% of the rest of a box %d times as wide",
			t.Outer.Bytes(), 100*t.OuterShare, plan.Outskirts))
	}
	if t.Program != nil {
		names = append(names, fmt.Sprintf("straight line: %s and %s; decides about %.2f%% of the typical box",
			counted(t.Program.Arithmetic(), "operation"), counted(len(t.Program.Checks), "check"), 100*t.ProgramShare))
	}
	if t.Thresholds != nil {
		names = append(names, fmt.Sprintf("table: %d bytes of exact thresholds; decides every float64 that has a count", t.Thresholds.Bytes()))
	}
	for _, p := range t.Loops {
		names = append(names, fmt.Sprintf("loops in float64, then double-double: %s, in %s and %s",
			counted(p.Terms(), "term"), counted(len(p.Tests), "sign test"), counted(len(p.Matrices), "form")))
	}
	for _, p := range t.Planes {
		names = append(names, fmt.Sprintf("where %s: %s", p.Describe(source.Model.ParamNames()), planeTiers(p)))
	}
	if firmware {
		return names
	}
	return append(names, "exact: signatures of integer matrices, for boundaries and extreme magnitudes",
		"solver: the equations at the point itself, where the analysis does not hold ("+counted(len(source.Analysis.Guard), "guard polynomial")+")")
}

func planeTiers(p tiers.Plane) string {
	var parts []string
	if p.Source == nil {
		parts = append(parts, "a constant")
	}
	if bytes := p.TableBytes(); bytes > 0 {
		parts = append(parts, fmt.Sprintf("a table of %d bytes", bytes))
	}
	if p.Program != nil {
		parts = append(parts, "a straight line of "+counted(p.Program.Arithmetic(), "operation"))
	}
	for _, loops := range p.Loops {
		parts = append(parts, "loops over "+counted(loops.Terms(), "term"))
	}
	return strings.Join(parts, ", then ")
}

func report(m *analyze.Model, complex, maxCount int, tierNames []string) string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s: %s, %s at generic values, MaxCount %d\n", m.File,
		counted(len(m.Params), "parameter"), counted(complex, "complex solution"), maxCount)
	for _, name := range tierNames {
		fmt.Fprintf(&text, "  %s\n", name)
	}
	return text.String()
}

func counted(n int, thing string) string {
	if n == 1 {
		return "1 " + thing
	}
	return fmt.Sprintf("%d %ss", n, thing)
}
