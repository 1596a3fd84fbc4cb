package hermite

import (
	"slices"

	"github.com/rootgen/rootgen/analyze/internal/arithmetic/groebner"
	"github.com/rootgen/rootgen/analyze/internal/arithmetic/zp"
)

// AddForm adds weight times the signature of a symmetric matrix, whose determinant is not identically
// zero, to the sum that gives the count. It splits the matrix into forms, and counts constant ones in Offset.
func (a *Analysis) AddForm(label string, weight int, m Matrix) {
	q := &quotient{ring: fractions{params: m[0][0].Vars()}}
	h := square[fraction](len(m))
	for i, row := range m {
		for j, p := range row {
			h[i][j] = q.ring.from(p)
		}
	}
	random := groebner.Random(slices.Concat(m...))
	at := probe{field: zp.RandomPrime(random)}
	for range q.ring.params {
		at.point = append(at.point, random.Uint64N(at.field.P))
	}
	rank := 0
	for _, b := range q.blocks(h, at, nil) {
		rank += len(b.entries)
		if signature, ok := constantSignature(b.entries); ok {
			a.Offset += weight * signature
		} else {
			a.Forms = append(a.Forms, Form{Label: label, Weight: weight, Entries: b.entries})
		}
	}
	if rank < len(m) {
		panic("hermite: a form is singular at a random point")
	}
}
