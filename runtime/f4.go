package runtime

import (
	"slices"
	"strconv"
)

// An f4Run is Faugère's algorithm modulo one prime, with a recording of its row operations.
type f4Run struct {
	monomialTable
	rowReducer
	recording *recording
	watch     watcher

	polys     []f4Poly
	basis     []int // the polynomials whose leading monomials are minimal so far; each is monic
	pairs     []f4Pair
	pairsDone int
	memory    int          // in units of four bytes
	places    []int32      // of each monomial in the matrix that is being built, from 1
	last      rowReduction // the latest sweep, whose memory the next one takes
}

// An f4Poly has the values from place at on, with falling monomials.
type f4Poly struct {
	at        int
	monomials []int32
}

// An f4Pair waits for its S-polynomial to be reduced. An input waits as a pair whose second is -1.
type f4Pair struct {
	first, second int
	lcm           int32
}

// An f4Multiple is a polynomial times the monomial that gives it this leading one.
type f4Multiple struct {
	poly int
	lead int32
}

// newF4Run starts with an empty basis. Its polynomials are the inputs, in order.
func newF4Run(f primeField, width int, inputs []polynomial, watch watcher) *f4Run {
	run := &f4Run{monomialTable: newMonomialTable(width), rowReducer: rowReducer{primeField: f}, recording: &recording{}, watch: watch}
	for _, p := range inputs {
		poly := f4Poly{len(run.values), make([]int32, len(p))}
		for k, t := range p {
			clear(run.scratch)
			copy(run.scratch, t.exp)
			poly.monomials[k] = run.number(run.scratch)
			run.values, run.recording.inputs = append(run.values, f.ofInt(t.coef)), append(run.recording.inputs, t.coef)
		}
		run.polys = append(run.polys, poly)
	}
	run.recording.values = len(run.values)
	return run
}

func (run *f4Run) lead(poly int) int32 { return run.polys[poly].monomials[0] }

// extend makes the basis a Gröbner basis of its ideal and the inputs from one index up to another.
func (run *f4Run) extend(from, to int) error {
	for i := from; i < to; i++ {
		if len(run.polys[i].monomials) > 0 {
			run.pairs = append(run.pairs, f4Pair{i, -1, run.lead(i)})
		}
	}
	for len(run.pairs) > 0 {
		m, err := run.newMatrix(run.takePairs())
		if err != nil {
			return err
		}
		found, err := run.echelon(m)
		if err != nil {
			return err
		}
		for _, column := range found { // larger leading monomials first, since smaller ones may divide them
			run.enter(run.pivotPoly(m, column))
		}
	}
	return nil
}

// takePairs takes the pairs of least degree off the list. Of their halves with one leading monomial, the
// shortest is its pivot and the others are rows.
func (run *f4Run) takePairs() (pivots, rows []f4Multiple) {
	least := run.entries[run.pairs[0].lcm].degree
	for _, pair := range run.pairs {
		least = min(least, run.entries[pair.lcm].degree)
	}
	var halves, inputs []f4Multiple
	run.pairs = slices.DeleteFunc(run.pairs, func(pair f4Pair) bool {
		switch {
		case run.entries[pair.lcm].degree > least:
			return false
		case pair.second < 0:
			inputs = append(inputs, f4Multiple{pair.first, pair.lcm})
		default:
			halves = append(halves, f4Multiple{pair.first, pair.lcm}, f4Multiple{pair.second, pair.lcm})
		}
		return true
	})
	slices.SortFunc(halves, func(a, b f4Multiple) int {
		if a.lead != b.lead {
			return run.order(a.lead, b.lead)
		}
		if longer := len(run.polys[a.poly].monomials) - len(run.polys[b.poly].monomials); longer != 0 {
			return longer
		}
		return b.poly - a.poly
	})
	for i, half := range slices.Compact(halves) {
		if i == 0 || half.lead != halves[i-1].lead {
			pivots = append(pivots, half)
		} else {
			rows = append(rows, half)
		}
	}
	return pivots, append(inputs, rows...)
}

