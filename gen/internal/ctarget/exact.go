package ctarget

import (
	"fmt"
	"hash/crc32"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze"
	"github.com/rootgen/rootgen/analyze/poly"
)

// exactTables is a model as the exact C function reads it. Its exported members are for the template.
type exactTables struct {
	Prefix          string
	Params          int
	Checks          []check
	ModelChecks     int // how many come before those of the guard
	Forms           []form
	Offset, Divisor int
	Algebra         *algebra
	System          *systemTables

	model     *analyze.Model
	terms     []byte
	places    map[string]int // of polynomials in terms
	monomials [][]int
	rows      map[string]int // of monomials
	entries   [][]int        // each a place in terms and a lift

	radii  []*big.Int // no typical parameter is larger
	shapes []shape    // of the checks and forms
}

type (
	check struct {
		Entry, Signs int
		Otherwise    string
	}
	form struct{ First, Size, Weight int }

	algebra struct {
		Size, Trace int
		Tests       []check

		trace shape
		times []shape
	}
)

// newModelTables returns the tables that the solver needs.
func newModelTables(m *analyze.Model, prefix string) *exactTables {
	t := &exactTables{Prefix: prefix, model: m, Params: len(m.Params), places: map[string]int{}, rows: map[string]int{}, radii: radii(m)}
	t.addEntry(poly.Int(t.Params, 1), 0) // C has no empty arrays
	for _, c := range m.Assumptions {
		t.addCheck(c, prefix+"_DOMAIN")
	}
	for _, c := range m.Conditions {
		t.addCheck(c, "0")
	}
	t.ModelChecks, t.System = len(t.Checks), newSystemTables(m, t.place)
	return t
}

// newExactTables adds those of the analysis, if there is one.
func newExactTables(result *analyze.Result, prefix string) *exactTables {
	t, a := newModelTables(result.SolverModel(), prefix), result.Analysis
	if a == nil {
		return t
	}
	t.Offset, t.Divisor = a.Offset, a.Divisor
	for _, p := range a.Guard {
		t.addCheck(poly.Constraint{Poly: p, Signs: poly.Negative | poly.Positive}, prefix+"_UNDECIDED")
	}
	for _, f := range a.Forms {
		first, s := t.addSymmetric(f.Entries)
		t.Forms, t.shapes = append(t.Forms, form{first, len(f.Entries), f.Weight}), append(t.shapes, s)
	}
	if a.Algebra != nil && len(a.Algebra.Trace) > 0 {
		t.Algebra = &algebra{Size: len(a.Algebra.Trace)}
		t.Algebra.Trace, t.Algebra.trace = t.addSymmetric(a.Algebra.Trace)
		for _, test := range a.Algebra.Tests {
			first, s := t.addTimes(test.Times, t.Algebra.trace.degrees)
			t.Algebra.Tests = append(t.Algebra.Tests, check{Entry: first, Signs: int(test.Signs)})
			t.Algebra.times = append(t.Algebra.times, s)
		}
	}
	return t
}

func (t *exactTables) addCheck(c poly.Constraint, otherwise string) {
	t.Checks = append(t.Checks, check{len(t.entries), int(c.Signs), otherwise})
	s := shape{degrees: []int{0}, lift: max(0, c.Poly.TotalDegree()), magnitude: t.magnitude(c.Poly)}
	t.addEntry(c.Poly, s.lift)
	t.shapes = append(t.shapes, s)
}

// addSymmetric adds the lower triangle of m, with entry i, j lifted by d_i + d_j: a congruence.
func (t *exactTables) addSymmetric(m [][]poly.Poly) (first int, s shape) {
	first, s.degrees = len(t.entries), make([]int, len(m))
	for i, row := range m {
		s.degrees[i] = (row[i].TotalDegree() + 1) / 2
		for j, p := range row[:i] {
			s.degrees[i] = max(s.degrees[i], p.TotalDegree()-s.degrees[j])
		}
		for j, p := range row[:i+1] {
			t.addEntry(p, s.degrees[i]+s.degrees[j])
			s.magnitude = max(s.magnitude, t.magnitude(p))
		}
	}
	return first, s
}

// addTimes adds all of m, with entry i, j lifted by c + d_j - d_i, where d are the trace form's
// degrees. A product with that form is then lifted by c + d_i + d_j, a congruence again.
func (t *exactTables) addTimes(m [][]poly.Poly, degrees []int) (first int, s shape) {
	first, s.degrees = len(t.entries), degrees
	for i, row := range m {
		for j, p := range row {
			if !p.IsZero() {
				s.lift = max(s.lift, p.TotalDegree()+degrees[i]-degrees[j])
				s.magnitude = max(s.magnitude, t.magnitude(p))
			}
		}
	}
	for i, row := range m {
		for j, p := range row {
			t.addEntry(p, max(0, s.lift+degrees[j]-degrees[i]))
		}
	}
	return first, s
}

func (t *exactTables) addEntry(p poly.Poly, lift int) {
	t.entries = append(t.entries, []int{t.place(p), lift})
}

// place returns where p is in terms, to which it adds p if that is new.
func (t *exactTables) place(p poly.Poly) int {
	bytes := appendBase128(nil, big.NewInt(int64(len(p.Terms()))))
	for _, term := range p.Terms() {
		key := fmt.Sprint(term.Exp)
		if _, ok := t.rows[key]; !ok {
			t.rows[key], t.monomials = len(t.monomials), append(t.monomials, term.Exp)
		}
		coef := new(big.Int).Abs(term.Coef)
		if coef.Lsh(coef, 1); term.Coef.Sign() < 0 {
			coef.SetBit(coef, 0, 1)
		}
		bytes = appendBase128(appendBase128(bytes, big.NewInt(int64(t.rows[key]))), coef)
	}
	if _, ok := t.places[string(bytes)]; !ok {
		t.places[string(bytes)], t.terms = len(t.terms), append(t.terms, bytes...)
	}
	return t.places[string(bytes)]
}

func appendBase128(bytes []byte, n *big.Int) []byte {
	for start := 0; ; start += 7 {
		var digit byte
		for k := range 7 {
			digit |= byte(n.Bit(start+k)) << k
		}
		if start+7 >= n.BitLen() {
			return append(bytes, digit)
		}
		bytes = append(bytes, digit|128)
	}
}

// Seed is a hash of the model's polynomials, from which and the point the solver draws its primes.
func (t *exactTables) Seed() uint32 { return crc32.ChecksumIEEE(t.terms) }

// Width is the length of arrays with a place for each parameter.
func (t *exactTables) Width() int { return max(1, t.Params) }

func (t *exactTables) TermBytes() string  { return initialiser(1, decimals(t.terms)) }
func (t *exactTables) Exponents() string  { return initialiser(1, braced(t.monomials)) }
func (t *exactTables) Entries() string    { return initialiser(1, braced(t.entries)) }
func (t *exactTables) OffsetType() string { return unsignedType(len(t.terms)) }

func (t *exactTables) ExponentType() string { return typeOfAll(t.monomials) }

func (t *exactTables) LiftType() string {
	return unsignedType(slices.MaxFunc(t.entries, func(a, b []int) int { return a[1] - b[1] })[1])
}
