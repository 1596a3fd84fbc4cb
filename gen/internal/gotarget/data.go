package gotarget

import (
	"fmt"
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/gen/internal/plan"
	"github.com/rootgen/rootgen/gen/internal/table"
)

const lineWidth = 110

const exactDataComment = `exactCounter counts in integer arithmetic, at the points that floating point cannot prove.

Its string is data, not code: a list of whole numbers in base 36, with spaces between them. They are the
exponents and coefficients of polynomials: first the model's relations, as the package comment has them, and
then any matrices that rootgen derived, whose signatures give the count. It is read at first use, by decodeProblem.`

// dataFile declares the tables that the runtime's code reads. The linker lays them out, so they cost
// nothing at start-up.
func (v *view) dataFile() ([]byte, error) {
	f := jen.NewFile(v.Package)
	f.HeaderComment(v.Header)
	if !v.Firmware {
		for line := range strings.Lines(exactDataComment) {
			f.Comment(strings.TrimSpace(line))
		}
		f.Var().Id("exactCounter").Op("=").Id("newCounter").Call(stringLines(v.ExactData))
	}
	v.declareRuns(f)
	v.declarePreludes(f)
	v.declareTables(f)
	for _, p := range v.Planes {
		p.declareTables(f)
	}
	var source strings.Builder
	f.NoFormat = true // all files are formatted together
	err := f.Render(&source)
	return []byte(source.String()), err
}

func (v *view) declareTables(f *jen.File) {
	declare := func(name string, value jen.Code) { f.Var().Id(name + v.Suffix).Op("=").Add(value) }
	if v.Thresholds != nil {
		declare("thresholds", thresholdTable(v.Thresholds))
	}
	for _, loop := range v.Loops {
		f.Var().Id("planOf" + loop.Name).Op("=").Add(floatPlan(loop.plan))
	}
	if v.BoundaryDegree > 0 {
		declare("boundary", boundaryTable(v.boundary, v.Box, v.BoundaryDegree, len(v.Crossed)))
	}
	if t := v.Cells; t != nil {
		declare("cellGrid", jen.Index(jen.Op("...")).Uint16().Add(list(t.Grid, decimal)))
		declare("cells", cellTable(t))
	}
	if v.Outer != nil {
		declare("outside", outerTable(v.Outer))
	}
}

func cellTable(t *table.Cells) jen.Code {
	return jen.Id("cellTable").Values(jen.Dict{
		jen.Id("params"):   jen.Lit(len(t.Axes)),
		jen.Id("gridBits"): jen.Lit(t.GridBits),
		jen.Id("blocks"):   jen.Index().Uint16().Add(list(t.Blocks, decimal)),
		jen.Id("planes"):   jen.Index().Uint64().Add(list(t.Planes, func(p uint64) string { return fmt.Sprintf("%#016x", p) })),
	})
}

func outerTable(t *table.Outer) jen.Code {
	var charts []jen.Code
	for _, chart := range t.Charts {
		charts = append(charts, jen.Values(jen.Dict{jen.Id("cells"): cellTable(chart), jen.Id("grid"): jen.Index().Uint16().Add(list(chart.Grid, decimal))}))
	}
	return jen.Id("outerTable").Values(jen.Dict{
		jen.Id("centres"): jen.Index(jen.Lit(3)).Float64().Add(list(t.Centres, literal)),
		jen.Id("scales"):  jen.Index(jen.Lit(3)).Float64().Add(list(t.Scales, literal)),
		jen.Id("origin"):  hexLiteral(t.Charts[0].Axes[0].Origin),
		jen.Id("stretch"): hexLiteral(t.Charts[0].Axes[0].Scale),
		jen.Id("charts"):  jen.Index().Id("outerChart").Values(charts...),
	})
}

func decimal[T int | uint16](x T) string { return strconv.Itoa(int(x)) }

