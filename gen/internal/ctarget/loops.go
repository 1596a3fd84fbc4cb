package ctarget

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/poly"
	"github.com/rootgen/rootgen/gen/internal/plan"
)

// The kinds of step in Horner's rule, as the template describes them.
const (
	start = iota
	multiplyAdd
	multiply
	join
	kinds
)

// loops is plans as tables, for C that evaluates them in one format with running error bounds.
// Its exported members are for the templates.
type loops struct {
	format
	Prefix string
	Plans  []*loopPlan
	Steps  []int
	Depth  int // of the stack of sums

	roundedInputs bool // each may err by 2u of itself
	scales        []int
	coefficients  []float64
	starts        [][]int        // of each polynomial, and the end: a first step and a first coefficient
	numbers       map[string]int // of the polynomials, which plans share
	entries       []int
	MaxSize       int // of a matrix
}

// A loopPlan is one plan's part of the tables.
type loopPlan struct {
	*loops
	*plan.Plan
	Method          string
	tests, matrices [][]int
}

func newLoops(box plan.Box, f format, prefix string) *loops {
	l := &loops{format: f, Prefix: prefix, scales: box.Scales(), starts: [][]int{{0, 0}}, numbers: map[string]int{}}
	for v, scale := range l.scales {
		l.scales[v] = min(max(scale, -f.precision.Emax/2), f.precision.Emax/2)
	}
	return l
}

// add appends a plan, to be tried where the earlier ones are undecided.
func (l *loops) add(method string, p *plan.Plan) {
	added := &loopPlan{loops: l, Plan: p, Method: method}
	for _, t := range p.Tests {
		rules := 0
		for i, sign := range []int{1, -1} {
			if !t.Assumed.Has(sign) {
				rules |= 1 << (2 * i)
			} else if !t.Needed.Has(sign) {
				rules |= 2 << (2 * i)
			}
		}
		added.tests = append(added.tests, []int{l.polynomial(p.Values[t.Value]), rules})
	}
	for _, m := range p.Matrices {
		added.matrices = append(added.matrices, []int{len(l.entries), len(m.Entries), m.Weight})
		l.MaxSize = max(l.MaxSize, len(m.Entries))
		for i, row := range m.Entries {
			for _, e := range row[:i+1] {
				if l.entries = append(l.entries, 2*l.polynomial(p.Values[e.Value])); e.Negated {
					l.entries[len(l.entries)-1]++
				}
			}
		}
	}
	l.Plans = append(l.Plans, added)
}

// polynomial returns the number of a value, which it adds to the tables if it is new.
func (l *loops) polynomial(v plan.Value) int {
	key := fmt.Sprint(v.Shift, v.Poly)
	if _, ok := l.numbers[key]; !ok {
		l.numbers[key], v = len(l.numbers), v.Scaled(l.scales)
		l.horner(v, v.Poly, 1)
		l.starts = append(l.starts, []int{len(l.Steps), len(l.coefficients)})
	}
	return l.numbers[key]
}

// horner adds the steps for p, a part of value, with depth sums on the stack once it has started.
func (l *loops) horner(value plan.Value, p poly.Poly, depth int) {
	if p.IsConst() {
		l.Steps, l.Depth = append(l.Steps, start), max(l.Depth, depth)
		l.coefficients = append(l.coefficients, l.nearest(value.Coef(p.Lead())))
		return
	}
	v := slices.IndexFunc(p.Terms()[0].Exp, func(e int) bool { return e > 0 })
	coeffs := p.Coeffs(v)
	l.horner(value, coeffs[len(coeffs)-1], depth)
	for _, c := range slices.Backward(coeffs[:len(coeffs)-1]) {
		switch {
		case c.IsZero():
			l.Steps = append(l.Steps, kinds*v+multiply)
		case c.IsConst():
			l.Steps = append(l.Steps, kinds*v+multiplyAdd)
			l.coefficients = append(l.coefficients, l.nearest(value.Coef(c.Lead())))
		default:
			l.horner(value, c, depth+1)
			l.Steps = append(l.Steps, kinds*v+join)
		}
	}
}

// storage is the narrowest format that holds every coefficient exactly, as a normal number.
func (l *loops) storage() format {
	if slices.ContainsFunc(l.coefficients, func(c float64) bool {
		return !math.IsInf(c, 0) && c != 0 && (float64(float32(c)) != c || math.Abs(c) < 0x1p-126)
	}) {
		return l.format
	}
	return single
}

