package derive

import (
	"slices"
)

// A basis is a Gröbner basis under construction by F4, with its arithmetic on the tape. Wherever the
// pivots of its active rows are not zero, it is one at that point too.
type basis struct {
	*ring
	order  []int // the variables, greatest first, in the graded reverse lexicographic order
	limit  int   // on the tape's work
	rows   []row // monic, leading term first
	active []int // those whose leading monomial no other's divides
	pairs  []pair
}

type pair struct {
	first, second int
	lcm           monomial
}

func (b *basis) compare(x, y monomial) int {
	p, q := &b.monomials[x], &b.monomials[y]
	order := p.degree - q.degree
	for i := len(b.order) - 1; i >= 0 && order == 0; i-- {
		order = q.exp[b.order[i]] - p.exp[b.order[i]]
	}
	return order
}

func (b *basis) lead(i int) monomial { return b.rows[i].polynomial[0].monomial }

func (b *basis) leadingTerm(p polynomial) int {
	return best(p, func(term) bool { return true }, func(x, y term) int { return b.compare(x.monomial, y.monomial) })
}

// complete takes in the inputs and all critical pairs, lowest degree first.
func (b *basis) complete(inputs []row, goOn func() bool) bool {
	inputs = slices.Clone(inputs)
	for len(inputs)+len(b.pairs) > 0 {
		degree := 1 << 30
		for _, p := range inputs {
			degree = min(degree, b.degree(p.polynomial))
		}
		for _, p := range b.pairs {
			degree = min(degree, b.degreeOf(p.lcm))
		}
		if !goOn() {
			return false
		}
		var todo []row
		inputs = slices.DeleteFunc(inputs, func(p row) bool {
			due := b.degree(p.polynomial) == degree
			if due {
				todo = append(todo, p)
			}
			return due
		})
		slices.SortStableFunc(b.pairs, func(p, q pair) int { return b.compare(p.lcm, q.lcm) })
		seen := map[pair]bool{}
		for ; len(b.pairs) > 0 && b.degreeOf(b.pairs[0].lcm) == degree; b.pairs = b.pairs[1:] {
			p := b.pairs[0]
			for _, i := range []int{p.first, p.second} {
				if half := (pair{first: i, lcm: p.lcm}); !seen[half] && i != b.reducerOf(p.lcm) {
					seen[half], todo = true, append(todo, b.multiple(i, p.lcm))
				}
			}
		}
		found, _, ok := b.echelon(todo, b.reducers(todo), b.limit, b.leadingTerm)
		if !ok {
			return false
		}
		slices.SortStableFunc(found, func(p, q row) int { return b.compare(q.polynomial[0].monomial, p.polynomial[0].monomial) })
		for _, p := range found {
			b.insert(p)
		}
	}
	return true
}

// reducerOf returns the shortest active row whose leading monomial divides m, or -1.
func (b *basis) reducerOf(m monomial) int {
	found := -1
	for _, i := range b.active {
		if b.divides(b.lead(i), m) && (found < 0 || len(b.rows[i].polynomial) < len(b.rows[found].polynomial)) {
			found = i
		}
	}
	return found
}

// multiple returns the multiple of row i that leads with m.
func (b *basis) multiple(i int, m monomial) row {
	by, p := b.over(m, b.lead(i)), slices.Clone(b.rows[i].polynomial)
	for k := range p {
		p[k].monomial = b.times(p[k].monomial, by)
	}
	return row{p, b.rows[i].origin}
}

// reducers returns a multiple of a basis row for each monomial that reducing the given rows can meet.
func (b *basis) reducers(rows []row) (found []row) {
	seen := map[monomial]bool{}
	for rows = slices.Clone(rows); len(rows) > 0; rows = rows[1:] {
		for _, t := range rows[0].polynomial {
			if seen[t.monomial] {
				continue
			}
			seen[t.monomial] = true
			if i := b.reducerOf(t.monomial); i >= 0 {
				found = append(found, b.multiple(i, t.monomial))
				rows = append(rows, found[len(found)-1])
			}
		}
	}
	slices.SortFunc(found, func(p, q row) int { return b.compare(q.polynomial[0].monomial, p.polynomial[0].monomial) })
	return found
}

func (b *basis) normalForm(m monomial) polynomial {
	p := row{polynomial: polynomial{{m, b.Int(1)}}}
	return b.reduce(p, b.reducers([]row{p})).polynomial
}

// insert adds a row, with those of its pairs that Gebauer and Möller's criteria leave.
func (b *basis) insert(p row) {
	index, lead := len(b.rows), p.polynomial[0].monomial
	b.rows = append(b.rows, p)
	coprime := func(p pair) bool { return b.monomials[lead].vars&b.monomials[b.lead(p.first)].vars == 0 }
	b.pairs = slices.DeleteFunc(b.pairs, func(p pair) bool {
		return b.divides(lead, p.lcm) && b.lcm(lead, b.lead(p.first)) != p.lcm && b.lcm(lead, b.lead(p.second)) != p.lcm
	})
	var waiting, kept []pair
	for _, i := range b.active {
		waiting = append(waiting, pair{i, index, b.lcm(lead, b.lead(i))})
	}
	for k, p := range waiting {
		covers := func(other pair) bool { return b.divides(other.lcm, p.lcm) }
		if coprime(p) || !slices.ContainsFunc(waiting[k+1:], covers) && !slices.ContainsFunc(kept, covers) {
			kept = append(kept, p)
		}
	}
	b.pairs = append(b.pairs, slices.DeleteFunc(kept, coprime)...)
	b.active = append(slices.DeleteFunc(b.active, func(i int) bool { return b.divides(lead, b.lead(i)) }), index)
}

// finite reports whether a power of each variable is a leading monomial.
func (b *basis) finite() bool {
	return !slices.ContainsFunc(b.order, func(v int) bool {
		return !slices.ContainsFunc(b.active, func(i int) bool { return b.monomials[b.lead(i)].vars&^only(v) == 0 })
	})
}

// staircase returns the monomials that no lead divides, 1 first. It stops once it has more than limit.
func (b *basis) staircase(limit int) (found []monomial) {
	if b.reducerOf(0) < 0 {
		found = append(found, 0)
	}
	for _, v := range b.order {
		for i := 0; i < len(found) && len(found) <= limit; i++ {
			if m := b.times(found[i], b.variable(v)); b.reducerOf(m) < 0 {
				found = append(found, m)
			}
		}
	}
	slices.SortFunc(found, b.compare)
	return found
}
