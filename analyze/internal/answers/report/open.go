package report

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rootgen/rootgen/analyze/internal/classify"
	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/poly"
)

// An opening makes the sheet of the open regions.
type opening struct {
	Source
	variables []string
	style     notation.Style
	used      map[string]bool // what the sheet must define
	inline    map[string]notation.Sum
	ranges    []interval // if they stand for the formulas
}

// openSheet returns the formulas of the open regions. If guarded, it also defines all that they need to be
// non-zero; otherwise it only names that.
func (s Source) openSheet(style notation.Style, guarded bool) notation.Sheet {
	o := opening{Source: s, variables: s.variables(), style: style, used: classify.UsedNames(s.Formulas, s.Matrices)}
	if style == notation.Brief {
		if list := s.intervals(); list != nil {
			o.useIntervals(list)
		}
	}
	o.chooseInline()
	sheet := notation.Sheet{Variables: o.variables}
	for _, name := range o.excluded() {
		sheet.Excluded = append(sheet.Excluded, o.written(name))
		o.used[name] = o.used[name] || guarded
	}
	for _, count := range s.Counts {
		sheet.Cases = append(sheet.Cases, notation.Case{Count: count, Where: o.formula(count), Samples: o.samples(count)})
	}
	sheet.Definitions = slices.Concat(o.polynomials(), o.matrices(), o.signChanges())
	return sheet
}

// chooseInline picks the polynomials that need no name: the short ones, and a fairly short one that is the only other.
func (o *opening) chooseInline() {
	o.inline = map[string]notation.Sum{}
	var longer []classify.Polynomial
	for _, p := range o.Polynomials {
		if p.IsShort() || p.Name == p.Text {
			o.inline[p.Name] = notation.Expanded(p.Poly, o.variables)
		} else if o.used[p.Name] {
			longer = append(longer, p)
		}
	}
	if len(longer) == 1 && len(o.used) == 1 && o.ranges == nil && longer[0].Text != "" && len(longer[0].Text) <= notation.InlineLength {
		o.inline[longer[0].Name] = notation.Expanded(longer[0].Poly, o.variables)
	}
}

func (o *opening) written(name string) notation.Sum {
	if sum, ok := o.inline[name]; ok {
		return sum
	}
	return notation.Name(name)
}

// excluded returns the names off whose zeros the formulas hold: the boundaries, and the minors whose sign changes count.
func (o *opening) excluded() (names []string) {
	closed := slices.ContainsFunc(o.Model.Assumptions, func(c poly.Constraint) bool { return c.Signs.Has(0) })
	for _, p := range o.Polynomials {
		if p.Role != classify.MinorFactor && p.Role != classify.Relation && (p.Role != classify.Assumption || closed) {
			names = append(names, p.Name)
		}
	}
	for _, matrix := range o.Matrices {
		for k, minor := range matrix.Minors {
			for _, f := range minor.Factors {
				if (k == len(matrix.Minors)-1 || o.used[matrix.Name] && f.Power%2 == 1) && !slices.Contains(names, f.Name) {
					names = append(names, f.Name)
				}
			}
		}
	}
	return names
}

// formula returns nil if there is none. One that always holds names the exceptions, if they are few and short.
func (o *opening) formula(count int) notation.Formula {
	const fewExceptions = 3
	if o.ranges != nil {
		return o.union(count)
	}
	i := slices.IndexFunc(o.Formulas, func(f classify.Formula) bool { return f.Count == count })
	if i < 0 {
		return nil
	}
	conjunctions, excluded := classify.Conjunctions(o.Formulas[i], o.variables, o.written), o.excluded()
	if len(conjunctions) == 1 && conjunctions[0] == nil && len(excluded) <= fewExceptions &&
		!slices.ContainsFunc(excluded, func(name string) bool { return o.inline[name] == nil }) {
		for _, name := range excluded {
			conjunctions[0] = append(conjunctions[0], notation.Against0(o.inline[name], poly.Negative|poly.Positive))
		}
	}
	return notation.AnyOf(conjunctions)
}

func (o *opening) samples(count int) (samples []string) {
	for _, region := range o.Regions {
		if region.Count == count && len(region.Sample) > 0 && (o.style == notation.Termwise || samples == nil) {
			values := o.Model.UserNames()
			for v, x := range region.Sample {
				values[v] += "=" + x.RatString()
			}
			samples = append(samples, strings.Join(values, " "))
		}
	}
	return samples
}

func (o *opening) polynomials() []notation.Definition {
	var named []notation.Polynomial
	var parts, known []poly.Poly
	for _, p := range o.Polynomials {
		if parts = append(parts, p.Poly); o.used[p.Name] {
			known = append(known, p.Poly)
		}
		if o.used[p.Name] && o.inline[p.Name] == nil {
			named = append(named, notation.Polynomial{Name: p.Name, Poly: p.Poly})
		}
	}
	return notation.Define(named, o.variables, parts, known, o.style)
}

// matrices defines those whose unexpanded minors are used.
func (o *opening) matrices() (definitions []notation.Definition) {
	for i, matrix := range o.Matrices {
		d, n := notation.Definition{Name: matrix.Name}, len(matrix.Minors)
		for k := 1; k <= n; k++ {
			if o.used[notation.Minor(matrix.Name, k)] {
				d.Sizes = append(d.Sizes, k)
			}
		}
		if d.Sizes == nil {
			continue
		}
		if o.Forms == nil {
			d.Summary = "a matrix that was not expanded in time"
		} else if d.Matrix = o.entries(o.form(i)); d.Matrix == nil {
			d.Summary = fmt.Sprintf("a matrix of size %d (see --expand)", n)
		}
		definitions = append(definitions, d)
	}
	return definitions
}

// entries returns nil if they are too long for the style.
func (o *opening) entries(matrix [][]poly.Poly) [][]notation.Sum {
	rows, left := make([][]notation.Sum, len(matrix)), 2*notation.ReadableLength
	for i, row := range matrix {
		for _, entry := range row {
			if rows[i] = append(rows[i], notation.Expanded(entry, o.variables)); o.style != notation.Brief {
				continue
			}
			if left -= len(rows[i][len(rows[i])-1].String()); left < 0 {
				return nil
			}
		}
	}
	return rows
}

func (o *opening) signChanges() (definitions []notation.Definition) {
	for i, matrix := range o.Matrices {
		if !o.used[matrix.Name] {
			continue
		}
		d := notation.Definition{Name: classify.ChangesName(i, o.variables), Changes: []notation.Sum{notation.Product(1)}}
		for _, minor := range matrix.Minors {
			product := notation.Product(minor.Sign)
			for _, name := range minor.OddFactors() {
				product = product.Times(o.written(name))
			}
			d.Changes = append(d.Changes, product)
		}
		isRepeat := func(a, b notation.Sum) bool { return a.String() == b.String() }
		if shorter := slices.CompactFunc(slices.Clone(d.Changes), isRepeat); len(shorter) > 1 {
			d.Changes = shorter
		}
		definitions = append(definitions, d)
	}
	return definitions
}
