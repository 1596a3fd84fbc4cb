package gotarget

import (
	"fmt"
	"slices"
	"strings"

	"github.com/dave/jennifer/jen"

	"github.com/rootgen/rootgen/analyze/program"
)

// A trackerView has the runtime's tables for Track, and the sizes of its memory.
type trackerView struct {
	*program.Tracker
	unknowns  int
	monomials [][2]int
	starts    []int
	terms     [][2]int
}

func newTrackerView(t *program.Tracker, unknowns int) *trackerView {
	v, numbers := &trackerView{Tracker: t, unknowns: unknowns, starts: []int{0}}, map[string]int{}
	var number func(exponents []int) int
	number = func(exponents []int) int {
		last := slices.IndexFunc(exponents, func(e int) bool { return e > 0 })
		if name := fmt.Sprint(exponents); last >= 0 && numbers[name] == 0 {
			lower := slices.Clone(exponents)
			lower[last]--
			parent := number(lower)
			v.monomials = append(v.monomials, [2]int{parent, last})
			numbers[name] = len(v.monomials)
		}
		return numbers[fmt.Sprint(exponents)]
	}
	for _, p := range slices.Concat(t.Equations, t.Jacobian, t.Syzygies, t.Constraints) {
		for _, m := range p {
			v.terms = append(v.terms, [2]int{m.Coefficient, number(m.Exponents)})
		}
		v.starts = append(v.starts, len(v.terms))
	}
	return v
}

func (v *trackerView) syzygyRows() int { return len(v.Syzygies) / max(1, len(v.Equations)-v.Circles) }

// Memory returns the members of a pursuit.
func (v *trackerView) Memory() string {
	rows, width := max(len(v.Equations), v.syzygyRows()), max(v.unknowns, len(v.Equations)-v.unknowns)
	return fmt.Sprintf("coefs: make([]pairBall, %d), powers: make([]estimate, %d), precise: make([]doubleWord, %[2]d),\n"+
		"matrix: make([]estimate, %d), work: make([]float64, %d), inverse: make([]float64, %d),\nvector: make([]float64, %d), chosen: make([]int, %[6]d)",
		v.Coefficients.Unknowns, 1+len(v.monomials), rows*width, (rows+width+2)*width, width*width, rows)
}

func (v *trackerView) literal() jen.Code {
	list := func(count int, item func(int) string) string {
		var text strings.Builder
		for i := range count {
			if i%12 == 0 {
				text.WriteString("\n")
			}
			text.WriteString(item(i) + ", ")
		}
		return "{" + text.String() + "\n}"
	}
	pairs := func(all [][2]int) string {
		return list(len(all), func(i int) string { return fmt.Sprintf("{%d, %d}", all[i][0], all[i][1]) })
	}
	return jen.Id("tracker").Values(jen.Line().Id("coefficients").Op(":").Add(stringLines(v.Coefficients.Encode(false).Text())),
		jen.Line().Op(fmt.Sprintf("unknowns: %d, equations: %d, circles: %d, syzygies: %d,\nmonomials: [][2]int32%s,\nstarts: []int32%s,\nterms: [][2]int32%s,\nsigns: []signSet%s,\nroots: [][2]int%s,\n",
			v.unknowns, len(v.Equations), v.Circles, v.syzygyRows(), pairs(v.monomials),
			list(len(v.starts), func(i int) string { return fmt.Sprint(v.starts[i]) }), pairs(v.terms),
			list(len(v.Signs), func(i int) string { return fmt.Sprint(int(v.Signs[i])) }), pairs(v.Roots))))
}
