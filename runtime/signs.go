package runtime

import "slices"

// A signTest is a constraint on the solutions: the matrix of multiplication by its polynomial, up to
// a positive factor, and the signs that it allows.
type signTest struct {
	times intMatrix
	signs signSet
}

// A tarskiQuery is a product of the tests' polynomials. The signature of its Hermite matrix is the
// sum of its signs at the distinct real solutions.
type tarskiQuery struct {
	parent *tarskiQuery // the product without its last factor; nil for 1
	test   int          // that factor
	degree int
	next   map[int]*tarskiQuery

	hermite         intMatrix // nil until asked
	signature, rank int
}

func (q *tarskiQuery) times(test int) *tarskiQuery {
	if q.next == nil {
		q.next = map[int]*tarskiQuery{}
	}
	if q.next[test] == nil {
		q.next[test] = &tarskiQuery{parent: q, test: test, degree: q.degree + 1}
	}
	return q.next[test]
}

func (e *eliminator) ask(q *tarskiQuery, tests []signTest) *tarskiQuery {
	if q.hermite == nil {
		q.hermite = e.ask(q.parent, tests).hermite.timesSymmetric(tests[q.test].times)
		q.signature, q.rank = e.inertia(q.hermite)
	}
	return q
}

// A signCell is one sign for each test so far, and the number of real solutions that have them.
type signCell struct {
	signs     []int
	solutions int
	allowed   bool
}

// countMeeting counts the real solutions that pass all tests, by the sign determination of Ben-Or,
// Kozen and Reif: it splits the solutions by one test after another and keeps only the cells that
// hold some, so that the number of queries grows with the solutions, not exponentially in the tests.
func (e *eliminator) countMeeting(trace intMatrix, tests []signTest) (count int) {
	one := &tarskiQuery{hermite: trace}
	one.signature, one.rank = e.inertia(trace)
	if one.signature == 0 {
		return 0
	}
	cells := []signCell{{make([]int, len(tests)), one.signature, true}}
	queries := []*tarskiQuery{one}
	for t, test := range tests {
		taken := e.signsTaken(one, t, tests)
		if taken&test.signs == 0 {
			return 0
		}
		if taken&^test.signs == 0 {
			continue
		}
		var split []signCell
		for _, cell := range cells {
			for sign := -1; sign <= 1; sign++ {
				if taken.has(sign) {
					split = append(split, signCell{slices.Clone(cell.signs), 0, cell.allowed && test.signs.has(sign)})
					split[len(split)-1].signs[t] = sign
				}
			}
		}
		for _, q := range queries {
			queries = append(queries, q.times(t), q.times(t).times(t))
		}
		slices.SortStableFunc(queries, func(a, b *tarskiQuery) int { return a.degree - b.degree })
		queries = e.fillCells(split, queries, tests)
		cells = slices.DeleteFunc(split, func(c signCell) bool { return c.solutions == 0 })
	}
	for _, cell := range cells {
		if cell.allowed {
			count += cell.solutions
		}
	}
	return count
}

// signsTaken returns the signs that a test's polynomial has at real solutions.
func (e *eliminator) signsTaken(one *tarskiQuery, t int, tests []signTest) (taken signSet) {
	q, nonZero := e.ask(one.times(t), tests), one.signature
	if q.rank < one.rank { // the rank counts the complex solutions where it is not zero
		nonZero = e.ask(q.times(t), tests).signature
	}
	for bit, solutions := range [3]int{nonZero - q.signature, one.signature - nonZero, nonZero + q.signature} {
		if solutions > 0 {
			taken |= 1 << bit
		}
	}
	return taken
}

// fillCells finds the cells' numbers of solutions, on which each query is a linear equation. It asks
// only queries whose equations are independent, and returns those. The numbers are far below the
// prime, so solving modulo it is exact.
func (e *eliminator) fillCells(cells []signCell, queries []*tarskiQuery, tests []signTest) (asked []*tarskiQuery) {
	const prime = 1<<31 - 1
	n := len(cells)
	rows := make([][]int64, n) // rows[k], if any, is zero before column k and not zero there
	for _, q := range queries {
		row := make([]int64, n+1)
		for k, cell := range cells {
			row[k] = 1
			for factor := q; factor.parent != nil; factor = factor.parent {
				row[k] *= int64(cell.signs[factor.test])
			}
		}
		// The right side is not known yet: it will be weight × signature + row[n].
		weight := int64(1)
		for k := 0; k < n; k++ {
			lead := row[k]
			if lead == 0 {
				continue
			}
			if rows[k] == nil {
				row[n] = (row[n] + weight*int64(e.ask(q, tests).signature)) % prime
				rows[k], asked = row, append(asked, q)
				break
			}
			weight = weight * rows[k][k] % prime
			for j := k; j <= n; j++ {
				row[j] = (row[j]*rows[k][k] - lead*rows[k][j]) % prime
			}
		}
	}
	for k := n - 1; k >= 0; k-- {
		rest := rows[k][n]
		for j := k + 1; j < n; j++ {
			rest -= rows[k][j] * int64(cells[j].solutions)
		}
		for ; rest%prime != 0; rest -= rows[k][k] {
			cells[k].solutions++
		}
	}
	return asked
}
