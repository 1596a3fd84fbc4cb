package hermite

import (
	"math/big"
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
	"github.com/rootgen/rootgen/analyze/poly"
)

// A block is a part of a Hermite matrix whose leading minors are not identically zero. Where all
// its blocks are non-singular, the matrix has its generic rank and the sum of their signatures.
type block struct {
	entries  Matrix
	copies   int  // how many blocks of the matrix have this one's rank and signature
	balanced bool // it has the shape [0 B; B' 0], and so signature 0 everywhere
}

// A probe is a random parameter point modulo a random prime. What is not zero there is not
// identically zero; what is zero there almost certainly is.
type probe struct {
	field zp.Field
	point []uint64
}

func (p probe) value(a poly.Poly) uint64 {
	var sum uint64
	for _, t := range a.Terms() {
		term := p.field.FromInt(t.Coef)
		for v, e := range t.Exp {
			term = p.field.Mul(term, p.field.Pow(p.point[v], uint64(e)))
		}
		sum = p.field.Add(sum, term)
	}
	return sum
}

func (p probe) fraction(ring fractions, a fraction) uint64 {
	if a.isZero() {
		return 0
	}
	f := p.field
	value := f.Mul(p.value(a.rest), f.Mul(f.FromInt(a.scale.Num()), f.Inv(f.FromInt(a.scale.Denom()))))
	for k, e := range a.powers {
		base := p.value(ring.divisors[k])
		if e < 0 {
			base, e = f.Inv(base), -e
		}
		value = f.Mul(value, f.Pow(base, uint64(e)))
	}
	return value
}

// blocks splits a Hermite matrix. If odd is not nil, it marks the half of the basis that mirrors the other.
func (q *quotient) blocks(h [][]fraction, at probe, odd []bool) []block {
	rows := make([]int, len(h))
	for i := range rows {
		rows[i] = i
	}
	if odd != nil && keepsApart(h, odd) {
		even := slices.DeleteFunc(slices.Clone(rows), func(i int) bool { return odd[i] })
		rows = slices.DeleteFunc(rows, func(i int) bool { return !odd[i] })
		evenBlocks, oddBlocks := q.blocksAmong(h, even, at, 2), q.blocksAmong(h, rows, at, 2)
		if terms(oddBlocks) < terms(evenBlocks) {
			return oddBlocks
		}
		return evenBlocks
	}
	return q.blocksAmong(h, rows, at, 1)
}

func keepsApart(h [][]fraction, odd []bool) bool {
	for i := range h {
		for j := range i {
			if odd[i] != odd[j] && !h[i][j].isZero() {
				return false
			}
		}
	}
	return true
}

func terms(blocks []block) (count int) {
	for _, b := range blocks {
		count += b.entries.terms()
	}
	return count
}

// blocksAmong makes a block of each set of rows that non-zero entries connect.
func (q *quotient) blocksAmong(h [][]fraction, rows []int, at probe, copies int) []block {
	var blocks []block
	side := make([]int, len(h)) // 1 or -1 once reached
	for _, start := range rows {
		if side[start] != 0 {
			continue
		}
		component, balanced := []int{start}, true
		side[start] = 1
		for k := 0; k < len(component); k++ {
			i := component[k]
			for j, a := range h[i] {
				if a.isZero() {
					continue
				}
				if side[j] == 0 {
					side[j], component = -side[i], append(component, j)
				}
				balanced = balanced && side[j] != side[i]
			}
		}
		slices.Sort(component)
		if entries := q.pivoted(principal(h, component), at); len(entries) > 0 {
			blocks = append(blocks, block{entries, copies, balanced})
		}
	}
	return blocks
}

func principal(h [][]fraction, rows []int) [][]fraction {
	part := square[fraction](len(rows))
	for a, i := range rows {
		for b, j := range rows {
			part[a][b] = h[i][j]
		}
	}
	return part
}

// pivots returns as many rows of h as its generic rank, in their own order as far as each gives a
// non-zero leading minor. Where no single row will do next two are taken, and pairs has the first's place.
func (q *quotient) pivots(h [][]fraction, at probe) (order, pairs []int) {
	f, schur := at.field, square[uint64](len(h))
	for i := range h {
		for j := range i + 1 {
			schur[i][j] = at.fraction(q.ring, h[i][j])
			schur[j][i] = schur[i][j]
		}
	}
	eliminate := func(row, column int) {
		pivot, inverse := slices.Clone(schur[row]), f.Inv(schur[row][column])
		for i := range schur {
			f.AddMultiple(schur[i], pivot, f.Neg(f.Mul(schur[i][column], inverse)))
		}
	}
	for {
		i := 0
		for i < len(h) && schur[i][i] == 0 {
			i++
		}
		if i < len(h) {
			order = append(order, i)
			eliminate(i, i)
			continue
		}
		if i = slices.IndexFunc(schur, func(row []uint64) bool { return slices.Max(row) != 0 }); i < 0 {
			return order, pairs
		}
		j := slices.IndexFunc(schur[i], func(value uint64) bool { return value != 0 })
		pairs, order = append(pairs, len(order)), append(order, i, j)
		eliminate(i, j)
		eliminate(j, i)
	}
}

// pivoted returns the pivots' part of h, cleared of denominators, with the second of each pair added
// to the first. No leading minor of it is identically zero.
func (q *quotient) pivoted(h [][]fraction, at probe) Matrix {
	order, pairs := q.pivots(h, at)
	matrix, _ := q.cleared(principal(h, order))
	for _, k := range pairs {
		for j := range matrix {
			matrix[k][j] = matrix[k][j].Add(matrix[k+1][j])
		}
		for j := range matrix {
			matrix[j][k] = matrix[j][k].Add(matrix[j][k+1])
		}
	}
	return matrix
}

// constantSignature returns the signature of a block of numbers, by fraction-free elimination.
func constantSignature(m Matrix) (signature int, ok bool) {
	rows := make([][]*big.Int, len(m))
	for i, row := range m {
		for _, p := range row[:i+1] {
			if !p.IsConst() {
				return 0, false
			}
			rows[i] = append(rows[i], new(big.Int).Set(p.Lead()))
		}
	}
	previous, product := big.NewInt(1), new(big.Int)
	for k := range rows {
		pivot := rows[k][k]
		for i := k + 1; i < len(rows); i++ {
			for j := k + 1; j <= i; j++ {
				entry := rows[i][j]
				entry.Quo(entry.Sub(entry.Mul(entry, pivot), product.Mul(rows[i][k], rows[j][k])), previous)
			}
		}
		signature, previous = signature+pivot.Sign()*previous.Sign(), pivot
	}
	return signature, true
}
