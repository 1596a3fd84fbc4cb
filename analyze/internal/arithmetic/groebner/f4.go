package groebner

import (
	"context"
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// An f4 is one run of Faugère's algorithm modulo a prime.
type f4 struct {
	*table
	field      zp.Field
	maxEntries int
	meter      *meter

	supports [][]monomial // of 1, of the inputs and of every polynomial found, falling
	values   [][]uint64
	basis    []int // the polynomials whose leading monomials are minimal so far
	pairs    []pair
	trace    trace
}

// A pair waits for its S-polynomial to be reduced. An input waits as a pair whose second is -1.
type pair struct {
	first, second int
	lcm           monomial
}

// A product is a row of a matrix before its columns are known.
type product struct {
	source int
	lead   monomial
}

// learn runs a task modulo a prime that divides no coefficient, and returns its trace and its result.
func (t task) learn(ctx context.Context, f zp.Field, meter *meter) (*trace, [][]uint64, error) {
	run := &f4{table: newTable(t.order), field: f, maxEntries: t.limit, meter: meter}
	run.supports, run.values = [][]monomial{{run.fromExponents(make([]int, len(run.slot)))}}, [][]uint64{{1}}
	for i, p := range t.polys {
		terms := slices.Clone(p.Terms())
		slices.SortFunc(terms, func(a, b poly.Term) int { return t.order.Compare(b.Exp, a.Exp) })
		support, coefs := make([]monomial, len(terms)), make([]*big.Int, len(terms))
		for k, term := range terms {
			support[k], coefs[k] = run.fromExponents(term.Exp), term.Coef
		}
		run.supports, run.values = append(run.supports, support), append(run.values, residues(f, coefs))
		run.trace.inputs, run.pairs = append(run.trace.inputs, coefs), append(run.pairs, pair{1 + i, -1, support[0]})
	}
	for len(run.pairs) > 0 {
		known := len(run.supports)
		reducers, rows := run.selectPairs()
		if len(rows) > 0 {
			meter.startStep(ctx, run.degrees[rows[0].lead], len(run.pairs))
		}
		if err := run.step(ctx, reducers, rows, echelonForm); err != nil {
			return nil, nil, err
		}
		for i := len(run.supports) - 1; i >= known; i-- { // larger leading monomials first
			run.insert(i)
		}
	}
	meter.start(ctx, "Gröbner basis, reducing")
	var rows []product
	for _, i := range run.basis {
		rows = append(rows, product{i, run.lead(i)})
	}
	slices.SortFunc(rows, func(a, b product) int { return run.compare(a.lead, b.lead) })
	known := len(run.supports)
	if err := run.step(ctx, nil, rows, reducedTails); err != nil {
		return nil, nil, err
	}
	for _, support := range run.supports[known:] {
		exps := make([][]int, len(support))
		for k, m := range support {
			exps[k] = run.exponents(m)
		}
		run.trace.shape = append(run.trace.shape, exps)
	}
	if t.coordinates != nil {
		for k := range run.basis {
			run.basis[k] = known + k
		}
		if err := run.multiply(ctx, t.coordinates); err != nil {
			return nil, nil, err
		}
		run.trace.multiplication.onlyMinimal = t.onlyMinimal
	}
	learned := run.trace // a copy lets go of the run
	return &learned, learned.result(ctx, f, run.values), ctx.Err()
}

func (run *f4) lead(i int) monomial { return run.supports[i][0] }

// selectPairs takes the pairs of least degree off the list. Of the halves that share a leading
// monomial, one is its reducer and the others are rows.
func (run *f4) selectPairs() (reducers, rows []product) {
	least := run.degrees[run.pairs[0].lcm]
	for _, p := range run.pairs {
		least = min(least, run.degrees[p.lcm])
	}
	seen, covered := map[product]bool{}, map[monomial]bool{}
	run.pairs = slices.DeleteFunc(run.pairs, func(p pair) bool {
		if run.degrees[p.lcm] != least {
			return false
		}
		for _, source := range [2]int{p.first, p.second} {
			half := product{source, p.lcm}
			switch {
			case source < 0 || seen[half]:
			case p.second >= 0 && !covered[p.lcm]:
				reducers, covered[p.lcm] = append(reducers, half), true
			default:
				rows = append(rows, half)
			}
			seen[half] = true
		}
		return true
	})
	slices.SortStableFunc(rows, func(a, b product) int { return run.compare(a.lead, b.lead) })
	return reducers, rows
}

// step reduces rows, and appends what is left of them to the known polynomials.
func (run *f4) step(ctx context.Context, reducers, rows []product, goal goal) error {
	m, monomials, err := run.preprocess(ctx, reducers, rows)
	if err != nil {
		return err
	}
	m.goal = goal
	result, err := m.eliminate(ctx, run.field, run.values, run.meter.rowCounter(ctx, m))
	if err != nil {
		return err
	}
	done := step{matrix: m.pruned(result)}
	for _, v := range result.vectors {
		support := make([]monomial, len(v.columns))
		for k, c := range v.columns {
			support[k] = monomials[c]
		}
		run.supports, run.values = append(run.supports, support), append(run.values, v.values)
		done.supports = append(done.supports, v.columns)
	}
	run.trace.steps = append(run.trace.steps, done)
	return nil
}

// preprocess finds a reducer for every monomial that has one, and numbers the columns.
func (run *f4) preprocess(ctx context.Context, reducers, rows []product) (*matrix, []monomial, error) {
	const present, covered = 1, 2
	var state []int32
	var monomials []monomial
	entries := 0
	expand := func(p product) multiple {
		shift, columns := run.quo(p.lead, run.lead(p.source)), make([]int32, len(run.supports[p.source]))
		for k, m := range run.supports[p.source] {
			columns[k] = run.mul(m, shift)
		}
		state = append(state, make([]int32, len(run.hashes)-len(state))...)
		for _, m := range columns {
			if state[m] == 0 {
				state[m], monomials = present, append(monomials, m)
			}
		}
		entries += len(columns)
		return multiple{p.source, columns}
	}
	m := new(matrix)
	for _, p := range reducers {
		m.reducers = append(m.reducers, expand(p))
		state[p.lead] = covered
	}
	for _, p := range rows {
		m.rows = append(m.rows, expand(p))
	}
	for k := 0; k < len(monomials); k++ {
		if entries > run.maxEntries {
			return nil, nil, ErrTooLarge
		}
		if k%256 == 0 && ctx.Err() != nil {
			return nil, nil, ctx.Err()
		}
		if state[monomials[k]] == covered {
			continue
		}
		best := -1
		for _, i := range run.basis {
			if run.divides(run.lead(i), monomials[k]) && (best < 0 || len(run.supports[i]) < len(run.supports[best])) {
				best = i
			}
		}
		if best >= 0 {
			m.reducers = append(m.reducers, expand(product{best, monomials[k]}))
		}
	}
	slices.SortFunc(monomials, func(a, b monomial) int { return run.compare(b, a) })
	for c, mono := range monomials {
		state[mono] = int32(c)
	}
	for _, row := range slices.Concat(m.reducers, m.rows) {
		renumber(vector{columns: row.columns}, state)
	}
	m.width = len(monomials)
	return m, monomials, nil
}

// insert adds polynomial h to the basis, with the pairs that Gebauer and Möller's criteria leave.
func (run *f4) insert(h int) {
	lead := run.lead(h)
	if run.degrees[lead] == 0 {
		run.basis, run.pairs = []int{h}, nil
		return
	}
	run.pairs = slices.DeleteFunc(run.pairs, func(p pair) bool {
		return p.second >= 0 && run.divides(lead, p.lcm) &&
			run.lcm(run.lead(p.first), lead) != p.lcm && run.lcm(run.lead(p.second), lead) != p.lcm
	})
	var fresh, minimal []pair
	coprime := map[monomial]bool{}
	for _, i := range run.basis {
		lcm := run.lcm(run.lead(i), lead)
		fresh = append(fresh, pair{i, h, lcm})
		if run.degrees[lcm] == run.degrees[lead]+run.degrees[run.lead(i)] {
			coprime[lcm] = true
		}
	}
	slices.SortStableFunc(fresh, func(a, b pair) int { return run.degrees[a.lcm] - run.degrees[b.lcm] })
	for _, p := range fresh {
		if !slices.ContainsFunc(minimal, func(q pair) bool { return run.divides(q.lcm, p.lcm) }) {
			if minimal = append(minimal, p); !coprime[p.lcm] {
				run.pairs = append(run.pairs, p)
			}
		}
	}
	run.basis = append(slices.DeleteFunc(run.basis, func(i int) bool { return run.divides(lead, run.lead(i)) }), h)
}