// tableBytes is about what the tables take in memory.
func (l *loops) tableBytes() int {
	return len(l.Steps) + len(l.coefficients)*(l.storage().precision.Bits+11)/32*4 + 4*len(l.starts) + 2*len(l.entries)
}

func (l *loops) CoefficientType() string { return l.storage().Type }

func (l *loops) CoefficientList() string {
	storage, items := l.storage(), make([]string, len(l.coefficients))
	for i, c := range l.coefficients {
		// One that the format cannot hold leaves its polynomial undecided.
		if items[i] = "INFINITY"; math.Abs(c) < math.Ldexp(1, storage.precision.Emax+2) {
			items[i] = storage.literal(c)
		}
	}
	return initialiser(1, items)
}

func (l *loops) ScaleList() string {
	items := slices.Repeat([]string{"0"}, l.Width())
	for v, scale := range l.scales {
		items[v] = l.power(-scale)
	}
	return strings.Join(items, ", ")
}

func (l *loopPlan) VoteList() string {
	var items []string
	for _, v := range l.Votes {
		var set uint64
		for _, test := range v.Tests {
			set |= 1 << test
		}
		items = append(items, fmt.Sprintf("{%#xu,%d}", set, v.Weight))
	}
	return initialiser(2, items)
}

func (l *loopPlan) SetType() string {
	if len(l.Tests) > 32 {
		return "uint64_t"
	}
	return "uint32_t"
}

func (l *loops) MaxTriangle() int      { return l.MaxSize * (l.MaxSize + 1) / 2 }
func (l *loops) Params() int           { return len(l.scales) }
func (l *loops) Width() int            { return max(1, len(l.scales)) }
func (l *loops) StepType() string      { return unsignedType(kinds * len(l.scales)) }
func (l *loops) IndexType() string     { return unsignedType(2 * len(l.Steps)) }
func (l *loops) StepList() string      { return initialiser(1, decimals(l.Steps)) }
func (l *loops) StartList() string     { return initialiser(1, braced(l.starts)) }
func (l *loops) EntryList() string     { return initialiser(1, decimals(l.entries)) }
func (l *loopPlan) TestList() string   { return initialiser(2, braced(l.tests)) }
func (l *loopPlan) MatrixList() string { return initialiser(2, braced(l.matrices)) }

// The constants of the error bounds. With u = 2^-Bits and η = 2^-Emax, a rounding errs by at most u
// times its result, or by η if it underflows or is flushed.

// Unit is u(1 + 2^-5). A running error passes four roundings a step, each of which may shrink it by u,
// along a chain of at most degree + parameters steps; so the excess covers chains of 2^16 steps.
//
// A rounded input adds 2u |a x| to a step, which is charged u |a x| already, and lets an inherited error grow
// by 2u of itself, or by 2^-7 along a chain. Four times the unit covers both.
func (l *loops) Unit() string {
	if l.roundedInputs {
		return l.literal(math.Ldexp(1+0x1p-5, 2-l.precision.Bits))
	}
	return l.literal(math.Ldexp(1+0x1p-5, -l.precision.Bits))
}

// StepUnderflow is 4η/u, for the product, the sum and the error's own product.
func (l *loops) StepUnderflow() string { return l.power(2 + l.precision.Bits - l.precision.Emax) }

// InputUnderflow is ξ/u, where ξ bounds the error of a scaled parameter: η before scaling, or after.
func (l *loops) InputUnderflow() string {
	return l.power(l.precision.Bits - l.precision.Emax - slices.Min(append([]int{0}, l.scales...)))
}

// Floor, about η^0.55, is the least error of a value, and so the least f_i². Underflow changes entry (i, j)
// by at most nη(2/Floor + √(PivotLimit/(γ Floor))) f_i f_j, which is below 2^-40 f_i f_j for n <= 256.
func (l *loops) Floor() string      { return l.power(-l.precision.Emax * 11 / 20) }
func (l *loops) PivotLimit() string { return l.power(l.precision.Emax * 3 / 10) }

// Margin leaves an eighth for the certificate's own roundings, of which a chain has at most 2(n+4)² for n <= 256 rows.
func (l *loops) Margin() string { return l.literal(0.875) }
