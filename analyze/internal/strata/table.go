package strata

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/notation"
	"github.com/rootgen/rootgen/analyze/poly"
)

// Infinite is the count where there are infinitely many real solutions.
const Infinite = notation.Infinite

// A Table gives the number of real solutions at every point of the domain.
type Table struct {
	Strata      []Stratum             `json:"strata"` // by rising count, Infinite last, and then by falling dimension
	Polynomials []notation.Polynomial `json:"polynomials"`

	// If signs alone describe the strata, Formulas join those of each count, and Cells are the same points as
	// cylinders. If not, there are neither, and the strata are the cylinders.
	Formulas []Formula `json:"formulas,omitempty"`
	Cells    []Stratum `json:"cells,omitempty"`
}

// A Formula tells, for people, exactly where in the domain a count is taken.
type Formula struct {
	Count int    `json:"count"`
	Text  string `json:"text"`
}

// A Stratum is the points of the domain that meet all its Conditions. They have one count.
// Strata of the same count may overlap.
type Stratum struct {
	Count      int         `json:"count"`
	Dimension  int         `json:"dimension"`
	Formula    string      `json:"formula"` // Conditions, for people
	Conditions []Condition `json:"conditions"`
	Sample     []Number    `json:"sample"`
}

// A Number is the value of one parameter, given those of the earlier ones. If Root is 0 it is Lo and Hi.
// Otherwise it is the Root-th distinct real root, from 1 upwards, of the named Polynomial in that parameter,
// and lies between Lo and Hi, which are nil if it depends on the earlier values.
type Number struct {
	Polynomial string   `json:"polynomial,omitempty"`
	Root       int      `json:"root,omitempty"`
	Lo         *big.Rat `json:"lo,omitempty"`
	Hi         *big.Rat `json:"hi,omitempty"`
}

// A Condition says that a sign is among Signs: if Root is 0 that of the named Polynomial, and otherwise
// that of parameter number Param minus the Number. It is false where there is no such root.
type Condition struct {
	Signs poly.Signs `json:"signs"`
	Param int        `json:"param"`
	Number
}

// newTable words pieces in the parameters' own order and names. Those by signs are nil if there are none.
func (s *space) newTable(bySigns, cells []piece, params []string) *Table {
	w, table := wording{s, params, notation.NewGlossary(params, 0, "B")}, &Table{}
	w.glossary.Inline = notation.ShortLength
	if bySigns == nil {
		table.Strata = w.strata(cells)
	} else {
		table.Strata = w.strata(bySigns)
		table.Cells = w.strata(cells)
	}
	if table.Polynomials = w.glossary.Polynomials; bySigns != nil {
		for _, c := range table.cases(params) {
			table.Formulas = append(table.Formulas, Formula{c.Count, c.Where.String()})
		}
	}
	return table
}

type wording struct {
	*space
	params   []string
	glossary *notation.Glossary
}

func (w wording) strata(pieces []piece) []Stratum {
	slices.SortStableFunc(pieces, func(a, b piece) int {
		return cmp.Or(cmp.Compare(uint(a.count), uint(b.count)), b.dimension-a.dimension)
	})
	strata := []Stratum{}
	for _, p := range pieces {
		stratum := Stratum{Count: p.count, Dimension: p.dimension, Sample: []Number{}}
		stratum.Conditions, stratum.Formula = w.conditions(p.tests)
		for _, c := range slices.Backward(p.sample.Coordinates(sampleBits)[w.unknowns:]) {
			number := Number{Root: c.Root, Lo: c.Lo, Hi: c.Hi}
			if c.Root > 0 {
				number.Polynomial = w.name(c.Poly)
			}
			stratum.Sample = append(stratum.Sample, number)
		}
		strata = append(strata, stratum)
	}
	return strata
}

func (w wording) name(p poly.Poly) string {
	entry, _ := w.glossary.Add(p.Rename(len(w.params), w.toParam))
	return entry.Name
}

func (w wording) conditions(tests []test) (conditions []Condition, formula string) {
	conditions = []Condition{}
	var words []notation.Comparison
	for _, t := range tests {
		param := w.toParam[t.Main]
		if t.root == nil {
			inParams := poly.Constraint{Poly: t.Rename(len(w.params), w.toParam), Signs: t.Signs}
			entry, negated := w.glossary.Add(inParams.Poly)
			if negated {
				t.Signs = t.Signs.Flip()
			}
			conditions = append(conditions, Condition{t.Signs, param, Number{Polynomial: entry.Name}})
			words = append(words, w.glossary.Compare(inParams))
			continue
		}
		root := Number{Polynomial: w.name(t.Poly), Root: t.root.Index + 1}
		if t.IsUnivariate() {
			c := t.root.Coordinates(sampleBits)[t.Main]
			root.Lo, root.Hi = c.Lo, c.Hi
		}
		conditions = append(conditions, Condition{t.Signs, param, root})
		words = append(words, notation.Comparison{Left: notation.Name(w.params[param]), Signs: t.Signs, Right: notation.Name(notation.Root(root.Polynomial, root.Root, root.Lo))})
	}
	return conditions, notation.And(words)
}

// Locate returns the strata whose conditions hold at a point. For a point of the domain there is at
// least one, and they have one count.
func (t *Table) Locate(point []*big.Rat) []Stratum {
	polys := map[string]poly.Poly{}
	for _, p := range t.Polynomials {
		polys[p.Name] = p.Poly
	}
	roots := map[string][]*poly.Root{}
	fails := func(c Condition) bool {
		switch x := point[c.Param]; {
		case c.Root == 0:
			return !c.Signs.Has(polys[c.Polynomial].Sign(point))
		case c.Lo != nil && x.Cmp(c.Lo) == x.Cmp(c.Hi):
			return !c.Signs.Has(x.Cmp(c.Lo))
		}
		if _, ok := roots[c.Polynomial]; !ok {
			fibre := polys[c.Polynomial]
			for v := 0; v < c.Param && !fibre.IsZero(); v++ {
				fibre = fibre.At(v, point[v])
			}
			roots[c.Polynomial], _ = poly.RealRoots(context.Background(), fibre)
		}
		all := roots[c.Polynomial]
		return c.Root > len(all) || !c.Signs.Has(-all[c.Root-1].CmpRat(point[c.Param]))
	}
	return slices.DeleteFunc(slices.Clone(t.Strata), func(s Stratum) bool { return slices.ContainsFunc(s.Conditions, fails) })
}