// list prints the braces of a composite literal, with full lines.
func list[T any](items []T, print func(T) string) jen.Code {
	var lines []string
	for _, item := range items {
		word := print(item) + ","
		if last := len(lines) - 1; last >= 0 && len(lines[last])+len(word) < lineWidth {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	if len(lines) <= 1 {
		return jen.Op("{" + strings.Join(lines, "") + "}")
	}
	return jen.Op("{\n" + strings.Join(lines, "\n") + "\n}")
}

// stringLines prints a string in pieces. Long sums are bracketed in halves: tools recurse on them.
func stringLines(s string) jen.Code {
	width := lineWidth
	if strings.ContainsFunc(s, func(r rune) bool { return r < ' ' }) {
		width /= 4
	}
	var pieces []jen.Code
	for piece := range slices.Chunk([]byte(s), width) {
		pieces = append(pieces, jen.Op(strconv.QuoteToASCII(string(piece))))
	}
	if len(pieces) == 0 {
		return jen.Lit("")
	}
	const together = 64
	for len(pieces) > together {
		var groups []jen.Code
		for group := range slices.Chunk(pieces, together) {
			groups = append(groups, jen.Parens(joined(group, "+", 1)))
		}
		pieces = groups
	}
	return joined(pieces, "+", 1)
}

func thresholdTable(t *table.Thresholds) jen.Code {
	return jen.Id("thresholdTable").Values(jen.Dict{
		jen.Id("ends"):   jen.Index().Float64().Add(list(t.Ends, literal)),
		jen.Id("counts"): jen.Index().Int32().Add(list(t.Counts, decimal)),
		jen.Id("gaps"):   jen.Index().Float64().Add(list(t.Gaps, literal)),
	})
}

// coefficients returns the fields that valueTable and boundaryTable share.
func coefficients(values []plan.Value, box plan.Box, degree int) jen.Dict {
	var scales, coefs, lows []float64
	for _, k := range box.Scales() {
		scales = append(scales, math.Ldexp(1, -k))
	}
	starts := []int{0}
	for _, value := range values {
		scaled := value.Scaled(box.Scales())
		for _, t := range scaled.Poly.Terms() {
			exact := scaled.Coef(t.Coef)
			coef, _ := exact.Float64()
			low, _ := new(big.Float).SetPrec(exact.Prec()).Sub(exact, big.NewFloat(coef)).Float64()
			coefs, lows = append(coefs, coef), append(lows, low)
		}
		starts = append(starts, len(coefs))
	}
	fields := jen.Dict{
		jen.Id("scales"): jen.Index().Float64().Add(list(scales, literal)),
		jen.Id("limit"):  hexLiteral(math.Ldexp(1, 300/degree)),
		jen.Id("degree"): jen.Lit(degree),
		jen.Id("starts"): jen.Index().Int32().Add(list(starts, decimal)),
		jen.Id("coefs"):  jen.Index().Float64().Add(list(coefs, literal)),
	}
	if slices.ContainsFunc(lows, func(low float64) bool { return low != 0 }) {
		fields[jen.Id("lows")] = jen.Index().Float64().Add(list(lows, literal))
	}
	return fields
}

func floatPlan(p *plan.Plan) jen.Code {
	monomials := p.Monomials()
	var indices []int
	for _, value := range p.Values {
		for _, t := range value.Poly.Terms() {
			indices = append(indices, monomials.Index(t.Exp))
		}
	}
	values := coefficients(p.Values, p.Box, p.Degree())
	values[jen.Id("monomials")] = jen.Index().Uint16().Add(list(indices, decimal))
	values[jen.Id("products")] = jen.Index().Id("monomialProduct").Add(list(monomials.Products, func(m plan.Product) string {
		return fmt.Sprintf("{%d, %d}", m.Earlier, m.Param)
	}))
	return jen.Id("floatPlan").Values(jen.Dict{
		jen.Id("valueTable"): jen.Id("valueTable").Values(values),
		jen.Id("tests"):      jen.Index().Id("floatTest").Add(list(p.Tests, floatTest)),
		jen.Id("votes"):      jen.Index().Id("floatVote").Add(list(p.Votes, floatVote)),
		jen.Id("matrices"):   jen.Index().Id("floatMatrix").Add(list(p.Matrices, floatMatrix)),
		jen.Id("offset"):     jen.Lit(p.Offset),
		jen.Id("halvings"):   jen.Lit(p.Halvings),
	})
}

func floatTest(t plan.Test) string {
	text := fmt.Sprintf("{value: %d", t.Value)
	if t.Assumed != plan.AnySign {
		text += fmt.Sprintf(", outside: [2]bool{%t, %t}", !t.Assumed.Has(1), !t.Assumed.Has(-1))
	}
	if t.Needed != plan.AnySign {
		text += fmt.Sprintf(", vetoes: [2]bool{%t, %t}", !t.Needed.Has(1), !t.Needed.Has(-1))
	}
	return text + "}"
}

func floatVote(v plan.Vote) string {
	var tests uint64
	for _, test := range v.Tests {
		tests |= 1 << test
	}
	return fmt.Sprintf("{%d, %#b}", v.Weight, tests)
}

func floatMatrix(m plan.Matrix) string {
	var entries []int
	for i, row := range m.Entries {
		for _, e := range row[:i+1] {
			if entries = append(entries, e.Value); e.Negated {
				entries[len(entries)-1] = ^e.Value
			}
		}
	}
	return fmt.Sprintf("{%d, %d, %#v}", m.Weight, len(m.Entries), jen.Index().Int32().Add(list(entries, decimal)))
}

func boundaryTable(boundary []poly.Poly, box plan.Box, degree, planes int) jen.Code {
	var values []plan.Value
	var exponents []byte
	for _, p := range boundary {
		values = append(values, plan.Normalised(p, box.Scales(), plan.DoubleGrain))
		for _, t := range p.Terms() {
			for _, e := range t.Exp {
				exponents = append(exponents, byte(e))
			}
		}
	}
	fields := coefficients(values, box, degree)
	fields[jen.Id("exponents")] = stringLines(string(exponents))
	if planes > 0 {
		fields[jen.Id("planes")] = jen.Lit(planes)
	}
	return jen.Id("boundaryTable").Values(fields)
}
