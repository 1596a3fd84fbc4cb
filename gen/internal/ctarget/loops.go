package ctarget

import (
	"fmt"
	"math"
	"math/big"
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
	Prefix  string
	Plans   []*loopPlan
	Steps   []int
	Depth   int  // of the stack of sums
	InPairs bool // polynomials are evaluated in two words

	roundedInputs      bool // each may err by 2u of itself
	scales             []int
	coefficients, lows []float64      // each low is what rounding took from a coefficient, rounded
	starts             [][]int        // of each polynomial, and the end: a first step and a first coefficient
	numbers            map[string]int // of the polynomials, which plans share
	entries            []int
	MaxSize            int // of a matrix
}

// A loopPlan is one plan's part of the tables.
type loopPlan struct {
	*loops
	*plan.Plan
	Method, Suffix  string
	tests, matrices [][]int
}

func newLoops(box plan.Box, f format, prefix string) *loops {
	l := &loops{format: f, Prefix: prefix, scales: box.Scales(), starts: [][]int{{0, 0}}, numbers: map[string]int{}}
	for v, scale := range l.scales {
		l.scales[v] = min(max(scale, -f.precision.Emax/2), f.precision.Emax/2)
	}
	return l
}

// add appends a plan whose variables are the given parameters.
func (l *loops) add(method, suffix string, p *plan.Plan, params []int) *loopPlan {
	added := &loopPlan{loops: l, Plan: p, Method: method, Suffix: suffix}
	polynomial := func(k int) int {
		return l.polynomial(plan.Value{Poly: p.Values[k].Poly.Rename(len(l.scales), params), Shift: p.Values[k].Shift})
	}
	for _, t := range p.Tests {
		rules := 0
		for i, sign := range []int{1, -1} {
			if !t.Assumed.Has(sign) {
				rules |= 1 << (2 * i)
			} else if !t.Needed.Has(sign) {
				rules |= 2 << (2 * i)
			}
		}
		added.tests = append(added.tests, []int{polynomial(t.Value), rules})
	}
	for _, m := range p.Matrices {
		added.matrices = append(added.matrices, []int{len(l.entries), len(m.Entries), m.Weight})
		l.MaxSize = max(l.MaxSize, len(m.Entries))
		for i, row := range m.Entries {
			for _, e := range row[:i+1] {
				if l.entries = append(l.entries, 2*polynomial(e.Value)); e.Negated {
					l.entries[len(l.entries)-1]++
				}
			}
		}
	}
	l.Plans = append(l.Plans, added)
	return added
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
		l.addCoefficient(value.Coef(p.Lead()))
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
			l.addCoefficient(value.Coef(c.Lead()))
		default:
			l.horner(value, c, depth+1)
			l.Steps = append(l.Steps, kinds*v+join)
		}
	}
}

func (l *loops) addCoefficient(exact *big.Float) {
	high, low := l.nearest(exact), 0.0
	if math.Abs(high) < math.Ldexp(1, l.precision.Emax+2) {
		low = l.nearest(new(big.Float).SetPrec(exact.Prec()).Sub(exact, big.NewFloat(high)))
	}
	l.coefficients, l.lows = append(l.coefficients, high), append(l.lows, low)
}

// HasLows reports whether the coefficients need a second table.
func (l *loops) HasLows() bool {
	return l.InPairs && slices.ContainsFunc(l.lows, func(low float64) bool { return low != 0 })
}

func (l *loops) LowList() string {
	items := make([]string, len(l.lows))
	for i, low := range l.lows {
		items[i] = l.literal(low)
	}
	return initialiser(1, items)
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
	size := (l.storage().precision.Bits + 11) / 32 * 4
	if l.HasLows() {
		size *= 2
	}
	return len(l.Steps) + len(l.coefficients)*size + 4*len(l.starts) + 2*len(l.entries)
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