// report gives the share of the pairs met so far that are done, with some rows of the current matrix.
func (run *f4Run) report(m *f4Matrix, rowsDone int) error {
	if run.memory+len(run.entries)*(16+2*len(run.scratch))+2*len(run.values) > maxRecordingMemory {
		return errLargeBasis
	}
	if run.watch == nil {
		return nil
	}
	phase := "Gröbner basis, degree " + strconv.Itoa(int(m.degree))
	return run.watch(phase, run.pairsDone+rowsDone, run.pairsDone+len(m.rows)+len(run.pairs))
}

// enter adds a polynomial to the basis, with those of its pairs that Gebauer and Möller's criteria leave.
func (run *f4Run) enter(poly int) {
	lead := run.lead(poly)
	exp := run.entries[lead].exp
	if run.entries[lead].degree == 0 {
		run.basis, run.pairs = []int{poly}, nil
		return
	}
	// excess is the degree of the least common multiple of lead and another's, less that of lead.
	excess := func(other int) (total int32) {
		for v, e := range run.entries[run.lead(other)].exp {
			total += int32(max(0, e-exp[v]))
		}
		return total
	}
	run.pairs = slices.DeleteFunc(run.pairs, func(pair f4Pair) bool {
		if pair.second < 0 || !run.isDivisor(lead, pair.lcm) {
			return false
		}
		full := run.entries[pair.lcm].degree - run.entries[lead].degree
		return excess(pair.first) < full && excess(pair.second) < full
	})

	// A coprime pair needs no reduction, and neither does any with its multiple: it comes first in its degree.
	ranked := make([]uint64, len(run.basis))
	for k, other := range run.basis {
		rank := 2 * excess(other)
		if rank < 2*run.entries[run.lead(other)].degree {
			rank++
		}
		ranked[k] = uint64(rank)<<32 | uint64(k)
	}
	slices.Sort(ranked)
	var minimal []int32
	for _, key := range ranked {
		other, lcm := run.basis[uint32(key)], run.scratch
		mask := run.entries[lead].mask | run.entries[run.lead(other)].mask
		for v, e := range run.entries[run.lead(other)].exp {
			lcm[v] = max(e, exp[v])
		}
		if !slices.ContainsFunc(minimal, func(m int32) bool { return run.entries[m].mask&^mask == 0 && run.entries[m].exp.divides(lcm) }) {
			if minimal = append(minimal, run.number(lcm)); key>>32&1 == 1 {
				run.pairs = append(run.pairs, f4Pair{other, poly, minimal[len(minimal)-1]})
			}
		}
	}
	run.basis = append(slices.DeleteFunc(run.basis, func(other int) bool { return run.isDivisor(lead, run.lead(other)) }), poly)
}

// reducerOf returns the shortest element of the basis whose leading monomial divides m, or -1.
func (run *f4Run) reducerOf(m int32) int {
	best := -1
	for _, poly := range run.basis {
		if run.isDivisor(run.lead(poly), m) && (best < 0 || len(run.polys[poly].monomials) <= len(run.polys[best].monomials)) {
			best = poly
		}
	}
	return best
}

// leads returns the leading monomials of the basis.
func (run *f4Run) leads() (leads []monomial) {
	for _, poly := range run.basis {
		leads = append(leads, run.entries[run.lead(poly)].exp)
	}
	return leads
}

// normalForms returns those of some multiples, with the numbers of monomials in the place of columns.
// The basis must have finitely many solutions.
func (run *f4Run) normalForms(multiples []f4Multiple) ([]sparseRow, error) {
	var basis []f4Multiple
	for _, poly := range run.basis {
		basis = append(basis, f4Multiple{poly, run.lead(poly)})
	}
	m, err := run.reducedMatrix(basis, nil)
	if err != nil {
		return nil, err
	}
	for k := range run.basis {
		run.basis[k] = run.pivotPoly(m, run.recording.pivots[m.firstPivot+k].columns[0])
	}
	if m, err = run.reducedMatrix(nil, multiples); err != nil {
		return nil, err
	}
	forms := make([]sparseRow, len(multiples))
	for i := range forms {
		rest := run.reduceRow(m, m.rows[i:i+1], -1, false)
		forms[i] = sparseRow{rest.at, m.monomialsOf(rest)}
	}
	return forms, nil
}
